import { describe, expect, test } from "vitest";
import { POLL_MS } from "../../firmware/control/controller.ts";
import { VirtualDrive } from "../../host/virtual/drive.ts";
import { limitFaults, record } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";

/** Fine steps and a slow ramp, so that a change of speed shows within a millisecond. */
const FINE = { axes: { X: { stepsPerUnit: 1600, maxRate: 3000, acceleration: 500 } } };

/** Cruises along X, does something, and gives X's speed in mm/s over each 2 ms from then on. */
function speedsAfter(act, { line = "G1 X150 F1200", xs = false, delayMs = 0 } = {}) {
  const machine = new TestMachine(FINE, { xs });
  machine.begin(line);
  machine.mill.advance(Math.ceil(machine.mill.nowMs) - machine.mill.nowMs + 500 + delayMs);
  const samples = record(machine.mill);
  act(machine);
  machine.mill.advance(300);
  expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
  return samples.slice(2).map(([x], ms) => (x - samples[ms][0]) / 0.002);
}

/** When the speed is first more than 1 mm/s off, which takes 2 ms of full acceleration. */
const changeMs = (speeds, from) => 2 + speeds.findIndex((speed) => Math.abs(speed - from) > 1);

describe.each([false, true])("latency (XS: %s)", (xs) => {
  const phases = xs ? [0] : [0, 1, 2, 3, 4, 9, 17];
  const worst = (act, from = 20, line = undefined) =>
    Math.max(...phases.map((delayMs) => changeMs(speedsAfter(act, { xs, delayMs, line }), from)));

  test.each([
    ["the command", (machine) => machine.send("hold"), 10],
    ["the button, with script stuck", (machine) => (machine.mill.stallScript(200), machine.set("hold", true)), 5],
    ["the door, with script stuck", (machine) => (machine.mill.stallScript(200), machine.set("door", true)), 5],
  ])("a hold by %s slows at once, on a ramp", (_, act, mostMs) => {
    expect(worst(act)).toBeLessThanOrEqual(mostMs);
    const stopMs = speedsAfter(act, { xs }).indexOf(0);
    expect(stopMs).toBeGreaterThanOrEqual(38);
    expect(stopMs).toBeLessThan(55);
  });

  test.each([
    [{ feed: 0.5 }, "G1 X150 F1200", 20, 10],
    [{ feed: 2 }, "G1 X150 F1200", 20, 40],
    [{ rapid: 0.25 }, "G0 X150", 50, 12.5],
  ])("the override %o acts", (override, line, from, to) => {
    const act = (machine) => machine.send("override", override);
    expect(worst(act, from, line)).toBeLessThanOrEqual(40);
    expect(speedsAfter(act, { xs, line }).at(-1)).toBeCloseTo(to, 0);
  });
});

describe("latency on XS while a dense program is read", () => {
  const zigzag = (n) => `X${((n + 1) * 0.05).toFixed(2)} Y${n % 2 ? 0 : 0.001}`;
  const machine = new TestMachine(FINE, { xs: true });
  const { mill } = machine;

  /** The longest that X takes to change its speed by 1 mm/s, at several moments of a run. */
  function worstMs(act, undo) {
    machine.do("abort");
    machine.mdi("G0 X0 Y0");
    machine.send("override", { feed: 1 });
    machine.begin("G1 F480", ...Array.from({ length: 3000 }, (_, n) => zigzag(n)));
    machine.until(() => machine.at[0] > 2);
    const samples = record(mill);
    const speed = (ms) => (samples[ms][0] - samples[ms - 4][0]) / 0.004;
    let worst = 0;
    for (let round = 0; round < 12; round++) {
      mill.advance(400 + 7 * round);
      const from = samples.length - 1;
      expect(speed(from)).toBeCloseTo(8, 0);
      act();
      mill.advance(120);
      const changed = samples.findIndex((_, ms) => ms > from && Math.abs(speed(ms) - 8) > 1);
      worst = Math.max(worst, changed < 0 ? Infinity : changed - from);
      undo();
    }
    expect([machine.status().underruns, limitFaults(samples, mill.machine)]).toEqual([0, []]);
    return worst;
  }

  test("a hold starts to slow within 20 ms", () => {
    const [hold, start] = ["hold", "start"].map((command) => () => machine.send(command));
    expect(worstMs(hold, start)).toBeLessThanOrEqual(20);
  });

  test.each([0.5, 1.5])("a feed override of %s acts within 100 ms", (factor) => {
    const [change, undo] = [factor, 1].map((feed) => () => machine.send("override", { feed }));
    expect(worstMs(change, undo)).toBeLessThanOrEqual(100);
  });
});

