// Why storage refused, in words for the operator and as a reason for code.
import { FileError } from "../board/board.ts";

export type StorageReason = "full" | "failed" | "damaged" | "newer" | "name" | "missing" | "exists" | "busy";

export class StorageError extends Error {
  constructor(
    message: string,
    readonly reason: StorageReason,
  ) {
    super(message);
  }
}

/** Words a failure of the disk, and leaves any other error as it is. `action` reads like "save bracket.nc". */
export function worded(action: string, error: unknown): unknown {
  if (!(error instanceof FileError)) return error;
  const cause =
    error.reason === "full"
      ? "the disk is full. Nothing stored is lost. Delete a program, then try again."
      : `the disk failed (${error.message}). If it is a card, check that it is seated, then try again.`;
  return new StorageError(`Cannot ${action}: ${cause}`, error.reason);
}

export function onDisk<T>(action: string, task: () => T): T {
  try {
    return task();
  } catch (error) {
    throw worded(action, error);
  }
}

/** For clearing up, where a failure of the disk loses nothing and must not hide the outcome. */
export function ifPossible(task: () => void): void {
  try {
    task();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
}
