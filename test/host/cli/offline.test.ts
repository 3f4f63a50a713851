import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Trace } from "../../../firmware/trace/trace.ts";
import { describeDiagnostic } from "../../../host/cli/diagnostic.ts";
import { loadContext, openJob } from "../../../host/cli/offline.ts";
import { ProgramFiles } from "../../../host/files/programs.ts";

const folder = mkdtempSync(join(tmpdir(), "xsmill-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function traceOf(main, options = {}) {
  const job = openJob(main, loadContext(options));
  const trace = new Trace(job);
  let all = "";
  for (let text; (text = trace.next(1000)) !== undefined;) all += text;
  return {
    xs: all.match(/(?<="X":)[\d.]+/g)?.map(Number),
    shown: trace.error && describeDiagnostic(trace.error, job.programs),
  };
}

test("subprograms come from beside the main file and from the setup", () => {
  file("Near.NGC", "o<near> sub\nX1\no<near> endsub\n");
  const setup = file("setup.json", JSON.stringify({ programs: ["o7 sub\nX2\no7 endsub\n"] }));
  expect(traceOf(file("calls.nc", "o<near> call\no7 call\n"), { setup }).xs).toEqual([1, 2]);
});

test("a name cannot reach outside the main file's folder", () => {
  mkdirSync(join(folder, "inner"));
  file("outer.ngc", "");
  expect(new ProgramFiles(file("inner/main.nc", ""), {}).open("../outer.ngc")).toBeUndefined();
});

test("a loop seeks back through a file of many chunks", () => {
  const main = file("long.nc", `o1 repeat [2]\nX1\n${"(padding padding)\n".repeat(10_000)}X2\no1 endrepeat\nX3`);
  expect(traceOf(main).xs).toEqual([1, 2, 1, 2, 3]);
});

test("an error shows its line and a caret, in characters, with nothing that a terminal would obey", () => {
  const main = file("bad.nc", "\ufeffX1\r\n(Ø\u001b[2J)\tG5\r\n");
  const [head, line, caret] = traceOf(main).shown.split("\n");
  expect(head).toContain(`${main}:2:9: G5 is not a code`);
  expect([line, caret]).toEqual(["  (Ø\ufffd[2J) G5", "          ^"]);
});

test("a long line is shown around its error", () => {
  const [, line, caret] = traceOf(file("wide.nc", `(${"c".repeat(5000)}) G5`)).shown.split("\n");
  expect(line.length).toBeLessThan(80);
  expect(line.slice(caret.indexOf("^"))).toBe("G5");
});

test("a wrong dialect or file is wrong usage", () => {
  const usage = (text) => expect.objectContaining({ status: 2, message: expect.stringContaining(text) });
  expect(() => loadContext({ dialect: "grlb" })).toThrow(usage("Did you mean grbl?"));
  expect(() => traceOf(join(folder, "none.nc"))).toThrow(usage("there is no such file"));
  expect(() => traceOf(folder)).toThrow(usage("this is a folder"));
});
