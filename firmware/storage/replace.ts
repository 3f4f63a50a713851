// Replaces a plain file so that a power cut leaves the old one or the new, on a disk whose rename cannot overwrite.
//
// The steps: write NAME~new; rename NAME to NAME~old; rename NAME~new to NAME; remove NAME~old.
// The file is NAME if that exists, and NAME~old if not. So reading needs no repair, and never writes.
import type { FileReader, Files, FileWriter } from "../board/board.ts";
import { ifPossible, onDisk } from "./error.ts";

export const NEW = "~new";
export const OLD = "~old";

export function openCurrent(files: Files, path: string): FileReader | undefined {
  return files.open(path) ?? files.open(path + OLD);
}

/** Undefined when there is no such file. */
export function readCurrent<T>(files: Files, path: string, read: (file: FileReader) => T): T | undefined {
  const file = openCurrent(files, path);
  try {
    return file && read(file);
  } finally {
    file?.close();
  }
}

export function removeCurrent(files: Files, path: string): void {
  files.remove(path + NEW);
  // The other way round, a power cut would bring the older file back.
  files.remove(path + OLD);
  files.remove(path);
}

/** Leaves the file, if there is one, under its own name and with no older one beside it. */
export function settle(files: Files, path: string): void {
  if (!exists(files, path + OLD)) return;
  if (exists(files, path)) files.remove(path + OLD);
  else files.rename(path + OLD, path);
}

export function exists(files: Files, path: string): boolean {
  const file = files.open(path);
  file?.close();
  return file !== undefined;
}

/** A file being written. Until `commit`, readers see the old one. A failure cancels it and throws a StorageError. */
export class Replacement {
  private writer: FileWriter | undefined;
  private ended = false;

  /** `onEnd` is called once, however the replacement ends. */
  constructor(
    private readonly files: Files,
    private readonly path: string,
    private readonly onEnd?: () => void,
  ) {
    this.attempt(() => {
      settle(files, path);
      this.writer = files.create(path + NEW);
    });
  }

  write(bytes: Uint8Array): void {
    this.attempt(() => this.writer!.write(bytes));
  }

  commit(): void {
    const { files, path } = this;
    this.attempt(() => {
      this.close();
      if (exists(files, path)) files.rename(path, path + OLD);
      files.rename(path + NEW, path);
    });
    this.end();
    ifPossible(() => files.remove(path + OLD));
  }

  /** Does nothing once the replacement has ended, so it suits a `finally`. */
  cancel(): void {
    if (this.ended) return;
    this.end();
    ifPossible(() => this.close());
    ifPossible(() => this.files.remove(this.path + NEW));
    ifPossible(() => settle(this.files, this.path));
  }

  private attempt(step: () => void): void {
    if (this.ended) throw new Error(`The writing of ${this.path} has already ended.`);
    try {
      onDisk(`save ${this.path}`, step);
    } catch (error) {
      this.cancel();
      throw error;
    }
  }

  private close(): void {
    const writer = this.writer;
    this.writer = undefined;
    writer?.close();
  }

  private end(): void {
    this.ended = true;
    this.onEnd?.();
  }
}
