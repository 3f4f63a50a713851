// The words of a macro call, as the macro's local variables.
import type { Block, Word } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import type { Locals } from "../../../program/flow.ts";
import { I, K, LETTERS, maskOf } from "../../../program/letters.ts";
import { differences, type Haas } from "./modes.ts";
import { fromIncrements, incrementsPerUnit, roundTo } from "./numbers.ts";
import { isOn } from "./settings.ts";

/** The first is #1. */
export const ARGUMENT_LETTERS = "ABCIJKDEFGHLMNOPQRSTUVWXYZ";
export const NOT_ARGUMENTS = maskOf("GLNOP");
const WHOLE_ARGUMENTS = maskOf("DEFHMST");
const IJK_SETS = 10;

export function argumentsOf(cnc: Haas, block: Block): Locals {
  const locals: Locals = new Map();
  const words = Array.from(LETTERS, (_, letter) => ((1 << letter) & NOT_ARGUMENTS ? [] : block.all(letter)))
    .flat()
    .sort((a, b) => a.column - b.column);
  let set = 0;
  let lastOfSet = K;
  let seen = 0;
  for (const word of words) {
    const { letter, column } = word;
    let variable = ARGUMENT_LETTERS.indexOf(LETTERS[letter]) + 1;
    if (letter >= I && letter <= K) {
      if (letter <= lastOfSet && ++set > IJK_SETS)
        throw new ProgramError(`a macro takes at most ${IJK_SETS} sets of I, J and K. Remove one.`, column);
      lastOfSet = letter;
      variable += 3 * (set - 1);
    } else if (seen & (1 << letter))
      throw new ProgramError(`this call has a second ${LETTERS[letter]} word. Only I, J and K may repeat.`, column);
    seen |= 1 << letter;
    locals.set(variable, valueOf(cnc, word));
  }
  return locals;
}

function valueOf(cnc: Haas, { letter, value, column, whole }: Word): number {
  const bit = 1 << letter;
  if (!whole || bit & WHOLE_ARGUMENTS || isOn(cnc, 162)) return roundTo(value, incrementsPerUnit(cnc));
  return fromIncrements(cnc, letter, value, column, bit & differences(cnc).argumentDegreeWords);
}
