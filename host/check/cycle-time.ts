// The cycle time. The planner's is good while the controller's processor keeps up; where it may not, the virtual mill is asked.
import type { Stretch } from "../run/estimate.ts";

/** The planner's time stands if no more than this share of it is in doubt. */
const TRUSTED_SHARE = 0.01;
/** How wrong the estimates of reading, of waiting and of one guess may be. */
const READING_MARGIN = 2;
const WAITING_SHARE = 0.6;
const GUESS_SECONDS = 1;
/** A program with more reading than the first, where that may be the limit, is timed for the second. The rest is scaled. */
const MOST_DENSE_SECONDS = 120;
const SAMPLE_SECONDS = 30;
/** A program may wait for ever for an input, which offline comes at once. The mill gets so many times the planned time. */
const PATIENCE = 10;
/** The mill runs about 60 times as fast as the clock, and is not asked for more machine time than this. */
const LONGEST_RUN_SECONDS = 1200;
/** Stretches are summed by their ratio of moving to reading, in bins this many to a doubling. */
const BINS_PER_OCTAVE = 16;

export type Basis = "planner" | "virtual mill" | "sample" | "rough";

/** The machine time at which so many blocks had been read. */
export interface Reading {
  readonly blocks: number;
  readonly seconds: number;
}

/** Runs the program on the virtual mill to its end, or until `blocks` are read. Undefined if it fails, or takes too long. */
export type Measure = (
  blocks: number,
  mostSeconds: number,
) => { readonly readings: Reading[]; readonly ended: boolean } | undefined;

type Times = { movingSeconds: number; readingSeconds: number };

/** `Part` is whatever the time is to be split by. */
export class CycleTime<Part> {
  private readonly parts = new Map<Part, { bins: Map<number, Times>; doubtSeconds: number }>();
  /** The program's opening, for as long as it is worth running. */
  private readonly opening: Stretch[] = [];
  private openingSeconds = 0;
  private denseSeconds = 0;
  private sampleBlocks: number | undefined;
  private openingIsAll = true;

  add(part: Part, stretch: Stretch): void {
    const { movingSeconds, readingSeconds, waitingSeconds, guesses } = stretch;
    const behindSeconds = Math.max(0, READING_MARGIN * readingSeconds - movingSeconds);
    let sums = this.parts.get(part);
    if (!sums) this.parts.set(part, (sums = { bins: new Map(), doubtSeconds: 0 }));
    sums.doubtSeconds += behindSeconds + WAITING_SHARE * waitingSeconds + GUESS_SECONDS * guesses;
    const octaves = Math.min(Math.max(Math.log2(movingSeconds / readingSeconds) || 0, -4), 4);
    const key = Math.round(octaves * BINS_PER_OCTAVE);
    const bin = sums.bins.get(key) ?? { movingSeconds: 0, readingSeconds: 0 };
    bin.movingSeconds += movingSeconds;
    bin.readingSeconds += readingSeconds;
    sums.bins.set(key, bin);

    this.openingIsAll &&= this.openingSeconds < LONGEST_RUN_SECONDS && this.denseSeconds < MOST_DENSE_SECONDS;
    this.openingIsAll &&= movingSeconds < LONGEST_RUN_SECONDS;
    if (!this.openingIsAll) return;
    this.opening.push(stretch);
    this.openingSeconds += Math.max(movingSeconds, readingSeconds);
    if (behindSeconds > 0) this.denseSeconds += readingSeconds;
    if (this.denseSeconds >= SAMPLE_SECONDS) this.sampleBlocks ??= stretch.blocks;
  }

  /** With `inFull`, the whole program is measured, however long it is and whether or not there is doubt. */
  settle(measure: Measure | undefined, inFull = false): { seconds: number; basis: Basis; byPart: Map<Part, number> } {
    const planned = this.timed(1);
    const doubtSeconds = sum([...this.parts.values()].map((part) => part.doubtSeconds));
    if (!inFull && doubtSeconds <= TRUSTED_SHARE * planned.seconds) return { ...planned, basis: "planner" };
    const blocks = inFull || this.openingIsAll ? Infinity : this.sampleBlocks;
    const run = blocks && measure?.(blocks, PATIENCE * (planned.seconds + 10));
    if (!run) return { ...planned, basis: "rough" };
    if (!run.ended) return { ...this.timed(this.readingFactor(run.readings)), basis: "sample" };
    const { seconds } = run.readings.at(-1)!;
    // What was not foreseen goes where the doubt was.
    for (const [part, own] of this.parts) {
      const extra = ((seconds - planned.seconds) * own.doubtSeconds) / doubtSeconds;
      planned.byPart.set(part, Math.max(0, planned.byPart.get(part)! + extra));
    }
    return { seconds, byPart: planned.byPart, basis: "virtual mill" };
  }

  /** With reading `factor` times as slow as estimated. */
  private timed(factor: number): { seconds: number; byPart: Map<Part, number> } {
    const byPart = new Map<Part, number>();
    for (const [part, { bins }] of this.parts)
      byPart.set(part, sum([...bins.values()].map((bin) => slower(bin, factor))));
    return { seconds: sum([...byPart.values()]), byPart };
  }

  /** The factor that gives the mill's time from its first reading to its last. That leaves out the start, which is slow. */
  private readingFactor(readings: Reading[]): number {
    const [first, last] = [readings[0], readings.findLast(({ blocks }) => blocks <= this.opening.at(-1)!.blocks)];
    if (!last || last.blocks === first.blocks) return 1;
    const shares = this.opening.map(({ blocks }, index) => {
      const begins = this.opening[index - 1]?.blocks ?? 0;
      if (blocks === begins) return Number(blocks > first.blocks && blocks < last.blocks);
      return Math.max(0, Math.min(blocks, last.blocks) - Math.max(begins, first.blocks)) / (blocks - begins);
    });
    let [low, high] = [0, 64];
    while (high - low > 1e-4) {
      const factor = (low + high) / 2;
      const seconds = sum(this.opening.map((stretch, index) => shares[index] * slower(stretch, factor)));
      if (seconds < last.seconds - first.seconds) low = factor;
      else high = factor;
    }
    return low;
  }
}

function slower({ movingSeconds, readingSeconds }: Times, factor: number): number {
  return Math.max(movingSeconds, factor * readingSeconds);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
