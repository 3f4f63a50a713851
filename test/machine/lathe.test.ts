// A two-axis lathe, judged by its pins and its spindle's true angle.
import { describe, expect, test } from "vitest";
import { TestMachine } from "../support/machine.ts";

const FILE = {
  dialect: "haas-lathe",
  axes: { X: { acceleration: 500 }, Y: null, Z: { stepsPerUnit: 800, acceleration: 500 } },
  spindle: { maxRpm: 3000, spinUp: 1, spinDown: 1, encoderCounts: 4096 },
  toolChange: { position: { X: 60 } },
};

/** Until the machine waits: the slides' places, and the spindle's turns and speed, each millisecond. */
function watch(machine) {
  const { mechanics, mill } = machine;
  const seen = [];
  do {
    mill.advance(1);
    const [x, z] = [0, 2].map((motor) => mechanics.position(motor));
    seen.push({ x, z, turns: mechanics.spindleTurns, rpm: mechanics.spindle.rpm });
  } while (!["idle", "held", "alarm"].includes(machine.state));
  expect(machine.status().alarm).toBeUndefined();
  return seen;
}

/** The thread's phase in pitches, wherever the tool is below the crest of a thread from Z0 to Z-15. */
const phases = (seen, pitch, hand = 1) =>
  seen.filter(({ x, z }) => x < 9.99 && z < 0 && z > -15).map(({ z, turns }) => z / pitch + hand * turns);
const wrapped = (phase) => phase - Math.round(phase);
const spread = (all) => {
  const errors = all.map((phase) => wrapped(phase - all[0])).sort((a, b) => a - b);
  return errors.at(-1) - errors[0];
};

describe("a thread", () => {
  test.each([
    [1.5, 600, "M3", 0, false],
    [1.5, 600, "M3", 0.05, false],
    [1, 1200, "M4", 0.05, false],
    [2, 400, "M3", 0.05, true],
  ])(
    "of pitch %s at %s rpm (%s, speed off by %s, XS: %s) has every G76 pass on one helix",
    (pitch, rpm, code, wobble, xs) => {
      const machine = new TestMachine(FILE, { xs });
      machine.mechanics.spindle.speedError = (seconds) => wobble * Math.sin(2 * Math.PI * 0.7 * seconds);
      machine.begin(`G97 S${rpm} ${code}`, "G0 X24. Z6.", `G76 X18.2 Z-19. K.9 D.4 F${pitch.toFixed(1)}`, "M30");
      const seen = watch(machine);
      const depths = new Set(seen.filter(({ x, z }) => x < 9.99 && z < -5 && z > -6).map(({ x }) => x));
      expect(depths.size).toBe(6);
      const error = spread(phases(seen, pitch, code === "M3" ? 1 : -1));
      expect(error).toBeLessThan(0.01);
    },
  );

  test.each([
    ["M3", 1],
    ["M4", -1],
  ])("starts a quarter of a turn later with Q90000, under %s and G96 too", (code, hand) => {
    const machine = new TestMachine(FILE);
    const [first, second] = [0, 90000].map((angle) => {
      machine.begin("G0 X24. Z6.", `G96 S40 ${code}`, `G92 X19. Z-19. F1.5 Q${angle}`, "M30");
      return phases(watch(machine), 1.5, hand)[0];
    });
    expect(wrapped(second - first)).toBeCloseTo(0.25, 2);
  });
});

test("constant surface speed follows X through a facing cut, and the feed follows the spindle without a stop", () => {
  const machine = new TestMachine(FILE);
  machine.begin("G50 S2000", "G0 X80.", "G96 S120 M3", "G1 X4. F.3", "M30");
  const seen = watch(machine);
  const cut = seen.slice(seen.findLastIndex(({ x }) => x > 39)).filter(({ x }) => x > 3);
  for (let index = 0; index < cut.length - 200; index += 200) {
    const [{ x, rpm, turns }, next] = [cut[index], cut[index + 200]];
    expect(Math.abs(rpm / Math.min(2000, 120_000 / (2 * Math.PI * x)) - 1)).toBeLessThan(0.02);
    // The feed follows changes of over 1 %, by a reading of the speed that is up to 100 ms old.
    const lag = 0.015 + (next.rpm / rpm - 1) / 2;
    expect(Math.abs((x - next.x) / (next.turns - turns) / 0.3 - 1)).toBeLessThan(lag);
  }
  expect([cut.length > 5000, machine.status().position]).toEqual([true, { X: 4, Z: 0 }]);
});

