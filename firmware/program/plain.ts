// Reads a line that is nothing but letters and short numbers, as nearly all of a CAM file is, in any dialect.
// This is the hot loop: on XS every call and property costs, so it is one function that works in locals.
import type { Block } from "./block.ts";
import { LETTER_OF_BYTE } from "./letters.ts";
import type { Reader } from "./reader.ts";

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/**
 * Sets the block's line. For a plain line it also fills in the words, moves to the next line and returns true.
 * Anything else (a comment, an expression, a repeated letter, a mistake) is left unread, for `readWords`.
 */
export function readPlainLine(reader: Reader, block: Block): boolean {
  if (reader.at > reader.fillAt) reader.fill();
  const bytes = reader.bytes;
  const values = block.values;
  const columns = block.columns;
  const line = (block.line = reader.line);
  let at = reader.at;
  const beforeLine = at - 1;
  let words = 0;
  let whole = 0;
  let byte = bytes[at];
  // Declared once: on XS a declaration inside the loop is run again on every turn.
  let letter, bit, first, point, mantissa, negative;

  for (;;) {
    while (byte === 32) byte = bytes[++at];
    if (byte < 65) break;
    letter = LETTER_OF_BYTE[byte];
    bit = 1 << letter;
    // NOT_A_LETTER is the sign bit.
    if (bit < 0 || words & bit) return false;
    words |= bit;
    columns[letter] = at - beforeLine;

    // From here `byte` is less "0", so a digit is its own value, "-" is -3 and "." is -2.
    byte = bytes[++at] - 48;
    if ((negative = byte === -3)) byte = bytes[++at] - 48;
    first = at;
    for (mantissa = 0; byte >= 0 && byte < 10; byte = bytes[++at] - 48) mantissa = mantissa * 10 + byte;
    if (byte === -2) {
      point = at + 1;
      while ((byte = bytes[++at] - 48) >= 0 && byte < 10) mantissa = mantissa * 10 + byte;
      if (at - first > 10 || at - first < 2) return false;
      // One division of two exact integers gives the nearest double, as parsing the text would.
      mantissa /= POWERS_OF_TEN[at - point];
    } else if (at === first || at - first > 10) return false;
    else whole |= bit;
    values[letter] = negative ? -mantissa : mantissa;
    byte += 48;
  }

  if (byte === 13 && bytes[at + 1] === 10) byte = bytes[++at];
  if (byte === 10 && bytes[at + 1] > 13) {
    reader.at = at + 1;
    reader.line = line + 1;
  } else if (byte === 10 || byte === 13) {
    reader.at = at;
    reader.nextLine();
  } else return false;
  block.words = words;
  block.whole = whole;
  return true;
}
