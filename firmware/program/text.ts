// Bytes to strings and back, since XS has no TextEncoder or TextDecoder of its own.

export const REPLACEMENT = 0xfffd;
/** Windows-1252 from 0x80 to 0x9F. The rest of it is Latin-1. */
const WINDOWS =
  "\u20ac\x81\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\x8d\u017d\x8f" +
  "\x90\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\x9d\u017e\u0178";

/** XS's own, and far quicker than the loops below. Its versions differ beyond ASCII, so they serve only that. */
const { fromString } = ArrayBuffer as { fromString?: (text: string) => ArrayBuffer };
const { fromArrayBuffer } = String as {
  fromArrayBuffer?: (buffer: ArrayBufferLike, offset: number, length: number) => string;
};

export function encodeUtf8(text: string): Uint8Array {
  const buffer = fromString?.call(ArrayBuffer, text);
  if (buffer?.byteLength === text.length) return new Uint8Array(buffer);
  let bytes = new Uint8Array(text.length);
  let count = 0;
  for (const character of text) {
    let code = character.codePointAt(0)!;
    if (code < 0x80) {
      bytes[count++] = code;
      continue;
    }
    if (bytes.length === text.length) {
      const wider = new Uint8Array(4 * text.length);
      wider.set(bytes);
      bytes = wider;
    }
    if (code >= 0xd800 && code < 0xe000) code = REPLACEMENT;
    let following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[count++] = (0xff80 >> following) | (code >> (6 * following));
    while (following--) bytes[count++] = 0x80 | ((code >> (6 * following)) & 0x3f);
  }
  return count === bytes.length ? bytes : bytes.slice(0, count);
}

/** A byte that is not part of a UTF-8 sequence is read as Latin-1, which is what old CAM systems write in comments. */
export function decodeUtf8(bytes: Uint8Array, start = 0, end = bytes.length): string {
  const ascii = decodeAscii(bytes, start, end);
  if (ascii !== undefined) return ascii;
  let text = "";
  for (let at = start; at < end;) {
    // Runs are short because each argument takes a slot of XS's small stack.
    const codes: number[] = [];
    while (at < end && codes.length < 32) {
      const code = bytes[at]! < 0xc2 ? -1 : sequenceAt(bytes, at, end);
      codes.push(code < 0 ? bytes[at]! : code);
      at += code < 0 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}

function decodeAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  try {
    const text = fromArrayBuffer?.call(String, bytes.buffer, bytes.byteOffset + start, end - start);
    return text?.length === end - start ? text : undefined;
  } catch {
    return undefined;
  }
}

/** The code point of a sequence of two bytes or more, or -1 when it is malformed. */
function sequenceAt(bytes: Uint8Array, at: number, end: number): number {
  const first = bytes[at]!;
  const following = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
  if (first > 0xf4 || at + following >= end) return -1;
  let code = first & (0x3f >> following);
  for (let i = 1; i <= following; i++) {
    const next = bytes[at + i]!;
    if ((next & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (next & 0x3f);
  }
  const least = following === 1 ? 0x80 : following === 2 ? 0x800 : 0x10000;
  return code < least || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? -1 : code;
}

/** A space of any width, beyond ASCII's. */
export function isBlank(code: number): boolean {
  if (code >= 0x2000 && code <= 0x200b) return true;
  return code === 0xa0 || code === 0x202f || code === 0x2060 || code === 0x3000 || code === 0xfeff;
}

/** The bytes of the wide or no-break space that these three start with, in any of the three encodings; or 0. */
export function blankBytes(bytes: Uint8Array): number {
  if (bytes[0] === 0xa0) return 1;
  if (bytes[0] === 0x81) return bytes[1] === 0x40 ? 2 : 0;
  return bytes[0]! >= 0xc2 && isBlank(sequenceAt(bytes, 0, 3)) ? (bytes[0]! < 0xe0 ? 2 : 3) : 0;
}

/** Text of no declared encoding: UTF-8 where it is that, or else Shift-JIS or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeUtf8(bytes);
  if (!/[\x80-\uffff]/.test(text)) return text;
  if (!isShiftJis(bytes)) return text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS[byte.charCodeAt(0) - 0x80]);
  let decoded = "";
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]!;
    const code = byte < 0x80 ? byte : isLead(byte) ? fromShiftJis((byte << 8) | bytes[++at]!) : byte + 0xfec0; // Half-width katakana.
    decoded += String.fromCharCode(code);
  }
  return decoded;
}

/**
 * A curly quote before a letter is a pair in Shift-JIS too. So this wants two pairs in a row, or a first byte that
 * Windows-1252 has little use for. The last character may be cut.
 */
export function isShiftJis(bytes: Uint8Array): boolean {
  const first = bytes.findIndex((byte) => byte >= 0x80);
  if (first < 0 || (bytes[first]! >= 0xc2 && sequenceAt(bytes, first, bytes.length) >= 0)) return false;
  let likely = false;
  for (let at = first, lastPair = -3; at < bytes.length - 1; at++) {
    const byte = bytes[at]!;
    if (byte < 0x80 || (byte > 0xa0 && byte < 0xe0)) continue;
    const trail = bytes[at + 1]!;
    if (!isLead(byte) || trail < 0x40 || trail === 0x7f || trail > 0xfc) return false;
    likely ||= byte <= 0x83 || (lastPair === at - 2 && Math.min(byte, bytes[lastPair]!) < 0xa0);
    lastPair = at++;
  }
  return likely;
}

function isLead(byte: number): boolean {
  return (byte > 0x80 && byte < 0xa0) || (byte >= 0xe0 && byte <= 0xfc);
}

/** Only what could be taken for G-code: the space, the minus, the point, brackets, digits and letters. The rest needs a table. */
function fromShiftJis(pair: number): number {
  if (pair >= 0x824f && pair <= 0x8279) return pair - 0x824f + 0xff10;
  if (pair >= 0x8281 && pair <= 0x829a) return pair - 0x8281 + 0xff41;
  const index = [0x8140, 0x817c, 0x8144, 0x8169, 0x816a].indexOf(pair);
  return index < 0 ? REPLACEMENT : "\u3000\uff0d\uff0e\uff08\uff09".charCodeAt(index);
}
