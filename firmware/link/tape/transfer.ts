// A file on its way in or out as plain text, held back by XON and XOFF.
import { Refusal } from "../../control/alarm.ts";
import { StorageError } from "../../storage/error.ts";
import { XOFF, XON } from "../ascii.ts";
import { DRIP_BYTES } from "../drip.ts";
import { CHUNK_BYTES, type Wire } from "../wire.ts";

/** A transfer is told to poll, and hears every byte, until it is done. */
export interface Transfer {
  readonly ready: boolean;
  /** Its bytes may have any value, so none is a control code. */
  readonly binary: boolean;
  readonly done: boolean;
  readonly failure: string | undefined;
  hear(byte: number, damaged: boolean): void;
  poll(): void;
  cancel(why: string): void;
}

/** Where a file's bytes go. */
export interface Sink {
  /** How many more bytes it can take now. */
  readonly room: number;
  /** It has had the whole file, and is still at work on it. */
  readonly closing: boolean;
  readonly binary: boolean;
  readonly done: boolean;
  readonly failure: string | undefined;
  take(byte: number, damaged: boolean): void;
  /** The sender has said that there is no more. */
  end(): void;
  fail(why: string): void;
  poll(silentMs: number): void;
}

/** A file to send, a byte a character. An empty piece only gives up the turn. It may throw a Refusal. */
export type Pieces = Generator<string, void, void>;

/** Half of the buffer is left for what a sender, its driver and its UART still send after XOFF. */
const XOFF_ROOM = DRIP_BYTES / 2;
const XON_ROOM = (3 * DRIP_BYTES) / 4;
export const SENT_AHEAD_BYTES = 256;
const PIECES_PER_POLL = 16;
const LONGEST_PAUSE_MS = 300_000;

/** The words of a refusal. Anything else is a defect, and is thrown on. */
export function wordsOf(error: unknown): string {
  if (error instanceof Refusal || error instanceof StorageError) return error.message;
  throw error;
}

export class TextIn implements Transfer {
  private stopped = false;

  constructor(
    private readonly wire: Wire,
    private readonly sink: Sink,
    private readonly sendsXoff: boolean,
  ) {}

  get ready(): boolean {
    return !this.sink.closing && this.sink.room >= CHUNK_BYTES;
  }

  get binary(): boolean {
    return this.sink.binary;
  }

  get done(): boolean {
    return this.sink.done && !this.stopped;
  }

  get failure(): string | undefined {
    return this.sink.failure;
  }

  hear(byte: number, damaged: boolean): void {
    this.sink.take(byte, damaged);
  }

  poll(): void {
    const { sink, wire } = this;
    sink.poll(this.stopped ? 0 : wire.silentMs);
    const stop = this.sendsXoff && !sink.done && !sink.closing && sink.room < (this.stopped ? XON_ROOM : XOFF_ROOM);
    if (stop === this.stopped) return;
    this.stopped = stop;
    wire.signal(stop ? XOFF : XON);
    wire.heardMs = wire.nowMs;
  }

  cancel(why: string): void {
    this.sink.fail(why);
  }
}

export class TextOut implements Transfer {
  readonly ready = true;
  readonly binary = false;
  done = false;
  failure: string | undefined;
  private movedMs: number;
  /** Read ahead, so that the end of the file is seen without credit. */
  private waiting: IteratorYieldResult<string> | undefined;

  /** `credit` is how many pieces may go before more are granted. */
  constructor(
    private readonly wire: Wire,
    private readonly pieces: Pieces,
    public credit: number,
  ) {
    this.movedMs = wire.nowMs;
  }

  hear(): void {}

  poll(): void {
    const { wire } = this;
    try {
      for (let n = PIECES_PER_POLL; n > 0 && !wire.paused && wire.unsentBytes <= SENT_AHEAD_BYTES; n--) {
        const { done, value } = this.waiting ?? this.pieces.next();
        if (done) return void (this.done = true);
        this.waiting = value && this.credit === 0 ? { done, value } : undefined;
        if (this.waiting) break;
        this.movedMs = wire.nowMs;
        if (value) this.credit--;
        wire.write(value);
      }
    } catch (error) {
      return this.cancel(wordsOf(error));
    }
    if (wire.nowMs - this.movedMs > LONGEST_PAUSE_MS)
      this.cancel("The other end stopped reading. Check its handshake.");
  }

  cancel(why: string): void {
    this.pieces.return();
    this.wire.paused = false;
    this.failure = why;
    this.done = true;
  }
}
