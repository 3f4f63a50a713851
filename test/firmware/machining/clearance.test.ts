// Random contours of lines and arcs, cut in every style of compensation.
import fc from "fast-check";
import { expect, test } from "vitest";
import { breakCorner } from "../../../firmware/machining/corners.ts";
import { compensate } from "../../../firmware/machining/cutter.ts";
import { ARC } from "../../../firmware/machining/toolpath.ts";
import { mirror, rotation } from "../../../firmware/machining/transform.ts";
import { call, runSteps } from "./geometry.ts";

/** Each move's own geometry: a point at a fraction of its way, and its distance from a point. */
function curvesOf(moves) {
  return moves.slice(1).map((move, index) => {
    const [x0, y0] = moves[index].to;
    const [x1, y1] = move.to;
    const { centerU: cx, centerV: cy, sweep } = move;
    const [radius, first] = [Math.hypot(x0 - cx, y0 - cy), Math.atan2(y0 - cy, x0 - cx)];
    const isArc = move.kind === ARC;
    const at = (t) =>
      isArc
        ? [cx + radius * Math.cos(first + sweep * t), cy + radius * Math.sin(first + sweep * t)]
        : [x0 + (x1 - x0) * t, y0 + (y1 - y0) * t];
    const nearest = (x, y) =>
      isArc
        ? (((Math.atan2(y - cy, x - cx) - first) * Math.sign(sweep) + 4 * Math.PI) % (2 * Math.PI)) / Math.abs(sweep)
        : ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
    const distance = ([x, y]) =>
      Math.min(...[0, 1, Math.min(Math.max(nearest(x, y), 0), 1)].map(at).map(([u, v]) => Math.hypot(u - x, v - y)));
    return { at, distance, line: move.line };
  });
}

const corner = fc.record({
  reach: fc.integer({ min: 250, max: 500 }),
  arc: fc.constantFrom("", "G2", "G3"),
  bend: fc.integer({ min: 15, max: 80 }),
  kind: fc.constantFrom("chamfer", "round"),
});

function blocksOf(corners, { rapid, broken }) {
  const points = corners.map(({ reach }, i) =>
    [Math.cos, Math.sin].map((f) => (f((i * 2 * Math.PI) / (corners.length + 1)) * reach) / 10),
  );
  return points.map(([x, y], i) => {
    const { arc, bend, kind } = corners[i];
    const end = `X${x.toFixed(4)} Y${y.toFixed(4)}`;
    if (i < 2 || rapid) return `${rapid ? "G0" : "G1"} ${end}`;
    const radius = (Math.hypot(x - points[i - 1][0], y - points[i - 1][1]) * bend) / 10;
    const block = arc ? `${arc} ${end} R${radius.toFixed(4)}` : `G1 ${end}`;
    return broken && i < points.length - 1 ? [block, call(breakCorner, kind, 4.5)] : block;
  });
}

const ROUND = { pointedUpToRadians: 0, entry: "joined" };
const FANUC = { pointedUpToRadians: Math.PI / 2, blunt: "line", entry: "direct" };
const turned = [rotation("XY", 33, [5, 7]), mirror(1, [2])];

// `furthest` is in radii: what a pointed or blunted corner may reach.
test.each([
  { name: "round corners", style: ROUND, furthest: 1, runs: 400 },
  { name: "round corners, entered directly", style: { ...ROUND, entry: "direct" }, furthest: 1 },
  { name: "pointed corners", style: { pointedUpToRadians: 2 * Math.acos(1 / 4), entry: "direct" }, furthest: 8 },
  { name: "blunted corners", style: FANUC, furthest: 2 },
  { name: "blunted corners, with joined leads", style: { ...FANUC, entry: "joined", exit: "joined" }, furthest: 2 },
  { name: "rapids", style: ROUND, rapid: true, furthest: Math.SQRT2 },
  { name: "chamfers and rounds", style: ROUND, broken: true, furthest: 1 },
  { name: "a turned mirror image", style: { ...ROUND, swapsInMirror: true }, steps: turned, furthest: 1 },
])("$name: the cutter never comes nearer to the contour than its radius", (how) => {
  const { style, furthest, steps = [], runs = 120 } = how;
  let cutCount = 0;
  const property = fc.property(
    fc.array(corner, { minLength: 5, maxLength: 9 }),
    fc.integer({ min: 1, max: 80 }).map((tenths) => tenths / 20),
    fc.constantFrom("left", "right"),
    (corners, radius, side) => {
      const [first, ...rest] = blocksOf(corners, how);
      const transform = (cnc) => cnc.frame.transform(steps, cnc.position);
      const program = (mm) => runSteps({}, ["F100", transform], [first, call(compensate, side, mm, style)], ...rest);
      const { moves, error } = program(radius);
      if (error) return void expect(error.message).toMatch(/gouge|does not fit/);
      cutCount++;
      // A direct entry keeps no distance from its own line.
      const contour = curvesOf(program(0).moves).slice(style.entry === "direct" ? 1 : 0);
      const clearances = curvesOf(moves)
        .slice(1)
        .flatMap((curve) => Array.from({ length: 9 }, (_, eighths) => curve.at(eighths / 8)))
        .map((at) => Math.min(...contour.map((element) => element.distance(at))));
      expect(Math.min(...clearances)).toBeGreaterThan(radius - 0.001);
      expect(Math.max(...clearances)).toBeLessThan(radius * furthest + 0.001);
    },
  );
  fc.assert(property, { seed: 2, numRuns: runs });
  expect(cutCount).toBeGreaterThan(runs * 0.875);
});