test("the start button goes on from a hold, once for each press", () => {
  const machine = new TestMachine();
  machine.run("G0 X1", "M0", "G0 X2", "M0", "G0 X3");
  machine.set("start", true);
  machine.mill.advance(1000);
  expect([machine.state, machine.at]).toEqual(["held", [2, 0, 0]]);
});

test("a door that came and went at rest does not hold the next job", () => {
  const machine = new TestMachine({ homingRequired: false, axes: { X: { max: 2, homing: {} } } });
  for (const next of [() => machine.mdi("G0 X-1"), () => machine.mdi("G0 X-2"), () => machine.do("home")]) {
    machine.set("door", true);
    machine.mill.advance(20);
    machine.set("door", false);
    machine.mill.advance(20);
    expect(next().state).toBe("idle");
  }
  expect(machine.at[0]).toBe(2);
});

test("an abort brakes on the path, and stops the spindle and coolant but not a clamp", () => {
  const machine = new TestMachine();
  const samples = record(machine.mill);
  machine.begin("M64 P1", "M3 S1000 M8", "G1 X100 F3000");
  machine.until(() => machine.at[0] > 10);
  expect(machine.outputs).toEqual(["flood", "output1", "spindleOn"]);
  const { state, position, untrusted } = machine.do("abort");
  expect([state, position.X, untrusted, machine.outputs]).toEqual(["idle", machine.at[0], "", ["output1"]]);
  expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
});

describe("switches", () => {
  const program = ["G1 X5 F600", "X10", "Y5", "X15", "X20"];
  const stopsOf = (machine) => {
    const stops = [];
    for (; machine.wait().state === "held"; machine.send("start")) stops.push(machine.at.slice(0, 2).join());
    return [...new Set(stops)];
  };

  test("single block stops after each block", () => {
    const machine = new TestMachine();
    machine.send("switch", { singleBlock: true });
    machine.begin(...program);
    expect(stopsOf(machine)).toEqual(["5,0", "10,0", "10,5", "15,5", "20,5"]);
  });

  test("single block also stops between blocks that were read ahead", () => {
    const machine = new TestMachine();
    machine.begin(...program);
    machine.until(() => machine.at[0] > 1);
    machine.send("switch", { singleBlock: true });
    const stops = stopsOf(machine).map((stop) => stop.split(",").map((at) => Math.round(at * 10) / 10));
    expect(stops.slice(0, 4).join(" ")).toBe("5,0 10,0 10,5 15,5");
    expect(machine.at).toEqual([20, 5, 0]);
  });

  test.each([false, true])("optional stop and block skip: %s", (on) => {
    const machine = new TestMachine();
    machine.send("switch", { optionalStop: on, blockSkip: on });
    machine.begin("G0 X1", "M1", "/G0 Y1", "G0 X2");
    expect(stopsOf(machine)).toEqual(on ? ["1,0"] : []);
    expect(machine.at).toEqual([2, on ? 0 : 1, 0]);
  });

  test("a dry run has one rate for feeds and rapids, and makes no part", () => {
    const machine = new TestMachine({ dryRunRate: 1200 });
    machine.send("switch", { dryRun: true });
    const { seconds, counters } = machine.run("G0 X20", "G1 X0 F1", "M30");
    expect([seconds, counters.parts]).toEqual([expect.closeTo(2.05, 1), 0]);
  });

  test("the Z lock keeps Z still, and the next job knows where Z is", () => {
    const machine = new TestMachine({ toolChange: { position: { Z: 50 } } });
    machine.send("switch", { lockZ: true });
    machine.begin("T1 M6", "G0 X5 Z5", "G18 G2 X15 I5 F3000", "G17 G81 X20 Z-5 R1");
    expect([machine.finish().state, machine.mechanics.extent(2), machine.at]).toEqual(["idle", [0, 0], [20, 0, 0]]);
    machine.send("switch", { lockZ: false });
    machine.mdi("G91 G0 Z1");
    expect(machine.at).toEqual([20, 0, 1]);
  });

  test("the M, S and T lock switches nothing, and leaves the tool and its length as they were", () => {
    const machine = new TestMachine();
    machine.send("setTool", { tool: 2, length: 7 });
    machine.send("switch", { lockMST: true });
    machine.begin("T2 M6", "G43 H2 M3 S1000 M8 M64 P1", "G1 X10 F3000");
    machine.until(() => machine.at[0] > 5);
    expect(machine.outputs).toEqual([]);
    expect(() => machine.send("switch", { lockMST: false })).toThrow("cannot change during a job");
    expect(machine.wait()).toMatchObject({ state: "idle", tool: 0, offsets: { tool: { Z: 0 } } });
  });
});

