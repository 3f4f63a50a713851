// What a word's number means: without a point it counts least increments, and from an expression it is rounded to one.
import { notNegative } from "../../../machining/rows.ts";
import type { Block } from "../../../program/block.ts";
import { F, firstOf, maskOf, N, O, P } from "../../../program/letters.ts";
import { readWord } from "../../../program/words.ts";
import { differences, type Haas } from "./modes.ts";
import { choiceOf, isOn } from "./settings.ts";

const WHOLE_WORDS = maskOf("GLMST");
const REGISTER_WORDS = maskOf("DH");

/** Least increments in one unit. Dividing by it gives the same number as writing the point would. */
export function incrementsPerUnit(cnc: Haas, inDegrees: number | boolean = false): number {
  return inDegrees || cnc.modes.units === "mm" ? 1000 : 10_000;
}

/** Halves go away from zero. */
export function roundTo(value: number, perUnit: number): number {
  // A half that binary fractions hold a hair short, such as 1.00005 × 10000, is still a half.
  return (Math.sign(value) * Math.round(Math.abs(value) * perUnit + 1e-9)) / perUnit + 0;
}

/** Puts the block's numbers into whole units. */
export function scaleWords(cnc: Haas, block: Block): void {
  const { values, columns, whole } = block;
  const rules = differences(cnc);
  if (whole & (1 << F)) {
    const weight = choiceOf(cnc, 77);
    if (weight === "DEFAULT")
      values[F] = cnc.fromIncrements(F, values[F], columns[F], incrementsPerUnit(cnc), "setting 77 to INTEGER");
    else if (weight !== "INTEGER") values[F] /= Math.round(1 / +weight);
  }
  let words = whole & rules.dimensionWords & ~(1 << F);
  if (words === 0 || isOn(cnc, 162)) return;
  for (words &= ~rules.countWords(cnc, block); words !== 0; words &= words - 1) {
    const letter = firstOf(words);
    values[letter] = fromIncrements(cnc, letter, values[letter], columns[letter], words & -words & rules.degreeWords);
  }
}

/** A dimension without a point, while setting 162 is off. */
export function fromIncrements(cnc: Haas, letter: number, value: number, column: number, inDegrees = 0): number {
  return cnc.fromIncrements(letter, value, column, incrementsPerUnit(cnc, inDegrees), "setting 162 to ON");
}

/** Reads a word whose value may be a variable or an expression. `isArgument` is for one that a macro is passed. */
export function readAddress(cnc: Haas, block: Block, letter: number, isArgument: boolean): void {
  if (letter === N || letter === O) return readWord(cnc.scanner, block, undefined);
  const { dimensionWords, degreeWords } = differences(cnc);
  const bit = 1 << letter;
  const whole = !isArgument && bit & (WHOLE_WORDS | (REGISTER_WORDS & ~dimensionWords));
  const perUnit = whole ? 1 : incrementsPerUnit(cnc, !isArgument && bit & degreeWords);
  readWord(cnc.scanner, block, {
    operand() {
      // P is a program or a label more often than a time.
      cnc.modes.resolution = letter === P ? 1 : 1 / perUnit;
      try {
        const value = cnc.evaluator!.operand();
        return value && roundTo(value, perUnit);
      } finally {
        cnc.modes.resolution = 1;
      }
    },
  });
}

/** P as a time: milliseconds without a point. */
export function dwellSeconds(block: Block): number {
  return notNegative(block, P, "a dwell") / (block.whole & (1 << P) ? 1000 : 1);
}
