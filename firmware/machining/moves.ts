// Straight moves: where a block's words lead, and at what feed.
import type { Block } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { AXIS_WORDS } from "../program/letters.ts";
import type { Cnc } from "./cnc.ts";
import { LINE, type Move, PLANES, RAPID } from "./toolpath.ts";

/** The machine position that the block's axis words name. It is `cnc.target`, so the next call overwrites it. */
export function targetOf(cnc: Cnc, block: Block): Float64Array {
  const { target, modes, frame } = cnc;
  target.set(cnc.position);
  if (!modes.machineCoordinatesOnce) frame.resolve(block, modes.incremental, target);
  else forEachAxis(cnc, block, (axis, value) => (target[axis] = value));
  return target;
}

/** Visits the block's axis words, as millimetres and degrees with no offset. */
export function forEachAxis(cnc: Cnc, block: Block, visit: (axis: number, value: number) => void): void {
  for (let axis = 0; (1 << axis) & AXIS_WORDS; axis++)
    if (block.has(axis)) visit(axis, block.values[axis] * cnc.frame.scale[axis]);
}

export function rapid(cnc: Cnc, to: Float64Array): Move {
  return send(cnc, RAPID, to, cnc.modes.rapidFeed);
}

/** The move is staged, so the caller may still adjust it. */
export function line(cnc: Cnc, to: Float64Array): Move {
  return send(cnc, LINE, to, straightFeed(cnc, to));
}

/** A line at a feed of its own, whatever the modes say. */
export function feedAt(cnc: Cnc, to: Float64Array, mmPerMin: number): Move {
  const move = send(cnc, LINE, to, mmPerMin);
  move.mmPerRev = 0;
  return move;
}

/** A line that follows the spindle's encoder. `mmPerRev` counts along it. */
export function thread(cnc: Cnc, to: Float64Array, mmPerRev: number): Move {
  const { rpm } = cnc.modes;
  readyToThread(cnc);
  if (!(mmPerRev > 0)) throw new ProgramError("this thread has no lead. Give one above zero.");
  const move = send(cnc, LINE, to, mmPerRev * rpm);
  move.mmPerRev = mmPerRev;
  move.geared = move.fixedFeed = true;
  return move;
}

export function readyToThread(cnc: Cnc): void {
  needEncoder(cnc, "threading");
  if (cnc.modes.spindle === "off" || cnc.modes.rpm === 0)
    throw new ProgramError("threading needs the spindle turning. Give S, and M3 or M4, first.");
}

export function needEncoder({ machine }: Cnc, what: string): void {
  if (machine.spindle.encoderCounts === undefined)
    throw new ProgramError(`${what} needs a spindle encoder. Fit one, and set spindle.encoderCounts.`);
}

/** The next position of a rotary axis that reads `toDegrees` on its dial. Direction 0 takes the shorter way. */
export function turnTo(fromDegrees: number, toDegrees: number, direction: 1 | -1 | 0): number {
  const turns = (fromDegrees - toDegrees) / 360;
  // An axis that is there but for rounding stays, and does not go a whole turn.
  const whole = direction === 0 ? Math.round(turns) : direction * Math.ceil(direction * turns - 1e-9);
  return toDegrees + 360 * whole;
}

export function straightFeed(cnc: Cnc, to: Float64Array): number {
  const from = cnc.position;
  const length = Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  const degrees = length > 0 ? 0 : Math.hypot(to[3] - from[3], to[4] - from[4], to[5] - from[5]);
  if (degrees === 0) return feedAlong(cnc, length);
  // F was read as a length, but here it counts degrees.
  return feedAlong(cnc, degrees) / (cnc.modes.feedMode === "inverseTime" ? 1 : cnc.unitMm);
}

/** The feed a minute for a move of this length. Refuses when there is none. */
export function feedAlong(cnc: Cnc, length: number): number {
  const { feed, feedMode, rpm } = cnc.modes;
  if (feed === 0 && feedMode === "inverseTime")
    throw new ProgramError("under inverse time every feed move needs an F of its own. Add one.");
  if (feed === 0) throw new ProgramError("there is no feed rate for this move. Give an F above zero, here or before.");
  if (feedMode === "perMinute") return feed;
  if (feedMode === "inverseTime") return feed * (length || 1);
  if (rpm === 0) throw new ProgramError("feed per revolution needs a spindle speed. Give an S above zero first.");
  return feed * rpm;
}

/** The time of a move at its feed; 0 for a rapid. */
export function minutesOf(from: Float64Array, { kind, to, feed, plane, centerU, centerV, sweep }: Move): number {
  if (kind === RAPID) return 0;
  const span = (first: number): number => Math.hypot(...[0, 1, 2].map((axis) => to[first + axis] - from[first + axis]));
  if (kind === LINE) return (span(0) || span(3)) / feed;
  const [u, v, normal] = PLANES[plane];
  return Math.hypot(sweep * Math.hypot(from[u] - centerU, from[v] - centerV), to[normal] - from[normal]) / feed;
}

export function send(cnc: Cnc, kind: Move["kind"], to: Float64Array, feed: number): Move {
  const { modes, flow, outbox } = cnc;
  const move = outbox.newMove();
  move.to.set(to);
  move.kind = kind;
  move.line = flow.line;
  move.feed = feed;
  move.exactStop = (modes.exactStop || modes.exactStopOnce) && modes.heedsExactStop;
  move.toleranceMm = modes.toleranceMm;
  move.fixedFeed = !modes.overrides;
  move.mmPerRev = kind !== RAPID && modes.feedMode === "perRevolution" ? feed / modes.rpm : 0;
  move.geared = false;
  move.startDegrees = 0;
  move.shape = kind === RAPID ? (cnc.dialect.rapidShape ?? 0) : 0;
  move.program = flow.frame.program.name;
  outbox.stage(move);
  cnc.lastStart.set(cnc.position);
  cnc.position.set(to);
  if (cnc.frame.mapping) cnc.frame.movedTo(to);
  return move;
}
