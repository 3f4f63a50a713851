// The strokes of the canned cycles. A dialect gives the levels and the style; levels are machine coordinates.
import { ProgramError } from "../program/error.ts";
import { setSpindle } from "./auxiliary.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { line, rapid } from "./moves.ts";
import type { Move } from "./toolpath.ts";

export const MAX_PECKS = 10_000;
const SAME_LEVEL_MM = 1e-7;

/** The tool stands over the hole, at the R plane. */
export interface Hole {
  /** The axis that drills, toward its negative end. */
  readonly axis: number;
  readonly r: number;
  readonly bottom: number;
  /** Where the tool ends. */
  readonly clear: number;
}

export interface Pecks {
  /** The depth of the first peck (0), the second (1) and so on. */
  depthMm(index: number): number;
  /** Where the tool goes to clear the chips; undefined to stay in the hole. */
  readonly retractTo: number | undefined;
  /** The feed starts again this far above the depth reached. */
  readonly gapMm: number;
}

export interface Stroke {
  readonly pecks?: Pecks;
  /** At the bottom. */
  readonly dwellSeconds?: number;
  /** After the dwell: stop the spindle for the way out, and perhaps wait for the operator too. */
  readonly atBottom?: "stopSpindle" | "stopProgram";
  /** Feed out as far as this level; the rest is a rapid. */
  readonly feedOutTo?: number;
}

/** Each leg of a cycle ends at rest, so that no corner is rounded inside the hole. */
export function rapidTo(cnc: Cnc, to: Float64Array): void {
  if (to.some((value, axis) => Math.abs(value - cnc.position[axis]) > SAME_LEVEL_MM)) rapid(cnc, to).exactStop = true;
}

export function rapidAlong(cnc: Cnc, axis: number, level: number): void {
  rapidTo(cnc, at(cnc, axis, level));
}

function feedAlong(cnc: Cnc, axis: number, level: number): Move {
  const move = line(cnc, at(cnc, axis, level));
  move.exactStop = true;
  return move;
}

function at(cnc: Cnc, axis: number, level: number): Float64Array {
  cnc.target.set(cnc.position);
  cnc.target[axis] = level;
  return cnc.target;
}

/** Call before anything moves. */
export function checkPecks(hole: Hole, smallestMm: number): void {
  if (!(smallestMm > 0)) throw new ProgramError("a peck must be deeper than zero. Give a positive depth.");
  if ((hole.r - hole.bottom) / smallestMm > MAX_PECKS)
    throw new ProgramError(`this hole would take over ${MAX_PECKS} pecks. Make them deeper.`);
}

/** Drilling, pecking and boring. */
export function* drill(cnc: Cnc, hole: Hole, { pecks, dwellSeconds, atBottom, feedOutTo }: Stroke): Task {
  const { axis, bottom } = hole;
  const direction = cnc.modes.spindle;
  if (pecks) {
    for (let index = 0, level = hole.r; (level -= pecks.depthMm(index)) > bottom + SAME_LEVEL_MM; index++) {
      feedAlong(cnc, axis, level);
      if (pecks.retractTo !== undefined) rapidAlong(cnc, axis, pecks.retractTo);
      rapidAlong(cnc, axis, level + pecks.gapMm);
      yield;
    }
  }
  feedAlong(cnc, axis, bottom);
  if (dwellSeconds !== undefined) cnc.act({ type: "dwell", seconds: dwellSeconds });
  if (atBottom) setSpindle(cnc, "off");
  if (atBottom === "stopProgram") cnc.act({ type: "stop", optional: false });
  if (feedOutTo !== undefined) feedAlong(cnc, axis, feedOutTo);
  rapidAlong(cnc, axis, hole.clear);
  if (atBottom) setSpindle(cnc, direction);
}

/** Tapping with a floating holder: in, reverse, and out as far as `feedOutTo`, with the feed override locked. */
export function tap(cnc: Cnc, { axis, bottom, clear }: Hole, dwellSeconds: number, feedOutTo: number): void {
  const direction = cnc.modes.spindle;
  feedAlong(cnc, axis, bottom).fixedFeed = true;
  setSpindle(cnc, direction === "cw" ? "ccw" : "cw");
  if (dwellSeconds > 0) cnc.act({ type: "dwell", seconds: dwellSeconds });
  feedAlong(cnc, axis, feedOutTo).fixedFeed = true;
  setSpindle(cnc, direction);
  rapidAlong(cnc, axis, clear);
}

/** Back boring: down through the hole off centre by `shift`, then cutting up to `top` and back. */
export function* backBore(cnc: Cnc, { axis, bottom, clear }: Hole, shift: Float64Array, top: number): Task {
  const direction = cnc.modes.spindle;
  const step = (sign: number): void =>
    rapidTo(
      cnc,
      cnc.position.map((value, index) => value + sign * shift[index]),
    );
  step(1);
  orientByHand(cnc);
  rapidAlong(cnc, axis, bottom);
  step(-1);
  setSpindle(cnc, direction);
  feedAlong(cnc, axis, top);
  feedAlong(cnc, axis, bottom);
  yield;
  orientByHand(cnc);
  step(1);
  rapidAlong(cnc, axis, clear);
  step(-1);
  setSpindle(cnc, direction);
}

/** A spindle that stops at any angle would drag its cutter through the wall, and nothing here can orient one. */
function orientByHand(cnc: Cnc): void {
  setSpindle(cnc, "off");
  cnc.act({ type: "message", text: "Turn the spindle by hand until the cutter will clear the hole, then start." });
  cnc.act({ type: "stop", optional: false });
}
