// What the two ends of a stored program say about it: its number, its first comment, and how it may be used.
import { readText } from "../program/coding.ts";
import { codeOf, formOf, LINE_END, readTail } from "../program/form.ts";
import type { Source } from "../program/source.ts";
import { readChars } from "./editing/lines.ts";

const HEAD_UNITS = 1024;
const HEAD_LINES = 20;
const TAIL_UNITS = 256;
const COMMENT_UNITS = 80;
/** A comment in any dialect, past any dashes or stars that decorate it. */
const COMMENT = /(\(|(?:^|[\r\n \t\d.])[;*])[-=*_#(; \t]*([^-=*_#(; \t)\r\n][^)\r\n]*)/;
const HEADING = /(?:^|[\r\n])[ \t]*(?:N[\d.]+ *)?[O:] *(\d+) *(?:$|[(*;\r\n])/i;

function headOf(source: Source): string {
  const { first, end } = formOf(source);
  return readChars(source, first, Math.min(first + HEAD_UNITS, end));
}

export function firstComment(source: Source): string {
  const { coding, first } = formOf(source);
  const found = COMMENT.exec(headOf(source));
  if (!found) return "";
  const { length } = found[2];
  return readText(
    source,
    coding,
    first + found.index + found[0].length - length,
    Math.min(length, COMMENT_UNITS),
  ).trim();
}

export function programNumber(source: Source): number | undefined {
  const found = HEADING.exec(headOf(source));
  return found ? Number(found[1]) : undefined;
}

export function isNoEdit(source: Source): boolean {
  const head = headOf(source);
  const at = head.indexOf("NOEDIT");
  return at >= 0 && head.slice(0, at).split(LINE_END).filter(Boolean).length <= HEAD_LINES;
}

/** Whether it ends as a subprogram does, in any dialect. */
export function returns(source: Source): boolean {
  return readTail(source, TAIL_UNITS)
    .split(LINE_END)
    .some((line) => /M0*99(?![\d.])|ENDSUB/.test(codeOf(line)));
}
