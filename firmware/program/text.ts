// UTF-8 to strings and back, since XS has no TextEncoder or TextDecoder of its own.

const REPLACEMENT = 0xfffd;

/** XS's own and far quicker than the loop below. Its versions differ beyond ASCII, so it serves only that. */
const { fromString } = ArrayBuffer as { fromString?: (text: string) => ArrayBuffer };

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
