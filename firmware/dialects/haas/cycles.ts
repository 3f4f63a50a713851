// Canned cycles and hole patterns: the words that they keep, and where their holes are.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { holeToward, rapidAlong, rapidTo } from "../../machining/drilling.ts";
import { feedAlong, targetOf } from "../../machining/moves.ts";
import { arcOfHoles, lineOfHoles } from "../../machining/patterns.ts";
import { approachFromPlus } from "../../machining/positioning.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import type { Move } from "../../machining/toolpath.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, G, I, J, K, L, LETTERS, P, Q, R, Z } from "../../program/letters.ts";
import { repeatsOf } from "./common/calls.ts";
import { hasCode } from "./common/modes.ts";
import { dwellSeconds } from "./common/numbers.ts";
import { isOn, lengthOf } from "./common/settings.ts";
import type { Cycle, Mill, MillModes } from "./modes.ts";
import { endOf, toolAxis } from "./motion.ts";
import { roundedTarget, roundedWord } from "./scaled.ts";
import { backBoring, boring, fineBoring, pecking, type Strokes, tapping } from "./strokes.ts";

const BACK_BORE = 77;
/** From here on a cycle works along the tilted tool. */
const FIRST_TILTED = 153;
const PECK_WORDS = "QIJK";

const CYCLES: Readonly<Record<number, readonly [words: string, summary: string, strokes: Strokes]>> = {
  73: [PECK_WORDS, "Peck drill, backing off by setting 22; with Q and K, out to R every K", pecking(false)],
  74: ["J", "Tap left-hand; out J times as fast", tapping("ccw")],
  76: ["QIJ", "Fine bore, and leave off centre by Q, or by I and J", fineBoring],
  77: ["QIJ", "Back bore from R to Z, entering off centre by Q, or by I and J", backBoring],
  81: ["", "Drill", boring({})],
  82: ["", "Drill, then dwell", boring({}, { dwells: true })],
  83: [PECK_WORDS, "Peck drill, out of the hole after each peck", pecking(true)],
  84: ["J", "Tap right-hand; out J times as fast", tapping("cw")],
  85: ["", "Bore, and feed out", boring({}, { feedsOut: true })],
  86: ["", "Bore, and rapid out with the spindle stopped", boring({ atBottom: "stopSpindle" })],
  87: ["", "Bore, stop the spindle and wait for the operator", boring({ atBottom: "manualRetract" })],
  88: ["", "The same as G87, with a dwell first", boring({ atBottom: "manualRetract" }, { dwells: true })],
  89: ["", "Bore, dwell, and feed out", boring({}, { dwells: true, feedsOut: true })],
  153: [PECK_WORDS, "G73 along the tool", pecking(false)],
  155: ["", "G74 along the tool, with a floating holder", tapping("ccw", "floating")],
  161: ["", "G81 along the tool", boring({})],
  162: ["", "G82 along the tool", boring({}, { dwells: true })],
  163: [PECK_WORDS, "G83 along the tool", pecking(true)],
  164: ["", "G84 along the tool, with a floating holder", tapping("cw", "floating")],
  165: ["", "G85 along the tool", boring({}, { feedsOut: true })],
  166: ["", "G86 along the tool", boring({ atBottom: "stopSpindle" })],
  169: ["", "G89 along the tool", boring({}, { dwells: true, feedsOut: true })],
};

/** The block's E, I, J, K and Q over the earlier ones, where those meant the same. */
function wordsOf(block: Block, code: number, old: Cycle | undefined): Cycle["words"] {
  const [own] = CYCLES[code];
  const words: Record<string, number | undefined> =
    old && CYCLES[old.code][0] === own ? { ...old.words } : { E: old?.words.E };
  const stepped = block.has(I) || block.has(J) || (block.has(K) && code !== 73 && code !== 153);
  if (own === PECK_WORDS && stepped && block.has(Q))
    throw block.error(Q, "pecks are given by Q, or by I, J and K. Remove one of the two.");
  if (stepped) words.Q = undefined;
  else if (block.has(Q) && words.Q === undefined) words.I = words.J = words.K = undefined;
  for (const name of `E${own}`) {
    const letter = LETTERS.indexOf(name);
    if (!block.has(letter)) continue;
    if (own === "J") words.J = block.integer(J, 0, 9, "a multiple of the speed");
    else
      words[name] = own === PECK_WORDS || name === "E" ? notNegative(block, letter, "a depth") : block.values[letter];
  }
  return words;
}

