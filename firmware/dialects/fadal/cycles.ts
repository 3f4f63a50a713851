// The fixed cycles: their words, and what each does at a hole.
import { AXIS_COUNT } from "../../machine/machine.ts";
import { setSpeed } from "../../machining/auxiliary.ts";
import type { Task } from "../../machining/codes.ts";
import { drill, type Hole, peckSchedule, rapidAlong, type Stroke, tap } from "../../machining/drilling.ts";
import { takeUpBacklash } from "../../machining/positioning.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { F, I, J, K, maskOf, P, Q, R, X, Y, Z } from "../../program/letters.ts";
import { callSubroutine, hasModalCall } from "./calls.ts";
import { afterMove, type Cycle, type Fadal, type Row, row, type Rows } from "./modes.ts";
import { settle } from "./position.ts";
import { lengthMm, scaleWords } from "./words.ts";

/** 0.05 in. */
const CHIP_BREAK_MM = 1.27;
/** M46: 0.015 in, away at 25 in/min and back at 3. */
const [APPROACH_MM, AWAY_MM_PER_MIN, BACK_MM_PER_MIN] = [0.381, 635, 76.2];
const FASTEST_RIGID_RPM = 3000;
const SAME_LEVEL_MM = 1e-6;

type Words = Cycle["words"];
/** Checks the cycle's words before anything moves, and gives its feed and its strokes. */
type Prepare = (cnc: Fadal, hole: Hole, words: Words) => { feed: number; rpm?: number; strokes(): Task };

function strokeFeed({ modes, unitMm }: Fadal, words: Words): number {
  return words[F] === undefined ? (modes.feedMode === "perMinute" ? modes.feed : 0) : words[F] * unitMm;
}

function drilling(strokeOf: (hole: Hole, words: Words, unitMm: number) => Stroke): Prepare {
  return (cnc, hole, words) => {
    const stroke = strokeOf(hole, words, cnc.unitMm);
    return { feed: strokeFeed(cnc, words), strokes: () => drill(cnc, hole, stroke) };
  };
}

function pecking(leavesHole: boolean): Prepare {
  return drilling(({ r }, { [P]: gap = 0, [Q]: even, [I]: first, [J]: less = 0, [K]: least = 0 }, unitMm) => {
    if (first === undefined && even === undefined) return {};
    const depthMm =
      first === undefined ? peckSchedule(even! * unitMm) : peckSchedule(first * unitMm, less * unitMm, least * unitMm);
    const out = leavesHole
      ? { retractTo: r }
      : { retractTo: undefined, backOffMm: Math.max(CHIP_BREAK_MM, gap * unitMm) };
    return { pecks: { depthMm, gapMm: gap * unitMm, ...out } };
  });
}

function dwellOf(words: Words): number | undefined {
  return words[P] ? words[P] / 1000 : undefined;
}

const fineBoring = drilling((_, words, unitMm) => {
  const shift = new Float64Array(AXIS_COUNT);
  const byQ = words[I] === undefined && words[J] === undefined;
  shift[X] = (words[I] ?? 0) * unitMm;
  shift[Y] = (words[byQ ? Q : J] ?? 0) * unitMm;
  return { dwellSeconds: dwellOf(words), shift };
});

function tapping(direction: "cw" | "ccw", holder: "floating" | "rigid" | "reversing"): Prepare {
  return (cnc, hole, words) => {
    const { modes, unitMm } = cnc;
    const { [F]: f, [P]: percent, [Q]: lead } = words;
    const byLead = modes.format === 1 || holder === "reversing" || lead !== undefined;
    if (byLead && !(lead! > 0 && f! >= 1))
      throw new ProgramError("this tapping cycle needs the rpm as F and the thread's lead as Q. Give both.");
    // The fraction of a speed only chooses the belt.
    const rpm = byLead ? Math.floor(f!) : modes.rpm;
    if (rpm === 0) throw new ProgramError("this tapping cycle needs a spindle speed. Give it with S.");
    if (holder === "rigid" && rpm > FASTEST_RIGID_RPM)
      throw new ProgramError(`rigid tapping runs at up to ${FASTEST_RIGID_RPM} rpm. Lower the speed.`);
    if (percent !== undefined && percent <= -100)
      throw new ProgramError("a P of -100 or less leaves no feed for the way out. Give the percentage to add.");
    const outFeedFactor = 1 + (percent ?? (byLead && holder !== "rigid" ? 5 : 0)) / 100;
    const outRpmFactor = holder === "rigid" || (percent ?? 0) > 10 ? outFeedFactor : 1;
    const style = { direction, holder, feedOutTo: hole.r, outFeedFactor, outRpmFactor };
    return { feed: byLead ? rpm * lead! * unitMm : strokeFeed(cnc, words), rpm, strokes: () => tap(cnc, hole, style) };
  };
}

