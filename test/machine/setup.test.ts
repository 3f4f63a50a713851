import { describe, expect, test } from "vitest";
import { limitFaults, record } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";

/** The switch is at 2. */
const homed = { min: -30, max: 0, homing: { seekRate: 1500, locateRate: 120 } };
const startingAt = (starts) => (mill) =>
  Object.entries(starts).forEach(([motor, start]) => (mill.mechanics.carriages[motor].start = start));
const near = (value) => expect.closeTo(value, 2);

describe("homing", () => {
  test.each([false, true])("finds each switch, Z first, fast and then slowly (XS: %s)", (xs) => {
    const Y = { min: 0, max: 30, homing: { ...homed.homing, direction: "minus" } };
    const prepare = startingAt({ 0: -12.3, 1: 7.7, 2: -5.5 });
    const machine = new TestMachine({ axes: { X: homed, Y, Z: homed } }, { xs, prepare });
    expect(() => machine.mdi("G0 X0")).toThrow("X, Y and Z is not known");
    expect(() => machine.send("touchWork", { reads: { X: 0 } })).toThrow("is not known");
    const samples = record(machine.mill);
    machine.send("home");
    machine.until(() => machine.steps[0] !== 0);
    expect(machine.at).toEqual([near(-12.3), 7.7, near(0)]);
    expect(machine.wait()).toMatchObject({ state: "idle", untrusted: "", position: { X: 0, Y: 0, Z: 0 } });
    expect(machine.at).toEqual([near(0), near(0), near(0)]);
    const touches = samples.flatMap(([x], ms) =>
      x >= 14.3 && samples[ms - 1][0] < 14.3 ? [(x - samples[ms - 20][0]) * 3000] : [],
    );
    expect(touches).toEqual([expect.closeTo(1500, -2), expect.closeTo(120, -1.5)]);
    expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
  });

  test.each([false, true])("first leaves a switch that is already pressed (XS: %s)", (xs) => {
    const machine = new TestMachine({ axes: { X: homed } }, { xs, prepare: startingAt({ 0: 3 }) });
    expect(machine.do("home").state).toBe("idle");
    expect([machine.mechanics.extent(0)[1], machine.at[0]]).toEqual([0, near(0)]);
  });

  test.each([
    [true, "does not let go", 0],
    [false, "did not find its switch", 38 * 400],
  ])("gives up on a switch stuck at %s", (stuck, message, furthest) => {
    const machine = new TestMachine(
      { axes: { X: homed } },
      { prepare: (mill) => mill.mechanics.switches.set("limit0", stuck) },
    );
    expect(machine.do("home")).toMatchObject({ alarm: { message: expect.stringContaining(message) }, untrusted: "X" });
    expect(machine.mechanics.extent(0)[1]).toBe(furthest);
  });

  test.each([
    [0.8, 0, 0],
    [-0.8, 0, 0],
    [0.8, 0.1, 0.3],
    [-0.8, 0.1, 0.3],
  ])("squares a gantry racked by %s, with backlash %s and switches %s apart", (rack, backlash, secondMotorOffset) => {
    const Y = { ...homed, motors: 2, backlash, homing: { ...homed.homing, secondMotorOffset } };
    const machine = new TestMachine({ axes: { Y } }, { prepare: startingAt({ 1: -10, 6: -10 + rack }) });
    machine.do("home");
    machine.mdi("G0 Y-5");
    expect([1, 6].map((motor) => machine.mechanics.position(motor))).toEqual([near(-5), near(-5)]);
  });

  test("that is cancelled leaves the axis untrusted", () => {
    const machine = new TestMachine({ homingRequired: false, axes: { X: homed } }, { prepare: startingAt({ 0: -20 }) });
    machine.send("home");
    machine.mill.advance(100);
    expect(machine.do("hold")).toMatchObject({ state: "idle", untrusted: "X" });
  });
});

