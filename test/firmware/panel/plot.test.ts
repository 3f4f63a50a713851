import { expect, test } from "vitest";
import { BODY_TOP, WHITE } from "../../../firmware/panel/draw/theme.ts";
import { PLOT_HEIGHT } from "../../../firmware/panel/prove/lens.ts";
import { RAPID_COLOUR, TOOL_COLOURS } from "../../../firmware/panel/prove/pen.ts";
import { TestPendant } from "../../support/pendant.ts";

const PART = `T1 M6
G0 X20 Y0 Z5
G1 Z-4 F600
G3 X20 Y0 I-20
G0 Z5
T2 M6
G0 X-40 Y-20
G1 Z-1
X40
Y20
X-40
Y-20
G0 Z5
G81 X30 Y10 Z-10 R2
X-30 Y-10
G80
M2
`;

function plot(text, file = {}, options = {}) {
  const m = new TestPendant(file, { programs: { "a.nc": text }, ...options });
  m.send("select", { program: "a.nc" });
  return m.press("MENU").choose("Plot");
}

/** The plot's pixels of one colour. */
function inked(m, colour) {
  const { pixels } = m.pendant;
  const points = [];
  for (let y = 0; y < PLOT_HEIGHT; y++)
    for (let x = 0; x < 320; x++) if (pixels[(BODY_TOP + y) * 320 + x] === colour) points.push([x, y]);
  return points;
}

function size(points) {
  return [0, 1].map((i) => Math.max(...points.map((p) => p[i])) - Math.min(...points.map((p) => p[i])));
}

test("the path is fitted, with round arcs, a colour for each tool and rapids apart", () => {
  const m = plot(PART).shot("plot-top");
  expect(m.screen).toMatch(/20 mm X→ Y↑ T1 T2/);
  // 40 mm fill 88 % of the height, and the cross of the plunge at a corner adds two pixels.
  expect(size(inked(m, TOOL_COLOURS[1]))).toEqual([262, 132]);
  const radii = inked(m, TOOL_COLOURS[0]).map(([x, y]) => Math.hypot(x - 160, y - 74));
  expect(radii.filter((radius) => Math.abs(radius - 65) < 1.2).length).toBeGreaterThan(300);
  expect(radii.filter((radius) => Math.abs(radius - 65) > 3)).toEqual([]);
  expect(inked(m, RAPID_COLOUR).length).toBeGreaterThan(100);
  expect(m.soft("VIEW").shot("plot-front").screen).toContain("front");
  const [width, height] = size(inked(m, TOOL_COLOURS[1]));
  expect([width, Math.round((80 * height) / width)]).toEqual([282, expect.closeTo(15, -0.5)]);
  expect(m.soft("VIEW").soft("VIEW").shot("plot-iso").screen).toContain("isometric");
  expect(m.steps).toEqual([0, 0, 0]);
});

test("zoom and pan draw nothing outside the plot", () => {
  const m = plot(PART).soft("ZOOM OUT");
  expect(size(inked(m, TOOL_COLOURS[0]))[1]).toBeCloseTo(65, -0.5);
  const outside = () => [m.pendant.pixels.slice(0, 320 * BODY_TOP), m.pendant.pixels.slice(320 * 184)].join();
  const before = outside();
  m.soft("FIT").soft("ZOOM IN").press("RIGHT", "UP").shot("plot-zoom");
  expect(outside()).toBe(before);
  expect(Math.max(...inked(m, TOOL_COLOURS[0]).map(([x]) => x))).toBeCloseTo(160 - 80 + 132, -1);
});

test("stepping shows each block that moves, either way, and goes to a line", () => {
  const m = plot(PART, {}, { xs: true });
  m.until(() => m.screen.includes("blocks move"));
  expect(m.soft("STEP").screen).toContain("2: G0 X20 Y0 Z5");
  expect(m.turnWheel(2).shot("plot-step").screen).toContain("4: G3 X20 Y0 I-20");
  expect(inked(m, WHITE).length).toBeGreaterThan(300);
  expect(inked(m, TOOL_COLOURS[1])).toEqual([]);
  expect(m.press("DEL").screen).toContain("3: G1 Z-4");
  expect(m.type("14").press("ENTER").screen).toContain("14: G81");
  expect(m.press("HELP").screen).toContain("G81: Drill");
  m.press("BACK").turnWheel(9);
  expect(m.screen).toContain("15: X-30 Y-10 · the last move");
  m.soft("STEP").press("BACK");
  expect(() => m.send("remove", { path: "card/a.nc" })).not.toThrow();
});

test("a lathe is drawn in ZX, and an error is named", () => {
  const text = "G0 X1. Z0.1\nG98 G1 Z-1. F9.\nG2 X1.5 Z-1.25 R.25\nG999\nG1 Z-2.\nM30\n";
  const m = plot(text, { dialect: "haas-lathe", units: "inch", axes: { Y: null } });
  expect(m.shot("plot-lathe").screen).toMatch(/0.5 in Z→ X↑\nLine 4/);
  expect(size(inked(m, TOOL_COLOURS[0]))).toEqual([282, 34]);
});

test("a job takes the plot's place until it has ended", () => {
  const m = plot("G1 X20 F600\nY5\nM2\n").soft("STEP");
  m.send("run", { program: "a.nc" });
  expect(m.shot("plot-job").screen).toContain("A job is under way");
  m.wait();
  expect(m.at).toEqual([20, 5, 0]);
  expect(m.soft("WHOLE").screen).toContain("Plot");
});