const boring = drilling(({ r }) => ({ feedOutTo: r }));
const boringWithDwell = drilling(({ r }, words) => ({ feedOutTo: r, dwellSeconds: dwellOf(words) }));

const CYCLES: Readonly<Record<string, readonly [words: string, summary: string, prepare: Prepare]>> = {
  G73: ["PQIJK", "Peck drill, backing off to break the chip", pecking(false)],
  G74: ["PQ", "Tap left-hand, with a floating holder", tapping("ccw", "floating")],
  "G74.1": ["PQ", "Tap left-hand, rigidly", tapping("ccw", "rigid")],
  G75: ["PQ", "Tap with a self-reversing head", tapping("cw", "reversing")],
  G76: ["PQIJ", "Fine bore: dwell, stop the spindle, shift and rapid out", fineBoring],
  G81: ["", "Drill", drilling(() => ({}))],
  G82: ["P", "Drill, then dwell", drilling((_, words) => ({ dwellSeconds: dwellOf(words) }))],
  G83: ["PQIJK", "Peck drill, out to the R plane after each peck", pecking(true)],
  G84: ["PQ", "Tap right-hand, with a floating holder", tapping("cw", "floating")],
  "G84.1": ["PQ", "Tap right-hand, rigidly", tapping("cw", "rigid")],
  G85: ["", "Bore, and feed out", boring],
  G86: ["", "Bore, and rapid out with the spindle stopped", drilling(() => ({ atBottom: "stopSpindle" }))],
  G87: ["", "The same as G85", boring],
  G88: ["P", "The same as G89", boringWithDwell],
  G89: ["P", "Bore, dwell, and feed out", boringWithDwell],
};

/** Besides X, Y and the rotary axes. */
export function cycleWords(code: string): number {
  return maskOf(`ZRF${CYCLES[code][0]}`);
}

/** Defines the block's cycle, or changes the one in force, from the `given` words. */
export function readCycle(cnc: Fadal, block: Block, given: number): void {
  const { modes, frame, unitMm } = cnc;
  const { intent, cycle: old } = modes;
  const code = intent.cycle ?? old!.code;
  const has = (letter: number): boolean => (given & (1 << letter)) !== 0;
  if (intent.cycle && modes.compensation !== "off")
    cnc.act({ type: "warning", text: "cutter compensation is on, so these holes lie a radius off their points." });
  if (!old && !has(Z)) throw new ProgramError(`${code} needs Z, the bottom of the hole. Add it to this block.`);
  const level = (letter: number, base: number): number =>
    block.values[letter] * unitMm + (intent.incremental & (1 << letter) ? base : 0);
  const initial = old?.initial ?? cnc.position[Z] + intent.step[Z] - frame.origin[Z];
  const r = has(R) ? level(R, initial) : (old?.r ?? initial);
  const bottom = has(Z) ? level(Z, r) : old!.bottom;
  if (r > initial + SAME_LEVEL_MM)
    throw block.error(R, "the R plane is above the initial plane. Raise the tool before the cycle, or lower R0.");
  if (bottom > r + SAME_LEVEL_MM) throw block.error(Z, "the bottom of this hole is above its R plane. Check R0 and Z.");

  const isTap = (name: string): boolean => CYCLES[name][1].startsWith("Tap");
  const words: Partial<Record<number, number>> = code === old?.code ? { ...old.words } : {};
  if (old && isTap(code) === isTap(old.code)) words[F] = old.words[F];
  // A peck's P is a distance.
  scaleWords(cnc, block, (1 << Q) | (code === "G73" || code === "G83" ? 1 << P : 0));
  if (has(Q)) words[I] = words[J] = words[K] = undefined;
  for (const letter of [F, P, Q, I, J, K]) if (has(letter)) words[letter] = block.values[letter];
  if (has(P) && !isTap(code)) notNegative(block, P, "P");
  modes.cycle = { code, initial, r, bottom, words };
  prepareHole(cnc, modes.cycle);
}

