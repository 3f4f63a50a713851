// Shows a problem in a program: FILE:LINE:COLUMN, the message, the line itself and a caret.
import { readText, readUnits, unitBytes } from "../../firmware/program/coding.ts";
import { formOf } from "../../firmware/program/form.ts";
import { findLine, readLines } from "../../firmware/program/lines.ts";
import { MAX_LINE_BYTES } from "../../firmware/program/scanner.ts";
import type { Place, Source } from "../../firmware/program/source.ts";
import { isShiftJis } from "../../firmware/program/text.ts";
import { finish } from "../files/finish.ts";

/** Of a long line, this much is shown on each side of the column. */
const CONTEXT_UNITS = 60;

/** A ProgramError is one. Its column counts the file's units (bytes, unless it is UTF-16), and 0 means the whole block. */
export interface Diagnostic {
  readonly program: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export interface ShownPrograms {
  open(name: string): Source | undefined;
  shownName(name: string): string;
}

/** A line on both sides of a column, and that column counted in characters. */
interface Excerpt {
  readonly before: string;
  readonly after: string;
  readonly column: number;
}

/** Problems come in order, so a long file is read once for all of them. */
const lastShown = new WeakMap<ShownPrograms, { program: string; place: Place }>();

/** Up to three lines, with no final newline. */
export function describeDiagnostic({ program, line, column, message }: Diagnostic, programs: ShownPrograms): string {
  const excerpt = excerptAt(programs, program, line, Math.max(column, 1));
  const head = harmless(`${programs.shownName(program)}:${line}:${excerpt?.column ?? Math.max(column, 1)}: ${message}`);
  if (!excerpt || (excerpt.before + excerpt.after).trim() === "") return head;
  const text = `${head}\n  ${harmless(excerpt.before + excerpt.after)}`;
  return column === 0 ? text : `${text}\n  ${" ".repeat(widthOf(excerpt.before))}^`;
}

/** The place that `describeDiagnostic` shows, for a script. */
export function locate(
  { program, line, column }: Diagnostic,
  programs: ShownPrograms,
): { file: string; line: number; column: number } {
  const excerpt = column > 1 ? excerptAt(programs, program, line, column) : undefined;
  return { file: programs.shownName(program), line, column: excerpt?.column ?? Math.max(column, 1) };
}

/** Replaces what a terminal would obey, or what would reorder the text, one character for one. */
export function harmless(text: string): string {
  return text.replaceAll("\t", " ").replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

function excerptAt(programs: ShownPrograms, program: string, line: number, column: number): Excerpt | undefined {
  const source = programs.open(program);
  if (!source) return undefined;
  const last = lastShown.get(programs);
  const place = finish(findLine(source, line, last?.program === program ? last.place : undefined));
  lastShown.set(programs, { program, place });
  const excerpt = place.line === line ? excerptOf(source, place, column) : undefined;
  source.close();
  return excerpt;
}

function excerptOf(source: Source, place: Place, column: number): Excerpt | undefined {
  const { coding } = formOf(source);
  const [found] = readLines(source, place, 0);
  if (!found) return undefined;
  const length = (found.endByte - found.startByte) / unitBytes(coding);
  const split = Math.min(column - 1, length);
  const [first, last] = [Math.max(split - CONTEXT_UNITS, 0), Math.min(split + CONTEXT_UNITS, length)];
  const textOf = (from: number, to: number): string => {
    const bytes = new Uint8Array(to - from);
    readUnits(source, coding, bytes, found.offset + from);
    // The firmware has no room for the table of kanji.
    if (coding === "bytes" && isShiftJis(bytes)) return new TextDecoder("shift_jis").decode(bytes);
    return readText(source, coding, found.offset + from, to - from);
  };
  return {
    before: (first > 0 ? "..." : "") + textOf(first, split),
    after: textOf(split, last) + (last < length ? "..." : ""),
    column: [...textOf(0, Math.min(split, MAX_LINE_BYTES))].length + Math.max(split - MAX_LINE_BYTES, 0) + 1,
  };
}

/** In terminal cells: a combining mark takes none, and an East Asian character two. */
function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu, "  ")]
    .length;
}
