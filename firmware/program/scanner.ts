// Reads one line a character at a time, past blanks and comments, for words, expressions and statements.
import { hasParity, isFiller } from "./coding.ts";
import { ProgramError } from "./error.ts";
import { BAD_PARITY, describeSlip, describeStranger, isRealO } from "./look-alikes.ts";
import { CR, END_OF_FILE, LF, type Reader } from "./reader.ts";
import { blankBytes } from "./text.ts";

export const END_OF_LINE = -1;
/** Not counting comments, which may have any length. */
export const MAX_LINE_BYTES = 1000;
/** Of a line's comments, this many are kept, and this much of each. */
const KEPT_COMMENTS = 8;
const KEPT_COMMENT_BYTES = 255;

export interface CommentStyle {
  /** Whether `(` starts a comment that its matching `)` ends. */
  readonly brackets: boolean;
  /** Characters that start a comment which runs to the end of the line. Any of ' ( * and ;. */
  readonly toEndOfLine: string;
}

export interface Comment {
  readonly text: string;
  readonly column: number;
  /** The character that started it. */
  readonly opener: string;
}

const OPEN = 40;
const CLOSE = 41;
const POINT = 46;
const LETTER_O = 79;
/** How much of a line is looked at on each side of a slip. */
const CONTEXT_BYTES = 24;

const CHARACTERS = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
/** By byte, in upper case. 0 for a blank, for what may start a comment, and for all that is not printable ASCII. */
const PLAIN_CHARACTERS = Array.from({ length: 256 }, (_, byte) =>
  byte <= 32 || byte > 126 || "'(*;".includes(CHARACTERS[byte]) ? 0 : CHARACTERS[byte].toUpperCase().charCodeAt(0),
);

/** By comparing, since on XS any method of a string makes an object. */
export function startsWith(text: string, character: number): boolean {
  return character > 0 && character < 127 && text >= CHARACTERS[character] && text < CHARACTERS[character + 1];
}

export function isDigit(character: number): boolean {
  return character >= 48 && character <= 57;
}

export function startsNumber(character: number): boolean {
  return (character >= 48 && character <= 57) || character === POINT;
}

export class Scanner {
  // XS finds a property by walking a list, so those of `peek` come first.
  readonly reader: Reader;
  private limitOffset = 0;
  /** Those passed so far on this line. Some carry data: a message, or text to engrave. */
  comments: Comment[] = [];
  /** Whether the last number had a point. */
  hadPoint = false;
  /** A statement may change this for the rest of its line. */
  style: CommentStyle;
  private lineOffset = 0;

  constructor(
    reader: Reader,
    private readonly usualStyle: CommentStyle,
  ) {
    this.reader = reader;
    this.style = usualStyle;
  }

  /** Call with the reader at the start of a line. */
  startLine(): void {
    this.lineOffset = this.reader.offset;
    this.limitOffset = this.lineOffset + MAX_LINE_BYTES;
    this.style = this.usualStyle;
    if (this.comments.length > 0) this.comments = [];
  }

  /** Of the cursor, in bytes. After `peek` it is the column of what was seen. */
  get column(): number {
    return this.reader.base + this.reader.at - this.lineOffset + 1;
  }

  /** The next character that counts, in upper case, or END_OF_LINE. */
  peek(): number {
    const reader = this.reader;
    // An expression asks several times at each place, so what can only be itself has a short way.
    const character = PLAIN_CHARACTERS[reader.bytes[reader.at]];
    return character && reader.base + reader.at < this.limitOffset ? character : this.findNext();
  }

  private findNext(): number {
    const reader = this.reader;
    for (;;) {
      const byte = reader.byte();
      if (byte === LF || byte === CR || byte === END_OF_FILE) return END_OF_LINE;
      if (byte === OPEN && this.style.brackets) this.passBrackets();
      else if (byte < 65 && this.style.toEndOfLine.includes(String.fromCharCode(byte))) this.passRestOfLine();
      else if (reader.offset >= this.limitOffset)
        throw this.error(`the line has over ${MAX_LINE_BYTES} characters outside comments. Split it.`);
      else if (byte === 32) reader.at++;
      else if (byte > 32 && byte < 127) return byte >= 97 && byte <= 122 ? byte - 32 : byte;
      else if (!this.passBlank() && !this.passFiller()) return byte;
    }
  }

  /** The next byte that is not a blank. Unlike `peek`, it stops at a comment. */
  pastBlanks(): number {
    const reader = this.reader;
    for (;;) {
      const byte = reader.byte();
      if ((byte > 32 && byte < 127) || reader.offset >= this.limitOffset || !this.passBlank()) return byte;
    }
  }

  /** Passes the character that `peek` gave. */
  skip(): void {
    this.reader.at++;
  }

  /** Passes `text` (upper case) if it comes next. */
  accept(text: string): boolean {
    return startsWith(text, this.peek()) && this.passText(text);
  }

