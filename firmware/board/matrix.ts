// Which key lies at each crossing of the key matrix's rows and columns.
import { KEYS, KEYS_ACROSS } from "./pendant.ts";

/** An ordinary telephone keypad. */
export const PAD_ROWS = 4;
export const PAD_COLUMNS = 3;

/**
 * A key's number, or -1. Three columns are four keypads that share them, laid two by two and counted as one reads.
 * Any other matrix is the grid of keys itself.
 */
export function keyAt(row: number, column: number, columns: number): number {
  const pad = Math.floor(row / PAD_ROWS);
  const padded = columns === PAD_COLUMNS;
  const y = padded ? (pad >> 1) * PAD_ROWS + (row % PAD_ROWS) : row;
  const x = padded ? (pad & 1) * PAD_COLUMNS + column : column;
  return x < KEYS_ACROSS && y * KEYS_ACROSS < KEYS.length ? y * KEYS_ACROSS + x : -1;
}