describe("a jog", () => {
  test("by steps adds up, though each is less than a motor's step", () => {
    const machine = new TestMachine();
    for (let n = 0; n < 50; n++) machine.do("jog", { by: { X: 0.001, Y: -0.1 } });
    expect(machine.at).toEqual([0.05, -5, 0]);
  });

  test("that is continuous keeps its direction, and ends at the soft limit", () => {
    const machine = new TestMachine({ axes: { X: { max: 20 } } });
    machine.do("jog", { by: { X: 1, Y: -0.5 }, continuous: true, feed: 6000 });
    expect(machine.at).toEqual([20, -10, 0]);
  });

  test.each([
    ["cancelJog", false],
    ["hold", false],
    ["abort", false],
    ["cancelJog", true],
  ])("does not set off again after %s (XS: %s)", (cancel, xs) => {
    const machine = new TestMachine({}, { xs });
    const samples = record(machine.mill);
    for (const afterMs of [0, 3, 40, 200]) {
      for (let n = 0; n < 4; n++) machine.send("jog", { by: { X: 5 } });
      machine.mill.advance(afterMs);
      machine.send(cancel);
      const cancelledMs = machine.mill.nowMs;
      machine.mill.advance(1000);
      expect(machine.mechanics.lastStepMs - cancelledMs).toBeLessThan(20);
    }
    // Both in one read of the port, so that the jog has not begun.
    const { steps } = machine;
    machine.mill.console.write(Buffer.from(`{"do":"jog","by":{"X":5}}\n{"do":"${cancel}"}\n`));
    machine.mill.advance(1000);
    expect([machine.steps, limitFaults(samples, machine.mill.machine)]).toEqual([steps, []]);
  });
});

describe("the handwheel", () => {
  function turn(machine, clicks, everyMs) {
    for (let n = 0; n < Math.abs(clicks); n++) {
      machine.mechanics.handwheel += 4 * Math.sign(clicks);
      machine.mill.advance(everyMs);
    }
  }

  test.each([
    [60, false],
    [25, false],
    [8, false],
    [25, true],
  ])("with a click each %s ms moves evenly, and ends on the last click (XS: %s)", (everyMs, xs) => {
    const machine = new TestMachine({}, { xs });
    machine.send("handwheel", { axis: "X", step: 0.1 });
    const samples = record(machine.mill);
    const clicks = 1200 / everyMs;
    turn(machine, clicks, everyMs);
    machine.mill.advance(250);
    expect([machine.state, machine.at[0], machine.mechanics.extent(0)[1]]).toEqual(["idle", clicks / 10, clicks * 40]);
    const shares = samples.slice(400, 1200).map(([x], ms) => (x - samples[ms + 380][0]) / 20 / (0.1 / everyMs));
    expect(Math.min(...shares)).toBeGreaterThan(0.7);
    expect(Math.max(...shares)).toBeLessThan(1.3);
    expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
  });

  test("loses no click as it goes to and fro, at any pace", () => {
    const machine = new TestMachine();
    machine.send("handwheel", { axis: "Y", step: 0.01 });
    for (const everyMs of [1, 7, 33, 110, 150, 190, 205, 400]) {
      turn(machine, 7, everyMs);
      turn(machine, -4, everyMs);
    }
    machine.wait();
    expect(machine.at).toEqual([0, 0.24, 0]);
  });

  test("spun too fast, stops soon after it does, and never passes a soft limit", () => {
    const machine = new TestMachine({ axes: { X: { max: 30 } } });
    machine.send("handwheel", { axis: "X", step: 1 });
    turn(machine, 200, 5);
    const stoppedMs = machine.mill.nowMs;
    machine.wait();
    expect(machine.mechanics.lastStepMs - stoppedMs).toBeLessThan(350);
    turn(machine, 400, 5);
    expect([machine.wait().state, machine.mechanics.extent(0)[1]]).toEqual(["idle", 30 * 400]);
  });

  test("is ignored during a job, then and later", () => {
    const machine = new TestMachine();
    machine.send("handwheel", { axis: "Z", step: 1 });
    machine.begin("G1 X5 F600");
    turn(machine, 10, 10);
    machine.mill.advance(1000);
    expect(machine.at).toEqual([5, 0, 0]);
  });
});

