// Chooses a piece of stock for a program, and says where it lies.
import type { Stock, Triple } from "../virtual/solids.ts";
import type { Preview } from "./preview.ts";

const BLOCK: Triple = [100, 70, 25];
const BAR = { radius: 15, length: 80 };
const MARGIN_MM = 6;
/** Left under the deepest cut. */
const FLOOR_MM = 3;
/** Between the last cut and the chuck. */
const STICK_OUT_MM = 12;
const BORE_MM = 25.4;
/** Stock that nothing is going to cut lies this far clear of the tool, so that a probe does not start out tripped. */
const CLEAR_MM = 20;

/** For a program that cuts nothing, or for none. */
export function plainStock([x, y, z]: Triple, tip: Triple, turning: boolean): Stock {
  const top = Math.abs(z - tip[2]) < 1 ? z - CLEAR_MM : z;
  if (turning) return bar(x, BAR.radius, top - BAR.length, top);
  return { min: [x - BLOCK[0] / 2, y - BLOCK[1] / 2, top - BLOCK[2]], max: [x + BLOCK[0] / 2, y + BLOCK[1] / 2, top] };
}

/** Its top, or a bar's face, is at work Z0, unless the program counts from the bottom. */
export function stockFor({ cuts, sweeps, origin, job }: Preview, cutterRadius: number): Stock {
  const { min, max } = cuts;
  const fromTop = min[2] < origin[2] - 0.001;
  const top = fromTop ? origin[2] : Math.max(min[2] + 1, sweeps.empty ? max[2] : sweeps.max[2]);
  if (job.dialect.turning) {
    // A pass starts and ends a little outside the bar.
    const radius = 0.93 * Math.max(max[0] - origin[0], origin[0] - min[0], 1);
    return bar(origin[0], radius, min[2] - STICK_OUT_MM, top);
  }
  const margin = cutterRadius + MARGIN_MM;
  return { min: [min[0] - margin, min[1] - margin, min[2] - FLOOR_MM], max: [max[0] + margin, max[1] + margin, top] };
}

export function withBore({ min, max }: Stock, bored: boolean): Stock {
  const diameterMm = Math.min(BORE_MM, 0.7 * (max[0] - min[0]), 0.7 * (max[1] - min[1]));
  return { min, max, bore: bored ? { x: (min[0] + max[0]) / 2, y: (min[1] + max[1]) / 2, diameterMm } : undefined };
}

function bar(axisX: number, radius: number, back: number, face: number): Stock {
  return { min: [axisX - radius, -radius, back], max: [axisX + radius, radius, face] };
}
