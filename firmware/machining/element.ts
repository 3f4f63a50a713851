// Plane geometry for cutter compensation: a line or an arc of the contour, and where two offset ones cross.
import { ARC, type Move, PLANES, type Plane } from "./toolpath.ts";

export interface Vector {
  readonly u: number;
  readonly v: number;
}

/** An element near one of its ends. */
export interface End {
  readonly at: Vector;
  /** The direction of travel, of length 1. */
  readonly tangent: Vector;
  /** Of an arc. */
  readonly center: Vector | undefined;
}

export interface Element {
  readonly start: End;
  readonly end: End;
  readonly length: number;
}

export const minus = (a: Vector, b: Vector): Vector => ({ u: a.u - b.u, v: a.v - b.v });
export const dot = (a: Vector, b: Vector): number => a.u * b.u + a.v * b.v;
export const cross = (a: Vector, b: Vector): number => a.u * b.v - a.v * b.u;
export const distance = (a: Vector, b: Vector): number => Math.hypot(a.u - b.u, a.v - b.v);
export const along = (from: Vector, way: Vector, by: number): Vector => ({
  u: from.u + way.u * by,
  v: from.v + way.v * by,
});
/** From -π to π, positive to the left. */
export const angleBetween = (a: Vector, b: Vector): number => Math.atan2(cross(a, b), dot(a, b));

export function inPlane(position: Float64Array, plane: Plane): Vector {
  return { u: position[PLANES[plane][0]], v: position[PLANES[plane][1]] };
}

export function place(move: Move, at: Vector, plane: Plane): Move {
  move.to[PLANES[plane][0]] = at.u;
  move.to[PLANES[plane][1]] = at.v;
  return move;
}

/** The point `left` to the left of an end. */
export function beside({ at, tangent }: End, left: number): Vector {
  return { u: at.u - tangent.v * left, v: at.v + tangent.u * left };
}

export function elementOf(from: Vector, move: Move, plane: Plane): Element {
  const to = inPlane(move.to, plane);
  if (move.kind === ARC) {
    const center = { u: move.centerU, v: move.centerV };
    const endAt = (at: Vector): End => {
      const radius = distance(at, center) * Math.sign(move.sweep);
      return { at, tangent: { u: (center.v - at.v) / radius, v: (at.u - center.u) / radius }, center };
    };
    return { start: endAt(from), end: endAt(to), length: distance(from, center) * Math.abs(move.sweep) };
  }
  const length = distance(from, to);
  const tangent = { u: (to.u - from.u) / length, v: (to.v - from.v) / length };
  return { start: { at: from, tangent, center: undefined }, end: { at: to, tangent, center: undefined }, length };
}

/** Where the paths `left` of two elements cross, at the corner that they share. */
export function crossing(before: End, after: End, left: number, inside: boolean): Vector | undefined {
  const a = beside(before, left);
  const b = beside(after, left);
  let points: Vector[];
  if (before.center && after.center)
    points = circleCrossings(before.center, distance(a, before.center), after.center, distance(b, after.center));
  else if (before.center) points = lineCrossings(b, after.tangent, before.center, distance(a, before.center));
  else if (after.center) points = lineCrossings(a, before.tangent, after.center, distance(b, after.center));
  else {
    // The mitre: left × tan(turn / 2) short of the end.
    const cosinePlusOne = 1 + dot(before.tangent, after.tangent);
    if (cosinePlusOne < 1e-12) return undefined;
    return along(a, before.tangent, (-left * cross(before.tangent, after.tangent)) / cosinePlusOne);
  }
  // Of two crossings, the one that cuts both elements short at an inside corner, or extends both at an outside one.
  const sense = inside ? 1 : -1;
  let best: Vector | undefined;
  let least = Infinity;
  for (const point of points) {
    const back = -sense * ahead(before, a, point);
    const forward = sense * ahead(after, b, point);
    if (Math.min(back, forward) < -1e-6 || back + forward >= least) continue;
    best = point;
    least = back + forward;
  }
  return best;
}

/** How far `point` lies ahead of `from` along an offset element; at most half a turn either way. */
function ahead({ at, tangent, center }: End, from: Vector, point: Vector): number {
  if (!center) return dot(minus(point, from), tangent);
  const direction = Math.sign(cross(minus(at, center), tangent));
  return direction * angleBetween(minus(from, center), minus(point, center)) * distance(from, center);
}

export function lineCrossings(point: Vector, way: Vector, center: Vector, radius: number): Vector[] {
  const toCenter = minus(center, point);
  const halfChordSquared = radius ** 2 - cross(way, toCenter) ** 2;
  if (halfChordSquared < -1e-9) return [];
  const halfChord = Math.sqrt(Math.max(halfChordSquared, 0));
  return [-halfChord, halfChord].map((by) => along(point, way, dot(way, toCenter) + by));
}

export function circleCrossings(first: Vector, firstRadius: number, second: Vector, secondRadius: number): Vector[] {
  const apart = distance(first, second);
  if (apart < 1e-9) return [];
  const way = { u: (second.u - first.u) / apart, v: (second.v - first.v) / apart };
  // The common chord is square to the line of centres, this far along it.
  const foot = along(first, way, (apart ** 2 + firstRadius ** 2 - secondRadius ** 2) / (2 * apart));
  return lineCrossings(foot, { u: -way.v, v: way.u }, first, firstRadius);
}
