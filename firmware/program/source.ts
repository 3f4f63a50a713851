// Where a program's bytes come from. Nothing holds a whole program: calls, loops and jumps seek.

export interface Source {
  /** In bytes, where that is known. */
  readonly size?: number;
  /** Fills `into` from byte `offset`, and returns the count: less than its length only at the end. */
  read(into: Uint8Array, offset: number): number;
  close(): void;
}

/** The stored programs, for the main program and for calls. */
export interface Programs {
  open(name: string): Source | undefined;
  names(): Iterable<string>;
}
