// What blocks send, on its way out: staged until the block is known to be good, compensated, then delivered in order.
import { type Axis, AXIS_COUNT } from "../machine/machine.ts";
import { ProgramError } from "../program/error.ts";
import { Compensation, Offset } from "./compensation.ts";
import { bendsOf } from "./legs.ts";
import { type Action, Move, MOVES_PER_STEP, type ToolPath } from "./toolpath.ts";

/** Gives what is to be sent in place of a final move or action. It copies a move that it keeps. */
export type Filter = (item: Move | Action) => Iterator<Move | Action>;

export class Outbox {
  /** Where the last move that the path accepted ended. */
  readonly delivered = new Float64Array(AXIS_COUNT);
  readonly compensation: Compensation;
  // The arrays only grow, and the counts say what is in use: on XS a push or a shift reallocates.
  private readonly staged: (Move | Action | Offset)[] = [];
  private stagedCount = 0;
  private readonly ready: (Move | Action)[] = [];
  private readyCount = 0;
  private sentCount = 0;
  private readonly spare: Move[] = [];
  private spareCount = 0;
  /** Change it only while the outbox is empty. */
  filter: Filter | undefined = undefined;
  private filtered: Iterator<Move | Action> | undefined = undefined;

  constructor(
    private readonly path: ToolPath,
    private readonly axes: readonly (Axis | undefined)[],
  ) {
    this.compensation = new Compensation(this);
  }

  get empty(): boolean {
    return this.readyCount === 0;
  }

  /** A record to fill in completely, and then stage. */
  newMove(): Move {
    return this.spareCount > 0 ? this.spare[--this.spareCount] : new Move();
  }

  stage(item: Move | Action | Offset): void {
    this.staged[this.stagedCount++] = item;
  }

  /** For compensation: this item is final. */
  release(item: Move | Action): void {
    if (item instanceof Move && item.shape !== 0) this.releaseLegs(item);
    this.ready[this.readyCount++] = item;
  }

  private releaseLegs(move: Move): void {
    const bends = bendsOf(move, this.lastReleased(), this.axes);
    move.shape = 0;
    for (const bend of bends) {
      const leg = this.newMove();
      Object.assign(leg, move, { to: leg.to, exactStop: false }).to.set(bend);
      this.ready[this.readyCount++] = leg;
    }
  }

  private lastReleased(): Float64Array {
    for (let index = this.readyCount - 1; index >= this.sentCount; index--) {
      const item = this.ready[index];
      if (item instanceof Move) return item.to;
    }
    return this.delivered;
  }

  /** The staged items will be sent, unless compensation refuses them. */
  commit(): void {
    const { staged, compensation } = this;
    for (let index = 0; index < this.stagedCount; index++) {
      const item = staged[index];
      if (item instanceof Offset) compensation.change(item);
      else if (item instanceof Move) compensation.move(item);
      else compensation.act(item);
    }
    this.stagedCount = 0;
  }

  dropStaged(): void {
    this.stagedCount = 0;
  }

  /** Forgets everything that has not been sent. The tool is at `position`. */
  dropAll(position: Float64Array): void {
    this.standAt(position);
    this.compensation.restart();
    // The modes have already changed with these, so compensation must follow.
    for (const item of this.staged.slice(0, this.stagedCount))
      if (item instanceof Offset) this.compensation.change(item);
    this.stagedCount = this.readyCount = this.sentCount = 0;
    this.filtered = undefined;
  }

  /** Tells an idle outbox of moves that went round it. */
  standAt(position: Float64Array): void {
    this.delivered.set(position);
    this.compensation.programmed.set(position);
  }

  /** Sends one step's worth. */
  deliver(): void {
    for (let moves = 0; this.sentCount < this.readyCount; this.sentCount++) {
      const item = this.ready[this.sentCount];
      try {
        if (this.filter) {
          for (this.filtered ??= this.filter(item); this.filtered; this.deliverFiltered(this.filtered))
            if (moves++ === MOVES_PER_STEP) return;
        } else if (item instanceof Move) {
          if (moves++ === MOVES_PER_STEP) return;
          this.path.move(item);
          this.delivered.set(item.to);
          if (this.spareCount < MOVES_PER_STEP) this.spare[this.spareCount++] = item;
        } else this.path.act(item);
      } catch (error) {
        // Under compensation the item is from an earlier line than the one being read.
        if (error instanceof ProgramError && error.line === 0) {
          error.line = item.line;
          if (item instanceof Move) error.program = item.program;
        }
        throw error;
      }
    }
    this.readyCount = this.sentCount = 0;
    if (this.ready.length > MOVES_PER_STEP) this.ready.length = 0;
  }

  private deliverFiltered(items: Iterator<Move | Action>): void {
    const { done, value } = items.next();
    if (done) this.filtered = undefined;
    else if (value instanceof Move) {
      this.path.move(value);
      this.delivered.set(value.to);
    } else this.path.act(value);
  }
}
