// The built command, as a user runs it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { loadContext, openJob } from "../../../host/cli/offline.ts";
import { loadMachine } from "../../../host/files/machine.ts";
import { estimateSeconds } from "../../../host/run/estimate.ts";
import { scratchFolder } from "../flash/cable.ts";

const XSMILL = resolve("dist/xsmill.js");

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

const xsmill = (cwd, ...args) => spawnSync(process.execPath, [XSMILL, ...args], { cwd, encoding: "utf8" });

test("a run shows its progress, and ends with machine time and extents", () => {
  const cwd = folderWith({ "part.nc": "G1 X50 F600\n(MSG, half way)\nG2 X70 I10\nM2\n" });
  const { status, stdout, stderr } = xsmill(cwd, "run", "part.nc", "--fast");
  expect(stdout).toBe(
    "Machine time  0:08 (8.3 s) for 3 blocks\nExtents       X 0 to 70 mm, Y 0 to 10 mm, Z 0 to 0 mm\n",
  );
  expect(stderr).toMatch(/^ 3\d% {2}0:0\d left {2}line 1, X\d\d\.\d{3} Y0\.000 Z0\.000$/m);
  expect(stderr).toContain("line 2: half way\n");
  expect(status).toBe(0);
});

test("--json and --samples give the steps at the pins, through stops, subprograms and the setup", () => {
  const cwd = folderWith({
    "part.nc": "T2 M6 G43\nM0\n/G0 Y9\no<slot> call\nG4 P.5\nM2\n",
    "slot.ngc": "o<slot> sub\nG1 X2 Z1 F600\no<slot> endsub\n",
    "setup.json": JSON.stringify({ work: { 1: { X: -5 } }, tools: { 2: { length: 3 } }, blockDelete: true }),
  });
  const run = xsmill(cwd, "run", "part.nc", "--fast", "--json", "--setup", "setup.json", "--samples", "out.csv");
  const summary = JSON.parse(run.stdout);
  expect(summary).toMatchObject({ engine: "xs", underruns: 0, steps: { X: -3 * 640, Y: 0, Z: 4 * 640 } });
  const rows = readFileSync(join(cwd, "out.csv"), "utf8").trim().split("\n");
  expect(rows.slice(0, 2)).toEqual(["t,X,Y,Z", "0.001,0,0,0"]);
  expect(rows.at(-1)).toBe(`${summary.seconds.toFixed(3)},-1920,0,2560`);
  expect([run.status, run.stderr]).toEqual([0, ""]);
});

test("a wrong block is named, after the moves before it have run", () => {
  const cwd = folderWith({ "a: b.nc": "G0 X1\nG1 X2 F100\nG2 X9 I1\nG0 X50\n" });
  const { status, stdout, stderr } = xsmill(cwd, "run", "a: b.nc", "--fast", "--json");
  expect(stderr).toMatch(/^a: b\.nc:3:\d+: the arc .*\n {2}G2 X9 I1\n +\^\n$/);
  expect(JSON.parse(stdout)).toMatchObject({ steps: { X: 1280 }, alarm: { code: "program", line: 3 } });
  expect(status).toBe(1);
});

test("an arc that would swing past a soft limit never starts", () => {
  const cwd = folderWith({ "part.nc": "G0 Y195\nG2 X20 I10 F500\n" });
  const { status, stdout, stderr } = xsmill(cwd, "run", "part.nc", "--fast", "--json");
  expect(stderr).toContain("part.nc:2:1: the arc swings out to machine Y205");
  expect([status, JSON.parse(stdout).extents.Y]).toEqual([1, [0, 195]]);
});

test("unreadable input is exit status 2, with the place", () => {
  const cwd = folderWith({ "part.nc": "G0 X1\n", "mill.yaml": "axes:\n  X:\n    maxRat: 5\n" });
  expect(xsmill(cwd, "run", "gone.nc")).toMatchObject({ status: 2, stderr: expect.stringContaining("no such file") });
  expect(xsmill(cwd, "run", "part.nc", "--machine", "mill.yaml")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^mill\.yaml:3:5: .*maxRate/),
  });
  expect(xsmill(cwd, "run", "part.nc", "--samples", "no/folder.csv").status).toBe(2);
  expect(xsmill(cwd, "run", "part.nc", "--from-line", "0").status).toBe(2);
});

