// What every link shares of the disks: where a file lives, and when it may be written.
import type { Board } from "../board/board.ts";
import { Refusal } from "../control/alarm.ts";
import type { Controller } from "../control/controller.ts";
import type { Disk } from "../storage/disk.ts";
import { StorageError } from "../storage/error.ts";
import { Library } from "../storage/library.ts";
import { loadPreferences, savePreferences, type Preferences } from "../storage/preferences.ts";

export class Store {
  readonly flash: Library;
  /** The program that was last stored or chosen: Fadal's active program. */
  active: string | undefined;
  preferences: Preferences;
  private readonly chores: (() => void)[] = [];

  /** Without a controller nothing can move, and there is no card. */
  constructor(
    readonly board: Board,
    private readonly controller: Controller | undefined,
  ) {
    this.flash = controller?.memory.flash ?? new Library(board.files);
    this.preferences = loadPreferences(board.files);
    this.active = this.preferences.program;
  }

  /** While one is in. */
  get card(): Library | undefined {
    return this.controller?.memory.card;
  }

  /** The program that somebody last picked for START, which a file's arrival and the port's PR do not change. */
  get chosen(): string | undefined {
    return this.preferences.program;
  }

  choose(name: string | undefined): void {
    this.active = name;
    if (name !== this.chosen) this.prefer({ program: name });
  }

  /** It counts at once, and is stored when the machine is next at rest. */
  prefer(changes: Preferences): void {
    const preferences = (this.preferences = { ...this.preferences, ...changes });
    this.whenAtRest(() => {
      try {
        if (preferences === this.preferences) savePreferences(this.board.files, preferences);
      } catch (error) {
        if (!(error instanceof StorageError)) throw error;
        this.controller?.rig.notify({ type: "warning", text: error.message });
      }
    });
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

  diskOf(library: Library): Disk {
    const isFlash = library === this.flash;
    return {
      library,
      refuseWriting: () => (isFlash ? this.refuseInMotion() : undefined),
      whenWritable: (chore) => (isFlash ? this.whenAtRest(chore) : chore()),
    };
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
