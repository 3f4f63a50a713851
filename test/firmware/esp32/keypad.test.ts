import { describe, expect, test } from "vitest";
import { KEYS } from "../../../firmware/board/pendant.ts";
import { pinName } from "../../../firmware/machine/pin.ts";
import { resolveMachine } from "../../../host/machine/resolve.ts";
import { CYCLES_PER_US } from "./chip.ts";
import { machineOf, Rig } from "./rig.ts";

const stepping = { pulseUs: 20 };
const REFERENCE = { board: "reference-s3", stepping };
const GRID = {
  axes: { X: {} },
  stepping,
  wiring: {
    chip: "esp32s3",
    motors: { X: { step: "gpio1", direction: "gpio2" } },
    spi: { sck: "gpio12", mosi: "gpio11" },
    display: { cs: "gpio9", dc: "gpio10" },
    keypad: {
      rows: [4, 5, 6, 7, 8, 38, 39, 40].map((gpio) => `gpio${gpio}`),
      columns: [13, 14, 15, 35, 36, 37].map((gpio) => `gpio${gpio} pulldown`),
    },
  },
};
// Crossings of the reference matrix.
const [JOG_PLUS, G, M, X, Y] = [
  [6, 2],
  [8, 0],
  [8, 1],
  [9, 0],
  [9, 1],
];

/** A matrix with a diode in each row and none at the keys, so that three closed keys can make a ghost. */
function open(file, ...closedAtStart) {
  const { rows, columns } = machineOf(file).wiring.keypad;
  const matrix = { closed: closedAtStart, shortedColumn: -1 };
  const rig = Rig.open(file, ({ chip }) => {
    chip.beforeRead = () => {
      const live = new Set([matrix.shortedColumn]);
      const chosen = (row) => chip.level(pinName(rows[row])) === Number(!rows[row].inverted);
      const joined = (row) => matrix.closed.some(([other, column]) => other === row && live.has(column));
      for (let pass = 0; pass < matrix.closed.length; pass++)
        for (const [row, column] of matrix.closed) if (chosen(row) || joined(row)) live.add(column);
      columns.forEach((pin, column) => chip.outside.set(pin.number, Number(live.has(column) !== pin.inverted)));
    };
  });
  const { keypad } = rig.hardware.pendant;
  return Object.assign(rig, {
    matrix,
    held: () => KEYS[keypad.held()],
    /** Script does not run meanwhile. */
    close(ms, ...crossings) {
      matrix.closed = crossings;
      rig.chip.run(ms * 1000);
    },
    taken() {
      const keys = [];
      for (let key; (key = keypad.take()) >= 0;) keys.push(KEYS[key]);
      return keys;
    },
  });
}

function pressEach(file) {
  const rig = open(file);
  const { rows, columns } = rig.machine.wiring.keypad;
  for (const row of rows.keys()) for (const column of columns.keys()) rig.close(16, [row, column]);
  return rig.taken();
}

test("four keypads on the shift registers make the grid, and presses wait for script", () => {
  const pad = (left, top) => [0, 1, 2, 3].flatMap((y) => KEYS.slice((top + y) * 6 + left).slice(0, 3));
  expect(pressEach(REFERENCE)).toEqual([...pad(0, 0), ...pad(3, 0), ...pad(0, 4), ...pad(3, 4)]);
});

test("eight rows on GPIOs are the grid itself", () => expect(pressEach(GRID)).toEqual(KEYS));

test("a bouncing key is one press, noise is none, and letting go is seen within 12 ms", () => {
  const rig = open(REFERENCE);
  const bounce = () => [1, 2, 1, 3, 1, 1].forEach((ms, index) => rig.close(ms, ...(index % 2 ? [] : [JOG_PLUS])));
  rig.close(7, G);
  rig.close(20);
  bounce();
  rig.close(16, JOG_PLUS);
  expect(rig.held()).toBe("JOG+");
  bounce();
  rig.close(12);
  expect([rig.held(), rig.taken()]).toEqual([undefined, ["JOG+"]]);
});

test("two keys are both pressed and neither held, and a ghost is never pressed", () => {
  const rig = open(REFERENCE);
  rig.close(20, G);
  rig.close(20, G, M);
  expect(rig.held()).toBeUndefined();
  rig.close(20, G, M, X);
  expect(rig.taken()).toEqual(["G", "M"]);
});

describe("faults", () => {
  test("a key that is stuck at power-up does nothing until it has been let go, and the others work", () => {
    const rig = open(REFERENCE, JOG_PLUS);
    rig.close(50, JOG_PLUS);
    expect([rig.held(), rig.taken()]).toEqual([undefined, []]);
    rig.close(20, JOG_PLUS, Y);
    expect([rig.held(), rig.taken()]).toEqual(["Y", ["Y"]]);
    rig.close(3);
    rig.close(20, JOG_PLUS);
    expect([rig.held(), rig.taken()]).toEqual([undefined, []]);
    rig.close(20);
    rig.close(20, JOG_PLUS);
    expect([rig.held(), rig.taken()]).toEqual(["JOG+", ["JOG+"]]);
  });

  test("a column that shorts, at any point of a sweep, presses nothing", () => {
    const rig = open(REFERENCE);
    for (let phase = 0; phase < 16; phase++) {
      rig.matrix.shortedColumn = 2;
      rig.close(20);
      expect(rig.held()).toBeUndefined();
      rig.matrix.shortedColumn = -1;
      rig.close(20.25);
    }
    expect(rig.taken()).toEqual([]);
  });

  test("a held key is let go when the matrix will not settle, or the scan stops", () => {
    const rig = open(REFERENCE);
    rig.close(20, JOG_PLUS);
    for (const flicker of [G, M, G]) rig.close(4, flicker);
    expect(rig.held()).toBeUndefined();
    rig.close(20, JOG_PLUS);
    expect(rig.held()).toBe("JOG+");
    rig.chip.keeperRuns = false;
    rig.close(105, JOG_PLUS);
    expect(rig.held()).toBeUndefined();
  });
});

test("the scan moves no step's edge, on the same shift registers", () => {
  const rises = (wiring) => {
    const { chip } = Rig.open({ board: "reference-s3", wiring });
    let ticks = 0;
    chip.engine = () => ((chip.now += 5 * CYCLES_PER_US), ++ticks % 7 < 3 ? 1 : 0);
    chip.run(10_000);
    const cycles = chip.history.get("q1").flatMap(([cycle, level]) => (level ? cycle : []));
    return { cycles: cycles.slice(0, 400).map((cycle) => cycle - cycles[0]), rowChanges: chip.levels("q20").length };
  };
  const [scanned, plain] = [rises({}), rises({ keypad: "none" })];
  expect([scanned.cycles.length, scanned.rowChanges > 100, plain.rowChanges]).toEqual([400, true, 1]);
  expect(scanned.cycles).toEqual(plain.cycles);
});

test("a matrix that cannot work the pendant gets a warning", () => {
  const causes = (wiring) =>
    resolveMachine({ ...GRID, wiring: { ...GRID.wiring, ...wiring } }).warnings.flatMap(({ path, cause }) =>
      path[1] === "keypad" ? cause : [],
    );
  expect(causes({})).toEqual([]);
  expect(causes({ display: "none" })).toEqual(["the keys are not read without a display"]);
  expect(causes({ keypad: { ...GRID.wiring.keypad, rows: ["gpio4", "gpio5"] } })).toEqual([
    expect.stringContaining("2 by 6 leaves some"),
  ]);
});
