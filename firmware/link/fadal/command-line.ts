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
import { blockNumberOf, blocksOf, nameOf, numberOf, open } from "../tape/programs.ts";
import { wordsOf } from "../tape/transfer.ts";
import { BY_HAND } from "./by-hand.ts";
import { EDITING } from "./editing.ts";
import { nameIn, whyUnknown } from "./names.ts";
import { isProtected } from "./punch.ts";
import { RUNNING } from "./running.ts";
import { fixtureLines, readCommand, tableCommand, toolLines, TOOLS, wholeField, type Fields } from "./tables.ts";
import { UPKEEP } from "./upkeep.ts";

const Z = 2;

/** Lines for the screen. One that is empty or undefined is not shown: it only gives up the turn. */
export type Output = Generator<string | undefined, void, void>;
export type Reply = Iterable<string | undefined> | void;

export interface FadalCommand {
  /** Its fields, and what it does, for MU, which leaves out one that has no summary. */
  readonly fields: string;
  readonly summary: string;
  /** It may throw a Refusal. */
  run(line: CommandLine, fields: Fields): Reply;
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

function* list({ controller, active }: CommandLine, [from = 0, to = Infinity]: Fields): Output {
  let number = 0;
  for (const text of blocksOf(open(controller.memory, active))) {
    number = blockNumberOf(text) || number;
    yield number >= from && number <= to ? text : "";
  }
}

export function* choose({ controller, store }: CommandLine, [number]: Fields): Output {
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

const COMMANDS: FadalCommands = {
  ...BY_HAND,
  ...EDITING,
  ...RUNNING,
  ...UPKEEP,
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
    *run(line) {
      for (const name of line.names) {
        const { fields, summary } = line.find(name)!;
        yield summary && `${(fields ? `${name},${fields}` : name).padEnd(22)}  ${summary}`;
      }
    },
  },
  NE: {
    fields: "",
    summary: "Delete the active program",
    *run(line) {
      const { store, active } = line;
      if (isProtected(line.controller.memory, active))
        throw new Refusal(`${active} is marked NOEDIT. Delete it from the library, or with xsmill rm.`);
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
  TO: tableRow("TO", "n,diameter,length", "Set a tool's offsets"),
};

export class CommandLine {
  readonly cnc: Cnc;
  private onLine: ((text: string) => Reply) | undefined;
  /** The hold in which the blocks last offered wait for their start. */
  private offered: Prompt | undefined;

  /** `more` are the caller's own commands, such as those of the serial port. Each caller edits in a folder of its own. */
  constructor(
    readonly controller: Controller,
    readonly store: Store,
    private readonly more: FadalCommands,
    readonly scratchFolder: string,
  ) {
    this.cnc = controller.job.interpreter.cnc;
  }

  get names(): string[] {
    return Object.keys({ ...COMMANDS, ...this.more }).sort();
  }

  find(name: string): FadalCommand | undefined {
    return [this.more, COMMANDS].find((commands) => Object.hasOwn(commands, name))?.[name];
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
  divert(onLine: (text: string) => Reply): void {
    this.onLine = onLine;
  }

  /** Returns the question. Any answer but Y is no. */
  confirm(question: string, onYes: () => Reply, onNo?: () => Reply): string {
    this.divert((text) => (text.trim().toUpperCase() === "Y" ? onYes() : onNo?.()));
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

  private obey(text: string): Reply {
    if (text.trim() === "") return;
    const name = nameIn(text);
    const command = this.find(name);
    if (!command) throw new Refusal(whyUnknown(name));
    const { fields } = readCommand(text);
    if (fields.slice(command.fields ? command.fields.split(",").length : 0).some(Boolean))
      throw new Refusal(`TOO MANY PARAMETERS. ${name} takes ${command.fields || "none"}.`);
    return command.run(this, fields);
  }
}
