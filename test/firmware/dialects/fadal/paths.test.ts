import { expect, test } from "vitest";
import { run } from "../../../support/path.ts";
import { seeded } from "../../../support/random.ts";
import { arcPoints, circle, judgePocket, rectangle } from "../../../support/sweep.ts";

const cut = (diameter, ...lines) =>
  run({ dialect: "fadal1", units: "mm", tools: { 1: { diameter } } }, "D1 G1 Z-1. F99.", ...lines);

test("random pockets are cleared, and never overcut", () => {
  for (let seed = 0; seed < 10; seed++) {
    const { between, pick } = seeded(seed);
    const r = between(1, 6);
    const [a, b] = [0, 1].map(() => Number((r * between(1.05, 6)).toFixed(3)));
    const words = `R0+99. R1+${(r * between(0, 0.6)).toFixed(3)} R2+${2 * a}`;
    for (const [block, wall] of [
      [`${pick(["L9601", "L9701"])} ${words} R3+${2 * b}`, rectangle(-a, -b, a, b)],
      [`${pick(["L9801", "L9901"])} ${words}`, circle(0, 0, a)],
    ])
      expect(judgePocket(cut(2 * r, block).moves, { walls: [wall], toolRadius: r, top: 0, floor: -1 }), block).toEqual(
        [],
      );
  }
});

test("a compensated path keeps the tool's radius from a random contour", () => {
  for (let seed = 0; seed < 60; seed++) {
    const { between, pick } = seeded(seed);
    const radius = between(0.5, 3);
    const points = [0, 1, 2, 3, 4, 5, 6].map((i) =>
      [Math.cos, Math.sin].map((f) => +(f(i * 0.8) * between(35, 50)).toFixed(3)),
    );
    const [first, ...rest] = points.map(([x, y]) => `X${x.toFixed(3)} Y${y.toFixed(3)}`);
    const { moves, error } = cut(
      2 * radius,
      `${pick(["M96", "M97"])} ${pick(["G41", "G42"])} ${first}`,
      ...rest,
      "G40",
    );
    expect(error).toBeUndefined();
    const samples = moves.slice(2, -1).flatMap(({ to, kind, centerU, centerV, sweep }, i) => {
      const from = moves[i + 1].to;
      if (kind === 2) return arcPoints(from, [centerU, centerV], sweep);
      return Array.from({ length: 21 }, (_, n) =>
        [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * n) / 20),
      );
    });
    const gaps = samples.flatMap(([x, y]) =>
      points.slice(1).map(([x1, y1], i) => {
        const [x0, y0] = points[i];
        const t = Math.min(
          Math.max(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2), 0),
          1,
        );
        return Math.hypot(x0 + (x1 - x0) * t - x, y0 + (y1 - y0) * t - y);
      }),
    );
    expect(Math.min(...gaps), `seed ${seed}`).toBeCloseTo(radius, 2);
  }
});