test("M38 swings the speed about S", () => {
  const machine = new TestMachine({ ...FILE, settings: { 165: 100, 166: 10 } });
  machine.begin("S1000 M3", "M38", "G1 Z-10. F.3", "M30");
  const speeds = watch(machine).flatMap(({ z, rpm }) => (z < -1 && z > -9 ? rpm : []));
  expect([Math.min(...speeds), Math.max(...speeds)].map((rpm) => Math.round(rpm / 20) * 20)).toEqual([900, 1100]);
});

describe("the tool gets clear", () => {
  // A bore of diameter 20, or a groove down to it, with the face at Z0. The tool ends at X18 Z-20.
  const work = (tip) => [`G10 L10 P1 Q${tip}`, "T101", "S900 M3", "G98 F3000.", "G0 X18. Z2.", "G1 Z-20.", "Z-21."];
  const inBore = ({ x, z }) => z >= 0 || x < 10;
  const inGroove = ({ x, z }) => x > 59 || (z < -19.9 && z > -21.1);
  const loaded = (tip) => {
    const machine = new TestMachine(FILE);
    machine.begin(...work(tip), "M30");
    machine.finish();
    return machine;
  };

  test.each([
    ["out of a bore", 2, inBore, 60],
    ["out of a groove", 3, inGroove, 60],
    ["nowhere, without a tip direction", 0, inGroove, 9],
  ])("for a tool change: %s", (_, tip, safe, parked) => {
    const machine = loaded(tip);
    machine.begin("T202", "M30");
    const out = watch(machine);
    expect([machine.status().prompt.tool, out.at(-1).x]).toEqual([2, parked]);
    machine.send("start");
    const back = watch(machine);
    expect([[...out, ...back].every(safe), back.at(-1).x, back.at(-1).z]).toEqual([true, 9, -21]);
  });

  test.each([
    ["out of a bore", 2, inBore],
    ["out of a groove", 3, inGroove],
  ])("for a restart: %s", (_, tip, safe) => {
    const machine = loaded(tip);
    machine.do("run", { program: "main.nc", fromLine: 7 });
    expect(machine.status().prompt.text).toContain("come in to X 18 mm, Z -20 mm");
    machine.send("start");
    const seen = watch(machine);
    expect([seen.every(safe), seen.some(({ x }) => x === 200), seen.at(-1).z]).toEqual([true, true, -21]);
  });

  test("or the restart is refused, when the way is not known", () => {
    const { alarm } = loaded(0).do("run", { program: "main.nc", fromLine: 7 });
    expect(alarm.message).toContain("no tip direction");
  });

  test("by a jog, and comes back the same way", () => {
    const machine = loaded(2);
    machine.run("S900 M3", "G98 G1 Z-20. F3000.", "M0", "Z-21.", "M30");
    for (const by of [{ X: -2 }, { Z: 30 }, { X: 40 }, { Z: -25 }]) machine.do("jog", { by });
    machine.send("start");
    const seen = watch(machine);
    expect(seen.every(({ x, z }) => z > 9.9 || x > 46.9 || x < 7.1 || (x < 9.1 && z < -19.9))).toBe(true);
    expect([seen[0].x, seen.at(-1).x, seen.at(-1).z]).toEqual([47, 9, -21]);
  });
});

test("the longest profile, all of arcs and with pockets, is roughed within the memory of XS", () => {
  const machine = new TestMachine(FILE, { xs: true });
  const waves = Array.from({ length: 58 }, (_, index) => `G${2 + (index % 2)} W-.5 R.4`);
  machine.begin(
    "S900 M3",
    "G98 X22. Z1.",
    "G71 P1 Q2 D1.05 U.1 W.2 K.1 F6000.",
    "N1 X20. Z0.",
    ...waves,
    "N2 G1 X22.",
    "M30",
  );
  const { alarm, position } = machine.wait();
  expect([alarm, position]).toEqual([undefined, { X: 22, Z: 1 }]);
});

test("touching off takes a diameter", () => {
  const machine = new TestMachine(FILE);
  machine.do("touchWork", { reads: { X: 30 } });
  expect([machine.status().work.X, machine.mdi("G0 X20.").position.X, machine.mechanics.position(0)]).toEqual([
    30, -10, -5,
  ]);
});
