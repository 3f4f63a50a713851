import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ASKING, ENDED, Interpreter } from "../../../firmware/machining/interpreter.ts";
import { Tables, TOOL_LENGTH, WORK } from "../../../firmware/machining/tables.ts";
import { MOVES_PER_STEP } from "../../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../../firmware/program/error.ts";
import { textSource } from "../../../firmware/program/text-source.ts";
import { OfflineRun } from "../../../firmware/trace/offline.ts";
import { describePath, jobOf, programsOf, recorder, run } from "../../support/path.ts";

function bench(options = {}) {
  const sent = recorder();
  const { dialect, machine } = jobOf("grbl", "");
  const interpreter = new Interpreter({
    dialect,
    machine,
    tables: new Tables(),
    programs: programsOf(),
    path: sent,
    ...options,
  });
  const errors = [];
  /** Steps to the end or to a question other than a tool change's, going on after errors. */
  const finish = () => {
    for (;;) {
      try {
        const result = interpreter.step();
        const type = result === ASKING && interpreter.question.type;
        if (type === "changer" || type === "changed" || type === "position")
          interpreter.answer({ value: 1, position: interpreter.cnc.position });
        else if (result === ENDED || result === ASKING) return result;
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        errors.push(`${error.program}:${error.line}`);
      }
    }
  };
  const start = (...lines) => interpreter.start("main.nc", textSource(lines.join("\n")));
  const mdi = (line) => (interpreter.startMdi(textSource(line)), finish());
  return { interpreter, sent, errors, finish, start, mdi, path: () => describePath(sent.items) };
}

const point = (...values) => Float64Array.from({ length: 6 }, (_, axis) => values[axis] ?? 0);

describe("steps", () => {
  test("a step sends only a few moves, however many a block or a corner makes", () => {
    const { interpreter, sent, start } = bench();
    start("F9 G83 X1 Z-50 R0 Q1 L3", "G41.1 D1 G1 X10", ...Array.from({ length: 30 }, (_, i) => `Z${i}`), "Y10");
    let most = 0;
    for (let count = 0, result; result !== ENDED; count = sent.items.length) {
      result = interpreter.step();
      most = Math.max(most, sent.items.slice(count).filter((item) => item.to).length);
    }
    expect(most).toBe(MOVES_PER_STEP);
    expect(sent.items.length).toBeGreaterThan(450);
  });

  test("a long search takes many steps, and is one block", () => {
    const { interpreter, start } = bench();
    start("o1 if [0]", ...Array(1000).fill("X1"), "o1 endif");
    let steps = 0;
    do {
      interpreter.step();
      steps++;
    } while (!interpreter.betweenBlocks);
    expect(steps).toBeGreaterThan(200);
    expect(interpreter.blocks).toBe(1);
  });

  test("an endless loop hands back each step, and an offline run gives up on it", () => {
    const offline = new OfflineRun(jobOf("grbl", "o1 do\no1 while [1]\n"), recorder());
    expect(() => {
      while (offline.run(1000));
    }).toThrow(/never ends/);
  });

  test.each([
    ["G21", "X0.1", 100_000],
    ["G20", "X0.0007", 17_780],
  ])("a million incremental steps in %s do not drift", (units, step, endMm) => {
    const { interpreter, finish } = bench({ path: { move() {}, act() {} } });
    interpreter.start("long.nc", textSource(`${units} G91 G1 F9\n${`${step}\n`.repeat(1_000_000)}`));
    finish();
    expect(Math.abs(interpreter.cnc.position[0] - endMm)).toBeLessThan(1e-10);
    expect(interpreter.blocks).toBe(1_000_001);
  });
});

