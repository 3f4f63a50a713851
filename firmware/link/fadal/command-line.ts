// Fadal's two-letter command line. It knows no port and no screen, so a terminal and a panel can share it.
import { Refusal } from "../../control/alarm.ts";
import type { Controller } from "../../control/controller.ts";
import { LAST_V, V_COLUMN } from "../../dialects/fadal/variables.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { mmPer, TOOL_LENGTH } from "../../machining/tables.ts";
import type { Store } from "../store.ts";
import { blockNumberOf, blocksOf, linesOf, nameOf, numberOf, open } from "../tape/programs.ts";
import { wordsOf } from "../tape/transfer.ts";
import { fixtureLines, readCommand, tableCommand, toolLines, TOOLS, wholeField, type Fields } from "./tables.ts";

/** Lines for the screen. An empty one is not shown: it only gives up the turn. */
export type Output = Generator<string, void, void>;

export interface FadalCommand {
  /** Its fields, and what it does, for MU. */
  readonly fields: string;
  readonly summary: string;
  /** It may throw a Refusal. */
  run(line: CommandLine, fields: Fields): Iterable<string> | void;
}

export type FadalCommands = Readonly<Record<string, FadalCommand>>;

function tableRow(name: string, fields: string, summary: string): FadalCommand {
  return {
    fields,
    summary,
    run({ controller, cnc }, values) {
      const command = tableCommand(cnc, name, values);
      if (command) controller.command(command);
    },
  };
}

function* auto({ controller, active: program }: CommandLine, [from, to, dry]: Fields): Output {
  if (to) throw new Refusal("AU cannot stop at a block. Put M0 there.");
  let fromLine = 0;
  if (from) {
    let found = false;
    for (const text of linesOf(open(controller.memory, program))) {
      fromLine++;
      if ((found = blockNumberOf(text) === from)) break;
      yield "";
    }
    if (!found) throw new Refusal(`There is no block N${from}. LI lists the program.`);
  }
  if (dry) controller.command({ do: "switch", dryRun: true });
  controller.command({ do: "run", program, fromLine: fromLine || undefined });
  controller.command({ do: "hold" });
  yield "WAITING";
}

function* list({ controller, active }: CommandLine, [from = 0, to = Infinity]: Fields): Output {
  let number = 0;
  for (const text of blocksOf(open(controller.memory, active))) {
    number = blockNumberOf(text) || number;
    yield number >= from && number <= to ? text : "";
  }
}

function* choose({ controller, store }: CommandLine, [number]: Fields): Output {
  const { memory } = controller;
  if (number === undefined) {
    for (const name of memory.names()) {
      const own = numberOf(memory, name);
      yield `${(own === undefined ? "" : `O${own}`).padEnd(7)}${name}${name === store.active ? "  ACTIVE" : ""}`;
    }
    return;
  }
  const name = yield* nameOf(memory, wholeField(number, 1, 9999, "The program"));
  if (name === undefined) throw new Refusal(`There is no program O${number}. PR lists them.`);
  store.active = name;
}

function* sum({ controller, active }: CommandLine): Output {
  controller.command({ do: "check", program: active });
  while (controller.state === "checking") yield "";
  for (const { line, message } of controller.findings) yield `LINE ${line}: ${message}`;
  if (controller.findings.length === 0) yield "NO ERRORS";
}

const COMMANDS: FadalCommands = {
  AU: { fields: "from,,dry", summary: "Run the active program, once START is pressed", run: auto },
  DF: { fields: "", summary: "Show the fixture offsets", run: ({ cnc }) => fixtureLines(cnc) },
  DT: { fields: "", summary: "Show the tool table", run: ({ cnc }) => toolLines(cnc) },
  DV: {
    fields: "",
    summary: "Show the variables that are not zero",
    *run({ cnc }) {
      for (let row = 1; row <= LAST_V; row++) {
        const value = cnc.tables.get(V_COLUMN, row);
        yield value ? `V${row}=${value}` : "";
      }
    },
  },
  FO: tableRow("FO", "n,x,y,z,a,b", "Set a fixture offset"),
  LI: { fields: "from,to", summary: "List the active program", run: list },
  MU: {
    fields: "",
    summary: "Show this menu",
    *run({ commands }) {
      for (const name of Object.keys(commands).sort()) {
        const { fields, summary } = commands[name];
        yield `${(fields ? `${name},${fields}` : name).padEnd(24)}${summary}`;
      }
    },
  },
  NE: {
    fields: "",
    summary: "Delete the active program",
    *run(line) {
      const { store, active } = line;
      yield line.confirm(`DELETE ${active}? (Y/N)`, () => {
        store.refuseInMotion();
        store.libraryOf(active).remove(active);
        store.active = undefined;
      });
    },
  },
  PR: { fields: "n", summary: "Make a program active; alone, list them", run: choose },
  SL: {
    fields: "tool,change",
    summary: "Take a tool's length from Z, or change it",
    run({ controller, cnc }, [number, change]) {
      const tool = wholeField(number, 1, TOOLS, "The tool");
      const changed = (cnc.tables.get(TOOL_LENGTH, tool) ?? 0) + (change ?? 0) * mmPer(cnc.machine.units);
      controller.command({ do: "setTool", tool, length: change ? changed : controller.rig.axes.position()[2] });
    },
  },
  SU: { fields: "", summary: "Check the active program without moving", run: sum },
  TO: tableRow("TO", "n,diameter,length", "Set a tool's offsets"),
};

export class CommandLine {
  readonly commands: FadalCommands;
  readonly cnc: Cnc;
  private onYes: (() => void) | undefined;

  /** `more` are the caller's own commands, such as those of the serial port. */
  constructor(
    readonly controller: Controller,
    readonly store: Store,
    more: FadalCommands = {},
  ) {
    this.commands = { ...COMMANDS, ...more };
    this.cnc = controller.job.interpreter.cnc;
  }

  /** The active program's name. Throws a Refusal if there is none. */
  get active(): string {
    const { active } = this.store;
    if (active === undefined) throw new Refusal("No program is active. Choose one with PR.");
    return active;
  }

  /** Whether the next line answers a question. */
  get asking(): boolean {
    return this.onYes !== undefined;
  }

  /** Returns the question. Any answer but Y is no. */
  confirm(question: string, onYes: () => void): string {
    this.onYes = onYes;
    return question;
  }

  /** The MANUAL key. */
  escape(): void {
    this.onYes = undefined;
  }

  /** Nothing happens until the output is read, a few lines a turn. A refusal is its last line, after "ERROR: ". */
  *run(text: string): Output {
    const { onYes, commands } = this;
    this.onYes = undefined;
    try {
      if (onYes) return text.trim().toUpperCase() === "Y" ? onYes() : undefined;
      if (text.trim() === "") return;
      if (!Object.hasOwn(commands, text.split(",")[0].trim().toUpperCase()))
        throw new Refusal("There is no such command. MU lists them.");
      const { name, fields } = readCommand(text);
      yield* commands[name].run(this, fields) ?? [];
    } catch (error) {
      yield `ERROR: ${wordsOf(error)}`;
    }
  }
}
