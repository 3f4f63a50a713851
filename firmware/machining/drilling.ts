// The strokes of the canned cycles. A dialect gives the levels and the style; levels are machine coordinates.
import { ProgramError } from "../program/error.ts";
import { setSpeed, setSpindle } from "./auxiliary.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { line, needEncoder, rapid, send, straightFeed } from "./moves.ts";
import { LINE, type Move } from "./toolpath.ts";

export const MAX_PECKS = 10_000;
const SAME_LEVEL_MM = 1e-7;

/** The tool stands over the hole, at the R plane. */
export interface Hole {
  readonly axis: number;
  /** In place of `axis`: a direction of length 1 in X, Y and Z. A level is then the distance along it. */
  readonly way?: ArrayLike<number>;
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
  /** It goes there only when the pecks since its last trip add up to this. */
  readonly clearEveryMm?: number;
  /** When it stays in the hole, it breaks the chip by this or by the gap, whichever is more. */
  readonly backOffMm?: number;
  /** The feed starts again this far short of the depth reached. */
  readonly gapMm: number;
}

export interface Stroke {
  readonly pecks?: Pecks;
  /** At the bottom. */
  readonly dwellSeconds?: number;
  /** After the dwell: stop the spindle for the way out, and perhaps wait for the operator, who may jog out. */
  readonly atBottom?: "stopSpindle" | "manualRetract";
  /** Fine boring: the cutter leaves the hole this far off centre. */
  readonly shift?: Float64Array;
  /** Feed out as far as this level; the rest is a rapid. */
  readonly feedOutTo?: number;
  readonly outFeedFactor?: number;
}

export interface Tap {
  readonly direction: "cw" | "ccw";
  /** The lead; the modal feed gives it, if left out. */
  readonly mmPerRev?: number;
  /** R, if left out. */
  readonly feedOutTo?: number;
  /** At the bottom, after the reversal. Neither this nor the next applies to a rigid tap, which keeps the lead. */
  readonly dwellSeconds?: number;
  /** Follows the spindle's, if left out. */
  readonly outFeedFactor?: number;
  readonly outRpmFactor?: number;
  /** If left out: rigid where the spindle has an encoder, and else floating. A reversing head needs no reversal. */
  readonly holder?: "floating" | "rigid" | "reversing";
}

/** A hole along the line from the tool to `bottom`. The tool ends where it began. */
export function holeToward({ position }: Cnc, bottom: Float64Array): Hole {
  const back = [0, 1, 2].map((axis) => position[axis] - bottom[axis]);
  const depthMm = Math.hypot(...back);
  if (depthMm < SAME_LEVEL_MM) throw new ProgramError("this hole has no depth. Give a bottom away from the tool.");
  const way = back.map((value) => value / depthMm);
  const r = levelAlong(way, position);
  return { axis: 2, way, r, bottom: r - depthMm, clear: r };
}

/** Each peck is `lessMm` shallower than the last, down to `leastMm`. */
export function peckSchedule(firstMm: number, lessMm = 0, leastMm = 0): Pecks["depthMm"] {
  return (index) => Math.max(firstMm - index * lessMm, leastMm);
}

/** Call before anything moves. */
export function checkPecks({ r, bottom }: Hole, depthMm: number | Pecks["depthMm"]): void {
  let leftMm = Math.abs(r - bottom);
  let index = 0;
  do {
    const peckMm = typeof depthMm === "number" ? depthMm : depthMm(index);
    if (!(peckMm > 0)) throw new ProgramError("a peck must be deeper than zero. Give a positive depth.");
    if (++index > MAX_PECKS) throw new ProgramError(`this hole would take over ${MAX_PECKS} pecks. Make them deeper.`);
    leftMm -= peckMm;
  } while (leftMm > SAME_LEVEL_MM);
}

