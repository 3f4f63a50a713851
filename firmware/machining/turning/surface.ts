// Constant surface speed: the spindle's speed follows the tool's distance from its axis.
import type { SurfaceSpeed } from "../toolpath.ts";

/** `x` is a machine position. */
export function rpmAt({ mmPerMinute, axisX, maxRpm }: SurfaceSpeed, x: number): number {
  return mmPerMinute && Math.min(maxRpm, mmPerMinute / (2 * Math.PI * Math.abs(x - axisX)));
}
