// Reads the first blocks of a program in a form that belongs to no dialect: the one that a Sign describes.
import { Block } from "../program/block.ts";
import { AXIS_WORDS, F, G, I, J, K, N, X, Y, Z } from "../program/letters.ts";
import { readPlainLine, type WordScanner } from "../program/plain.ts";
import { CR, END_OF_FILE, LF, Reader, TOP } from "../program/reader.ts";
import { isDigit } from "../program/scanner.ts";
import type { Source } from "../program/source.ts";

export const HEAD_BLOCKS = 100;
export const HEAD_BYTES = 16_384;
/** The rest of a longer block is not looked at. */
const BLOCK_CHARACTERS = 120;
/** Of a long comment, for example. */
const BYTES_PER_STEP = 128;
const PLAIN_BLOCKS_PER_STEP = 16;
const DIMENSIONS = AXIS_WORDS | (1 << I) | (1 << J) | (1 << K);
const OTHERS = (1 << F) | (1 << G) | (1 << N);
const TELLING = [X, Y, Z, F];
const OPENERS = "([<";
const CLOSERS = ")]>";
/** Each starts a comment or a text in some dialect, and is no part of a word in any. */
const ENDS_BLOCK = ";'\"*";

const UPPER_CASE = Array.from({ length: 256 }, (_, byte) =>
  String.fromCharCode(byte >= 97 && byte <= 122 ? byte - 32 : byte),
);
const isLetter = (character: string): boolean => character >= "A" && character <= "Z";

/**
 * Calls `visit` with each block, and yields after each. Of plain moves it visits only those that show something new, since on
 * the chip a visit takes as long as reading fifteen blocks.
 */
export function* readHead(
  source: Source,
  visit: (block: string, line: number) => void,
  scan?: WordScanner,
): Generator<undefined, void> {
  const reader = new Reader();
  const plain = new Block();
  let seen = 0;
  reader.goTo(source, TOP);
  const end = reader.offset + HEAD_BYTES;
  for (let blocks = 0; blocks < HEAD_BLOCKS && reader.byte() !== END_OF_FILE;) {
    const { place } = reader;
    const traits = readPlainLine(reader, plain, scan) ? traitsOfMove(plain) : 0;
    if (traits && !(traits & ~seen)) {
      if (++blocks % PLAIN_BLOCKS_PER_STEP === 0) yield;
      continue;
    }
    seen |= traits;
    reader.goTo(source, place);
    const text = yield* readBlock(reader, end);
    if (reader.offset >= end) return;
    if (text !== "") {
      visit(`${text} `, reader.line);
      blocks++;
    }
    yield;
    reader.nextLine();
  }
}

/**
 * A bit for each thing that a sign may tell from a G0 to G3 block of dimensions and a feed: whether it has a Y, and how its
 * feed and its whole dimensions are written. 0 for any other block.
 */
function traitsOfMove({ words, whole, values }: Block): number {
  if (!(words & DIMENSIONS) || words & ~(DIMENSIONS | OTHERS) || (words & (1 << G) && values[G] > 3)) return 0;
  let traits = words & (1 << Y) ? 3 : 1;
  for (let i = 0; i < TELLING.length; i++) {
    const letter = TELLING[i];
    const value = words & (1 << letter) ? values[letter] : 0;
    if (!value || (letter !== F && value % 1)) continue;
    traits |= (letter === F ? 4 : 64) << ((whole & (1 << letter) ? 2 : 0) + (value > -100 && value < 100 ? 1 : 0));
  }
  return traits;
}

/** Leaves the reader at the end of the line, or of the head. */
function* readBlock(reader: Reader, end: number): Generator<undefined, string> {
  let text = "";
  let last = "";
  let spaced = false;
  let ended = false;
  let opener = "";
  let depth = 0;
  for (let byte, offset = reader.offset; offset < end; reader.at++) {
    if ((byte = reader.byte()) === LF || byte === CR || byte === END_OF_FILE) break;
    if (++offset % BYTES_PER_STEP === 0) yield;
    // Nothing in a comment counts but its brackets.
    if (ended || (depth > 0 && opener === "(" && byte !== 40 && byte !== 41)) continue;
    const character = UPPER_CASE[byte];
    // Most of any block is the rest of a number.
    if (byte >= 45 && byte <= 57 && !depth && !spaced && text.length < BLOCK_CHARACTERS && text !== "")
      text += last = character;
    else if (depth > 0) {
      if (character === opener) depth++;
      else if (character === CLOSERS[OPENERS.indexOf(opener)]) depth--;
    } else if (byte <= 32 || byte > 126) spaced = true;
    else if (ENDS_BLOCK.includes(character) || text.length >= BLOCK_CHARACTERS) {
      // A line that is all a star comment is itself a sign.
      if (text === "" && character === "*") text = " *";
      ended = true;
    } else if (OPENERS.includes(character)) {
      opener = last = character;
      depth = 1;
      if (character !== "(") text += character + CLOSERS[OPENERS.indexOf(character)];
    } else {
      const parted = isLetter(character)
        ? spaced || !isLetter(last)
        : text === "" || (spaced && isDigit(byte) && isDigit(last.charCodeAt(0)));
      text += parted ? ` ${character}` : character;
      last = character;
      spaced = false;
    }
  }
  return text.replace(/^( \/)?( N[\d.]+)?/, "").replace(/^(?=\S)/, " ");
}
