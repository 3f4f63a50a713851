// Seeded runs of keys that nobody meant, through every screen that they happen to reach.
import { expect, test } from "vitest";
import { KEYS } from "../../../firmware/board/pendant.ts";
import { Glass } from "../../../firmware/panel/draw/glass.ts";
import { TestPendant } from "../../support/pendant.ts";
import { seeded } from "../../support/random.ts";

const FIRST_SEED = Number(process.env.XSMILL_SEED ?? 1);
const KEYS_PER_RUN = Number(process.env.XSMILL_KEYS ?? 700);
const MACHINES = {
  grbl: { toolChange: { setter: { position: { X: 5, Y: 5, Z: 0 }, depth: 5 } } },
  haas: {
    units: "inch",
    axes: Object.fromEntries([..."XYZA"].map((name) => [name, { maxRate: 200, acceleration: 40 }])),
  },
  "haas-lathe": { axes: { Y: null } },
  fadal1: { axes: { A: {}, B: {} } },
  fadal2: {},
  techno: {},
  mx4: {},
};
const PROGRAMS = {
  O1: "N1 O1 (SQUARE)\nN2 G90 G1 X2. F900.\nN3 M0\nN4 Z-1.\nN5 X0\nN6 M2\n",
  "bad.nc": "(<b>\x1b[2J)\nG1 X1,5\nG999\n",
  "empty.nc": "",
};
const JOGS = ["JOG-", "JOG+"];
/** Soft keys, ENTER and the cursor go deeper; page keys only start again. */
const WEIGHTED = [...KEYS, ...Array(5).fill(["F1", "F2", "F3", "F4", "F5", "F6", "ENTER", "DOWN", "1"]).flat()];

function poke(m, random, keys, more = () => {}) {
  for (let count = 0; count < KEYS_PER_RUN; count++) {
    m.hold(random.pick(keys), 20);
    more();
  }
}

/** Fails on a field that leaves the display or lies on another, which would leave stale pixels. */
function watchFields() {
  const { begin, field } = Glass.prototype;
  let boxes = [];
  Glass.prototype.begin = function () {
    boxes = [];
    begin.call(this);
  };
  Glass.prototype.field = function (x, y, width, height, text, style) {
    const inside =
      [x, y, width, height].every((n) => Number.isInteger(n) && n >= 0) && x + width <= 320 && y + height <= 240;
    const under = boxes.find(
      (b) => width && height && x < b.x + b.width && b.x < x + width && y < b.y + b.height && b.y < y + height,
    );
    if (!inside || under)
      throw new Error(
        `${JSON.stringify([x, y, width, height, text])} ${under ? `is on ${JSON.stringify(under)}` : "is off the display"}`,
      );
    if (/undefined|NaN|Infinity|\[object/.test(text)) throw new Error(`the screen shows ${text}`);
    if (width && height) boxes.push({ x, y, width, height, text });
    return field.call(this, x, y, width, height, text, style);
  };
  return () => Object.assign(Glass.prototype, { begin, field });
}

const dialects = Object.keys(MACHINES).map((dialect, index) => [dialect, FIRST_SEED + index]);

test.each(dialects)("in %s no axis moves without START, a jog key or the wheel (seed %i)", (dialect, seed) => {
  const m = new TestPendant({ dialect, ...MACHINES[dialect] }, { programs: PROGRAMS });
  const stop = watchFields();
  try {
    poke(
      m,
      seeded(seed),
      WEIGHTED.filter((key) => !JOGS.includes(key)),
    );
  } finally {
    stop();
  }
  expect(m.mechanics.lastStepMs).toBe(new TestPendant().mechanics.lastStepMs);
});

test.each(dialects)(
  "in %s on XS, no mix of keys, buttons and wheel crashes the firmware or writes flash in motion (seed %i)",
  (dialect, seed) => {
    const m = new TestPendant({ dialect, ...MACHINES[dialect] }, { programs: PROGRAMS, xs: true });
    const random = seeded(100 + seed);
    m.send("select", { program: "O1" });
    poke(m, random, WEIGHTED, () => {
      const chance = random.between(0, 1);
      if (chance < 0.06) m.button("start");
      else if (chance < 0.07) m.button("hold");
      else if (chance < 0.09) m.turnWheel(Math.round(random.between(-5, 5)));
    });
    expect(m.mill.running).toBe(true);
    expect(m.mill.flashWritesInMotion).toEqual([]);
  },
);
