// A block's move, and the modes that say how its words are read.
import { MM_PER_INCH, type Units } from "../../machine/machine.ts";
import { arc, type ArcRules } from "../../machining/arcs.ts";
import type { Task } from "../../machining/codes.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import { type Move, PLANES } from "../../machining/toolpath.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { codeOf, LINE_END } from "../../program/form.ts";
import {
  AXIS_WORDS,
  E,
  F,
  firstOf,
  G,
  I,
  LETTERS,
  M,
  maskOf,
  P,
  R,
  ROTARY_WORDS,
  X,
  Y,
  Z,
} from "../../program/letters.ts";
import { setSide } from "./cutter.ts";
import { afterMove, type Fadal, type FadalModes, mixing, type Row, row, type Rows, ZEROS } from "./modes.ts";
import { differ, isNegative, pointAfter, programmedPoint, takeUp, waitForMachine } from "./position.ts";
import { straight } from "./straight.ts";

export const ARC_WORDS = maskOf("IJKR");
const A_WORD = maskOf("A");
/** The P of a dwell that lasts until Start. */
const UNTIL_START = 66_000;
const ARC_RULES: ArcRules = { offCircleMm: () => 0.001 * MM_PER_INCH + 1e-9, shortRadiusMm: 0.001 * MM_PER_INCH };
const LARGEST_RADIUS_MM = 400 * MM_PER_INCH;
const LARGEST_COMPENSATED_RADIUS_MM = 100 * MM_PER_INCH;

function curved(cnc: Fadal, block: Block, to: Float64Array): Move {
  const { modes } = cnc;
  const { arcDirection: direction, intent } = modes;
  const word = firstOf(intent.words & ARC_WORDS);
  if (direction === 0 || modes.motion === 0 || intent.rapid)
    throw block.error(word, `${block.show(word)} describes an arc, and this move is none. Give G2 or G3 with it.`);
  if (block.has(E)) throw block.error(E, "a fixture cannot change in an arc. Put E in a block of its own.");
  const rotary = intent.words & ROTARY_WORDS & ~(modes.yzaArcs ? A_WORD : 0);
  if (rotary)
    throw block.error(firstOf(rotary), "a rotary axis cannot turn in an arc, but for A under G15. Move it apart.");
  modes.motion = direction < 0 ? 2 : 3;
  const [u, v] = PLANES[modes.plane];
  const { words } = block;
  block.words &= ~ARC_WORDS | intent.words;
  const move = arc(cnc, block, to, { direction, turns: 1, absoluteCenter: false }, ARC_RULES);
  block.words = words;
  const largestMm = modes.compensation === "off" ? LARGEST_RADIUS_MM : LARGEST_COMPENSATED_RADIUS_MM;
  if (Math.hypot(move.to[u] - move.centerU, move.to[v] - move.centerV) >= largestMm)
    throw block.error(word, `an arc's radius must be under ${cnc.showLength(largestMm)} here. Use a line.`);
  return move;
}

/** G45 to G48: moves `to` and the program's zero along, and makes a quarter circle's radius follow. */
function stretch(cnc: Fadal, block: Block, from: Float64Array, to: Float64Array, byMm: number): void {
  const { words } = cnc.modes.intent;
  const { values } = block;
  const axes = words & AXIS_WORDS;
  const isQuarter = axes === 0b11 && Math.abs(Math.abs(to[X] - from[X]) - Math.abs(to[Y] - from[Y])) < 0.01;
  if (words & ARC_WORDS ? !isQuarter : axes !== 1 << X && axes !== 1 << Y)
    throw new ProgramError("G45 to G48 apply to a move in X alone, in Y alone, or a quarter circle. Split this one.");
  for (const axis of [X, Y]) {
    if (!block.has(axis)) continue;
    const mm =
      byMm * (differ(from, to, 1 << axis) ? Math.sign(to[axis] - from[axis]) : isNegative(values[axis]) ? -1 : 1);
    to[axis] += mm;
    cnc.frame.shift[axis] += mm;
  }
  cnc.frame.update();
  for (const letter of [I + X, I + Y, R])
    if (words & (1 << letter)) values[letter] += (Math.sign(values[letter]) * byMm) / cnc.unitMm;
}

