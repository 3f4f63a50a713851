// Moves, probing, and the modes that say how a move's words are read.
import { arc, ARC_RULES } from "../../machining/arcs.ts";
import { probe } from "../../machining/auxiliary.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { feedAlong, line, rapid, targetOf } from "../../machining/moves.ts";
import {
  distanceCodes,
  dwellCode,
  feedCode,
  feedModeCode,
  modeCode,
  notNegative,
  planeCode,
  unitsCode,
} from "../../machining/rows.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, P, Q } from "../../program/letters.ts";
import { type Grbl, type GrblModes, PROBED, setMotion } from "./modes.ts";
import { NUMBERED, PROBE_TRIPPED } from "./parameters.ts";

const MAX_TURNS = 10_000;
/** A cycle's words would mean other depths in another unit or plane. */
const NO_CYCLE_WORDS = { cycleWords: {} };
const NO_CYCLE = { ...NO_CYCLE_WORDS, cycleLevel: undefined };

function moveRapidly(cnc: Grbl, block: Block): void {
  setMotion(cnc, 0);
  if (block.words & AXIS_WORDS) rapid(cnc, targetOf(cnc, block));
}

function moveStraight(cnc: Grbl, block: Block): void {
  setMotion(cnc, 1);
  if (block.words & AXIS_WORDS) line(cnc, targetOf(cnc, block));
  else if (cnc.modes.feedMode === "perMinute") feedAlong(cnc, 0);
}

function arcCode(code: 2 | 3, summary: string): Code<GrblModes> {
  return {
    group: "motion",
    words: "XYZABCIJKRP",
    summary,
    run(cnc, block) {
      setMotion(cnc, code);
      const turns = block.has(P) ? block.integer(P, 1, MAX_TURNS, "a number of turns") : 1;
      const { absoluteCenter } = cnc.modes;
      arc(cnc, block, targetOf(cnc, block), { direction: code === 2 ? -1 : 1, turns, absoluteCenter }, ARC_RULES);
    },
  };
}

function probeCode(code: number, contact: boolean, mustTrip: boolean): Code<GrblModes> {
  const summary = `Probe until contact is ${contact ? "made" : "lost"}; ${mustTrip ? "a miss is an error" : "go on after a miss"}`;
  function* run(cnc: Grbl, block: Block): Task {
    setMotion(cnc, code);
    if (!(block.words & AXIS_WORDS)) throw new ProgramError(`G${code} has no target. Give an axis word.`);
    const answer = yield* probe(cnc, targetOf(cnc, block), contact);
    const point = (answer.value ? answer.tripped : undefined) ?? answer.position;
    point.forEach((_, axis) => cnc.volatile.set(PROBED + AXIS_NAMES[axis], 0, cnc.frame.toProgram(axis, point)));
    cnc.volatile.set(NUMBERED, PROBE_TRIPPED, answer.value);
    if (answer.value || !mustTrip) return;
    if (!answer.offline)
      throw new ProgramError("the probe reached its target without tripping. Check the probe, and aim further.");
    cnc.act({
      type: "warning",
      text: `no probe trips here, so G${code} ran to its target. On the machine that is an error.`,
    });
  }
  return { group: "motion", words: "XYZABC", summary, run };
}

function blend(cnc: Grbl, block: Block): void {
  const tolerance = block.has(P) ? notNegative(block, P, "a tolerance") : 0;
  if (block.has(Q)) notNegative(block, Q, "a tolerance");
  cnc.modes.exactStop = false;
  cnc.modes.toleranceMm = tolerance > 0 ? tolerance * cnc.unitMm : -1;
}

export const motionCodes: CodeTable<GrblModes> = {
  G0: { group: "motion", words: "XYZABC", summary: "Rapid", run: moveRapidly },
  G1: { group: "motion", words: "XYZABC", summary: "Straight feed", run: moveStraight },
  G2: arcCode(2, "Clockwise arc or helix, of P turns"),
  G3: arcCode(3, "Counter-clockwise arc or helix, of P turns"),
  G4: dwellCode,
  G9: modeCode("exactStop", { exactStopOnce: true }, "Exact stop at the end of this block"),
  G17: planeCode("XY", NO_CYCLE),
  G18: planeCode("ZX", NO_CYCLE),
  G19: planeCode("YZ", NO_CYCLE),
  G20: unitsCode("inch", NO_CYCLE_WORDS),
  G21: unitsCode("mm", NO_CYCLE_WORDS),
  "G38.2": probeCode(38.2, true, true),
  "G38.3": probeCode(38.3, true, false),
  "G38.4": probeCode(38.4, false, true),
  "G38.5": probeCode(38.5, false, false),
  G61: modeCode("path", { exactStop: true }, "Exact stop after every move"),
  "G61.1": modeCode("path", { exactStop: true }, "The same as G61"),
  G64: { group: "path", words: "PQ", summary: "Blend corners within P, or the machine's tolerance", run: blend },
  ...distanceCodes,
  "G90.1": modeCode("arcDistance", { absoluteCenter: true }, "I, J and K name an arc's centre"),
  "G91.1": modeCode("arcDistance", { absoluteCenter: false }, "I, J and K count from an arc's start"),
  G93: feedModeCode("inverseTime", "Inverse time: a move takes 1/F minutes"),
  G94: feedModeCode("perMinute", "Feed per minute"),
  G95: feedModeCode("perRevolution", "Feed per revolution"),
  F: feedCode,
};
