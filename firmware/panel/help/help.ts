// The HELP page: the dialect's codes, narrowed by whatever is typed, and the one under the cursor in full.
import type { Key } from "../../board/pendant.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, BAR, CAUTION, CURSOR, DIM, PLAIN, RIGHT, TINY, TITLE } from "../draw/theme.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { groupOf, matcher, namesOf, summaryOf, wordsOf } from "./codes.ts";
import { keysHelp } from "./keys.ts";

const LIST_ROWS = 5;
const CODES_PER_STEP = 24;

export class HelpScreen implements Screen {
  readonly types = true;
  readonly hint = "Type a code such as G83, or a word such as PECK.";
  private readonly cursor = new Cursor(LIST_ROWS);
  private readonly names: readonly string[];
  /** Indices into `names`, and how many of those have been tried. */
  private readonly found: Uint16Array;
  private count = 0;
  private tried = 0;
  private query = "";

  constructor(private readonly panel: Panel) {
    this.names = namesOf(panel.cnc.dialect);
    this.found = new Uint16Array(this.names.length);
  }

  get title(): string {
    return `Help · ${this.panel.cnc.dialect.name}`;
  }

  paint(page: Page): void {
    const { cursor, count, names, found } = this;
    const { table } = this.panel.cnc.dialect.codes;
    if (count === 0) {
      if (this.tried === names.length) page.paragraph(1, "No code matches that. DEL or BACK widens the list.", CAUTION);
      return;
    }
    for (let row = 0, index = cursor.first; row < LIST_ROWS && index < count; row++, index++) {
      const name = names[found[index]];
      const here = index === cursor.at;
      page.cell(row, 0, 6, name, here ? CURSOR : ACCENT);
      page.cell(row, 6, 33, summaryOf(table[name]), (here ? CURSOR : DIM) | TINY);
    }
    const name = names[found[cursor.at]];
    const code = table[name];
    page.cell(LIST_ROWS, 0, 8, name, TITLE);
    page.cell(LIST_ROWS, 8, 31, `group: ${groupOf(code)} `, BAR | RIGHT);
    page.row(page.paragraph(LIST_ROWS + 1, summaryOf(code), PLAIN, 4), wordsOf(code), ACCENT);
    cursor.paintThumb(page, 0, count);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const only = (label: string, text: string): SoftKeys[0] => ({ label, press: () => panel.input.set(text) });
    return [
      only("G CODES", "G"),
      only("M CODES", "M"),
      only("ALL", ""),
      false,
      { label: "KEYS", press: () => this.help() },
      { label: "CLOSE", press: () => panel.close() },
    ];
  }

  help(): void {
    this.panel.open(keysHelp(this.panel));
  }

  key(key: Key): boolean {
    return this.cursor.key(key, this.count);
  }

  wheel(clicks: number): void {
    this.cursor.moveTo(this.cursor.at + clicks, this.count);
  }

  step(): boolean {
    const { panel, names } = this;
    if (panel.input.text !== this.query) {
      this.query = panel.input.text;
      this.count = this.tried = 0;
      this.cursor.moveTo(0, 0);
    }
    if (this.tried === names.length) return false;
    const { table } = panel.cnc.dialect.codes;
    const matches = matcher(this.query);
    for (const end = Math.min(names.length, this.tried + CODES_PER_STEP); this.tried < end; this.tried++)
      if (matches(names[this.tried], table[names[this.tried]])) this.found[this.count++] = this.tried;
    panel.changed ||= this.tried === names.length;
    return true;
  }
}
