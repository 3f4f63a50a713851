// Screens that only say something: a text that scrolls, a question before something destructive, and a word before a move.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Page } from "../draw/page.ts";
import { CAUTION, COLUMNS, PLAIN, ROWS, type Style } from "../draw/theme.ts";
import { wrap } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { Cursor } from "./cursor.ts";

export class TextScreen implements Screen {
  private readonly lines: string[];
  private readonly cursor = new Cursor(ROWS);

  constructor(
    protected readonly panel: Panel,
    readonly title: string,
    text: string,
    private readonly style: Style = PLAIN,
  ) {
    this.lines = wrap(text, COLUMNS);
    if (this.lines.length < ROWS - 1) this.lines.unshift("");
  }

  paint(page: Page): void {
    const { lines, cursor } = this;
    for (let row = 0; row < ROWS; row++) page.row(row, lines[cursor.first + row] ?? "", this.style);
    cursor.paintThumb(page, 0, lines.length);
  }

  softKeys(): SoftKeys {
    return [false, false, false, false, false, { label: "CLOSE", press: () => this.panel.close() }];
  }

  key(key: Key): boolean {
    const by = ({ UP: -1, DOWN: 1, PGUP: -ROWS, PGDN: ROWS } as Record<string, number>)[key];
    if (by) this.wheel(by);
    return by !== undefined;
  }

  wheel(clicks: number): void {
    this.cursor.first = Math.max(0, Math.min(this.lines.length - ROWS, this.cursor.first + clicks));
  }
}

/** Only F1 says yes: ENTER and START are pressed too readily. */
export class ConfirmScreen extends TextScreen {
  constructor(
    panel: Panel,
    question: string,
    private readonly verb: string,
    private readonly onYes: () => void,
  ) {
    super(panel, "Are you sure?", question, CAUTION);
  }

  override softKeys(): SoftKeys {
    return [
      { label: this.verb, press: () => this.yes() },
      false,
      false,
      false,
      false,
      { label: "CANCEL", press: () => this.panel.close() },
    ];
  }

  yes(): void {
    this.panel.close();
    this.onYes();
  }

  start(): void {
    if (!this.panel.controller.inJob) throw new Refusal("Answer the question first.");
  }
}

export class OfferScreen extends TextScreen {
  readonly hint = "START does it. BACK does not.";

  constructor(
    panel: Panel,
    title: string,
    text: string,
    private readonly onStart: () => void,
  ) {
    super(panel, title, `${text}\n\nPress START.`);
  }

  start(): boolean {
    this.panel.close();
    this.onStart();
    return true;
  }
}
