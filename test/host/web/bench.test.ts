import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KEYS } from "../../../firmware/board/pendant.ts";
import { startBench } from "../../../host/cli/sim.ts";
import { unpackRoute } from "../../../host/plot/route.ts";
import { cutterOf, describeTools } from "../../../host/web/cutters.ts";
import { Heights } from "../../../host/web/page/viewer/heights.ts";
import { Radii } from "../../../host/web/page/viewer/radii.ts";
import { BALL, TRAIL_FLOATS } from "../../../host/web/protocol.ts";
import { Trail } from "../../../host/web/trail.ts";
import { scratchFolder } from "../flash/cable.ts";
import { benchWith } from "./sim.ts";

const PAGE = {};
const near = (...values) => values.map((value) => expect.closeTo(value, 1));
const pointsOf = (floats, each) =>
  Array.from({ length: floats.length / each }, (_, i) => [...floats.slice(each * i, each * i + each)]);

function wait(bench, ms) {
  for (let left = ms; left > 0; left -= 20) bench.live.advance(20);
}

/** Loads each tool as it is asked for. */
function run(bench, request) {
  const { operator } = bench.live;
  wait(bench, 400);
  operator.request(request);
  for (wait(bench, 100); operator.state !== "idle"; wait(bench, 100)) {
    expect(operator.state).not.toBe("alarm");
    if (operator.state === "held") operator.request({ do: "start" });
  }
}

const SLOT = "(T3: 8 mm end mill)\nT3 M6\nG43 H3\nS1000 M3\nG0 X10 Y5 Z2\nG1 Z-2 F3000\nX30\nG0 Z2\nM2\n";

test.each([
  ["with nothing but the program", {}, [0, 0, -30]],
  ["with a setup", { setup: "vise.json" }, [-20, 15, -50]],
  ["on a machine with a tool setter", { machine: "mill.json" }, [0, 0, -60]],
])("%s, the motors take the tool along the drawn path, through the stock", (_, options, [x, y, z]) => {
  const axis = { min: -100, max: 100 };
  const setter = { position: { X: -20, Z: -58 }, depth: 4, seekRate: 600 };
  const files = {
    "vise.json": JSON.stringify({ work: { 1: { X: x, Y: y, Z: z } }, tools: { 3: { length: 45 } } }),
    "mill.json": JSON.stringify({ axes: { X: axis, Y: axis, Z: axis }, toolChange: { setter } }),
  };
  const bench = benchWith({ "slot.nc": SLOT, ...files }, options);
  run(bench, { do: "run", program: "slot.nc" });
  const slot = [near(x + 10, y + 5, z - 2), near(x + 30, y + 5, z - 2)];
  expect(pointsOf(unpackRoute(bench.route.buffer).points, 3)).toEqual(expect.arrayContaining(slot));
  expect(pointsOf(bench.trail.since(0), TRAIL_FLOATS)).toEqual(expect.arrayContaining(slot.map((at) => [...at, 4, 0])));
  expect(bench.scene.stock).toMatchObject({ min: near(x, y - 5, z - 5), max: near(x + 40, y + 15, z) });
});

test("--max-blocks limits the path that is drawn", () => {
  const noteWith = (options) => {
    const bench = benchWith({ "loop.nc": "o1 repeat [30]\nG0 X1\nX0\no1 endrepeat\nM2\n" }, options);
    wait(bench, 400);
    return bench.panel.note;
  };
  expect(noteWith({})).toBe("");
  expect(noteWith({ maxBlocks: 20 })).toMatch(/^The path is drawn up to line \d of loop.nc/);
});

test("the probing example finds the bore", () => {
  expect(() => startBench("examples/haas/probe-bore.nc", {})).toThrow("give --dialect haas");
  const bench = startBench("examples/haas/probe-bore.nc", { dialect: "haas" });
  for (const name of ["probe", "bore"]) bench.obey(PAGE, { type: "latch", name, on: true });
  run(bench, { do: "jog", by: { X: 4, Y: -3, Z: -36 } });
  run(bench, { do: "run", program: "probe-bore.nc" });
  const { x, y } = bench.scene.stock.bore;
  expect(bench.tool.tip).toEqual(near(x, y, -36));
});

test("a lathe gets a bar, and only the programs that are called come along", () => {
  const main = "G20 G54\nT101\nG97 S500 M3\nM98 P20\nM30\n";
  const files = { "a.nc": main, "O20.nc": "O20\nG0 X1. Z.1\nG1 Z-1. F.02\nM99\n", "notes.txt": "" };
  const bench = benchWith(files, { dialect: "haas-lathe" });
  wait(bench, 100);
  expect(bench.shelf.names().sort()).toEqual(["O20.nc", "a.nc"]);
  const { turning, stock } = bench.scene;
  expect([turning, (stock.min[0] + stock.max[0]) / 2, stock.max[2]]).toEqual([true, ...near(-50, -40)]);
});

test("a folder keeps the machine, the offsets and the programs for the next start", () => {
  const state = scratchFolder();
  const first = benchWith({ "a.nc": "G0 X1.\nM30\n" }, { dialect: "haas", state });
  run(first, { do: "setWork", work: 1, offset: { X: 12 } });
  const { live, panel, shelf } = benchWith({}, { state });
  expect([panel.machine, shelf.names()]).toEqual(["haas · inch", ["a.nc"]]);
  expect(live.operator.status().offsets.work).toEqual({ X: 12, Y: 0, Z: -30 });
});

