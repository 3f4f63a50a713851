import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addCheck } from "../../../host/cli/check.ts";
import { addRun } from "../../../host/cli/run.ts";
import { addTrace } from "../../../host/cli/trace.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

const MX4 = "G20\nS60 M03\nG1 Z-1 F60\n";

function file(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

test.each([addCheck, addTrace, addRun])("with no dialect named, %o refuses a file with a sign", async (add) => {
  expect(await command(add, file("a.nc", MX4))).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/a\.nc:1:1: G20 is .* give --dialect mx4 or --dialect grbl\./),
  });
});

test("a machine file names a dialect only if it has the key", async () => {
  const withMachine = (text) => command(addCheck, file("a.nc", MX4), "--machine", file("m.yaml", text));
  expect((await withMachine("units: mm\n")).status).toBe(2);
  expect(await withMachine("dialect: mx4\n")).toMatchObject({ status: 0, stderr: "" });
  expect(await withMachine("dialect: grbl\n")).toMatchObject({ status: 0, stderr: expect.stringContaining("warning") });
});

test("a named dialect is obeyed, with one warning", async () => {
  const { status, stdout, stderr } = await command(addRun, file("a.nc", MX4), "--dialect", "grbl", "--fast", "--json");
  expect(stderr).toMatch(/^\S*a\.nc:1:1: warning: G20 is .* give --dialect mx4, .*\n {2}G20\n$/);
  expect([status, JSON.parse(stdout).steps.Z]).toEqual([0, expect.toSatisfy((steps) => steps < -1000)]);
});

test.each([
  ["G0 X10 Y5 | G1 Z-1 F100", "a plain file"],
  ["O1 | G20 G90 | G0 X1. Y2. | G1 Z-.1 F10.", "a numbered file that reads the same everywhere"],
  ["O1 | G21 | G0 X10 | G4 P2", "a numbered metric file with whole numbers"],
  ["O1 | G0 X1. | G91.1 G61.1 G4 P2", "a numbered file that no other control would run"],
])("with no dialect named, %s runs as grbl: %s", async (program) => {
  const path = file("a.nc", program.replaceAll(" | ", "\n"));
  const unnamed = await command(addCheck, path);
  expect([unnamed.status, unnamed]).toEqual([0, await command(addCheck, path, "--dialect", "grbl")]);
});

test.each([
  ["O1 | G0 X1. Y2.", 2],
  ["O1 | G20 | G0 X1. | G0 X2", 4],
  ["O1 | G21 | G0 X1. | G4 P500", 4],
])("with no dialect named, %s is refused, since its readings differ at line %i", async (program, line) => {
  const { status, stderr } = await command(addCheck, file("a.nc", program.replaceAll(" | ", "\n")));
  expect(stderr).toMatch(new RegExp(`O1 is a program number, .* part ways at line ${line}\\. .*--dialect fadal2`));
  expect(status).toBe(2);
});
