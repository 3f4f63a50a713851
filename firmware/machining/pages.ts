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

/** New parts for a column, without the rows from `first` to `last`, and without the pages that are then empty. */
export function partsWithout(parts: readonly Float64Array[], first: number, last: number): Float64Array[] {
  const rowsOf = (part: Float64Array, page: number): Float64Array => {
    const start = pageCount(part) + page * ROWS;
    const row = part[page] * ROWS;
    return part.slice(start, start + ROWS).fill(NaN, Math.max(0, first - row), Math.max(0, last + 1 - row));
  };
  /** Each page that stays, as its part's index times MOST_PAGES plus its own. */
  const kept: number[] = [];
  parts.forEach((part, index) => {
    for (let page = 0; page < pageCount(part); page++)
      if (!rowsOf(part, page).every(Number.isNaN)) kept.push(index * MOST_PAGES + page);
  });
  const packed = [];
  while (kept.length > 0) {
    const pages = kept.splice(0, MOST_PAGES);
    const part = newPart(pages.length).fill(OPEN, -1);
    pages.forEach((place, index) => {
      const from = parts[Math.floor(place / MOST_PAGES)];
      part[index] = from[place % MOST_PAGES];
      part.set(rowsOf(from, place % MOST_PAGES), pages.length + index * ROWS);
    });
    packed.push(part);
  }
  return packed;
}
