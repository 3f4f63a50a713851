// Fadal's two-letter command line. It knows no port and no screen, so a terminal and a panel can share it.
import { Refusal } from "../../control/alarm.ts";
import { refuseUnheard } from "../../control/commands.ts";
import type { Controller } from "../../control/controller.ts";
import { refuseToCut, refuseUntrusted } from "../../control/interlocks.ts";
import type { Prompt } from "../../control/rig.ts";
import { HOME_ROW } from "../../dialects/fadal/position.ts";
import { LAST_V, V_COLUMN } from "../../dialects/fadal/variables.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { mmPer, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import type { Store } from "../store.ts";
import { blockNumberOf, blocksOf, linesOf, nameOf, numberOf, open } from "../tape/programs.ts";
import { wordsOf } from "../tape/transfer.ts";
import { BY_HAND } from "./by-hand.ts";
import { shortName, whyUnknown } from "./names.ts";
import { fixtureLines, readCommand, tableCommand, toolLines, TOOLS, wholeField, type Fields } from "./tables.ts";

const Z = 2;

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

function* auto(line: CommandLine, [from, to, dry]: Fields): Output {
  const { controller, active: program } = line;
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
  line.refuseToRun();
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
  store.choose(name);
}

function* sum({ controller, active }: CommandLine): Output {
  controller.command({ do: "check", program: active });
  while (controller.state === "checking") yield "";
  for (const { line, message } of controller.findings) yield `LINE ${line}: ${message}`;
  if (controller.findings.length === 0) yield "NO ERRORS";
}

const COMMANDS: FadalCommands = {
  ...BY_HAND,
  AU: { fields: "from,,dry", summary: "Run the active program, once START is pressed", run: auto },
  DF: { fields: "", summary: "Show the fixture offsets", run: ({ cnc }) => fixtureLines(cnc) },
  DT: { fields: "page", summary: "Show the whole tool table", run: ({ cnc }) => toolLines(cnc) },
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
        if (line.controller.inJob) throw new Refusal("Nothing is deleted during a job. Let it end, or abort it.");
        store.refuseInMotion();
        store.libraryOf(active).remove(active);
        store.choose(undefined);
      });
    },
  },
  PR: { fields: "n", summary: "Make a program active; alone, list them", run: choose },
  SL: {
    fields: "tool,change",
    summary: "Take a tool's length from Z above home, or change it",
    run({ controller, cnc }, [number, change]) {
      const tool = wholeField(number, 1, TOOLS, "The tool");
      const changed = (cnc.tables.get(TOOL_LENGTH, tool) ?? 0) + (change ?? 0) * mmPer(cnc.machine.units);
      if (!change) refuseUntrusted(controller.rig);
      const aboveHome = controller.rig.axes.position()[Z] - cnc.tables.getAxis(WORK, HOME_ROW, Z);
      controller.command({ do: "setTool", tool, length: change ? changed : aboveHome });
    },
  },
  SU: { fields: "", summary: "Check the active program without moving", run: sum },
  TO: tableRow("TO", "n,diameter,length", "Set a tool's offsets"),
};

export class CommandLine {
  readonly commands: FadalCommands;
  readonly cnc: Cnc;
  private onLine: ((text: string) => Iterable<string> | void) | undefined;
  /** The hold in which the blocks last offered wait for their start. */
  private offered: Prompt | undefined;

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

  /** Whether the next line is something other than a command. */
  get asking(): boolean {
    return this.onLine !== undefined;
  }

  /** The next line goes there, and is not taken for a command. */
  divert(onLine: (text: string) => Iterable<string> | void): void {
    this.onLine = onLine;
  }

  /** Returns the question. Any answer but Y is no. */
  confirm(question: string, onYes: () => void): string {
    this.divert((text) => (text.trim().toUpperCase() === "Y" ? onYes() : undefined));
    return question;
  }

  /** Call before changing a switch or a mode for a job, so that one that is under way is left alone. */
  refuseToRun(): void {
    refuseUnheard("run", this.controller.state);
    refuseToCut(this.controller.rig);
  }

  /** These blocks run once the operator starts them. Returns the word for that. */
  offer(text: string): string {
    const { controller } = this;
    controller.command({ do: "mdi", text });
    controller.command({ do: "hold" });
    this.offered = controller.prompt;
    return "WAITING";
  }

  /** The next line is a command again. */
  escape(): void {
    this.onLine = undefined;
  }

  /** The MANUAL key, which also takes back blocks that have not been started. */
  manual(): void {
    const { controller, offered } = this;
    this.escape();
    this.offered = undefined;
    if (offered && controller.prompt === offered) controller.command({ do: "abort" });
  }

  /** Nothing happens until the output is read, a few lines a turn. A refusal is its last line, after "ERROR: ". */
  *run(text: string): Output {
    const { onLine } = this;
    this.escape();
    try {
      yield* (onLine ? onLine(text) : this.obey(text)) ?? [];
    } catch (error) {
      yield `ERROR: ${wordsOf(error)}`;
    }
  }

  private obey(text: string): Iterable<string> | void {
    if (text.trim() === "") return;
    const name = shortName(text.split(",")[0].trim().toUpperCase());
    if (!Object.hasOwn(this.commands, name)) throw new Refusal(whyUnknown(name));
    const command = this.commands[name];
    const { fields } = readCommand(text);
    if (fields.slice(command.fields ? command.fields.split(",").length : 0).some(Boolean))
      throw new Refusal(`TOO MANY PARAMETERS. ${name} takes ${command.fields || "none"}.`);
    return command.run(this, fields);
  }
}
