// What blocks send, on its way out: staged until the block is known to be good, then corners are broken, the
// cutter is compensated, rapids are split into legs, and all is delivered in order.
import { type Axis, AXIS_COUNT } from "../machine/machine.ts";
import { ProgramError } from "../program/error.ts";
import { Compensation, type Heading, Offset } from "./compensation.ts";
import { Corner, Corners } from "./corners.ts";
import { bendsOf } from "./legs.ts";
import { type Action, Move, MOVES_PER_STEP, type ToolPath } from "./toolpath.ts";
import { Rewrap, type Wrap } from "./wrap.ts";

type Staged = Move | Action | Offset | Heading | Corner | Rewrap;

/** Gives what is to be sent in place of a final move or action. It copies a move that it keeps. */
export type Filter = (item: Move | Action) => Iterator<Move | Action>;

export class Outbox {
  /** Where the last move that the path accepted ended. */
  readonly delivered = new Float64Array(AXIS_COUNT);
  readonly compensation = new Compensation(this);
  private readonly corners = new Corners(this.compensation);
  /** Where the last move that was released ends. */
  private readonly released = new Float64Array(AXIS_COUNT);
  // The arrays only grow, and the counts say what is in use: on XS a push or a shift reallocates.
  private readonly staged: Staged[] = [];
  private stagedCount = 0;
  private readonly ready: (Move | Action | Rewrap)[] = [];
  private readyCount = 0;
  private sentCount = 0;
  private readonly spare: Move[] = [];
  private spareCount = 0;
  /** Change it only while the outbox is empty. */
  filter: Filter | undefined = undefined;
  private filtered: Iterator<Move | Action> | undefined = undefined;
  /** Is shown each move, but for those of the quick route. */
  meter: ((from: Float64Array, move: Move) => void) | undefined = undefined;
  /** Rapids are sent whole, with their shape, to a receiver that works out the legs itself. */
  declare keepsShapes?: true;
  private wrapper: Filter | undefined = undefined;

  constructor(
    private readonly path: ToolPath,
    private readonly axes: readonly (Axis | undefined)[],
  ) {}

  get empty(): boolean {
    return this.readyCount === 0;
  }

  /** Nothing is held back or changed on its way, so a move may go round the outbox. */
  get idle(): boolean {
    return this.compensation.idle && !this.corners.holding && !this.wrapper;
  }

  /** A record to fill in completely, and then stage. */
  newMove(): Move {
    return this.spareCount > 0 ? this.spare[--this.spareCount] : new Move();
  }

  stage(item: Staged): void {
    this.staged[this.stagedCount++] = item;
  }

  /** For compensation: this item is final. */
  release(item: Move | Action): void {
    if (item instanceof Move) {
      if (item.shape !== 0 && !this.keepsShapes) this.releaseLegs(item);
      this.meter?.(this.released, item);
      this.released.set(item.to);
    }
    this.ready[this.readyCount++] = item;
  }

  private releaseLegs(move: Move): void {
    const bends = bendsOf(move, this.released, this.axes);
    move.shape = 0;
    for (const bend of bends) {
      const leg = this.newMove();
      Object.assign(leg, move, { to: leg.to, exactStop: false }).to.set(bend);
      this.ready[this.readyCount++] = leg;
    }
  }

  /** The staged items will be sent, unless compensation refuses them. */
  commit(): void {
    const { staged, stagedCount, corners } = this;
    for (let index = 0; index < stagedCount; index++) {
      const item = staged[index];
      const next = index + 1 < stagedCount ? staged[index + 1] : undefined;
      if (item instanceof Rewrap) this.commitWrap(item);
      else if (!(item instanceof Corner)) corners.take(item, next instanceof Corner ? next : undefined);
    }
    this.stagedCount = 0;
  }

  private commitWrap(order: Rewrap): void {
    this.finish();
    this.compensation.standAt(order.position);
    this.released.set(order.position);
    this.ready[this.readyCount++] = order;
  }

  /** No further move is coming, so what waits for one is let go or refused. */
  finish(): void {
    this.corners.finish();
    this.compensation.finish();
  }

  /** Call before the machine is asked to catch up. Refuses if a move must still be held back. */
  catchUp(): void {
    this.corners.finish();
    this.compensation.finishIfEnded();
    if (this.compensation.holding)
      throw new ProgramError(
        "the program cannot wait for the machine under cutter compensation. End that with G40 first.",
      );
  }

  dropStaged(): void {
    this.stagedCount = 0;
  }

  /** Forgets everything that has not been sent. The tool is at `position`, which is on the flat under a wrap. */
  dropAll(position: Float64Array, wrap: Wrap | undefined): void {
    this.standAt(position);
    if (wrap) this.delivered.set(wrap.roll(position));
    this.wrapper = wrap?.filterFrom(position);
    this.compensation.restart();
    this.corners.restart();
    // The modes have already changed with these, so compensation must follow.
    for (const item of this.staged.slice(0, this.stagedCount))
      if (item instanceof Offset) this.compensation.change(item);
    this.stagedCount = this.readyCount = this.sentCount = 0;
    this.filtered = undefined;
  }

  /** Tells an idle outbox of moves that went round it. */
  standAt(position: Float64Array): void {
    this.delivered.set(position);
    this.released.set(position);
    this.compensation.standAt(position);
  }

  /** Sends one step's worth. */
  deliver(): void {
    for (let moves = 0; this.sentCount < this.readyCount; this.sentCount++) {
      const item = this.ready[this.sentCount];
      if (item instanceof Rewrap) {
        this.wrapper = item.wrap?.filterFrom(item.position);
        continue;
      }
      const filter = this.filter ?? this.wrapper;
      try {
        if (filter) {
          for (this.filtered ??= filter(item); this.filtered; this.deliverFiltered(this.filtered))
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
