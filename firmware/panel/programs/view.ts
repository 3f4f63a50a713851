// The editor's window on a document: the cursor, the rows round it, and how they are painted.
import { readText } from "../../program/coding.ts";
import type { CommentStyle } from "../../program/scanner.ts";
import type { Place } from "../../program/source.ts";
import type { Steps } from "../../storage/disk.ts";
import type { Spot } from "../../storage/editing/document.ts";
import type { Lines } from "../../storage/editing/lines.ts";
import type { Match } from "../../storage/editing/search.ts";
import type { Page } from "../draw/page.ts";
import { CURSOR, DIM, GOOD, LIT, PLAIN, RAISED, RIGHT, ROW_HEIGHT, ROWS, TINY, WARNING } from "../draw/theme.ts";
import { LONGEST_INPUT } from "../input-line.ts";
import { shown } from "./disks.ts";

const PAN_COLUMNS = 16;
const LAST_COLUMN = 960;
/** What fits beside the longest line numbers. */
const SURE_COLUMNS = 32;

/** The middle part is a comment, or what a search found. */
interface Row {
  readonly offset: number;
  readonly before: string;
  readonly middle: string;
  readonly after: string;
}

export class View {
  cursor: Place;
  /** The other end of a marked range. */
  mark: Place | undefined;
  /** On the cursor's line. */
  match: Match | undefined;
  /** How many characters lie left of the window. */
  column = 0;
  private rows: readonly Row[] = [];
  private topLine = 1;
  private spot: Spot | undefined;

  constructor(
    readonly lines: Lines,
    private readonly comments: CommentStyle,
  ) {
    this.cursor = lines.top;
  }

  /** Whether the document has changed since the rows were read. */
  get behind(): boolean {
    return this.spot !== this.lines.document.spot;
  }

  /** Reading the rows was cancelled. */
  get blank(): boolean {
    return this.rows.length === 0 && this.lines.end > this.lines.top.offset;
  }

  /** The marked lines, or the cursor's. */
  get range(): readonly [Place, Place] {
    const { cursor, mark = cursor } = this;
    return mark.line < cursor.line ? [mark, cursor] : [cursor, mark];
  }

  /** The cursor's line, or as much of a long one as is worth explaining. */
  cursorText(): string {
    const { lines, cursor } = this;
    const length = `${lines.chars(cursor.offset, cursor.offset + LONGEST_INPUT)}\n`.search(/[\r\n]/);
    return shown(readText(lines.document, lines.document.form.coding, cursor.offset, length));
  }

  /** Goes to where the document has changed, if it has. */
  *catchUp(): Steps {
    if (!this.behind) return;
    const { line, above } = (this.spot = this.lines.document.spot);
    const { rows } = this;
    this.cursor = above;
    if (this.match) this.column = 0;
    this.mark = this.match = undefined;
    try {
      yield* this.show(yield* this.lines.find(line, above), undefined);
    } finally {
      // They are of the text as it was.
      if (rows === this.rows) this.rows = [];
    }
  }

  /** With `scrolls`, the window moves as far as the cursor does. */
  *goTo(line: number, scrolls = false): Steps {
    const { cursor, rows } = this;
    const row = rows[line - this.topLine];
    const place = row ? { offset: row.offset, line } : yield* this.lines.find(line, cursor);
    if (this.match) this.column = 0;
    if (row && !scrolls && !this.match) this.cursor = place;
    else yield* this.show(place, undefined, scrolls ? this.topLine + place.line - cursor.line : undefined);
  }

  *goToMatch(match: Match): Steps {
    const place = yield* this.lines.holding(match.from, this.cursor);
    const beyond = Math.min(match.to - SURE_COLUMNS, match.from) - place.offset;
    this.column = Math.max(0, Math.min(LAST_COLUMN, beyond));
    yield* this.show(place, match);
  }

