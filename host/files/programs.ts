// A main program, and those that it can call: the setup's, then the files beside it. Names ignore case.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Setup } from "../../firmware/machine/setup.ts";
import type { Programs, Source } from "../../firmware/program/source.ts";
import { bytesSource, textSource } from "../../firmware/program/text-source.ts";
import { openFile } from "./source.ts";
import { isPipe, spool, STANDARD_INPUT } from "./spool.ts";

/** A short routine may be called a million times, and opening a file takes longer than running it. */
const KEPT_BYTES = 16_384;
const KEPT_PROGRAMS = 64;

export class ProgramFiles implements Programs {
  readonly mainName: string;
  private readonly mainShown: string;
  private readonly mainPath: string;
  private readonly texts = new Map<string, string>();
  private readonly kept = new Map<string, Source | undefined>();
  private readonly folder: string;
  private listing: string[] | undefined;

  /** A main program that comes through a pipe is read to its end, and has the working folder's files beside it. */
  constructor(mainFile: string, setup: Setup) {
    const piped = isPipe(mainFile);
    this.mainShown = mainFile === STANDARD_INPUT ? "stdin" : mainFile;
    this.mainName = piped ? "stdin" : basename(mainFile);
    this.mainPath = piped ? spool(mainFile, this.mainShown) : mainFile;
    this.folder = piped ? "." : dirname(mainFile);
    setup.programs?.forEach((text, index) => this.texts.set(nameInText(text) ?? `program ${index + 1}`, text));
  }

  names(): string[] {
    return [...this.texts.keys(), ...this.files()];
  }

  /** Undefined for a program that is a file. */
  textOf(name: string): string | undefined {
    return name === this.mainName ? undefined : this.texts.get(matching(name, [...this.texts.keys()]) ?? "");
  }

  /** Only a name from the folder's listing has one, so a program cannot reach outside it. */
  pathOf(name: string): string | undefined {
    if (name === this.mainName) return this.mainPath;
    const found = matching(name, this.files());
    return found === undefined ? undefined : join(this.folder, found);
  }

  open(name: string): Source | undefined {
    if (this.kept.has(name)) return this.kept.get(name);
    const source = this.openAnew(name);
    if (source && source.size! > KEPT_BYTES) return source;
    if (this.kept.size === KEPT_PROGRAMS) this.kept.clear();
    this.kept.set(name, source && inMemory(source));
    return this.kept.get(name);
  }

  /** What a message calls the program: its path, if it is a file. */
  shownName(name: string): string {
    if (name === this.mainName) return this.mainShown;
    return matching(name, [...this.texts.keys()]) ?? this.pathOf(name) ?? name;
  }

  private openAnew(name: string): Source | undefined {
    const text = this.textOf(name);
    if (text !== undefined) return textSource(text);
    const path = this.pathOf(name);
    return path === undefined ? undefined : openFile(path, this.shownName(name));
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

function inMemory(source: Source): Source {
  const bytes = new Uint8Array(source.size!);
  try {
    return bytesSource(bytes.subarray(0, source.read(bytes, 0)));
  } finally {
    source.close();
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
export function nameInText(text: string): string | undefined {
  const [, name, number, sub] =
    /^[ \t]*(?:N[\d.]+[ \t]*)?[O:][ \t]*(?:<([^>\n]+)>|(\d+))[ \t]*(sub)?/im.exec(text) ?? [];
  if (name !== undefined) return `${name.replace(/\s/g, "").toLowerCase()}.ngc`;
  return number === undefined ? undefined : sub ? `${Number(number)}.ngc` : `O${Number(number)}`;
}
