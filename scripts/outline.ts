// Turns a TrueType outline into the share of each pixel that it covers.
import type { Command } from "opentype.js/dist/opentype.mjs";

export type Point = readonly [x: number, y: number];
export type Contour = readonly Point[];

const CHORDS_A_CURVE = 8;
const SAMPLES = 16;

export function flatten(commands: readonly Command[]): Contour[] {
  const contours: Point[][] = [];
  for (const command of commands) {
    if (command.type === "Z") continue;
    if (command.type === "M") contours.push([]);
    const points = contours.at(-1)!;
    if (command.type === "Q") {
      const [x0, y0] = points.at(-1)!;
      for (let chord = 1; chord < CHORDS_A_CURVE; chord++) {
        const t = chord / CHORDS_A_CURVE;
        const at = (from: number, control: number, to: number): number =>
          (1 - t) * (1 - t) * from + 2 * t * (1 - t) * control + t * t * to;
        points.push([at(x0, command.x1, command.x), at(y0, command.y1, command.y)]);
      }
    }
    points.push([command.x, command.y]);
  }
  return contours;
}

/** From 0 to 1, row by row, by the non-zero winding rule. */
export function coverage(contours: readonly Contour[], width: number, height: number): number[] {
  const covered = new Array<number>(width * height).fill(0);
  for (let sample = 0; sample < height * SAMPLES; sample++) {
    const y = (sample + 0.5) / SAMPLES;
    const crossings = contours.flatMap((points) =>
      points.flatMap(([x0, y0], index) => {
        const [x1, y1] = points[(index + 1) % points.length];
        return y0 <= y === y1 <= y ? [] : { x: x0 + ((y - y0) * (x1 - x0)) / (y1 - y0), turn: Math.sign(y1 - y0) };
      }),
    );
    let winding = 0;
    let from = 0;
    for (const { x: to, turn } of crossings.sort((a, b) => a.x - b.x)) {
      if (winding !== 0)
        for (let x = Math.max(0, Math.floor(from)); x < Math.min(width, to); x++)
          covered[Math.floor(y) * width + x] += (Math.min(to, x + 1) - Math.max(from, x)) / SAMPLES;
      winding += turn;
      from = to;
    }
  }
  return covered;
}
