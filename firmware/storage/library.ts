// The program library: plain files in one folder, with names that ignore case on every disk.
import type { FileReader, Files } from "../board/board.ts";
import type { Programs, Source } from "../program/source.ts";
import { onDisk, StorageError, worded } from "./error.ts";
import { nameProblem, newNameProblem, quoted } from "./names.ts";
import { exists, NEW, OLD, openCurrent, readCurrent, removeCurrent, Replacement, settle } from "./replace.ts";

export const PROGRAMS_FOLDER = "programs";

export interface ProgramFile extends Source {
  readonly size: number;
}

export interface ProgramEntry {
  readonly name: string;
  readonly size: number;
}

/** Until `commit`, the old program stays. A failure cancels the draft and throws a StorageError. */
export interface Draft {
  write(bytes: Uint8Array): void;
  /** Refused while the old program is open; the draft then stays, to commit later or cancel. */
  commit(): void;
  /** Does nothing once the draft has ended. */
  cancel(): void;
}

/** Keep one for each disk: it knows which programs are open, and will not change those under their readers. */
export class Library implements Programs {
  /** Rises whenever a program is stored, renamed or deleted, so that one who reads it in pieces can tell. */
  revision = 0;
  /** Upper-case names, once for each open file or draft. */
  private readonly reading: string[] = [];
  private readonly writing: string[] = [];
  private readonly viewers: { readonly key: string; readonly giveWay: () => void }[] = [];

  constructor(readonly files: Files) {}

  /** `giveWay` is called before the program is changed. If it closes the file, the change goes ahead. */
  open(name: string, giveWay?: () => void): ProgramFile | undefined {
    if (nameProblem(name)) return undefined;
    const action = `read ${pathOf(name)}`;
    const file = onDisk(action, () => openCurrent(this.files, pathOf(name)) ?? this.openInOtherCase(name));
    if (!file) return undefined;
    let release: (() => void) | undefined = claim(this.reading, name);
    const viewer = giveWay && { key: name.toUpperCase(), giveWay };
    if (viewer) this.viewers.push(viewer);
    return {
      size: file.size,
      read: (into, offset) => onDisk(action, () => file.read(into, offset)),
      close: () => {
        if (!release) return;
        release();
        release = undefined;
        if (viewer) this.viewers.splice(this.viewers.indexOf(viewer), 1);
        onDisk(action, () => file.close());
      },
    };
  }

  /** In the disk's own order. */
  *names(): Iterable<string> {
    for (const entry of this.entries()) {
      const name = this.nameIn(entry);
      if (name !== undefined) yield name;
    }
  }

  *list(): Iterable<ProgramEntry> {
    for (const name of this.names()) {
      const size = onDisk("list the programs", () => readCurrent(this.files, pathOf(name), (file) => file.size));
      if (size !== undefined) yield { name, size };
    }
  }

  /** How many files the folder has, counting no further than `most`. */
  countUpTo(most: number): number {
    let count = 0;
    for (const entry of this.entries()) if (entry && ++count >= most) break;
    return count;
  }

  /** Starts a program, or the replacement of one, which keeps the spelling of its name. */
  create(name: string): Draft {
    const stored = this.find(name) ?? checkNew(name);
    refuseIn(this.writing, stored, "is being written. Wait for that to finish, or cancel it.");
    onDisk(`save ${pathOf(stored)}`, () => this.clearLeftovers());
    const replacement = new Replacement(this.files, pathOf(stored), claim(this.writing, stored));
    return {
      write: (bytes) => replacement.write(bytes),
      commit: () => {
        this.refuseOpen(stored);
        this.revision++;
        replacement.commit();
      },
      cancel: () => replacement.cancel(),
    };
  }

  remove(name: string): void {
    const path = pathOf(this.findIdle(name));
    onDisk(`delete ${path}`, () => removeCurrent(this.files, path));
  }

