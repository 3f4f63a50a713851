// The board's event loop, in virtual time.

/** What each turn costs, however much it does, so that a chain of turns lets time pass. */
export const TURN_US = 50;

interface Timer {
  readonly intervalUs: number;
  readonly run: () => void;
  dueUs: number;
}

export class EventLoop {
  readonly #timers: Timer[] = [];
  readonly #waiting: (() => void)[] = [];
  #busyUntilUs = 0;

  soon(task: () => void): void {
    this.#waiting.push(task);
  }

  every(nowUs: number, intervalMs: number, run: () => void): void {
    if (!(intervalMs > 0)) throw new RangeError("a timer's interval must be above zero");
    const intervalUs = Math.ceil(intervalMs * 1000);
    this.#timers.push({ intervalUs, run, dueUs: nowUs + intervalUs });
  }

  stallUntil(timeUs: number): void {
    this.#busyUntilUs = Math.max(this.#busyUntilUs, timeUs);
  }

  /** When `take` next has a task, unless one is added. */
  nextUs(): number {
    let dueUs = this.#waiting.length > 0 ? 0 : Infinity;
    for (const timer of this.#timers) dueUs = Math.min(dueUs, timer.dueUs);
    return Math.max(dueUs, this.#busyUntilUs);
  }

  /** The task to run now, if any. A timer that is late runs once, and does not catch up. */
  take(nowUs: number): (() => void) | undefined {
    if (nowUs < this.#busyUntilUs) return undefined;
    for (const timer of this.#timers) {
      if (timer.dueUs > nowUs) continue;
      timer.dueUs += (Math.floor((nowUs - timer.dueUs) / timer.intervalUs) + 1) * timer.intervalUs;
      if (!this.#waiting.includes(timer.run)) this.#waiting.push(timer.run);
    }
    if (this.#waiting.length > 0) this.#busyUntilUs = nowUs + TURN_US;
    return this.#waiting.shift();
  }
}
