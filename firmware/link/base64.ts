// Base64, from bytes to bytes, a piece at a time.
import { bytesOf } from "./ascii.ts";

const DIGITS = bytesOf("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const VALUES = new Uint8Array(256).map((_, byte) => Math.max(0, DIGITS.indexOf(byte)));
const PAD = 61;

/** Every piece but the last must have a multiple of three bytes. */
export function toBase64(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  const text = new Uint8Array(4 * Math.ceil(length / 3));
  for (let from = 0, to = 0; from < length; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    text[to++] = DIGITS[bits >> 18];
    text[to++] = DIGITS[(bits >> 12) & 63];
    text[to++] = DIGITS[(bits >> 6) & 63];
    text[to++] = DIGITS[bits & 63];
  }
  return text.fill(PAD, Math.ceil((4 * length) / 3));
}

/** A piece has a multiple of four characters. A stray one reads as zero, and is left for a checksum to find. */
export function fromBase64(text: Uint8Array): Uint8Array {
  const groups = text.length >> 2;
  const bytes = new Uint8Array(3 * groups);
  for (let from = 0, to = 0; from < 4 * groups;) {
    const bits =
      (VALUES[text[from++]] << 18) | (VALUES[text[from++]] << 12) | (VALUES[text[from++]] << 6) | VALUES[text[from++]];
    bytes[to++] = bits >> 16;
    bytes[to++] = bits >> 8;
    bytes[to++] = bits;
  }
  return bytes.subarray(0, bytes.length - Number(text.at(-1) === PAD) - Number(text.at(-2) === PAD));
}
