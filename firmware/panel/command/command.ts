// Fadal's command line, the same one as on the serial port, with its output a page at a time.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import { isFadal } from "../../link/fadal/by-hand.ts";
import { CommandLine, type Output } from "../../link/fadal/command-line.ts";
import { nameIn } from "../../link/fadal/names.ts";
import type { Page } from "../draw/page.ts";
import {
  ACCENT,
  BAD,
  BODY_HEIGHT,
  CAUTION,
  DIM,
  MARGIN,
  PLAIN,
  TINY,
  TINY_COLUMNS,
  type Style,
} from "../draw/theme.ts";
import { wrap } from "../format.ts";
import type { Panel } from "../panel.ts";
import { shown } from "../programs/disks.ts";
import { RunScreen } from "../run/run.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { PANEL_COMMANDS, refuseLockedCommand } from "./commands.ts";

const LINE_HEIGHT = 12;
const ROWS = Math.floor(BODY_HEIGHT / LINE_HEIGHT);
const KEPT_LINES = 3 * ROWS;
const MOST_ROWS_A_LINE = 6;
const SCROLLS: Partial<Record<Key, number>> = {
  UP: -1,
  DOWN: 1,
  PGUP: -ROWS,
  PGDN: ROWS,
  HOME: -KEPT_LINES,
  END: KEPT_LINES,
};
/** A kept line starts with its index here. */
const STYLES: readonly Style[] = [PLAIN, ACCENT, BAD, CAUTION, DIM];
const WELCOME = "Type a command and press ENTER, such as PR,12 or AU.\nMU lists them.";

/** The rows after a line's first are indented. */
function rowsOf(text: string): string[] {
  const [first, rest] = wrap(text, TINY_COLUMNS, 2);
  return rest ? [first, ...wrap(rest, TINY_COLUMNS - 4, MOST_ROWS_A_LINE - 1).map((row) => `    ${row}`)] : [first];
}

export class PanelLine extends CommandLine {
  constructor(readonly panel: Panel) {
    super(panel.controller, panel.store, PANEL_COMMANDS, "editing-panel");
  }
}

export class CommandScreen implements Screen {
  readonly title = "Command line";
  private readonly line: PanelLine;
  private readonly lines: string[] = [];
  private output: Output | undefined;
  /** A line that waits for the next page, and how many rows this page still has. */
  private held: string | undefined;
  private room = 0;
  /** How many lines lie below the last in view. */
  private back = 0;
  private last = "";

  constructor(private readonly panel: Panel) {
    const { cnc } = panel;
    this.line = new PanelLine(panel);
    this.add(WELCOME, DIM);
    if (isFadal(cnc)) return;
    this.add(
      `\nThe dialect is ${cnc.dialect.name}, not a Fadal's. The commands work on its programs and tables, with G54 as fixture 1. HO and the commands that set home are refused.`,
      DIM,
    );
  }

  get hint(): string {
    if (this.held !== undefined) return "ENTER shows more. MANUAL ends the listing.";
    if (this.output) return "Working… MANUAL ends it.";
    return this.line.asking ? "Type the answer and ENTER. MANUAL leaves it." : "ENTER NEXT COMMAND";
  }

  paint(page: Page): void {
    const { lines } = this;
    const first = Math.max(0, lines.length - ROWS - this.back);
    for (let row = 0; row < ROWS; row++) {
      const line = lines[first + row] ?? "0";
      page.text(MARGIN, 4 + row * LINE_HEIGHT, 6 * TINY_COLUMNS, line.slice(1), STYLES[Number(line[0])] | TINY);
    }
  }

  softKeys(): SoftKeys {
    const { panel, last } = this;
    return [
      { label: "COMMANDS", press: () => this.help() },
      last !== "" && { label: "RECALL", press: () => panel.input.set(last) },
      this.held !== undefined && { label: "MORE", press: () => this.more() },
      false,
      { label: "MANUAL", press: () => this.close() },
      { label: "CLOSE", press: () => panel.close() },
    ];
  }

  key(key: Key): boolean {
    const by = SCROLLS[key];
    if (by) this.wheel(by);
    return by !== undefined;
  }

  wheel(clicks: number): void {
    if (clicks > 0 && this.back === 0 && this.held !== undefined) return this.more(Math.min(clicks, ROWS - 1));
    this.back = Math.max(0, Math.min(this.lines.length - ROWS, this.back - clicks));
  }

  enter(text: string): void {
    const { line, held } = this;
    if (held !== undefined && text === "") return this.more();
    if (held !== undefined) this.end();
    if (this.output) throw new Refusal("The last command is not finished. Wait, or press MANUAL.");
    if (!line.asking && text === "") return;
    if (!line.asking) refuseLockedCommand(this.panel, (this.last = text));
    this.add(`> ${text}`, ACCENT);
    this.output = line.run(text);
    this.more();
  }

  /** A program is watched from the run screen. */
  start(): boolean {
    const { panel } = this;
    const { controller } = panel;
    if (controller.state === "idle" && (this.output || this.line.asking))
      throw new Refusal("The last command is not finished. Finish it, or press MANUAL.");
    if (controller.state !== "held" || controller.job.name === undefined || controller.prompt?.wants) return false;
    controller.command({ do: "start" });
    panel.goTo(() => new RunScreen(panel));
    return true;
  }

  help(): void {
    this.end();
    this.enter("MU");
  }

  step(): boolean {
    const { output, panel } = this;
    if (!output || this.held !== undefined) return false;
    const { done, value } = output.next();
    if (done) this.output = undefined;
    if (value) this.show(value);
    panel.changed ||= done === true || this.held !== undefined;
    // SU only waits for the check, which needs the time.
    return !done && panel.controller.state !== "checking";
  }

  /** Also takes back an HO that waits for START. */
  close(): void {
    this.end();
    this.line.manual();
  }

  private end(): void {
    this.output?.return();
    this.output = this.held = undefined;
    this.line.escape();
  }

  private more(rows = ROWS - 1): void {
    const { held } = this;
    this.held = undefined;
    this.room = rows;
    if (held !== undefined) this.show(held, true);
  }

  private show(text: string, anyway = false): void {
    // MU's columns are wider than the screen.
    const fitted = shown(text).replace(/ {3,}/, text.length > TINY_COLUMNS || nameIn(this.last) === "MU" ? "  " : "$&");
    if (!anyway && rowsOf(fitted).length > this.room) return void (this.held = text);
    this.add(fitted, /^(ERROR|LINE \d+):/.test(text) ? BAD : /^WAITING$|\(Y\/N\)$/.test(text) ? CAUTION : PLAIN);
  }

  private add(text: string, style: Style): void {
    const { lines } = this;
    for (const line of style === DIM ? wrap(text, TINY_COLUMNS) : rowsOf(text)) {
      if (lines.push(`${STYLES.indexOf(style)}${line.slice(0, TINY_COLUMNS + 1)}`) > KEPT_LINES) lines.shift();
      this.room--;
    }
    this.back = 0;
  }
}
