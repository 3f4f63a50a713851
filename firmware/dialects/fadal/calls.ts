// Subroutines, subprograms and jumps.
import { endsEndlessProgram, standsIn } from "../../machining/auxiliary.ts";
import type { Task } from "../../machining/codes.ts";
import { type Block, showNumber } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { type CallFrame, STOP_SEARCH } from "../../program/flow.ts";
import { L, P } from "../../program/letters.ts";
import { findNumbered, type Found, readHeading } from "../../program/numbered.ts";
import type { Place } from "../../program/reader.ts";
import { END_OF_LINE, type Scanner } from "../../program/scanner.ts";
import { Stream } from "../../program/stream.ts";
import { afterMove, type Call, type Fadal, row, type Rows } from "./modes.ts";
import { onlyWords, standAlone } from "./words.ts";

export const LAST_SUBROUTINE = 89;
export const LAST_PROGRAM = 9999;
const MAX_DEPTH = 7;
/** The labels of call frames. */
const SUBROUTINE = "subroutine";
const MODAL = "modal subroutine";

export function isSubroutine({ label }: CallFrame): boolean {
  return label === SUBROUTINE || label === MODAL;
}

/** Whether G66's subroutine is to run after a move. Its own moves do not count. */
export function hasModalCall({ modes, flow }: Fadal): boolean {
  return modes.modalCall !== undefined && ![...flow.callers, flow.frame].some(({ label }) => label === MODAL);
}

/** Passes a line's `/` and N, and gives the N. */
export function passBlockNumber(scanner: Scanner): number | undefined {
  scanner.accept("/");
  const number = scanner.accept("N") ? scanner.number() : undefined;
  scanner.accept("/");
  return number;
}

/** A heading LNN00. It ends the subroutine before it; the first one sends the run on to the main program. */
export function meetHeading(cnc: Fadal, block: Block): Task | void {
  const { flow, modes } = cnc;
  onlyWords(block, "a subroutine's heading", "L");
  if (isSubroutine(flow.frame)) return flow.return();
  if (flow.callers.length > 0)
    throw block.error(L, "a subprogram cannot define subroutines. Move this one to the top of the main program.");
  if (modes.begun)
    throw block.error(L, "subroutines stand before the main program. Move this one to the top, ahead of M17 and M30.");
  return passSubroutines(cnc, block.values[L] / 100);
}

function* passSubroutines(cnc: Fadal, first: number): Task {
  const { flow, scanner, modes } = cnc;
  const { reader } = scanner;
  if (flow.frame.program.source instanceof Stream)
    throw new ProgramError("a streamed program cannot have subroutines. Store it, and run it from memory.");
  const heads = new Int32Array(2 * LAST_SUBROUTINE + 2);
  const note = (subroutine: number, { offset, line }: Place): void => {
    if (heads[2 * subroutine + 1] === 0) heads.set([offset, line], 2 * subroutine);
  };
  const nextLine = (): Place => {
    const { offset, line } = reader;
    reader.nextLine();
    const next = reader.place;
    reader.goTo(flow.frame.program.source, { offset, line });
    return next;
  };
  note(first, reader.place);
  let closed = false;
  let main = reader.place;
  const end = yield* flow.search(flow.frame.program, reader.place, () => {
    passBlockNumber(scanner);
    const letter = String.fromCharCode(scanner.peek());
    if (scanner.peek() === END_OF_LINE) return false;
    if ("O:%".includes(letter)) return STOP_SEARCH;
    const wasClosed = closed;
    closed = false;
    if (letter !== "L" && letter !== "M") return false;
    scanner.skip();
    const number = scanner.number();
    if (scanner.peek() !== END_OF_LINE) return false;
    if (letter === "L" && number % 100 === 0 && number > 0 && number <= 100 * LAST_SUBROUTINE)
      note(number / 100, nextLine());
    if (letter === "M" && number === 30) main = nextLine();
    closed = letter === "M" && (number === 17 || (number === 30 && wasClosed));
    return letter === "M" && number === 30;
  });
  if (end && closed) {
    modes.layout = { main, heads };
    modes.begun = true;
    return flow.jump(main);
  }
  throw new ProgramError(
    `the subroutines have no end${end ? ` before the M30 of line ${end.line}` : ""}. Put M17 and then M30 after the last one, each alone in its block.`,
  );
}

