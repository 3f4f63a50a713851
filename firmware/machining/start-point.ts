// Where a restart is to begin.

/** How a run came out of a tool change. A scan makes no change, so it can know neither the moves nor the place. */
export interface ChangeEnd {
  /** From 1 for the run's first. */
  readonly count: number;
  /** The number of the last move before the program went on. */
  readonly move: number;
  readonly position: readonly number[];
}

/** The move with this number in an earlier run. It must still match in line, work origin and the tool's position. */
export interface Resumption {
  readonly move: number;
  readonly line: number;
  readonly origin: readonly number[];
  readonly position: readonly number[];
  /** Where that run began, and with which tool. */
  readonly began: readonly number[];
  readonly firstTool?: number;
  /** The last one before the move. */
  readonly change?: ChangeEnd;
}

/** With `waits`, the job asks for a start even where it has no approach to describe. */
export type StartPoint = { readonly waits?: boolean } &
  /** The first time that the main program's file comes to this line. */
  (
    | { readonly line: number }
    /** The first change to this tool. */
    | { readonly tool: number }
    | Resumption
  );
