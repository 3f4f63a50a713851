// A part of a column of the tables: pages of rows in one array, which is the same in memory and on the disk.
//
// With n pages it holds the n page numbers, then 16 values for each page (NaN is "not set"), then its seal.
// That is 8 bytes an entry on XS, where a property costs 16 and each further array about 200.

const ROWS = 16;
/** A part grows by being copied, so its size is what the heap must have to spare. */
export const MOST_PAGES = 32;
export const PAGE_BYTES = 8 * (ROWS + 1);

/** A seal is one of these, or the checksum that storage has worked out. Only an open part may be written in place. */
export const OPEN = -1;
export const SHARED = -2;

export function newPart(pages: number): Float64Array {
  return new Float64Array(pages * (ROWS + 1) + 1);
}

export function pageCount(part: Float64Array): number {
  return (part.length - 1) / (ROWS + 1);
}

/** Where the row's value is, or -1 when the part has no page for it. */
export function placeOf(part: Float64Array, row: number): number {
  const count = (part.length - 1) / (ROWS + 1);
  const page = part.lastIndexOf(Math.floor(row / ROWS), count - 1);
  return page < 0 ? -1 : count + page * ROWS + (row % ROWS);
}

export function withPageFor(part: Float64Array | undefined, row: number): Float64Array {
  const count = part ? pageCount(part) : 0;
  const grown = newPart(count + 1).fill(NaN, -ROWS - 1);
  if (part) {
    grown.set(part.subarray(0, count));
    grown.set(part.subarray(count, -1), count + 1);
  }
  grown[count] = Math.floor(row / ROWS);
  grown[grown.length - 1] = OPEN;
  return grown;
}

/** Copies the values of the part's `page`th page into `rows`, and returns how many there were. */
export function addRows(part: Float64Array, page: number, rows: Record<string, number>): number {
  const first = pageCount(part) + page * ROWS;
  let count = 0;
  for (let row = 0; row < ROWS; row++) {
    if (Number.isNaN(part[first + row])) continue;
    rows[part[page] * ROWS + row] = part[first + row];
    count++;
  }
  return count;
}
