// Makes a dialect of the Haas control's syntax and a machine's own codes and tables.
import type { Dialect, Statement } from "../../../machining/dialect.ts";
import type { Block } from "../../../program/block.ts";
import { AXIS_WORDS, F, G, LETTER_OF_BYTE, M, maskOf, O } from "../../../program/letters.ts";
import { END_OF_LINE } from "../../../program/scanner.ts";
import { macroCodeOf, ranOut, readAliases, takeAliasedM, takeMacroCall } from "./calls.ts";
import { grammar } from "./grammar.ts";
import { labelOf, MAX_LABEL } from "./labels.ts";
import type { Differences, Haas, HaasModes } from "./modes.ts";
import { readAddress, scaleWords } from "./numbers.ts";
import { operatorReset, panelRules, UNLOCKED } from "./panel.ts";
import { checkSettings, unitsOf } from "./settings.ts";
import { readStatement } from "./statements.ts";

type Given = "units" | "comments" | "grammar" | "repeatableWords" | "scaledWords";
export type Variant<M extends HaasModes> = Differences<M> &
  Omit<Dialect<M>, Given | "start" | "read" | "before" | "ranOut">;

const SLASH = 47;
const SEMICOLON = 59;
/** Beside an aliased M code these still act. Any other word is only there for the macro to read. */
const ACTING_WORDS = AXIS_WORDS | maskOf("FGNST");

function readItem(cnc: Haas, block: Block, next: number): Statement | boolean {
  const { scanner } = cnc;
  if (next === SEMICOLON || next === SLASH) {
    scanner.skip();
    if (next === SLASH && cnc.blockDelete) scanner.reader.toEndOfLine();
    if (next === SLASH || scanner.peek() === END_OF_LINE) return true;
    throw scanner.error('";" ends the block. Put the rest on a line of its own, or in round brackets.');
  }
  const statement = readStatement(cnc, block, next);
  if (statement) return statement;
  readAddress(cnc, block, LETTER_OF_BYTE[next], macroCodeOf(cnc, block) !== undefined);
  return true;
}

/** A program's own O line is passed over. Any other is where it ends. */
function takeHeading(cnc: Haas, block: Block): Statement | undefined {
  const { frame } = cnc.flow;
  labelOf(block, O);
  block.words &= ~(1 << O);
  if ((frame.headLine ||= block.line) === block.line) return undefined;
  block.clear();
  return () => ranOut(cnc);
}

export function haasControl<Modes extends HaasModes>(variant: Variant<Modes>): Dialect<Modes> {
  return {
    ...variant,
    units: "inch",
    comments: { brackets: true, toEndOfLine: "" },
    grammar,
    repeatableWords: 0,
    lastBlockNumber: MAX_LABEL,
    scaledWords: variant.dimensionWords | (1 << F),

    *start(cnc, mdi) {
      cnc.setUnits(unitsOf(cnc));
      checkSettings(cnc);
      cnc.modes.aliases = readAliases(cnc);
      if (!mdi) cnc.modes.heedsSingleBlock = true;
      variant.begin?.(cnc, mdi);
      yield;
    },

    read: (cnc, block, next) => variant.readItem?.(cnc, block, next) || readItem(cnc, block, next),

    before(cnc, block) {
      const { words } = block;
      if (words !== 0 && !block.has(O)) cnc.flow.frame.headLine ||= -1;
      let call = takeMacroCall(cnc, block) ?? (block.has(O) ? takeHeading(cnc, block) : undefined);
      scaleWords(cnc, block);
      if (block.earlier.length > 0 && block.all(M).filter(({ value }) => !variant.sharingM?.includes(value)).length > 1)
        throw block.error(M, "a block may hold only one M code. Put this one in a block of its own.");
      if (!call && cnc.modes.aliases) call = takeAliasedM(cnc, block, block.has(G) ? -1 : ACTING_WORDS);
      const own = variant.check?.(cnc, block);
      return call ?? own;
    },

    movesPlainly: (cnc) => cnc.modes.aliases?.G1 === undefined && variant.movesPlainly(cnc),
    ranOut,
    panelRules,
    operatorReset,

    reset(cnc, cutShort) {
      Object.assign(cnc.modes, UNLOCKED);
      variant.reset(cnc, cutShort);
    },
  };
}
