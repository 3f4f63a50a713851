import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addCheck } from "../../../host/cli/check.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

const BENCH = ["--machine", "machines/bench-mill.yaml"];

/** Checks the lines as part.nc, and returns the output without the folder's name and the excerpts. */
async function check(lines, ...args) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "part.nc"), `${lines.join("\n")}\n`);
  const { status, stdout, stderr } = await command(addCheck, join(folder, "part.nc"), ...args);
  const heads = (text) =>
    text
      .replaceAll(join(folder, "/"), "")
      .split("\n")
      .filter((line) => /^\S/.test(line));
  return { status, out: heads(stdout), err: heads(stderr) };
}

const places = (lines) => lines.map((line) => line.split(": ")[0]);

test("a clean program gets one line, whose extents cover an arc's bulge", async () => {
  expect(await check(["T3 M6", "S9000 M3", "G1 Z-1 F100", "G2 X20 I10", "M30"], ...BENCH)).toEqual({
    status: 0,
    out: ["part.nc: ok, 5 blocks; T3; X 0 to 20, Y 0 to 10, Z -1 to 0 mm"],
    err: [],
  });
});

test("without a machine file, the summary says that travel was not checked", async () => {
  expect((await check(["G0 X9000 A90", "M2"])).out[0]).toMatch(/A 0 to 90 degrees; travel not checked/);
});

test("the check goes on after an error, and reports each one at its word", async () => {
  const { status, out } = await check(["S1 M3", "G0 X1 G123", "G1 X2 F100", "G1 X[1/0]", "G0 X0", "M777", "M2"]);
  expect(status).toBe(1);
  expect(places(out)).toEqual(["part.nc:2:7", expect.stringMatching(/^part.nc:4:\d+$/), "part.nc:6:1"]);
});

test("travel is reported once where it is left, also by an arc whose ends are inside", async () => {
  const { status, out } = await check(["S1 M3", "G0 X310", "Y5", "G0 X290 Y-20", "G3 Y20 J20 F100", "M2"], ...BENCH);
  expect(status).toBe(1);
  expect(out).toEqual([
    expect.stringContaining("part.nc:2:1: the move ends at machine X310, 10 mm past"),
    expect.stringContaining("part.nc:5:1: the arc swings out to machine X310"),
  ]);
});

test("a flood of moves beyond the travel does not hide a later error", async () => {
  const { out } = await check([...Array.from({ length: 500 }, (_, i) => `G0 X${400 + i}`), "G123", "M2"], ...BENCH);
  expect(out.slice(20)).toEqual([
    expect.stringContaining("part.nc:501:1:"),
    "part.nc: 480 more moves beyond the travel.",
  ]);
});

test("a feed with the spindle stopped is a warning, once; a lift or a probe is not", async () => {
  const program = ["G1 Z5 F100", "G38.3 Z0", "G1 X1", "X2", "S100 M3", "X3", "M5", "X4", "M2"];
  const { status, err } = await check(program);
  expect(status).toBe(0);
  expect(places(err.filter((line) => line.includes("warning: this feeds with the spindle stopped")))).toEqual([
    "part.nc:3:1",
    "part.nc:8:1",
  ]);
});

test("an endless loop is refused", async () => {
  const { status, out } = await check(["o1 while [1]", "G0 X1", "o1 endwhile", "M2"]);
  expect([status, out]).toEqual([1, [expect.stringContaining("a loop that never ends")]]);
});

test("an error in an endless loop is reported once, and the check ends", async () => {
  const { out } = await check(["o1 while [1]", "G123", "o1 endwhile", "M2"]);
  expect(out).toEqual([expect.stringContaining("part.nc:2:1:"), expect.stringContaining("too many problems to go on")]);
});

test("a binary file is named as such, and an empty one gets a warning", async () => {
  const bytes = String.fromCharCode(...Array.from({ length: 1000 }, (_, i) => (i * 37) % 128));
  expect(await check([bytes])).toEqual({ status: 2, out: [], err: [expect.stringContaining("a binary file")] });
  expect((await check([])).err).toContain("part.nc:1:1: warning: the file holds no blocks.");
});

test("a file that cannot be read does not keep the next from being checked", async () => {
  const { status, stdout, stderr } = await command(addCheck, join(scratchFolder(), "gone.nc"), "examples/knob.nc");
  expect(stderr).toContain("gone.nc: there is no such file");
  expect([status, stdout]).toEqual([2, expect.stringContaining("knob.nc: ok")]);
});

test.each(readdirSync("examples").filter((name) => name.endsWith(".nc")))(
  "%s fits the bench mill, with no warning",
  async (name) => {
    expect(await command(addCheck, join("examples", name), ...BENCH)).toEqual({
      status: 0,
      stdout: expect.stringContaining(`${name}: ok`),
      stderr: "",
    });
  },
);
