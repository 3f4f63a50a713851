// XMODEM, with a checksum or CRC-16, in both directions. The host tool sends with this same class to a real control.
import { ACK, CAN, EOT, NAK, SOH, STX, SUB } from "../ascii.ts";
import { wordsOf, type Pieces, type Sink, type Transfer } from "./transfer.ts";

export interface LineEnd {
  readonly nowMs: number;
  write(bytes: Uint8Array): void;
}

const WANT_CRC = 0x43;
const [BLOCK_BYTES, LONG_BLOCK_BYTES] = [128, 1024];
const TRIES = 10;
const ANSWER_MS = 10_000;
/** Long enough for someone to walk to the other end and start it. */
const START_MS = 120_000;
const INVITE_MS = 3000;
/** A sender that is silent for this long has finished what it was sending, and waits. */
const QUIET_MS = 150;
const IN_PACKET_MS = 1000;
const LINE_TROUBLE = "Check the baud rate, 8N1, and that the cable is a null modem.";

/** The checksum, or CRC-16 with the polynomial 0x1021. */
function checkOf(data: Uint8Array, crc: boolean): number {
  let sum = 0;
  for (let i = 0, count = data.length; i < count; i++) {
    if (crc) {
      let mixed = (sum >> 8) ^ data[i];
      mixed ^= mixed >> 4;
      sum = ((sum << 8) ^ (mixed << 12) ^ (mixed << 5) ^ mixed) & 0xffff;
    } else sum = (sum + data[i]) & 0xff;
  }
  return sum;
}

export class XmodemIn implements Transfer {
  readonly ready = true;
  private readonly packet = new Uint8Array(LONG_BLOCK_BYTES + 5);
  /** Bytes heard since the last answer. */
  private count = 0;
  private blocks = 0;
  private tries = 0;
  private lastMs: number;
  private ended = false;
  /** A good block that the sink has not had all of. Its ACK waits, which paces the sender. */
  private held: Uint8Array | undefined;

  constructor(
    private readonly line: LineEnd,
    private readonly sink: Sink,
    private readonly crc: boolean,
  ) {
    this.lastMs = line.nowMs;
    this.answer(crc ? WANT_CRC : NAK);
  }

  get binary(): boolean {
    return this.count > 0;
  }

  get done(): boolean {
    return this.ended && this.sink.done;
  }

  get failure(): string | undefined {
    return this.sink.failure;
  }

  /** What comes while a block is held is a cancel, or the same block again from a sender that has lost patience. */
  hear(byte: number): void {
    if (this.ended) return;
    const { packet, held } = this;
    this.lastMs = this.line.nowMs;
    if (this.count < (held ? 2 : packet.length)) packet[this.count] = byte;
    this.count++;
    const size = packet[0] === SOH ? BLOCK_BYTES : packet[0] === STX ? LONG_BLOCK_BYTES : 0;
    if (!held && size && this.count === size + (this.crc ? 5 : 4)) this.check(packet.subarray(3, 3 + size));
  }

  poll(): void {
    const { sink, packet, count } = this;
    sink.poll(0);
    if (this.ended) return;
    if (sink.failure) return this.cancel(sink.failure);
    const silentMs = this.line.nowMs - this.lastMs;
    const quiet = silentMs > (packet[0] === SOH || packet[0] === STX ? IN_PACKET_MS : QUIET_MS);
    // A block whose first byte was lost may start with CAN or EOT, but then its number's complement follows.
    if (count > 0 && quiet && packet[0] === CAN && (count === 1 || packet[1] === CAN))
      this.cancel("The sender cancelled the transfer.");
    else if (this.held) this.pass(this.held, count === 0 || quiet);
    else if (count === 1 && quiet && packet[0] === EOT) {
      this.answer(ACK);
      this.ended = true;
      sink.end();
    } else if (count > 0 ? quiet : silentMs > (this.blocks > 0 ? ANSWER_MS : INVITE_MS)) this.retry();
  }

  cancel(why: string): void {
    if (!this.ended) this.line.write(Uint8Array.of(CAN, CAN));
    this.ended = true;
    this.count = 0;
    this.sink.fail(why);
  }

  private check(data: Uint8Array): void {
    const { packet, count } = this;
    const sent = this.crc ? (packet[count - 2] << 8) | packet[count - 1] : packet[count - 1];
    // Marked as noise, so that it is refused as soon as the line is quiet.
    if (packet[1] + packet[2] !== 0xff || sent !== checkOf(data, this.crc)) packet[0] = 0;
    else if (packet[1] === ((this.blocks + 1) & 0xff)) {
      this.blocks++;
      this.count = this.tries = 0;
      this.pass(data, true);
    } else if (packet[1] === (this.blocks & 0xff) && this.blocks > 0) this.answer(ACK);
    else this.cancel("A block of the XMODEM transfer was missed. Send the file again.");
  }

