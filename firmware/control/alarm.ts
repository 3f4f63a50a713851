// The two ways in which the controller says no.

export type AlarmCode =
  "emergency" | "limit" | "lostSync" | "homing" | "program" | "probe" | "tap" | "thread" | "output" | "storage";

/** Ends whatever is running, and must be cleared with a reset. The message gives the cause, then the way out. */
export class Alarm extends Error {
  constructor(
    readonly code: AlarmCode,
    message: string,
    readonly place?: { readonly program: string; readonly line: number; readonly column: number },
  ) {
    super(message);
  }

  /** Whether the pulses stopped dead. */
  get halts(): boolean {
    return this.code === "emergency" || this.code === "limit" || this.code === "lostSync";
  }
}

/** A command that cannot be obeyed now. Nothing has changed. */
export class Refusal extends Error {}

/** Work that takes time. It is resumed once a poll, and is simply not resumed while the machine is held. */
export type Procedure<T = void> = Generator<void, T, void>;
