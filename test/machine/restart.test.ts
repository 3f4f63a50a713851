import { describe, expect, test } from "vitest";
import { RAPID } from "../../firmware/machining/toolpath.ts";
import { OfflineRun } from "../../firmware/trace/offline.ts";
import { polyline, record, stray } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";
import { jobOf, recorder, run } from "../support/path.ts";

const TOP = 12;
const FILE = { axes: { Z: { max: TOP } }, spindle: { spinUp: 0.05 } };
const tools = { 1: { length: 1, diameter: 2 }, 2: { length: -1.5, diameter: 1 } };
const PROGRAM = `o100 sub
G0 X#1 Y#2
G1 Z-0.5
G91 X1.5
G90 G0 Z1
o100 endsub
G21 G90 G55 F3000
#5=2
T1 M6
G43 H1 M3 S8000 M8
G0 X-3 Y-3
Z1
G1 Z-1
G41 D1 X0 Y0
Y4
G2 X2 Y6 I2
G1 X6
Y3
X9
Y0
X0
G40 X-3 Y-3
G0 Z2
T2 M6
G43 H2 M3 S12000 M7 Z2
G99 G83 X1 Y1 Z-2 R0.5 Q1
X3
G98 G82 Y3 Z-1 R0.5 P0.02
G80
o100 call [#5] [4]
o1 repeat [2]
o100 call [#5 * 2] [#5]
#5=[#5 + 1]
o1 endrepeat
G1 X0 Y0 Z-0.2
M5
G0 Z5
M30`.split("\n");

function machineWith(file = FILE, options = {}) {
  const machine = new TestMachine(file, { programs: { "main.nc": PROGRAM.join("\n") }, ...options });
  for (const [tool, sizes] of Object.entries(tools)) machine.send("setTool", { tool: +tool, ...sizes });
  machine.send("setWork", { work: 2, offset: { X: 4, Y: -2, Z: -3 } });
  return machine;
}

const { moves, error } = run({ dialect: "grbl", tools, work: { 2: { X: 4, Y: -2, Z: -3 } } }, ...PROGRAM);
if (error) throw error;
const wholePath = (from = 0) => polyline(moves[from - 1]?.to ?? new Float64Array(6), moves.slice(from));

/** Sees a started job through. Gives the samples, the prompts, and the true rpm wherever the tool was in the work. */
function attend(machine) {
  const samples = record(machine.mill);
  const prompts = [];
  const rpms = new Set();
  do {
    if (machine.state === "held") {
      prompts.push(machine.status().prompt.text);
      machine.send("start");
    }
    machine.mill.advance(1);
    machine.until(() => {
      const { mechanics } = machine;
      if (
        mechanics.position(2) < -2.9 &&
        mechanics.lastStepMs > machine.mill.nowMs - 1 &&
        mechanics.outputs.has("spindleOn")
      )
        rpms.add(`${Math.round(mechanics.spindle.rpm)} ${machine.outputs.join(" ")}`);
      return ["held", "idle", "alarm"].includes(machine.state);
    });
  } while (machine.state === "held");
  expect(machine.status().alarm).toBeUndefined();
  return { samples, prompts, rpms: [...rpms] };
}

/** The samples must rise, cross at the top, come straight down, and then follow the whole run from move `from` on. */
function expectRestOfPath(samples, from, start = [0, 0, 0]) {
  // A retract at the start point is left out.
  const rises = ({ kind, to }, was) => kind === RAPID && to[0] === was[0] && to[1] === was[1] && to[2] >= was[2];
  while (from > 0 && rises(moves[from], moves[from - 1].to)) from++;
  const rest = wholePath(from);
  const over = ([x, y]) => [x, y, TOP, 0, 0, 0];
  const path = [[...start, 0, 0, 0], over(start), over(rest[0]), ...rest];
  expect([stray(samples, path, 0.015), stray(path, samples, 0.015)]).toEqual([undefined, undefined]);
}

