// The screen behind each page key, and the menu of all the others.
import { HelpScreen } from "./help/help.ts";
import type { Panel } from "./panel.ts";
import { LibraryScreen } from "./programs/library.ts";
import { MdiScreen } from "./programs/mdi.ts";
import { WiringScreen } from "./port/wiring.ts";
import { CheckScreen } from "./prove/check.ts";
import { PlotScreen } from "./prove/plot.ts";
import { AlarmScreen } from "./run/alarm.ts";
import { JogScreen } from "./run/jog.ts";
import { RunScreen } from "./run/run.ts";
import type { Screen } from "./screen.ts";
import { guideMenu, offsetPage } from "./tables/open.ts";
import { MenuScreen } from "./widgets/menu.ts";

type Opener = (panel: Panel) => Screen;

/** A label, a hint, and the screen. */
const MENU: readonly (readonly [string, string, Opener])[] = [
  ["Check the program", "Finds its errors, its reach and its time.", (panel) => new CheckScreen(panel)],
  ["Plot the program", "Draws its path. Nothing moves.", (panel) => new PlotScreen(panel)],
  ["Set-up guides", "Touch off, find an edge or a centre, set tools.", guideMenu],
  ["Alarms and messages", "The present alarm, past ones, and messages.", (panel) => new AlarmScreen(panel)],
  ["Inputs and outputs", "Each switch and relay as it is now, with its pin.", (panel) => new WiringScreen(panel)],
];

function menu(panel: Panel): Screen {
  const items = MENU.map(([label, hint, open]) => ({ label, hint, choose: () => panel.open(open(panel)) }));
  return new MenuScreen("Menu", () => items);
}

export const PAGES = {
  RUN: (panel) => new RunScreen(panel),

  JOG: (panel) => new JogScreen(panel),

  PROG: (panel) => new LibraryScreen(panel),

  OFFSET: offsetPage,

  MDI: (panel) => new MdiScreen(panel),

  MENU: menu,

  HELP: (panel) => new HelpScreen(panel),
} as const satisfies Record<string, Opener>;
