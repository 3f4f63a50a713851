import { expect, test } from "vitest";
import {
  ALLOWED_SQUARE,
  CHORD_NUMBERS,
  growChord,
  LONGEST_SQUARE,
  STRAY_SQUARE,
} from "../../../firmware/motion/chord.ts";
import { onXs } from "../../host/virtual/rig.ts";
import { seeded } from "../../support/random.ts";

const LAYOUT = { ALLOWED_SQUARE, CHORD_NUMBERS, LONGEST_SQUARE, STRAY_SQUARE };

/** Run on both engines: how many points join, how far they stray, and where the chord ends. */
function grown(grow, layout, { points: [start, ...points], allowed, longest }) {
  const chord = new Float64Array(layout.CHORD_NUMBERS);
  const end = new Float64Array(6);
  chord.set(start);
  chord[layout.ALLOWED_SQUARE] = allowed ** 2;
  chord[layout.LONGEST_SQUARE] = longest ** 2;
  let count = 0;
  while (count < points.length && grow(chord, end, ...points[count])) count++;
  return { count, stray: Math.sqrt(chord[layout.STRAY_SQUARE]), end: Array.from(end) };
}

/** Noisy curves of all sizes, with repeated points and reversals. */
const random = seeded(1);
const RUNS = Array.from({ length: 300 }, () => {
  const step = random.scale(0.001, 20);
  const heading = [0, 0, 0].map(() => random.between(-step, step));
  const wobble = step * random.scale(1e-5, 0.3);
  const points = [[0, 0, 0].map(() => random.between(-900, 900))];
  while (points.length < 24) {
    const pace = random.chance(0.95) ? 1 : random.pick([0, -1, -3]);
    points.push(points.at(-1).map((at, k) => at + pace * (heading[k] += random.between(-wobble, wobble))));
  }
  return { points, allowed: random.scale(0.001, 1), longest: step * random.scale(2, 200) };
});

test("no point that joins lies further from the chord than it says, nor than is allowed", () => {
  const counts = RUNS.map((run) => {
    const { count, stray, end } = grown(growChord, LAYOUT, run);
    const [start, ...joined] = run.points.slice(0, count + 1);
    const line = start.map((at, k) => end[k] - at);
    const distances = joined.map((point) => {
      const along = line.reduce((sum, by, k) => sum + by * (point[k] - start[k]), 0) / Math.hypot(...line) ** 2;
      return Math.hypot(...line.map((by, k) => start[k] + by * Math.min(1, Math.max(0, along || 0)) - point[k]));
    });
    expect(Math.abs(Math.max(0, ...distances) - stray)).toBeLessThan(0.0001);
    expect(stray).toBeLessThanOrEqual(run.allowed);
    return count;
  });
  expect(counts.filter((count) => count > 4).length).toBeGreaterThan(100);
});

test("the chord in C grows as the one in TypeScript does", () => {
  const body = `for (const run of RUNS) say(JSON.stringify(grown(board.growChord, ${JSON.stringify(LAYOUT)}, run)));`;
  const { mill, lines } = onXs(body, { top: `const RUNS = ${JSON.stringify(RUNS)}; ${grown}`, pipeBytes: 1 << 20 });
  mill.processor.instructionsPerSecond = Infinity;
  mill.powerOn();
  const wanted = RUNS.map((run) => grown(growChord, LAYOUT, run));
  expect(lines().map((line) => JSON.parse(line))).toEqual(
    wanted.map((result) => ({ ...result, stray: expect.closeTo(result.stray, 12) })),
  );
});
