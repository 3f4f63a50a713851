// Runs the controller's check on the selected program: its progress, and then the findings or what the program needs.
import type { Key } from "../../board/pendant.ts";
import { Refusal } from "../../control/alarm.ts";
import type { Forecast } from "../../control/forecast.ts";
import { CHECK_CUT_SHORT, type Finding } from "../../control/preflight.ts";
import type { Survey } from "../../control/survey.ts";
import type { Page } from "../draw/page.ts";
import { CAUTION, COLUMNS, CURSOR, DANGER, DIM, LIT, PLAIN, ROWS, TINY, TINY_COLUMNS, WARNING } from "../draw/theme.ts";
import { capitalised, counted, wrap } from "../format.ts";
import type { Panel } from "../panel.ts";
import { editKey } from "../programs/editor.ts";
import type { Screen, SoftKey, SoftKeys } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { paintBar } from "./bar.ts";
import { PlotScreen } from "./plot.ts";
import { paintSummary } from "./summary.ts";

const LIST_ROWS = 3;

export class CheckScreen implements Screen {
  readonly title = "Check";
  private readonly cursor = new Cursor(LIST_ROWS);
  private program = "";
  private findings: readonly Finding[] = [];
  private survey: Survey | undefined;
  private forecast: Forecast | undefined;
  /** Why there has been no check. */
  private refusal = "";
  /** A clean program's warnings are shown in place of its summary. */
  private showsWarnings = false;

  constructor(private readonly panel: Panel) {
    this.begin();
  }

  get runs(): boolean {
    return (
      this.survey !== undefined && this.findings.length === 0 && !this.stale && this.program === this.panel.program
    );
  }

  get hint(): string {
    if (this.stale) return "A program has changed since. AGAIN checks it afresh.";
    if (this.checking || !this.survey) return "Nothing moves during a check.";
    return this.listed.length > 0 ? "↑ ↓ choose. ENTER opens the editor at that line." : "START runs the program.";
  }

  private get checking(): boolean {
    const { state, survey } = this.panel.controller;
    return state === "checking" && survey === this.survey;
  }

  private get stale(): boolean {
    return this.survey !== undefined && this.forecast!.version !== this.panel.controller.memory.version;
  }

  private get listed(): readonly Finding[] {
    return this.checking ? [] : this.showsWarnings ? this.survey!.warnings : this.findings;
  }

  paint(page: Page): void {
    const { survey, listed, program } = this;
    if (!survey) return void page.paragraph(1, this.refusal, CAUTION);
    if (this.checking) {
      page.row(2, `Checking ${program}`);
      paintBar(page, 4, 68, 312, 12, survey.share);
      const count = this.findings.length;
      return page.row(6, `${Math.floor(100 * survey.share)} %${count ? `, ${counted(count, "finding")}` : ""}`, DIM);
    }
    if (listed.length > 0) return this.paintFindings(page);
    const { length } = survey.warnings;
    page.row(0, ` ✓ No errors${length ? `, but ${counted(length, "warning")}` : ""}`, length ? WARNING : LIT);
    paintSummary(page, this.panel, survey, this.forecast!.seconds);
  }

  softKeys(): SoftKeys {
    const { panel, survey, showsWarnings } = this;
    if (this.checking) return [false, false, false, false, false, { label: "CANCEL", press: () => this.cancel() }];
    const warns = survey !== undefined && survey.warnings.length > 0;
    return [
      { label: "AGAIN", press: () => this.begin() },
      { label: "PLOT", press: () => this.plot() },
      this.editKey(),
      warns && { label: "WARNINGS", on: showsWarnings, press: () => this.show(!showsWarnings) },
      false,
      { label: "CLOSE", press: () => panel.close() },
    ];
  }

  key(key: Key): boolean {
    const edit = key === "ENTER" && this.editKey();
    if (edit) edit.press();
    return this.cursor.key(key, this.listed.length);
  }

  wheel(clicks: number): void {
    this.cursor.moveTo(this.cursor.at + clicks, this.listed.length);
  }

  close(): void {
    const { controller } = this.panel;
    this.cancel();
    if (controller.survey === this.survey) controller.survey = undefined;
  }

  private begin(): void {
    const { controller } = this.panel;
    this.survey = undefined;
    this.findings = [];
    this.show(false);
    try {
      if (controller.inJob) throw new Refusal("A job is under way, and goes on. Check a program once it has ended.");
      this.program = this.panel.neededProgram;
      controller.command({ do: "check", program: this.program });
      ({ findings: this.findings, survey: this.survey } = controller);
      this.forecast = controller.books.forecast;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refusal = error.message;
    }
  }

  /** A check leaves out the moves that it refuses, so only a clean one has the whole size. */
  private plot(): void {
    const { panel, survey, findings, program } = this;
    panel.open(new PlotScreen(panel, findings.length > 0 || this.stale ? undefined : survey, program || undefined));
  }

  private editKey(): SoftKey | false {
    const finding = this.listed[this.cursor.at];
    return (
      finding !== CHECK_CUT_SHORT &&
      editKey(this.panel, finding && { ...finding, program: finding.program || this.program })
    );
  }

  private cancel(): void {
    if (this.checking) this.panel.controller.command({ do: "hold" });
  }

  private show(warnings: boolean): void {
    this.showsWarnings = warnings;
    this.cursor.moveTo(0, 0);
  }

  private paintFindings(page: Page): void {
    const { listed, cursor, showsWarnings } = this;
    const stopped = listed.at(-1) === CHECK_CUT_SHORT;
    const heading = stopped ? "Not checked to its end" : counted(listed.length, showsWarnings ? "warning" : "finding");
    page.row(0, ` ${heading}`, stopped || showsWarnings ? WARNING : DANGER);
    let row = 1;
    for (let index = cursor.first; row <= LIST_ROWS && index < listed.length; row++, index++) {
      const { program, line, message } = listed[index];
      const place = !line ? "" : program === this.program ? `Line ${line}: ` : `${program}, line ${line}: `;
      page.row(row, place + message, (index === cursor.at ? CURSOR : DIM) | TINY);
    }
    const text = capitalised(listed[cursor.at].message);
    const rows = ROWS - row - 1;
    const normal = wrap(text, COLUMNS);
    const [lines, font] = normal.length <= rows ? [normal, 0] : [wrap(text, TINY_COLUMNS, rows + 2), TINY];
    lines.forEach((line, index) => page.text(4, 16 * row + 8 + index * (font ? 12 : 16), 312, line, PLAIN | font));
    cursor.paintThumb(page, 1, listed.length);
  }
}
