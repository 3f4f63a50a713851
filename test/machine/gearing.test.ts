// Moves that follow the spindle's encoder, judged by Z's steps against the spindle's true angle.
import { describe, expect, test } from "vitest";
import { limitFaults, record } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";

const FILE = {
  axes: { Z: { stepsPerUnit: 800, acceleration: 500 } },
  spindle: { maxRpm: 3000, spinUp: 1, encoderCounts: 1024 },
};

function geared({ xs = false, wobble = 0.1, hertz = 1.3, file = FILE } = {}) {
  const machine = new TestMachine(file, { xs });
  machine.mechanics.spindle.speedError = (seconds) => wobble * Math.sin(2 * Math.PI * hertz * seconds);
  return machine;
}

/** Until the machine waits: the thread's phase, in pitches, whenever Z is below 0 and `inCut`. `hand` is 1 for M3. */
function phases(machine, pitch, hand = 1, inCut = () => true) {
  const { mechanics } = machine;
  const seen = [];
  machine.mill.advance(1);
  machine.until(() => {
    const z = mechanics.position(2);
    if (z < 0 && inCut()) seen.push(z / pitch + hand * mechanics.spindleTurns);
    return ["idle", "held", "alarm"].includes(machine.state);
  });
  return seen;
}

/** The furthest that any lies from the first, in a thread that repeats each pitch. */
const spread = (seen) =>
  seen.reduce((most, phase) => Math.max(most, Math.abs(phase - seen[0] - Math.round(phase - seen[0]))), 0);

describe("a rigid tap", () => {
  test.each([
    [0.5, 1000, "M3", 1.3, false],
    [1, 600, "M3", 0.4, false],
    [1, 600, "M4", 3, false],
    [1.5, 300, "M3", 1.3, false],
    [0.7, 1500, "M3", 2, false],
    [1, 600, "M3", 1.3, true],
  ])(
    "of pitch %s at %s rpm (%s) keeps within 2 %% with the speed 10 %% off at %s Hz (XS: %s)",
    (pitch, rpm, code, hertz, xs) => {
      const machine = geared({ xs, hertz });
      const samples = record(machine.mill);
      machine.begin(`${code} S${rpm}`, "G0 Z3", `G33.1 Z-10 K${pitch}`, "G0 X1");
      const seen = phases(machine, pitch, code === "M3" ? 1 : -1);
      expect([machine.status().alarm, machine.at]).toEqual([undefined, [1, 0, 3]]);
      expect(seen.length).toBeGreaterThan(500);
      expect(spread(seen)).toBeLessThan(0.02);
      expect(Math.abs(machine.mechanics.extent(2)[0] / 800 + 10)).toBeLessThan(pitch);
      expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
    },
  );

  test.each([
    ["a hold", (machine) => machine.send("hold"), "held"],
    ["the door", (machine) => machine.set("door", true), "held"],
    ["an abort", (machine) => machine.send("abort"), "idle"],
  ])("backs out before it obeys %s", (_, act, state) => {
    const machine = geared();
    machine.begin("M3 S600", "G0 Z3", "G33.1 Z-10 K1", "G0 X1");
    machine.until(() => machine.at[2] < -2);
    expect(() => machine.send("override", { spindle: 0.5 })).toThrow("cannot change");
    act(machine);
    expect(spread(phases(machine, 1))).toBeLessThan(0.02);
    expect([machine.state, machine.at]).toEqual([state, [0, 0, 3]]);
    machine.set("door", false);
    machine.mill.advance(5);
    expect([machine.finish().state, machine.at[0]]).toEqual(["idle", state === "held" ? 1 : 0]);
  });

  test.each([
    ["is slower to stop than its file says", (machine) => (machine.mechanics.spindle.lossRpmPerSecond = 300)],
    ["is not reversed, since script is stuck", (machine) => machine.mill.stallScript(3000)],
    ["stalls", (machine) => (machine.mechanics.spindle.speedError = () => -1)],
  ])("is never pulled sideways when the spindle %s", (_, fault) => {
    const machine = geared({ wobble: 0 });
    machine.begin("M3 S600", "G0 Z3", "G33.1 Z-10 K1", "G0 X1");
    machine.until(() => machine.at[2] < -2);
    fault(machine);
    expect([machine.wait().state, machine.at[0], machine.outputs]).toEqual(["alarm", 0, []]);
  });
});

describe("a thread", () => {
  const pass = (x) => [`G0 X${x} Z4`, "G33 Z-8 K1.5", "G0 X0"];

  test.each([false, true])("follows one helix on every pass, through a hold (XS: %s)", (xs) => {
    const machine = geared({ xs });
    const inCut = () => machine.at[2] > -7 && machine.at[0] !== 0 && Math.abs(machine.at[0] % 1) === 0;
    machine.begin("M3 S500", ...pass(1), "G0 Z4", ...pass(2), "G0 Z4", ...pass(3));
    machine.until(() => machine.at[2] < -1);
    machine.send("hold");
    const first = phases(machine, 1.5, 1, inCut);
    expect([machine.state, machine.at[2]]).toEqual(["held", -8]);
    machine.send("start");
    const seen = [...first, ...phases(machine, 1.5, 1, inCut)];
    expect([machine.state, seen.length > 1000]).toEqual(["idle", true]);
    expect(spread(seen)).toBeLessThan(0.02);
  });

  test("whose spindle stalls is an alarm", () => {
    const machine = geared();
    machine.begin("M3 S500", ...pass(1));
    machine.until(() => machine.at[2] < -1);
    machine.mechanics.spindle.speedError = () => -1;
    expect([machine.wait().alarm.code, machine.at[0]]).toEqual(["thread", 1]);
  });
});

test("a feed per revolution follows the true speed", () => {
  const machine = geared({ wobble: 0 });
  machine.begin("M3 S1000", "G95 G1 X100 F0.5");
  machine.until(() => machine.at[0] > 1);
  machine.mechanics.spindle.speedError = () => -0.3;
  machine.mill.advance(500);
  const [[x], turns] = [machine.at, machine.mechanics.spindleTurns];
  machine.mill.advance(1000);
  expect((machine.at[0] - x) / (machine.mechanics.spindleTurns - turns)).toBeCloseTo(0.5, 1.7);
});
