// Looks for text in a document, up or down and in either case, a block at a time.
import type { Steps } from "../disk.ts";
import type { Substitution } from "./document.ts";
import { BLOCK_UNITS, type Lines } from "./lines.ts";

/** How far a pattern may look behind its match, and beyond its own length. */
const CONTEXT_UNITS = 16;

export interface Match {
  readonly from: number;
  readonly to: number;
}

/** The source of a regular expression for the text as it stands. */
export function literal(text: string): string {
  return text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
}

/** The same, but never a part of a longer number: F10 is not in F100, nor in F10.5. */
export function wholeNumbers(text: string): string {
  return `${/^\.?\d/.test(text) ? "(?<![\\d.])" : ""}${literal(text)}${/\d\.?$/.test(text) ? "(?![\\d.])" : ""}`;
}

/** A line's N word, however its number is written. */
export function blockNumber(number: number): string {
  const [whole, fraction = ""] = String(number).split(".");
  const digits = `0*${whole === "0" ? "" : whole}${fraction ? `\\.${fraction}0*` : "(\\.0*)?"}`;
  return `(?<=^[ \\t/]{0,8})N *(?=[\\d.])${digits}(?![\\d.])`;
}

/** The nearest match that starts between `from` and `to`, which may lie above it. */
export function* search(lines: Lines, pattern: string, from: number, to: number): Steps<Match | undefined> {
  const down = to > from;
  const expression = new RegExp(pattern, "gim");
  for (let at = from; at !== to; yield) {
    const next = down ? Math.min(at + BLOCK_UNITS, to) : Math.max(at - BLOCK_UNITS, to);
    let found: Match | undefined;
    for (found of matchesIn(lines, expression, Math.min(at, next), Math.max(at, next))) if (down) break;
    if (found) return found;
    at = next;
  }
  return undefined;
}

/** For `Document.rewrite`: every match from an offset on. */
export function* replacing(
  lines: Lines,
  pattern: string,
  text: string,
  from: number,
): Iterable<Substitution | undefined> {
  const expression = new RegExp(pattern, "gim");
  for (let at = from; at < lines.end; yield) {
    const stop = Math.min(at + BLOCK_UNITS, lines.end);
    for (const match of matchesIn(lines, expression, at, stop)) {
      yield { from: match.from, to: match.to, text };
      at = match.to;
    }
    at = Math.max(at, stop);
  }
}

function* matchesIn(lines: Lines, expression: RegExp, start: number, stop: number): Iterable<Match> {
  const origin = Math.max(start - CONTEXT_UNITS, lines.top.offset);
  const text = lines.chars(origin, stop + expression.source.length + CONTEXT_UNITS);
  expression.lastIndex = start - origin;
  for (let found; (found = expression.exec(text)) && origin + found.index < stop;)
    yield { from: origin + found.index, to: origin + expression.lastIndex };
}
