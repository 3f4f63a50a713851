import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addPlot } from "../../../host/cli/plot.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

async function plot(lines, args = [], name = "part.nc") {
  const folder = scratchFolder();
  const [file, output] = [join(folder, name), join(folder, "out.svg")];
  writeFileSync(file, `${lines.join("\n")}\nM2\n`);
  const result = await command(addPlot, file, "-o", output, ...args);
  return { ...result, file, svg: existsSync(output) ? readFileSync(output, "utf8") : undefined };
}

const group = (svg, name) => svg.split(`<g class="${name}"`)[1].split(/<g class=|<\/g>\n<path/)[0];

/** A group's points as someone would measure them with the scale bar: millimetres right and up from the first. */
function measured(svg, name) {
  const [, left, right, length] = /class="scale" d="M([\d.]+) [^H]*H(\d+).*\n.*>([\d.]+) mm</.exec(svg);
  const mmPerPixel = length / (right - left);
  const points = Array.from(group(svg, name).matchAll(/[ML]([\d.]+) ([\d.]+)/g), ([, x, y]) => [+x, +y]);
  return points.map(([x, y]) => [(x - points[0][0]) * mmPerPixel, (points[0][1] - y) * mmPerPixel]);
}

test.each([
  ["top", 30, 20],
  ["front", 30, -10],
  ["side", 20, -10],
  ["iso", 43.3, -15],
])("the %s view is true to its scale bar", async (view, right, up) => {
  const { status, svg } = await plot(["G1 X30 Y20 Z-10 F100"], ["--view", view]);
  expect(status).toBe(0);
  expect(measured(svg, "tool-0")[1]).toEqual([expect.closeTo(right, 0.5), expect.closeTo(up, 0.5)]);
});

test.each([
  ["top", "G17 G2 X20 I10", 1],
  ["front", "G18 G2 X20 I10", -1],
  ["side", "G19 G2 Y20 J10", 1],
])("in the %s view, %s lies on its circle and bends the right way", async (view, block, side) => {
  const points = measured((await plot([`${block} F100`], ["--view", view])).svg, "tool-0");
  expect(points.length).toBeGreaterThan(50);
  for (const [x, y] of points) expect(Math.hypot(x - 10, y)).toBeCloseTo(10, 1);
  expect(Math.max(...points.map(([, y]) => y * side))).toBeCloseTo(10, 1);
});

test("a lathe part lies in ZX, true to shape, and its X is labelled as a diameter", async () => {
  const { svg } = await plot(["G98 G1 X1. Z-2. F10."], ["--dialect", "haas-lathe"]);
  expect(svg).toContain("Lathe view. Feeds span X 0 to 1,");
  const [x0, y0, x1, y1] = /M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)/.exec(group(svg, "tool-0")).slice(1);
  expect([x1 < +x0, (y0 - y1) / (x0 - x1)]).toEqual([true, expect.closeTo(0.25)]);
});

test("an endless program is drawn once, with a note", async () => {
  const { status, stderr, svg } = await plot(["G1 X1. F10.", "M99"], ["--dialect", "haas"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("The M99 at line 2 repeats")]);
  expect(svg).toContain("drawn once");
});

test("rapids are dashed, each tool has its own colour, and a drilled hole shows from above", async () => {
  const tools = Array.from({ length: 9 }, (_, i) => i + 1);
  const { svg } = await plot(tools.flatMap((tool) => [`T${tool} M6`, `G81 X${tool} Y0 Z-3 R1 F100`, "G80"]));
  expect(group(svg, "rapids")).toMatch(/^[^>]*stroke-dasharray[^>]*>\n<path d="M/);
  expect(new Set(tools.map((tool) => /stroke="([^"]+)"/.exec(group(svg, `tool-${tool}`))[1])).size).toBe(9);
  expect(group(svg, "tool-1")).toMatch(/stroke-linecap="round" d="M[\d. ]+h0"/);
});

test("a file's name stays text", async () => {
  const { svg } = await plot(["G0 X1"], [], "<b>R&D\x07.nc");
  expect(svg).toContain("<title>&#60;b&#62;R&#38;D?.nc</title>");
  expect(svg).not.toContain("<b>");
});

test("a program without moves gets an empty sheet", async () => {
  const { status, svg } = await plot([]);
  expect([status, svg]).toEqual([0, expect.stringContaining("Nothing is cut")]);
  expect(svg).not.toMatch(/NaN|Infinity/);
});

test("a refused program is drawn as far as it gets, and the picture says so", async () => {
  const { status, stderr, svg } = await plot(["G1 X10 F100", "G123", "G1 Y10"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("part.nc:2:1:")]);
  expect(svg).toContain("Incomplete: the program is refused at line 2");
  expect(measured(svg, "tool-0")).toHaveLength(2);
});

test("a picture is never written over a program, and a missing folder is named", async () => {
  const { file } = await plot(["G0 X1"]);
  expect((await command(addPlot, file, "-o", file)).status).toBe(2);
  expect(readFileSync(file, "utf8")).toBe("G0 X1\nM2\n");
  const result = await command(addPlot, file, "-o", join(file, "out.svg"));
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot be written") });
});
