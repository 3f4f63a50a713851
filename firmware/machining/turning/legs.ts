// What turning cycles are made of. They are worked out in the ZX plane of the machine: u is Z, and v is X as a radius.
import { ProgramError } from "../../program/error.ts";
import { X, Z } from "../../program/letters.ts";
import type { Cnc } from "../cnc.ts";
import type { Task } from "../codes.ts";
import { distance, type Vector } from "../element.ts";
import { feedAlong, rapid, send, thread } from "../moves.ts";
import { ARC, LINE, type Move, RAPID } from "../toolpath.ts";
import { rpmAt } from "./surface.ts";

export const SAME_MM = 1e-6;
export const MAX_PASSES = 10_000;

/** A move to (u, v), from wherever the last one ended. */
export interface Leg extends Vector {
  readonly rapid?: boolean;
  /** An arc has a centre, and a sweep in radians from u toward v. */
  readonly center?: Vector;
  readonly sweep?: number;
  /** A thread: how far a turn of the spindle takes the axis that moves further. */
  readonly leadMm?: number;
  readonly startDegrees?: number;
}

/** The machine axis along which a cycle's strokes run. */
export type StrokeAxis = typeof X | typeof Z;

export const flat = (position: Float64Array): Vector => ({ u: position[Z], v: position[X] });
export const rapidLeg = ({ u, v }: Vector): Leg => ({ u, v, rapid: true });
export const feedLeg = ({ u, v }: Vector): Leg => ({ u, v });

/** Coordinates in which one routine serves both stroke axes and all four quadrants: u runs along the strokes. */
export class Quadrant {
  constructor(
    private readonly axis: StrokeAxis,
    private readonly signU = 1,
    private readonly signV = 1,
  ) {}

  into(leg: Leg): Leg {
    return this.map(leg, ({ u, v }) =>
      this.axis === Z ? { u: u * this.signU, v: v * this.signV } : { u: v * this.signU, v: u * this.signV },
    );
  }

  *outOf(legs: Iterable<Leg>): Generator<Leg> {
    for (const leg of legs)
      yield this.map(leg, ({ u, v }) =>
        this.axis === Z ? { u: u * this.signU, v: v * this.signV } : { u: v * this.signV, v: u * this.signU },
      );
  }

  private map(leg: Leg, place: (point: Vector) => Vector): Leg {
    const moved = { ...leg, ...place(leg) };
    if (!leg.center) return moved;
    const hand = this.signU * this.signV * (this.axis === Z ? 1 : -1);
    return { ...moved, center: place(leg.center), sweep: leg.sweep! * hand };
  }
}

export function shifted(leg: Leg, by: Vector): Leg {
  const moved = { ...leg, u: leg.u + by.u, v: leg.v + by.v };
  return leg.center ? { ...moved, center: { u: leg.center.u + by.u, v: leg.center.v + by.v } } : moved;
}

export function legOf({ to, kind, centerU, centerV, sweep }: Move): Leg {
  const end = flat(to);
  return kind === ARC ? { ...end, center: { u: centerU, v: centerV }, sweep } : kind === RAPID ? rapidLeg(end) : end;
}

/** `what` is a plural, such as "pecks". */
export function checkCount(lengthMm: number, stepMm: number, what: string): void {
  if (!(lengthMm / stepMm <= MAX_PASSES))
    throw new ProgramError(`this cycle would take over ${MAX_PASSES} ${what}. Make each one larger.`);
}

/** Sends the legs at the feed in force, one a step. Only a corner between two cuts may be blended. */
export function* cut(cnc: Cnc, legs: Iterable<Leg>): Task {
  let held: Leg | undefined;
  let at: Vector = flat(cnc.position);
  for (const leg of legs) {
    if (!leg.center && distance(at, leg) < SAME_MM) continue;
    if (held) {
      sendLeg(cnc, held).exactStop ||= held.rapid === true || leg.rapid === true;
      yield;
    }
    at = held = leg;
  }
  if (held) sendLeg(cnc, held).exactStop = true;
}

export function sendLeg(cnc: Cnc, leg: Leg): Move {
  const { target, position, modes } = cnc;
  const { center, leadMm } = leg;
  const du = Math.abs(leg.u - position[Z]);
  const dv = Math.abs(leg.v - position[X]);
  target.set(position);
  target[Z] = leg.u;
  target[X] = leg.v;
  if (leg.rapid) return rapid(cnc, target);
  if (leadMm) {
    const move = thread(cnc, target, (leadMm * Math.hypot(du, dv)) / Math.max(du, dv));
    return Object.assign(move, { exactStop: false, startDegrees: leg.startDegrees ?? 0 });
  }
  if (modes.surface) modes.rpm = rpmAt(modes.surface, leg.v);
  const move = send(cnc, center ? ARC : LINE, target, feedAlong(cnc, Math.hypot(du, dv)));
  return center ? Object.assign(move, { plane: "ZX", centerU: center.u, centerV: center.v, sweep: leg.sweep }) : move;
}
