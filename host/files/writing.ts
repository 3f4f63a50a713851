// Writing a user's file: never over an input, and with any failure put in words.
import { resolve } from "node:path";
import { harmless } from "../cli/diagnostic.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";

export function writing<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new Failure(
      `${harmless(file)}: it cannot be written (${code}). Check the folder and its permissions.`,
      WRONG_USAGE,
    );
  }
}

/** A slip of the keyboard must not cost a user a program. */
export function refuseToOverwrite(output: string | undefined, inputs: readonly (string | undefined)[]): void {
  if (output !== undefined && inputs.some((input) => input !== undefined && resolve(input) === resolve(output)))
    throw new Failure(
      `${harmless(output)}: this is the program itself, or another input. Give the output another name.`,
      WRONG_USAGE,
    );
}
