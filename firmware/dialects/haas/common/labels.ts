// Finds a block within the O program that is running, and jumps to it.
import type { Task } from "../../../machining/codes.ts";
import type { Block } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import { type CallFrame, STOP_SEARCH } from "../../../program/flow.ts";
import type { Jump, Numbering } from "../../../program/labels.ts";
import { LETTERS } from "../../../program/letters.ts";
import type { Place } from "../../../program/reader.ts";
import { END_OF_LINE, isDigit, type Scanner } from "../../../program/scanner.ts";
import type { Haas } from "./modes.ts";
import { roundTo } from "./numbers.ts";

export const MAX_LABEL = 99_999;

/** The jumps of every Haas, and a machine's own. In a G65 block, M is only an argument. */
export function numbering(...own: Jump[]): Numbering {
  return {
    last: MAX_LABEL,
    places: 0,
    jumps: [
      { when: /GOTO/, words: ["GOTO"] },
      { when: /^(?!.*G0*65(?!\d)).*M\+?0*9[679](?!\d)/, words: ["P"] },
      ...own,
    ],
    // #4114 is the last N. A code from a variable may be any of these.
    computed: /#\[?4114(?!\d)|^(?!.*(G0*65(?!\d)|DPRNT))(?=.*(^|THEN|[^A-Z])[GM][-+]?[#[]).*(^|[^A-Z])P/,
  };
}

type Search = Generator<undefined, Place | undefined, unknown>;

/** A word that names a block or a program. One from an expression is rounded. */
export function labelOf(block: Block, letter: number): number {
  const value = block.need(letter, `this code needs a number to go to. Give it with ${LETTERS[letter]}.`);
  const label = roundTo(value, 1);
  if (label >= 0 && label <= MAX_LABEL) return label;
  throw block.error(letter, `${block.show(letter)} is out of range. Give a number from 0 to ${MAX_LABEL}.`);
}

/** The frame label of a routine that is a part of its caller's program. */
export function localLabel(label: number): string {
  return `N${label}`;
}

function programTop({ flow }: Haas): Place {
  const isProgram = (frame: CallFrame): boolean => !/^N\d+$/.test(frame.label);
  return ([...flow.callers, flow.frame].filter(isProgram).pop() as CallFrame).start;
}

/** Passes a line's `/` and N word, and returns the latter's number. */
function readLabel(scanner: Scanner): number | undefined {
  scanner.accept("/");
  return scanner.accept("N") ? scanner.number() : undefined;
}

function isBoundary(scanner: Scanner): boolean {
  return scanner.accept("%") || (scanner.accept("O") && isDigit(scanner.peek()));
}

/** Searches from the next line to the end of the program. `matches` is given the line's label, and reads on. */
export function findAhead(cnc: Haas, key: string, matches: (label: number | undefined) => boolean): Search {
  const { flow, scanner } = cnc;
  return flow.find(key, flow.frame.program, scanner.reader.place, () => {
    const label = readLabel(scanner);
    return isBoundary(scanner) ? STOP_SEARCH : matches(label);
  });
}

/** Forward from this block, and then from the top, so that of two alike the next one wins. */
export function* findLabel(cnc: Haas, wanted: number): Search {
  const { flow, scanner } = cnc;
  const ahead = yield* findAhead(cnc, `N${wanted}`, (label) => label === wanted);
  let inside = false;
  const fromTop = (): boolean | typeof STOP_SEARCH => {
    const label = readLabel(scanner);
    if (isBoundary(scanner)) return inside && STOP_SEARCH;
    inside ||= label !== undefined || scanner.peek() !== END_OF_LINE;
    return label === wanted;
  };
  return ahead ?? (yield* flow.find(`top N${wanted}`, flow.frame.program, programTop(cnc), fromTop));
}

export function* needLabel(cnc: Haas, label: number): Generator<undefined, Place, unknown> {
  const place = yield* findLabel(cnc, label);
  if (place) return place;
  throw new ProgramError(`this program has no block N${label}. Add the label, or correct the number.`);
}

/** A jump leaves every loop that does not hold its target. A loop's `count` is the offset of its END. */
export function* goTo(cnc: Haas, label: number): Task {
  const place = yield* needLabel(cnc, label);
  const { constructs } = cnc.flow.frame;
  const left = constructs.findIndex((loop) => place.offset <= loop.place.offset || place.offset > loop.count);
  if (left >= 0) constructs.length = left;
  cnc.flow.jump(place);
}
