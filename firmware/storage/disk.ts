// A disk that cannot be written at every moment, and the writing of a whole program to it in short steps.
import type { Source } from "../program/source.ts";
import { StorageError } from "./error.ts";
import type { Library } from "./library.ts";

export const STEP_BYTES = 1024;

/** Work that yields about every millisecond. */
export type Steps<Result = void> = Generator<undefined, Result, void>;

export interface Disk {
  readonly library: Library;
  /** Throws if it may not be written in this turn. */
  refuseWriting(): void;
  /** For clearing up, which may have to wait. */
  whenWritable(chore: () => void): void;
}

/** Whatever stops it, the old program stays. `beforeCommit` comes when all of `source` has been read. */
export function* writeProgram(disk: Disk, name: string, source: Source, beforeCommit?: () => void): Steps {
  disk.refuseWriting();
  const draft = disk.library.create(name);
  try {
    const bytes = new Uint8Array(STEP_BYTES);
    for (let at = 0, size = source.size!; at < size; at += STEP_BYTES) {
      const part = bytes.subarray(0, Math.min(STEP_BYTES, size - at));
      readExactly(source, part, at);
      draft.write(part);
      yield;
      disk.refuseWriting();
    }
    beforeCommit?.();
    draft.commit();
  } finally {
    disk.whenWritable(() => draft.cancel());
  }
}

export function readExactly(source: Pick<Source, "read">, into: Uint8Array, offset: number): void {
  if (source.read(into, offset) === into.length) return;
  throw new StorageError("A file is shorter than its disk says. Check the disk, or send the program again.", "damaged");
}