/** Each leg of a cycle ends at rest, so that no corner is rounded inside the hole. */
export function rapidTo(cnc: Cnc, to: Float64Array): Move | undefined {
  if (to.every((value, axis) => Math.abs(value - cnc.position[axis]) <= SAME_LEVEL_MM)) return undefined;
  const move = rapid(cnc, to);
  move.exactStop = true;
  return move;
}

export function rapidAlong(cnc: Cnc, axis: number, level: number): void {
  rapidTo(cnc, at(cnc, { axis }, level));
}

/** Drilling, pecking and boring. */
export function* drill(cnc: Cnc, hole: Hole, stroke: Stroke): Task {
  const { pecks, dwellSeconds, atBottom, shift, feedOutTo } = stroke;
  const direction = cnc.modes.spindle;
  if (pecks) yield* peck(cnc, hole, pecks);
  feedIn(cnc, hole, hole.bottom);
  if (dwellSeconds !== undefined) cnc.act({ type: "dwell", seconds: dwellSeconds });
  if (shift) {
    orientByHand(cnc);
    stepAside(cnc, shift, 1);
  } else if (atBottom) setSpindle(cnc, "off");
  if (atBottom === "manualRetract") yield* retractByHand(cnc);
  if (feedOutTo !== undefined) scaleFeed(feedIn(cnc, hole, feedOutTo), stroke.outFeedFactor ?? 1);
  rapidIn(cnc, hole, hole.clear);
  if (shift) stepAside(cnc, shift, -1);
  if (atBottom || shift) setSpindle(cnc, direction);
}

function* retractByHand(cnc: Cnc): Task {
  const { position, outbox, flow, modes } = cnc;
  const text = "The bore is at depth. Jog the cutter clear of the wall and out, then start.";
  if (modes.wrap) throw new ProgramError("a bore cannot be left by hand while an axis is wrapped. End the wrap first.");
  cnc.act({ type: "stop", optional: false, text, staysUp: true });
  position[2] = (yield { type: "position", line: flow.line }).position[2];
  outbox.standAt(position);
}

function* peck(cnc: Cnc, hole: Hole, pecks: Pecks): Task {
  const { retractTo, gapMm, backOffMm = 0, clearEveryMm = 0 } = pecks;
  checkPecks(hole, pecks.depthMm);
  const out = hole.bottom > hole.r ? -1 : 1;
  let level = hole.r;
  let cleared = level;
  for (let index = 0; out * ((level -= out * pecks.depthMm(index)) - hole.bottom) > SAME_LEVEL_MM; index++) {
    feedIn(cnc, hole, level);
    if (retractTo !== undefined && out * (cleared - level) > clearEveryMm - SAME_LEVEL_MM) {
      rapidIn(cnc, hole, retractTo);
      cleared = level;
    } else if (backOffMm > gapMm) rapidIn(cnc, hole, level + out * backOffMm);
    rapidIn(cnc, hole, level + out * gapMm);
    yield;
  }
}

/** In, reverse and out, with the feed override locked. The spindle starts if need be, and is left as it was. */
export function* tap(cnc: Cnc, hole: Hole, style: Tap): Task {
  const { direction, holder, feedOutTo = hole.r, dwellSeconds = 0, outRpmFactor = 1 } = style;
  const { modes } = cnc;
  const { spindle, rpm } = modes;
  if (rpm === 0 && holder !== "floating")
    throw new ProgramError("tapping needs a spindle speed. Give an S above zero first.");
  if (holder === "rigid") needEncoder(cnc, "rigid tapping");
  const to = at(cnc, hole, hole.bottom).slice();
  const mmPerMin = style.mmPerRev ? style.mmPerRev * rpm : straightFeed(cnc, to);
  const outRpm = rpm * outRpmFactor;

  if (holder === "rigid" || (!holder && cnc.machine.spindle.encoderCounts !== undefined)) {
    if (Math.abs(hole.r - hole.bottom) > SAME_LEVEL_MM)
      yield { type: "tap", line: cnc.flow.line, to, mmPerRev: mmPerMin / rpm, direction, rpm, outRpm };
  } else {
    if (!holder) warnOfHolder(cnc);
    if (spindle !== direction) setSpindle(cnc, direction);
    tapTo(cnc, to, mmPerMin);
    if (holder === "reversing") setSpeed(cnc, outRpm);
    else {
      modes.rpm = outRpm;
      setSpindle(cnc, direction === "cw" ? "ccw" : "cw");
    }
    if (dwellSeconds > 0) cnc.act({ type: "dwell", seconds: dwellSeconds });
    tapTo(cnc, at(cnc, hole, feedOutTo), mmPerMin * (style.outFeedFactor ?? outRpmFactor));
    modes.rpm = rpm;
    if (modes.spindle !== spindle || outRpm !== rpm) setSpindle(cnc, spindle);
  }
  rapidIn(cnc, hole, hole.clear);
}

