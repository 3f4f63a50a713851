// What the guides share: a form of choices, then steps with the position showing and the jog keys live.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, CURSOR, DIM, GOOD, PLAIN, RIGHT, COLUMNS, TINY, TINY_COLUMNS, type Style } from "../draw/theme.ts";
import { readLength, showLength, wrap } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { paintJogStrip } from "../widgets/jog-strip.ts";
import { paintPositionRow } from "../widgets/readout.ts";

/** A line of a form: a value to type, or one of a few to step through. */
export interface Field {
  readonly label: string;
  readonly value: string;
  readonly hint: string;
  type?(text: string): void;
  turn?(by: number): void;
}

const VALUE_COLUMNS = 16;
const FORM_ROWS = 7;

export function choiceField(
  label: string,
  names: readonly string[],
  at: number,
  hint: string,
  pick: (at: number) => void,
): Field {
  return { label, value: names[at], hint, turn: (by) => pick((at + by + names.length) % names.length) };
}

/** A length that cannot be negative. */
export function sizeField({ units }: Panel, label: string, mm: number, hint: string, set: (mm: number) => void): Field {
  const type = (text: string): void => {
    const typed = readLength(text, units);
    if (typed < 0) throw new Refusal("A size cannot be negative. Type it without the sign.");
    set(typed);
  };
  return { label, value: showLength(mm, units), hint, type };
}

/** Fields to fill in, with a few lines of text below them. */
export abstract class FormScreen implements Screen {
  abstract readonly title: string;
  private readonly cursor = new Cursor(FORM_ROWS);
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

/** The first screen of a guide. */
export abstract class GuideForm extends FormScreen {
  protected abstract readonly purpose: string;
  protected abstract steps(): Screen;

  protected paintBelow(page: Page, row: number): void {
    wrap(this.purpose, TINY_COLUMNS - 1).forEach((line, index) =>
      page.text(10, 16 * row + 10 + 12 * index, 306, line, DIM | TINY),
    );
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const begin = (): void => {
      if (panel.input.text) panel.submit((text) => this.enter(text));
      refuseLocked(panel, "offsets");
      panel.open(this.steps());
    };
    return [{ label: "BEGIN", press: begin }];
  }

  start(): void {
    if (!this.panel.controller.inJob) throw new Refusal("Press BEGIN for the first step.");
  }
}

/** The steps. Its jog keys are live, and START never runs a program from it. */
export abstract class GuideSteps implements Screen {
  abstract readonly title: string;
  readonly jogs = true;
  readonly types = true;

  constructor(protected readonly panel: Panel) {}

  /** What to do now, or what was stored. */
  protected abstract get text(): string;
  protected abstract get heading(): string;
  protected abstract get finished(): boolean;
  /** START, at rest. Returns false if it has nothing to do. */
  protected abstract go(): boolean;

  paint(page: Page): void {
    const { panel, finished } = this;
    const style: Style = finished ? GOOD : PLAIN;
    page.row(0, this.heading, finished ? GOOD : ACCENT);
    page.paragraph(1, this.text, style, 8);
    paintPositionRow(page, panel, 9);
    paintJogStrip(page, panel, 160);
  }

  start(): boolean {
    const { controller } = this.panel;
    if (controller.inJob) return false;
    if (!this.go()) throw new Refusal("START has nothing to do in this step. To run a program, press RUN first.");
    return true;
  }

  /** Leaves the steps and their form. */
  protected leave(): void {
    this.panel.close();
    this.panel.close();
  }

  /** A position is taken only once the axes have stopped. */
  protected refuseInMotion(): void {
    const { state, rig } = this.panel.controller;
    if (state === "alarm") throw new Refusal("Clear the alarm first, with a reset.");
    if ((state !== "idle" && state !== "held") || !rig.axes.still)
      throw new Refusal("The machine is still moving. Wait for it to stop, then press the key again.");
  }
}
