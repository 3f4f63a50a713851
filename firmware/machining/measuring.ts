// Probing a point exactly, and what probed points say about a part.
import { ProgramError } from "../program/error.ts";
import { probe, type Sensor } from "./auxiliary.ts";
import type { Cnc } from "./cnc.ts";
import { along, distance, dot, minus, type Vector } from "./element.ts";
import { feedAt } from "./moves.ts";
import type { Answer, Question } from "./toolpath.ts";

/** Points nearer than this to each other, or to a line, tell nothing. In the points' own unit. */
const TOO_NEAR = 1e-6;

export interface SecondTouch {
  /** How far the probe goes on after the first touch, and after it has come free. */
  readonly overtravelMm: number;
  /** The most that it may take to come free, and to touch again. */
  readonly searchMm: number;
  readonly backOffMmPerMin: number;
  readonly touchMmPerMin: number;
}

export interface Touch {
  readonly point: Float64Array;
  /** The direction of the approach, one millimetre long. */
  readonly way: Float64Array;
}

/** Touches at the modes' feed, backs off, touches slowly, and returns to the start. Undefined after a miss. */
export function* touchTwice(
  cnc: Cnc,
  to: Float64Array,
  sensor: Sensor,
  { overtravelMm, searchMm, backOffMmPerMin, touchMmPerMin }: SecondTouch,
): Generator<Question, Touch | undefined, Answer> {
  const { modes, position } = cnc;
  const { feed } = modes;
  const start = position.slice();
  const length = Math.hypot(to[0] - start[0], to[1] - start[1], to[2] - start[2]);
  const way = to.map((value, axis) => (axis < 3 ? (value - start[axis]) / length : 0));
  const beyond = (from: Float64Array, mm: number): Float64Array => from.map((value, axis) => value + mm * way[axis]);
  try {
    const first = yield* probe(cnc, to, true, sensor);
    if (!first.value) return undefined;
    // Braking may have taken the probe far enough in already.
    const pressed = beyond(first.tripped ?? position, overtravelMm);
    if (way.reduce((sum, part, axis) => sum + part * (pressed[axis] - position[axis]), 0) > 0)
      feedAt(cnc, pressed, backOffMmPerMin);
    modes.feed = backOffMmPerMin;
    if (!(yield* probe(cnc, beyond(position, -searchMm), false, sensor)).value)
      throw new ProgramError("the probe did not come free as it backed off. Check it, and approach more slowly.");
    feedAt(cnc, beyond(position, -overtravelMm), backOffMmPerMin);
    modes.feed = touchMmPerMin;
    const second = yield* probe(cnc, beyond(position, searchMm), true, sensor);
    if (!second.value) return undefined;
    feedAt(cnc, start, feed);
    return { point: second.tripped ?? second.position, way };
  } finally {
    modes.feed = feed;
  }
}

export function circleThrough(a: Vector, b: Vector, c: Vector): { center: Vector; radius: number } {
  const [p, q] = [minus(b, a), minus(c, a)];
  const cross = p.u * q.v - p.v * q.u;
  if (Math.abs(cross) <= TOO_NEAR * Math.max(distance(a, b), distance(a, c)))
    throw new ProgramError("the three points are in line, so no circle passes through them. Probe further round.");
  // The centre, from a, is as far from the origin as from p and from q.
  const [pp, qq] = [dot(p, p), dot(q, q)];
  const center = { u: a.u + (q.v * pp - p.v * qq) / (2 * cross), v: a.v + (p.u * qq - q.u * pp) / (2 * cross) };
  return { center, radius: distance(center, a) };
}

function wayBetween(from: Vector, to: Vector): Vector {
  const length = distance(from, to);
  if (length < TOO_NEAR)
    throw new ProgramError("two of the points are one, so they give no line. Probe further apart.");
  return { u: (to.u - from.u) / length, v: (to.v - from.v) / length };
}

/** The point nearest to `point` on the line through the other two. */
export function footOn(point: Vector, from: Vector, to: Vector): Vector {
  const way = wayBetween(from, to);
  return along(from, way, dot(minus(point, from), way));
}

export function midpoint(a: Vector, b: Vector): Vector {
  return along(a, minus(b, a), 0.5);
}

/** By how much the line's direction exceeds the expected one, within half a turn either way. */
export function skewDegrees(from: Vector, to: Vector, expectedDegrees: number): number {
  const { u, v } = wayBetween(from, to);
  const skew = (Math.atan2(v, u) * 180) / Math.PI - expectedDegrees;
  return skew - 360 * Math.ceil(skew / 360 - 0.5);
}
