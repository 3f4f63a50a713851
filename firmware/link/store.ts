// What every link shares of the disks: where a file lives, and when it may be written.
import type { Board } from "../board/board.ts";
import { Refusal } from "../control/alarm.ts";
import type { Controller } from "../control/controller.ts";
import { Library } from "../storage/library.ts";

export class Store {
  readonly flash: Library;
  readonly card: Library | undefined;
  /** The program that was last stored or chosen: Fadal's active program. */
  active: string | undefined;
  private readonly chores: (() => void)[] = [];

  /** Without a controller nothing can move, and there is no card. */
  constructor(
    readonly board: Board,
    private readonly controller: Controller | undefined,
  ) {
    this.flash = controller?.memory.flash ?? new Library(board.files);
    this.card = controller?.memory.card;
  }

  /** Whether flash may be written in this turn. */
  get atRest(): boolean {
    const { controller } = this;
    if (!controller) return true;
    const { state, rig } = controller;
    return (state === "idle" || state === "held" || state === "alarm") && rig.axes.still;
  }

  refuseInMotion(): void {
    if (this.atRest) return;
    throw new Refusal("Flash cannot be written while the machine is at work. Wait for it to stop, or use the card.");
  }

  /** The disk whose program of this name would run; for a new name, flash. */
  libraryOf(name: string): Library {
    const { flash, card } = this;
    return card && flash.find(name) === undefined && card.find(name) !== undefined ? card : flash;
  }

  /** Clearing up writes too, so it may have to wait. */
  whenAtRest(chore: () => void): void {
    this.chores.push(chore);
    this.poll();
  }

  poll(): void {
    while (this.chores.length > 0 && this.atRest) this.chores.shift()!();
  }
}
