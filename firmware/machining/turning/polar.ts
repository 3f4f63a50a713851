// Milling on a lathe's face: the program moves in an XY plane, and the machine makes each move with X and C.
import { ProgramError } from "../../program/error.ts";
import { X, Y, Z } from "../../program/letters.ts";
import type { Cnc } from "../cnc.ts";
import { type Action, ARC, LINE, Move, PLANES, RAPID } from "../toolpath.ts";

export const C = 5;
const RADIANS = Math.PI / 180;
const SHORTEST_MM = 0.002;
const STILL_MM = 1e-6;

/** Gives a move that turns C the feed at which a point at this radius goes `mmPerMin` over the work. */
export function feedAround(move: Move, from: Float64Array, radiusMm: number, mmPerMin: number): void {
  const degrees = Math.abs(move.to[C] - from[C]);
  const linear = Math.hypot(move.to[X] - from[X], move.to[Y] - from[Y], move.to[Z] - from[Z]);
  const overWork = Math.hypot(linear, degrees * RADIANS * radiusMm) || SHORTEST_MM;
  move.feed = (mmPerMin * (linear || degrees)) / overWork;
  move.mmPerRev = 0;
}

/** Call with the outbox empty. Until `leavePolar`, `cnc.position` holds the point in the plane. */
export function enterPolar(cnc: Cnc): PolarPlane {
  const { position, frame, outbox } = cnc;
  const plane = new PolarPlane(position.slice(), frame.origin.slice(), cnc.machine.toleranceMm);
  position.set(plane.at);
  outbox.standAt(position);
  outbox.filter = (item) => plane.convert(item);
  frame.scale[X] = cnc.unitMm;
  cnc.fittedAxes = (cnc.fittedAxes | (1 << Y)) & ~(1 << C);
  return plane;
}

/** `real` is where the machine stands. */
export function leavePolar(cnc: Cnc, real: Float64Array): void {
  const { position, outbox, machine } = cnc;
  position.set(real);
  outbox.standAt(position);
  outbox.filter = undefined;
  cnc.setUnits(cnc.modes.units);
  cnc.fittedAxes = (cnc.fittedAxes & ~(machine.axes[Y] ? 0 : 1 << Y)) | (1 << C);
}

export class PolarPlane {
  /** Where the tool is in the plane. */
  readonly at: Float64Array;

  constructor(
    readonly real: Float64Array,
    private readonly origin: Float64Array,
    private readonly toleranceMm: number,
  ) {
    const radius = real[X] - origin[X];
    const angle = (real[C] - origin[C]) * RADIANS;
    this.at = real.slice();
    this.at[X] = origin[X] + radius * Math.cos(angle);
    this.at[Y] = origin[Y] + radius * Math.sin(angle);
  }

  *convert(item: Move | Action): Generator<Move | Action> {
    if (!(item instanceof Move)) return yield item;
    const { at, real, origin } = this;
    const from = at.slice();
    const [u, v] = PLANES[item.plane];
    const arc = item.kind === ARC;
    const arcRadius = arc ? Math.hypot(from[u] - item.centerU, from[v] - item.centerV) : Infinity;
    const arcStart = Math.atan2(from[v] - item.centerV, from[u] - item.centerU);
    const flatMm = arc ? arcRadius * Math.abs(item.sweep) : Math.hypot(item.to[X] - from[X], item.to[Y] - from[Y]);
    const lengthMm = Math.hypot(flatMm, item.to[Z] - from[Z]);
    const piece = Object.assign(item.copy(), { kind: item.kind === RAPID ? RAPID : LINE, mmPerRev: 0 });
    for (let share = 0; share < 1 && lengthMm > STILL_MM;) {
      // Even steps of radius and angle stray about length² / 7r from a line, and a chord length² / 8r from its arc.
      const bend = Math.min(Math.abs(real[X] - origin[X]), arcRadius);
      const stepMm = Math.max(SHORTEST_MM, Math.min(Math.sqrt(3 * this.toleranceMm * bend), bend / 2));
      const next = Math.min(1, share + stepMm / flatMm);
      for (const axis of [X, Y, Z]) at[axis] = from[axis] + (item.to[axis] - from[axis]) * next;
      if (arc && next < 1) {
        at[u] = item.centerU + arcRadius * Math.cos(arcStart + item.sweep * next);
        at[v] = item.centerV + arcRadius * Math.sin(arcStart + item.sweep * next);
      }
      const travel = this.reach(share > 0);
      piece.to.set(real);
      piece.exactStop = item.exactStop && next === 1;
      if (item.kind !== RAPID) piece.feed = (item.feed * travel) / (lengthMm * (next - share)) || item.feed;
      share = next;
      yield piece;
    }
  }

  /** Brings `real` to `at`, and returns how far that is as a feed counts: millimetres, or else degrees. */
  private reach(midway: boolean): number {
    const { at, real, origin } = this;
    const [x, y] = [at[X] - origin[X], at[Y] - origin[Y]];
    const side = real[X] < origin[X] ? -1 : 1;
    const radius = side * Math.hypot(x, y);
    const bearing = Math.abs(radius) < STILL_MM ? real[C] : origin[C] + Math.atan2(side * y, side * x) / RADIANS;
    const turn = bearing - real[C] - 360 * Math.round((bearing - real[C]) / 360);
    if (midway && Math.abs(turn) > 60)
      throw new ProgramError("this move crosses the spindle's axis. Pass to one side of it, in two cuts if need be.");
    const dx = Math.abs(origin[X] + radius - real[X]) < STILL_MM ? 0 : origin[X] + radius - real[X];
    const linear = Math.hypot(dx, at[Z] - real[Z]);
    real[X] += dx;
    real[Z] = at[Z];
    real[C] += turn;
    return linear || Math.abs(turn);
  }
}
