// Settings, under their Haas numbers. A parameter is a setting named P and its number.
import type { Cnc } from "../../../machining/cnc.ts";
import { LARGE_CHANGE } from "../../../machining/layout.ts";
import {
  checkSetting,
  choice,
  flag,
  matchChoice,
  number,
  type NumberSetting,
  type Setting,
  type SettingTable,
  usualValue,
  type WordSetting,
  wordSetting,
} from "../../../machining/settings.ts";
import { mmPer } from "../../../machining/tables.ts";
import { MM_PER_INCH, type Units } from "../../../machine/machine.ts";
import { ProgramError } from "../../../program/error.ts";
import { differences, type Haas } from "./modes.ts";

export function length(title: string, otherwiseInches: number, min = 0, note?: string): NumberSetting {
  return { title, note, otherwise: otherwiseInches * MM_PER_INCH, min, max: 100_000, unit: "length" };
}

const lockOut = (name: string): Setting => flag(`Lock out ${name}`, false, "No job starts while that switch is on.");
const STILL = "A program can still change them.";

export const commonSettings: SettingTable = {
  8: flag("Lock the programs", false, "The pendant cannot edit, rename or delete one."),
  9: {
    ...choice("Units of programs", ["INCH", "MM"], "By default the machine's, which the pendant always shows."),
    byMachine: ({ machine }) => machine.units.toUpperCase(),
  },
  10: flag("Rapids at most 50 %", false, "A time estimate leaves this out."),
  16: lockOut("dry run"),
  17: lockOut("optional stop"),
  18: lockOut("block skip"),
  23: flag("Bar O9xxx from the port", false, "Those programs are neither sent nor received."),
  32: choice("Coolant codes", ["NORMAL", "OFF", "IGNORE"], "OFF refuses them."),
  41: flag("Send spaces", false, "Between words, on the serial port."),
  42: flag("Stop after a tool change", false),
  43: choice("Entry of compensation", ["A", "B"]),
  44: number("Least arc feed, %", 50, 1, 100, "Inside an arc, under compensation."),
  52: length("G83 lift beyond R", 0),
  56: flag("M30 restores G codes", true, "So does a reset."),
  58: choice("Corners of compensation", ["FANUC", "YASNAC"]),
  69: flag("DPRNT pads with spaces", false),
  70: flag("POPEN sends DC2", true, "And PCLOS sends DC4."),
  77: choice("F without a point", ["DEFAULT", "INTEGER", ".1", ".01", ".001", ".0001"]),
  83: flag("M30 clears overrides", false),
  85: {
    ...length("Largest corner rounding", 0.025, 0, "By default the machine's tolerance."),
    byMachine: ({ machine }) => machine.toleranceMm,
  },
  88: flag("Reset clears overrides", false, "So does an abort."),
  118: flag("M99 counts a part", false, "In the main program."),
  119: flag("Lock the offsets", false, STILL),
  120: flag("Lock the variables", false, STILL),
  133: flag("Repeatable tapping", false, "Has no effect: every rigid tap starts at the same angle."),
  142: { ...LARGE_CHANGE, max: 100_000 },
  143: flag("Answer Q and E requests", true, "On the serial port."),
  156: flag("Send offsets too", false, "With a program, on the serial port."),
  162: flag("No point is whole units", false, "For a dimension. Otherwise it counts least increments."),
  187: flag("Echo Q and E requests", false),
};

/** No program is refused for these until it uses them. */
export const uncheckedSettings: SettingTable = {
  24: { ...choice("Leader on the port", ["NONE", "BLANK"]), also: /./ },
  25: { ...choice("Line end on the port", ["CR LF", "LF ONLY", "LF CR CR", "CR ONLY"]), also: /^(CR|LF|ONLY| )+$/ },
  ...Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [
      `P${81 + index}`,
      number(
        `${index < 10 ? "M" : "G"} code that calls O${9000 + index}`,
        0,
        0,
        index < 10 ? 9999 : 255,
        "0 for none.",
      ),
    ]),
  ),
};

/** Whether the operator or the machine file has given it a value. */
export function isSet(cnc: Haas, setting: number): boolean {
  return cnc.setting(`${setting}`) !== undefined;
}

/** This and the rest never refuse, since a reset reads settings too. `checkSettings` does. */
export function choiceOf(cnc: Haas, setting: number): string {
  const row = differences(cnc).settings[setting] as WordSetting;
  const given = cnc.setting(`${setting}`);
  return (given === undefined ? given : matchChoice(row, given)) ?? usualValue(cnc, row);
}

export function unitsOf(cnc: Haas): Units {
  return choiceOf(cnc, 9) === "MM" ? "mm" : "inch";
}

export function isYasnac(cnc: Haas): boolean {
  return choiceOf(cnc, 33) === "YASNAC";
}

export function isOn(cnc: Haas, setting: number): boolean {
  return choiceOf(cnc, setting) === "ON";
}

/** For the serial port, which may speak as a Haas under any dialect, and with no program to check the settings first. */
export function commonSwitch(cnc: Cnc, setting: number): boolean {
  return wordSetting(cnc, `${setting}`, commonSettings[setting] as WordSetting) === "ON";
}

export function numberOf(cnc: Haas, setting: number): number {
  const given = Number(cnc.setting(`${setting}`));
  return Number.isNaN(given) ? (differences(cnc).settings[setting].otherwise as number) : given;
}

/** In millimetres. The operator enters a length in the units of setting 9, and the machine file has its own. */
export function lengthOf(cnc: Haas, setting: number): number {
  const value = numberOf(cnc, setting);
  if (!isSet(cnc, setting)) return value;
  return value * mmPer(cnc.tables.setting(`${setting}`) === undefined ? cnc.machine.units : unitsOf(cnc));
}

/** As a variable reads it: a length in the program's units, and a word as its place in the list, from 0. */
export function settingValue(cnc: Haas, setting: number): number | undefined {
  const row: Setting | undefined = differences(cnc).settings[setting];
  if (!row) {
    const given = cnc.setting(`${setting}`);
    return typeof given === "number" ? given : Number(given === "ON");
  }
  if ("choices" in row) return row.choices.indexOf(choiceOf(cnc, setting));
  return "unit" in row ? lengthOf(cnc, setting) / cnc.unitMm : numberOf(cnc, setting);
}

/** A wrong setting is refused before the first block, and not in the middle of a cut. */
export function checkSettings(cnc: Haas): void {
  const { settings } = differences(cnc);
  for (const name in settings) if (cnc.setting(name) !== undefined) checkSetting(cnc, name, settings[name]);
}

export function parameterOf(cnc: Haas, parameter: number): number {
  const value = Number(cnc.setting(`P${parameter}`) ?? 0);
  if (Number.isFinite(value)) return value;
  throw new ProgramError(`parameter ${parameter} is not a number. Correct the setting P${parameter}.`);
}