describe("a restart", () => {
  /** The first move of the whole run that comes from this line or after it. Calls count at the line that makes them. */
  const firstMove = (line) => {
    const call = (nth) => moves.map((move, index) => (move.line === 2 ? index : -1)).filter((index) => index >= 0)[nth];
    if (line >= 29 && line <= 34) return call(line <= 30 ? 0 : line <= 32 ? 1 : 2);
    return moves.findIndex((move) => move.line >= line);
  };
  // Line 1 defines the subroutine, which is then entered only by its calls.
  const lines = PROGRAM.map((_, index) => index + 1).filter((line) => line > 12 && line < 36);

  test.each([...lines.map((line) => [line, false]), [17, true], [27, true], [32, true]])(
    "at line %s cuts the rest of the whole run's path (XS: %s)",
    (line, xs) => {
      const machine = machineWith(FILE, { xs });
      machine.send("run", { program: "main.nc", fromLine: line });
      const { samples, prompts, rpms } = attend(machine);
      expect(prompts[0]).toMatch(/^To restart at line/);
      expect(
        prompts
          .filter((text) => text.startsWith("Load"))
          .map((text) => text[10])
          .join(""),
      ).toBe(line < 23 ? "12" : "2");
      // At the tool change it stays up, and goes from there to the next place.
      if (line >= 23 && line <= 25) expect(stray(wholePath(firstMove(26) + 2), samples, 0.015)).toBeUndefined();
      else expectRestOfPath(samples, firstMove(line));
      expect(["8000 flood spindleOn", "12000 flood mist spindleOn"]).toEqual(expect.arrayContaining(rpms));
      expect([machine.at, machine.status().tool]).toEqual([[4, -2, 0.5], 2]);
    },
  );

  test.each([1, 7, 8, 9])("at line %s, before any move, is the whole run", (line) => {
    const machine = machineWith();
    machine.send("run", { program: "main.nc", fromLine: line });
    const { samples } = attend(machine);
    expect([stray(samples, wholePath(), 0.015), stray(wholePath(), samples, 0.015)]).toEqual([undefined, undefined]);
  });

  test.each([2, 3, 4, 5])("at line %s, in the subroutine, goes on from its first call", (line) => {
    const machine = machineWith();
    machine.send("run", { program: "main.nc", fromLine: line });
    expectRestOfPath(
      attend(machine).samples,
      moves.findIndex((move) => move.line === line),
    );
  });

  test("at a tool changes to it, and cuts only what that tool cuts", () => {
    const machine = machineWith();
    machine.send("run", { program: "main.nc", fromTool: 2 });
    const { samples, rpms } = attend(machine);
    expect(stray(wholePath(firstMove(26) + 2), samples, 0.015)).toBeUndefined();
    expect(rpms).toEqual(["12000 flood mist spindleOn"]);
  });

  test.each([10, 11, 12])("at line %s, before the first Z, stays up until then", (line) => {
    const machine = machineWith();
    machine.send("run", { program: "main.nc", fromLine: line });
    const path = [[0, 0, 0, 0, 0, 0], [0, 0, TOP, 0, 0, 0], [1, -5, TOP, 0, 0, 0], ...wholePath(2)];
    const { samples } = attend(machine);
    expect([stray(samples, path, 0.015), stray(path, samples, 0.015)]).toEqual([undefined, undefined]);
  });

  test.each([36, 37])("at line %s, with only a retract left, moves nothing", (line) => {
    const machine = machineWith();
    expect(machine.do("run", { program: "main.nc", fromLine: line })).toMatchObject({ state: "idle", tool: 0 });
    expect(machine.mechanics.lastStepMs).toBe(-Infinity);
  });

  test.each([
    [{ position: { Z: 10 } }, 10],
    [{}, TOP],
  ])("just after a tool change with %o stays at Z%s, not at the old tool's height", (toolChange, z) => {
    const machine = machineWith({ ...FILE, toolChange });
    machine.store("b.nc", "G0 Z-2\nT2 M6\nG0 X5\n");
    machine.send("run", { program: "b.nc", fromLine: 3 });
    attend(machine);
    expect([machine.at, machine.mechanics.extent(2)[0]]).toEqual([[5, 0, z], 0]);
  });

  test("moves nothing before its approach is accepted, and an abort leaves the real tool", () => {
    const machine = machineWith();
    expect(machine.do("run", { program: "main.nc", fromLine: 27 }).prompt.text).toBe(
      "To restart at line 27 the machine will rise to machine Z 12 mm, then change to tool 2, " +
        "then cross to X 5 mm, Y -1 mm, then start the spindle at 12000 rpm, then come down to Z -4 mm.",
    );
    expect(() => machine.send("setTool", { tool: 2, length: 9 })).toThrow("old offsets");
    expect(machine.do("abort")).toMatchObject({ tool: 0, offsets: { tool: { Z: 0 } } });
    expect([machine.mechanics.lastStepMs, machine.outputs]).toEqual([-Infinity, []]);
  });

  describe("that has written to the tables on its way", () => {
    const ADDING = "G91 G10 L2 P2 X1\nG90 G10 L1 P1 Z7\nG92 X3\n#31=[#31 + 1]\nG55 G0 X1\nY#31\nG38.2 Z-1 F99\nX3\n";
    const state = (machine) => [machine.send("tables").tables, machine.status().offsets];

    test.each([
      ["is aborted at its prompt", 6, false, (machine) => machine.do("abort")],
      ["is aborted at its prompt, on XS", 6, true, (machine) => machine.do("abort")],
      ["is aborted on its way up", 6, false, (machine) => (machine.send("start"), machine.do("abort"))],
      ["is refused", 8, false, (machine) => machine.do("reset")],
    ])("leaves them as they were if it %s", (_, fromLine, xs, giveUp) => {
      const machine = machineWith(FILE, { xs, programs: { "b.nc": ADDING } });
      const before = state(machine);
      expect(machine.do("run", { program: "b.nc", fromLine }).state).toBe(fromLine === 6 ? "held" : "alarm");
      giveUp(machine);
      expect(state(machine)).toEqual(before);
      machine.mdi("G55 G0 X0 Y#31");
      expect(machine.at.slice(0, 2)).toEqual([4, -2]);
      machine.powerOn();
      expect(state(machine)[0]).toEqual(before[0]);
    });

    test("says which lines did, and keeps what they wrote once it has started", () => {
      const machine = machineWith(FILE, { programs: { "b.nc": "T1 M6\nG10 L2 P1 X2\nG0 X1\nG1 X9 F60\n" } });
      const restart = () => machine.do("run", { program: "b.nc", fromLine: 4 }).prompt.text;
      expect(restart()).toContain("Reading line 2 has changed stored offsets or variables.");
      machine.do("start");
      machine.send("start");
      machine.until(() => machine.at[0] > 3.5);
      expect(machine.do("abort").offsets.work.X).toBe(2);
      expect(restart()).not.toContain("Reading");
    });
  });

  test("gives the warnings of the lines that it leaves out", () => {
    const programs = { "b.nc": "G21 M31\nG0 X1.\nM31\nX2.\nM30\n" };
    const machine = new TestMachine({ ...FILE, dialect: "haas", units: "mm" }, { programs });
    machine.do("run", { program: "b.nc", fromLine: 3 });
    expect([machine.finish().state, machine.at[0]]).toEqual(["idle", 2]);
    expect(machine.events.filter(({ text }) => text?.includes("does nothing"))).toMatchObject([{ line: 1 }]);
  });

  test("offline, at a line that never runs, names the program", () => {
    const offline = new OfflineRun({ ...jobOf("grbl", "G0 X1\nM2\n"), from: { line: 9 } }, recorder());
    expect(() => offline.run(100)).toThrow(expect.objectContaining({ program: "main.nc" }));
  });

  test("at a line that never runs, or beyond a probe, is an alarm with no move", () => {
    const machine = machineWith();
    expect(machine.do("run", { program: "main.nc", fromLine: 99 }).alarm.message).toContain("never comes to line 99");
    machine.do("reset");
    machine.store("b.nc", "G38.2 Z-5 F100\nG0 X1\n");
    expect(machine.do("run", { program: "b.nc", fromLine: 2 }).alarm.message).toContain("cannot pass this probe");
    expect(machine.mechanics.lastStepMs).toBe(-Infinity);
  });
});

