// A dialect's settings. Each is declared once, and that checks it, lists it at the pendant and documents it.
// The name is the control's own, as written or in capitals.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import { mmPer } from "./tables.ts";

interface Declared<Value> {
  /** Up to 24 characters. */
  readonly title: string;
  /** What else there is to know, in a sentence. */
  readonly note?: string;
  readonly otherwise: Value;
  /** In place of `otherwise`. The note says how it is found. */
  byMachine?(cnc: Cnc): Value;
}

export interface WordSetting extends Declared<string> {
  readonly choices: readonly string[];
  /** Other spellings that are taken. */
  readonly also?: RegExp;
}

/** A length or a speed is entered in the operator's units, and its `otherwise` is in millimetres. */
export interface NumberSetting extends Declared<number> {
  readonly min: number;
  readonly max: number;
  readonly unit?: "length" | "speed";
  /** Where the machine has a lower `max`. */
  most?(cnc: Cnc): number;
}

export interface TextSetting extends Declared<string> {
  /** Completes "Make it …". */
  readonly wanted: string;
  accepts(cnc: Cnc, capitals: string): boolean;
}

export type Setting = WordSetting | NumberSetting | TextSetting;
export type SettingTable = Readonly<Record<string, Setting>>;

const SWITCH = ["OFF", "ON"];

/** The first is the default. */
export function choice(title: string, choices: readonly string[], note?: string): WordSetting {
  return { title, note, choices, otherwise: choices[0] };
}

export function flag(title: string, on: boolean, note?: string): WordSetting {
  return { title, note, choices: SWITCH, otherwise: SWITCH[Number(on)] };
}

export function number(title: string, otherwise: number, min: number, max: number, note?: string): NumberSetting {
  return { title, note, otherwise, min, max };
}

export function size(title: string, otherwiseMm: number, unit: "length" | "speed", note?: string): NumberSetting {
  return { title, note, otherwise: otherwiseMm, min: 0, max: 1e6, unit };
}

/** The operator's entry, or else the machine file's. */
export function givenSetting(cnc: Cnc, name: string): number | string | undefined {
  return cnc.setting(name) ?? cnc.setting(name.toUpperCase());
}

export function usualValue<Value>(cnc: Cnc, setting: Declared<Value>): Value {
  return setting.byMachine?.(cnc) ?? setting.otherwise;
}

/** The choice that a value stands for, if any. */
export function matchChoice({ choices }: WordSetting, value: number | string): string | undefined {
  if (choices.includes(value as string)) return value as string;
  // A settings file has a switch as 0 or 1.
  if (choices === SWITCH && typeof value === "number") return choices[value];
  // YAML reads `.1` as a number.
  return choices.find((word) => word === `${value}`.toUpperCase() || Number(word) === Number(value));
}

/** Completes "Make it …". */
export function wantedFor(setting: Setting, cnc?: Cnc): string {
  if ("choices" in setting) return [...new Set([setting.otherwise, ...setting.choices])].join(" or ");
  if ("wanted" in setting) return setting.wanted;
  return `a number from ${setting.min} to ${(cnc && setting.most?.(cnc)) ?? setting.max}`;
}

export function accepts(cnc: Cnc, setting: Setting, value: number | string): boolean {
  const capitals = `${value}`.toUpperCase().trim();
  if ("choices" in setting) return matchChoice(setting, value) !== undefined || setting.also?.test(capitals) === true;
  if ("wanted" in setting) return setting.accepts(cnc, capitals);
  return Number(value) >= setting.min && Number(value) <= (setting.most?.(cnc) ?? setting.max);
}

/** What has been given, if anything. Throws a ProgramError if that is wrong. */
export function checkSetting(cnc: Cnc, name: string, setting: Setting): number | string | undefined {
  const value = givenSetting(cnc, name);
  if (value === undefined || accepts(cnc, setting, value)) return value;
  throw new ProgramError(`the setting "${name}" is ${JSON.stringify(value)}. Make it ${wantedFor(setting, cnc)}.`);
}

function declared<Kind extends Setting>({ dialect }: Cnc, name: string): Kind {
  return dialect.layout!.settings[name] as Kind;
}

export function wordSetting(cnc: Cnc, name: string, setting = declared<WordSetting>(cnc, name)): string {
  const value = checkSetting(cnc, name, setting);
  return value === undefined ? usualValue(cnc, setting) : (matchChoice(setting, value) ?? `${value}`);
}

export function switchSetting(cnc: Cnc, name: string): boolean {
  return wordSetting(cnc, name) !== "OFF";
}

/** A length or a speed is entered in the machine's units, whatever the program's are, and returned in millimetres. */
export function numberSetting(cnc: Cnc, name: string, setting = declared<NumberSetting>(cnc, name)): number {
  const value = checkSetting(cnc, name, setting);
  if (value === undefined) return usualValue(cnc, setting);
  return Number(value) * (setting.unit ? mmPer(cnc.machine.units) : 1);
}
