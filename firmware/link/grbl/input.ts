// Sorts what a Grbl sender writes into real-time commands and lines, and keeps comments and noise from acting.
import { CAN, LF, NUL, SPACE, SUB, TAB, XOFF, XON } from "../ascii.ts";
import { LineEnds, LineQueue } from "../lines.ts";

/** What a sender may count on. The buffer is larger, for senders that count badly. */
export const RECEIVE_BYTES = 1023;
const BUFFER_BYTES = 4096;
const LONGEST_LINE = 2000;

export const [HOLD, STATUS, START, DOOR, CANCEL_JOG] = [0x21, 0x3f, 0x7e, 0x84, 0x85];
const [FIRST_OVERRIDE, LAST_OVERRIDE] = [0x90, 0xa1];
const [OPEN, CLOSE, SEMICOLON, FORM_FEED] = [0x28, 0x29, 0x3b, 0x0c];

/** A line that cannot be used is queued as one of these bytes, so that its answer comes in its turn. */
export const [NOISE, TOO_LONG] = [1, 2];

export class GrblInput {
  readonly queue = new LineQueue(BUFFER_BYTES);
  /** A byte has come that no sender would write. Until this is cleared, nothing acts but a stop. */
  noisy = false;
  /** Bytes were damaged or lost. Until this is cleared, no more are queued. */
  broken = false;
  private readonly ends = new LineEnds();
  /** Of brackets. After a semicolon it is infinite. */
  private depth = 0;
  private spoilt = 0;
  private utf8Due = 0;
  private afterC2 = false;

  constructor(private readonly act: (command: number) => void) {}

  hear(raw: number, damaged: boolean): void {
    if (raw === CAN || raw === HOLD) return this.act(raw);
    if (damaged) return this.break();
    const byte = this.ends.read(raw);
    if (byte >= 0x80) return this.hearHigh(byte);
    this.utf8Due = 0;
    if (byte < 0) return;
    if (byte === LF) return this.endLine();
    if (byte === STATUS) return this.act(byte);
    if (byte === START && this.depth === 0) return this.noisy ? undefined : this.act(byte);
    if (byte === OPEN) this.depth++;
    else if (byte === SEMICOLON && this.depth === 0) this.depth = Infinity;
    else if (byte === CLOSE && this.depth > 0) this.depth--;
    if (byte >= SPACE || byte === TAB) this.put(byte);
    else if (this.depth === 0 && ![NUL, SUB, FORM_FEED, XON, XOFF].includes(byte)) this.noisy = true;
  }

  dropLine(): void {
    this.queue.dropUnfinished();
    this.depth = this.spoilt = this.utf8Due = 0;
  }

  /** A line that the noise cut into stays spoilt. */
  calm(): void {
    if (this.queue.unfinished > 0) this.spoilt = NOISE;
    this.noisy = this.broken = false;
    this.depth = 0;
  }

  clear(): void {
    this.queue.clear();
    this.dropLine();
    this.noisy = this.broken = false;
  }

  private hearHigh(byte: number): void {
    const continues = this.utf8Due > 0 && byte < 0xc0;
    // Some senders encode a real-time byte as UTF-8, which puts C2 before it. They send it between lines.
    const encoded = continues && this.afterC2 && this.depth === 0 && this.queue.unfinished === 1;
    this.afterC2 = byte === 0xc2;
    this.utf8Due = continues ? this.utf8Due - 1 : byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc2 ? 1 : 0;
    if (encoded) this.queue.dropUnfinished();
    else if (continues || this.utf8Due > 0) return this.put(byte);
    if (byte === DOOR || byte === CANCEL_JOG) this.act(byte);
    else if (this.depth > 0) this.put(byte);
    else if (byte > LAST_OVERRIDE) this.noisy = true;
    else if (byte >= FIRST_OVERRIDE && !this.noisy) this.act(byte);
  }

  private put(byte: number): void {
    if (this.broken || this.spoilt) return;
    if (this.queue.unfinished >= LONGEST_LINE) this.spoilt = TOO_LONG;
    else if (!this.queue.put(byte)) this.break();
  }

  private endLine(): void {
    const mark = this.noisy ? NOISE : this.spoilt;
    if (mark) {
      this.dropLine();
      this.put(mark);
    }
    if (!this.broken && !this.queue.put(LF)) this.break();
    this.dropLine();
  }

  private break(): void {
    this.broken = this.noisy = true;
    this.dropLine();
  }
}
