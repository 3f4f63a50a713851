// A program's lines as text, numbered as the interpreter numbers them, whatever form the file was saved in.
import { encodeText, unitBytes } from "./coding.ts";
import { formOf } from "./form.ts";
import { END_OF_FILE, Reader, TOP } from "./reader.ts";
import { MAX_LINE_BYTES } from "./scanner.ts";
import type { Place, Source } from "./source.ts";

const LINES_PER_STEP = 32;

/** It is also the place to read on from, this line included. */
export interface Line extends Place {
  /** Without its line end. Tabs and control codes are as the file has them, but a NUL is a rubout. */
  readonly text: string;
  /** Whether the line is longer than `text`. */
  readonly cut: boolean;
  /** In the file's own bytes: where the text starts and ends, and where the next line starts. */
  readonly startByte: number;
  readonly endByte: number;
  readonly nextByte: number;
}

/** Every line from `from` on, a title's too. `most` limits each one's text. The source stays open. */
export function* readLines(source: Source, from = TOP, most = MAX_LINE_BYTES): Generator<Line, void> {
  const reader = readerAt(source, from);
  const width = unitBytes(formOf(source).coding);
  while (reader.byte() !== END_OF_FILE) {
    const { offset, line } = reader;
    reader.toEndOfLine();
    const end = reader.offset;
    const text = reader.text(offset, Math.min(end - offset, most));
    reader.nextLine();
    const [startByte, endByte, nextByte] = [offset * width, end * width, reader.offset * width];
    yield { offset, line, text, cut: end - offset > most, startByte, endByte, nextByte };
  }
}

/** Where a line starts, or the last one if the file has fewer. It goes forward from `from`, a few lines a step. */
export function* findLine(source: Source, line: number, from = TOP): Generator<undefined, Place> {
  const reader = readerAt(source, from.line > line ? TOP : from);
  let { offset, line: reached } = reader;
  while (reached < line) {
    reader.nextLine();
    if (reader.byte() === END_OF_FILE) break;
    offset = reader.offset;
    if (++reached % LINES_PER_STEP === 0) yield;
  }
  return { offset, line: reached };
}

/** Bytes for new text among a file's own, so that an edit leaves the rest of it as it was. */
export function encodeFor(source: Source, text: string): Uint8Array {
  return encodeText(text, formOf(source).coding);
}

function readerAt(source: Source, { offset, line }: Place): Reader {
  const reader = new Reader();
  reader.goTo(source, { offset, line });
  // The top of the program may be under a title.
  reader.seek(Math.max(offset, formOf(source).first));
  reader.line = line;
  return reader;
}
