// Puts a failure to read a user's file in words.
import { harmless } from "../cli/diagnostic.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file. Check the name and the folder",
  ENOTDIR: "there is no such file. Check the name and the folder",
  EACCES: "reading it is not permitted. Check the file's permissions",
};

export function unreadable(file: string, why: string): Failure {
  return new Failure(`${harmless(file)}: ${why}.`, WRONG_USAGE);
}

export function reading<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw unreadable(file, CAUSES[code] ?? `it cannot be read (${harmless(message)})`);
  }
}
