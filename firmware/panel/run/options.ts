// The run-time switches: how a program is read, and the ways of proving one.
import type { Switches } from "../../control/rig.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen } from "../widgets/menu.ts";

/** The switch, its label, its flag on the run screen, and what it does. */
export const SWITCHES: readonly (readonly [keyof Switches, string, string, string])[] = [
  ["singleBlock", "Single block", "", "Holds after each block."],
  ["optionalStop", "Optional stop", "M1", "Holds at M1."],
  ["blockSkip", "Block skip", "SKIP", "Leaves out lines that start with /."],
  ["dryRun", "Dry run", "DRY", "Feeds and rapids run at the dry-run rate."],
  ["lockZ", "Lock Z", "NO-Z", "Z stays where it is."],
  ["lockMST", "Lock M, S and T", "NO-MST", "No spindle, coolant, outputs or tool changes."],
];

export function flip({ controller }: Panel, name: keyof Switches): void {
  controller.command({ do: "switch", [name]: !controller.rig.switches[name] });
}

export function optionsMenu(panel: Panel): Screen {
  const { switches } = panel.controller.rig;
  return new MenuScreen("Run options", () =>
    SWITCHES.map(([name, label, , hint]) => ({
      label,
      hint,
      value: switches[name] ? "ON" : "off",
      choose: () => flip(panel, name),
    })),
  );
}
