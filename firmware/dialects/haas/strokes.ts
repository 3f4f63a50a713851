// What each canned cycle does in one hole.
import type { Task } from "../../machining/codes.ts";
import { backBore, checkPecks, drill, type Hole, peckSchedule, type Stroke, tap } from "../../machining/drilling.ts";
import { AXIS_COUNT } from "../../machine/machine.ts";
import { ProgramError } from "../../program/error.ts";
import { choiceOf, lengthOf, numberOf } from "./common/settings.ts";
import type { Cycle, Mill } from "./modes.ts";

/** Refuses before anything moves. The task that it returns runs with the tool over the hole, at R. */
export type Strokes = (cnc: Mill, hole: Hole, cycle: Cycle) => Task;

export function boring(stroke: Stroke, { dwells = false, feedsOut = false } = {}): Strokes {
  return (cnc, hole, { dwellSeconds }) =>
    drill(cnc, hole, {
      ...stroke,
      dwellSeconds: dwells ? dwellSeconds : undefined,
      feedOutTo: feedsOut ? hole.r : undefined,
    });
}

export function pecking(leavesHole: boolean): Strokes {
  return (cnc, hole, { words: { I, J = 0, K = 0, Q }, dwellSeconds }) => {
    const { unitMm } = cnc;
    if (I === undefined && Q === undefined) return drill(cnc, hole, { dwellSeconds });
    const depthMm = Q === undefined ? peckSchedule(I! * unitMm, J * unitMm, K * unitMm) : peckSchedule(Q * unitMm);
    checkPecks(hole, depthMm);
    const clearEveryMm = Q === undefined || leavesHole ? 0 : K * unitMm;
    const retractTo = leavesHole ? hole.r + lengthOf(cnc, 52) : clearEveryMm > 0 ? hole.r : undefined;
    return drill(cnc, hole, { dwellSeconds, pecks: { depthMm, retractTo, clearEveryMm, gapMm: lengthOf(cnc, 22) } });
  };
}

export function tapping(direction: "cw" | "ccw", holder?: "floating" | "rigid"): Strokes {
  return (cnc, hole, { words }) => {
    if (cnc.modes.rpm === 0) throw new ProgramError("tapping needs a spindle speed. Give S, here or before.");
    const outRpmFactor = holder ? 1 : Math.max(words.J ?? numberOf(cnc, 130), 1);
    return tap(cnc, hole, { direction, holder, outRpmFactor });
  };
}

/** It follows the cutter in the spindle, so no rotation or mirror applies. */
function shiftOf(cnc: Mill, { I = 0, J = 0, Q }: Cycle["words"]): Float64Array {
  const shift = new Float64Array(AXIS_COUNT);
  const [axis, sign] = choiceOf(cnc, 27);
  if (Q === undefined) shift.set([I * cnc.unitMm, J * cnc.unitMm]);
  else shift[axis === "X" ? 0 : 1] = (sign === "+" ? Q : -Q) * cnc.unitMm;
  return shift;
}

export const fineBoring: Strokes = (cnc, hole, { words, dwellSeconds }) =>
  drill(cnc, hole, { dwellSeconds, shift: shiftOf(cnc, words) });

export const backBoring: Strokes = (cnc, hole, { words }) =>
  backBore(cnc, { ...hole, bottom: hole.r }, shiftOf(cnc, words), hole.bottom, false);
