import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { DIALECTS as BUILT } from "../../../firmware/dialects/registry.ts";
import { addTrace } from "../../../host/cli/trace.ts";
import { DIALECTS, InputError, trace, traceFile } from "../../../host/library.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

const grbl = { dialect: "grbl" };

test("a user's project type-checks against the built package, and runs; so does the page's example", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/xsmill"), "junction");
  copyFileSync("test/host/library/user.ts", join(cwd, "user.mts"));
  copyFileSync("examples/knob.nc", join(cwd, "part.nc"));
  writeFileSync(join(cwd, "page.mts"), /```ts\n([^]*?)```/.exec(readFileSync("docs/library.md", "utf8"))[1]);
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "--skipDefaultLibCheck"];
  node(resolve("node_modules/typescript/bin/tsc"), ...flags, "user.mts", "page.mts");
  expect(node("user.mjs", "part.nc")).toBe("The library works.\n");
  expect(node("page.mjs")).toMatch(/^The deepest cut is at Z-\d/);
});

test("text, bytes and a file give the events that the command prints", async () => {
  const file = "examples/knob.nc";
  const printed = (await command(addTrace, file)).stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const text = readFileSync(file, "utf8");
  expect([...traceFile(file, grbl)]).toEqual(printed);
  expect([...trace(text, grbl)]).toEqual(printed);
  expect([...trace(Buffer.from(`\ufeff${text}`, "utf16le"), grbl)]).toEqual(printed);
});

test("subprograms come from the setup, and a refusal names its own", () => {
  const setup = { programs: ["O200\nG0 X1.\nG999\nM99\n"] };
  const events = trace("M98 P200\nM30\n", { dialect: "haas", setup });
  expect(events.next().value).toMatchObject({ type: "rapid", program: "O200", line: 2 });
  expect(() => events.next()).toThrow(expect.objectContaining({ name: "ProgramError", file: "O200", line: 3 }));
});

test("a machine file brings its travel", () => {
  const options = { ...grbl, machine: "machines/bench-mill.yaml" };
  expect(() => [...trace("G0 X900\nM2\n", options)]).toThrow("past the soft limit");
});

test.each([
  ["a missing file", () => traceFile("gone.nc", grbl), "no such file"],
  ["a binary file", () => traceFile("dist/mill.wasm", grbl), "binary"],
  ["no options", () => trace("M2\n"), "Give a dialect"],
  ["a wrong setup", () => trace("M2\n", { ...grbl, setup: { wrok: {} } }), "work"],
  ["no program", () => trace(5, grbl), "string"],
])("%s is an InputError", (_, run, text) => {
  expect(() => [...run()]).toThrow(InputError);
  expect(() => [...run()]).toThrow(text);
});

test.skipIf(process.platform !== "linux")("leaving the loop inside a call closes every file", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "main.nc"), "o<far> call\nM2\n");
  writeFileSync(join(folder, "far.ngc"), `o<far> sub\n${"G0 X1\n".repeat(2000)}o<far> endsub\n`);
  const before = readdirSync("/proc/self/fd").length;
  const [first] = traceFile(join(folder, "main.nc"), grbl);
  expect([first.program, readdirSync("/proc/self/fd").length]).toEqual(["far.ngc", before]);
});

test("the list of dialects is complete", () => {
  expect([...DIALECTS].sort()).toEqual(BUILT.map(({ name }) => name).sort());
});
