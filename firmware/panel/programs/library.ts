// The PROG page: the programs on flash and on the card in one sorted list, to select, open and file.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import { numberInName } from "../../program/numbered.ts";
import { Catalogue, type Listed } from "../../storage/catalogue.ts";
import type { Steps } from "../../storage/disk.ts";
import { StorageError } from "../../storage/error.ts";
import { firstComment, programNumber } from "../../storage/summary.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, CAUTION, CURSOR, DIM, GOOD, PLAIN, RIGHT, ROW_HEIGHT, TINY, TINY_COLUMNS } from "../draw/theme.ts";
import type { Panel, Work } from "../panel.ts";
import type { Screen, SoftKey, SoftKeys } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { reading, sameName, shown } from "./disks.ts";
import { openEditor } from "./editor.ts";
import { askDelete, askNew, askRename, copyMenu, type Stored } from "./filing.ts";

const LIST_ROWS = 9;
/** Looking into the slot takes the bus for a moment. */
const CARD_POLL_MS = 500;
const READING = "Reading the list";

interface Row extends Listed {
  /** Both are filled in later, a row at a step. */
  size: string;
  comment: string;
}

export class LibraryScreen implements Screen {
  private catalogue: Catalogue | undefined;
  private revision = 0;
  private cardPollMs = 0;
  private readonly cursor = new Cursor(LIST_ROWS);
  private rows: Row[] = [];
  /** The cursor's row. */
  private here: Row | undefined;
  private wanted: Stored | undefined;
  /** What was typed when the cursor last followed it, and the search for that, which never holds a key up. */
  private followed = "";
  private following: Work | undefined;
  /** Reads the pages above and below while the operator looks at this one. */
  private readingAhead: Steps<unknown> | undefined;
  private empty = false;

  constructor(private readonly panel: Panel) {}

  get title(): string {
    const count = this.catalogue?.count;
    return count ? `Programs ${this.cursor.at + 1}/${count}` : "Programs";
  }

  get runs(): boolean {
    return this.here?.name.toUpperCase() === this.panel.program?.toUpperCase() && !this.here?.hidden;
  }

  get hint(): string {
    return this.here ? "ENTER selects. Type a name or O number to jump." : "";
  }

  paint(page: Page): void {
    const { rows, here, catalogue } = this;
    const selected = this.panel.program?.toUpperCase();
    if (!here) {
      const text =
        'There are no programs yet.\n\nPress NEW to write one, send one from a PC, or put in a card that has them in its folder "programs".';
      return void page.paragraph(
        1,
        this.empty
          ? text
          : !catalogue || this.panel.task
            ? "Reading the list…"
            : "The list was not read. PROG tries again.",
      );
    }
    rows.forEach((row, index) => {
      const y = index * ROW_HEIGHT;
      const runs = !row.hidden && row.name.toUpperCase() === selected;
      const quiet = (row === here ? CURSOR : DIM) | TINY;
      const style = row === here ? CURSOR : runs ? GOOD : row.hidden ? DIM : PLAIN;
      page.text(4, y, 136, `${runs ? "▶" : " "}${row.name}`, style);
      page.text(140, y, 120, ` ${row.hidden ? "(hidden)" : row.comment}`, quiet, ROW_HEIGHT);
      page.text(260, y, 56, `${row.size}${row.disk ? " SD" : "   "}`, quiet | RIGHT, ROW_HEIGHT);
    });
    const note = here.hidden ? "Hidden: flash has one of this name, which runs." : here.comment;
    page.text(4, 150, 312, `${here.name} on ${here.disk ? "the card" : "flash"}`, ACCENT | TINY);
    page.text(4, 162, 312, note, (here.hidden ? CAUTION : PLAIN) | TINY);
    this.cursor.paintThumb(page, 0, catalogue!.count);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const show = (program: Stored): void => void (this.wanted = program);
    const onCursor = (label: string, act: (program: Stored) => void): SoftKey | undefined =>
      this.here && { label, press: () => panel.submit((text) => this.act(text, act)) };
    return [
      onCursor("SELECT", (program) => this.select(program)),
      onCursor("EDIT", (program) => this.edit(program)),
      { label: "NEW", press: () => askNew(panel, "", (made) => this.edit(made)) },
      onCursor("COPY", (program) => panel.open(copyMenu(panel, program, show))),
      onCursor("RENAME", (program) => askRename(panel, program, show)),
      onCursor("DELETE", (program) => askDelete(panel, program)),
    ];
  }

  key(key: Key): boolean {
    if (!this.catalogue || !this.cursor.key(key, this.catalogue.count)) return false;
    this.panel.input.clear();
    this.work(this.fill());
    return true;
  }

  wheel(clicks: number): void {
    if (!this.catalogue) return;
    this.panel.input.clear();
    this.cursor.moveTo(this.cursor.at + Math.max(-LIST_ROWS, Math.min(LIST_ROWS, clicks)), this.catalogue.count);
    this.work(this.fill());
  }

  enter(text: string): void {
    this.act(text, (program) => this.select(program));
  }

  step(): boolean {
    const { panel } = this;
    if (this.wanted || this.outdated()) {
      this.work(this.reread());
      return false;
    }
    const typed = panel.input.question ? "" : panel.input.text;
    if (typed !== this.followed) {
      this.following?.return();
      this.following = typed ? this.follow(typed) : undefined;
      this.followed = typed;
    }
    if (this.following?.next().done === false) return true;
    this.following = undefined;
    const row = this.rows.find(({ size }) => size === "");
    if (row) this.describe(row);
    return row !== undefined || this.readAhead();
  }

