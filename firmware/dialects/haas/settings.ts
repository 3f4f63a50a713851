// The mill's settings, by Haas number.
import type { SettingTable } from "./common/modes.ts";
import { choice, commonSettings, flag, length, number } from "./common/settings.ts";

const signedLength = length(0, -100_000);
const factor = number(1, 0.001, 8383);

/** The settings that mirror X, Y, Z, A, B and C, and those that give the diameter of the work on A and B. */
export const MIRROR_SETTINGS = [45, 46, 47, 48, 80, 250];
export const DIAMETER_SETTINGS = [34, 79];

export const settings: SettingTable = {
  ...commonSettings,
  ...Object.fromEntries(MIRROR_SETTINGS.map((setting) => [setting, flag(false)])),
  15: flag(true),
  27: choice("X+", "X-", "Y+", "Y-"),
  29: flag(false),
  34: length(0),
  35: length(0),
  40: choice("DIAMETER", "RADIUS"),
  49: flag(true),
  57: flag(false),
  59: signedLength,
  60: signedLength,
  61: signedLength,
  62: signedLength,
  63: length(0),
  71: number(1, 0, 8383),
  72: number(0, 0, 360),
  73: flag(false),
  79: length(0),
  86: flag(false),
  87: flag(false),
  108: flag(false),
  116: length(0),
  117: signedLength,
  130: number(1, 0, 9),
  188: factor,
  189: factor,
  190: factor,
  191: { choices: ["ROUGH", "MEDIUM", "FINISH"], otherwise: "MEDIUM" },
};
