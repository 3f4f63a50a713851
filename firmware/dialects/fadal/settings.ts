// The SETP settings that change what a program does.
import { numberSetting, wordSetting } from "../../machining/settings.ts";
import { ProgramError } from "../../program/error.ts";
import type { Fadal } from "./modes.ts";

/** The usual value comes first. */
const CHOICES = {
  "IMM. FIXED CYCLE": ["NO", "YES"],
  "CRC MODE": ["M96", "M97"],
  "TOOL TABLE": ["DIAMETER", "RADIUS"],
  "SPINDLE AFTER M6": ["NO", "YES"],
  "M7/M8": ["M8=FLOOD", "M7=FLOOD"],
} as const;
const DEFAULTS = ["G0", "G1", "G90", "G91", "G17", "G18", "G19", "INCH", "METRIC"];

export const settingNames = [
  ...Object.keys(CHOICES),
  "DEFAULT",
  "AXES",
  "A-AXIS RATIO",
  "B-AXIS RATIO",
  "TOOL CHANGER CAP",
  "TIMERS",
  "PU FORMAT",
];

function textOf(cnc: Fadal, name: string): string | undefined {
  const value = cnc.setting(name);
  return value === undefined ? value : String(value).toUpperCase().trim();
}

function wrong(name: string, text: string, wanted: string): ProgramError {
  return new ProgramError(`the setting "${name}" cannot be "${text}". Make it ${wanted}.`);
}

export function choice<Name extends keyof typeof CHOICES>(cnc: Fadal, name: Name): (typeof CHOICES)[Name][number] {
  return wordSetting(cnc, name, CHOICES[name]);
}

export const changerCapacity = (cnc: Fadal): number => numberSetting(cnc, "TOOL CHANGER CAP", 21, 1, 99);

export const gearRatio = (cnc: Fadal, axis: string): number => numberSetting(cnc, `${axis}-AXIS RATIO`, 90, 1, 360);

export const timersOn = (cnc: Fadal): boolean => (textOf(cnc, "TIMERS") ?? "OFF") !== "OFF";

export const entersRadius = (cnc: Fadal): boolean => cnc.modes.format === 2 && choice(cnc, "TOOL TABLE") === "RADIUS";

/** Millimetres of diameter for one unit in the tool table's D column. */
export function diameterUnitMm(cnc: Fadal): number {
  return cnc.unitMm * (entersRadius(cnc) ? 2 : 1);
}

/** Whether the AXES setting, if there is one, leaves this rotary axis out. */
export function lacksAxis(cnc: Fadal, name: string): boolean {
  return textOf(cnc, "AXES")?.includes(name) === false;
}

/** The entries of DEFAULT, such as G1 and G91. */
export function defaults(cnc: Fadal): string[] {
  const text = textOf(cnc, "DEFAULT") ?? "";
  const entries = text.split(/[ ,;]+/).filter(Boolean);
  if (entries.some((entry) => !DEFAULTS.includes(entry)))
    throw wrong("DEFAULT", text, `a list from ${DEFAULTS.join(", ")}`);
  if (entries.includes(cnc.modes.units === "inch" ? "METRIC" : "INCH"))
    throw wrong("DEFAULT", text, `agree with the machine's units, which are ${cnc.modes.units}`);
  return entries;
}

/** So that a slip shows before anything moves. */
export function checkSettings(cnc: Fadal): void {
  for (const name of Object.keys(CHOICES)) choice(cnc, name as keyof typeof CHOICES);
  defaults(cnc);
  changerCapacity(cnc);
}