function tapTo(cnc: Cnc, to: Float64Array, mmPerMin: number): void {
  const move = send(cnc, LINE, to, mmPerMin);
  move.exactStop = move.fixedFeed = true;
}

function warnOfHolder(cnc: Cnc): void {
  if (cnc.warned.has("tap")) return;
  cnc.assign(cnc.warned, "tap", 1);
  cnc.act({ type: "warning", text: "the spindle has no encoder, so this tap needs a floating holder." });
}

/** Back boring: in to the bottom off centre by `shift`, then cutting to `top`, and out the way it came. */
export function* backBore(cnc: Cnc, hole: Hole, shift: Float64Array, top: number, feedsBack = true): Task {
  const direction = cnc.modes.spindle;
  stepAside(cnc, shift, 1);
  orientByHand(cnc);
  rapidIn(cnc, hole, hole.bottom);
  stepAside(cnc, shift, -1);
  setSpindle(cnc, direction);
  feedIn(cnc, hole, top);
  if (feedsBack) feedIn(cnc, hole, hole.bottom);
  yield;
  orientByHand(cnc);
  stepAside(cnc, shift, 1);
  rapidIn(cnc, hole, hole.clear);
  stepAside(cnc, shift, -1);
  setSpindle(cnc, direction);
}

/** A spindle that stops at any angle would drag its cutter through the wall, and nothing here can orient one. */
export function orientByHand(cnc: Cnc): void {
  setSpindle(cnc, "off");
  cnc.act({ type: "message", text: "Turn the spindle by hand until the cutter will clear the hole, then start." });
  cnc.act({ type: "stop", optional: false });
}

function stepAside(cnc: Cnc, shift: Float64Array, sign: number): void {
  straighten(
    rapidTo(
      cnc,
      cnc.position.map((value, axis) => value + sign * (shift[axis] ?? 0)),
    ),
  );
}

function rapidIn(cnc: Cnc, hole: Hole, level: number): void {
  straighten(rapidTo(cnc, at(cnc, hole, level)));
}

/** Inside a hole there is no room for a dog-leg. */
function straighten(move: Move | undefined): void {
  if (move) move.shape = 0;
}

function feedIn(cnc: Cnc, hole: Hole, level: number): Move {
  const move = line(cnc, at(cnc, hole, level));
  move.exactStop = true;
  return move;
}

function scaleFeed(move: Move, factor: number): void {
  move.feed *= factor;
  move.mmPerRev *= factor;
}

function at({ target, position }: Cnc, { axis, way }: Pick<Hole, "axis" | "way">, level: number): Float64Array {
  target.set(position);
  if (way) {
    const byMm = level - levelAlong(way, position);
    for (let index = 0; index < 3; index++) target[index] += way[index] * byMm;
  } else target[axis] = level;
  return target;
}

function levelAlong(way: ArrayLike<number>, point: Float64Array): number {
  return way[0] * point[0] + way[1] * point[1] + way[2] * point[2];
}
