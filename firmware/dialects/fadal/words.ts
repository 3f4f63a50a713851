// A Fadal's words: R parameters, numbers without a point, and which codes may share a block.
import { type Block, WORD_LIMIT } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { firstOf, G, L, LETTER_OF_BYTE, LETTERS, M, maskOf, N, NOT_A_LETTER, R } from "../../program/letters.ts";
import { isDigit, type Scanner, startsNumber } from "../../program/scanner.ts";
import type { Fadal } from "./modes.ts";

/** The volatile column of R0 to R9. */
export const PARAMETERS = "parameter";
export const DIMENSION_WORDS = maskOf("XYZABCIJK");
const COUNTING_WORDS = maskOf("DEHST");
const DEGREE_WORDS = maskOf("ABC");
const [PLUS, MINUS, LETTER_R, LETTER_V] = [43, 45, 82, 86];

export function parameter(cnc: Fadal, index: number): number {
  return cnc.volatile.get(PARAMETERS, index) ?? 0;
}

export function setParameter(cnc: Fadal, index: number, value: number): void {
  cnc.store(cnc.volatile, PARAMETERS, index, value);
}

/** The parameter, if this block assigns it. */
export function argument(cnc: Fadal, index: number): number | undefined {
  return cnc.modes.intent.assigned & (1 << index) ? parameter(cnc, index) : undefined;
}

/** `meaning` says what the code wants it for. */
export function needArgument(cnc: Fadal, code: string, index: number, meaning: string): number {
  const value = argument(cnc, index);
  if (value === undefined) throw new ProgramError(`${code} needs R${index}, ${meaning}. Add it to this block.`);
  return value;
}

/** Reads a letter and a number, or a letter, a sign and a parameter. An R word is an assignment, made at once. */
export function readWord(cnc: Fadal, block: Block): void {
  const { scanner } = cnc;
  const letter = LETTER_OF_BYTE[scanner.peek()];
  if (letter === NOT_A_LETTER) throw scanner.unexpected("a word's letter");
  const column = scanner.column;
  scanner.skip();
  const index = letter === R ? readAssignedIndex(scanner) : 0;
  const signed = scanner.peek() === PLUS || scanner.peek() === MINUS;
  const sign = !scanner.accept("+") && scanner.accept("-") ? -1 : 1;
  if (scanner.peek() === LETTER_V)
    throw scanner.error("a V variable cannot stand in an NC block. Copy it to an R parameter first, as in #R9=V1.");
  if (scanner.peek() === LETTER_R && !signed)
    throw scanner.error(`a parameter needs a sign before it. Write ${LETTERS[letter]}+R or ${LETTERS[letter]}-R.`);
  const literal = !scanner.accept("R");
  const value = sign * (literal ? scanner.number() : fitted(letter, readReference(cnc)));
  if (Math.abs(value) >= WORD_LIMIT)
    throw new ProgramError(`the value of ${LETTERS[letter]} has over ten digits. Check it.`, column);
  if (letter === R) {
    setParameter(cnc, index, value);
    cnc.modes.assigned |= 1 << index;
    if (index > 0) return;
  }
  block.add(letter, value, column, literal && !scanner.hadPoint);
}

/** One digit and then a sign name a parameter. Any other R word is R0, and its number is left unread. */
function readAssignedIndex(scanner: Scanner): number {
  const digit = scanner.peek();
  if (!isDigit(digit)) return 0;
  const { reader } = scanner;
  const offset = reader.offset;
  scanner.skip();
  const next = scanner.pastBlanks();
  if (next === PLUS || next === MINUS) return digit - 48;
  reader.seek(offset);
  return 0;
}

function readReference(cnc: Fadal): number {
  const { scanner } = cnc;
  const digit = scanner.peek();
  if (!isDigit(digit)) throw scanner.unexpected("a parameter's number, 0 to 9,");
  scanner.skip();
  scanner.accept(".");
  if (startsNumber(scanner.peek())) throw scanner.error("the parameters are R0 to R9. Use one of them.");
  return parameter(cnc, digit - 48);
}

/** A computed value is rounded where the address counts. Only a code has tenths. */
function fitted(letter: number, value: number): number {
  if (letter !== G && letter !== M && letter !== L) return (1 << letter) & COUNTING_WORDS ? Math.round(value) : value;
  const tenths = Math.round(value * 10) / 10;
  return Math.abs(value - tenths) < 1e-6 && Math.abs(value % 1) < 0.35 ? tenths : Math.round(value);
}

/** Turns these words, where they have no point, from least increments into whole units. */
export function scaleWords(cnc: Fadal, block: Block, letters: number): void {
  const perUnit = cnc.modes.units === "inch" ? 10_000 : 1000;
  for (let words = block.words & block.whole & letters; words !== 0; words &= words - 1) {
    const letter = firstOf(words);
    const increments = words & -words & DEGREE_WORDS ? 1000 : perUnit;
    block.values[letter] = cnc.fromIncrements(letter, block.values[letter], block.columns[letter], increments);
  }
  block.whole &= ~letters;
}

/** A word that is a length only with some codes, in millimetres. */
export function lengthMm(cnc: Fadal, block: Block, letter: number): number {
  scaleWords(cnc, block, 1 << letter);
  return block.values[letter] * cnc.unitMm;
}

/** Refuses every G code, or every M code, but these. */
export function onlyCodes(block: Block, name: string, letter: number, allowed: readonly number[]): void {
  const other = block.all(letter).find(({ value }) => !allowed.includes(value));
  if (other)
    throw new ProgramError(
      `${name} cannot share a block with ${LETTERS[letter]}${other.value}. Put them in separate blocks.`,
      other.column,
    );
}

/** Refuses every word but N and these. */
export function onlyWords(block: Block, name: string, letters: string): void {
  const others = block.words & ~maskOf(letters) & ~(1 << N);
  if (!others) return;
  const letter = firstOf(others);
  throw block.error(letter, `${name} cannot share a block with ${block.show(letter)}. Put them in separate blocks.`);
}

/** For an M code that must have its block to itself, but for its own words. */
export function standAlone(block: Block, name: string, letters = ""): void {
  onlyCodes(block, name, M, [Number(name.slice(1))]);
  onlyWords(block, name, `M${letters}`);
}
