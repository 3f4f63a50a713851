// The words that mean something else on a lathe: U, W and H are steps, A is an angle, and E may be a feed.
import { endToward } from "../../machining/cutter.ts";
import type { Statement } from "../../machining/dialect.ts";
import type { Vector } from "../../machining/element.ts";
import { notNegative } from "../../machining/rows.ts";
import { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, E, F, G, H, I, K, LETTER_OF_BYTE, LETTERS, M, maskOf, R, X, Z } from "../../program/letters.ts";
import { hasCode } from "../haas/common/modes.ts";
import { fromIncrements, readAddress } from "../haas/common/numbers.ts";
import { isOn } from "../haas/common/settings.ts";
import { type Lathe, NO_CYCLE, NO_SHIFT } from "./modes.ts";

export const [A, C, U, W] = Array.from("ACUW", (name) => LETTERS.indexOf(name));
const FURTHEST = { inch: 15_400, mm: 39_300 };
const COMMA = 44;
const COUNTS = maskOf("ADQ");
const STEP_WORDS = [
  [U, X],
  [W, Z],
  [H, C],
];
/** These read the block's axis words themselves, so a G0 or G1 beside one only sets the mode. */
const OWN_AXES = [5, 10, 28, 29, 31, 50, 52, 70, 71, 72, 73, 74, 75, 76, 77, 100, 101, 102, 195, 196, 200];
const MOTIONS = [0, 1, 2, 3, 32, 90, 92, 94, 81, 82, 83, 84, 85, 86, 87, 88, 89, 95, 184, 186];
/** Here U and W are allowances, or a move of their own. */
const OWN_STEPS = [71, 72, 73, 200];
const FEED_BY_E = [32, 76, 90, 92, 94];
const CALLS = [97, 98, 99];
export const TURRET_WAYS = [17, 18];

/** The G code that the block's axis words are for. */
function rulingCode({ modes }: Lathe, block: Block): number {
  const codes = block.has(G) ? block.all(G).map(({ value }) => value) : [];
  const named = codes.find((code) => OWN_AXES.includes(code)) ?? codes.find((code) => MOTIONS.includes(code));
  if (named !== undefined) return named;
  if (codes.includes(53)) return Number(modes.motion === 1);
  return modes.cycle === NO_CYCLE || codes.includes(NO_CYCLE) ? modes.motion : modes.cycle;
}

export function impliedCode(cnc: Lathe, unreadWords: number, block: Block): number | undefined {
  const code = rulingCode(cnc, block);
  const moving = code === 2 || code === 3 ? AXIS_WORDS | (0b111 << I) : AXIS_WORDS;
  return unreadWords & moving && !OWN_AXES.includes(code) ? code : undefined;
}

/** Those that are plain numbers without a point. */
export function countWords(cnc: Lathe, block: Block): number {
  const code = rulingCode(cnc, block);
  if (hasCode(block, M, 96) || hasCode(block, M, 93)) return maskOf("Q");
  if (hasCode(block, M, 19)) return maskOf("QR");
  return maskOf(code === 83 ? "" : code === 76 ? "QA" : code === 73 ? "QD" : code === 71 || code === 72 ? "QR" : "Q");
}

export function readItem(cnc: Lathe, _: Block, next: number): boolean {
  if (next === COMMA) return readCorner(cnc);
  if ((1 << LETTER_OF_BYTE[next]) & COUNTS) noteComputed(cnc, LETTER_OF_BYTE[next]);
  return false;
}

/** A count may come from a variable, which has no point to leave out. */
function noteComputed({ scanner, modes }: Lathe, letter: number): void {
  const { reader } = scanner;
  const { offset } = reader;
  scanner.skip();
  if (scanner.accept("#") || scanner.accept("[")) modes.computed |= 1 << letter;
  reader.seek(offset);
}

/** `,C` and `,R` */
function readCorner(cnc: Lathe): true {
  const { scanner } = cnc;
  scanner.skip();
  const letter = LETTER_OF_BYTE[scanner.peek()];
  if (letter !== C && letter !== R) throw scanner.unexpected("C or R");
  if (cnc.modes.corner) throw scanner.error("this block has a second corner. Give one ,C or ,R.");
  const word = new Block();
  readAddress(cnc, word, R, false);
  if (!word.has(letter)) return true;
  let size = notNegative(word, letter, "a corner");
  if (word.whole && !isOn(cnc, 162)) size = fromIncrements(cnc, letter, size, word.columns[letter]);
  cnc.modes.corner = { shape: letter === C ? "chamfer" : "round", sizeMm: size * cnc.unitMm };
  return true;
}

