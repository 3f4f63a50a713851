// What the commands that read a program share: --dialect, --setup and --machine, and the opening of its files.
import { InvalidArgumentError, Option, type Command } from "commander";
import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DIALECTS, findDialect } from "../../firmware/dialects/registry.ts";
import { DIALECT_NAMES } from "../../firmware/machine/keys.ts";
import type { Machine, Units } from "../../firmware/machine/machine.ts";
import { nearest, printable } from "../../firmware/machine/problem.ts";
import { unlimitedMachine } from "../../firmware/machine/read.ts";
import type { Setup } from "../../firmware/machine/setup.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import type { Programs, Source } from "../../firmware/program/source.ts";
import { textSource } from "../../firmware/program/text-source.ts";
import type { Job } from "../../firmware/trace/offline.ts";
import { loadMachine, type MachineFile } from "../files/machine.ts";
import { loadSetup } from "../files/setup.ts";
import { refuseToGuess, warnOfDialect } from "./detect.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";

export interface OfflineOptions {
  readonly dialect?: string;
  readonly setup?: string;
  readonly machine?: string;
}

export interface Context {
  readonly dialect: Dialect;
  /** By the flag or the user's machine file. If not, it is grbl, for want of a name. */
  readonly dialectNamed: boolean;
  readonly machine: Machine;
  /** Undefined for the unlimited machine. */
  readonly machineFile: MachineFile | undefined;
  readonly setup: Setup;
}

export interface FileJob extends Job {
  readonly programs: ProgramFiles;
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the name and the folder",
  ENOTDIR: "there is no such file. Check the name and the folder",
  EACCES: "reading it is not permitted. Check the file's permissions",
};

export function addOfflineOptions(command: Command, withoutMachine = "six axes and unlimited travel"): Command {
  const names = DIALECTS.map(({ name }) => name).join(", ");
  return command
    .option(
      "--dialect <name>",
      `whose G-code this is: ${names} (default: the machine's, or grbl if nothing speaks against it)`,
    )
    .option("--setup <file>", "tools, work offsets and settings, as an operator would enter them")
    .option("--machine <file>", `the machine file (default: ${withoutMachine})`);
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
  const setup = options.setup === undefined ? {} : loadSetup(options.setup);
  machineFile ??= fallback?.(setup.units ?? dialect.units);
  const machine = machineFile?.machine ?? unlimitedMachine(dialect.name, setup.units ?? dialect.units);
  const named = options.dialect ?? (options.machine === undefined ? undefined : machineFile?.data.dialect);
  return {
    dialect,
    dialectNamed: named !== undefined,
    machine: { ...machine, dialect: dialect.name },
    machineFile,
    setup,
  };
}

/** Opens the main program, which whoever runs the job closes. Warns or refuses if it looks like another dialect's. */
export function openJob(file: string, { dialect, dialectNamed, machine, setup }: Context): FileJob {
  const job = {
    dialect,
    machine,
    setup,
    programs: new ProgramFiles(file, setup),
    name: basename(file),
    source: openFile(file),
  };
  try {
    if (dialectNamed) warnOfDialect(job);
    else refuseToGuess(job);
  } catch (error) {
    job.source.close();
    throw error;
  }
  return job;
}

function dialectCalled(name: string): Dialect {
  const dialect = findDialect(name);
  if (dialect) return dialect;
  const built = DIALECTS.map((each) => each.name);
  const meant = nearest(name, built);
  const cause = DIALECT_NAMES.some((known) => known === name)
    ? `This version of xsmill cannot read the ${name} dialect yet.`
    : `There is no dialect "${printable(name)}".${meant ? ` Did you mean ${meant}?` : ""}`;
  throw new Failure(`${cause} It reads: ${built.join(", ")}.`, WRONG_USAGE);
}

/** The programs that a main file can call: those of the setup, then the files beside it. Names ignore case. */
export class ProgramFiles implements Programs {
  private readonly texts = new Map<string, string>();
  private readonly folder: string;
  private listing: string[] | undefined;

  constructor(
    private readonly mainFile: string,
    setup: Setup,
  ) {
    this.folder = dirname(mainFile);
    setup.programs?.forEach((text, index) => this.texts.set(nameInText(text) ?? `program ${index + 1}`, text));
  }

  names(): string[] {
    return [...this.texts.keys(), ...this.files()];
  }

  /** Undefined for a program that is a file. */
  textOf(name: string): string | undefined {
    return this.texts.get(matching(name, [...this.texts.keys()]) ?? "");
  }

  open(name: string): Source | undefined {
    const text = this.textOf(name);
    if (text !== undefined) return textSource(text);
    const file = this.fileOf(name);
    return file === undefined ? undefined : openFile(file);
  }

  /** What a message calls the program: its path, if it is a file. */
  shownName(name: string): string {
    return matching(name, [...this.texts.keys()]) ?? this.fileOf(name) ?? name;
  }

  /** Only a name from the folder's listing is opened, so a program cannot reach outside it. */
  private fileOf(name: string): string | undefined {
    if (name === basename(this.mainFile)) return this.mainFile;
    const found = matching(name, this.files());
    return found === undefined ? undefined : join(this.folder, found);
  }

  private files(): string[] {
    try {
      return (this.listing ??= readdirSync(this.folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() || (entry.isSymbolicLink() && isFile(join(this.folder, entry.name))))
        .map((entry) => entry.name));
    } catch {
      // A folder may let its files be read but not listed.
      return (this.listing = []);
    }
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function matching(name: string, names: string[]): string | undefined {
  return names.includes(name) ? name : names.find((each) => each.toLowerCase() === name.toLowerCase());
}

/** A text with `o<name> sub` or `o100 sub` is name.ngc or 100.ngc. One that is headed `O0200` is O200. */
function nameInText(text: string): string | undefined {
  const [, name, number, sub] =
    /^[ \t]*(?:N[\d.]+[ \t]*)?[O:][ \t]*(?:<([^>\n]+)>|(\d+))[ \t]*(sub)?/im.exec(text) ?? [];
  if (name !== undefined) return `${name.replace(/\s/g, "").toLowerCase()}.ngc`;
  return number === undefined ? undefined : sub ? `${Number(number)}.ngc` : `O${Number(number)}`;
}

const CHUNK_BYTES = 65536;

/** A file as a Source. It is read a chunk at a time, never whole. */
export function openFile(file: string): Source {
  const refuse = (why: string): Failure => new Failure(`${file}: ${why}.`, WRONG_USAGE);
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      throw refuse(CAUSES[code] ?? `it cannot be read (${message})`);
    }
  };
  const found = attempt(() => statSync(file));
  if (found.isDirectory()) throw refuse("this is a folder. Name the program itself");
  if (!found.isFile())
    throw refuse("this is not a plain file, and loops and calls need to seek. Save the program first");
  let descriptor: number | undefined = attempt(() => openSync(file, "r"));
  const chunk = new Uint8Array(Math.min(CHUNK_BYTES, fstatSync(descriptor).size + 1));
  let start = 0;
  let count = 0;
  return {
    size: found.size,
    read(into, offset) {
      if (into.length > chunk.length && chunk.length === CHUNK_BYTES)
        return attempt(() => readSync(descriptor!, into, 0, into.length, offset));
      const holdsEnd = count > 0 && count < chunk.length;
      if (offset < start || (offset + into.length > start + count && !holdsEnd)) {
        count = attempt(() => readSync(descriptor!, chunk, 0, chunk.length, offset));
        start = offset;
      }
      const part = chunk.subarray(offset - start, Math.min(count, offset - start + into.length));
      into.set(part);
      return part.length;
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
