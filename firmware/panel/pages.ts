// The screen behind each page key, and the menu of all the others.
import type { Key } from "../board/pendant.ts";
import { CommandScreen } from "./command/command.ts";
import { HelpScreen } from "./help/help.ts";
import type { Panel } from "./panel.ts";
import { LibraryScreen } from "./programs/library.ts";
import { MdiScreen } from "./programs/mdi.ts";
import { backupMenu } from "./port/backup.ts";
import { PortScreen } from "./port/port.ts";
import { WiringScreen } from "./port/wiring.ts";
import { CheckScreen } from "./prove/check.ts";
import { PlotScreen } from "./prove/plot.ts";
import { AlarmScreen } from "./run/alarm.ts";
import { JogScreen } from "./run/jog.ts";
import { RunScreen } from "./run/run.ts";
import type { Screen } from "./screen.ts";
import { calculator, guideMenu, offsetPage, settingsTable, timersScreen, variableTable } from "./tables/open.ts";
import { MenuScreen, type MenuItem } from "./widgets/menu.ts";

type Opener = (panel: Panel) => Screen;

/** A label, a hint, and the screen. */
const MENU: readonly (readonly [string, string, Opener])[] = [
  ["Command line", "Fadal commands. Or just start typing one, as AU.", (panel) => new CommandScreen(panel)],
  ["Check the program", "Finds its errors, its reach and its time.", (panel) => new CheckScreen(panel)],
  ["Plot the program", "Draws its path. Nothing moves.", (panel) => new PlotScreen(panel)],
  ["Set-up guides", "Touch off, find an edge or a centre, set tools.", guideMenu],
  ["Variables", "The numbers that macros keep.", variableTable],
  ["Settings", "The dialect's settings, and backlash.", settingsTable],
  ["Timers and tool life", "Running times, part counters, and each tool's life.", timersScreen],
  ["Speeds and feeds", "Works out rpm and feed, for a cutter or a tap.", calculator],
  ["Alarms and messages", "The present alarm, past ones, and messages.", (panel) => new AlarmScreen(panel)],
  ["Send, receive and DNC", "Programs and tables, over the RS-232 port.", (panel) => new PortScreen(panel)],
  ["Backup and restore", "Programs, tables and settings, on the SD card.", backupMenu],
  ["Inputs and outputs", "Each switch and relay as it is now, with its pin.", (panel) => new WiringScreen(panel)],
];

/** A letter starts a command. */
class MainMenu extends MenuScreen {
  constructor(
    private readonly panel: Panel,
    items: readonly MenuItem[],
  ) {
    super("Menu", () => items);
  }

  override key(key: Key): boolean {
    if (!/^[A-Z]$/.test(key)) return super.key(key);
    this.panel.open(new CommandScreen(this.panel));
    return this.panel.input.edit(key);
  }
}

function menu(panel: Panel): Screen {
  const items = MENU.map(([label, hint, open]) => ({ label, hint, choose: () => panel.open(open(panel)) }));
  return new MainMenu(panel, items);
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