describe("errors", () => {
  test("a refused block changes nothing, and the run goes on at the next", () => {
    const { interpreter, start, finish, errors, path } = bench();
    start("#1=3", "#1=7 G20 G91 M3 T4 G55 F5 G2 X1 R.1", "X1 ?", "X#1");
    finish();
    expect(errors).toEqual(["main.nc:2", "main.nc:3"]);
    expect(path()).toEqual(["rapid X3", "end"]);
    expect(interpreter.cnc.modes.nextTool).toBe(0);
  });

  test("the path's refusal names the line of its move, and the position stays where the tool is", () => {
    const ends = [];
    const move = ({ to }) => {
      if (to[0] > 50) throw new ProgramError("too far.");
      ends.push(to[0]);
    };
    const { start, finish, errors } = bench({ path: { move, act() {} } });
    start("X5", "X60", "G91 X1", "X60", "X1", "G90 G41.1 D2 X70", "X80", "G40 G91 X1");
    finish();
    expect(errors).toEqual(["main.nc:2", "main.nc:4", "main.nc:6"]);
    expect(ends).toEqual([5, 6, 7, 8]);
  });

  test("compensation is off after a G40 whose last move was refused", () => {
    const { start, finish, errors, path } = bench();
    start("G41.1 D4 X10", "Y1", "G40", "X30 Y0");
    finish();
    expect(errors).toEqual(["main.nc:3"]);
    expect(path()).toEqual(["rapid X8 Y2", "rapid X30 Y0", "end"]);
  });

  test("an error in another program names it, and every program opened is closed", () => {
    let open = 0;
    const stored = programsOf({ "a.ngc": "o<a> sub\nG5\n" });
    const counted = (source) => source && (open++, { read: source.read, close: () => open-- });
    const { start, finish, errors } = bench({ programs: { ...stored, open: (name) => counted(stored.open(name)) } });
    start("o<a> call");
    finish();
    expect(errors).toEqual(["a.ngc:2", "a.ngc:2"]);
    expect(open).toBe(0);
  });

  test("a damaged program never crashes, nor moves to a place that is not finite", () => {
    const sample = `%\nG21 G17 M3 S900 T1 M6 G43\n#<r>=[2*SQRT[9]]\no1 sub\nG1 X#1 F200\no1 endsub\nG0 X-9 Y0\nG41.1 D3 G1 X0 F90\nG2 X12 R#<r>
G3 X20 I4 P2 Z-1\nG1 Y9 (MSG,a)\nG40 X30\no2 repeat [2]\no1 call [4/2]\no2 endrepeat\nG91 G83 X1 Z-3 R1 Q1 L2\nG90 G93 G1 A9 F2\nG94 G38.3 Z-9 F9\nG92 X0\nG28\nM2\n`;
    const edit = fc.tuple(
      fc.nat(sample.length),
      fc.nat(3),
      fc.constantFrom("", ..."0019.-#[]()<XYZIJRGo/\n\0é", "G18", "G20", "G42.1D9", "X0Y0"),
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 5 }), (edits) => {
      const text = edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample);
      const sent = recorder();
      const offline = new OfflineRun(jobOf("grbl", text), sent);
      for (let turn = 0, more = true; more && turn < 100; turn++) {
        try {
          more = offline.run(20);
        } catch (error) {
          if (!(error instanceof ProgramError)) throw error;
          expect(error.line).toBeGreaterThan(0);
        }
      }
      const numbers = ({ to, feed, centerU, centerV, sweep }) => [...to, feed, centerU, centerV, sweep];
      const isBad = (move) => !numbers(move).every(Number.isFinite) || (move.kind > 0 && move.feed <= 0);
      expect(sent.items.filter((item) => item.to && isBad(item))).toEqual([]);
    });
    expect(run("grbl", sample).error).toBeUndefined();
    fc.assert(property, { seed: 3, numRuns: 2000 });
  });
});

