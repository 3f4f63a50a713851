// The table of the variables that outlast a program.
import { tablesOf } from "../../control/records.ts";
import { countRows, layoutOf, placeOfName, rowAt, type VariableRun } from "../../machining/layout.ts";
import type { Page } from "../draw/page.ts";
import { DIM, PLAIN, TINY, type Style } from "../draw/theme.ts";
import { readNumber } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { SoftKeys } from "../screen.ts";
import { TableScreen } from "../widgets/table.ts";

const NAMES = { title: "VARIABLE", width: 12 };
const COLUMNS = [{ title: "VALUE", width: 22 }];
const EMPTY = "empty";

function show(value: number | undefined): string {
  return value === undefined ? EMPTY : `${Number(value.toPrecision(12))}`;
}

export class VariableScreen extends TableScreen {
  readonly title = "Variables";
  readonly hint = "Type a value, then ENTER. A variable's name, then ↑ or ↓, goes to it.";
  private readonly variables: readonly VariableRun[];

  constructor(panel: Panel) {
    const { variables = [] } = layoutOf(panel.cnc);
    super(panel, NAMES, COLUMNS, countRows(variables));
    this.variables = variables;
  }

  protected name(place: number): string {
    return rowAt(this.variables, place).name;
  }

  protected find(name: string): number {
    return placeOfName(this.variables, name);
  }

  protected cell(place: number): string {
    const { run, row } = rowAt(this.variables, place);
    return show(tablesOf(this.panel.cnc, run).get(run.column, row));
  }

  protected override styleOf(line: string): Style {
    return line.endsWith(EMPTY) ? DIM : PLAIN;
  }

  protected paintNotes(page: Page): void {
    const { cnc, controller } = this.panel;
    const { run, name } = rowAt(this.variables, this.cursor.at);
    const zero = layoutOf(cnc).keepsEmpty ? "" : " Empty reads as 0.";
    this.note(page, 0, ` ${name} is ${run.volatile ? "lost at" : "kept over"} power-off.${zero}`, DIM | TINY);
    if (controller.inJob) this.note(page, 1, " These are as far as the job has been read.", DIM | TINY);
  }

  enter(text: string): void {
    refuseLocked(this.panel, "variables");
    if (text) this.set(readNumber(text));
    else this.panel.ask(this.name(this.cursor.at), (typed) => this.set(readNumber(typed)));
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const ask = (question: string, verb: string, act: () => void) => (): void => {
      refuseLocked(panel, "variables");
      panel.confirm(question, verb, act);
    };
    const { at } = this.cursor;
    return [
      this.findKey(),
      false,
      {
        label: "EMPTY",
        press: () => ask(`Empty ${this.name(at)}, which is ${this.cell(at)}?`, "EMPTY", () => this.set(undefined))(),
      },
      { label: "CLR ALL", press: ask("Empty every variable? That cannot be undone.", "CLEAR", () => this.clear()) },
    ];
  }

  private set(value: number | undefined): void {
    const { panel } = this;
    const name = this.name(this.cursor.at);
    const old = this.cell(this.cursor.at);
    refuseLocked(panel, "variables");
    panel.controller.command({ do: "setVariable", name, value });
    panel.say(`${name}: ${old} → ${show(value)}`);
  }

  private clear(): void {
    refuseLocked(this.panel, "variables");
    this.panel.controller.command({ do: "clearTable", table: "variables" });
    this.panel.say("Every variable is empty.");
  }
}