/** Rewrites the block so that the code table can read it. */
export function rewrite(cnc: Lathe, block: Block): Statement | void {
  const { modes } = cnc;
  const code = rulingCode(cnc, block);
  modes.steps = 0;
  if (!OWN_STEPS.includes(code)) for (const [step, axis] of STEP_WORDS) takeStep(cnc, block, step, axis);
  for (const axis of [X, Z])
    if (Math.abs(block.get(axis, 0)) > FURTHEST[modes.units])
      throw block.error(
        axis,
        `a position may be up to ${FURTHEST[modes.units]} ${modes.units} either way. Check this one.`,
      );
  if (block.has(E) && FEED_BY_E.includes(code) && !hasCode(block, G, 187)) rename(block, E, F);
  takeAngle(cnc, block, code);
  if (modes.corner && !(code >= 1 && code <= 3 && block.words & AXIS_WORDS))
    throw new ProgramError("a ,C or ,R belongs on a G1, G2 or G3 move. Put it on the move that leads to the corner.");
  if (block.earlier.length > 0) dropCodes(block, M, TURRET_WAYS);
  if (modes.profile) enterProfile(cnc, block, code);

  if (OWN_AXES.includes(code) && (hasCode(block, G, 0) || hasCode(block, G, 1))) {
    const motion = Number(hasCode(block, G, 1));
    dropCodes(block, G, [motion]);
    return () => void Object.assign(modes, { motion, cycle: NO_CYCLE });
  }
  if (code <= 1 && hasCode(block, G, 40) && (block.has(I) || block.has(K))) {
    const [u, v] = [block.get(K, 0), block.get(I, 0)];
    block.words &= ~maskOf("IK");
    return () => endToward(cnc, u, v);
  }
}

/** A step along X (as a radius) and Z in the program's units, as the machine makes it. */
export function sizeOf({ frame, unitMm }: Lathe, x: number, z: number): Vector {
  const step = frame.step(new Float64Array(NO_SHIFT), x * unitMm, 0, z * unitMm);
  return { u: step[Z], v: step[X] };
}

/** A word that must be written without a point. */
export function countOf(
  { modes }: Lathe,
  block: Block,
  letter: number,
  min: number,
  max: number,
  what: string,
): number {
  if (!((block.whole | modes.computed) & (1 << letter)))
    throw block.error(letter, `alarm 605: ${LETTERS[letter]} is ${what} here, and takes no point. Remove the point.`);
  return block.integer(letter, min, max, what);
}

function takeStep({ modes }: Lathe, block: Block, step: number, axis: number): void {
  if (!block.has(step)) return;
  rename(block, step, axis);
  modes.steps |= 1 << axis;
}

function takeAngle(cnc: Lathe, block: Block, code: number): void {
  const { modes } = cnc;
  modes.angle = undefined;
  if (!block.has(A)) return;
  if (code !== 76 && !(code === 1 && block.words & maskOf("XZ")))
    throw block.error(A, "A is the angle of a G1 line or of a G76 tool. Give it with X or Z, or remove it.");
  modes.angle = code === 76 ? countOf(cnc, block, A, 0, 120, "a tool angle") : block.values[A];
  block.words &= ~(1 << A);
}

function enterProfile(cnc: Lathe, block: Block, code: number): void {
  const { modes } = cnc;
  const profile = modes.profile!;
  const moves = block.words & AXIS_WORDS;
  if (moves || hasCode(block, G, code)) {
    if (profile.roughing ? code > 3 : code === 32 || (code >= 70 && code <= 73))
      throw block.error(G, `G${code} cannot be part of a profile. Keep to lines and arcs from P to Q.`);
    if (!profile.firstWords) modes.profile = { ...profile, firstWords: moves };
  }
  if (profile.roughing) block.words &= ~maskOf(CALLS.includes(block.get(M, 0)) ? "FST" : "FSTM");
}

function rename(block: Block, from: number, to: number): void {
  if (block.has(to))
    throw block.error(from, `this block has both ${LETTERS[to]} and ${LETTERS[from]}. Give only one of the two.`);
  block.add(to, block.values[from], block.columns[from], false);
  block.words &= ~(1 << from);
}

function dropCodes(block: Block, letter: number, numbers: readonly number[]): void {
  const kept = block.all(letter).filter(({ value }) => !numbers.includes(value));
  block.earlier = block.earlier.filter((word) => word.letter !== letter);
  block.words &= ~(1 << letter);
  for (const { value, column, whole } of kept) block.add(letter, value, column, whole);
}
