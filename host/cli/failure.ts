// How a command ends badly: a message for the user and an exit status, never a stack trace.

/** The program or the machine refused or alarmed. */
export const REFUSED = 1;
/** Wrong usage or unreadable input. */
export const WRONG_USAGE = 2;

export class Failure extends Error {
  constructor(
    message: string,
    readonly status: typeof REFUSED | typeof WRONG_USAGE,
  ) {
    super(message);
  }
}
