// Canned cycles, as LinuxCNC reads their words. They drill along the axis normal to the plane.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import {
  backBore,
  checkPecks,
  drill,
  type Hole,
  rapidAlong,
  rapidTo,
  type Stroke,
  tap,
} from "../../machining/drilling.ts";
import { feedAlong } from "../../machining/moves.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import { PLANES, type SpindleDirection } from "../../machining/toolpath.ts";
import { AXIS_COUNT } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, I, L, LETTERS, P, R } from "../../program/letters.ts";
import { type Grbl, type GrblModes, NO_MOTION, setMotion } from "./modes.ts";

const PECK_GAP_MM = 0.254;
const MAX_REPEATS = 9999;

const MEANINGS: Readonly<Record<string, string>> = {
  R: "the level where the feed starts",
  P: "the dwell in seconds",
  Q: "the depth of each peck",
};

/** A word of the cycle: this block's, or else the last one given. */
type Words = (letter: string, otherwise?: number) => number;
/** Checks what the cycle needs, before anything moves, and returns what it does at each hole. */
type Prepare = (cnc: Grbl, hole: Hole, word: Words) => () => Task | void;

function cycle(code: number, words: string, summary: string, prepare: Prepare): Code<GrblModes> {
  return { group: "motion", words: `XYZR${words}L`, summary, run: (cnc, block) => runCycle(cnc, block, code, prepare) };
}

function* runCycle(cnc: Grbl, block: Block, code: number, prepare: Prepare): Task {
  const { modes, frame, position } = cnc;
  const axis = PLANES[modes.plane][2];
  cnc.refuseUnderCompensation("a canned cycle");
  if (modes.feedMode === "inverseTime")
    throw new ProgramError("a canned cycle cannot run under G93. Give G94 and a feed first.");
  if (!(block.words & AXIS_WORDS))
    throw new ProgramError(`G${code} has no hole to make. Give its position or its depth.`);
  feedAlong(cnc, 0);
  if (block.has(P)) notNegative(block, P, "a dwell");
  const repeats = block.has(L) ? block.integer(L, 1, MAX_REPEATS, "a number of repeats") : 1;

  const words = { ...(modes.motion === code ? modes.cycleWords : {}) };
  for (const name of `${LETTERS[axis]}RPQIJK`)
    if (block.has(LETTERS.indexOf(name))) words[name] = block.values[LETTERS.indexOf(name)];
  const word: Words = (letter, otherwise) => {
    const value = words[letter] ?? otherwise;
    if (value !== undefined) return value;
    const meaning =
      MEANINGS[letter] ??
      (letter === LETTERS[axis] ? "the bottom of the hole" : "a part of the back bore's shift or top");
    throw new ProgramError(`G${code} needs ${letter}, ${meaning}. Add it to this block.`);
  };
  modes.cycleWords = words;
  setMotion(cnc, code);

  const level = (modes.cycleLevel ??= position[axis]);
  const depth = word(LETTERS[axis]);
  const r = modes.incremental ? level + word("R") * cnc.unitMm : frame.toMachine(axis, word("R"));
  const bottom = modes.incremental ? r + depth * cnc.unitMm : frame.toMachine(axis, depth);
  if (bottom > r) throw block.error(R, `the bottom of this hole is above its R plane. Check R and ${LETTERS[axis]}.`);
  const hole = { axis, r, bottom, clear: modes.retractToR ? r : Math.max(level, r) };
  const makeHole = prepare(cnc, hole, word);

  // The tool never crosses to a hole below the R plane.
  if (position[axis] < r) rapidAlong(cnc, axis, r);
  for (let count = 0; count < repeats; count++) {
    const over = position.slice();
    frame.resolve(block, modes.incremental, over);
    over[axis] = position[axis] > r ? position[axis] : hole.clear;
    rapidAlong(cnc, axis, over[axis]);
    rapidTo(cnc, over);
    rapidAlong(cnc, axis, r);
    yield* makeHole() ?? [];
    if (count < repeats - 1) yield;
  }
}

