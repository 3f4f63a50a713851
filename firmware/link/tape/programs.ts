// The library as a control with a tape reader sees it: programs by their O numbers, a line at a time.
import { Refusal } from "../../control/alarm.ts";
import { formOf, LINE_END, readProgram } from "../../program/form.ts";
import { numberInName } from "../../program/numbered.ts";
import type { Programs, Source } from "../../program/source.ts";
import { missing } from "../../storage/library.ts";
import { charsOf } from "../ascii.ts";

export const LONGEST_LINE = 1000;
/** A program's O line is looked for among this many. */
const HEAD_LINES = 20;
const NAMES_PER_STEP = 4;

/** The number on a line that heads a program, such as `O12`, `N1 O12` or `:12`. */
export function headingOf(line: string): number | undefined {
  const [, digits] = /^\s*(?:N[\d.]+\s*)?[O:]\s*(\d+)\s*(?:$|[(*;])/i.exec(line) ?? [];
  return digits === undefined ? undefined : Number(digits);
}

/** NaN for a block without an N word. */
export function blockNumberOf(line: string): number {
  return Number(/^\s*\/?N([\d.]+)/i.exec(line)?.[1]);
}

export function isComment(line: string): boolean {
  return /^\s*[(*;]/.test(line);
}

/** Every line, a byte a character and without its end; those of a title are empty. It closes the source. */
export function* linesOf(source: Source): Generator<string, void, void> {
  const bytes = new Uint8Array(256);
  try {
    const form = formOf(source, bytes);
    for (let line = 1; line < form.start.line; line++) yield "";
    for (let offset = form.start.offset, rest = "", count = bytes.length; count === bytes.length; offset += count) {
      count = readProgram(source, form, bytes, offset);
      const read = charsOf(bytes.subarray(0, count));
      const text = rest + (form.coding === "bytes" ? read : read.replace(/\x80/g, "?"));
      // A line end may go on in the next piece.
      const whole = count < bytes.length ? text.length : text.search(/[\r\n]*$/);
      const lines = text.slice(0, whole).split(LINE_END);
      rest = count < bytes.length ? "" : lines.pop() + text.slice(whole);
      if (rest.length > LONGEST_LINE + 4) throw new Refusal(`A line has over ${LONGEST_LINE} characters. Shorten it.`);
      yield* lines;
    }
  } finally {
    source.close();
  }
}

export function open(programs: Programs, name: string): Source {
  const source = programs.open(name);
  if (!source) throw missing(name);
  return source;
}

/** The blocks between a file's % marks, if it has them, with nothing that a receiver would take for a control code. */
export function* blocksOf(source: Source): Generator<string, void, void> {
  let begun = false;
  for (const raw of linesOf(source)) {
    const line = raw.replace(/[^ -~\t\x80-\xff]/g, "").replace(/^([ \t]|\xc2?\xa0)+|[ \t]+$/g, "");
    if (line[0] === "%" && begun) return;
    if (line === "" || line[0] === "%") continue;
    begun ||= !isComment(line);
    yield line;
  }
}

/** From its O line, or else from its name. A file of another kind has none. */
export function numberOf(programs: Programs, name: string): number | undefined {
  let lines = 0;
  try {
    for (const line of blocksOf(open(programs, name)))
      if (!isComment(line) || ++lines === HEAD_LINES) return headingOf(line) ?? numberInName(name);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return numberInName(name);
}

/** As a call finds it: by name first, and then by its O line. */
export function* nameOf(programs: Programs, number: number): Generator<string, string | undefined, void> {
  let seen = 0;
  for (const name of programs.names()) {
    if (numberInName(name) === number) return name;
    if (++seen % NAMES_PER_STEP === 0) yield "";
  }
  for (const name of programs.names()) {
    if (numberInName(name) !== undefined) continue;
    if (numberOf(programs, name) === number) return name;
    yield "";
  }
  return undefined;
}

/** Every program that has a number, each under its O line. `bars` leaves some out. */
export function* allBlocks(programs: Programs, bars: (name: string, number: number) => boolean): Generator<string> {
  const sent = new Set<number>();
  for (const name of programs.names()) {
    const number = numberOf(programs, name);
    yield "";
    if (number === undefined || sent.has(number) || bars(name, number)) continue;
    sent.add(number);
    let first = true;
    for (const line of blocksOf(open(programs, name))) {
      // A comment above the O line would be taken for the end of the program before.
      if (first && isComment(line)) continue;
      if (first && headingOf(line) === undefined) yield `O${number}`;
      first = false;
      yield line;
    }
  }
}
