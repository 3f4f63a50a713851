// One line's words. The record is reused from line to line.
import { zeros } from "../machine/machine.ts";
import { ProgramError } from "./error.ts";
import { LETTERS } from "./letters.ts";

export interface Word {
  readonly letter: number;
  readonly value: number;
  readonly column: number;
  /** Written as a number without a point. */
  readonly whole: boolean;
}

/** A word's value stays below this, so that no sum or product of words overflows. */
export const WORD_LIMIT = 1e10;

const NONE: readonly Word[] = [];

export class Block {
  /** A bit for each letter present. */
  words = 0;
  /** A bit for each word written as a number without a point, which some controls count in least increments. */
  whole = 0;
  /** By letter, as written: `-0` keeps its sign. Stale where `words` has no bit. */
  readonly values = zeros(LETTERS.length);
  /** By letter. They also give the order of the words. */
  readonly columns = zeros(LETTERS.length);
  line = 0;
  /** Words whose letter came again later in the block; `values` has the last of each. */
  earlier = NONE;

  clear(): void {
    this.words = this.whole = 0;
    this.earlier = NONE;
  }

  add(letter: number, value: number, column: number, whole: boolean): void {
    const bit = 1 << letter;
    if (this.words & bit) this.earlier = this.all(letter).slice(-1).concat(this.earlier);
    this.words |= bit;
    this.whole = whole ? this.whole | bit : this.whole & ~bit;
    this.values[letter] = value;
    this.columns[letter] = column;
  }

  has(letter: number): boolean {
    return (this.words & (1 << letter)) !== 0;
  }

  /** Whether any of the block's words with this letter has this value, as in G60. */
  hasCode(letter: number, value: number): boolean {
    if (!this.has(letter)) return false;
    return this.values[letter] === value || this.earlier.some((word) => word.letter === letter && word.value === value);
  }

  get(letter: number, otherwise: number): number {
    return this.words & (1 << letter) ? this.values[letter] : otherwise;
  }

  /** Every word with this letter, from left to right. */
  all(letter: number): Word[] {
    const words = this.earlier.filter((word) => word.letter === letter).reverse();
    if (!this.has(letter)) return words;
    const whole = (this.whole & (1 << letter)) !== 0;
    return words.concat({ letter, value: this.values[letter], column: this.columns[letter], whole });
  }

  /** The word's value. `missing` is the refusal when there is none. */
  need(letter: number, missing: string): number {
    if (!this.has(letter)) throw new ProgramError(missing);
    return this.values[letter];
  }

  /** The value of a word that is present and must be a whole number in a range. `what` says what it stands for. */
  integer(letter: number, min: number, max: number, what: string): number {
    const value = Math.round(this.values[letter]);
    if (Math.abs(value - this.values[letter]) <= 1e-4 && value >= min && value <= max) return value + 0;
    throw this.error(letter, `${this.show(letter)} is not ${what}. Use a whole number from ${min} to ${max}.`);
  }

  show(letter: number): string {
    return LETTERS[letter] + showNumber(this.values[letter]);
  }

  /** A refusal that points at a word, if the block has it. */
  error(letter: number, message: string): ProgramError {
    return new ProgramError(message, this.has(letter) ? this.columns[letter] : 0);
  }
}

export function showNumber(value: number): string {
  return String(Number(value.toFixed(4)));
}