describe("the spindle", () => {
  /** The true speed at the next step of any motor. */
  const rpmAtNextStep = (machine) => {
    const { lastStepMs } = machine.mechanics;
    machine.until(() => machine.mechanics.lastStepMs > lastStepMs);
    return machine.mechanics.spindle.rpm;
  };
  const withDrive = (spindle, xs = false) => {
    let drive;
    const prepare = (mill) => {
      if (spindle.kind === "huanyang") drive = new VirtualDrive(mill.machine, mill.modbus, mill.mechanics.spindle);
    };
    return { machine: new TestMachine({ spindle: { spinUp: 1, ...spindle } }, { prepare, xs }), drive };
  };

  test.each([[{}], [{ kind: "relay" }], [{ encoderCounts: 400 }], [{ kind: "huanyang" }], [{}, true]])(
    "%o is at speed before the axes start, and before they resume after the door",
    (spindle, xs = false) => {
      const { machine } = withDrive(spindle, xs);
      machine.begin("M3 S24000 M8", "G1 X100 F600");
      expect(rpmAtNextStep(machine)).toBeGreaterThan(23_200);
      machine.set("door", true);
      expect(machine.wait().prompt.reason).toBe("door");
      expect(() => machine.send("start")).toThrow("The door is open");
      machine.mill.advance(1500);
      expect([machine.outputs, machine.mechanics.spindle.rpm]).toEqual([[], 0]);
      machine.set("door", false);
      machine.mill.advance(500);
      expect([machine.state, machine.mechanics.spindle.rpm]).toEqual(["held", 0]);
      machine.send("start");
      expect(rpmAtNextStep(machine)).toBeGreaterThan(23_200);
      expect(machine.outputs).toContain("flood");
    },
  );

  test("goes back to the program's speed after the operator ran it in a hold", () => {
    const { machine } = withDrive({});
    machine.run("M3 S12000", "M0", "G1 X5 F600");
    machine.send("spindle", { direction: "cw", rpm: 1000 });
    machine.send("override", { spindle: 1.5 });
    machine.mill.advance(2000);
    expect(machine.mechanics.spindle.rpm).toBeCloseTo(1500);
    machine.send("start");
    expect(rpmAtNextStep(machine)).toBeCloseTo(18_000, -2);
  });

  test("stays off after the door stopped it outside a job, and stops for the door during a jog", () => {
    const machine = new TestMachine();
    machine.mdi("M3 S1000");
    machine.send("jog", { by: { X: 5 } });
    machine.set("door", true);
    machine.mill.advance(20);
    expect([machine.state, machine.outputs]).toEqual(["jogging", []]);
    machine.set("door", false);
    machine.wait();
    expect(machine.mdi("G0 X1").modes).toContain("M5");
    expect(machine.outputs).toEqual([]);
  });

  test("on at S0, asks before the first feed", () => {
    const machine = new TestMachine();
    const { prompt, line } = machine.run("M3", "G0 X1", "X2", "G1 X3 F600", "X4");
    expect([prompt.text, line, machine.at]).toEqual([expect.stringContaining("S0"), 4, [2, 0, 0]]);
    expect([machine.do("start").state, machine.at]).toEqual(["idle", [4, 0, 0]]);
  });

  test("a silent drive holds the feed, and the job goes on once it answers", () => {
    const { machine, drive } = withDrive({ kind: "huanyang" });
    machine.begin("M3 S12000", "G1 X30 F600");
    machine.until(() => machine.at[0] > 1);
    drive.silent = true;
    expect(machine.wait().prompt).toMatchObject({ reason: "spindle", text: expect.stringContaining("not answer") });
    expect(machine.at[0]).toBeLessThan(10);
    expect(() => machine.send("start")).toThrow("not answer");
    drive.silent = false;
    machine.mill.advance(3000);
    machine.send("start");
    expect(rpmAtNextStep(machine)).toBeGreaterThan(11_600);
    expect([machine.wait().state, machine.at]).toEqual(["idle", [30, 0, 0]]);
  });

  test("nobody is asked to change the tool while the drive is silent", () => {
    const { machine, drive } = withDrive({ kind: "huanyang" });
    machine.run("M3 S12000", "M0", "T1 M6");
    machine.send("start");
    machine.mill.advance(1);
    drive.silent = true;
    expect(machine.wait().prompt.reason).toBe("spindle");
    drive.silent = false;
    machine.mill.advance(3000);
    expect([machine.do("start").prompt.reason, machine.mechanics.spindle.rpm]).toEqual(["tool", 0]);
  });

  test("an emergency stop stops a Modbus drive, and a reset does not start it again", () => {
    const { machine, drive } = withDrive({ kind: "huanyang" });
    machine.begin("M3 S12000", "G1 X30 F600");
    machine.until(() => machine.at[0] > 1);
    machine.set("emergency", true);
    // This drive needs 50 ms of quiet after its last answer, and either end of that may wait for a poll.
    machine.until(() => drive.direction === 0, 51 + 2 * POLL_MS);
    machine.set("emergency", false);
    machine.wait();
    machine.do("reset");
    machine.send("trust");
    expect([machine.mdi("G0 X0").state, drive.direction]).toEqual(["idle", 0]);
  });
});

