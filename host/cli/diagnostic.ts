// Shows a problem in a program: FILE:LINE:COLUMN, the message, the line itself and a caret.
import { CR, END_OF_FILE, LF, Reader, TOP } from "../../firmware/program/reader.ts";
import type { Source } from "../../firmware/program/source.ts";
import { decodeUtf8 } from "../../firmware/program/text.ts";

/** Of a long line, this many bytes are shown on each side of the column. */
const CONTEXT_BYTES = 60;

/** A ProgramError is one. Its column counts bytes, and 0 means the whole block. */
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

/** Up to three lines, with no final newline. */
export function describeDiagnostic({ program, line, column, message }: Diagnostic, programs: ShownPrograms): string {
  const source = programs.open(program);
  const excerpt = source && excerptOf(source, line, Math.max(column, 1));
  source?.close();
  const head = harmless(`${programs.shownName(program)}:${line}:${excerpt?.column ?? Math.max(column, 1)}: ${message}`);
  if (!excerpt || (excerpt.before + excerpt.after).trim() === "") return head;
  const text = `${head}\n  ${harmless(excerpt.before + excerpt.after)}`;
  return column === 0 ? text : `${text}\n  ${" ".repeat(widthOf(excerpt.before))}^`;
}

/** Replaces what a terminal would obey, or what would reorder the text, one character for one. */
export function harmless(text: string): string {
  return text.replaceAll("\t", " ").replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

/** The line on both sides of a byte column, and that column counted in characters. */
function excerptOf(
  source: Source,
  line: number,
  byteColumn: number,
): { before: string; after: string; column: number } {
  const reader = new Reader();
  reader.goTo(source, TOP);
  while (reader.line < line && reader.byte() !== END_OF_FILE) reader.nextLine();
  const first = Math.max(byteColumn - 1 - CONTEXT_BYTES, 0);
  reader.seek(reader.offset + first);
  const kept: number[] = [];
  const split = byteColumn - 1 - first;
  const endsLine = (byte: number): boolean => byte === LF || byte === CR || byte === END_OF_FILE;
  for (; !endsLine(reader.byte()) && kept.length < split + CONTEXT_BYTES; reader.at++) kept.push(reader.byte());
  const bytes = Uint8Array.from(kept);
  const before = decodeUtf8(bytes.subarray(0, split));
  return {
    before: (first > 0 ? "..." : "") + before,
    after: decodeUtf8(bytes.subarray(split)) + (endsLine(reader.byte()) ? "" : "..."),
    column: first + [...before].length + 1,
  };
}

/** In terminal cells: a combining mark takes none, and an East Asian character two. */
function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu, "  ")]
    .length;
}
