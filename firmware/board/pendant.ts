// The front panel's hardware: a display that draws three things, and a matrix of 48 keys.

export const SCREEN_WIDTH = 320;
export const SCREEN_HEIGHT = 240;

/** The fonts have a fixed pitch. Each holds U+0020 to U+007E and EXTRA_GLYPHS; any other character is drawn as a box. */
export const SMALL = 0;
export const NORMAL = 1;
export const LARGE = 2;
export type Font = typeof SMALL | typeof NORMAL | typeof LARGE;
export const CELL_WIDTH: readonly number[] = [6, 8, 18];
export const CELL_HEIGHT: readonly number[] = [12, 16, 32];
export const EXTRA_GLYPHS = "°±×Ø…·←↑→↓▶●○✓";

/** Five bits of red, six of green and five of blue. */
export type Colour = number;

/** There is no frame buffer: each call sends its pixels over the bus, and returns when they have gone. All is clipped. */
export interface Display {
  fill(x: number, y: number, width: number, height: number, colour: Colour): void;
  /** Paints one whole cell for each unit of the text's `length`, rightward from the top left corner given. */
  text(x: number, y: number, text: string, font: Font, ink: Colour, paper: Colour): void;
  /** One pixel wide, with both its ends. */
  line(x0: number, y0: number, x1: number, y1: number, colour: Colour): void;
}

/** A key's number is its index in KEYS. */
export interface Keypad {
  /** The oldest press that has not been taken, or -1. Presses are kept while script is busy. */
  take(): number;
  /** The key that is down now; -1 when none is, or more than one. */
  held(): number;
}

export interface Pendant {
  readonly display: Display;
  readonly keypad: Keypad;
}

export const KEYS_ACROSS = 6;

/** As they lie under the display, row by row. A name of one character is typed. */
// prettier-ignore
export const KEYS = [
  "F1",   "F2",   "F3",    "F4",     "F5",   "F6",
  "RUN",  "JOG",  "PROG",  "OFFSET", "MDI",  "MENU",
  "BACK", "UP",   "SHIFT", "RESET",  "JOG-", "JOG+",
  "LEFT", "DOWN", "RIGHT", "DEL",    ",",    "ENTER",
  "G",    "M",    "T",     "7",      "8",    "9",
  "X",    "Y",    "Z",     "4",      "5",    "6",
  "I",    "J",    "R",     "1",      "2",    "3",
  "F",    "S",    "P",     "-",      "0",    ".",
] as const;

/** What each key is after SHIFT, which lasts for one key. */
// prettier-ignore
export const SHIFTED_KEYS = [
  "_",    ";",    ":",     "<",      ">",    "%",
  "RUN",  "JOG",  "PROG",  "OFFSET", "MDI",  "HELP",
  "BACK", "PGUP", "SHIFT", "RESET",  "JOG-", "JOG+",
  "HOME", "PGDN", "END",   "CLEAR",  " ",    "ENTER",
  "N",    "O",    "H",     "(",      ")",    "#",
  "A",    "B",    "C",     "[",      "]",    "=",
  "U",    "V",    "K",     "W",      "Q",    "\"",
  "E",    "D",    "L",     "+",      "*",    "/",
] as const;

export type Key = (typeof KEYS)[number] | (typeof SHIFTED_KEYS)[number];
