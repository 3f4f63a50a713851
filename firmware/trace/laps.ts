// Watches a main program go round by M99, to tell whether it ever stops.
import type { Cnc } from "../machining/cnc.ts";

/** A program that counts its laps, and has not stopped after this many, is taken to be endless. */
export const MAX_LAPS = 10_000;

export class Laps {
  /** Of the lowest M99 in the file that has sent the program back, and so closes its outermost loop. */
  line = 0;
  private count = 0;

  constructor(private readonly most: number) {}

  /** Counts an M99 that goes back, and says whether the program is endless. */
  add(cnc: Cnc, toTop: boolean): boolean {
    const { line } = cnc.flow;
    if (line < this.line) return false;
    this.count = line === this.line ? this.count + 1 : 1;
    this.line = line;
    // With no expression to decide anything, each lap goes the way of the last.
    return this.count >= (cnc.evaluator?.used ? this.most : toTop ? 1 : 2);
  }

  /** Whether the program has yet to get past that M99. */
  holds({ flow }: Cnc): boolean {
    return (flow.callers.length > 0 ? flow.main.callLine : flow.line) <= this.line;
  }
}
