// The ways into the set-up screens, for the page keys, the menu and the command line.
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { ToolScreen } from "./tools.ts";
import { WorkScreen } from "./work.ts";

export { guideMenu } from "../guides/menu.ts";

export function workTable(panel: Panel): Screen {
  return new WorkScreen(panel);
}

export function toolTable(panel: Panel): Screen {
  return new ToolScreen(panel);
}

/** A second press of OFFSET turns to the other table. */
export function offsetPage(panel: Panel): Screen {
  return panel.top instanceof WorkScreen ? toolTable(panel) : workTable(panel);
}
