// Each tool's time in feed and number of uses, against its limits.
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import { fixed } from "../../link/ascii.ts";
import { layoutOf } from "../../machining/layout.ts";
import { chargedTool, lifeLeftPercent, lifeOf, type Life } from "../../machining/tool-life.ts";
import type { Page } from "../draw/page.ts";
import { BAD, DIM, TINY, type Style } from "../draw/theme.ts";
import { readNumber } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { SoftKey, SoftKeys } from "../screen.ts";
import { TableScreen } from "../widgets/table.ts";
import { placeOfTool, toolNames } from "./tool-names.ts";

const COLUMNS = [
  { title: "MINUTES", width: 8 },
  { title: "OF", width: 7 },
  { title: "USES", width: 6 },
  { title: "OF", width: 6 },
  { title: "LEFT", width: 6 },
];
/** For each column that can be entered: its key, and what it is. */
const MEANINGS: readonly (readonly [keyof Life, string])[] = [
  ["seconds", "minutes in feed"],
  ["allowedSeconds", "allowed minutes"],
  ["uses", "uses"],
  ["allowedUses", "allowed uses"],
];
const WORN = "WORN";
const LONGEST_MINUTES = 99_999;

export class LifeScreen extends TableScreen {
  readonly title = "Tool life";
  readonly hint = "Type a value, then ENTER; a limit of 0 is none. RENEW is for a new or reground tool.";
  /** The row that was last worked out, since each of its cells needs all of it. */
  private life!: Life;

  constructor(panel: Panel, place = chargedTool(panel.cnc) - 1) {
    const count = layoutOf(panel.cnc).tools(panel.cnc);
    super(panel, toolNames(count), COLUMNS, count);
    this.cursor.moveTo(place, count);
    this.column = 1;
  }

  protected override get active(): number {
    const { cnc, controller } = this.panel;
    return (controller.job.view?.tool ?? chargedTool(cnc)) - 1;
  }

  protected name(place: number): string {
    this.life = lifeOf(this.panel.cnc, place + 1);
    return `${place + 1}`;
  }

  protected find(name: string): number {
    return placeOfTool(name, this.count);
  }

  protected cell(place: number, column: number): string {
    const { life } = this;
    if (column < MEANINGS.length) return show(life, column);
    const left = lifeLeftPercent(this.panel.cnc, place + 1, life);
    return left === 0 ? WORN : life.allowedSeconds || life.allowedUses ? `${Math.ceil(left)}%` : "-";
  }

  protected override styleOf(line: string): Style {
    return line.endsWith(WORN) ? BAD : super.styleOf(line);
  }

  protected paintNotes(page: Page): void {
    this.note(page, 0, " A job warns when a tool reaches either limit,", DIM | TINY);
    this.note(page, 1, " and holds before that tool's next use.", DIM | TINY);
  }

  enter(text: string): void {
    const { panel, column } = this;
    const tool = this.cursor.at + 1;
    refuseLocked(panel, "offsets");
    if (column === MEANINGS.length) throw new Refusal("What is left follows from the other columns. Press ← first.");
    const [key, meaning] = MEANINGS[column];
    if (!text) return panel.ask(`T${tool} ${meaning}`, (typed) => this.enter(typed || " "));
    const typed = readNumber(text);
    if (typed < 0 || typed > LONGEST_MINUTES) throw new Refusal(`Type a number from 0 to ${LONGEST_MINUTES}.`);
    const old = show(lifeOf(panel.cnc, tool), column);
    panel.controller.command({ do: "setLife", tool, [key]: typed * (column < 2 ? 60 : 1) });
    panel.say(`T${tool} ${meaning}: ${old} → ${show(lifeOf(panel.cnc, tool), column)}`);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const tool = this.cursor.at + 1;
    const key = (label: string, verb: string, question: string, command: Command): SoftKey => ({
      label,
      press() {
        refuseLocked(panel, "offsets");
        panel.confirm(question, verb, () => {
          refuseLocked(panel, "offsets");
          panel.controller.command(command);
        });
      },
    });
    return [
      this.findKey(),
      key("RENEW", "RENEW", `Put T${tool}'s minutes and uses back to 0? Its limits stay.`, {
        do: "setLife",
        tool,
        seconds: 0,
        uses: 0,
      }),
      false,
      key("CLR ALL", "CLEAR", "Clear every tool's minutes, uses and limits? That cannot be undone.", {
        do: "clearTable",
        table: "life",
      }),
    ];
  }
}

function show(life: Life, column: number): string {
  const value = life[MEANINGS[column][0]];
  if (column % 2 === 1 && value === 0) return "-";
  return column < 2 ? fixed(value / 60, value < 600_000 ? 1 : 0) : `${Math.round(value)}`;
}
