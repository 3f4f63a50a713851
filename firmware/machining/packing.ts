// Bytes as text, six bits to a character, in base64's alphabet without its padding.

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export function packBytes(bytes: Uint8Array): string {
  let text = "";
  for (let bit = 0; bit < 8 * bytes.length; bit += 6) {
    const pair = (bytes[bit >> 3] << 8) | (bytes[(bit >> 3) + 1] ?? 0);
    text += ALPHABET[(pair >> (10 - (bit & 7))) & 63];
  }
  return text;
}

/** Fills `bytes`, which must be zero. False if the text is not of that many. */
export function unpackBytes(text: string, bytes: Uint8Array): boolean {
  if (text.length !== Math.ceil((8 * bytes.length) / 6)) return false;
  for (let index = 0, bit = 0; index < text.length; index++, bit += 6) {
    const digit = ALPHABET.indexOf(text[index]);
    if (digit < 0) return false;
    const pair = digit << (10 - (bit & 7));
    bytes[bit >> 3] |= pair >> 8;
    if ((bit >> 3) + 1 < bytes.length) bytes[(bit >> 3) + 1] |= pair;
  }
  return true;
}
