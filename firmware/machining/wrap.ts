// Wraps a flat path round a cylinder: a linear axis stands still, and its travel turns a rotary one.
import { AXIS_NAMES } from "../machine/machine.ts";
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import type { Filter } from "./outbox.ts";
import { type Action, ARC, LINE, Move, PLANES } from "./toolpath.ts";

/** How far the lines that stand for an arc may stray from it. */
const CHORD_MM = 0.002;
const NO_LENGTH_MM = 1e-7;

export interface Cylinder {
  readonly linear: number;
  readonly rotary: number;
  readonly degreesPerMm: number;
  /** Machine positions that correspond; where the tool is, if left out. */
  readonly linearAt?: number;
  readonly rotaryAt?: number;
}

/** An order to wrap from here on, or no longer. The tool has not moved, but its position now reads `position`. */
export class Rewrap {
  constructor(
    readonly wrap: Wrap | undefined,
    readonly position: Float64Array,
  ) {}
}

/** Starts, replaces or ends the wrap. Nothing moves. */
export function wrap(cnc: Cnc, cylinder: Cylinder | undefined): void {
  const { modes, position } = cnc;
  if (!cylinder && !modes.wrap) return;
  if (modes.wrap) position.set(modes.wrap.roll(position));
  modes.wrap = undefined;
  if (cylinder) {
    const { linear, rotary, degreesPerMm, linearAt = position[linear], rotaryAt = position[rotary] } = cylinder;
    cnc.refuseUnderCompensation("wrapping an axis");
    if (!(cnc.fittedAxes & (1 << rotary)))
      throw new ProgramError(
        `this machine has no ${AXIS_NAMES[rotary]} axis to wrap onto. Add it to the machine file.`,
      );
    if (degreesPerMm === 0 || !Number.isFinite(degreesPerMm))
      throw new ProgramError("the cylinder to wrap onto has no size. Give one above zero.");
    const flatStart = linearAt + (position[rotary] - rotaryAt) / degreesPerMm;
    modes.wrap = new Wrap(cylinder, position[linear], flatStart);
    position[linear] = flatStart;
  }
  cnc.outbox.stage(new Rewrap(modes.wrap, position.slice()));
}

export class Wrap {
  constructor(
    private readonly cylinder: Cylinder,
    /** Where the linear axis stands. */
    private readonly parkedAt: number,
    /** The flat position at which the rotary axis is where its own words put it. */
    private readonly flatStart: number,
  ) {}

  roll(flat: Float64Array): Float64Array {
    const { linear, rotary, degreesPerMm } = this.cylinder;
    const point = flat.slice();
    point[rotary] += (flat[linear] - this.flatStart) * degreesPerMm;
    point[linear] = this.parkedAt;
    return point;
  }

  /** The flat position that has the rotary word of `like`. */
  unroll(point: Float64Array, like: Float64Array): Float64Array {
    const { linear, rotary, degreesPerMm } = this.cylinder;
    const flat = point.slice();
    flat[linear] = this.flatStart + (point[rotary] - like[rotary]) / degreesPerMm;
    flat[rotary] = like[rotary];
    return flat;
  }

  /** Turns flat moves, from this flat position on, into the machine's. */
  filterFrom(start: Float64Array): Filter {
    const at = start.slice();
    return (item) => this.send(item, at);
  }

  private *send(item: Move | Action, at: Float64Array): Iterator<Move | Action> {
    if (!(item instanceof Move)) return yield item;
    const move = item.copy();
    if (item.kind === ARC) {
      move.kind = LINE;
      move.exactStop = false;
      for (const point of chords(item, at.slice())) yield this.aim(move, item, at, point);
      move.exactStop = item.exactStop;
    }
    yield this.aim(move, item, at, item.to);
  }

  /** The move takes the time that it would on the flat. */
  private aim(move: Move, { feed, mmPerRev }: Move, at: Float64Array, flat: Float64Array): Move {
    const from = this.roll(at);
    const to = this.roll(flat);
    // The least travel of X, Y or Z would make the feed theirs.
    for (let axis = 0; axis < 3; axis++) if (Math.abs(to[axis] - from[axis]) < NO_LENGTH_MM) to[axis] = from[axis];
    const factor = travel(from, to) / travel(at, flat) || 1;
    move.to.set(to);
    move.feed = feed * factor;
    move.mmPerRev = mmPerRev * factor;
    for (let axis = 0; axis < at.length; axis++)
      at[axis] = axis < 3 && axis !== this.cylinder.linear ? to[axis] : flat[axis];
    return move;
  }
}

/** What a feed counts: millimetres, or degrees where only rotary axes move. */
function travel(a: Float64Array, b: Float64Array): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) || Math.hypot(a[3] - b[3], a[4] - b[4], a[5] - b[5]);
}

/** Points along an arc, but for its ends. */
function* chords({ to, plane, centerU, centerV, sweep }: Move, from: Float64Array): Iterable<Float64Array> {
  const [u, v] = PLANES[plane];
  const first = Math.atan2(from[v] - centerV, from[u] - centerU);
  const startRadius = Math.hypot(from[u] - centerU, from[v] - centerV);
  const endRadius = Math.hypot(to[u] - centerU, to[v] - centerV);
  // A chord over the angle a lies r × a² / 8 inside its arc.
  const count = Math.ceil(Math.abs(sweep) / Math.sqrt((8 * CHORD_MM) / Math.max(startRadius, endRadius)));
  for (let index = 1; index < count; index++) {
    const part = index / count;
    const point = from.map((value, axis) => value + (to[axis] - value) * part);
    const radius = startRadius + (endRadius - startRadius) * part;
    point[u] = centerU + radius * Math.cos(first + sweep * part);
    point[v] = centerV + radius * Math.sin(first + sweep * part);
    yield point;
  }
}
