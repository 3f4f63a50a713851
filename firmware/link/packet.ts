// The checksummed packet in which the host tool's requests cross any port, beside whatever else that port speaks.
//
//   DLE STX, JSON, then for a file's bytes LF and the bytes, the CRC-32 of all that in eight hex digits, ETX
//
// Between STX and ETX there is no line end, no flow control, no real-time command of Grbl and no eighth bit. So a packet
// crosses a 7-bit line, and one whose start is lost cannot be run as G-code.
import { decodeUtf8, encodeUtf8 } from "../program/text.ts";
import { crc32, crcText } from "../storage/crc32.ts";
import { bytesOf, charsOf, CR, DEL, DLE, ETX, LF, SPACE, STX } from "./ascii.ts";

/** The most that a packet to the controller may hold, unescaped. */
export const PACKET_BYTES = 1200;

/** Line ends are common, so each has a one-byte stand-in. Any other byte that is not sent is ` and two hex digits. */
const [FOR_LF, FOR_CR, ESCAPE] = [0x1e, 0x1f, 0x60];
const CRC_DIGITS = 8;
/** On XS, so many take less time to encode than a full transmitter takes to empty at 115200 baud. */
const SLICE_BYTES = 128;
const HEX = bytesOf("0123456789abcdef");
/** What is sent for each byte; ESCAPE is followed by its digits. */
const SENT_AS = new Uint8Array(256).map((_, byte) => {
  if (byte === LF || byte === CR) return byte === LF ? FOR_LF : FOR_CR;
  return byte < SPACE || byte >= DEL || "!?~".includes(String.fromCharCode(byte)) ? ESCAPE : byte;
});

/** The other way round, for the bytes that stand alone; 0 for the rest. */
const STANDS_FOR = new Uint8Array(256).map((_, sent) => (sent === ESCAPE ? 0 : Math.max(0, SENT_AS.indexOf(sent))));

export interface Packet {
  readonly head: Record<string, unknown>;
  readonly data?: Uint8Array;
}

/** How many of these bytes fit in so many on the wire. */
export function fitting(bytes: Uint8Array, wireBytes: number): number {
  let count = 0;
  while (count < bytes.length && (wireBytes -= SENT_AS[bytes[count]] === ESCAPE ? 3 : 1) >= 0) count++;
  return count;
}

/** `meanwhile` is called after each slice of the work, so that a transmitter can be kept fed. */
export function encodePacket(head: object, data?: Uint8Array, meanwhile?: () => void): Uint8Array {
  const parts = [encodeUtf8(JSON.stringify(head) + (data ? "\n" : ""))];
  for (let at = 0; data && at < data.length; at += SLICE_BYTES) parts.push(data.subarray(at, at + SLICE_BYTES));
  let size = 3 + CRC_DIGITS;
  let crc = 0;
  for (const part of parts) {
    meanwhile?.();
    crc = crc32(part, crc);
    for (let i = part.length; i--;) size += SENT_AS[part[i]] === ESCAPE ? 3 : 1;
  }
  parts.push(bytesOf(crcText(crc)));
  const wire = new Uint8Array(size);
  let at = 0;
  wire[at++] = DLE;
  wire[at++] = STX;
  for (const part of parts) {
    meanwhile?.();
    for (let i = 0, count = part.length; i < count; i++) {
      if ((wire[at++] = SENT_AS[part[i]]) !== ESCAPE) continue;
      wire[at++] = HEX[part[i] >> 4];
      wire[at++] = HEX[part[i] & 15];
    }
  }
  wire[at] = ETX;
  return wire;
}

/** Collects what comes between STX and ETX. */
export class PacketBody {
  private count = 0;
  private digitsDue = 0;
  private readonly bytes: Uint8Array;

  constructor(mostBytes: number) {
    this.bytes = new Uint8Array(mostBytes);
  }

  /** False once it is too long to be a packet. */
  add(byte: number): boolean {
    const { bytes } = this;
    if (this.digitsDue > 0) {
      this.digitsDue--;
      bytes[this.count - 1] = (bytes[this.count - 1] << 4) | HEX.indexOf(byte);
      return true;
    }
    if (byte === ESCAPE) this.digitsDue = 2;
    bytes[this.count++] = byte === FOR_LF ? LF : byte === FOR_CR ? CR : byte;
    return this.count < bytes.length;
  }

  /** Adds bytes from `at` on, as far as the first that needs thought, and returns its index. On XS a call a byte is dear. */
  addRun(chunk: Uint8Array, at: number, end: number): number {
    if (this.digitsDue > 0) return at;
    const { bytes } = this;
    const table = STANDS_FOR;
    const shift = this.count - at;
    const last = Math.min(end, bytes.length - 1 - shift);
    let byte;
    while (at < last && (byte = table[chunk[at]])) bytes[shift + at++] = byte;
    this.count = shift + at;
    return at;
  }

  /** Undefined if it was damaged. */
  finish(): Packet | undefined {
    const end = this.count - CRC_DIGITS;
    if (end <= 0) return undefined;
    const body = this.bytes.subarray(0, end);
    if (charsOf(this.bytes.subarray(end, this.count)) !== crcText(crc32(body))) return undefined;
    const split = body.indexOf(LF);
    try {
      const head = Object(JSON.parse(decodeUtf8(body, 0, split < 0 ? end : split))) as Packet["head"];
      return { head, data: split < 0 ? undefined : body.subarray(split + 1) };
    } catch {
      return undefined;
    }
  }
}
