// How the control joins moves under cutter compensation, and the corner words ,C and ,R.
import type { CompensationStyle } from "../../machining/compensation.ts";
import { Block } from "../../program/block.ts";
import { LETTER_OF_BYTE, LETTERS } from "../../program/letters.ts";
import { readWord } from "../../program/words.ts";
import { fromIncrements } from "./common/numbers.ts";
import { choiceOf, isOn, numberOf } from "./common/settings.ts";
import type { Mill } from "./modes.ts";

const COMMA = 44;

export function cutterStyle(cnc: Mill): CompensationStyle {
  const fanuc = choiceOf(cnc, 58) === "FANUC";
  const lead = choiceOf(cnc, 43) === "A" ? "direct" : "joined";
  return {
    pointedUpToRadians: fanuc ? Math.PI / 2 : 0,
    blunt: fanuc ? "line" : "arc",
    entry: lead,
    exit: lead,
    swapsInMirror: true,
    straightLeads: true,
    staysAside: true,
    slowestArcFeed: numberOf(cnc, 44) / 100,
  };
}

/** The block's move must take `modes.corner`, and clear it. */
export function readCornerWord(cnc: Mill, _: Block, next: number): boolean {
  const { scanner, modes } = cnc;
  if (next !== COMMA) return false;
  if (modes.corner) throw scanner.error("this block has a second corner word. Remove one.");
  scanner.skip();
  const letter = LETTER_OF_BYTE[scanner.peek()];
  if (LETTERS[letter] !== "C" && LETTERS[letter] !== "R") throw scanner.unexpected('"C" or "R"');
  const word = new Block();
  readWord(scanner, word, cnc.evaluator);
  let size = word.get(letter, 0);
  if (word.whole && !isOn(cnc, 162)) size = fromIncrements(cnc, letter, size, word.columns[letter]);
  if (size < 0) throw word.error(letter, "a corner's size cannot be negative. Remove the sign.");
  if (size > 0) modes.corner = { kind: LETTERS[letter] === "C" ? "chamfer" : "round", sizeMm: size * cnc.unitMm };
  return true;
}
