// Finds the program in a file as it was saved: its coding, and where it lies between leader, title and trailer.
import { type Coding, codingOf, isFiller, readText, readUnits, unitBytes } from "./coding.ts";
import type { Place, Source } from "./source.ts";

/** Offsets count the coding's units. */
export interface Form {
  readonly coding: Coding;
  /** Where line 1 starts, after a byte-order mark and a leader. */
  readonly first: number;
  /** Where the program starts: at the `%` under a title, or else at line 1. */
  readonly start: Place;
  /** Where a trailer starts. */
  readonly end: number;
  /** The line of a `%` that has blocks both above and below it, and no end code above; or 0. */
  readonly lateMark: number;
}

export const PLAIN: Form = { coding: "bytes", first: 0, start: { offset: 0, line: 1 }, end: Infinity, lateMark: 0 };

/** Of a leader, and of a trailer. */
export const MAX_FILLER_UNITS = 16_384;
export const MAX_TITLE_UNITS = 4096;
export const LINE_END = /\r?\n\r{0,2}|\r/;
const SCRATCH_BYTES = 1024;
const PERCENT = 37;
/** With the bytes of a no-break space. */
const BLANKS = [9, 32, 0xa0, 0xc2];
/** More than this after a `%` is taken for a program, unread. */
const FOLLOWING_UNITS = 512;

/** Worked out once for each open source. `scratch` is overwritten. */
export function formOf(source: Source, scratch?: Uint8Array): Form {
  const { size } = source;
  // A stream cannot be looked ahead in.
  if (size === undefined) return PLAIN;
  return (source.form ??= findForm(source, size, scratch ?? new Uint8Array(SCRATCH_BYTES)));
}

/** As `readUnits`, up to the trailer. */
export function readProgram(source: Source, { coding, end }: Form, into: Uint8Array, offset: number): number {
  return Math.max(Math.min(readUnits(source, coding, into, offset), end - offset), 0);
}

/** The program's last `length` units as text, or all of it. A stream has none. */
export function readTail(source: Source, length: number): string {
  const { coding, start, end } = formOf(source);
  const to = Math.min(end, source.size ?? 0);
  const from = Math.max(to - length, start.offset);
  return from < to ? readText(source, coding, from, to - from) : "";
}

/** A line's code, in capitals and with no blanks. It knows no dialect, so whatever starts a comment in any does. */
export function codeOf(line: string): string {
  return line.replace(/\([^)]*\)?|[;*].*|[^!-~]/g, "").toUpperCase();
}

function findForm(source: Source, size: number, scratch: Uint8Array): Form {
  const leader = passLeader(source, "bytes", 0, scratch) & ~1;
  const head = scratch.subarray(0, source.read(scratch, leader));
  const marked = leader === 0 && head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
  const coding = marked ? "bytes" : codingOf(head);
  const markUnits = marked ? 3 : Number(unitBytes(coding) === 2 && head[0] + head[1] === 0xfe + 0xff && leader === 0);
  const first = passLeader(source, coding, markUnits, scratch);
  const units = Math.floor(size / unitBytes(coding));
  const end = findTrailer(source, coding, first, units, scratch);

  const mark = findMark(source, coding, first, scratch);
  const above = mark > first ? readText(source, coding, first, mark - first).split(LINE_END) : [];
  const opens = above.length > 1 && isFollowed(source, coding, mark, end);
  const blocks = opens ? above.map(codeOf).filter(isBlock) : [];
  const titled = opens && blocks.length === 0;
  const lateMark = blocks.length > 0 && !blocks.some(hasEndCode) ? above.length : 0;
  if (coding === "bytes" && first === 0 && end === units && !titled && !lateMark) return PLAIN;
  return {
    coding,
    first,
    start: titled ? { offset: mark, line: above.length } : { offset: first, line: 1 },
    end,
    lateMark,
  };
}

/** Whether a program comes after the `%` at `mark`, and not just a checksum or a last comment. */
function isFollowed(source: Source, coding: Coding, mark: number, end: number): boolean {
  if (end - mark > FOLLOWING_UNITS) return true;
  const [, ...lines] = readText(source, coding, mark, end - mark).split(LINE_END);
  return lines.some((line) => /[A-Z][-+.\d<]|#/.test(codeOf(line)));
}

export function hasEndCode(code: string): boolean {
  return /M0*(2|30|99)(?![\d.])/.test(code);
}

/** A drawing number such as A1234 is words too, but no program is without a G or an M. */
function isBlock(code: string): boolean {
  if (/^(N[\d.]+)?(#[\d<]+[^=]*=|O(\d+|<.*>)(SUB|CALL))/.test(code)) return true;
  return /^\/?([A-Z][-+#]*([\d.]+|\[.*\]|<.*>))+$/.test(code) && /[GM]\d{1,3}(?!\d)/.test(code);
}

function passLeader(source: Source, coding: Coding, from: number, scratch: Uint8Array): number {
  // Nearly every file has none, so the first look is a short one.
  for (let offset = from, piece = scratch.subarray(0, 1); offset < MAX_FILLER_UNITS; piece = scratch) {
    const count = readUnits(source, coding, piece, offset);
    for (let at = 0; at < count; at++, offset++) if (!isFiller(piece[at])) return offset;
    if (count < piece.length) return offset;
  }
  return from;
}

/** The first filler after which there is only more of it, blanks and line ends. */
function findTrailer(source: Source, coding: Coding, first: number, units: number, scratch: Uint8Array): number {
  let end = units;
  for (let to = units, length = 8; to > first && units - to < MAX_FILLER_UNITS; length = scratch.length) {
    const from = Math.max(to - length, first);
    readUnits(source, coding, scratch.subarray(0, to - from), from);
    for (; to > from; to--) {
      const byte = scratch[to - from - 1];
      if (isFiller(byte)) end = to - 1;
      else if (byte !== 10 && byte !== 13 && byte !== 32) return end;
    }
  }
  return end;
}

/** The first `%` that starts a line, if a title could reach that far; or -1. */
function findMark(source: Source, coding: Coding, first: number, scratch: Uint8Array): number {
  let lineIsEmpty = true;
  for (let offset = first, count = scratch.length; count === scratch.length; offset += count) {
    if (offset - first >= MAX_TITLE_UNITS) break;
    count = readUnits(source, coding, scratch, offset);
    const startsLine = (at: number): boolean => {
      while (at > 0 && (BLANKS.includes(scratch[at - 1]) || isFiller(scratch[at - 1]))) at--;
      return at === 0 ? lineIsEmpty : scratch[at - 1] === 10 || scratch[at - 1] === 13;
    };
    for (let at = scratch.indexOf(PERCENT); at >= 0 && at < count; at = scratch.indexOf(PERCENT, at + 1))
      if (startsLine(at)) return offset + at;
    lineIsEmpty = startsLine(count);
  }
  return -1;
}
