// The ways into the set-up screens, for the page keys, the menu and the command line.
import { Refusal } from "../../control/alarm.ts";
import { layoutOf } from "../../machining/layout.ts";
import { CalculatorScreen } from "../guides/calculator.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { LifeScreen } from "./life.ts";
import { SettingsScreen } from "./settings.ts";
import { TimersScreen } from "./timers.ts";
import { ToolScreen } from "./tools.ts";
import { VariableScreen } from "./variables.ts";
import { WorkScreen } from "./work.ts";

export { guideMenu } from "../guides/menu.ts";

export function workTable(panel: Panel): Screen {
  return new WorkScreen(panel);
}

export function toolTable(panel: Panel): Screen {
  return new ToolScreen(panel);
}

export function variableTable(panel: Panel): Screen {
  if (!layoutOf(panel.cnc).variables) throw new Refusal(`The ${panel.cnc.dialect.name} dialect has no variables.`);
  return new VariableScreen(panel);
}

export function settingsTable(panel: Panel): Screen {
  return new SettingsScreen(panel);
}

export function lifeTable(panel: Panel): Screen {
  return new LifeScreen(panel);
}

export function timersScreen(panel: Panel): Screen {
  return new TimersScreen(panel);
}

export function calculator(panel: Panel): Screen {
  return new CalculatorScreen(panel);
}

/** A second press of OFFSET turns to the other table. */
export function offsetPage(panel: Panel): Screen {
  return panel.top instanceof WorkScreen ? toolTable(panel) : workTable(panel);
}