  private passText(text: string): boolean {
    const reader = this.reader;
    const offset = reader.offset;
    reader.at++;
    for (let index = 1; index < text.length; index++, reader.at++) {
      const byte = reader.byte();
      if ((byte >= 97 && byte <= 122 ? byte - 32 : byte) === text.charCodeAt(index)) continue;
      reader.seek(offset);
      return false;
    }
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  /** A number without a sign. Blanks inside it mean nothing, as in RS274. */
  number(): number {
    let character = this.peek();
    const column = this.column;
    let text = "";
    this.hadPoint = false;
    // A comment ends a number, so that `X1(note)2` is refused rather than read as X12.
    for (; startsNumber(character); character = startsNumber(this.pastBlanks()) ? this.peek() : END_OF_LINE) {
      if (character === POINT && this.hadPoint) throw this.error("this number has a second point. Remove one.");
      if (character === POINT) this.hadPoint = true;
      text += CHARACTERS[character];
      this.skip();
    }
    if (text === "" || text === ".") throw this.unexpected("a number");
    // X1O5 would otherwise be X1 and a program number.
    const slip = (this.reader.byte() & ~32) === LETTER_O && this.slipAt(this.reader.offset, true);
    if (slip) throw slip;
    const value = Number(text);
    if (value === Infinity) throw new ProgramError("this number is too large. Check its digits.", column);
    return value;
  }

  /** The text up to `closer`, as written; the closer is passed too. */
  textUntil(closer: string): string {
    const reader = this.reader;
    const start = reader.offset;
    for (let byte = reader.byte(); byte !== closer.charCodeAt(0); reader.at++, byte = reader.byte()) {
      if (byte === LF || byte === CR || byte === END_OF_FILE || reader.offset >= this.limitOffset)
        throw this.error(`the closing ${closer} is missing. Add it.`);
    }
    const text = this.textFrom(start, reader.offset - start);
    reader.at++;
    return text;
  }

  error(message: string): ProgramError {
    return new ProgramError(message, this.column);
  }

  unexpected(wanted: string): ProgramError {
    const found = this.peek();
    const { offset, form } = this.reader;
    if (found > 126 && hasParity(form.coding)) return this.error(BAD_PARITY);
    if (found > 126 || (found >= 0 && found < 32))
      return this.error(describeStranger(found < 128 ? found : Array.from(this.textAhead(offset))[0].codePointAt(0)!));
    const slip = this.slipAt(offset) ?? this.slipAt(offset - 1);
    if (slip) return slip;
    if (found === END_OF_LINE) return this.error(`the line ends where ${wanted} should be. Complete the block.`);
    return this.error(
      `found "${String.fromCharCode(found)}" where ${wanted} should be. Correct it, or put it in a comment.`,
    );
  }

  /** The refusal of a decimal comma or a letter O, if one is at this offset. */
  private slipAt(offset: number, afterNumber = false): ProgramError | undefined {
    const from = Math.max(offset - CONTEXT_BYTES, this.lineOffset);
    if (offset <= from) return undefined;
    const [before, after] = [this.reader.text(from, offset - from), this.textAhead(offset)];
    const message = afterNumber && isRealO(before, after) ? undefined : describeSlip(before, after);
    return message === undefined ? message : new ProgramError(message, offset - this.lineOffset + 1);
  }

  private textAhead(offset: number): string {
    return this.reader.text(offset, CONTEXT_BYTES).split(/[\r\n]/)[0] || "\ufffd";
  }

  /** A tab, or a space of any kind. */
  private passBlank(): boolean {
    const reader = this.reader;
    const byte = reader.byte();
    if (byte > 127 && reader.at > reader.fillAt) reader.fill();
    const length = byte > 127 ? blankBytes(reader.bytes.subarray(reader.at)) : Number(byte === 32 || byte === 9);
    reader.at += length;
    return length > 0;
  }

  /** Only before a line's text. Within it, a NUL may be all that is left of a digit. */
  private passFiller(): boolean {
    const reader = this.reader;
    if (reader.offset !== this.lineOffset) return false;
    while (reader.byte() >= 0 && isFiller(reader.byte()) && reader.offset < this.limitOffset) reader.at++;
    return reader.offset > this.lineOffset;
  }

  private passBrackets(): void {
    const reader = this.reader;
    const start = reader.offset;
    let depth = 0;
    let lastClose = -1;
    do {
      const byte = reader.byte();
      if (byte === LF || byte === CR || byte === END_OF_FILE) {
        // `(a (b)` is one comment on Grbl. With words after it, nobody can tell whether they were meant to run.
        if (lastClose >= 0) break;
        throw new ProgramError('this comment is never closed. End it with ")".', start - this.lineOffset + 1);
      }
      if (lastClose >= 0 && this.passBlank()) continue;
      if (byte === OPEN) depth++;
      else if (byte === CLOSE) depth--;
      lastClose = byte === CLOSE ? reader.offset : -1;
      reader.at++;
    } while (depth > 0);
    this.keepComment(start, lastClose);
  }

  private passRestOfLine(): void {
    const start = this.reader.offset;
    this.reader.toEndOfLine();
    this.keepComment(start, this.reader.offset);
  }

  private keepComment(start: number, end: number): void {
    this.limitOffset += this.reader.offset - start;
    if (this.comments.length === KEPT_COMMENTS) return;
    const text = this.textFrom(start, Math.min(end - start, KEPT_COMMENT_BYTES + 1));
    this.comments.push({ text: text.slice(1), column: start - this.lineOffset + 1, opener: text[0] });
  }

  private textFrom(start: number, length: number): string {
    const text = this.reader.text(start, length);
    // The damaged character may have been the end of a line, and the next block would then pass for comment.
    if (text.includes("\ufffd") && hasParity(this.reader.form.coding))
      throw new ProgramError(BAD_PARITY, start - this.lineOffset + 1 + text.indexOf("\ufffd"));
    return text.replaceAll("\x7f", " ");
  }
}
