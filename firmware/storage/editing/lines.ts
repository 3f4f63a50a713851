// Finds and counts a document's lines, up or down, a block of text at a time. It numbers them as program/reader.ts does.
import { readUnits } from "../../program/coding.ts";
import { formOf } from "../../program/form.ts";
import type { Place, Source } from "../../program/source.ts";
import type { Steps } from "../disk.ts";
import type { Document, Spot } from "./document.ts";

export const BLOCK_UNITS = 1024;
const WINDOW_UNITS = 384;
const GLANCE_UNITS = 96;
const BREAK = /[\r\n]/;
const WHOLE_END = /^(\r?\n\r{0,2}|\r)?/;
const LONE_CR = /\r(?!\n)/;

/** XS's own, and far quicker than a loop. It wants UTF-8, so it serves only ASCII. */
const { fromArrayBuffer } = String as { fromArrayBuffer?: (buffer: ArrayBuffer) => string };

/** One character for each unit, so that an index into it is an offset. Only ASCII stands for itself. */
export function readChars(source: Source, from: number, to: number): string {
  const bytes = new Uint8Array(Math.max(0, to - from));
  const count = readUnits(source, formOf(source).coding, bytes, from);
  try {
    const ascii = fromArrayBuffer?.call(String, bytes.buffer.slice(0, count));
    if (ascii?.length === count) return ascii;
  } catch {
    // It is not UTF-8.
  }
  let text = "";
  // Runs are short because each argument takes a slot of XS's small stack.
  for (let at = 0; at < count; at += 64)
    text += Reflect.apply(String.fromCharCode, String, bytes.subarray(at, Math.min(at + 64, count))) as string;
  return text;
}

export class Lines {
  private window = "";
  private windowStart = 0;
  private windowOf: Spot | undefined;
  /** Counting to the last line takes long, so it is done once for each state of the text. */
  private last: { readonly place: Place; readonly of: Spot } | undefined;

  constructor(readonly document: Document) {}

  get top(): Place {
    return { offset: this.document.form.first, line: 1 };
  }

  get end(): number {
    return this.document.form.end;
  }

  /** As `readChars`, cut to the text's end. */
  chars(from: number, to: number): string {
    const { document } = this;
    const { end } = document.form;
    if (to > end) to = end;
    if (to - from > WINDOW_UNITS) return readChars(document, from, to);
    if (this.windowOf !== document.spot || from < this.windowStart || to > this.windowStart + this.window.length) {
      this.window = readChars(document, from, Math.min(from + WINDOW_UNITS, end));
      this.windowStart = from;
      this.windowOf = document.spot;
    }
    return this.window.slice(from - this.windowStart, to - this.windowStart);
  }

  /** Where the text of the line that holds this offset ends. */
  *endOf(offset: number): Steps<number> {
    for (let length = GLANCE_UNITS; offset < this.end; offset += length, length = BLOCK_UNITS, yield) {
      const found = this.chars(offset, offset + length).search(BREAK);
      if (found >= 0) return offset + found;
    }
    return this.end;
  }

  /** Where the next line starts, from the end of a line's text. */
  past(textEnd: number): number {
    return textEnd + WHOLE_END.exec(this.chars(textEnd, textEnd + 4))![0].length;
  }

  /** The line of this number, or the last. `near` is any place that is still true. */
  *find(line: number, near: Place): Steps<Place> {
    if (line <= 1) return this.top;
    const { spot } = this.document;
    const last = this.last?.of === spot ? this.last.place : undefined;
    if (last && line > (near.line + last.line) / 2) [near, line] = [last, Math.min(line, last.line)];
    const from = line < near.line - line ? this.top : near;
    if (line <= from.line) return yield* this.up(from.offset, from.line, from.line - line);
    const { offset, passed } = yield* this.pass(from.offset, this.end, line - from.line);
    if (offset < this.end) return { offset, line };
    this.last = { place: yield* this.up(this.end, from.line + passed, 0), of: spot };
    return this.last.place;
  }

  /** The line that holds this offset. */
  *holding(offset: number, near: Place): Steps<Place> {
    const { passed } = yield* this.pass(near.offset, offset, Infinity);
    return yield* this.up(offset, near.line + (offset < near.offset ? -passed : passed), 0);
  }

  /** From an offset in a line, to the start of the one so many above. No line starts at the very end. */
  private *up(from: number, line: number, count: number): Steps<Place> {
    for (; line - count > 1; count++) {
      const { offset } = yield* this.pass(from, this.top.offset, count + 1);
      if (offset < this.end) return { offset, line: line - count };
    }
    return this.top;
  }

  /** Passes so many line ends on the way, up or down. Gives the start of the line after the last, or else `to`. */
  private *pass(from: number, to: number, count: number): Steps<{ offset: number; passed: number }> {
    const down = to > from;
    const length = Math.min(BLOCK_UNITS, 48 * count);
    const { first } = this.document.form;
    let passed = 0;
    for (let at = from; at !== to; yield) {
      const start = down ? at : Math.max(at - length, to);
      const stop = down ? Math.min(at + length, to) : at;
      // What a CR is depends on the two characters before it and the one after.
      const origin = Math.max(start - 2, first);
      const text = this.chars(origin, stop + 1);
      const here =
        text.includes("\r") && LONE_CR.test(text)
          ? endsIn(text, start - origin, stop - origin).length
          : text.slice(start - origin, stop - origin).split("\n").length - 1;
      if (passed + here >= count) {
        const ends = endsIn(text, start - origin, stop - origin);
        return { offset: this.past(origin + ends[down ? count - passed - 1 : here - count + passed]), passed: count };
      }
      passed += here;
      at = down ? stop : start;
    }
    return { offset: to, passed };
  }
}

/** One character of each line end: its LF, or a CR that belongs to no LF. */
function endsIn(text: string, from: number, to: number): number[] {
  const end = /\n|(?<!\n\r?)\r(?!\n)/g;
  const ends: number[] = [];
  for (end.lastIndex = from; end.test(text) && end.lastIndex <= to;) ends.push(end.lastIndex - 1);
  return ends;
}