describe("under a controller", () => {
  test("MDI keeps the modes from line to line, and counts from where a jog left the tool", () => {
    const { interpreter, mdi, path } = bench({ position: point(1) });
    mdi("G20 G91 G1 F10 M3 S500");
    mdi("X1");
    interpreter.setPosition(point(100));
    mdi("X1");
    expect(path()).toEqual(["spindle cw 500", "feed X26.4", "feed X125.4"]);
    expect(interpreter.activeCodes().join(" ")).toBe("G1 G54 G17 G20 G91 G91.1 G94 G40 G49 G64 G98 M3 M9 M48");
    interpreter.reset();
    expect(interpreter.activeCodes()).toEqual(expect.arrayContaining(["G90", "M5"]));
  });

  test("a probe's answer sets the position and the result, and a miss is an error", () => {
    const { interpreter, start, finish, path, errors } = bench();
    start("G38.2 Z-10 F50", "G91 G0 Z1 X#5063", "G38.2 Z-1");
    expect(finish()).toBe(ASKING);
    expect(interpreter.question).toMatchObject({
      type: "probe",
      line: 1,
      to: point(0, 0, -10),
      feed: 50,
      contact: true,
    });
    interpreter.answer({ value: 1, position: point(0.001, 0, -4.1), tripped: point(0, 0, -4) });
    finish();
    interpreter.answer({ value: 0, position: interpreter.question.to });
    finish();
    expect(path()).toEqual(["rapid X-4 Z-3.1", "end"]);
    expect(errors).toEqual(["main.nc:3"]);
  });

  test("a wait for an input that times out gives -1", () => {
    const { interpreter, start, finish, path } = bench();
    start("M66 P2 L3 Q5", "X#5399");
    finish();
    expect(interpreter.question).toEqual({ type: "input", line: 1, input: 2, on: true, seconds: 5 });
    interpreter.answer({ value: 0, position: point() });
    finish();
    expect(path()).toEqual(["rapid X-1", "end"]);
  });

  test.each([
    "G91 G1 F5 Y#<_selected_tool>\nM6",
    "G91 G1 F5 Y3 M6 M2\nX99",
    "o<change> sub\nG91 G1 F5 Y3\nM6\no<change> endsub\nM2",
  ])("a program stands in for M6, before the rest of its block: %j", (text) => {
    const tables = Tables.fromSetup({ tools: { 3: { length: 7 } } }, "mm");
    const { start, finish, path, errors } = bench({
      tables,
      programs: programsOf({ "change.ngc": text }),
      toolChangeProgram: "change.ngc",
    });
    start("X1", "T3 M6 G43 Z1", "X2");
    finish();
    expect(errors).toEqual([]);
    expect(path().filter((line) => line !== "tool 3")).toEqual(["rapid X1", "feed Y3", "rapid Z8", "rapid X2", "end"]);
    expect(path()).toContain("tool 3");
  });

  test("a touch-off counts once the interpreter is refreshed", () => {
    const { interpreter, start, path } = bench();
    start("X1", "X1");
    interpreter.step();
    interpreter.cnc.tables.setAxis(WORK, 1, 0, 10);
    interpreter.refresh();
    interpreter.step();
    expect(path()).toEqual(["rapid X1", "rapid X11"]);
  });
});

describe("tables", () => {
  const setup = { units: "inch", tools: { 40: { length: 1 } }, work: { 2: { X: 2, A: 2 } }, settings: { 22: "ON" } };

  test("turn into JSON, in millimetres", () => {
    const json = Tables.fromSetup(setup, "mm").excerpt().tables;
    expect(json).toEqual({
      version: 1,
      columns: { toolLength: { 40: 25.4 }, workX: { 2: 50.8 }, workA: { 2: 2 } },
      settings: { 22: "ON" },
    });
  });

  test("note real changes only, and copy without sharing", () => {
    const tables = Tables.fromSetup(setup, "mm");
    const copy = tables.copy();
    tables.set(TOOL_LENGTH, 40, 25.4);
    copy.set(TOOL_LENGTH, 40, 1);
    expect([tables.changed, copy.changed, tables.get(TOOL_LENGTH, 40), tables.get(TOOL_LENGTH, 41)]).toEqual([
      false,
      true,
      25.4,
      undefined,
    ]);
  });
});
