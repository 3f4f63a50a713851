// Paints text from the glyph table that scripts/glyphs.ts makes. On a board, native/esp32/raster.c does the same.
import { readFileSync } from "node:fs";
import { CELL_HEIGHT, CELL_WIDTH, EXTRA_GLYPHS, SCREEN_WIDTH, type Colour } from "../../firmware/board/pendant.ts";
import type { Box, TextRun } from "./picture.ts";
import { built } from "./wasm.ts";

/** What any character that the fonts lack looks like. */
export const BOX = "□";
/** In the table's order. It holds each font in turn, glyph by glyph and row by row, two pixels a byte, left one high. */
export const GLYPHS = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i)) + EXTRA_GLYPHS + BOX;
/** A pixel is from 0, all paper, up to this, all ink. */
export const FULL_INK = 15;

let table: Uint8Array | undefined;

function mix(ink: Colour, paper: Colour, level: number): Colour {
  const channel = (shift: number, mask: number): number =>
    Math.round((((ink >> shift) & mask) * level + ((paper >> shift) & mask) * (FULL_INK - level)) / FULL_INK) << shift;
  return channel(11, 31) | channel(5, 63) | channel(0, 31);
}

/** Paints the part of a run that lies in `box`. */
export function paintText(pixels: Uint16Array, box: Box, { x, y, text, font, ink, paper }: TextRun): void {
  table ??= readFileSync(built("glyphs.bin"));
  const [width, height] = [CELL_WIDTH[font], CELL_HEIGHT[font]];
  const shades = Array.from({ length: FULL_INK + 1 }, (_, level) => mix(ink, paper, level));
  let fontAt = 0;
  for (let before = 0; before < font; before++) fontAt += GLYPHS.length * CELL_WIDTH[before] * CELL_HEIGHT[before];
  for (let column = box.x; column < box.x + box.width; column++) {
    const found = GLYPHS.indexOf(text[Math.floor((column - x) / width)]);
    const top = fontAt + (found < 0 ? GLYPHS.length - 1 : found) * width * height + ((column - x) % width);
    for (let row = box.y; row < box.y + box.height; row++) {
      const at = top + (row - y) * width;
      pixels[row * SCREEN_WIDTH + column] = shades[at & 1 ? table[at >> 1] & 15 : table[at >> 1] >> 4];
    }
  }
}
