// Tells a long program from an endless one: the first keeps coming to lines that it has not run before.
import type { Interpreter } from "../machining/interpreter.ts";
import { ProgramError } from "../program/error.ts";

export const MAX_BLOCKS_IN_PLACE = 2_000_000;

/** The refusal of a run that has passed the limit. */
export class Overrun extends ProgramError {}

export class Headway {
  /** By a program's name: the furthest line run, and after a "?" the furthest that a search has read. */
  private readonly furthest = new Map<string, number>();
  private steps = 0;
  private blocks = 0;
  /** Those of `steps` that the present block has taken. */
  private stepsInBlock = 0;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly limit: number,
  ) {}

  /** Takes the steps since the last call. A step is a block, or a few moves of one that expands. */
  spend(steps: number): Overrun | undefined {
    const { cnc, betweenBlocks, blocks } = this.interpreter;
    const { flow, scanner } = cnc;
    const { name } = flow.frame.program;
    this.steps += steps;
    for (const { program, callLine } of flow.callers) this.reach(program.name, callLine);
    this.reach(name, betweenBlocks ? scanner.reader.line : flow.line);
    if (!betweenBlocks) this.reach(`?${name}`, scanner.reader.line);
    this.stepsInBlock = blocks === this.blocks ? this.stepsInBlock + steps : 0;
    this.blocks = blocks;
    if (this.steps <= this.limit) return undefined;
    this.steps = 0;
    const cause =
      this.stepsInBlock > this.limit / 2
        ? `this one block has made ${this.limit} strokes, the limit, and is not done. Check its depth, step and count`
        : `the program has run ${this.limit} blocks, the limit, without getting any further. Look for a loop that never ends, or repeats that multiply`;
    return new Overrun(`${cause}. If it is meant, raise --max-blocks.`);
  }

  private reach(key: string, line: number): void {
    if (line <= (this.furthest.get(key) ?? 0)) return;
    this.furthest.set(key, line);
    this.steps = 0;
  }
}
