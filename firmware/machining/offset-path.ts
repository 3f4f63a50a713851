// What becomes of a contour's moves at a cutter's distance: how their corners turn, and whether the cutter fits.
import { ProgramError } from "../program/error.ts";
import { along, angleBetween, beside, distance, dot, type Element, minus, type Vector } from "./element.ts";
import { ARC, type Move, type Plane } from "./toolpath.ts";

/** How far the cutter may stray into the contour where a corner is too slight to be worth a move. */
export const GOUGE_MM = 0.0005;
const SLIGHT_TURN_RADIANS = 0.05;
/** A line that comes back this near to the last one retraces it, but for rounding. */
const RETRACE_MM = 0.01;

export interface Piece {
  readonly move: Move;
  readonly element: Element;
}

/** Radians, positive at an outside corner; 0 where the cutter can simply go on. */
export function turnBetween(first: Piece, second: Piece, leftMm: number): number {
  const before = first.element.end;
  const after = second.element.start;
  const radius = Math.abs(leftMm);
  let turn = -Math.sign(leftMm) * angleBetween(before.tangent, after.tangent);
  // Where the path doubles back, the curves decide which side is outside.
  if (Math.PI - Math.abs(turn) < SLIGHT_TURN_RADIANS) {
    const bend = Math.sign(leftMm) * (curvature(first.move, before.at) + curvature(second.move, after.at));
    const gap = (Math.PI + turn) * Math.min(first.element.length, second.element.length);
    if (bend < -1e-9) turn = -Math.abs(turn);
    else if (turn < 0 && (bend > 1e-9 || gap < RETRACE_MM)) turn += 2 * Math.PI;
  }
  const slight = Math.abs(turn) < SLIGHT_TURN_RADIANS && (radius * turn * turn) / 2 < GOUGE_MM;
  const roomy = turn > -1e-9 || offsetLength(second.move, second.element, leftMm) > -2 * radius * turn;
  return slight && roomy ? 0 : turn;
}

/** Positive when the move bends to the left. */
function curvature(move: Move, at: Vector): number {
  return move.kind === ARC ? Math.sign(move.sweep) / Math.hypot(at.u - move.centerU, at.v - move.centerV) : 0;
}

export function offsetLength(move: Move, element: Element, leftMm: number): number {
  return element.length * (1 - leftMm * curvature(move, element.start.at));
}

export function checkArc(move: Move, element: Element, leftMm: number, plane: Plane): void {
  if (move.plane !== plane)
    throw new ProgramError("this arc is not in the plane of cutter compensation. End that with G40 first.");
  if (leftMm * move.sweep < 0) return;
  const center = element.start.center as Vector;
  if (Math.min(distance(element.start.at, center), distance(element.end.at, center)) < Math.abs(leftMm) - GOUGE_MM)
    throw new ProgramError(
      "this inside arc is smaller than the cutter, which would gouge. Use a smaller cutter or a larger radius.",
    );
}

/** An entry arc keeps its direction at the offset end, and takes the radius that passes through its start. */
export function bendEntry(move: Move, element: Element, leftMm: number): Element {
  const { start, end } = element;
  const oldCenter = end.center as Vector;
  const to = beside(end, leftMm);
  const inward = { u: -end.tangent.v * Math.sign(move.sweep), v: end.tangent.u * Math.sign(move.sweep) };
  const chord = minus(start.at, to);
  const radius = dot(chord, chord) / (2 * dot(chord, inward));
  if (!(radius > Math.max(dot(minus(end.at, to), inward), 0) && radius < 1e6))
    throw new ProgramError("this arc cannot lead into cutter compensation. Lead in with a straight move.");
  const center = along(to, inward, radius);
  move.centerU = center.u;
  move.centerV = center.v;
  move.sweep -= angleBetween(minus(start.at, oldCenter), minus(start.at, center));
  return { start: { ...start, center }, end: { ...end, center }, length: element.length };
}
