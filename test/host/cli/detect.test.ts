import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addCheck } from "../../../host/cli/check.ts";
import { addRun } from "../../../host/cli/run.ts";
import { addTrace } from "../../../host/cli/trace.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

const MX4 = "G20\nS60 M03\nG0 Z-1\n";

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
