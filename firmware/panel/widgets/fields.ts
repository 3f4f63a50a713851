// A form: lines with a label and a value, which is typed or stepped through.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, COLUMNS, CURSOR, PLAIN, RIGHT, ROWS } from "../draw/theme.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { Cursor } from "./cursor.ts";

/** A line of a form: a value to type, or one of a few to step through. */
export interface Field {
  readonly label: string;
  readonly value: string;
  readonly hint: string;
  type?(text: string): void;
  turn?(by: number): void;
}

const VALUE_COLUMNS = 16;

export function choiceField(
  label: string,
  names: readonly string[],
  at: number,
  hint: string,
  pick: (at: number) => void,
): Field {
  return { label, value: names[at], hint, turn: (by) => pick((at + by + names.length) % names.length) };
}

/** Fields to fill in, with a few lines of text below them. */
export abstract class FormScreen implements Screen {
  abstract readonly title: string;
  private readonly cursor = new Cursor(ROWS);
  private shown: readonly Field[] | undefined;

  constructor(protected readonly panel: Panel) {}

  protected abstract fields(): readonly Field[];
  /** In the rows from this one down. */
  protected abstract paintBelow(page: Page, row: number): void;

  get hint(): string {
    const { hint, turn } = this.current;
    return `${hint} ${turn ? "← → choose." : "Type it, then ENTER."}`;
  }

  private get all(): readonly Field[] {
    return (this.shown ??= this.fields());
  }

  private get current(): Field {
    this.cursor.moveTo(this.cursor.at, this.all.length);
    return this.all[this.cursor.at];
  }

  paint(page: Page): void {
    const { all, current } = this;
    all.forEach((field, row) => {
      const here = field === current;
      const value = here && field.turn ? `←${field.value}→` : `${field.value} `;
      page.cell(row, 0, COLUMNS - VALUE_COLUMNS, ` ${field.label}`, here ? CURSOR : PLAIN);
      page.cell(row, COLUMNS - VALUE_COLUMNS, VALUE_COLUMNS, value, (here ? CURSOR : ACCENT) | RIGHT);
    });
    this.paintBelow(page, all.length);
  }

  key(key: Key): boolean {
    if (key !== "LEFT" && key !== "RIGHT") return !this.panel.input.text && this.cursor.key(key, this.all.length);
    this.current.turn?.(key === "LEFT" ? -1 : 1);
    this.refill();
    return true;
  }

  wheel(clicks: number): void {
    if (!this.panel.input.text) this.cursor.moveTo(this.cursor.at + clicks, this.all.length);
  }

  enter(text: string): void {
    const { type, turn } = this.current;
    if (text && !type) throw new Refusal("Nothing is typed here. Press BACK, then choose with ← and →.");
    if (text) type!(text);
    else if (turn) turn(1);
    else return this.panel.ask(this.current.label, (typed) => this.enter(typed || " "));
    this.refill();
  }

  /** The fields are worked out again only after this. */
  protected refill(): void {
    this.shown = undefined;
  }
}
