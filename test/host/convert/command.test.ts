import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addConvert } from "../../../host/cli/convert.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name = "") => join(folder, name);
}

test("the program goes to standard output or to -o, with a subprogram from beside it", async () => {
  const at = folderWith({ "a.nc": "o<side> call\nM2\n", "side.ngc": "o<side> sub\nG1 X7 F50\no<side> endsub\n" });
  const { status, stdout } = await command(addConvert, at("a.nc"));
  expect([status, stdout]).toEqual([0, expect.stringMatching(/G1 X7 F50\nM2\n$/)]);
  expect(await command(addConvert, at("a.nc"), "-o", at("b.nc"))).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(at("b.nc"), "utf8")).toBe(stdout);
});

test("a refusal after many good blocks writes nothing at all", async () => {
  const at = folderWith({ "a.nc": `G1 F100\n${"X1\nX2\n".repeat(10_000)}G38.2 Z-5\nM2\n`, "old.nc": "older" });
  expect(await command(addConvert, at("a.nc"))).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/a.nc:20002:1: .*probe/),
  });
  expect((await command(addConvert, at("a.nc"), "-o", at("new.nc"))).status).toBe(1);
  expect((await command(addConvert, at("a.nc"), "-o", at("old.nc"))).stderr).toContain("old.nc is as it was before");
  expect([readdirSync(at()), readFileSync(at("old.nc"), "utf8")]).toEqual([["a.nc", "old.nc"], "older"]);
});

test("neither the program, by any name, nor a subprogram is overwritten", async () => {
  const files = { "a.nc": "o<side> call\nM2\n", "side.ngc": "o<side> sub\no<side> endsub\n" };
  const at = folderWith(files);
  symlinkSync(at("a.nc"), at("link.nc"));
  for (const name of ["a.nc", "link.nc", "side.ngc"])
    expect((await command(addConvert, at("a.nc"), "-o", at(name))).status).toBe(2);
  for (const name in files) expect(readFileSync(at(name), "utf8")).toBe(files[name]);
});

test("a lathe's program is wrong usage", async () => {
  const { status, stderr } = await command(addConvert, "examples/haas-lathe/handle-stud.nc", "--dialect", "haas-lathe");
  expect([status, stderr]).toEqual([2, expect.stringContaining("only a mill's program")]);
});
