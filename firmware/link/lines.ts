// Lines of text over a serial port. Neither direction ever waits, and neither can grow without bound.
import type { SerialPort } from "../board/board.ts";
import { decodeUtf8, encodeUtf8 } from "../program/text.ts";

const LF = 10;
const CR = 13;
/** Room for the largest machine file, with its quotes escaped. */
const LONGEST_LINE = 24_000;
/** With more than this unsent, the other end is taken not to be reading. */
const BACKLOG_BYTES = 2048;

export class Lines {
  private readonly chunk = new Uint8Array(128);
  private count = 0;
  private at = 0;
  private pieces: Uint8Array[] = [];
  private length = 0;
  private readonly unsent: Uint8Array[] = [];
  private unsentBytes = 0;

  constructor(private readonly port: SerialPort) {}

  get backedUp(): boolean {
    return this.unsentBytes > BACKLOG_BYTES;
  }

  /** The next whole line that is not empty, if one has come. One that was too long is returned as "". */
  read(): string | undefined {
    const { chunk } = this;
    for (;;) {
      if (this.at === this.count) {
        this.at = 0;
        if (!(this.count = this.port.read(chunk))) return undefined;
      }
      let end = this.at;
      while (end < this.count && chunk[end] !== LF && chunk[end] !== CR) end++;
      if ((this.length += end - this.at) > LONGEST_LINE) this.pieces = [];
      else if (end > this.at) this.keep(chunk.slice(this.at, end));
      const ended = end < this.count;
      this.at = ended ? end + 1 : end;
      if (ended && this.length > 0) return this.take();
    }
  }

  write(text: string): void {
    const bytes = encodeUtf8(text);
    this.unsent.push(bytes);
    this.unsentBytes += bytes.length;
    this.flush();
  }

  flush(): void {
    const { unsent } = this;
    while (unsent.length > 0) {
      const sent = this.port.write(unsent[0]);
      this.unsentBytes -= sent;
      if (sent < unsent[0].length) {
        if (sent > 0) unsent[0] = unsent[0].subarray(sent);
        return;
      }
      unsent.shift();
    }
  }

  /** Short pieces are joined, since on XS each array costs 200 bytes of its own. */
  private keep(piece: Uint8Array): void {
    const { pieces } = this;
    pieces.push(pieces.length > 0 && pieces[pieces.length - 1].length < 1024 ? joined([pieces.pop()!, piece]) : piece);
  }

  private take(): string {
    const bytes = joined(this.pieces);
    this.pieces = [];
    this.length = 0;
    return decodeUtf8(bytes);
  }
}

function joined(pieces: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