describe("after a power cut", () => {
  const homed = { min: -20, max: TOP, homing: { seekRate: 3000, locateRate: 300 } };
  const HOMED = { ...FILE, axes: { X: homed, Y: homed, Z: homed } };
  const SLOW = ["M3 S9000", "G0 X0 Y0 Z0", "G1 X5 F300", "Y5", "X0 F120", "Y10 F300", "X5", "M30"];

  function cutAt(machine, lines, done) {
    machine.do("home");
    machine.begin(...lines);
    machine.until(done);
    machine.powerOn();
    return machine;
  }

  test.each([false, true])("the job goes on from the card's checkpoint, once homed (XS: %s)", (xs) => {
    const machine = new TestMachine(HOMED, { xs });
    cutAt(machine, SLOW, () => machine.at[0] === 0 && machine.at[1] > 5 && machine.at[1] < 7 && machine.at[2] === 0);
    expect(machine.status().checkpoint).toMatchObject({ program: "main.nc", line: 5 });
    expect(() => machine.send("resumeCheckpoint")).toThrow("Home the machine first");
    machine.do("home");
    machine.send("resumeCheckpoint");
    const { samples } = attend(machine);
    const path = [
      [12, 12, 12],
      [5, 5, 12],
      [5, 5, 0],
      [0, 5, 0],
      [0, 10, 0],
      [5, 10, 0],
    ];
    const seen = samples.map((at) => at.slice(0, 3));
    expect([stray(seen, path, 0.02), stray(path, seen, 0.02)]).toEqual([undefined, undefined]);
    machine.powerOn();
    expect([machine.status().checkpoint, machine.mill.flashWritesInMotion]).toEqual([undefined, []]);
  });

  test("a run that was told to stop at a line leaves its checkpoint there", () => {
    const programs = { "a.nc": "G1 X1 F600\nX2\nX3\nX4\nX5\nX6\nM2\n" };
    const machine = new TestMachine({}, { programs });
    expect([machine.do("run", { program: "a.nc", toLine: 4 }).checkpoint?.line, machine.at]).toEqual([4, [4, 0, 0]]);
    expect([machine.do("resumeCheckpoint") && machine.finish().state, machine.at]).toEqual(["idle", [6, 0, 0]]);
  });

  test("without a card, it is the last standstill, and flash was never written in motion", () => {
    const machine = new TestMachine(HOMED, { without: ["card"] });
    machine.do("home");
    machine.begin(...SLOW);
    machine.until(() => machine.at[0] === 5 && machine.at[1] > 1 && machine.at[2] === 0);
    machine.do("hold");
    machine.send("start");
    machine.mill.advance(2500);
    machine.powerOn();
    expect([machine.status().checkpoint.line, machine.mill.flashWritesInMotion]).toEqual([4, []]);
  });

  test("a program that counts from where it began goes on in the same place", () => {
    const machine = new TestMachine(HOMED);
    machine.do("home");
    machine.mdi("G0 X-3 Y-4 Z0");
    machine.begin("G92 X0 Y0", "G91 G1 X5 F300", "Y5", "G90 X1", "Y0");
    machine.mill.advance(2500);
    machine.powerOn();
    machine.do("home");
    machine.send("resumeCheckpoint");
    attend(machine);
    expect(machine.at).toEqual([-2, -4, 0].map((at) => expect.closeTo(at, 2)));
  });

  test.each([
    ["the program", (machine) => machine.store("main.nc", ["G0 X1", ...SLOW].join("\n"))],
    ["the work offset", (machine) => machine.send("setWork", { work: 1, offset: { Z: -0.5 } })],
  ])("a change to %s is refused before any move", (_, change) => {
    const machine = new TestMachine(HOMED);
    cutAt(machine, SLOW, () => machine.at[0] === 0 && machine.at[1] > 5 && machine.at[1] < 7 && machine.at[2] === 0);
    machine.do("home");
    const { steps } = machine;
    change(machine);
    expect(machine.do("resumeCheckpoint").alarm.message).toContain("no longer leads to its checkpoint");
    expect(machine.steps).toEqual(steps);
  });

  test("the moves of a changer's program neither spoil a checkpoint nor become one", () => {
    const programs = { "changer.nc": "G53 G0 Z10\nG53 G0 X-9\nG4 P0.1\nG53 G1 X-5 F60\nM2\n" };
    const machine = new TestMachine({ ...HOMED, toolChange: { program: "changer.nc" } }, { programs });
    machine.do("home");
    machine.begin("G0 X0 Y0", "T1 M6", "G0 Y1", "Z0", "G1 X5 F300", "Y5", "X0");
    machine.until(() => machine.at[0] < -8.9);
    machine.until(() => machine.at[0] > -6);
    expect(machine.do("hold").checkpoint).toMatchObject({ line: 1 });
    machine.send("start");
    for (const [axis, beyond, rest] of [
      [
        0,
        1,
        [
          [-5, 1, TOP],
          [-5, 1, 0],
          [5, 1, 0],
        ],
      ],
      [
        1,
        2,
        [
          [5, 1, TOP],
          [5, 1, 0],
          [5, 2, 0],
        ],
      ],
    ]) {
      machine.until(() => machine.at[axis] > beyond && machine.at[2] === 0);
      machine.do("hold");
      machine.powerOn();
      machine.do("home");
      expect(machine.do("resumeCheckpoint").prompt.text).toContain(`X ${rest[0][0]} mm, Y 1 mm`);
      const samples = record(machine.mill);
      machine.send("start");
      machine.until(() => machine.at[2] === 0 && machine.at[axis] > rest[2][axis] - 0.01);
      expect(
        stray(
          rest,
          samples.map((at) => at.slice(0, 3)),
          0.02,
        ),
      ).toBeUndefined();
    }
    expect([machine.wait().state, machine.at]).toEqual(["idle", [0, 5, 0]]);
  });

  test("a machine without switches must be told where it is", () => {
    const machine = new TestMachine(FILE);
    cutAt(machine, SLOW, () => machine.at[1] > 6);
    const [X, Y, Z] = machine.at;
    machine.do("home");
    expect(() => machine.send("resumeCheckpoint")).toThrow("was lost with the power");
    machine.send("trust", { position: { X, Y, Z } });
    machine.send("resumeCheckpoint");
    attend(machine);
    expect(machine.at).toEqual([5, 10, 0]);
  });
});

test("a checkpoint taken anywhere in the program, or in a run that was itself resumed, leads back to the path", () => {
  for (let afterMs = 150; afterMs < 2600; afterMs += 170) {
    const machine = machineWith();
    machine.send("run", { program: "main.nc" });
    for (const ms of [afterMs, 900]) {
      for (
        const endMs = machine.mill.nowMs + ms;
        machine.settle(Math.max(0, endMs - machine.mill.nowMs)) && machine.state === "held";
      ) {
        machine.send("start");
      }
      const { checkpoint } = machine.do("abort");
      if (!checkpoint) break;
      expect(moves[checkpoint.move - 1].line).toBe(checkpoint.line);
      machine.send("resumeCheckpoint");
    }
    attend(machine);
    expect(machine.at).toEqual([4, -2, 0.5]);
  }
});