test("a dropped program's trouble is named", () => {
  const bench = benchWith();
  const noteOn = (text) => (bench.load("a.nc", Buffer.from(text)), wait(bench, 100), bench.panel.note);
  expect(noteOn(readFileSync("examples/fadal1/flange.nc"))).toContain("--dialect fadal1");
  expect(noteOn("G0 X1\nG1 X2\nM2\n")).toMatch(/^The path is drawn up to line 2 of a.nc: .*feed/);
  expect(noteOn("G0 X1\nM2\n")).toBe("");
  expect(() => noteOn(readFileSync("docs/images/sim.png"))).toThrow(/^a.nc: .*not G-code/);
  expect(String(bench.live.mill.flash.get("programs/a.nc"))).toBe("G0 X1\nM2\n");
});

test("time runs fast only while the machine works and no key is held", () => {
  const bench = benchWith({ "a.nc": "G4 P100\nM2\n" });
  const paceAfter = (message) => (bench.obey(PAGE, message), wait(bench, 200), bench.live.speed());
  expect(paceAfter({ type: "speed", speed: 50 })).toBe(1);
  expect(paceAfter({ type: "button", name: "start", on: true })).toBe(1);
  expect(paceAfter({ type: "button", name: "start", on: false })).toBe(50);
  expect(paceAfter({ type: "key", key: KEYS.indexOf("UP"), on: true })).toBe(1);
  expect(paceAfter({ type: "release" })).toBe(50);
});

test("the emergency stop overtakes keys that wait, and a START among them is forgotten", () => {
  const bench = benchWith({ "a.nc": "G0 X50\nM2\n" });
  const { mechanics } = bench.live.mill;
  for (const on of [true, false]) bench.obey(PAGE, { type: "button", name: "start", on });
  bench.obey(PAGE, { type: "latch", name: "emergency", on: true });
  expect(mechanics.switches.get("emergency")).toBe(true);
  bench.obey(PAGE, { type: "latch", name: "emergency", on: false });
  for (let slice = 0; slice < 10; slice++) {
    wait(bench, 20);
    expect(mechanics.switches.has("start")).toBe(false);
  }
  expect([bench.live.operator.state, mechanics.switches.size]).toEqual(["alarm", 0]);
});

test("the trail keeps corners, follows curves closely, and forgets its oldest part", () => {
  const cutter = { radius: 3, rise: 0 };
  const stepped = (mm) => Math.round(mm * 640) / 640;
  const trail = new Trail([0, 0, 0], 50);
  for (let i = 1; i <= 10_000; i++) trail.add([stepped(i / 100), stepped(i / 300), 0], cutter);
  for (let i = 1; i <= 500; i++) trail.add([100, stepped(100 / 3), -i / 100], cutter);
  expect(pointsOf(trail.since(0), TRAIL_FLOATS)).toEqual([[0, 0, 0, 0, 0], near(100, 33.33, 0, 3, 0)]);

  for (let i = 0; i <= 50_000; i++) trail.add([20 * Math.cos(i / 1000), 20 * Math.sin(i / 1000), -i / 1e4], cutter);
  const kept = pointsOf(trail.since(0), TRAIL_FLOATS);
  expect([kept.length, trail.count > 500, kept.at(-1)[2]]).toEqual([50, true, expect.closeTo(-5, 1)]);
  kept.slice(1).forEach(([x, y, z], i) => {
    expect(Math.hypot(x + kept[i][0], y + kept[i][1]) / 2).toBeGreaterThan(19.98);
    expect(z).toBeLessThan(kept[i][2]);
  });
});

test.each([
  ["(T1: 5.2 mm drill. T2: 6 mm ball nose)", 2, undefined, { radius: 3, rise: BALL }],
  ["(T1: 3/8 in 90 degree spot drill)", 1, undefined, { radius: 4.7625, rise: 1 }],
  ["(T4  D=12. CR=0. - flat end mill)", 4, undefined, { radius: 6, rise: 0 }],
  ["N16 M6 T2 (NO. 9 DRILL", 2, 5, { radius: 2.5, rise: 0.6 }],
  ["T1 M6 (8 mm)", 1, 0.02, { radius: 4, rise: 0 }],
])("%s describes tool %i", (line, tool, diameter, { radius, rise }) => {
  expect(cutterOf(describeTools([line]).get(tool), diameter, 1)).toEqual({ radius: expect.closeTo(radius), rise });
});

test("a cutter leaves its own shape in a block, and a turning tool a step in a bar", () => {
  const heights = new Heights({ min: [0, 0, -10], max: [60, 40, 0] });
  const at = (x, y) => heights.z[Math.round(y / heights.pitch[1]) * heights.columns + Math.round(x / heights.pitch[0])];
  heights.cut([10, 10, -4], [50, 10, -4], { radius: 3, rise: 0 });
  heights.cut([10, 30, -5], [50, 30, -5], { radius: 5, rise: BALL });
  expect([at(30, 12.7), at(30, 13.4), at(53.4, 10), at(30, 30), at(30, 33)]).toEqual(near(-4, 0, 0, -5, -4));

  const radii = new Radii({ min: [-10, -10, -40], max: [10, 10, 0] });
  radii.cut([6, 0, 2], [6, 0, -20]);
  radii.cut([0, 0, 2], [0, 0, -10]);
  expect([radii.outer[100], radii.outer[250], radii.inner[250], radii.inner[350]]).toEqual([10, 6, 0, 2.5]);
});