/** G40, G41 or G42 takes effect with this straight move. */
function lead(cnc: Fadal, to: Float64Array, side: FadalModes["compensation"]): Move {
  const { modes, position } = cnc;
  const [u, v, normal] = PLANES[modes.plane];
  if (side !== "off" && modes.compensation !== "off")
    throw new ProgramError("the cutter can change sides only on an arc. End compensation with G40 first.");
  // Format 1 makes the sideways step apart from a plunge, at the upper end of it.
  const apart = modes.format === 1 && !differ(position, to, (1 << u) | (1 << v)) && differ(position, to, 1 << normal);
  const rises = to[normal] > position[normal];
  if (apart && rises) straight(cnc, to);
  setSide(cnc, side);
  if (apart && !rises) straight(cnc, position.slice());
  return straight(cnc, to);
}

/** Makes the block's move, if it has one. Returns whether the programmed X, Y or a rotary axis has changed. */
export function moveOnce(cnc: Fadal, block: Block): boolean {
  const { modes } = cnc;
  const { intent } = modes;
  const { words, side, stretchMm } = intent;
  const axes = words & AXIS_WORDS;
  if (!(words & (AXIS_WORDS | ARC_WORDS)) && intent.step === ZEROS && !side && stretchMm === undefined) return false;
  const from = programmedPoint(cnc);
  const to = pointAfter(cnc, block, axes);
  const written = stretchMm === undefined ? undefined : block.values.slice();
  if (stretchMm !== undefined) stretch(cnc, block, from, to, stretchMm);
  const moved = differ(from, to, AXIS_WORDS & ~(1 << Z));
  takeUp(cnc, to, axes);
  intent.side = undefined;

  if (words & ARC_WORDS) {
    if (side) setSide(cnc, side);
    curved(cnc, block, to);
  } else {
    if (
      block.has(F) &&
      !modes.cycle &&
      !intent.cycle &&
      modes.feedMode === "perMinute" &&
      differ(from, to, ROTARY_WORDS)
    ) {
      modes.rotaryFeed = block.values[F];
      modes.feed = intent.oldFeed;
    }
    if (side) lead(cnc, to, side);
    else straight(cnc, to);
  }
  if (written) Object.assign(block.values, written);
  return moved;
}

function setFeed(cnc: Fadal, block: Block): void {
  const { modes } = cnc;
  const { intent } = modes;
  const feed = notNegative(block, F, "a feed");
  intent.oldFeed = modes.feed;
  // A cycle's F is for its strokes, and a fixed subroutine's is its own.
  if (intent.cycleWords & (1 << F) || intent.routine === 9101 || intent.routine === 9201) return;
  modes.feed = feed * (modes.feedMode === "inverseTime" ? 1 : cnc.unitMm);
}

function feedModeCode(feedMode: FadalModes["feedMode"], summary: string): Row {
  return row("feedMode", "", summary, ({ modes }) => {
    if (feedMode === modes.feedMode) return;
    if (feedMode === "inverseTime") modes.feedPerMinute = modes.feed;
    Object.assign(modes, { feedMode, feed: feedMode === "perMinute" ? modes.feedPerMinute : 0 });
  });
}

function unitCheck(units: Units): Row {
  return row(
    "units",
    "",
    `Check that the machine is in ${units === "inch" ? "inches" : "millimetres"}`,
    ({ modes }) => {
      if (modes.units !== units)
        throw new ProgramError(
          `this program is in ${units}, and the machine is in ${modes.units}. Set "units: ${units}" in the machine file.`,
        );
    },
  );
}

