import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Compensation, Offset } from "../../../firmware/machining/compensation.ts";
import { ARC, LINE, Move } from "../../../firmware/machining/toolpath.ts";
import { describePath, path, refusal, run } from "../../support/path.ts";

const cut = (...lines) => path("grbl", "G1 F100", ...lines);

describe("cutter compensation", () => {
  test("actions and plunges between two moves keep their order, at the corner", () => {
    expect(cut("G41.1 D2 X10", "M8", "Z-1", "(MSG,here)", "Y10", "M9", "G40 X0")).toEqual([
      "feed X9 Y1",
      "coolant flood",
      "feed Z-1",
      "message here",
      "feed Y10",
      "coolant off",
      "feed X0",
    ]);
  });

  test("a path that doubles back goes round its end", () => {
    expect(cut("G41.1 D2 X10", "X0")).toEqual(["feed X10 Y1", "cw Y-1 about X10 Y0", "feed X0"]);
  });

  test("an inside arc of the cutter's own radius shrinks to a point", () => {
    expect(cut("G41.1 D4 X10", "G3 X12 Y2 J2", "G1 Y10")).toEqual(["feed X10 Y2", "feed", "feed Y10"]);
  });

  test("an arc may lead in", () => {
    expect(cut("G41.1 D2 G3 X10 I5", "G1 Y10")).toEqual(["ccw X9 about X4.5 Y0", "feed Y10"]);
  });

  test("a rapid keeps clear of an outside corner", () => {
    expect(path("grbl", "G41.1 D2 X10", "Y-10")).toEqual([
      "rapid X10 Y1",
      "rapid X10.4142",
      "rapid X11 Y0.4142",
      "rapid Y0",
      "rapid Y-10",
    ]);
  });

  test("near a cusp, both moves are cut short rather than run on", () => {
    const { moves } = run("grbl", "G1 F9 X-20", "G41.1 D1 X0", "G2 X-10 Y10.1 I0.1 J10.1");
    expect(moves[1].to[0]).toBeLessThan(-4);
  });

  test.each([
    [["G41.1 D4 X1"], /^2:0: the move that leads into/],
    [["G41.1 D4 X10", "Y1", "X0"], /^4:0: the cutter does not fit the inside corner at the move on line 3/],
    [["G41.1 D4 X10", "G3 X11 Y1 J1"], /^3:0: this inside arc is smaller than the cutter/],
    [["G41.1 D4 X10", "G40", "G2 X20 I5"], /^4:0: the move that leads out/],
    [["G41.1 D4 X10", ...Array(33).fill("M8")], /^35:0: cutter compensation has met over 32/],
  ])("%j is refused", (lines, expected) => expect(refusal("grbl", "G1 F9", ...lines)).toMatch(expected));

  test("another style enters directly and keeps outside corners pointed", () => {
    const items = [];
    const compensation = new Compensation({ newMove: () => new Move(), release: (item) => items.push(item) });
    compensation.change(new Offset(1, "XY", { pointedUpToRadians: 2, entry: "direct" }));
    for (const to of [
      [10, 0],
      [10, 10],
      [20, 10],
    ])
      compensation.move(Object.assign(new Move(), { kind: LINE, to: Float64Array.of(...to, 0, 0, 0, 0) }));
    compensation.finish();
    expect(describePath(items)).toEqual(["feed X9", "feed Y11", "feed X20"]);
  });
});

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

test("a compensated path keeps one radius from the contour, never nearer", () => {
  const corner = fc.record({
    reach: fc.integer({ min: 250, max: 500 }),
    arc: fc.constantFrom("", "G2", "G3"),
    bend: fc.integer({ min: 15, max: 80 }),
  });
  let cutCount = 0;
  const property = fc.property(
    fc.array(corner, { minLength: 5, maxLength: 9 }),
    fc.integer({ min: 1, max: 80 }),
    fc.constantFrom("G41.1", "G42.1"),
    (corners, tenths, side) => {
      const points = corners.map(({ reach }, i) =>
        [Math.cos, Math.sin].map((f) => (f((i * 2 * Math.PI) / (corners.length + 1)) * reach) / 10),
      );
      const blocks = points.map(([x, y], i) => {
        const { arc, bend } = corners[i];
        const end = `X${x.toFixed(4)} Y${y.toFixed(4)}`;
        return i > 1 && arc
          ? `${arc} ${end} R${((Math.hypot(x - points[i - 1][0], y - points[i - 1][1]) * bend) / 10).toFixed(4)}`
          : `G1 ${end}`;
      });
      const program = (code) => run("grbl", `F100 ${blocks[0]}`, `${code} ${blocks[1]}`, ...blocks.slice(2));
      const { moves, error } = program(`${side} D${tenths / 10}`);
      if (error) return void expect(error.message).toMatch(/gouge/);
      cutCount++;
      const contour = curvesOf(program("").moves);
      for (const curve of curvesOf(moves).slice(1)) {
        for (let t = 0; t <= 1; t += 0.125) {
          const clearance = Math.min(...contour.map((element) => element.distance(curve.at(t))));
          expect(Math.abs(clearance - tenths / 20)).toBeLessThan(0.001);
        }
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 400 });
  expect(cutCount).toBeGreaterThan(350);
});
