// The mill's settings, by Haas number.
import { choice, flag, number, type SettingTable } from "../../machining/settings.ts";
import { commonSettings, length, uncheckedSettings } from "./common/settings.ts";

const LOWEST = -100_000;

/** The settings that mirror X, Y, Z, A, B and C, and those that give the diameter of the work on A and B. */
export const MIRROR_SETTINGS = [45, 46, 47, 48, 80, 250];
export const DIAMETER_SETTINGS = [34, 79];

const BY_DEGREES = "At 0, F counts degrees when nothing else moves.";

export const settings: SettingTable = {
  ...commonSettings,
  ...Object.fromEntries(MIRROR_SETTINGS.map((setting, axis) => [setting, flag(`Mirror ${"XYZABC"[axis]}`, false)])),
  ...Object.fromEntries(
    ["X+", "X-", "Y+", "Y-"].map((way, index) => [59 + index, length(`Stylus offset toward ${way}`, 0, LOWEST)]),
  ),
  ...Object.fromEntries(
    [..."XYZ"].map((axis, index) => [
      188 + index,
      number(`G51 scale of ${axis}`, 1, 0.001, 8383, "While setting 71 is 0."),
    ]),
  ),
  15: flag("H must match the tool", true),
  22: length("Peck clearance", 0.05),
  27: choice("Way of G76 and G77 shift", ["X+", "X-", "Y+", "Y-"]),
  28: flag("Cycle drills in place", true, "A cycle's own block drills without X or Y."),
  29: flag("G91 lasts one block", false),
  33: choice("Style of G52 and G92", ["FANUC", "HAAS", "YASNAC"]),
  34: length("Work diameter on A", 0, 0, BY_DEGREES),
  35: length("G60 overshoot", 0),
  40: choice("Size in the tool table", ["DIAMETER", "RADIUS"], "The numbers in the tool table stay as they are."),
  49: flag("Skip M6 to the same tool", true),
  57: flag("Exact stop over a hole", false, "A cycle stops exactly before its rapid down to R."),
  63: length("Tool setter's width", 0),
  71: number("G51 scale without P", 1, 0, 8383, "At 0, settings 188 to 190 apply."),
  72: number("G68 angle without R", 0, 0, 360),
  73: flag("G91 G68 adds its angle", false),
  79: length("Work diameter on B", 0, 0, BY_DEGREES),
  86: flag("Ignore M39", false),
  87: flag("M6 clears overrides", false),
  108: flag("G28 leaves whole turns", false, "On a rotary axis."),
  116: length("Pivot length", 0, 0, "Has no effect: put it in H or in setting 117."),
  117: length("Extra length under G143", 0, LOWEST),
  130: number("Tap retract factor", 1, 0, 9, "A tap comes out this many times as fast."),
  191: {
    ...choice("Smoothness", ["ROUGH", "MEDIUM", "FINISH"], "ROUGH is four times setting 85, and FINISH a quarter."),
    otherwise: "MEDIUM",
  },
};

const rotary = (axis: string): SettingTable[string] => ({
  ...flag(`Axis ${axis} is in use`, true, `OFF refuses the word ${axis}.`),
  also: /./,
});

export const allSettings: SettingTable = {
  ...settings,
  30: rotary("A"),
  78: rotary("B"),
  "LENGTH AT M6": {
    ...flag("M6 applies the length", false, "For programs without G43. ON with a tool setter."),
    byMachine: ({ machine }) => (machine.toolChange.setter ? "ON" : "OFF"),
  },
  ...uncheckedSettings,
};