  *pan(direction: number): Steps {
    if (direction > 0 && !this.rows.some((row) => (row.before + row.middle + row.after).length > SURE_COLUMNS)) return;
    this.column = Math.max(0, Math.min(LAST_COLUMN, this.column + direction * PAN_COLUMNS));
    yield* this.show(this.cursor, this.match);
  }

  /** `running` is the line that the tool is on, or 0. */
  paint(page: Page, running: number): void {
    const { rows, topLine, cursor, mark, match } = this;
    const [{ line: first }, { line: last }] = this.range;
    const left = 4 + 6 * Math.max(3, String(topLine + ROWS).length);
    const columns = (312 - left) >> 3;
    for (let index = 0; index < rows.length; index++) {
      const { before, middle, after } = rows[index];
      const line = topLine + index;
      const y = index * ROW_HEIGHT;
      const here = line === cursor.line;
      const style = here ? CURSOR : mark && line >= first && line <= last ? RAISED : line === running ? LIT : PLAIN;
      const one = middle === "" || before.length >= columns - 1 ? columns : before.length;
      const two = after === "" && !(here && match) ? columns : Math.min(columns, one + middle.length);
      page.text(0, y, left, `${line}`, (line === running ? LIT : DIM) | TINY | RIGHT, ROW_HEIGHT);
      page.text(left + 4, y, 8 * one, one === columns ? before + middle + after : before, style);
      page.text(
        left + 4 + 8 * one,
        y,
        8 * (two - one),
        middle,
        here && match ? WARNING : style === PLAIN ? GOOD : style,
      );
      page.text(left + 4 + 8 * two, y, 8 * (columns - two), after, style);
    }
  }

  /** A far place comes to the middle of the window. Nothing changes until all is read. */
  private *show(place: Place, match: Match | undefined, topLine?: number): Steps {
    const { lines } = this;
    const down = place.line - this.topLine;
    topLine ??= down < -2 || down > ROWS + 1 ? place.line - (ROWS >> 1) : this.topLine;
    const top = yield* lines.find(Math.max(place.line - ROWS + 1, Math.min(topLine, place.line)), place);
    const rows: Row[] = [];
    for (let { offset } = top; rows.length < ROWS && offset < lines.end; yield) {
      const end = yield* lines.endOf(offset);
      rows.push(this.read(offset, end, offset === place.offset ? match : undefined));
      offset = lines.past(end);
    }
    Object.assign(this, { rows, topLine: top.line, cursor: place, match });
  }

  private read(offset: number, end: number, match: Match | undefined): Row {
    const { lines, column, comments } = this;
    const { document } = lines;
    // A character takes up to three units, and one beyond the window shows that the line goes on.
    const chars = lines.chars(offset, Math.min(end, offset + 3 * (column + 40)));
    const plain = !/[^ -~]/.test(chars);
    const textOf = (length: number): string =>
      plain
        ? chars.slice(0, length)
        : shown(readText(document, document.form.coding, offset, Math.min(length, chars.length)));
    const text = textOf(chars.length);
    let [from, to] = match
      ? [textOf(match.from - offset).length, textOf(match.to - offset).length]
      : commentIn(text, comments);
    const last = column + 40;
    [from, to] = [Math.min(last, Math.max(column, from)), Math.min(last, Math.max(column, to))];
    return { offset, before: text.slice(column, from), middle: text.slice(from, to), after: text.slice(to, last) };
  }
}

/** Where the first comment starts and ends. */
function commentIn(text: string, { brackets, toEndOfLine }: CommentStyle): [number, number] {
  const { length } = text;
  const open = brackets ? text.indexOf("(") : -1;
  let from = open < 0 ? length : open;
  // In a statement, a Fadal's ( and * are arithmetic.
  for (const opener of brackets || !text.includes("#") ? toEndOfLine : "'") {
    const at = text.indexOf(opener);
    if (at >= 0 && at < from) from = at;
  }
  return [from, from === open ? text.indexOf(")", open) + 1 || length : length];
}
