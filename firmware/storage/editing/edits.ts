// Inserting, altering, removing and copying whole lines, so that every other byte stays as it was.
import type { Place } from "../../program/source.ts";
import type { Steps } from "../disk.ts";
import type { Spot } from "./document.ts";
import type { Lines } from "./lines.ts";
import { joined, type Pieces } from "./pieces.ts";

/** In a line that is being altered, each of these stands for bytes that no key can type. */
const FIRST_STAND_IN = 0xe000;
const LINE_END = /^(\r\n|\n\r\r|\n\r(?!\n)|\n|\r)/;

/** A line as the input line can hold it. */
export interface Editable {
  readonly text: string;
  /** The bytes of each stand-in. */
  readonly kept: readonly Uint8Array[];
}

export function* spotAt(lines: Lines, place: Place, line = place.line): Steps<Spot> {
  return { line, above: yield* lines.find(place.line - 1, place) };
}

/** Undefined if the line has more than `most` units. */
export function* editable(lines: Lines, { offset }: Place, most: number): Steps<Editable | undefined> {
  const { document } = lines;
  const end = yield* lines.endOf(offset);
  if (end - offset > most) return undefined;
  const width = document.unitBytes;
  const chars = lines.chars(offset, end);
  if (document.form.coding === "bytes" && /^[ -~]*$/.test(chars)) return { text: chars, kept: [] };
  const bytes = new Uint8Array((end - offset) * width);
  document.read(bytes, offset * width);
  const retyped = document.encode(chars.replace(/[^ -~]/g, "?"));
  const kept: Uint8Array[] = [];
  let text = "";
  for (let at = 0, run = 0; at <= chars.length; at++) {
    if (at % 32 === 31) yield;
    const [low, high] = [at * width, (at + 1) * width - 1];
    if (bytes[low] !== retyped[low] || bytes[high] !== retyped[high]) continue;
    if (run < at) text += String.fromCharCode(FIRST_STAND_IN + kept.push(bytes.subarray(run * width, low)) - 1);
    text += chars.charAt(at);
    run = at + 1;
  }
  return { text, kept };
}

export function* alter(lines: Lines, place: Place, { text, kept }: Editable): Steps {
  const { document } = lines;
  const spot = yield* spotAt(lines, place);
  const end = yield* lines.endOf(place.offset);
  const from = yield* edge(lines, place.offset);
  let pieces: Pieces = new Int32Array(0);
  for (const part of text.split(/([^ -~])/))
    pieces = joined(pieces, document.keep(kept[part.charCodeAt(0) - FIRST_STAND_IN] ?? document.encode(part)));
  document.replace(from, end === place.offset ? from : end, pieces, spot);
}

/** The new line is then the document's spot. */
export function* insert(lines: Lines, place: Place, text: string, above = false): Steps {
  const { document } = lines;
  yield* put(lines, place, document.keep(document.encode(text + (yield* lineEnd(lines)))), above);
}

/** `pieces` are whole lines, each with its end. */
export function* put(lines: Lines, place: Place, pieces: Pieces, above = false): Steps {
  const { document } = lines;
  above ||= place.offset >= lines.end;
  const spot = yield* spotAt(lines, place, above ? place.line : place.line + 1);
  const textEnd = yield* lines.endOf(place.offset);
  if (!above && textEnd === lines.end) pieces = joined(document.keep(document.encode(yield* lineEnd(lines))), pieces);
  const at = yield* edge(lines, above ? place.offset : lines.past(textEnd));
  document.replace(at, at, pieces, spot);
}

export function* copy(lines: Lines, first: Place, last: Place): Steps {
  const { document } = lines;
  const textEnd = yield* lines.endOf(last.offset);
  const pieces = document.part(yield* edge(lines, first.offset), yield* edge(lines, lines.past(textEnd)));
  document.clip = textEnd < lines.end ? pieces : joined(pieces, document.keep(document.encode(yield* lineEnd(lines))));
}

export function* remove(lines: Lines, first: Place, last: Place): Steps {
  const spot = yield* spotAt(lines, first);
  const to = yield* edge(lines, lines.past(yield* lines.endOf(last.offset)));
  lines.document.replace(yield* edge(lines, first.offset), to, new Int32Array(0), spot);
}

/** The file's own: that of its first line. */
export function* lineEnd(lines: Lines): Steps<string> {
  const end = yield* lines.endOf(lines.top.offset);
  return LINE_END.exec(lines.chars(end, end + 4))?.[0] ?? "\n";
}

/** The reader gives the CR of an empty CR LF line to the line above. An edit must not part it from its LF. */
function* edge(lines: Lines, lineStart: number): Steps<number> {
  const parts = lineStart > lines.top.offset && lines.chars(lineStart - 1, lineStart + 1) === "\r\n";
  return parts && (yield* lineEnd(lines)) === "\r\n" ? lineStart - 1 : lineStart;
}
