// How a lathe's tool gets clear of the work. An outside tool leaves along X, which would drive a boring bar into the
// wall of its bore; that leaves along Z, which would break a tool in a groove. The tip direction tells them apart.
import { X, Z } from "../../program/letters.ts";
import type { Tables } from "../tables.ts";

export const TOOL_TIP = "toolTip";
export const CLEARANCE_MM = 2;
const OUTSIDE_TIPS = [3, 4, 8];
const INSIDE_TIPS = [1, 2, 5, 6, 7];

/**
 * The corners of the way from `at` to the radius `outerX`, or undefined if no way is known to be safe.
 * The work ends at `frontZ`. All are machine coordinates.
 */
export function wayClear(
  tables: Tables,
  tool: number,
  at: Float64Array,
  outerX: number,
  frontZ: number,
): Float64Array[] | undefined {
  const tip = tables.get(TOOL_TIP, tool) ?? 0;
  const point = (x: number, z: number): Float64Array =>
    at.map((value, axis) => (axis === X ? x : axis === Z ? z : value));
  if (at[X] >= outerX) return [at];
  const clearZ = frontZ + CLEARANCE_MM;
  if (INSIDE_TIPS.includes(tip) && at[Z] < clearZ) return [at, point(at[X], clearZ), point(outerX, clearZ)];
  return at[Z] >= frontZ || OUTSIDE_TIPS.includes(tip) ? [at, point(outerX, at[Z])] : undefined;
}