test("outputs switch at their place on the path, and a wait for an input ends on the input or on time", () => {
  const machine = new TestMachine();
  machine.begin("G1 X5 F600", "M64 P2", "X10", "M66 P1 L3 Q5", "G0 Y#5399", "M66 P2 L3 Q0.5", "G0 Z#5399");
  machine.until(() => machine.outputs.includes("output2"));
  expect(machine.at[0]).toBeCloseTo(5, 0);
  machine.mill.advance(2000);
  expect(machine.at).toEqual([10, 0, 0]);
  machine.set("input1", true);
  const { seconds } = machine.wait();
  expect([machine.at, seconds]).toEqual([[10, 1, -1], expect.closeTo(3.15, 1)]);
});

test("a move past a soft limit is never begun", () => {
  const machine = new TestMachine();
  const { alarm } = machine.run("G0 X10", "G0 X201");
  expect([alarm.code, alarm.line, machine.at]).toEqual(["program", 2, [10, 0, 0]]);
});

test("timers and the part counter count finished jobs", () => {
  const machine = new TestMachine();
  machine.run("G1 X10 F600", "G4 P1", "M30");
  machine.run("M0", "M30");
  const { counters } = machine.do("abort");
  const about = (seconds) => expect.closeTo(seconds, 1);
  expect(counters).toMatchObject({ parts: 1, moveSeconds: about(1), runSeconds: about(2), lastPartSeconds: about(2) });
  expect(machine.do("clearParts").counters.parts).toBe(0);
});

test.each([false, true])("a job ends although nobody reads the ports (XS: %s)", (xs) => {
  const machine = new TestMachine({}, { xs, pipeBytes: 64 });
  machine.begin(
    "o1 repeat [50]",
    "(MSG, a line that is long enough to fill any buffer soon)",
    "G91 G1 X0.4 F3000",
    "o1 endrepeat",
  );
  machine.mill.console.onData = undefined;
  expect(machine.mill.advanceUntil(() => machine.at[0] === 20, 15_000)).toBe(true);
});

test.each([false, true])("a check finds errors, travel and missing tools without a step (XS: %s)", (xs) => {
  const programs = { "a.nc": "T1 M6\nT2 M6\nG0 X500\nG1 X1\nG10 L2 P1 X5\nG20 M3 S100\n" };
  const machine = new TestMachine({}, { xs, programs });
  const before = machine.do("setTool", { tool: 1, length: 5 });
  expect(machine.do("check", { program: "a.nc" })).toMatchObject({ modes: before.modes, offsets: before.offsets });
  expect(machine.send("findings").findings.map(({ line, message }) => `${line} ${message}`)).toEqual([
    expect.stringMatching(/^2 tool 2 is not in/),
    expect.stringMatching(/^3 .*soft limit/),
    expect.stringMatching(/^4 .*feed/),
  ]);
  expect([machine.mechanics.lastStepMs, machine.outputs]).toEqual([-Infinity, []]);
});

test("a check that was stopped does not look like a pass", () => {
  const machine = new TestMachine({}, { programs: { "a.nc": "o1 while [1]\no1 endwhile\n" } });
  machine.send("check", { program: "a.nc" });
  machine.do("hold");
  expect(machine.send("findings").findings[0].message).toContain("was stopped");
});

test("an abort that comes while a jog brakes still stops the spindle", () => {
  const machine = new TestMachine({ axes: { X: { acceleration: 50 } } });
  machine.mdi("M3 S1000");
  machine.send("jog", { by: { X: 50 } });
  machine.mill.advance(500);
  machine.send("cancelJog");
  expect([machine.do("abort").state, machine.outputs]).toEqual(["idle", []]);
});
