// Whether the tool could have been at a place while motion said that it was in a given move.
import type { Machine } from "../machine/machine.ts";
import { ARC, PLANES, RAPID, type Move } from "./toolpath.ts";

const LINEAR_AXES = [0, 1, 2] as const;
/** Covers rounding to steps, and a corner cut within the tolerance of any likely machine. */
const SLACK_MM = 0.1;
/** Short moves are joined under the first one's number, into chords that last no longer than this. */
const JOINED_SECONDS = 0.03;

export function passesThrough(machine: Machine, from: Float64Array, move: Move, place: readonly number[]): boolean {
  const axes = machine.axes.slice(0, 3).filter((axis) => axis !== undefined);
  const fastest = Math.hypot(...axes.map((axis) => axis.maxUnitsPerSecond));
  const speed = move.kind === RAPID ? fastest : Math.min(fastest, move.feed / 60);
  // A rounded corner reaches into the next move by up to 2·v²/a on each of its sides.
  const corner = (4 * speed ** 2) / Math.min(...axes.map((axis) => axis.unitsPerSecond2));
  const length = Math.hypot(...LINEAR_AXES.map((axis) => move.to[axis] - from[axis]));
  const beyond = speed * JOINED_SECONDS + (move.kind === ARC ? corner : Math.min(corner, length));
  const aside = SLACK_MM + Math.max(machine.toleranceMm, move.toleranceMm);
  const near = (end: Float64Array): boolean =>
    Math.hypot(...LINEAR_AXES.map((axis) => place[axis] - end[axis])) <= aside + beyond;
  return near(from) || near(move.to) || (move.kind === ARC ? offArc : offLine)(from, move, place) <= aside;
}

function offLine(from: Float64Array, { to }: Move, place: readonly number[]): number {
  const along = LINEAR_AXES.map((axis) => to[axis] - from[axis]);
  const dot = along.reduce((sum, step, axis) => sum + step * (place[axis] - from[axis]), 0);
  const share = Math.max(0, Math.min(1, dot / Math.hypot(...along) ** 2 || 0));
  return Math.hypot(...along.map((step, axis) => place[axis] - from[axis] - step * share));
}

/** From the band that the arc's whole circle sweeps. */
function offArc(from: Float64Array, { to, plane, centerU, centerV }: Move, place: readonly number[]): number {
  const [u, v, normal] = PLANES[plane];
  const radius = (at: ArrayLike<number>): number => Math.hypot(at[u] - centerU, at[v] - centerV);
  const outside = (value: number, a: number, b: number): number =>
    Math.max(0, Math.min(a, b) - value, value - Math.max(a, b));
  return Math.hypot(outside(radius(place), radius(from), radius(to)), outside(place[normal], from[normal], to[normal]));
}