function drilling(strokeOf: (hole: Hole, word: Words, cnc: Grbl) => Stroke): Prepare {
  return (cnc, hole, word) => {
    const stroke = strokeOf(hole, word, cnc);
    if (stroke.atBottom) needSpindle(cnc);
    return () => drill(cnc, hole, stroke);
  };
}

function pecking(leavesHole: boolean): Prepare {
  return drilling((hole, word, cnc) => {
    const depthMm = word("Q") * cnc.unitMm;
    checkPecks(hole, depthMm);
    return { pecks: { depthMm: () => depthMm, retractTo: leavesHole ? hole.r : undefined, gapMm: PECK_GAP_MM } };
  });
}

function tapping(direction: "cw" | "ccw"): Prepare {
  return (cnc, hole, word) => {
    needSpindle(cnc, direction);
    return () => tap(cnc, hole, { direction, holder: "floating", dwellSeconds: word("P", 0), feedOutTo: hole.clear });
  };
}

const backBoring: Prepare = (cnc, hole, word) => {
  needSpindle(cnc);
  const { axis, bottom } = hole;
  const shift = new Float64Array(AXIS_COUNT).map((_, index) =>
    index < 3 && index !== axis ? word(LETTERS[I + index]) * cnc.unitMm : 0,
  );
  const topWord = word(LETTERS[I + axis]);
  const top = cnc.modes.incremental ? bottom + topWord * cnc.unitMm : cnc.frame.toMachine(axis, topWord);
  return () => backBore(cnc, hole, shift, top);
};

function needSpindle({ modes }: Grbl, direction?: SpindleDirection): void {
  if (direction ? modes.spindle === direction : modes.spindle !== "off") return;
  const start = direction === undefined ? "M3 or M4" : direction === "cw" ? "M3" : "M4";
  throw new ProgramError(`G${modes.motion} needs the spindle turning under ${start}. Start it first.`);
}

export const cycleCodes: CodeTable<GrblModes> = {
  G73: cycle(73, "Q", "Peck drill, backing off to break the chip", pecking(false)),
  G74: cycle(74, "P", "Tap left-hand, with a floating holder", tapping("ccw")),
  G80: { group: "cancel", words: "", summary: "End the cycle or motion mode", run: (cnc) => setMotion(cnc, NO_MOTION) },
  G81: cycle(
    81,
    "",
    "Drill",
    drilling(() => ({})),
  ),
  G82: cycle(
    82,
    "P",
    "Drill, then dwell",
    drilling((_, word) => ({ dwellSeconds: word("P") })),
  ),
  G83: cycle(83, "Q", "Peck drill, out to R after each peck", pecking(true)),
  G84: cycle(84, "P", "Tap right-hand, with a floating holder", tapping("cw")),
  G85: cycle(
    85,
    "",
    "Bore, and feed out",
    drilling((hole) => ({ feedOutTo: hole.r })),
  ),
  G86: cycle(
    86,
    "P",
    "Bore, dwell, and rapid out with the spindle stopped",
    drilling((_, word) => ({ dwellSeconds: word("P"), atBottom: "stopSpindle" })),
  ),
  G87: cycle(87, "IJK", "Back bore from Z up to K, entering off centre by I and J", backBoring),
  G88: cycle(
    88,
    "P",
    "Bore, dwell, stop the spindle and wait for the operator",
    drilling((_, word) => ({ dwellSeconds: word("P"), atBottom: "manualRetract" })),
  ),
  G89: cycle(
    89,
    "P",
    "Bore, dwell, and feed out",
    drilling((hole, word) => ({ dwellSeconds: word("P"), feedOutTo: hole.clear })),
  ),
  G98: modeCode("retract", { retractToR: false }, "Cycles return to the level where they began"),
  G99: modeCode("retract", { retractToR: true }, "Cycles return to the R plane"),
};
