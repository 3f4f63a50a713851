// A list of things to do or to set: arrows and ENTER, or the item's number.
import type { Key } from "../../board/pendant.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, CURSOR, PLAIN, RIGHT, ROWS, COLUMNS } from "../draw/theme.ts";
import type { Screen } from "../screen.ts";
import { Cursor } from "./cursor.ts";

export interface MenuItem {
  readonly label: string;
  /** Shown at the right. */
  readonly value?: string;
  /** Shown below while the cursor is on it. */
  readonly hint?: string;
  choose(): void;
}

export class MenuScreen implements Screen {
  private readonly cursor = new Cursor(ROWS);

  /** `items` is asked for each frame, so values stay current. */
  constructor(
    readonly title: string,
    private readonly items: () => readonly MenuItem[],
  ) {}

  get hint(): string | undefined {
    return this.items()[this.cursor.at]?.hint;
  }

  paint(page: Page): void {
    const { cursor } = this;
    const items = this.items();
    cursor.moveTo(cursor.at, items.length);
    for (let row = 0, index = cursor.first; row < ROWS && index < items.length; row++, index++) {
      const { label, value } = items[index];
      const here = index === cursor.at;
      const text = ` ${index < 10 ? (index + 1) % 10 : " "}  ${label}`;
      if (value === undefined) page.row(row, text, here ? CURSOR : PLAIN);
      else {
        const columns = Math.min(value.length + 2, COLUMNS - 12);
        page.cell(row, 0, COLUMNS - columns, text, here ? CURSOR : PLAIN);
        page.cell(row, COLUMNS - columns, columns, `${value} `, (here ? CURSOR : ACCENT) | RIGHT);
      }
    }
    cursor.paintThumb(page, 0, items.length);
  }

  key(key: Key): boolean {
    const items = this.items();
    const numbered = "1234567890".indexOf(key);
    if (numbered >= items.length) return true;
    if (numbered >= 0) this.cursor.moveTo(numbered, items.length);
    else if (key !== "ENTER") return this.cursor.key(key, items.length);
    items[this.cursor.at]?.choose();
    return true;
  }

  wheel(clicks: number): void {
    this.cursor.moveTo(this.cursor.at + clicks, this.items().length);
  }
}
