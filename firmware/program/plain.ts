// Reads a line that is nothing but letters and short numbers, as nearly all of a CAM file is, in any dialect.
import type { Block } from "./block.ts";
import { LETTER_OF_BYTE, O } from "./letters.ts";
import type { Reader } from "./reader.ts";

const O_WORD = 1 << O;
const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/** Where `found` has a bit for each letter, a bit for each number without a point, and the byte after the words. */
const WORDS = 0;
const WHOLE = 1;
const NEXT = 2;

/**
 * Reads words from `at`, by letter into `values` and `columns`, and returns where they end; or -1 at an O, a repeated letter or
 * a number that is missing or long. A zero must follow the last byte.
 */
export type WordScanner = (
  bytes: Uint8Array,
  at: number,
  values: number[],
  columns: number[],
  found: number[],
) => number;

/** On XS this loop was a fifth of a block's cost, so a board offers its twin in C, native/words.c. A test compares them. */
export const scanWords: WordScanner = (bytes, at, values, columns, found) => {
  const beforeLine = at - 1;
  // As if O had been seen: it may be a mistyped zero, which the scanner can tell.
  let words = O_WORD;
  let whole = 0;
  let byte = bytes[at];
  for (;;) {
    while (byte === 32) byte = bytes[++at];
    if (byte < 65) break;
    const letter = LETTER_OF_BYTE[byte];
    const bit = 1 << letter;
    // NOT_A_LETTER is the sign bit.
    if (bit < 0 || words & bit) return -1;
    words |= bit;
    columns[letter] = at - beforeLine;

    // From here `byte` is less "0", so a digit is its own value, "-" is -3 and "." is -2.
    byte = bytes[++at] - 48;
    const negative = byte === -3;
    if (negative) byte = bytes[++at] - 48;
    const first = at;
    let mantissa = 0;
    for (; byte >= 0 && byte < 10; byte = bytes[++at] - 48) mantissa = mantissa * 10 + byte;
    if (byte === -2) {
      const point = at + 1;
      while ((byte = bytes[++at] - 48) >= 0 && byte < 10) mantissa = mantissa * 10 + byte;
      if (at - first > 10 || at - first < 2) return -1;
      // One division of two exact integers gives the nearest double, as parsing the text would.
      mantissa /= POWERS_OF_TEN[at - point];
    } else if (at === first || at - first > 10) return -1;
    else whole |= bit;
    values[letter] = negative ? -mantissa : mantissa;
    byte += 48;
  }
  found[WORDS] = words ^ O_WORD;
  found[WHOLE] = whole;
  found[NEXT] = byte;
  return at;
};

/**
 * Sets the block's line. For a plain line it also fills in the words, moves to the next line and returns true.
 * Anything else (a comment, an expression, a repeated letter, a mistake) is left unread, for `readWords`.
 */
export function readPlainLine(reader: Reader, block: Block, scan = scanWords): boolean {
  if (reader.at > reader.fillAt) reader.fill();
  const bytes = reader.bytes;
  const found = reader.found;
  block.line = reader.line;
  let at = scan(bytes, reader.at, block.values, block.columns, found);
  if (at < 0) return false;
  let byte = found[NEXT];
  if (byte === 13 && bytes[at + 1] === 10) byte = bytes[++at];
  if (byte === 10 && bytes[at + 1] > 13) {
    reader.at = at + 1;
    reader.line++;
  } else if (byte === 10 || byte === 13) {
    reader.at = at;
    reader.nextLine();
  } else return false;
  block.words = found[WORDS];
  block.whole = found[WHOLE];
  return true;
}
