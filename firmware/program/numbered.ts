// Finds a program by its O number or its name: further on in a file that is running, or among the stored ones.
import { ProgramError } from "./error.ts";
import { type Flow, type Program, STOP_SEARCH } from "./flow.ts";
import { type Place, TOP } from "./reader.ts";
import { END_OF_LINE, isDigit, type Scanner } from "./scanner.ts";
import { whyNotText } from "./soundness.ts";

export interface Found {
  readonly program: Program;
  /** Its O line, or the top of a file that is only named after the number. */
  readonly place: Place;
}

/** A stored program's O line is looked for among this many lines, so that a file of another kind costs little. */
const HEAD_LINES = 20;
/** What editors leave of the last version. */
const BACKUP = /(\.bak|\.old|\.orig|~)$/i;

/** The number on a line that heads a program, such as `O12`, `N1 O12` or `:12`. Reads the line's start. */
export function readHeading(scanner: Scanner): number | undefined {
  if (scanner.accept("N")) scanner.number();
  return (scanner.accept("O") || scanner.accept(":")) && isDigit(scanner.peek()) ? scanner.number() : undefined;
}

/** O12, O0012.nc and 12.txt are all program 12. */
export function numberInName(name: string): number | undefined {
  const [, digits] = /^O?(\d+)(\.[a-z].*|\.\d{1,3})?$/i.exec(name) ?? [];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * The stored program whose name `fits`. It may have any extension, so a drawing or an old copy may fit too: one with the main
 * program's extension or a usual one comes first, and between others there is no telling.
 */
export function openNamed(
  flow: Flow,
  label: string,
  names: Iterable<string>,
  fits: (name: string) => boolean,
): Program | undefined {
  const usual = ["", extensionOf(flow.main.program.name), ".nc", ".ngc"];
  let [best, bestRank] = ["", usual.length];
  const others: string[] = [];
  for (const name of names) {
    if (!fits(name)) continue;
    const rank = usual.indexOf(extensionOf(name));
    if (rank >= 0 && rank < bestRank) [best, bestRank] = [name, rank];
    if (rank < 0 && !others.some((other) => other.toLowerCase() === name.toLowerCase())) others.push(name);
  }
  if (best) return flow.open(best);
  const [first, second] = others.filter((name) => {
    const program = BACKUP.test(name) ? undefined : flow.open(name);
    return program && !whyNotText(program.source);
  });
  if (second) throw new ProgramError(`both ${first} and ${second} could be ${label}. Rename or remove one.`);
  return first === undefined ? first : flow.open(first);
}

function extensionOf(name: string): string {
  return /\.[^.]*$/.exec(name)?.[0].toLowerCase() ?? "";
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

  // A loop must not list the folder, and open each file in it, at every turn.
  const home = flow.homeOf(key);
  const found =
    (home !== undefined && (yield* findStored(flow, scanner, number, () => [home]))) ||
    (yield* findStored(flow, scanner, number, () => flow.names()));
  if (found) flow.remember(key, found.program.name);
  return found;
}

function* findStored(
  flow: Flow,
  scanner: Scanner,
  number: number,
  names: () => Iterable<string>,
): Generator<undefined, Found | undefined, unknown> {
  const named = openNamed(flow, `O${number}`, names(), (name) => numberInName(name) === number);
  if (named) return { program: named, place: TOP };

  for (const name of names()) {
    const program = BACKUP.test(name) ? undefined : flow.open(name);
    let lines = 0;
    const heads = (): boolean | typeof STOP_SEARCH => {
      if (++lines > HEAD_LINES) return STOP_SEARCH;
      if (scanner.accept("%") || scanner.peek() === END_OF_LINE) return false;
      return readHeading(scanner) === number || STOP_SEARCH;
    };
    const place = program && (yield* flow.search(program, TOP, heads));
    if (program && place) return { program, place };
    yield;
  }
  return undefined;
}