test("Ctrl-C stops on the path", async () => {
  const cwd = folderWith({ "part.nc": "G1 X2 Y1 F3000\n(MSG, under way)\nX280 Y140 F300\n" });
  const child = spawn(process.execPath, [XSMILL, "run", "part.nc", "--json"], { cwd });
  let stdout = "";
  let stderr = "";
  child.stdout.on("data", (text) => (stdout += text));
  child.stderr.on("data", (text) => (stderr += text));
  await once(child.stderr, "data");
  child.kill("SIGINT");
  const [status] = await once(child, "close");
  const { X, Y } = JSON.parse(stdout).steps;
  expect(stderr).toMatch(/Stopped by Ctrl-C at line 3, X[\d.]+ Y[\d.]+ Z0.000, on the path/);
  expect(Math.abs(X - 2 * Y)).toBeLessThanOrEqual(1);
  expect([status, X > 1280, X < 280 * 640]).toEqual([1, true, true]);
});

test("--from-line comes down from above, in a run as in a trace", () => {
  const cwd = folderWith({ "part.nc": "S900 M3\nG0 X-40\nX10\nG1 Z-1 F300\nX20\nY5\n" });
  const events = xsmill(cwd, "trace", "part.nc", "--from-line", "6", "--machine", resolve("machines/bench-mill.yaml"))
    .stdout.trim()
    .split("\n")
    .map((row) => JSON.parse(row));
  expect(events.map(({ type, to }) => (to ? `${type} ${to.X} ${to.Y} ${to.Z}` : type)).slice(0, 7)).toEqual([
    "stop",
    "rapid 0 0 150",
    "rapid 20 0 150",
    "spindle",
    "rapid 20 0 1",
    "line 20 0 -1",
    "line 20 5 -1",
  ]);
  const { extents } = JSON.parse(xsmill(cwd, "run", "part.nc", "--fast", "--json", "--from-line", "6").stdout);
  expect(extents).toEqual({ X: [0, 20], Y: [0, 5], Z: [-1, 150] });
});

test("the time left is worked out to within 1 % of the mill's", () => {
  const file = "examples/motor-mount.nc";
  const { seconds } = JSON.parse(xsmill(".", "run", file, "--fast", "--json").stdout);
  const estimate = estimateSeconds(
    openJob(
      file,
      loadContext({}, () => loadMachine()),
    ),
  );
  expect(Math.abs(estimate / seconds - 1)).toBeLessThan(0.01);
});

test("XS traces an example, and a refusal, exactly as Node does", () => {
  const cwd = folderWith({ "bad.nc": "G0 X[3000000000 / 1000000000]\nG1 Y2\n" });
  for (const file of [resolve("examples/knob.nc"), "bad.nc"]) {
    const [node, xs] = ["node", "xs"].map((engine) => xsmill(cwd, "trace", file, "--engine", engine));
    expect(node.stdout).toContain('"type":"rapid"');
    expect([xs.status, xs.stdout, xs.stderr]).toEqual([node.status, node.stdout, node.stderr]);
  }
});

test("--plot charts the speed, the acceleration and the distance from the path", () => {
  const cwd = folderWith({ "a<b.nc": "G1 X40 F3000\nY20\nG3 X20 I-10\n" });
  expect(xsmill(cwd, "run", "a<b.nc", "--fast", "--plot", "out.svg").status).toBe(0);
  const svg = readFileSync(join(cwd, "out.svg"), "utf8");
  const [speed, acceleration, distance] = [...svg.matchAll(/at most ([\d.]+)/g)].map((match) => Number(match[1]));
  expect(speed).toBeCloseTo(3000, -2);
  expect(acceleration).toBeCloseTo(100, -1);
  expect(distance).toBeGreaterThan(0.006);
  expect(distance).toBeLessThan(0.011);
  expect(svg).not.toContain("a<b");
});

test("an output never replaces the program", () => {
  const cwd = folderWith({ "part.nc": "G0 X1\n" });
  expect(xsmill(cwd, "run", "part.nc", "--fast", "--samples", "./part.nc").status).toBe(2);
  expect(readFileSync(join(cwd, "part.nc"), "utf8")).toBe("G0 X1\n");
});
