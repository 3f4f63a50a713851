// A table with a cursor on one cell: a head, a window of rows, the active row marked, and a jump to a row by its name.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, BAD, BAR, COLUMNS, CURSOR, DIM, GOOD, PLAIN, RAISED, type Style } from "../draw/theme.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKey } from "../screen.ts";
import { Cursor } from "./cursor.ts";

export interface Column {
  readonly title: string;
  /** In characters, with a blank before it. */
  readonly width: number;
}

/** The rows of the page below the head. The two after them are the screen's own. */
export const TABLE_ROWS = 8;
export const NOTE_ROW = TABLE_ROWS + 1;

export abstract class TableScreen implements Screen {
  abstract readonly title: string;
  /** The column that the cursor is in. */
  protected column = 0;
  /** For a subclass whose rows have changed by themselves. */
  protected stale = true;
  protected readonly cursor = new Cursor(TABLE_ROWS);
  private firstColumn = 0;
  /** The text of each row in the window. Working it out takes too long for every frame. */
  private lines: (string | undefined)[] = [];
  private linesFrom = 0;
  private version = 0;

  constructor(
    protected readonly panel: Panel,
    /** The head of the rows' names, with room for a mark before each. */
    private readonly names: Column,
    protected readonly columns: readonly Column[],
    protected readonly count: number,
  ) {}

  /** Asked before the row's cells. */
  protected abstract name(place: number): string;
  protected abstract cell(place: number, column: number): string;
  /** -1 when no row has the name. */
  protected abstract find(name: string): number;
  protected abstract paintNotes(page: Page): void;

  /** The place of the row that is in force, or -1. */
  protected get active(): number {
    return -1;
  }

  protected missing(name: string): string {
    return `There is no row ${name}. They go from ${this.name(0)} to ${this.name(this.count - 1)}.`;
  }

  /** For a row that the cursor is not in. */
  protected styleOf(line: string): Style {
    return /[1-9]/.test(line.slice(this.names.width)) ? PLAIN : DIM;
  }

  paint(page: Page): void {
    const { cursor, columns, firstColumn, names, active } = this;
    const { tables, volatile } = this.panel.cnc;
    const end = this.endColumn();
    const version = tables.writes + volatile.writes;
    const moved = cursor.first - this.linesFrom;
    const old = this.stale || version !== this.version ? [] : this.lines;
    Object.assign(this, { lines: [], linesFrom: cursor.first, version, stale: false });
    const head = this.line(`${firstColumn > 0 ? "←" : " "}${names.title}`, end, (column) => columns[column].title);
    page.row(0, end < columns.length ? `${head.slice(0, names.width - 1)}→${head.slice(names.width)}` : head, BAR);
    for (let row = 0, place = cursor.first; row < TABLE_ROWS && place < this.count; row++, place++) {
      const text = (this.lines[row] =
        old[row + moved] ?? this.line(` ${this.name(place)}`, end, (column) => this.cell(place, column)));
      const line = place === active ? `▶${text.slice(1)}` : text;
      if (place === cursor.at) this.paintCursor(page, row + 1, line);
      else {
        const style = this.styleOf(line);
        page.row(row + 1, line, place === active && style !== BAD ? GOOD : style);
      }
    }
    this.paintNotes(page);
    cursor.paintThumb(page, 1, this.count);
  }

  /** A name and then UP or DOWN jumps to that row. */
  key(key: Key): boolean {
    const { panel, columns } = this;
    if ((key === "UP" || key === "DOWN") && panel.input.text) panel.submit((text) => this.jump(text));
    else if (key === "LEFT" || key === "RIGHT")
      this.toColumn(Math.max(0, Math.min(columns.length - 1, this.column + (key === "LEFT" ? -1 : 1))));
    else return this.cursor.key(key, this.count);
    return true;
  }

  /** What was typed was meant for the row that the cursor was in. */
  wheel(clicks: number): void {
    if (!this.panel.input.text) this.cursor.moveTo(this.cursor.at + clicks, this.count);
  }

  protected toColumn(column: number): void {
    const { firstColumn } = this;
    this.column = column;
    this.firstColumn = Math.min(firstColumn, column);
    while (column >= this.endColumn()) this.firstColumn++;
    this.stale ||= this.firstColumn !== firstColumn;
  }

  protected findKey(): SoftKey {
    return { label: "FIND", press: () => this.panel.ask("Row", (text) => this.jump(text)) };
  }

  /** A line below the table. */
  protected note(page: Page, line: number, text: string, style: Style = ACCENT): void {
    page.row(NOTE_ROW + line, text, style);
  }

  private jump(name: string): void {
    const place = this.find(name);
    if (place < 0) throw new Refusal(this.missing(name));
    this.cursor.moveTo(place, this.count);
  }

  private endColumn(): number {
    const { columns } = this;
    let end = this.firstColumn;
    for (let used = this.names.width; end < columns.length && (used += columns[end].width) <= COLUMNS;) end++;
    return end;
  }

  /** A number that does not fit is never shown in part. */
  private line(name: string, end: number, textOf: (column: number) => string): string {
    let line = name.padEnd(this.names.width);
    for (let column = this.firstColumn; column < end; column++) {
      const { width } = this.columns[column];
      const text = textOf(column);
      line += (text.length > width ? "…" : text).padStart(width);
    }
    return line;
  }

  private paintCursor(page: Page, row: number, line: string): void {
    let from = this.names.width;
    for (let column = this.firstColumn; column < this.column; column++) from += this.columns[column].width;
    const to = from + this.columns[this.column].width;
    page.cell(row, 0, from, line.slice(0, from), RAISED);
    page.cell(row, from, to - from, line.slice(from, to), CURSOR);
    page.cell(row, to, COLUMNS - to, line.slice(to), RAISED);
  }
}