/** Under G91, R counts from the level where the cycle began, and Z from R. G51 scales only an absolute Z. */
function define(cnc: Mill, block: Block, code: number): Cycle {
  const { modes, frame, unitMm } = cnc;
  const old = modes.cycle;
  const level = old?.level ?? cnc.position[Z];
  const zero = frame.origin[Z];
  let bottom = old?.bottom;
  if (code < FIRST_TILTED) {
    if (block.has(R)) modes.cycleR = block.values[R] * unitMm + (modes.incremental ? level - zero : 0);
    const z = block.values[Z];
    if (block.has(Z))
      bottom = modes.incremental
        ? (modes.cycleR ?? level - zero) + z * unitMm
        : frame.toMachine(Z, roundedWord(cnc, Z, z)) - zero;
    if (bottom === undefined) throw new ProgramError(`G${code} needs the bottom of the hole. Give it with Z.`);
  }
  const dwell = block.has(P) ? dwellSeconds(block) : old?.dwellSeconds;
  return (modes.cycle = { code, level, bottom, dwellSeconds: dwell || undefined, words: wordsOf(block, code, old) });
}

function checkModes(cnc: Mill): void {
  cnc.refuseUnderCompensation("a canned cycle");
  if (cnc.modes.feedMode === "inverseTime")
    throw new ProgramError("a canned cycle cannot run under G93. Give G94 and a feed first.");
  feedAlong(cnc, 0);
}

function* makeHole(cnc: Mill, cycle: Cycle, goOver: () => Move | void): Task {
  const { modes, frame } = cnc;
  const { code, level } = cycle;
  checkModes(cnc);
  if (modes.lengthCode === 143 || modes.cutterCode === 141)
    throw new ProgramError(`G${code} does not work under G141 or G143. End that, or drill along the tool with G161.`);
  const r = modes.cycleR === undefined ? level : modes.cycleR + frame.origin[Z];
  const bottom = (cycle.bottom as number) + frame.origin[Z];
  const backward = code === BACK_BORE;
  // With R and Z swapped, the rapid to R would go into the work.
  if (bottom > r + 1e-7 && r < level - 1e-7 && !backward)
    throw new ProgramError("the bottom of this hole is above its R plane. Check R and Z.");
  const clear = modes.retractToR && !backward ? r : Math.max(level, r);
  const strokes = CYCLES[code][2](cnc, { axis: Z, r, bottom, clear }, cycle);
  const over = goOver();
  // Only the corner into the rapid down to R may be rounded, and never one into the cut.
  if (over && !backward && cnc.position[Z] > r + 1e-7 && !isOn(cnc, 57))
    over.exactStop = (modes.exactStop || modes.exactStopOnce) && modes.heedsExactStop;
  if (!backward) rapidAlong(cnc, Z, r);
  yield* strokes;
  yield;
}

function* makeTiltedHole(cnc: Mill, cycle: Cycle, start: Float64Array): Task {
  const { code, words } = cycle;
  checkModes(cnc);
  if (!words.E) throw new ProgramError(`G${code} needs the depth along the tool. Give an E above zero.`);
  const depthMm = words.E * cnc.unitMm;
  const way = toolAxis(cnc, start);
  rapidTo(cnc, start);
  const bottom = start.map((value, axis) => value - depthMm * (way[axis] ?? 0));
  yield* CYCLES[code][2](cnc, holeToward(cnc, bottom), cycle);
  yield;
}