export function placeOf({ modes }: Fadal, subroutine: number): Place {
  const heads = modes.layout?.heads;
  if (heads?.[2 * subroutine + 1]) return { offset: heads[2 * subroutine], line: heads[2 * subroutine + 1] };
  throw new ProgramError(
    `there is no subroutine ${subroutine}. Define it at the top of the main program, under the heading L${subroutine}00.`,
  );
}

export function* callSubroutine(cnc: Fadal, { subroutine, repeats }: Call, modal = false): Task {
  const { flow } = cnc;
  const label = modal ? MODAL : SUBROUTINE;
  flow.call(flow.main.program, placeOf(cnc, subroutine), { label, repeats, maxDepth: MAX_DEPTH });
  yield;
}

/** Jumps to the running program's first line that `matches`. */
export function* jumpTo(cnc: Fadal, what: string, matches: () => boolean, byM99 = false): Task {
  const { flow, scanner } = cnc;
  const { program, start } = isSubroutine(flow.frame) ? flow.main : flow.frame;
  let inside = false;
  const place = yield* flow.find(what, program, start, () => {
    const { offset } = scanner.reader;
    const first = !inside;
    if (scanner.accept("%") || scanner.peek() === END_OF_LINE) return false;
    inside = true;
    if (!first && readHeading(scanner) !== undefined) return STOP_SEARCH;
    scanner.reader.seek(offset);
    return matches();
  });
  if (!place) throw new ProgramError(`this program has no ${what}. Add it, or correct the jump.`);
  if (!byM99 || !(yield* endsEndlessProgram(cnc, place))) flow.jump(place);
}

export function jumpToNumber(cnc: Fadal, number: number, byM99 = false): Task {
  const matches = (): boolean => {
    const found = passBlockNumber(cnc.scanner);
    return found !== undefined && Math.abs(found - number) < 1e-4;
  };
  return jumpTo(cnc, `block N${showNumber(number)}`, matches, byM99);
}

export function* findProgram({ flow, scanner }: Fadal, number: number): Generator<undefined, Found, unknown> {
  const found = yield* findNumbered(flow, scanner, number);
  if (found) return found;
  throw new ProgramError(`there is no program O${number}. Store it, or put it after this one in the same file.`);
}

function* callProgram(cnc: Fadal, block: Block): Task {
  block.values[P] = Math.round(block.need(P, "M98 needs the number of the program. Give it with P."));
  const number = block.integer(P, 1, LAST_PROGRAM, "a program");
  const repeats = block.has(L) ? block.integer(L, 0, 9999, "a number of calls") : 1;
  if (repeats === 0) return;
  const { program, place } = yield* findProgram(cnc, number);
  cnc.flow.call(program, place, { repeats, maxDepth: MAX_DEPTH });
  yield;
}

function* returnOrJump(cnc: Fadal, block: Block): Task {
  const { flow, modes } = cnc;
  if (block.has(P)) return yield* jumpToNumber(cnc, block.values[P], true);
  if (isSubroutine(flow.frame)) throw new ProgramError("M99 cannot end a subroutine. Use M17.");
  if (flow.callers.length > 0) flow.return();
  else if (!(yield* endsEndlessProgram(cnc))) flow.jump(modes.layout?.main ?? flow.frame.start);
}

function endSubroutine({ flow }: Fadal, block: Block): void {
  standAlone(block, "M17");
  if (isSubroutine(flow.frame) || standsIn(flow.frame)) return flow.return();
  throw new ProgramError(
    "M17 ends a subroutine, and none is running. End a subprogram with M99, and a program with M2.",
  );
}

function makeModal(cnc: Fadal): void {
  const { intent } = cnc.modes;
  if (!intent.call) throw new ProgramError("G66 needs a subroutine to call. Add one, as in G66 L101.");
  placeOf(cnc, intent.call.subroutine);
  cnc.modes.modalCall = intent.call;
  intent.call = undefined;
}

export const callCodes: Rows = {
  G66: row("modalCall", "", "Run the subroutine of this block's L after every move", makeModal),
  G67: row("modalCall", "", "End G66", ({ modes }) => void (modes.modalCall = undefined)),
  M17: afterMove(row("call", "", "End a subroutine", endSubroutine)),
  M98: afterMove(row("call", "PL", "Run program P, L times", callProgram)),
  M99: afterMove(row("call", "P", "Return from a subprogram, or jump to block P", returnOrJump)),
};
