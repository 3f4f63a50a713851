// A cursor in a list that is longer than its window.
import type { Key } from "../../board/pendant.ts";
import type { Page } from "../draw/page.ts";
import { CURSOR, ROW_HEIGHT } from "../draw/theme.ts";

export class Cursor {
  at = 0;
  /** The first item in the window. */
  first = 0;

  constructor(readonly rows: number) {}

  /** Keeps the cursor among `count` items, and the window round it. */
  moveTo(at: number, count: number): void {
    this.at = Math.max(0, Math.min(count - 1, at));
    this.first = Math.max(0, this.at - this.rows + 1, Math.min(this.first, this.at, count - this.rows));
  }

  /** Returns false for a key that does not move it. */
  key(key: Key, count: number): boolean {
    const { rows } = this;
    const by = ({ UP: -1, DOWN: 1, PGUP: -rows, PGDN: rows, HOME: -count, END: count } as Record<string, number>)[key];
    if (by === undefined) return false;
    if (key === "PGUP" || key === "PGDN") this.first += by;
    this.moveTo(this.at + by, count);
    return true;
  }

  /** A thumb in the right margin, for a window that starts at this row of the page. Paint it last. */
  paintThumb(page: Page, row: number, count: number): void {
    if (count <= this.rows) return;
    const track = this.rows * ROW_HEIGHT;
    const height = Math.max(8, Math.floor((track * this.rows) / count));
    page.box(
      318,
      row * ROW_HEIGHT + Math.floor(((track - height) * this.first) / (count - this.rows)),
      2,
      height,
      CURSOR,
    );
  }
}