function* dwell(cnc: Fadal, block: Block): Task {
  if (!block.has(P)) yield* waitForMachine(cnc);
  else if (block.values[P] === UNTIL_START) cnc.act({ type: "stop", optional: false });
  else cnc.act({ type: "dwell", seconds: notNegative(block, P, "a dwell") / 1000 });
}

/** G9 on two lines in a row is an exact stop on both, so the next line is looked at. */
function rampDown({ modes, scanner }: Fadal, block: Block): void {
  const { reader } = scanner;
  const text = codeOf(reader.text(reader.offset, 100).split(LINE_END)[0]);
  modes.exactStopOnce = modes.rampLine === block.line - 1 || /^[^#]*G0*9(?![\d.])/i.test(text);
  Object.assign(modes, { ramps: 9, rampLine: block.line });
}

const FAST_WORDS = maskOf("NGMXYZABFIJKS");
const FAST_CODES: readonly (readonly [letter: number, allowed: readonly number[]])[] = [
  [G, [0, 1, 2, 3, 8, 9, 91, 91.1]],
  [M, [2, 3, 4, 5, 7, 8, 9, 30, 95]],
];

function endFastBlocks({ modes }: Fadal, block: Block): void {
  if (modes.format === 1) throw block.error(G, "G91.2 belongs to Format 2. Remove it, or choose the dialect fadal2.");
  modes.fastBlocks = false;
}

/** Refuses what G91.1 does not allow. M30 is let through, since it ends the program as M2 does. */
export function checkFastBlock({ modes }: Fadal, block: Block): void {
  if (block.hasCode(G, 91.2)) return;
  const refuse = (word: string, column: number): never => {
    const remedy = modes.format === 1 ? "Use G91 in its place" : "Give G91.2 first";
    throw new ProgramError(`${word} is not allowed under G91.1. ${remedy}.`, column);
  };
  for (const [letter, allowed] of FAST_CODES)
    for (const { value, column } of block.all(letter))
      if (!allowed.includes(value)) refuse(LETTERS[letter] + value, column);
  const others = block.words & ~FAST_WORDS;
  if (others) refuse(block.show(firstOf(others)), block.columns[firstOf(others)]);
  if (modes.intent.assigned) refuse("an R word", 0);
}

export const motionCodes: Rows = {
  G0: modeCode("motion", { motion: 0 }, "Rapid"),
  G1: modeCode("motion", { motion: 1 }, "Straight feed"),
  G2: modeCode("motion", { motion: 2, arcDirection: -1 }, "Feed; from now on, I, J, K or R0 makes a clockwise arc"),
  G3: modeCode("motion", { motion: 3, arcDirection: 1 }, "The same, counter-clockwise"),
  G4: afterMove(row("dwell", "P", "Dwell for P milliseconds; P66000 waits for Start", dwell)),
  G5: row("nonModal", "", "This block's move is a rapid", ({ modes }) => void (modes.intent.rapid = true)),
  G8: modeCode("ramps", { ramps: 8 }, "Do not slow between moves"),
  G9: row("ramps", "", "Slow between moves; on lines in a row, stop exactly", rampDown),
  ...mixing({
    G20: unitCheck("inch"),
    G21: unitCheck("mm"),
    G70: unitCheck("inch"),
    G71: unitCheck("mm"),
    G90: modeCode("distance", { incremental: false }, "Words to its right are absolute"),
    G91: modeCode("distance", { incremental: true }, "Words to its right are incremental"),
    "G91.1": modeCode(
      "distance",
      { incremental: true, fastBlocks: true },
      "Fast blocks: G91, with few other codes allowed",
    ),
    "G91.2": row("distance", "", "End fast blocks; G91 stays (Format 2)", endFastBlocks),
  }),
  G93: feedModeCode("inverseTime", "Inverse time: a move takes 1/F minutes"),
  G94: feedModeCode("perMinute", "Feed a minute; degrees, in a block that turns a rotary axis"),
  F: row("feed", "F", "Feed rate", setFeed),
};
