// Stops a job after each block: those still to be read, and those that were read before the switch went on.
import type { Interpreter } from "../machining/interpreter.ts";
import type { Procedure } from "./alarm.ts";
import type { Feeder } from "./feeder.ts";
import type { Rig } from "./rig.ts";

export class SingleBlock {
  /** Motion has been told to stop at the end of a block that it already had. */
  stopping = false;
  private blocksMarked = 0;

  constructor(
    private readonly rig: Rig,
    private readonly interpreter: Interpreter,
    private readonly feeder: Feeder,
  ) {}

  /** The switch is on, and the program has not suppressed it. */
  private get on(): boolean {
    return this.rig.switches.singleBlock && this.interpreter.cnc.modes.heedsSingleBlock;
  }

  begin(): void {
    this.stopping = false;
    this.blocksMarked = 0;
  }

  /** Call after each step of the interpreter, while the switch is on. */
  mark(): void {
    const { betweenBlocks, blocks } = this.interpreter;
    if (!this.on || !betweenBlocks || blocks === this.blocksMarked) return;
    this.blocksMarked = blocks;
    this.feeder.stopFor({ type: "block" });
  }

  /** Call at each poll, while the switch is on or `stopping` is set. */
  *follow(): Procedure {
    const motion = this.rig.axes.program;
    if (this.stopping && (!this.on || motion.atBlockEnd)) {
      if (this.on) yield* this.ask();
      motion.passBlockEnds();
      this.stopping = false;
    }
    if (this.on && !this.stopping) this.stopping = motion.stopAfterBlock();
  }

  *ask(): Procedure {
    const { rig } = this;
    if (rig.switches.singleBlock) yield* rig.ask({ reason: "block", text: "Single block. Start runs the next." });
  }
}
