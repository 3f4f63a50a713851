// The legs of a rapid that does not go straight.
import type { Axis } from "../machine/machine.ts";
import { type Move, OWN_SPEEDS, Z_APART } from "./toolpath.ts";

const Z = 2;
/** A leg shorter than this, in millimetres or degrees, is not worth a corner. */
const SHORTEST_LEG = 0.001;

/** Where the move bends, in order. */
export function bendsOf({ shape, to }: Move, from: Float64Array, axes: readonly (Axis | undefined)[]): Float64Array[] {
  const start = from.slice();
  const end = to.slice();
  if (shape & Z_APART) start[Z] = end[Z] = Math.max(from[Z], to[Z]);
  const points = [start];
  if (shape & OWN_SPEEDS) {
    const seconds = end.map((value, axis) => Math.abs(value - start[axis]) / (axes[axis]?.maxUnitsPerSecond ?? 1));
    for (const time of seconds.slice().sort())
      if (time > 0)
        points.push(
          end.map((value, axis) =>
            time >= seconds[axis] ? value : start[axis] + ((value - start[axis]) * time) / seconds[axis],
          ),
        );
  } else points.push(end);

  let last = from;
  return points.filter((point) => apart(point, last) && apart(point, to) && (last = point));
}

function apart(a: Float64Array, b: Float64Array): boolean {
  return a.some((value, axis) => Math.abs(value - b[axis]) > SHORTEST_LEG);
}
