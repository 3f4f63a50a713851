// Settings, under their Haas numbers. A parameter is a setting named P and its number.
import type { Cnc } from "../../../machining/cnc.ts";
import { numberSetting, switchSetting, wordSetting } from "../../../machining/settings.ts";
import { mmPer } from "../../../machining/tables.ts";
import { MM_PER_INCH } from "../../../machine/machine.ts";
import { ProgramError } from "../../../program/error.ts";
import { differences, type Haas, type Setting, type SettingTable } from "./modes.ts";

/** The first is the default. */
export function choice(...choices: string[]): Setting {
  return { choices, otherwise: choices[0] };
}

const [OFF, ON] = ["OFF", "ON"].map((otherwise): Setting => ({ choices: ["OFF", "ON"], otherwise }));

export function flag(on: boolean): Setting {
  return on ? ON : OFF;
}

export function number(otherwise: number, min: number, max: number): Setting {
  return { otherwise, min, max };
}

export function length(otherwiseInches: number, min = 0): Setting {
  return { otherwise: otherwiseInches, min, max: 100_000, isLength: true };
}

export const commonSettings: SettingTable = {
  8: OFF,
  9: choice("INCH", "MM"),
  10: OFF,
  16: OFF,
  17: OFF,
  18: OFF,
  22: length(0.05),
  23: OFF,
  28: ON,
  32: choice("NORMAL", "OFF", "IGNORE"),
  33: choice("FANUC", "HAAS", "YASNAC"),
  41: OFF,
  42: OFF,
  43: choice("A", "B"),
  44: number(50, 1, 100),
  45: OFF,
  47: OFF,
  52: length(0),
  56: ON,
  58: choice("FANUC", "YASNAC"),
  69: OFF,
  70: ON,
  77: choice("DEFAULT", "INTEGER", ".1", ".01", ".001", ".0001"),
  83: OFF,
  85: length(0.025),
  88: OFF,
  118: OFF,
  119: OFF,
  120: OFF,
  133: OFF,
  142: length(0.25),
  143: ON,
  156: OFF,
  162: OFF,
  187: OFF,
};

/** Whether the operator or the machine file has given it a value. */
export function isSet(cnc: Haas, setting: number): boolean {
  return cnc.setting(`${setting}`) !== undefined;
}

function givenChoice(cnc: Cnc, setting: number, choices: readonly string[]): string | undefined {
  const given = cnc.setting(`${setting}`);
  if (given === undefined || choices.includes(given as string)) return given as string | undefined;
  // A settings file has a switch as 0 or 1.
  if (choices[0] === "OFF" && choices.length === 2 && typeof given === "number") return choices[given];
  // YAML reads `.1` as a number.
  return choices.find((word) => word === `${given}`.toUpperCase() || Number(word) === Number(given));
}

/** This and the rest never refuse, since a reset reads settings too. `checkSettings` does. */
export function choiceOf(cnc: Haas, setting: number): string {
  const { choices, otherwise } = differences(cnc).settings[setting] as Extract<Setting, { otherwise: string }>;
  return givenChoice(cnc, setting, choices) ?? (setting === 9 ? cnc.machine.units.toUpperCase() : otherwise);
}

export function isYasnac(cnc: Haas): boolean {
  return choiceOf(cnc, 33) === "YASNAC";
}

export function isOn(cnc: Haas, setting: number): boolean {
  return choiceOf(cnc, setting) === "ON";
}

/** For the serial port, which may speak as a Haas under any dialect, and with no program to check the settings first. */
export function commonSwitch(cnc: Cnc, setting: number): boolean {
  const { choices, otherwise } = commonSettings[setting] as Extract<Setting, { otherwise: string }>;
  const given = givenChoice(cnc, setting, choices);
  return given ? given === "ON" : switchSetting(cnc, `${setting}`, otherwise === "ON");
}

export function numberOf(cnc: Haas, setting: number): number {
  const given = Number(cnc.setting(`${setting}`));
  return Number.isNaN(given) ? (differences(cnc).settings[setting].otherwise as number) : given;
}

/** In millimetres. The operator enters a length in the units of setting 9, and the machine file has its own. */
export function lengthOf(cnc: Haas, setting: number): number {
  const value = numberOf(cnc, setting);
  if (!isSet(cnc, setting)) return value * MM_PER_INCH;
  return value * (cnc.tables.setting(`${setting}`) === undefined ? mmPer(cnc.machine.units) : cnc.unitMm);
}

/** As a variable reads it: a length in the program's units, and a word as its place in the list, from 0. */
export function settingValue(cnc: Haas, setting: number): number | undefined {
  const row: Setting | undefined = differences(cnc).settings[setting];
  if (!row) {
    const given = cnc.setting(`${setting}`);
    return typeof given === "number" ? given : Number(given === "ON");
  }
  if ("choices" in row) return row.choices.indexOf(choiceOf(cnc, setting));
  return row.isLength ? lengthOf(cnc, setting) / cnc.unitMm : numberOf(cnc, setting);
}

/** A wrong setting is refused before the first block, and not in the middle of a cut. */
export function checkSettings(cnc: Haas): void {
  const { settings } = differences(cnc);
  for (const name in settings) {
    const row = settings[name];
    if (!("choices" in row)) numberSetting(cnc, name, row.otherwise, row.min, row.max);
    else if (isSet(cnc, +name) && !givenChoice(cnc, +name, row.choices)) wordSetting(cnc, name, row.choices);
  }
}

export function parameterOf(cnc: Haas, parameter: number): number {
  const value = Number(cnc.setting(`P${parameter}`) ?? 0);
  if (Number.isFinite(value)) return value;
  throw new ProgramError(`parameter ${parameter} is not a number. Correct the setting P${parameter}.`);
}
