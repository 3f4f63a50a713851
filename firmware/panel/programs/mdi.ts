// The MDI page: a short list of typed blocks that is kept, of which START runs one or all.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, CAUTION, CURSOR, DIM, LIT, PLAIN, RIGHT, ROW_HEIGHT, TINY } from "../draw/theme.ts";
import { showFeed, showLength, unitName } from "../format.ts";
import { helpForLine } from "../help/line.ts";
import type { Panel } from "../panel.ts";
import { workName } from "../run/modes.ts";
import { paintModes } from "../run/options.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { fittedAxes, readings } from "../widgets/readout.ts";
import { askNew } from "./filing.ts";

const MOST_BLOCKS = 16;
/** The list stays in memory, with the other preferences. */
const MOST_CHARACTERS = 600;

export class MdiScreen implements Screen {
  private readonly cursor: Cursor;
  /** The page's row where the list starts, under the position and the modes. */
  private readonly listRow: number;
  /** The index of the first block that this page has set running. */
  private ranFrom: number | undefined;

  constructor(private readonly panel: Panel) {
    this.listRow = panel.cnc.machine.axes.filter(Boolean).length > 3 ? 4 : 3;
    this.cursor = new Cursor(11 - this.listRow);
    this.cursor.moveTo(Infinity, this.blocks.length);
  }

  get title(): string {
    return `MDI · ${workName(this.panel)} · ${unitName(this.panel.units)}`;
  }

  get hint(): string {
    const { inJob, job } = this.panel.controller;
    if (inJob) return job.name === undefined ? "RESET stops it." : "A job is under way, and START goes on with it.";
    return this.blocks.length > 0 ? "START runs the marked block, or what you type." : "";
  }

  private get blocks(): readonly string[] {
    const { mdi } = this.panel.store.preferences;
    return Array.isArray(mdi) ? (mdi as readonly string[]) : [];
  }

  paint(page: Page): void {
    const { panel, cursor, blocks, listRow } = this;
    const { controller, units, cnc } = panel;
    const { job, rig } = controller;
    const [work] = readings(panel);
    fittedAxes(panel).forEach((axis, index) => {
      const text = `${AXIS_NAMES[axis]} ${showLength(work[axis], units, axis)}`;
      page.cell(
        Math.floor(index / 3),
        13 * (index % 3),
        13,
        text,
        rig.limits.untrusted & (1 << axis) ? CAUTION : PLAIN,
      );
    });
    const y = (listRow - 2) * ROW_HEIGHT + 3;
    const feed = showFeed(60 * Math.abs(rig.axes.engine.unitsPerSecond), units);
    paintModes(page, panel, y, ACCENT);
    page.text(
      4,
      y + 12,
      312,
      `TOOL ${cnc.tool}   FEED ${feed}   SPINDLE ${Math.abs(Math.round(rig.accessories.spindle.rpm))}`,
      DIM | TINY,
    );
    if (blocks.length === 0)
      return void page.paragraph(
        listRow + 1,
        "Type a block. START runs it, and ENTER only adds it to the list here.",
        DIM,
      );
    const running = controller.inJob && job.name === undefined ? this.ranFrom! + Math.max(0, job.line - 1) : -1;
    for (let row = listRow, at = cursor.first; row < 11 && at < blocks.length; row++, at++) {
      page.text(0, row * ROW_HEIGHT, 16, `${at + 1}`, DIM | TINY | RIGHT, ROW_HEIGHT);
      page.cell(row, 2, 37, blocks[at], at === running ? LIT : at === cursor.at ? CURSOR : PLAIN);
    }
    cursor.paintThumb(page, listRow, blocks.length);
  }

  softKeys(): SoftKeys {
    const { panel, blocks, cursor } = this;
    if (blocks.length === 0) return [];
    const { at } = cursor;
    const alter = (text: string): void =>
      this.keep(
        this.blocks.flatMap((block, index) => (index !== at ? block : text.trim() || [])),
        at,
      );
    return [
      { label: "RUN ALL", press: () => this.offerAll() },
      { label: "RECALL", press: () => panel.input.set(blocks[at]) },
      { label: "ALTER", press: () => panel.ask("Alter", alter, blocks[at]) },
      { label: "DELETE", press: () => panel.confirm(`Delete ${blocks[at]} from the list?`, "DELETE", () => alter("")) },
      {
        label: "CLEAR",
        press: () => panel.confirm("Delete every block in the list?", "CLEAR", () => this.keep([], 0)),
      },
      {
        label: "SAVE AS",
        press: () => askNew(panel, this.text, ({ name }) => panel.say(`The list is saved as ${name}.`)),
      },
    ];
  }

  key(key: Key): boolean {
    return this.cursor.key(key, this.blocks.length);
  }

  wheel(clicks: number): void {
    this.cursor.moveTo(this.cursor.at + clicks, this.blocks.length);
  }

  enter(text: string): void {
    if (text.trim() !== "") this.keep([...this.blocks, text.trim()], Infinity);
  }

  step(): void {
    if (!this.panel.controller.inJob) this.ranFrom = undefined;
  }

  help(): void {
    helpForLine(this.panel, this.panel.input.text || (this.blocks[this.cursor.at] ?? ""));
  }

  /** It never falls through to the selected program. */
  start(): boolean {
    const { panel, cursor } = this;
    const { controller, input } = panel;
    if (controller.inJob && !input.active) return false;
    if (input.question) throw new Refusal("Press ENTER or BACK first.");
    if (controller.inJob) throw new Refusal("The last job has not ended. Wait for it, or press RESET.");
    panel.submit((typed) => {
      const text = typed.trim() || this.blocks[cursor.at];
      if (text === undefined) throw new Refusal("Type a block first.");
      controller.command({ do: "mdi", text });
      if (typed.trim() !== "") this.remember(text);
      this.ranFrom = cursor.at;
    });
    return true;
  }

  private get text(): string {
    return this.blocks.map((block) => `${block}\n`).join("");
  }

  private offerAll(): void {
    const { panel, text } = this;
    panel.offer("Run all", `Every block in the list will run, from the first:\n\n${text.trimEnd()}`, () => {
      panel.controller.command({ do: "mdi", text });
      this.ranFrom = 0;
    });
  }

  /** A block that has run joins the list, and pushes the oldest out if it must. */
  private remember(text: string): void {
    const blocks = this.blocks.at(-1) === text ? [...this.blocks] : [...this.blocks, text];
    const { length } = blocks;
    while (!fits(blocks)) blocks.shift();
    this.keep(blocks, Infinity);
    if (blocks.length < length) this.panel.say("The list was full, so its oldest block has gone.");
  }

  private keep(blocks: readonly string[], at: number): void {
    if (!fits(blocks)) throw new Refusal("The list is full. DELETE a block, or SAVE AS a program and edit that.");
    this.panel.store.prefer({ mdi: blocks });
    this.cursor.moveTo(at, blocks.length);
  }
}

function fits(blocks: readonly string[]): boolean {
  return blocks.length <= MOST_BLOCKS && blocks.join("").length <= MOST_CHARACTERS;
}
