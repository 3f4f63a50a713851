// Running times and part counters, and their reset.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import type { Counters } from "../../control/memory.ts";
import { countRows, layoutOf, rowAt } from "../../machining/layout.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, COLUMNS, CURSOR, PLAIN, RIGHT, ROWS } from "../draw/theme.ts";
import { showTime } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { LifeScreen } from "./life.ts";

/** The present job's time is no counter. */
const LINES: readonly (readonly [keyof Counters | undefined, string])[] = [
  ["parts", "Parts"],
  [undefined, "This job"],
  ["lastPartSeconds", "Last part"],
  ["previousPartSeconds", "The part before"],
  ["runSeconds", "Running, in all"],
  ["moveSeconds", "Moving, of that"],
  ["toolChanges", "Tool changes"],
  ["powerOnSeconds", "Switched on, in all"],
];
const VALUE_COLUMNS = 13;

export class TimersScreen implements Screen {
  readonly title = "Timers";
  readonly hint = "A part is a program that ran to its end, with no dry run or lock-out.";
  private readonly cursor = new Cursor(ROWS);
  private readonly count: number;

  constructor(private readonly panel: Panel) {
    this.count = LINES.length + countRows(layoutOf(panel.cnc).partCounters ?? []);
  }

  /** A label, a value, and the command that zeroes it, if one does. */
  private line(place: number): [string, string, Command?] {
    const { cnc, controller } = this.panel;
    if (place >= LINES.length) {
      const { run, row, name } = rowAt(layoutOf(cnc).partCounters!, place - LINES.length);
      return [`M30 counter ${name}`, `${cnc.tables.get(run.column, row) ?? 0}`, { do: "setVariable", name, value: 0 }];
    }
    const [name, label] = LINES[place];
    const value = name ? (controller.memory.counters[name] ?? 0) : controller.books.jobSeconds;
    const text = !name || name.endsWith("Seconds") ? showTime(value) : `${value}`;
    return [label, text, name && name !== "powerOnSeconds" ? { do: "clearCounter", name } : undefined];
  }

  paint(page: Page): void {
    for (let row = 0; row < this.count; row++) {
      const [label, value] = this.line(row);
      const here = row === this.cursor.at;
      page.cell(row, 0, COLUMNS - VALUE_COLUMNS, ` ${label}`, here ? CURSOR : PLAIN);
      page.cell(row, COLUMNS - VALUE_COLUMNS, VALUE_COLUMNS, `${value} `, (here ? CURSOR : ACCENT) | RIGHT);
    }
  }

  key(key: Key): boolean {
    return this.cursor.key(key, this.count);
  }

  wheel(clicks: number): void {
    this.cursor.moveTo(this.cursor.at + clicks, this.count);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    return [
      false,
      { label: "ZERO", press: () => this.zero() },
      false,
      false,
      { label: "LIFE", press: () => panel.open(new LifeScreen(panel)) },
    ];
  }

  private zero(): void {
    const { panel } = this;
    const [label, value, command] = this.line(this.cursor.at);
    if (!command) throw new Refusal(`"${label}" cannot be zeroed. Choose another line.`);
    if (command.do === "setVariable") refuseLocked(panel, "variables");
    panel.confirm(`${label}: ${value}\n\nPut it back to 0?`, "ZERO", () => panel.controller.command(command));
  }
}
