import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { addCheck } from "../../../host/cli/check.ts";
import { addRun } from "../../../host/cli/run.ts";
import { addTrace } from "../../../host/cli/trace.ts";
import { FORMS, raw, wide } from "../../support/saved.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

function file(name, contents) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, contents);
  return path;
}

test.each([addCheck, addTrace, addRun])("%o names a binary file", async (add) => {
  const { status, stdout, stderr } = await command(add, file("a.nc", raw("PK\x03\x04\x14\0\x08\0\x08\0\x01\x02")));
  expect([status, stdout + stderr]).toEqual([2, expect.stringMatching(/a\.nc: this is a binary file/)]);
});

test("run warns once of a file that looks cut short, at its last line", async () => {
  const { status, stderr } = await command(addRun, file("a.nc", "%\nG0 X1\nY1\n"), "--fast", "--json");
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^\S*a\.nc:3:1: warning: the file looks cut short[^\n]*\n {2}Y1\n$/),
  ]);
});

test("run --fast goes through an endless M99 once, and refuses an endless loop", async () => {
  const once = await command(addRun, file("a.nc", "O1\nG91 G0 X-.1\nM99\n"), "--dialect", "haas", "--fast", "--json");
  expect([once.status, once.stderr]).toEqual([0, expect.stringMatching(/line 3: warning: this M99 .* only once/)]);
  const loop = await command(addRun, file("a.nc", "N1 GOTO1\n"), "--dialect", "haas", "--fast", "--max-blocks", "5000");
  expect([loop.status, loop.stderr]).toEqual([1, expect.stringContaining("5000 blocks, the limit")]);
});

test.each([
  [wide("\ufeff(Ø) X1,5"), "1:7", "(Ø) X1,5\n        ^"],
  [Buffer.from("(Ø) X1,5"), "1:7", "(Ø) X1,5\n        ^"],
  [raw("(\x8d\x72\x89\xc1) X1,5"), "1:8", "(荒加) X1,5\n           ^"],
  [FORMS["a whole tape capture"]("Part 12\n%\nG0 X1,5\n%\n"), "3:6", "G0 X1,5\n       ^"],
])("a refusal shows its line and column as an editor does (%#)", async (bytes, place, excerpt) => {
  const { stdout } = await command(addCheck, file("a.nc", bytes));
  expect(stdout).toContain(`a.nc:${place}: X1,5 has a decimal comma`);
  expect(stdout).toContain(`\n  ${excerpt}\n`);
});

test("- reads standard input, which may loop and call, and leaves no file behind", () => {
  const [cwd, TMPDIR] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(cwd, "step.ngc"), "o<step> sub\nG91 G0 X-1\no<step> endsub\n");
  const input = wide("o1 repeat [2]\no<step> call\no1 endrepeat\nG0 Y1,5\n");
  for (const words of [["check"], ["trace", "--engine", "xs"], ["run", "--fast", "--json"]]) {
    const options = { cwd, input, env: { ...process.env, TMPDIR }, encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync(process.execPath, [resolve("dist/xsmill.js"), ...words, "-"], options);
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining("stdin:4:6: Y1,5 has a decimal comma")]);
    if (words[0] === "trace") expect(stdout).toContain('"X":-2');
  }
  expect(readdirSync(TMPDIR)).toEqual([]);
});
