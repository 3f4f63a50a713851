// Where a program's bytes come from. Nothing holds a whole program: calls, loops and jumps seek.
import type { Form } from "./form.ts";

/** The start of a line. */
export interface Place {
  readonly offset: number;
  readonly line: number;
}

export interface Source {
  /** In bytes. Only a stream has none. */
  readonly size?: number;
  /** Kept here by `formOf`. */
  form?: Form;
  /** Fills `into` from byte `offset`, and returns the count: less than its length only at the end. */
  read(into: Uint8Array, offset: number): number;
  close(): void;
}

/** The stored programs, for the main program and for calls. */
export interface Programs {
  open(name: string): Source | undefined;
  names(): Iterable<string>;
  /** Changes when a name may have come to mean other bytes. */
  readonly version?: number;
  /** Throws a ProgramError if a run must not go into this program. */
  refuseToEnter?(name: string): void;
}

/** The same bytes, for a reader that must leave the source open. */
export function borrowed(source: Source): Source {
  return { size: source.size, form: source.form, read: (into, offset) => source.read(into, offset), close() {} };
}