function prepareHole(cnc: Fadal, { code, initial, r, bottom, words }: Cycle): ReturnType<Prepare> & { hole: Hole } {
  const { modes } = cnc;
  if (modes.plane !== "XY" || modes.mirroredAxes & (1 << Z))
    throw new ProgramError("a fixed cycle drills down Z. Give G17 first, and leave Z out of any mirror.");
  if (modes.shuttle)
    throw new ProgramError("a fixed cycle cannot run while an axis goes back and forth. Give M10 first.");
  // Compensation would take these small sideways moves for a part of the contour.
  if (code === "G76" || modes.approachMm > 0) cnc.refuseUnderCompensation(code === "G76" ? code : "a hole with M46");
  const zero = cnc.frame.origin[Z];
  const hole = { axis: Z, r: zero + r, bottom: zero + bottom, clear: zero + (modes.retractToR ? r : initial) };
  return { hole, ...CYCLES[code][2](cnc, hole, words) };
}

/** Runs the cycle, and then the modal subroutine, where the tool is. */
export function* makeHole(cnc: Fadal): Task {
  const { modes } = cnc;
  const { cycle, feed, feedMode, intent } = modes;
  if (cycle) {
    const prepared = prepareHole(cnc, cycle);
    if (prepared.feed === 0) throw new ProgramError(`${cycle.code} has no feed. Give an F above zero with it.`);
    if (modes.approachMm > 0) takeUpBacklash(cnc, modes.approachMm, AWAY_MM_PER_MIN, BACK_MM_PER_MIN);
    if (prepared.rpm) setSpeed(cnc, prepared.rpm);
    settle(cnc, 1 << Z);
    rapidAlong(cnc, Z, prepared.hole.r);
    try {
      Object.assign(modes, { feed: prepared.feed, feedMode: "perMinute" });
      yield* prepared.strokes();
    } finally {
      Object.assign(modes, { feed, feedMode });
    }
    yield;
  }
  if (!hasModalCall(cnc)) return;
  yield* callSubroutine(cnc, modes.modalCall!, true);
  modes.intent = intent;
}

function cancel(cnc: Fadal): void {
  const { cycle, format } = cnc.modes;
  cnc.modes.cycle = undefined;
  if (cycle && format === 1) rapidAlong(cnc, Z, cnc.frame.origin[Z] + cycle.initial);
}

function prepareRigid(cycle: string): Row {
  return row("nonModal", "", `Prepare for ${cycle} (nothing to do: the encoder is always read)`, () => {});
}

export function isCycle(name: string): boolean {
  return Object.hasOwn(CYCLES, name);
}

export const cycleCodes: Rows = {
  // The block's move and hole come after all of its codes, and read the words then.
  ...Object.fromEntries(
    Object.entries(CYCLES).map(([name, [words, summary]]) => [name, row("cycle", `ZR${words}`, summary, () => {})]),
  ),
  "G74.2": prepareRigid("G74.1"),
  G80: row("cycle", "", "End the cycle; in Format 1, Z goes back to the initial plane", cancel),
  "G84.2": prepareRigid("G84.1"),
  G98: modeCode("retract", { retractToR: false }, "Cycles return to the initial plane"),
  G99: modeCode("retract", { retractToR: true }, "Cycles return to the R plane"),
  M45: row(
    "hole",
    "",
    "Run the cycle or the modal subroutine here",
    ({ modes }) => void (modes.intent.forcesHole = true),
  ),
  M46: afterMove(
    row("approach", "Q", "Approach each hole from -X and -Y, over a distance Q", (cnc, block) => {
      if (block.has(Q)) notNegative(block, Q, "an approach");
      cnc.modes.approachMm = block.has(Q) ? lengthMm(cnc, block, Q) : APPROACH_MM;
    }),
  ),
  M47: afterMove(modeCode("approach", { approachMm: 0 }, "End M46")),
};
