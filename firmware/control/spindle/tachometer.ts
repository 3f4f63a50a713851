// The spindle's speed from its encoder's counts, above zero when clockwise.
import type { Counter } from "../../board/board.ts";
import type { Reading } from "./drive.ts";

/** A measurement lasts until it resolves about 2 % in time and 1 % in counts, but no longer than the most. */
const LEAST_MS = 50;
const LEAST_COUNTS = 100;
const MOST_MS = 400;

export class Tachometer {
  reading: Reading | undefined;
  private sinceMs: number | undefined;
  private count = 0;

  constructor(
    private readonly encoder: Counter,
    private readonly countsPerTurn: number,
  ) {}

  poll(nowMs: number): void {
    const count = this.encoder.read();
    if (this.sinceMs !== undefined) {
      const elapsedMs = nowMs - this.sinceMs;
      // A 32-bit counter wraps within a working day.
      const counts = (count - this.count) | 0;
      if (elapsedMs < (Math.abs(counts) < LEAST_COUNTS ? MOST_MS : LEAST_MS)) return;
      this.reading = { rpm: (60000 * counts) / (this.countsPerTurn * elapsedMs), sinceMs: this.sinceMs };
    }
    this.sinceMs = nowMs;
    this.count = count;
  }
}
