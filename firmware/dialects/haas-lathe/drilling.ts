// Drilling, boring and tapping cycles. They work along Z, and end at the Z where the cycle began.
import type { CodeTable, Task } from "../../machining/codes.ts";
import {
  checkPecks,
  drill,
  type Hole,
  peckSchedule,
  rapidAlong,
  rapidTo,
  type Stroke,
  tap,
} from "../../machining/drilling.ts";
import { modeCode } from "../../machining/rows.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { I, J, K, maskOf, P, Q, R, Z } from "../../program/letters.ts";
import { repeatsOf } from "../haas/common/calls.ts";
import { dwellSeconds } from "../haas/common/numbers.ts";
import { isOn, lengthOf } from "../haas/common/settings.ts";
import { leadMm, tapLive } from "./live.ts";
import { type Drilling, type Lathe, type LatheModes, NO_CYCLE, type Row } from "./modes.ts";
import { endOf } from "./motion.ts";
import { readyToFeed, updateSpindle } from "./spindle.ts";
import { sizeMm } from "./turning.ts";

/** Checks what the cycle needs, before anything moves, and returns what it does at each hole. */
type Prepare = (cnc: Lathe, hole: Hole, words: Drilling) => () => Task;

function cycle(code: number, words: string, summary: string, prepare: Prepare): Row {
  function* run(cnc: Lathe, block: Block): Task {
    const { modes, position } = cnc;
    cnc.refuseUnderCompensation("a drilling cycle");
    if (!(block.words & maskOf("XYZC")) && !isOn(cnc, 28))
      throw new ProgramError(`G${code} has neither X nor Z, and setting 28 is off. Give one of them.`);
    const repeats = repeatsOf(block);
    const drilling = (modes.drilling = wordsOf(cnc, block));
    const { clear, r, bottom } = drilling;
    modes.cycle = code;
    if (repeats === 0) return;
    if (bottom === undefined) throw new ProgramError(`G${code} needs the bottom of the hole. Give it with Z or W.`);
    const makeHole = prepare(cnc, { axis: Z, r, bottom, clear }, drilling);
    for (let count = 0; count < repeats; count++) {
      const over = endOf(cnc, block);
      over[Z] = position[Z];
      rapidTo(cnc, over);
      rapidAlong(cnc, Z, r);
      yield* makeHole();
      yield;
    }
  }
  return { group: "motion", words: `XYZCR${words}L`, summary, run };
}

/** This block's, or else those of the cycle in force. */
function wordsOf(cnc: Lathe, block: Block): Drilling {
  const { modes, frame } = cnc;
  const old = modes.cycle === NO_CYCLE ? undefined : modes.drilling;
  const clear = old?.clear ?? cnc.position[Z];
  const level = (letter: number): number => frame.toMachine(Z, block.values[letter]);
  const from = modes.steps & (1 << Z) ? clear - frame.origin[Z] : 0;
  return {
    clear,
    r: block.has(R) ? level(R) : (old?.r ?? clear),
    bottom: block.has(Z) ? from + level(Z) : old?.bottom,
    dwellSeconds: block.has(P) ? dwellSeconds(block) : old?.dwellSeconds,
    pecks: pecksOf(cnc, block) ?? old?.pecks,
  };
}

function pecksOf(cnc: Lathe, block: Block): Drilling["pecks"] {
  const shrinking = block.words & maskOf("IJK");
  if (block.has(Q) && shrinking) throw block.error(Q, "this cycle has both kinds of peck. Give Q, or I, J and K.");
  if (block.has(Q)) return [sizeMm(cnc, block, Q, "the depth of a peck"), 0, 0];
  if (!shrinking) return undefined;
  const [less, least] = [J, K].map((letter) => Math.abs(block.get(letter, 0)) * cnc.unitMm);
  return [sizeMm(cnc, block, I, "the depth of its first peck"), less, least];
}

function boring(strokeOf: (hole: Hole, words: Drilling, cnc: Lathe) => Stroke): Prepare {
  return (cnc, hole, words) => {
    const stroke = strokeOf(hole, words, cnc);
    if (stroke.atBottom && cnc.modes.liveTool)
      throw new ProgramError(`G${cnc.modes.cycle} stops the spindle, and cannot work a live tool. Use G85 or G89.`);
    readyToFeed(cnc);
    return () => {
      readyToFeed(cnc);
      return drill(cnc, hole, stroke);
    };
  };
}

function pecking(hole: Hole, { pecks, dwellSeconds }: Drilling, cnc: Lathe): Stroke {
  if (!pecks) throw new ProgramError("G83 needs the depth of its pecks. Give Q, or I, J and K.");
  const depthMm = peckSchedule(...pecks);
  checkPecks(hole, depthMm);
  const retractTo = hole.r + Math.sign(hole.r - hole.bottom) * lengthOf(cnc, 52);
  return { pecks: { depthMm, retractTo, gapMm: lengthOf(cnc, 22) }, dwellSeconds };
}

function tapping(direction: "cw" | "ccw"): Prepare {
  return (cnc, hole) => {
    const mmPerRev = leadMm(cnc);
    return () => {
      updateSpindle(cnc, true);
      return tap(cnc, hole, { direction, mmPerRev });
    };
  };
}

function liveTapping(direction: "cw" | "ccw"): Prepare {
  return (cnc, hole) => {
    leadMm(cnc);
    return () => tapLive(cnc, hole, direction);
  };
}

// prettier-ignore
export const drillingCodes: CodeTable<LatheModes> = {
  G80: modeCode("cancel", { cycle: NO_CYCLE }, "End the drilling cycle"),
  G81: cycle(81, "", "Drill", boring(() => ({}))),
  G82: cycle(82, "P", "Drill, then dwell", boring((_, { dwellSeconds }) => ({ dwellSeconds }))),
  G83: cycle(83, "QIJKP", "Peck drill by Q, or by I less J down to K", boring(pecking)),
  G84: cycle(84, "", "Tap right-hand at the lead F", tapping("cw")),
  G85: cycle(85, "", "Bore, and feed out", boring(({ r }) => ({ feedOutTo: r }))),
  G86: cycle(86, "", "Bore, and rapid out with the spindle stopped", boring(() => ({ atBottom: "stopSpindle" }))),
  G87: cycle(87, "", "Bore, and stop for the operator", boring(() => ({ atBottom: "manualRetract" }))),
  G88: cycle(88, "P", "Bore, dwell, and stop for the operator", boring((_, { dwellSeconds }) => ({ dwellSeconds, atBottom: "manualRetract" }))),
  G89: cycle(89, "P", "Bore, dwell, and feed out", boring(({ r }, { dwellSeconds }) => ({ dwellSeconds, feedOutTo: r }))),
  G95: cycle(95, "", "Tap right-hand along Z with the live tool", liveTapping("cw")),
  G184: cycle(184, "", "Tap left-hand at the lead F", tapping("ccw")),
  G186: cycle(186, "", "Tap left-hand along Z with the live tool", liveTapping("ccw")),
};
