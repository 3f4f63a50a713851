// Where the holes of a pattern lie. Lengths and angles are the program's, so a rotation or a mirror applies.
import type { Cnc } from "./cnc.ts";

/** A whole bolt circle has a step of 360 / count. Angles count from +X toward +Y. */
export function arcOfHoles(
  cnc: Cnc,
  center: Float64Array,
  radiusMm: number,
  firstDegrees: number,
  stepDegrees: number,
  count: number,
): Iterable<Float64Array> {
  return holes(cnc, center.slice(), count, (index) => [radiusMm, firstDegrees + index * stepDegrees]);
}

export function lineOfHoles(
  cnc: Cnc,
  first: Float64Array,
  spacingMm: number,
  degrees: number,
  count: number,
): Iterable<Float64Array> {
  return holes(cnc, first.slice(), count, (index) => [index * spacingMm, degrees]);
}

/** Each point is at the height that the tool has when it is asked for. */
function* holes(
  cnc: Cnc,
  pole: Float64Array,
  count: number,
  polar: (index: number) => [number, number],
): Iterable<Float64Array> {
  for (let index = 0; index < count; index++) {
    const [distanceMm, degrees] = polar(index);
    const radians = (degrees * Math.PI) / 180;
    pole[2] = cnc.position[2];
    yield cnc.frame.step(pole, distanceMm * Math.cos(radians), distanceMm * Math.sin(radians));
  }
}
