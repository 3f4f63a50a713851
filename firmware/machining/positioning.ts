// Ways of getting somewhere: home and back by way of a point, and approaches from one side.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Cnc } from "./cnc.ts";
import { feedAt, rapid } from "./moves.ts";

/** A volatile table of one point, in machine coordinates. */
const VIA = "via";

/** G28: to `via`, and then these axes to `home`, or to machine zero. */
export function goHome(cnc: Cnc, axes: number, via: Float64Array | undefined, home?: ArrayLike<number>): void {
  // Rounding this corner would cut across whatever the point was chosen to clear.
  if (via) rapid(cnc, via).exactStop = true;
  cnc.position.forEach((value, axis) => {
    if (axes & (1 << axis)) cnc.store(cnc.volatile, VIA + AXIS_NAMES[axis], 0, value);
  });
  rapid(
    cnc,
    cnc.position.map((value, axis) => (axes & (1 << axis) ? (home?.[axis] ?? 0) : value)),
  );
}

/** G29: these axes return to the point from which they went home. */
export function comeBack(cnc: Cnc, axes: number): void {
  const via = cnc.position.map((value, axis) =>
    axes & (1 << axis) ? (cnc.volatile.get(VIA + AXIS_NAMES[axis], 0) ?? value) : value,
  );
  if (via.some((value, axis) => value !== cnc.position[axis])) rapid(cnc, via).exactStop = true;
}

/** G60: every axis that moves arrives going toward minus, so that its backlash is always on one side. */
export function approachFromPlus(cnc: Cnc, to: Float64Array, overshootMm: number, send = rapid): void {
  const beyond = to.map((value, axis) => (value > cnc.position[axis] ? value + overshootMm : value));
  if (beyond.some((value, axis) => value !== to[axis])) {
    // Z does not go down to its level before the others are nearly there.
    if (to[2] < cnc.position[2]) beyond[2] = Math.min(to[2] + overshootMm, cnc.position[2]);
    send(cnc, beyond).exactStop = true;
  }
  send(cnc, to).exactStop = true;
}

/** X and Y back off toward minus, and creep up to where they were. */
export function takeUpBacklash(cnc: Cnc, distanceMm: number, awayMmPerMin: number, backMmPerMin: number): void {
  const here = cnc.position.slice();
  const away = here.map((value, axis) => (axis < 2 ? value - distanceMm : value));
  for (const move of [feedAt(cnc, away, awayMmPerMin), feedAt(cnc, here, backMmPerMin)])
    move.exactStop = move.fixedFeed = true;
}
