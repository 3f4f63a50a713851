// The SETP settings that change what a program does.
import type { Cnc } from "../../machining/cnc.ts";
import { PLAIN_LAYOUT } from "../../machining/layout.ts";
import * as declare from "../../machining/settings.ts";
import type { Fadal } from "./modes.ts";

const DEFAULTS = ["G0", "G1", "G90", "G91", "G17", "G18", "G19"];
const ratio = (axis: string): declare.Setting =>
  declare.number(`Gear ratio of ${axis}`, 90, 1, 360, "That for which a cam wrap's Q was worked out.");

/** Those that are checked before every program. */
const CHECKED = {
  DEFAULT: {
    title: "Modes at power-up",
    otherwise: "G0 G90 G17",
    wanted: `a list from ${DEFAULTS.join(", ")}`,
    note: "It may also name the machine's own units, as INCH or METRIC.",
    accepts: ({ machine }: Cnc, text: string) =>
      entriesOf(text).every(
        (entry) => DEFAULTS.includes(entry) || entry === (machine.units === "inch" ? "INCH" : "METRIC"),
      ),
  },
  "IMM. FIXED CYCLE": declare.choice(
    "Cycle drills in place",
    ["NO", "YES"],
    "In Format 1, a cycle's own block drills without X or Y.",
  ),
  "CRC MODE": declare.choice(
    "Usual corners",
    ["M96", "M97"],
    "Under cutter compensation M96 rolls, and M97 goes to a point.",
  ),
  "TOOL TABLE": declare.choice("Size in the tool table", ["DIAMETER", "RADIUS"], "In Format 2 only."),
  "SPINDLE AFTER M6": declare.choice("M6 restarts the spindle", ["NO", "YES"]),
  "M7/M8": declare.choice("Which code is flood", ["M8=FLOOD", "M7=FLOOD"]),
  "TOOL CHANGER CAP": declare.number("Pockets in the changer", 21, 1, 99),
} as const;

export const settings: declare.SettingTable = {
  ...CHECKED,
  AXES: {
    title: "Axes in use",
    note: "A rotary axis that is left out is refused. By default they are the machine's.",
    otherwise: "",
    byMachine: ({ machine }) => [..."XYZABC"].filter((_, axis) => machine.axes[axis]).join(","),
    wanted: "a list such as X,Y,Z,A",
    accepts: (_, text) => /^[XYZABC ,]+$/.test(text),
  },
  "A-AXIS RATIO": ratio("A"),
  "B-AXIS RATIO": ratio("B"),
  TIMERS: {
    ...declare.flag("Macros see tool timers", false, "TT and TU. Tool life is counted either way."),
    also: /^\d$/,
  },
  "PU FORMAT": {
    ...declare.choice("What PU sends", ["TAPE", "FILE"], "FILE leaves out the tape's leader."),
    also: /TAPE|PUNCH/,
  },
  ...PLAIN_LAYOUT.settings,
};

function textOf(cnc: Fadal, name: string): string | undefined {
  const value = cnc.setting(name);
  return value === undefined ? value : String(value).toUpperCase().trim();
}

function entriesOf(text: string): string[] {
  return text.split(/[ ,;]+/).filter(Boolean);
}

export function choice(cnc: Fadal, name: keyof typeof CHECKED): string {
  return declare.wordSetting(cnc, name);
}

export const changerCapacity = (cnc: Fadal): number => declare.numberSetting(cnc, "TOOL CHANGER CAP");

export const gearRatio = (cnc: Fadal, axis: string): number =>
  declare.numberSetting(cnc, `${axis}-AXIS RATIO`, settings["A-AXIS RATIO"] as declare.NumberSetting);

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
  return entriesOf(textOf(cnc, "DEFAULT") ?? "");
}

/** So that a slip shows before anything moves. */
export function checkSettings(cnc: Fadal): void {
  for (const [name, setting] of Object.entries(CHECKED)) declare.checkSetting(cnc, name, setting);
}
