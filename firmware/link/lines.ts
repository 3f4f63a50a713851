// Lines of a program on their way from a port to the interpreter, in a buffer of fixed size.
import { CR, LF } from "./ascii.ts";

/** Tells which bytes end a line. CR, LF, CR LF and LF CR CR each end one. */
export class LineEnds {
  private afterCr = false;
  private spareCrs = 0;

  /** LF for a line's end, -1 for a further byte of one, and any other byte as it is. */
  read(byte: number): number {
    const { afterCr, spareCrs } = this;
    this.afterCr = false;
    this.spareCrs = 0;
    if (byte === LF) {
      if (!afterCr) this.spareCrs = 2;
      return afterCr ? -1 : LF;
    }
    if (byte !== CR) return byte;
    if (spareCrs > 0) this.spareCrs = spareCrs - 1;
    else this.afterCr = true;
    return spareCrs > 0 ? -1 : LF;
  }
}

export class LineQueue {
  /** How many whole lines wait. */
  lines = 0;
  private tail = 0;
  private head = 0;
  private lineStart = 0;
  private readonly bytes: Uint8Array;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  get used(): number {
    return this.tail - this.head;
  }

  get room(): number {
    return this.bytes.length - this.used;
  }

  /** The length of the line that has not ended yet. */
  get unfinished(): number {
    return this.tail - this.lineStart;
  }

  /** LF ends a line. Returns false if there is no room. */
  put(byte: number): boolean {
    const { bytes } = this;
    if (this.tail === bytes.length) {
      if (this.head === 0) return false;
      bytes.copyWithin(0, this.head);
      this.tail -= this.head;
      this.lineStart -= this.head;
      this.head = 0;
    }
    bytes[this.tail++] = byte;
    if (byte !== LF) return true;
    this.lineStart = this.tail;
    this.lines++;
    return true;
  }

  /** The first whole line, with its LF, which stays in the queue. It is good until the next `put`. */
  peek(): Uint8Array | undefined {
    return this.lines > 0 ? this.bytes.subarray(this.head, this.bytes.indexOf(LF, this.head) + 1) : undefined;
  }

  take(): Uint8Array | undefined {
    if (this.lines === 0) return undefined;
    const line = this.bytes.slice(this.head, this.bytes.indexOf(LF, this.head) + 1);
    this.head += line.length;
    this.lines--;
    return line;
  }

  dropUnfinished(): void {
    this.tail = this.lineStart;
  }

  clear(): void {
    this.lines = this.tail = this.head = this.lineStart = 0;
  }
}