test("backlash and pitch error are taken out", () => {
  const pitchError = [
    { at: 0, error: 0 },
    { at: 20, error: 0.2 },
  ];
  const machine = new TestMachine({ axes: { X: { backlash: 0.15, pitchError }, Y: { backlash: 0.1 } } });
  for (const [x, y] of [
    [15, 3],
    [5, -3],
    [5.05, -2.95],
    [5, -3],
    [30, 0],
  ]) {
    machine.mdi(`G0 X${x} Y${y}`);
    expect(machine.at).toEqual([near(x), near(y), 0]);
  }
  expect([machine.steps[0], machine.mechanics.directionViolations]).toEqual([29.8 * 400, 0]);
});

describe("offsets", () => {
  test("a touch-off makes the place read as given, and a program then goes there", () => {
    const machine = new TestMachine();
    machine.do("jog", { by: { X: 3, Y: 4, Z: -5 } });
    expect(machine.do("touchWork", { reads: { X: 0, Y: 1, Z: 0 } }).work).toEqual({ X: 0, Y: 1, Z: 0 });
    machine.do("jog", { by: { Z: 2 } });
    machine.send("touchTool", { tool: 3, reads: 0 });
    machine.run("G43 H3", "G0 X1 Y0 Z1");
    expect(machine.at).toEqual([4, 3, -2]);
  });

  test("cannot change under moves that have been read ahead", () => {
    const machine = new TestMachine();
    machine.begin("M61 Q1", "G1 X5 F600", "Z-1", "G43 H1 Z-2");
    machine.mill.advance(200);
    machine.do("hold");
    for (const [command, more] of [
      ["touchWork", { reads: { X: 0 } }],
      ["setWork", { work: 2, offset: { Z: -9 } }],
      ["touchTool", { reads: 9 }],
      ["setTool", { tool: 1, length: -9 }],
    ])
      expect(() => machine.send(command, more)).toThrow("already use the old offsets");
    machine.send("setTool", { tool: 2, length: -9 });
    machine.do("start");
    expect(machine.at).toEqual([5, 0, -2]);
  });

  test("changed at a program stop count from the next block, and the tool does not go back down", () => {
    const machine = new TestMachine();
    machine.run("G0 X5 Z1", "M0", "G0 X6", "M0", "G0 Z1");
    for (const by of [{ Z: 30 }, { X: 10 }, { Z: -10 }]) machine.do("jog", { by });
    machine.send("touchWork", { reads: { Z: 0 } });
    const samples = record(machine.mill);
    machine.do("start");
    expect([machine.at, Math.min(...samples.map(([, , z]) => z))]).toEqual([[6, 0, 31], 21]);
    machine.do("start");
    expect(machine.at).toEqual([6, 0, 22]);
  });

  test("that an abort leaves changed are shown, with a warning", () => {
    const machine = new TestMachine();
    machine.begin("G1 X20 F600", "G92 X0", "G20 G43.1 Z1", "G1 X1");
    machine.mill.advance(300);
    expect(machine.status().work.X).toBeCloseTo(machine.at[0], 0);
    const { modes, offsets } = machine.do("abort");
    expect([modes.includes("G20"), offsets.shift.X, offsets.tool.Z]).toEqual([true, 20, 25.4]);
    expect(machine.events.find(({ event }) => event === "warning").text).toContain("offsets now in force");
  });

  test("outlast a mistake in MDI, and an abort with no job", () => {
    const machine = new TestMachine();
    machine.mdi("G55");
    expect(machine.mdi("G1 X").state).toBe("alarm");
    machine.do("reset");
    expect(machine.do("abort").modes).toContain("G55");
  });
});

test("a command with a bad value is refused, and moves nothing", () => {
  const machine = new TestMachine();
  for (const [command, more] of [
    ["jog", { by: { A: 1 } }],
    ["jog", { by: { X: "1" } }],
    ["jog", { by: { X: 1 }, feed: 0 }],
    ["override", { feed: 9 }],
    ["home", { axes: "Q" }],
    ["run", { program: "none.nc" }],
    ["setSetting", { name: "__proto__", value: 1 }],
    ["setSetting", { name: "9", value: null }],
    ["measureTool", {}],
    ["start", {}],
    ["constructor", {}],
  ])
    expect(() => machine.send(command, more)).toThrow(/\.$/);
  expect([machine.wait().state, machine.mechanics.lastStepMs]).toEqual(["idle", -Infinity]);
});
