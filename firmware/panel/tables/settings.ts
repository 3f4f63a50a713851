// The dialect's settings, each with the value in force and what it may be.
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import type { Units } from "../../machine/machine.ts";
import { layoutOf } from "../../machining/layout.ts";
import { accepts, givenSetting, matchChoice, usualValue, wantedFor, type Setting } from "../../machining/settings.ts";
import { mmPer } from "../../machining/tables.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, BAD, DIM, PLAIN, TINY, type Style } from "../draw/theme.ts";
import { capitalised, isNumber, readNumber, unitName } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { SoftKeys } from "../screen.ts";
import { MenuScreen } from "../widgets/menu.ts";
import { TableScreen } from "../widgets/table.ts";
import { BacklashScreen } from "./backlash.ts";

const TITLE_WIDTH = 29;
const NAMES = { title: "SETTING", width: TITLE_WIDTH };
const COLUMNS = [{ title: "VALUE", width: 10 }];
/** Marks a value that is not the default. */
const GIVEN = "·";

export class SettingsScreen extends TableScreen {
  readonly title = "Settings";
  private readonly settingNames: readonly string[];

  constructor(panel: Panel) {
    const names = Object.keys(layoutOf(panel.cnc).settings);
    super(panel, NAMES, COLUMNS, names.length);
    this.settingNames = names;
  }

  get hint(): string {
    const { note } = this.settingAt(this.cursor.at);
    return note ?? "ENTER changes it. A number or a word, then ↑ or ↓, finds a setting.";
  }

  private settingAt(place: number): Setting {
    return layoutOf(this.panel.cnc).settings[this.settingNames[place]];
  }

  /** Those in which an entry is typed. */
  private get units(): Units {
    const { cnc } = this.panel;
    return layoutOf(cnc).settingUnits?.(cnc) ?? cnc.machine.units;
  }

  private isEntered(name: string): boolean {
    const { tables } = this.panel.cnc;
    return (tables.setting(name) ?? tables.setting(name.toUpperCase())) !== undefined;
  }

  /** A name that is too long for the list is given below it. */
  protected name(place: number): string {
    const name = this.settingNames[place];
    const { title } = this.settingAt(place);
    return /^P?\d+$/.test(name) ? `${name.padEnd(3)} ${title}`.slice(0, TITLE_WIDTH - 1) : title;
  }

  /** The next one after the cursor that has the word. */
  protected find(text: string): number {
    const { settingNames, count } = this;
    const wanted = text.trim().toUpperCase();
    if (/^P?\d+$/.test(wanted)) return settingNames.indexOf(wanted);
    for (let by = 1; by <= count; by++) {
      const place = (this.cursor.at + by) % count;
      if (`${settingNames[place]} ${this.settingAt(place).title}`.toUpperCase().includes(wanted)) return place;
    }
    return -1;
  }

  protected override missing(text: string): string {
    return `No setting has the number or the word ${text}.`;
  }

  private value(place: number): string {
    const { cnc } = this.panel;
    const name = this.settingNames[place];
    const setting = this.settingAt(place);
    const given = givenSetting(cnc, name);
    if ("choices" in setting && given !== undefined) return matchChoice(setting, given) ?? `${given}`;
    if (!("unit" in setting) || (given !== undefined && Number.isNaN(Number(given))))
      return `${given ?? usualValue<number | string>(cnc, setting)}`;
    const givenUnits = this.isEntered(name) ? this.units : cnc.machine.units;
    const mm = given === undefined ? usualValue(cnc, setting) : Number(given) * mmPer(givenUnits);
    return `${Number((mm / mmPer(this.units)).toFixed(4))}`;
  }

  protected cell(place: number): string {
    const text = this.value(place);
    const mark = givenSetting(this.panel.cnc, this.settingNames[place]) === undefined ? " " : GIVEN;
    return (text.length > 9 ? `${text.slice(0, 8)}…` : text) + mark;
  }

  protected override styleOf(line: string): Style {
    return line.endsWith(GIVEN) ? ACCENT : PLAIN;
  }

  private wanted(setting: Setting): string {
    const unit = "unit" in setting ? ` ${unitName(this.units)}${setting.unit === "speed" ? "/min" : ""}` : "";
    return wantedFor(setting, this.panel.cnc) + unit;
  }

  protected paintNotes(page: Page): void {
    const { cnc } = this.panel;
    const { at } = this.cursor;
    const name = this.settingNames[at];
    const setting = this.settingAt(at);
    const given = givenSetting(cnc, name);
    const wrong = given !== undefined && !accepts(cnc, setting, given);
    const source = given === undefined ? "default" : this.isEntered(name) ? "entered here" : "machine file";
    this.note(
      page,
      0,
      ` Setting ${name} is ${this.value(at)} (${wrong ? "wrong" : source})`,
      (wrong ? BAD : ACCENT) | TINY,
    );
    this.note(
      page,
      1,
      ` ${"choices" in setting ? setting.choices.join(", ") : capitalised(this.wanted(setting))}`,
      DIM | TINY,
    );
  }

  enter(text: string): void {
    const { panel } = this;
    const { at } = this.cursor;
    const setting = this.settingAt(at);
    refuseLocked(panel, "settings");
    if (text) return this.set(text);
    if (!("choices" in setting)) return panel.ask("New value", (typed) => this.set(typed), this.value(at));
    const items = setting.choices.map((label) => ({
      label,
      value: label === this.value(at) ? "in force" : undefined,
      hint: setting.note ?? setting.title,
      choose: (): void => {
        panel.close();
        this.set(label);
      },
    }));
    panel.open(
      new MenuScreen(
        this.settingNames[at].length > 4 ? this.settingNames[at] : `Setting ${this.settingNames[at]}`,
        () => items,
      ),
    );
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const name = this.settingNames[this.cursor.at];
    return [
      this.findKey(),
      false,
      this.isEntered(name) && { label: "DEFAULT", press: () => this.restore(name) },
      false,
      { label: "BACKLASH", press: () => panel.open(new BacklashScreen(panel)) },
    ];
  }

  private set(text: string): void {
    const { at } = this.cursor;
    const setting = this.settingAt(at);
    const name = this.settingNames[at];
    // A digit is a slip here, and not a switch's 0 or 1.
    if ("choices" in setting && !setting.choices.includes(text.trim()))
      throw new Refusal(`Make it ${this.wanted(setting)}. ENTER alone lists them.`);
    if ("min" in setting && !(isNumber(text) && accepts(this.panel.cnc, setting, readNumber(text))))
      throw new Refusal(`It cannot be ${text || "empty"}. Make it ${this.wanted(setting)}.`);
    this.change({ do: "setSetting", name, value: "min" in setting ? readNumber(text) : text.trim() });
  }

  private restore(name: string): void {
    const { panel } = this;
    refuseLocked(panel, "settings");
    const question = `Drop the entry for ${name}? The machine file's value, or else the default, then counts.`;
    panel.confirm(question, "DROP", () => this.change({ do: "clearSetting", name }));
  }

  private change(command: Command): void {
    const { panel } = this;
    const { at } = this.cursor;
    const old = this.value(at);
    refuseLocked(panel, "settings");
    panel.controller.command(command);
    this.stale = true;
    panel.say(`${this.settingAt(at).title}: ${old} → ${this.value(at)}`);
  }
}
