// A line that is given by its angle and one of its end's coordinates.
import { ProgramError } from "../../program/error.ts";
import { X, Z } from "../../program/letters.ts";
import type { StrokeAxis } from "./legs.ts";

/** Fills in the other coordinate of `to`. The angle counts from +Z toward +X. */
export function alongAngle(from: Float64Array, to: Float64Array, given: StrokeAxis, degrees: number): Float64Array {
  if (Math.abs(degrees % 180) === (given === X ? 0 : 90))
    throw new ProgramError(
      `a line at ${degrees} degrees never gets to this end. Give the other axis, or check the angle.`,
    );
  const slope = Math.tan((degrees * Math.PI) / 180);
  if (given === X) to[Z] = from[Z] + (to[X] - from[X]) / slope;
  else to[X] = from[X] + (to[Z] - from[Z]) * slope;
  return to;
}
