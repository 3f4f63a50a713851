// Finds a program by its O number: further on in a file that is running, or among the stored ones.
import { type Flow, type Program, STOP_SEARCH } from "./flow.ts";
import { type Place, TOP } from "./reader.ts";
import { END_OF_LINE, isDigit, type Scanner } from "./scanner.ts";

export interface Found {
  readonly program: Program;
  /** Its O line, or the top of a file that is only named after the number. */
  readonly place: Place;
}

/** A stored program's O line is looked for among this many lines, so that a file of another kind costs little. */
const HEAD_LINES = 20;

/** The number on a line that heads a program, such as `O12`, `N1 O12` or `:12`. Reads the line's start. */
export function readHeading(scanner: Scanner): number | undefined {
  if (scanner.accept("N")) scanner.number();
  return (scanner.accept("O") || scanner.accept(":")) && isDigit(scanner.peek()) ? scanner.number() : undefined;
}

/** The result is ready for `flow.call`. */
export function* findNumbered(
  flow: Flow,
  scanner: Scanner,
  number: number,
): Generator<undefined, Found | undefined, unknown> {
  const key = `O${number}`;
  const isIt = (): boolean => readHeading(scanner) === number;
  for (const program of new Set([flow.frame.program, flow.main.program])) {
    const place = yield* flow.find(key, program, TOP, isIt);
    if (place) return { program, place };
  }

  for (const name of flow.names()) {
    const [, digits] = /^O?(\d+)(\.[a-z]\w*)?$/i.exec(name) ?? [];
    const program = Number(digits) === number ? flow.open(name) : undefined;
    if (program) return { program, place: TOP };
  }

  for (const name of flow.names()) {
    const program = flow.open(name);
    let lines = 0;
    const heads = (): boolean | typeof STOP_SEARCH => {
      if (++lines > HEAD_LINES) return STOP_SEARCH;
      if (scanner.accept("%") || scanner.peek() === END_OF_LINE) return false;
      return isIt() || STOP_SEARCH;
    };
    const place = program && (yield* flow.search(program, TOP, heads));
    if (program && place) return { program, place };
    yield;
  }
  return undefined;
}
