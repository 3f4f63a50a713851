// The run-time switches: how a program is read, and the ways of proving one.
import { PROVING } from "../../control/entries.ts";
import type { Switches } from "../../control/rig.ts";
import type { Page } from "../draw/page.ts";
import { CAUTION, TINY, TINY_COLUMNS, type Style } from "../draw/theme.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen } from "../widgets/menu.ts";
import { modalCodes } from "./modes.ts";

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

/** The labels of the switches that are on, and make the machine move otherwise than a program says. */
export function provingSwitches({ controller }: Panel): string[] {
  return SWITCHES.filter(([name]) => PROVING.includes(name) && controller.rig.switches[name]).map(([, label]) => label);
}

/** The modes in force. Switches that change what a program does come first, and in amber. */
export function paintModes(page: Page, panel: Panel, y: number, style: Style): void {
  const { switches } = panel.controller.rig;
  let flags = "";
  for (const [name, , flag] of SWITCHES) if (flag && switches[name]) flags += `${flag} `;
  const columns = TINY_COLUMNS - flags.length;
  page.text(4, y, 6 * flags.length, flags, CAUTION | TINY);
  page.text(4 + 6 * flags.length, y, 6 * columns, modalCodes(panel, columns), style | TINY);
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
