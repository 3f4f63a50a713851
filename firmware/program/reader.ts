// A small window on a program, a byte for each unit of its coding. It counts lines, and can go back to any place it has passed.
import { decodeUnits, readText, unitBytes } from "./coding.ts";
import { type Form, formOf, readProgram } from "./form.ts";
import type { Place, Source } from "./source.ts";
import { Stream } from "./stream.ts";

const WINDOW_BYTES = 1024;
/** The window moves on when fewer bytes than this are left, so that an ordinary line never straddles its end. */
const MARGIN_BYTES = 80;

export const LF = 10;
export const CR = 13;
export const END_OF_FILE = -1;

export type { Place };

/** The top of the program, which is under any title. */
export const TOP: Place = { offset: 0, line: 1 };

export class Reader {
  /** The cursor, as an index into `bytes`. */
  at = 0;
  /** A zero follows the last byte read, so a tight loop needs no bounds check. */
  readonly bytes = new Uint8Array(WINDOW_BYTES + 2);
  /** The line that the cursor is on. */
  line = 1;
  /** Past this index, `fill` is due. */
  fillAt = 0;
  /** Scratch for plain.ts. */
  readonly found = [0, 0, 0];
  /** The offset of the first of `bytes`. */
  base = 0;
  private count = 0;
  private source: Source | undefined = undefined;
  private readonly window = this.bytes.subarray(0, WINDOW_BYTES);

  get offset(): number {
    return this.base + this.at;
  }

  get place(): Place {
    return { offset: this.base + this.at, line: this.line };
  }

  get form(): Form {
    return formOf(this.source!, this.window);
  }

  goTo(source: Source, place: Place): void {
    const same = source === this.source;
    this.source = source;
    const { offset, line } = place.offset === 0 ? this.form.start : place;
    if (same) this.seek(offset);
    else this.load(offset);
    this.line = line;
  }

  /** Forgets the source, whose bytes may have changed by the next run. */
  release(): void {
    this.source = undefined;
  }

  /** Moves the cursor within its line. */
  seek(offset: number): void {
    const at = offset - this.base;
    if (at >= 0 && at <= this.count) this.at = at;
    else this.load(offset);
  }

  /** Moves the window so that it starts at the cursor. */
  fill(): void {
    this.load(this.base + this.at);
  }

  /** At the start of a line: false while a stream has not brought it yet. */
  hasLine(): boolean {
    const { source } = this;
    if (this.at < this.count || !(source instanceof Stream)) return true;
    if (!source.hasLine(this.offset)) return false;
    this.fill();
    return true;
  }

  /** The byte at the cursor, or END_OF_FILE. */
  byte(): number {
    if (this.at >= this.count) {
      if (this.count === WINDOW_BYTES) this.fill();
      if (this.at >= this.count) return END_OF_FILE;
    }
    return this.bytes[this.at];
  }

  /** Moves to the byte that ends this line. */
  toEndOfLine(): void {
    const bytes = this.bytes;
    for (let byte = this.byte(); byte !== LF && byte !== CR && byte !== END_OF_FILE; byte = this.byte()) {
      let at = this.at + 1;
      while (bytes[at] > CR) at++;
      this.at = at;
    }
  }

  /** Moves to the start of the next line. CR, LF, CR LF and LF CR CR each end one line. */
  nextLine(): void {
    this.toEndOfLine();
    if (this.byte() === CR) this.at++;
    if (this.byte() === LF) {
      this.at++;
      for (let extra = 0; extra < 2 && this.byte() === CR; extra++) this.at++;
    }
    this.line++;
  }

  /** The characters of a part of the file. The cursor stays where it is. */
  text(offset: number, length: number): string {
    const { coding } = this.form;
    const at = offset - this.base;
    if (at < 0 || at + length > this.count || unitBytes(coding) > 1)
      return readText(this.source!, coding, offset, length);
    return decodeUnits(this.bytes.subarray(at, at + length), coding);
  }

  private load(offset: number): void {
    const count = this.source ? readProgram(this.source, this.form, this.window, offset) : 0;
    this.bytes[count] = 0;
    this.base = offset;
    this.at = 0;
    this.count = count;
    this.fillAt = count === WINDOW_BYTES ? WINDOW_BYTES - MARGIN_BYTES : WINDOW_BYTES;
  }
}
