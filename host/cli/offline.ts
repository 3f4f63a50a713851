// What the commands that read a program share: --dialect, --setup and --machine, and the opening of its files.
import { InvalidArgumentError, Option, type Command } from "commander";
import { DIALECTS, findDialect } from "../../firmware/dialects/registry.ts";
import type { Machine, Units } from "../../firmware/machine/machine.ts";
import { nearest, printable } from "../../firmware/machine/problem.ts";
import { unlimitedMachine } from "../../firmware/machine/read.ts";
import type { Setup } from "../../firmware/machine/setup.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { MAX_BLOCKS_IN_PLACE } from "../../firmware/trace/headway.ts";
import type { Job } from "../../firmware/trace/offline.ts";
import { loadMachine, type MachineFile } from "../files/machine.ts";
import { ProgramFiles } from "../files/programs.ts";
import { loadSetup } from "../files/setup.ts";
import { refuseToGuess, suspicionOf } from "./detect.ts";
import { describeDiagnostic, type Diagnostic } from "./diagnostic.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";
import { doubtAbout, refuseBinary } from "./soundness.ts";

export interface OfflineOptions {
  readonly dialect?: string;
  readonly setup?: string;
  readonly machine?: string;
  readonly maxBlocks?: number;
}

export interface Context {
  readonly dialect: Dialect;
  /** By the flag or the user's machine file. If not, it is grbl, for want of a name. */
  readonly dialectNamed: boolean;
  readonly machine: Machine;
  /** Undefined for the unlimited machine. */
  readonly machineFile: MachineFile | undefined;
  readonly setup: Setup;
  readonly maxBlocks?: number;
}

export interface FileJob extends Job {
  readonly programs: ProgramFiles;
}

export function addOfflineOptions(command: Command, withoutMachine = "six axes and unlimited travel"): Command {
  const names = DIALECTS.map(({ name }) => name).join(", ");
  return command
    .option(
      "--dialect <name>",
      `whose G-code this is: ${names} (default: the machine's, or grbl if nothing speaks against it)`,
    )
    .option("--setup <file>", "units, tools, work offsets and settings, as an operator would enter them")
    .option("--machine <file>", `the machine file (default: ${withoutMachine})`)
    .option(
      "--max-blocks <n>",
      `refuse a program that runs this many blocks without coming to a new line (default: ${MAX_BLOCKS_IN_PLACE})`,
      (text) => {
        if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("Give a number of blocks, such as 50000000.");
        return Number(text);
      },
    );
}

export function fromLineOption(): Option {
  const help = "start at this line of the file: read up to it without moving, then come down onto the path from above";
  return new Option("--from-line <n>", help).argParser((text) => {
    if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Give a line of the file, counted from 1.");
    return Number(text);
  });
}

/** Without --machine, `fallback` gives the machine; without that too, it is unlimited. Prints the file's warnings. */
export function loadContext(options: OfflineOptions, fallback?: (units: Units) => MachineFile): Context {
  let machineFile = options.machine === undefined ? undefined : loadMachine(options.machine);
  for (const warning of machineFile?.warnings ?? []) console.error(warning);
  const dialect = dialectCalled(options.dialect ?? machineFile?.machine.dialect ?? "grbl");
  const setup = options.setup === undefined ? {} : loadSetup(options.setup, dialect);
  machineFile ??= fallback?.(setup.units ?? dialect.units);
  const machine = machineFile?.machine ?? unlimitedMachine(dialect.name, setup.units ?? dialect.units);
  const named = options.dialect ?? (options.machine === undefined ? undefined : machineFile?.data.dialect);
  return {
    dialect,
    dialectNamed: named !== undefined,
    machine: { ...machine, dialect: dialect.name },
    machineFile,
    setup,
    maxBlocks: options.maxBlocks,
  };
}

/**
 * Opens the main program, which whoever runs the job closes; "-" is standard input. Refuses a binary file. Warns of one that
 * looks cut short, and warns or refuses if it looks like another dialect's. Without `warn`, warnings go to standard error.
 */
export function openJob(file: string, context: Context, warn?: (warning: Diagnostic) => void): FileJob {
  const { dialect, dialectNamed, machine, setup, maxBlocks } = context;
  const programs = new ProgramFiles(file, setup);
  const name = programs.mainName;
  const job = { dialect, machine, setup, maxBlocks, programs, name, source: programs.open(name)! };
  try {
    refuseBinary(programs.shownName(name), job.source);
    if (!dialectNamed) refuseToGuess(job);
    for (const warning of [dialectNamed ? suspicionOf(job) : undefined, doubtAbout(name, job.source)]) {
      if (warning && warn) warn(warning);
      else if (warning)
        console.error(describeDiagnostic({ ...warning, message: `warning: ${warning.message}` }, programs));
    }
  } catch (error) {
    job.source.close();
    throw error;
  }
  return job;
}

function dialectCalled(name: string): Dialect {
  const dialect = findDialect(name);
  if (dialect) return dialect;
  const names = DIALECTS.map((each) => each.name);
  const meant = nearest(name, names);
  const cause = `There is no dialect "${printable(name)}".${meant ? ` Did you mean ${meant}?` : ""}`;
  throw new Failure(`${cause} xsmill reads: ${names.join(", ")}.`, WRONG_USAGE);
}