  private pass(data: Uint8Array, mayAnswer: boolean): void {
    const { sink } = this;
    const count = sink.done || sink.closing ? data.length : Math.min(data.length, sink.room);
    for (let i = 0; i < count; i++) sink.take(data[i], false);
    this.held = count < data.length || !mayAnswer ? data.subarray(count) : undefined;
    if (!this.held && !sink.failure) this.answer(ACK);
  }

  private retry(): void {
    if (++this.tries > (this.blocks > 0 ? TRIES : START_MS / INVITE_MS))
      this.cancel(`No good XMODEM block has come. ${LINE_TROUBLE}`);
    else this.answer(this.crc && this.blocks === 0 ? WANT_CRC : NAK);
  }

  private answer(code: number): void {
    this.count = 0;
    this.lastMs = this.line.nowMs;
    this.line.write(Uint8Array.of(code));
  }
}

export class XmodemOut implements Transfer {
  readonly ready = true;
  done = false;
  failure: string | undefined;
  /** Undefined until the receiver has chosen. */
  private crc: boolean | undefined;
  private packet: Uint8Array | undefined;
  private text = "";
  private textEnded = false;
  private blocks = 0;
  private tries = 0;
  private sentMs: number;
  /** Only the last answer of a poll counts, so that invitations which piled up start one transfer. */
  private heard: number | undefined;
  private cancels = 0;

  /** A control that is drip-feeding holds its answer back for as long as the cut takes: raise `answerMs` for that. */
  constructor(
    private readonly line: LineEnd,
    private readonly pieces: Pieces,
    private readonly answerMs = ANSWER_MS,
  ) {
    this.sentMs = line.nowMs;
  }

  get binary(): boolean {
    return this.crc !== undefined;
  }

  hear(byte: number): void {
    this.cancels = byte === CAN ? this.cancels + 1 : 0;
    if (this.cancels === 2) this.cancel("The receiver cancelled the transfer.");
    else if (byte === ACK || byte === NAK || (byte === WANT_CRC && this.blocks <= 1)) this.heard = byte;
  }

  poll(): void {
    const { heard } = this;
    const waitedMs = this.line.nowMs - this.sentMs;
    this.heard = undefined;
    if (this.done) return;
    if (this.crc === undefined) {
      if (heard === NAK || heard === WANT_CRC) this.crc = heard === WANT_CRC;
      else return waitedMs > START_MS ? this.cancel(`No XMODEM receiver has started. ${LINE_TROUBLE}`) : undefined;
    } else if (this.packet && heard === ACK) {
      this.done = this.packet[0] === EOT;
      this.packet = undefined;
    } else if (this.packet && (heard !== undefined || waitedMs > this.answerMs)) this.send(this.packet);
    try {
      if (!this.packet && !this.done) this.sendNext();
    } catch (error) {
      this.cancel(wordsOf(error));
    }
  }

  cancel(why: string): void {
    if (this.done) return;
    this.pieces.return();
    this.line.write(Uint8Array.of(CAN, CAN));
    this.failure = why;
    this.done = true;
  }

  private sendNext(): void {
    for (let pulls = BLOCK_BYTES; this.text.length < BLOCK_BYTES && !this.textEnded; pulls--) {
      if (pulls === 0) return;
      const { done, value } = this.pieces.next();
      if (done) this.textEnded = true;
      else this.text += value;
    }
    const { text, crc } = this;
    this.tries = 0;
    if (text === "") return this.send(Uint8Array.of(EOT));
    const packet = new Uint8Array(BLOCK_BYTES + (crc ? 5 : 4)).fill(SUB);
    packet.set([SOH, ++this.blocks, ~this.blocks]);
    for (let i = Math.min(text.length, BLOCK_BYTES); i--;) packet[3 + i] = text.charCodeAt(i);
    const check = checkOf(packet.subarray(3, 3 + BLOCK_BYTES), crc!);
    packet.set(crc ? [check >> 8, check] : [check], 3 + BLOCK_BYTES);
    this.text = text.slice(BLOCK_BYTES);
    this.send(packet);
  }

  private send(packet: Uint8Array): void {
    if (++this.tries > TRIES)
      return this.cancel("The receiver does not take a block. Check the cable, or lower the baud rate.");
    this.packet = packet;
    this.sentMs = this.line.nowMs;
    this.line.write(packet);
  }
}
