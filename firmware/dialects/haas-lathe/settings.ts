// The lathe's settings, by Haas number.
import { choice, flag, number, type SettingTable } from "../../machining/settings.ts";
import { commonSettings, length, uncheckedSettings } from "../haas/common/settings.ts";

export const settings: SettingTable = {
  ...commonSettings,
  22: length("Peck clearance", 0.05, 0, "The back-off in G74 and G75, and the gap in G83."),
  28: flag("Cycle drills in place", true, "A drilling cycle may lack X and Z."),
  33: choice("Style of T, G50 and G51", ["FANUC", "YASNAC"], "Also how a type II profile is chosen."),
  45: flag("Mirror X", false),
  47: flag("Mirror Z", false),
  72: length("Roughing depth", 0.1, 0.0001, "For G71 and G72 without D."),
  73: length("Roughing back-off", 0.05),
  85: { ...commonSettings[85], otherwise: 1.27 } as SettingTable[string],
  86: length("G76 finish allowance", 0),
  95: number("Thread pull-out, leads", 1, 0, 29.999),
  96: number("Thread pull-out angle", 45, 0, 89),
  99: length("G76 least step", 0.001),
  102: length("Diameter for feed on C", 1, 0.0001),
  164: number("Top rpm until a G50 S", 0, 0, 100_000, "0 for no cap."),
  165: number("M38 swing, rpm", 100, 0, 10_000),
  166: number("M38 period, 0.1 s", 30, 1, 10_000),
  232: number("P of a G76 without one", 1, 1, 4),
};

export const allSettings: SettingTable = {
  ...settings,
  P65: number("Turret stations", 0, 0, 99, "0 for any number."),
  ...uncheckedSettings,
};
