// Reads a word of any form: a letter, then a number or an expression.
import { type Block, WORD_LIMIT } from "./block.ts";
import { ProgramError } from "./error.ts";
import type { Value } from "./expression.ts";
import { LETTER_OF_BYTE, LETTERS, NOT_A_LETTER } from "./letters.ts";
import { type Scanner, startsNumber } from "./scanner.ts";

/** Adds the next word to the block. One whose value is undefined is dropped. */
export function readWord(scanner: Scanner, block: Block, evaluator: { operand(): Value } | undefined): void {
  const letter = LETTER_OF_BYTE[scanner.peek()];
  if (letter === NOT_A_LETTER) throw scanner.unexpected("a word's letter");
  const column = scanner.column;
  scanner.skip();
  const negative = !scanner.accept("+") && scanner.accept("-");
  const literal = startsNumber(scanner.peek());
  const value = literal || !evaluator ? scanner.number() : evaluator.operand();
  if (value === undefined) return;
  if (Math.abs(value) >= WORD_LIMIT)
    throw new ProgramError(`the value of ${LETTERS[letter]} has over ten digits. Check it.`, column);
  block.add(letter, negative ? -value : value, column, literal && !scanner.hadPoint);
}
