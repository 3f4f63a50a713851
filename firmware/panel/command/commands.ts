// What differs when a command is typed at the panel: those that belong to a screen open it, and the locks hold.
import { Refusal } from "../../control/alarm.ts";
import { choose, type FadalCommand, type FadalCommands, type Reply } from "../../link/fadal/command-line.ts";
import { nameIn } from "../../link/fadal/names.ts";
import type { Fields } from "../../link/fadal/tables.ts";
import { hasSwitches, UPKEEP } from "../../link/fadal/upkeep.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import { WiringScreen } from "../port/wiring.ts";
import { openEditor } from "../programs/editor.ts";
import { LibraryScreen } from "../programs/library.ts";
import { MdiScreen } from "../programs/mdi.ts";
import { PlotScreen } from "../prove/plot.ts";
import { homeMenu } from "../run/home.ts";
import { JogScreen } from "../run/jog.ts";
import type { Screen } from "../screen.ts";
import { guideMenu, lifeTable, settingsTable, toolTable, variableTable, workTable } from "../tables/open.ts";
import type { PanelLine } from "./command.ts";
import { AT_THE_PORT } from "./port.ts";

function atPanel(fields: string, summary: string, run: (line: PanelLine, fields: Fields) => Reply): FadalCommand {
  return { fields, summary, run: (line, values) => run(line as PanelLine, values) };
}

function opens(summary: string, make: (panel: Panel) => Screen, fields = ""): FadalCommand {
  return atPanel(fields, summary, ({ panel }) => panel.open(make(panel)));
}

/** The jog keys give the direction. */
function jog(name: string, sign: string): FadalCommand {
  return opens(sign === "+" && name === "X" ? "Jog that axis; also JX-, JY+ and so on" : "", (panel) => {
    const axis = AXIS_NAMES.indexOf(name);
    if (!panel.cnc.machine.axes[axis]) throw new Refusal(`This machine has no ${name} axis.`);
    panel.jogging.select(axis);
    return new JogScreen(panel);
  });
}

export const PANEL_COMMANDS: FadalCommands = {
  ...AT_THE_PORT,
  ...Object.fromEntries(
    [...AXIS_NAMES].flatMap((name) => [..."+-"].map((sign) => [`J${name}${sign}`, jog(name, sign)])),
  ),
  CS: atPanel("", UPKEEP.CS.summary, (line) =>
    hasSwitches(line) ? line.panel.open(homeMenu(line.panel)) : UPKEEP.CS.run(line, []),
  ),
  DF: opens("The fixture offsets", (panel) => workTable(panel)),
  DI: opens("The inputs and outputs", (panel) => new WiringScreen(panel)),
  DR: opens("Plot the active program", (panel) => new PlotScreen(panel)),
  DT: opens("The tool table", (panel) => toolTable(panel), "page"),
  DTT: opens("Tool life", (panel) => lifeTable(panel)),
  DV: opens("The variables", (panel) => variableTable(panel)),
  LE: atPanel("", "Teach, in the editor", ({ panel, active }) => {
    openEditor(panel, active);
    panel.warn("Move to the block that taught ones are to follow. Then press MORE until TEACH shows.");
  }),
  MD: opens("Run typed blocks", (panel) => new MdiScreen(panel)),
  PA: atPanel("", "Edit the active program", ({ panel, active }) => openEditor(panel, active)),
  PR: atPanel("n", "Make a program active; alone, the library", function* (line, fields) {
    if (fields[0] === undefined) return line.panel.open(new LibraryScreen(line.panel));
    yield* choose(line, fields);
    line.store.choose(line.active);
  }),
  SETP: opens("The settings", (panel) => settingsTable(panel)),
  UT: atPanel("tool", "Load a tool; alone, the set-up guides", ({ panel }, [tool]) => {
    if (tool === undefined) return panel.open(guideMenu(panel));
    panel.offer("Load a tool", `The spindle will stop, and the machine will make a change to tool ${tool}.`, () =>
      panel.controller.command({ do: "loadTool", tool }),
    );
  }),
};

/** The editing commands, BL and RI look to the locks themselves, on the port too. */
export function refuseLockedCommand(panel: Panel, text: string): void {
  const name = nameIn(text);
  if (/^(TO|FO|SL|SET([HXYZAB]|CS))$/.test(name)) refuseLocked(panel, "offsets");
  else if (name === "NE" || name === "TA") refuseLocked(panel, "programs");
}