function* runCycle(cnc: Mill, block: Block, code: number): Task {
  const tilted = code >= FIRST_TILTED;
  if (cnc.modes.machineCoordinatesOnce) throw new ProgramError(`G53 cannot be used with G${code}. Split the block.`);
  const repeats = repeatsOf(block);
  const cycle = define(cnc, block, code);
  const moves = block.words & AXIS_WORDS & ~(tilted ? 0 : 1 << Z);
  if (!moves && !(hasCode(block, G, code) && isOn(cnc, 28))) return;
  const goOver = (): Move | void => {
    const over = (tilted ? endOf(cnc, block) : roundedTarget(cnc, block)).slice();
    if (!tilted) over[Z] = cnc.position[Z];
    if (hasCode(block, G, 60)) return approachFromPlus(cnc, over, lengthOf(cnc, 35));
    return rapidTo(cnc, over);
  };
  if (repeats === 0) goOver();
  for (let count = 0; count < repeats; count++)
    yield* tilted ? makeTiltedHole(cnc, cycle, endOf(cnc, block).slice()) : makeHole(cnc, cycle, goOver);
}

/** `points` gets the size that I gives, without its sign. */
function patternCode(
  words: string,
  summary: string,
  points: (
    cnc: Mill,
    sizeMm: number,
    sign: number,
    degrees: number,
    count: number,
    block: Block,
  ) => Iterable<Float64Array>,
): Code<MillModes> {
  function* run(cnc: Mill, block: Block): Task {
    const { cycle } = cnc.modes;
    if (!cycle || cycle.code >= FIRST_TILTED)
      throw new ProgramError("a pattern needs a canned cycle to run. Give one first, with L0.");
    const size = block.need(I, "this pattern has no size. Give its radius or its spacing with I.");
    block.need(L, "this pattern has no count. Give the number of holes with L.");
    const sizeMm = Math.abs(size) * cnc.unitMm;
    for (const point of points(cnc, sizeMm, size < 0 ? -1 : 1, block.get(J, 0), repeatsOf(block), block))
      yield* makeHole(cnc, cycle, () => rapidTo(cnc, point));
  }
  return { group: "nonModal", words, summary, run };
}

function tapAlongLine(direction: "cw" | "ccw", summary: string): Code<MillModes> {
  function run(cnc: Mill, block: Block): Task {
    checkModes(cnc);
    const hole = holeToward(cnc, targetOf(cnc, block).slice());
    return tapping(direction, "rigid")(cnc, hole, { code: 0, level: hole.r, words: {} });
  }
  return { group: "nonModal", words: "XYZ", summary, run };
}

export function isCycle(code: number): boolean {
  return code in CYCLES;
}

export const cycleCodes: CodeTable<MillModes> = {
  ...Object.fromEntries(
    Object.entries(CYCLES).map(([number, [own, summary]]): [string, Code<MillModes>] => [
      `G${number}`,
      {
        group: "cycle",
        words: `XYZABC${+number < FIRST_TILTED ? "R" : "E"}${own}PL`,
        summary,
        run: (cnc, block) => runCycle(cnc, block, +number),
      },
    ]),
  ),
  G70: patternCode("IJL", "L holes round a circle of radius I, the first at J degrees", (cnc, mm, sign, first, count) =>
    arcOfHoles(cnc, cnc.position, mm, first, (sign * 360) / count, count),
  ),
  G71: patternCode("IJKL", "The same on an arc, K degrees apart", (cnc, mm, sign, first, count, block) => {
    const step = block.need(K, "G71 needs the angle between the holes. Give it with K.");
    return arcOfHoles(cnc, cnc.position, mm, first, sign * step, count);
  }),
  G72: patternCode("IJL", "L holes, I apart, on a line at J degrees", (cnc, mm, sign, degrees, count) =>
    lineOfHoles(cnc, cnc.position, sign * mm, degrees, count),
  ),
  G80: modeCode("cycle", { cycle: undefined }, "End the canned cycle"),
  G98: modeCode("retract", { retractToR: false }, "Cycles return to the level where they began"),
  G99: modeCode("retract", { retractToR: true }, "Cycles return to the R plane"),
  G174: tapAlongLine("ccw", "Tap left-hand, rigidly, along a line to the given point and back"),
  G184: tapAlongLine("cw", "Tap right-hand, rigidly, along a line to the given point and back"),
};
