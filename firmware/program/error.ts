// A program's refusal: where, why, and what to do about it.

export class ProgramError extends Error {
  /** The program's name; empty until the interpreter fills in the place. */
  program = "";
  /** 1-based; 0 until known. */
  line = 0;

  /** The message gives the cause, then the remedy. The column is 1-based; 0 means the whole block. */
  constructor(
    message: string,
    public column = 0,
  ) {
    super(message);
  }
}
