// A program that arrives a line at a time and is never stored, as in drip feed. Only the line being run is kept.
import type { ProgramError } from "./error.ts";
import type { Source } from "./source.ts";

export const NO_JUMPS = "A streamed program cannot jump or be searched. Store it, and run it from memory.";

export interface Feed {
  /** Each line stands alone, as in MDI: the modes and the spindle stay when the lines end. */
  readonly byHand?: boolean;
  /**
   * The next line, with its LF; nothing while none has come; null at the end. The call also tells that the last line is
   * done with. It may throw a ProgramError, which stops the job after that line.
   */
  next(): Uint8Array | undefined | null;
  /** Offered each error. True if the sender has been told of it, and the job is to go on with the next line. */
  excuses?(error: ProgramError): boolean;
}

export class Stream implements Source {
  /** Nothing before this can be read again. */
  lineOffset = 0;
  /** The present line looked for a label or a routine here, in vain. */
  searched = false;
  private line: Uint8Array = new Uint8Array(0);
  private ended = false;

  constructor(readonly feed: Feed) {}

  /** Whether a whole line starts at `offset`, or the program ends there. Never waits. */
  hasLine(offset: number): boolean {
    const end = this.lineOffset + this.line.length;
    if (offset < end || this.ended) return true;
    const line = this.feed.next();
    if (!line) return (this.ended = line === null);
    const marked = end === 0 && line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf;
    this.line = marked ? line.subarray(3) : line;
    this.lineOffset = end;
    this.searched = false;
    return true;
  }

  read(into: Uint8Array, offset: number): number {
    const at = offset - this.lineOffset;
    const part = at === 0 && this.line.length <= into.length ? this.line : this.line.subarray(at, at + into.length);
    into.set(part);
    return part.length;
  }

  close(): void {}
}
