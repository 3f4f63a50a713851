// How long a program takes, as time against the number of its moves, and from that how much of a running job is left.
import type { Machine } from "../machine/machine.ts";
import { ARC, PLANES, RAPID, type Action, type Move } from "../machining/toolpath.ts";

const MOST_MARKS = 32;
/** The job's own pace outweighs the forecast's once it has run for about this long. */
const TRUSTED_SECONDS = 30;

/** Learnt from a check, or from a whole run. */
export class Forecast {
  /** The whole of it so far, at no override. */
  seconds = 0;
  /** Set once it has come to the program's end. */
  whole = false;
  /** Pairs: so many moves were done by this time. Each is at least `gapSeconds` after the one before. */
  private readonly marks = new Float32Array(2 * MOST_MARKS);
  private count = 0;
  private gapSeconds = 0.25;

  /** `version` changes whenever a program is stored. */
  constructor(
    readonly program: string,
    readonly version: number,
  ) {}

  add(seconds: number, movesDone: number): void {
    const { marks } = this;
    this.seconds += seconds;
    if (this.count > 0 && this.seconds < marks[2 * this.count - 1] + this.gapSeconds) return;
    if (this.count === MOST_MARKS) {
      for (let i = 2; i < MOST_MARKS; i += 2) marks.copyWithin(i, 2 * i, 2 * i + 2);
      this.count /= 2;
      this.gapSeconds = this.seconds / (MOST_MARKS / 2);
    }
    marks[2 * this.count] = movesDone;
    marks[2 * this.count++ + 1] = this.seconds;
  }

  /** The nearest time to `seconds` at which so many moves can have been done. */
  place(seconds: number, movesDone: number): number {
    const { marks } = this;
    let earliest = 0;
    for (let i = 0; i < 2 * this.count; i += 2) {
      if (marks[i] > movesDone) return Math.max(earliest, Math.min(seconds, marks[i + 1]));
      if (marks[i] < movesDone) earliest = marks[i + 1];
    }
    return Math.max(earliest, Math.min(seconds, this.seconds));
  }
}

/** A running job against its forecast. */
export class Countdown {
  private doneSeconds = 0;
  /** Where a restart came in. */
  private firstSeconds: number | undefined;
  private ranSeconds = 0;

  constructor(private readonly forecast: Forecast) {}

  /** From 0 to 1. */
  get share(): number {
    return this.doneSeconds / (this.forecast.seconds || 1);
  }

  /** At no override. */
  get secondsLeft(): number {
    const { doneSeconds, firstSeconds = 0, ranSeconds } = this;
    const pace = (ranSeconds + TRUSTED_SECONDS) / (doneSeconds - firstSeconds + TRUSTED_SECONDS);
    return (this.forecast.seconds - doneSeconds) * pace;
  }

  add(seconds: number, movesDone: number): void {
    this.doneSeconds = this.forecast.place(this.doneSeconds + seconds, movesDone);
    this.firstSeconds ??= this.doneSeconds;
    this.ranSeconds += seconds;
  }
}

/** Feeds a forecast from a check. It is far cheaper than the planner: each move's length, and a guess for each corner. */
export class Timing {
  private moves = 0;
  private turning = false;
  private readonly velocity = [0, 0, 0, 0, 0, 0];

  constructor(
    readonly forecast: Forecast,
    private readonly machine: Machine,
  ) {}

  move(from: Float64Array, move: Move): void {
    const { velocity } = this;
    const { axes } = this.machine;
    const { to } = move;
    let length = Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
    if (move.kind === ARC) {
      const [u, v, normal] = PLANES[move.plane];
      length = Math.hypot(
        move.sweep * Math.hypot(to[u] - move.centerU, to[v] - move.centerV),
        to[normal] - from[normal],
      );
    }
    length ||= Math.hypot(to[3] - from[3], to[4] - from[4], to[5] - from[5]);
    let seconds = move.kind === RAPID ? 0 : (60 * length) / move.feed;
    for (let i = 0; i < axes.length; i++)
      if (axes[i]) seconds = Math.max(seconds, Math.abs(to[i] - from[i]) / axes[i]!.maxUnitsPerSecond);
    // Braking to rest and setting off again loses v/a in all; a gentler corner loses its share of that.
    let lost = 0;
    for (let i = 0; i < axes.length && seconds > 0; i++) {
      if (!axes[i]) continue;
      const speed = (to[i] - from[i]) / seconds;
      if (move.kind !== ARC) lost = Math.max(lost, Math.abs(speed - velocity[i]) / axes[i]!.unitsPerSecond2);
      velocity[i] = speed;
    }
    this.forecast.add(seconds + Math.min(lost / 2, 2 * seconds), ++this.moves);
  }

  act(action: Action): void {
    if (action.type === "dwell") this.forecast.add(action.seconds, this.moves);
    if (action.type !== "spindle") return;
    if (action.direction !== "off" && !this.turning) this.forecast.add(this.machine.spindle.spinUpSeconds, this.moves);
    this.turning = action.direction !== "off";
  }
}
