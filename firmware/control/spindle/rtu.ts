// The master's side of a Modbus RTU line: one request at a time, and its reply picked out of noise and echoes.
import type { SerialPort } from "../../board/board.ts";

export interface Request {
  /** The function code and its data. */
  readonly body: readonly number[];
  /** How the reply's body starts, and its whole length. A value is its last two bytes. */
  readonly replyStart: readonly number[];
  readonly replyLength: number;
}

export type Outcome =
  | { readonly kind: "reply"; readonly value: number }
  | { readonly kind: "refusal"; readonly code: number }
  | { readonly kind: "silence" | "noise" };

/** How long a drive may think, apart from the time that the frames take. */
const ANSWER_MS = 100;
const CHARACTER_BITS = 11;
const LONGEST_FRAME = 8;
const EXCEPTION = 0x80;

/** Gives 0 over a whole frame, CRC included, that is sound. */
export function crc16(bytes: Uint8Array, start: number, end: number): number {
  let crc = 0xffff;
  for (let at = start; at < end; at++) {
    crc ^= bytes[at];
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

export function frame(address: number, body: readonly number[]): Uint8Array {
  const bytes = Uint8Array.of(address, ...body, 0, 0);
  const crc = crc16(bytes, 0, bytes.length - 2);
  bytes.set([crc & 0xff, crc >> 8], bytes.length - 2);
  return bytes;
}

export class RtuLine {
  private readonly heard = new Uint8Array(64);
  private count = 0;
  private request: Request | undefined;
  private sent: Uint8Array = new Uint8Array(0);
  private sentMs = -Infinity;
  private heardMs = -Infinity;
  /**
   * Whether the transceiver hears what it sends. The reply to a write is a copy of the request, so on such a line a
   * drive that is switched off would seem to agree. Reads tell which kind of line it is.
   */
  private echoes: boolean | undefined;
  private readonly gapMs: number;
  private readonly timeOutMs: number;

  constructor(
    private readonly port: SerialPort,
    private readonly address: number,
    baud: number,
    leastGapMs: number,
  ) {
    const characterMs = (1000 * CHARACTER_BITS) / baud;
    // Frames are 3.5 characters apart, and at least 1.75 ms. One more allows for a clock of whole milliseconds.
    this.gapMs = Math.max(leastGapMs, 1.75, 3.5 * characterMs) + 1;
    this.timeOutMs = ANSWER_MS + 2 * LONGEST_FRAME * characterMs + this.gapMs;
  }

  /** A line that never falls quiet is used all the same, since it must not hold back a stop for good. */
  isFree(nowMs: number): boolean {
    return !this.request && (nowMs - this.heardMs >= this.gapMs || nowMs - this.sentMs >= 2 * this.timeOutMs);
  }

  send(request: Request, nowMs: number): void {
    this.request = request;
    this.sent = frame(this.address, request.body);
    this.sentMs = nowMs;
    this.count = 0;
    // A frame that does not fit goes out broken, and so times out.
    this.port.write(this.sent);
  }

  /** Returns the outcome of a request, once. */
  poll(nowMs: number): Outcome | undefined {
    const { request, heard } = this;
    if (!request) this.count = 0;
    else if (this.count === heard.length) {
      heard.copyWithin(0, this.count - 2 * LONGEST_FRAME);
      this.count = 2 * LONGEST_FRAME;
    }
    const arrived = this.port.read(this.count ? heard.subarray(this.count) : heard);
    this.count += arrived;
    if (arrived) this.heardMs = nowMs;
    const late = nowMs - this.sentMs >= this.timeOutMs;
    if (!request || !(arrived || late)) return undefined;
    const outcome = this.search(request, late);
    if (outcome) this.request = undefined;
    return outcome;
  }

  /** Frames are found by their content, because polling is too coarse to see the gaps between them. */
  private search(request: Request, late: boolean): Outcome | undefined {
    const { heard, sent } = this;
    const { body, replyStart, replyLength } = request;
    const alike = replyLength === body.length;
    let echoed = false;
    for (let at = 0; at < this.count; at++) {
      if (!echoed && (!alike || this.echoes !== false) && this.holds(at, body, body.length)) {
        echoed = true;
        if (!alike) this.echoes = true;
        at += sent.length - 1;
      } else if (this.holds(at, replyStart, replyLength)) {
        // With room before the reply for an echo that noise has spoilt, what was known stands.
        if (!alike && !echoed) this.echoes = at > 1 && this.echoes === true;
        return { kind: "reply", value: (heard[at + replyLength - 1] << 8) | heard[at + replyLength] };
      } else if (this.holds(at, [body[0] | EXCEPTION], 2)) {
        if (!alike) this.echoes ??= false;
        return { kind: "refusal", code: heard[at + 2] };
      }
    }
    if (!late) return undefined;
    // Until the first read, a lone copy passes for the reply. Only a stop is sent that early.
    if (echoed && this.echoes === undefined) return { kind: "reply", value: 0 };
    return { kind: this.count > (echoed ? sent.length : 0) ? "noise" : "silence" };
  }

  /** Whether a sound frame from the drive lies at `at`, with a body of this start and length. */
  private holds(at: number, start: readonly number[], length: number): boolean {
    const { heard } = this;
    const end = at + length + 3;
    if (end > this.count || heard[at] !== this.address) return false;
    return start.every((byte, i) => heard[at + 1 + i] === byte) && crc16(heard, at, end) === 0;
  }
}
