// One turning or facing pass: in, along, out and back.
import { ProgramError } from "../../program/error.ts";
import type { Vector } from "../element.ts";
import { type Leg, Quadrant, rapidLeg, SAME_MM, type StrokeAxis } from "./legs.ts";

export interface Pass {
  readonly start: Vector;
  readonly end: Vector;
  readonly axis: StrokeAxis;
  /** What is added to the end's depth at the start of the stroke. */
  readonly taperMm: number;
  /** For nose compensation: the radius, and the way from the nose's centre to the tip that is programmed. */
  readonly noseMm: number;
  readonly tip: Vector;
}

export function singlePass({ axis, taperMm, noseMm, ...points }: Pass): Iterable<Leg> {
  const quadrant = new Quadrant(axis);
  const start = quadrant.into(points.start);
  const end = quadrant.into(points.end);
  const tip = quadrant.into(points.tip);
  const length = end.u - start.u;
  if (Math.abs(length) < SAME_MM)
    throw new ProgramError("this pass has no length. Give an end that differs from the start in both X and Z.");
  // The nose stays on the start's side of the cut, and short of the shoulder at its end.
  const slope = -taperMm / length;
  const outward = Math.sign(start.v - end.v || -taperMm);
  const lift = outward * noseMm * Math.hypot(1, slope) + tip.v - slope * tip.u;
  const last = end.u - Math.sign(length) * noseMm + tip.u;
  const onCut = (u: number): Vector => ({ u, v: end.v + (u - end.u) * slope + lift });
  return quadrant.outOf([rapidLeg(onCut(start.u)), onCut(last), { u: last, v: start.v }, rapidLeg(start)]);
}
