// How a file's bytes stand for characters: as they are, as UTF-16, or with a parity bit on top.
import type { Source } from "./source.ts";
import { decodeText, decodeUtf8, encodeUtf8, isBlank, REPLACEMENT } from "./text.ts";

/** A file is a row of units: one byte each, or two in UTF-16. "bytes" covers UTF-8, Windows-1252 and Shift-JIS. */
export type Coding = "bytes" | "utf16le" | "utf16be" | Parity;
type Parity = "even" | "odd" | "mark";

/** Stands for a unit that is not ASCII, or whose parity is wrong. */
const FOREIGN = 0x80;
/** Stands for NUL in a string, where XS cannot be trusted with one. Both are filler. */
const RUBOUT = 0x7f;
const PARITIES: readonly Parity[] = ["even", "odd", "mark"];
const PARITY_SAMPLE = 256;
/** A capture may have a few damaged bytes. They are refused where they stand. */
const MOST_MISSES = 4;
const PIECE_UNITS = 128;

export function unitBytes(coding: Coding): number {
  return coding === "utf16le" || coding === "utf16be" ? 2 : 1;
}

export function hasParity(coding: Coding): coding is Parity {
  return coding !== "bytes" && unitBytes(coding) === 1;
}

/** What a tape or a transfer puts around the text: NUL, rubout, DC1 to DC4, form feed and Ctrl-Z. */
export function isFiller(byte: number): boolean {
  return byte < 32 ? ((0x041e1001 >> byte) & 1) === 1 : byte === RUBOUT;
}

/** `bytes` are the first past any leader, from an even offset. */
export function codingOf(bytes: Uint8Array): Coding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf16be";
  const prints = (at: number): boolean => bytes[at] >= 32 && bytes[at] < 127;
  // Three characters with a zero between each. The first of these zeros is the high half of a unit.
  for (let at = bytes.indexOf(0, 1); at > 0; at = bytes.indexOf(0, at + 1))
    if (prints(at - 1) && prints(at + 1) && bytes[at + 2] === 0 && prints(at + 3))
      return at & 1 ? "utf16le" : "utf16be";
  return PARITIES.find((parity) => fits(bytes, parity)) ?? "bytes";
}

/** Half of ASCII has the wrong parity, so text in any code page soon misses, whatever its comments hold. */
function fits(bytes: Uint8Array, parity: Parity): boolean {
  let [seen, high, misses] = [0, 0, 0];
  for (let at = 0; at < bytes.length && seen < PARITY_SAMPLE && misses <= MOST_MISSES; at++) {
    const byte = bytes[at];
    if (isFiller(byte & 127)) continue;
    seen++;
    high += byte >> 7;
    const character = withoutParity(byte, parity);
    if (character === FOREIGN || (character < 32 && (character < 9 || character > 13))) misses++;
  }
  if (misses > MOST_MISSES || misses * 20 > seen || high < 2 || high * 8 <= seen) return false;
  // A short line such as "C12°" can fit by chance, and would then be read as C12 B0.
  const head = bytes.subarray(0, seen);
  return encodeUtf8(decodeUtf8(head)).length !== head.length;
}

function withParity(character: number, parity: Parity): number {
  // 0x6996 holds the parity of each nibble.
  const odd = (0x6996 >> ((character ^ (character >> 4)) & 15)) & 1;
  return character | ((parity === "mark" ? 1 : parity === "even" ? odd : odd ^ 1) << 7);
}

/** The program that captured the tape may have added line ends and filler of its own, with no parity. */
function withoutParity(byte: number, parity: Parity): number {
  const character = byte & 127;
  const sound = withParity(character, parity) === byte || character === 10 || character === 13 || isFiller(character);
  return sound ? character : FOREIGN;
}

/** As `Source.read`, but in units, each as one byte: ASCII as itself, and anything else as a byte above it. */
export function readUnits(source: Source, coding: Coding, into: Uint8Array, offset: number): number {
  if (coding === "bytes") return source.read(into, offset);
  if (!hasParity(coding))
    return eachWide(source, coding, offset, into.length, (unit, index) => {
      into[index] = unit < 128 ? unit : isBlank(unit) ? 32 : FOREIGN;
    });
  const count = source.read(into, offset);
  for (let at = 0; at < count; at++) into[at] = withoutParity(into[at], coding);
  return count;
}

/** The characters of `length` units. */
export function readText(source: Source, coding: Coding, offset: number, length: number): string {
  if (unitBytes(coding) === 1) {
    const bytes = new Uint8Array(length);
    return decodeUnits(bytes.subarray(0, readUnits(source, coding, bytes, offset)), coding);
  }
  let text = "";
  let lead = 0;
  // The two versions of XS keep a surrogate differently, so none is left in a string by itself.
  eachWide(source, coding, offset, length, (unit) => {
    const half = unit & 0xfc00;
    if (half === 0xdc00)
      text += String.fromCodePoint(lead ? 0x10000 + ((lead & 0x3ff) << 10) + (unit & 0x3ff) : REPLACEMENT);
    else if (half !== 0xd800) text += String.fromCharCode(unit || RUBOUT);
    lead = half === 0xd800 ? unit : 0;
  });
  return text;
}

/** The characters of what `readUnits` gave, where a unit is a byte. */
export function decodeUnits(bytes: Uint8Array, coding: Coding): string {
  const text = decodeText(bytes.includes(0) ? bytes.map((byte) => byte || RUBOUT) : bytes);
  return coding === "bytes" ? text : text.replace(/[\x80-\uffff]/g, "\ufffd");
}

/** Bytes that can stand among those of a file in this coding. Parity leaves room for ASCII only. */
export function encodeText(text: string, coding: Coding): Uint8Array {
  if (coding === "bytes") return encodeUtf8(text);
  const codes = Array.from(text, (character) => character.codePointAt(0)!);
  if (hasParity(coding)) return Uint8Array.from(codes, (code) => withParity(code < 128 ? code : 63, coding));
  const units = codes.flatMap((code) => (code < 0x10000 ? code : [0xd7c0 + (code >> 10), 0xdc00 | (code & 0x3ff)]));
  const view = new DataView(new ArrayBuffer(2 * units.length));
  units.forEach((unit, index) => view.setUint16(2 * index, unit, coding === "utf16le"));
  return new Uint8Array(view.buffer);
}

/** Returns how many units there were. */
function eachWide(
  source: Source,
  coding: Coding,
  offset: number,
  length: number,
  take: (unit: number, index: number) => void,
): number {
  const piece = new Uint8Array(2 * Math.min(length, PIECE_UNITS));
  const low = coding === "utf16le" ? 0 : 1;
  let index = 0;
  for (let count = piece.length; count === piece.length && index < length;) {
    count = source.read(piece, 2 * (offset + index));
    for (let at = 0; at + 1 < count && index < length; at += 2)
      take(piece[at + low] | (piece[at + 1 - low] << 8), index++);
  }
  return index;
}
