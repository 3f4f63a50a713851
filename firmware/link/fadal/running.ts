// AU and SU: running the active program, and checking it.
import { Refusal } from "../../control/alarm.ts";
import { HOME_ROW } from "../../dialects/fadal/position.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { shownScale } from "../../machining/dialect.ts";
import { mmPer, WORK } from "../../machining/tables.ts";
import { readLines } from "../../program/lines.ts";
import { fixed } from "../ascii.ts";
import { blockNumberOf, open } from "../tape/programs.ts";
import { fittedAxes } from "./by-hand.ts";
import type { CommandLine, FadalCommands, Output } from "./command-line.ts";
import type { Fields } from "./tables.ts";

/** Enough of a line to hold its N word. */
export const LABEL_COLUMNS = 24;

function* lineOf({ controller, active }: CommandLine, number: number, after = 0): Generator<undefined, number, void> {
  const source = open(controller.memory, active);
  try {
    for (const { line, text } of readLines(source, undefined, LABEL_COLUMNS)) {
      if (line >= after && blockNumberOf(text) === number) return line;
      yield;
    }
  } finally {
    source.close();
  }
  throw new Refusal(`There is no block N${number}${after ? " from the first one on" : ""}. LI lists the program.`);
}

function* auto(line: CommandLine, [from, to, dry, direct]: Fields): Output {
  const { controller, active: program } = line;
  if (direct)
    throw new Refusal("AU always reads from the top, for the modes and the tool. Leave its last field empty.");
  const fromLine = from ? yield* lineOf(line, from) : undefined;
  const toLine = to ? yield* lineOf(line, to, fromLine) : undefined;
  line.refuseToRun();
  if (dry) controller.command({ do: "switch", dryRun: true });
  controller.command({ do: "run", program, fromLine, toLine });
  controller.command({ do: "hold" });
  yield "WAITING";
}

/** The position counts from home, which in another dialect is machine zero. */
function* sum(line: CommandLine): Output {
  const { controller, active, cnc } = line;
  controller.command({ do: "check", program: active });
  const { findings, survey } = controller;
  while (controller.state === "checking" && controller.survey === survey) yield;
  for (const { line, message } of findings) yield `LINE ${line}: ${message}`;
  if (findings.length > 0) return;
  yield "NO ERRORS";
  const words = fittedAxes(line).map((name) => {
    const axis = AXIS_NAMES.indexOf(name);
    const fromHome = survey!.position[axis] - cnc.tables.getAxis(WORK, HOME_ROW, axis);
    return `${name}=${fixed((fromHome * shownScale(cnc.dialect, axis)) / (axis < 3 ? mmPer(cnc.machine.units) : 1), 4)}`;
  });
  yield words.join(" ");
}

export const RUNNING: FadalCommands = {
  AU: { fields: "from,to,dry,direct", summary: "Run the active program, once START is pressed", run: auto },
  SU: { fields: "", summary: "Check the active program, and show where it ends", run: sum },
};