  /** Never overwrites another program. */
  rename(from: string, to: string): void {
    const stored = this.findIdle(from);
    const taken = this.find(checkNew(to));
    if (taken !== undefined && taken !== stored)
      throw new StorageError(
        `There is already a program ${quoted(taken)}. Delete it, or choose another name.`,
        "exists",
      );
    refuseIn(this.writing, to, "is being written. Choose another name.");
    onDisk(`rename ${pathOf(stored)}`, () => {
      settle(this.files, pathOf(stored));
      // By way of NAME~old, which readers take for NAME, since a card refuses a rename that changes only the case.
      this.files.rename(pathOf(stored), pathOf(to) + OLD);
      settle(this.files, pathOf(to));
    });
  }

  /** The name as it is spelt on the disk, or undefined when there is no such program. */
  find(name: string): string | undefined {
    const key = name.toUpperCase();
    let found: string | undefined;
    for (const entry of this.entries()) {
      const stored = entry.toUpperCase().startsWith(key) ? this.nameIn(entry) : undefined;
      if (stored === name) return stored;
      if (stored?.toUpperCase() === key) found ??= stored;
    }
    return found;
  }

  /** The program that a file of the folder holds, if it holds one. */
  private nameIn(entry: string): string | undefined {
    const displaced = entry.endsWith(OLD);
    const name = displaced ? entry.slice(0, -OLD.length) : entry;
    if (nameProblem(name)) return undefined;
    return displaced && onDisk("list the programs", () => exists(this.files, pathOf(name))) ? undefined : name;
  }

  private openInOtherCase(name: string): FileReader | undefined {
    const stored = this.find(name);
    return stored === undefined ? undefined : openCurrent(this.files, pathOf(stored));
  }

  private findIdle(name: string): string {
    const stored = this.find(name);
    if (stored === undefined) throw missing(name);
    this.refuseOpen(stored);
    refuseIn(this.writing, stored, "is being written. Wait for that to finish, or cancel it.");
    this.revision++;
    return stored;
  }

  private refuseOpen(name: string): void {
    for (const { giveWay } of this.viewers.filter(({ key }) => key === name.toUpperCase())) giveWay();
    refuseIn(this.reading, name, "is in use. End the job, transfer or edit that has it open, then try again.");
  }

  /** Frees the space held by whatever a power cut interrupted. */
  private clearLeftovers(): void {
    const leftovers: string[] = [];
    for (const entry of this.entries()) if (entry.endsWith(NEW) || entry.endsWith(OLD)) leftovers.push(entry);
    for (const entry of leftovers) {
      const name = entry.slice(0, -OLD.length);
      const key = name.toUpperCase();
      if (nameProblem(name) || this.writing.includes(key) || this.reading.includes(key)) continue;
      if (entry.endsWith(NEW)) this.files.remove(pathOf(entry));
      else settle(this.files, pathOf(name));
    }
  }

  private *entries(): Iterable<string> {
    try {
      yield* this.files.list(PROGRAMS_FOLDER);
    } catch (error) {
      throw worded("list the programs", error);
    }
  }
}

export function missing(name: string): StorageError {
  return new StorageError(`There is no program ${quoted(name)}. Check the name against the list.`, "missing");
}

function pathOf(name: string): string {
  return `${PROGRAMS_FOLDER}/${name}`;
}

function checkNew(name: string): string {
  const problem = newNameProblem(name);
  if (problem) throw new StorageError(`${quoted(name)} cannot name a program: ${problem}. Choose another.`, "name");
  return name;
}

/** Returns the function that gives the claim up. */
function claim(claims: string[], name: string): () => void {
  const key = name.toUpperCase();
  claims.push(key);
  return () => void claims.splice(claims.indexOf(key), 1);
}

function refuseIn(claims: string[], name: string, why: string): void {
  if (claims.includes(name.toUpperCase())) throw new StorageError(`${quoted(name)} ${why}`, "busy");
}
