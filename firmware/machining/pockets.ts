// Round and rectangular pockets, and bore walls. The tool starts and ends at the centre, and stays at its depth.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { Curve } from "./curve.ts";
import { ORIGIN, Pen } from "./pen.ts";

const MAX_PASSES = 10_000;
const SLACK_MM = 1e-6;
/** Between square laps, the gap on the diagonal closes at this many tool radii: 1 + 1/√2. */
const CORNER_STEP = 1 + Math.SQRT1_2;

interface Pocket {
  readonly toolRadiusMm: number;
  /** 1 is counter-clockwise. */
  readonly direction: 1 | -1;
}

export interface RoundPocket extends Pocket {
  /** Of the finished wall. */
  readonly radiusMm: number;
  /** Without it only the wall is cut. */
  readonly stepMm?: number;
  /** The wall of the first lap, after which each lap adds `stepMm`. Without it, equal steps lead from the centre. */
  readonly firstRadiusMm?: number;
  /** Of the finished wall. */
  readonly laps?: number;
}

export interface RectangularPocket extends Pocket {
  readonly widthMm: number;
  readonly heightMm: number;
  /** The largest step. */
  readonly stepMm: number;
  /** Of the flat of a tool with a corner radius. */
  readonly flatRadiusMm?: number;
}

/** How many steps of at most `stepMm` cover a length. */
export function countSteps(lengthMm: number, stepMm: number): number {
  if (!(stepMm > 0)) throw new ProgramError("the step between passes must be above zero. Give a positive one.");
  const count = Math.max(Math.ceil((lengthMm - SLACK_MM) / stepMm), 0);
  if (count > MAX_PASSES) throw new ProgramError(`this would take over ${MAX_PASSES} passes. Give a larger step.`);
  return count;
}

/** Refuses what `roundPocket` would, for a code that moves before it. */
export function checkRoundPocket(cnc: Cnc, pocket: RoundPocket): void {
  planLaps(cnc, new Pen(cnc, "a pocket"), pocket);
}

export function* roundPocket(cnc: Cnc, pocket: RoundPocket): Task {
  const pen = new Pen(cnc, "a pocket");
  const { first, step, steps, last } = planLaps(cnc, pen, pocket);
  const halfTurn = Math.PI * pocket.direction;
  let at = ORIGIN;
  for (let lap = 0; lap < steps + (pocket.laps ?? 1); lap++) {
    const to = { u: lap < steps ? first + lap * step : last, v: 0 };
    // A half circle meets the lap at a tangent, and so leaves no mark.
    pen.follow(Curve.bent(at, to, halfTurn));
    pen.follow(new Curve(to, to, 2 * halfTurn, ORIGIN));
    at = to;
    yield;
  }
  pen.follow(Curve.bent(at, ORIGIN, halfTurn));
}

export function* rectangularPocket(cnc: Cnc, pocket: RectangularPocket): Task {
  const { toolRadiusMm, direction, stepMm, flatRadiusMm = toolRadiusMm } = pocket;
  const pen = new Pen(cnc, "a pocket");
  const halfWidth = reach(cnc, (pocket.widthMm * pen.scale) / 2, toolRadiusMm, -SLACK_MM);
  const halfHeight = reach(cnc, (pocket.heightMm * pen.scale) / 2, toolRadiusMm, -SLACK_MM);
  const narrow = Math.min(halfWidth, halfHeight);
  const steps = countSteps(narrow, Math.min(stepMm, CORNER_STEP * flatRadiusMm || Infinity));
  // The innermost lap has no width: it is the slot along the middle.
  for (let left = steps; left >= 0; left--) {
    const inset = left && (narrow * left) / steps;
    const u = halfWidth - inset;
    const v = (halfHeight - inset) * direction;
    pen.lineTo({ u, v: 0 });
    pen.lineTo({ u, v });
    pen.lineTo({ u: -u, v });
    pen.lineTo({ u: -u, v: -v });
    pen.lineTo({ u, v: -v });
    pen.lineTo({ u, v: 0 });
    yield;
  }
  pen.lineTo(ORIGIN);
}

/** Radii of the tool's centre: `steps` laps from `first` on, and then `last`. */
function planLaps(cnc: Cnc, { scale }: Pen, pocket: RoundPocket): Record<"first" | "step" | "steps" | "last", number> {
  const { radiusMm, firstRadiusMm, stepMm, toolRadiusMm } = pocket;
  const last = reach(cnc, radiusMm * scale, toolRadiusMm, SLACK_MM);
  if (stepMm === undefined) return { first: last, step: 0, steps: 0, last };
  if (firstRadiusMm === undefined) {
    const laps = Math.max(countSteps(last, stepMm), 1);
    return { first: last / laps, step: last / laps, steps: laps - 1, last };
  }
  const first = reach(cnc, firstRadiusMm * scale, toolRadiusMm, SLACK_MM);
  if (first > last + SLACK_MM)
    throw new ProgramError("the first circle is larger than the finished one. Make it the smaller of the two.");
  return { first, step: stepMm, steps: countSteps(last - first, stepMm), last };
}

/** How far the tool's centre may go toward a wall that is `wallMm` away. It must be `leastMm` or more. */
function reach(cnc: Cnc, wallMm: number, toolRadiusMm: number, leastMm: number): number {
  if (wallMm > 0 && wallMm - toolRadiusMm >= leastMm) return Math.max(wallMm - toolRadiusMm, 0);
  throw new ProgramError(
    `a tool of ${cnc.showLength(2 * toolRadiusMm)} has no room in a cut ${cnc.showLength(2 * wallMm)} across. Check the size and the tool's diameter.`,
  );
}