  close(): void {
    this.following?.return();
    this.readingAhead?.return(undefined);
    this.following = this.readingAhead = undefined;
  }

  private readAhead(): boolean {
    const { cursor, rows } = this;
    const middle = rows[LIST_ROWS >> 1];
    if (this.readingAhead?.next().done === false) return true;
    const due = !this.readingAhead && middle && !this.catalogue!.covers(cursor.first - LIST_ROWS, 3 * LIST_ROWS);
    this.readingAhead = due ? this.catalogue!.seek(middle.name, middle.disk) : undefined;
    return this.readingAhead !== undefined;
  }

  private work(work: Work): void {
    this.following?.return();
    this.panel.work(READING, work);
  }

  /** On the program that the typed text names, or else on the cursor's. */
  private act(text: string, act: (program: Stored) => void): void {
    this.work(this.acting(text.trim(), act));
  }

  private *acting(text: string, act: (program: Stored) => void): Work {
    if (!this.catalogue || this.outdated()) yield* this.reread();
    else yield* this.fill();
    if (text !== "") {
      const found = yield* this.lookUp(text, true);
      if (!found) throw new Refusal(`No program is named or numbered ${text}.`);
      yield* this.goTo(found);
    }
    const { here, catalogue } = this;
    if (here) act({ name: here.name, library: catalogue!.disks[here.disk], hidden: here.hidden });
  }

  /** The editor needs the list's memory. */
  private edit(program: Stored): void {
    openEditor(this.panel, program.name, undefined, program.library);
    this.close();
    this.wanted = program;
    this.catalogue = this.here = undefined;
    this.rows = [];
  }

  private select({ name, hidden }: Stored): void {
    const { panel } = this;
    if (hidden) throw new Refusal(`Flash has ${name} too, and that one runs. Rename or delete one of them.`);
    panel.store.choose(name);
    panel.say(`${name} is selected. START runs it${panel.controller.inJob ? ", once this job has ended" : ""}.`);
  }

  private outdated(): boolean {
    const { store } = this.panel;
    const disks = this.catalogue?.disks;
    if (!disks || this.revision !== disks[0].revision + (disks[1]?.revision ?? 0)) return true;
    const nowMs = store.board.nowMs();
    if (nowMs < this.cardPollMs) return false;
    if (store.card !== disks[1]) return true;
    this.cardPollMs = nowMs + CARD_POLL_MS;
    return false;
  }

  /** The cursor stays on its program, or goes to a new one, or at first to the selected one. */
  private *reread(): Work {
    const { panel, wanted, here } = this;
    const { flash, card } = panel.store;
    const name = wanted?.name ?? here?.name ?? panel.program ?? "";
    const disk = wanted ? Number(wanted.library !== flash) : (here?.disk ?? 0);
    this.catalogue = new Catalogue(card ? [flash, card] : [flash]);
    this.revision = flash.revision + (card?.revision ?? 0);
    this.wanted = this.here = undefined;
    this.rows = [];
    this.empty = false;
    this.close();
    yield* this.goTo({ name, disk });
    this.empty = this.catalogue.count === 0;
  }

  private *follow(typed: string): Work {
    const found = yield* this.lookUp(typed, false);
    if (found) yield* this.goTo(found);
  }

  /** An O number in a name; then, if `deep`, one on a program's O line; then the start of a name. */
  private *lookUp(text: string, deep: boolean): Steps<Listed | undefined> {
    const catalogue = this.catalogue!;
    const number = /^O?\d+$/.test(text) ? numberInName(text) : undefined;
    let found = number === undefined ? undefined : yield* catalogue.find((name) => numberInName(name) === number);
    if (!found && deep && number !== undefined && text[0] === "O")
      found = yield* catalogue.find((name, library) => reading(library, name, programNumber) === number, 1);
    return found ?? (yield* catalogue.find((name) => sameName(name.slice(0, text.length), text)));
  }

  private *goTo({ name, disk }: Pick<Listed, "name" | "disk">): Work {
    const catalogue = this.catalogue!;
    const index = yield* catalogue.seek(name, disk);
    this.cursor.moveTo(index, catalogue.count);
    yield* this.fill();
  }

  private *fill(): Work {
    const { cursor, rows } = this;
    const catalogue = this.catalogue!;
    yield* catalogue.cover(cursor.first, LIST_ROWS);
    this.rows = [];
    for (let listed; this.rows.length < LIST_ROWS && (listed = catalogue.at(cursor.first + this.rows.length));) {
      const { name, disk } = listed;
      this.rows.push(
        rows.find((row) => row.name === name && row.disk === disk) ?? { ...listed, size: "", comment: "" },
      );
    }
    this.here = this.rows[cursor.at - cursor.first];
  }

  private describe(row: Row): void {
    try {
      reading(this.catalogue!.disks[row.disk], row.name, (file) => {
        row.size = showSize(file.size);
        row.comment = shown(firstComment(file)).slice(0, TINY_COLUMNS + 1);
      });
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      Object.assign(row, { size: "?", comment: "(cannot be read)" });
    }
  }
}

function showSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const [value, unit] = bytes < 999_500 ? [bytes / 1e3, "k"] : [bytes / 1e6, "M"];
  return `${value.toFixed(value < 9.95 ? 1 : 0)} ${unit}`;
}
