// A port reads a setting through its dialect, so that both take the same values.
import { Refusal } from "../control/alarm.ts";
import { ProgramError } from "../program/error.ts";

/** A value that the dialect does not know refuses whatever the port was asked to do. */
export function askDialect<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    throw new Refusal(error.message[0].toUpperCase() + error.message.slice(1));
  }
}
