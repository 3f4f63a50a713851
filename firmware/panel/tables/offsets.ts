// What the work and tool tables share: set, add, touch off and clear, each with the old and the new value shown.
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, DIM, TINY } from "../draw/theme.ts";
import { isNumber } from "../format.ts";
import { guideMenu } from "../guides/menu.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { SoftKey, SoftKeys } from "../screen.ts";
import { paintPositionRow } from "../widgets/readout.ts";
import { NOTE_ROW, TableScreen } from "../widgets/table.ts";
import { changeDoubt, touchDoubt, type Entry } from "./entry.ts";

function change({ label, value, show }: Entry, to: number): string {
  return `${label}: ${show(value)} → ${show(to)}`;
}

export abstract class OffsetScreen extends TableScreen {
  private more = false;

  protected abstract entry(place: number, column: number): Entry;
  /** The key to the other table. */
  protected abstract otherKey(): SoftKey;
  /** One more for the second row of keys. */
  protected abstract extraKey(): SoftKey | false;
  protected abstract clearing(place: number | undefined): { question: string; command: Command };

  get hint(): string {
    const { touch } = this.current;
    return `Type a value, then SET or ADD.${touch ? " TOUCH takes the position." : ""} A row's number, then ↑ or ↓, goes to it.`;
  }

  private get current(): Entry {
    return this.entry(this.cursor.at, this.column);
  }

  protected paintNotes(page: Page): void {
    const { panel } = this;
    const { text, question } = panel.input;
    paintPositionRow(page, panel, NOTE_ROW + 1);
    const entry = this.current;
    const { label, value, show } = entry;
    if (question || !isNumber(text)) return this.note(page, 0, ` ${label} is ${show(value)}`, DIM | TINY);
    const typed = entry.read(text);
    this.note(page, 0, ` Now ${show(value)}   SET → ${show(typed)}   ADD → ${show(value + typed)}`, ACCENT | TINY);
  }

  /** On a Haas ENTER adds, and on a Fadal it replaces. */
  enter(): void {
    throw new Refusal(`Press SET to replace ${this.current.label} with a value, or ADD to add the value to it.`);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const more = { label: "MORE", on: this.more, press: () => void (this.more = !this.more) };
    if (this.more)
      return [
        this.findKey(),
        this.extraKey(),
        { label: "CLR ROW", press: () => this.clear(this.cursor.at) },
        { label: "CLR ALL", press: () => this.clear(undefined) },
        false,
        more,
      ];
    return [
      this.otherKey(),
      { label: "SET", press: () => this.take("Set to", 0) },
      { label: "ADD", press: () => this.take("Add", 1) },
      { label: "TOUCH", press: () => this.touch() },
      { label: "GUIDES", press: () => panel.open(guideMenu(panel)) },
      more,
    ];
  }

  /** F1 replaces on a Haas, so a value that waits for it must not just vanish. */
  protected turnTo(make: (panel: Panel) => OffsetScreen): void {
    const { panel } = this;
    if (panel.input.text) this.enter();
    panel.replace(make(panel));
  }

  private take(question: string, keeps: 0 | 1): void {
    refuseLocked(this.panel, "offsets");
    this.panel.ask(question, (text) => {
      const entry = this.current;
      const value = keeps * entry.value + entry.read(text);
      this.commit(entry, value, entry.set(value), changeDoubt(this.panel, entry, value));
    });
  }

  private touch(): void {
    const { touch, label } = this.current;
    refuseLocked(this.panel, "offsets");
    if (!touch) throw new Refusal(`${label} cannot be touched off. Type its value, then press SET.`);
    const use = (text: string): void => {
      const entry = this.current;
      const { command, value, remark } = touch.plan(entry.read(text));
      this.commit(entry, value, command, touchDoubt(this.panel, entry, value), remark);
    };
    this.panel.ask(touch.question, use, touch.suggestion);
  }

  private commit(entry: Entry, value: number, command: Command, doubt: string | undefined, remark = ""): void {
    const { panel } = this;
    const enter = (): void => {
      refuseLocked(panel, "offsets");
      panel.controller.command(command);
      panel.say(change(entry, value) + remark);
    };
    if (doubt) panel.confirm(`${change(entry, value)}\n\n${doubt} Enter it?`, "CHANGE", enter);
    else enter();
  }

  private clear(place: number | undefined): void {
    const { panel } = this;
    const { question, command } = this.clearing(place);
    refuseLocked(panel, "offsets");
    panel.confirm(`${question} That cannot be undone.`, "CLEAR", () => {
      refuseLocked(panel, "offsets");
      panel.controller.command(command);
      this.more = false;
      panel.say(place === undefined ? "The table is cleared." : `${this.name(place)} is cleared.`);
    });
  }
}
