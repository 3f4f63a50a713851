// A job's machine time without running it: the planner's, and what the controller's processor is likely to add.
import type { Machine } from "../../firmware/machine/machine.ts";
import type { Interpreter } from "../../firmware/machining/interpreter.ts";
import type { Action, Move, Question } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, type OfflinePath, OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import { Stopwatch } from "./stopwatch.ts";

// What the virtual mill takes, roughly. Where they would matter, `check` measures instead of trusting them.
/** For a plain block and for any other, while reading holds the feed back. */
const PLAIN_SECONDS = 0.001;
const OTHER_SECONDS = 0.007;
/** From the start to the first block, and from a stop to the next block. */
const START_SECONDS = 0.1;
const STOP_SECONDS = 0.01;
/** After a stop the tool waits for look-ahead to fill: for about so many moves, and no longer than a second. */
const PRIMING_MOVES = 30;
/** As far back as the controller's own average of its pace reaches. */
const STRETCH_BLOCKS = 96;

/** A part of the program. It takes the longer of its two times, since reading goes on while the tool moves. */
export interface Stretch {
  /** Of the whole run, up to its end. */
  readonly blocks: number;
  readonly movingSeconds: number;
  readonly readingSeconds: number;
  /** The part of `movingSeconds` in which the tool stood and waited for the processor. */
  readonly waitingSeconds: number;
  readonly guesses: number;
}

export class Estimate implements OfflinePath {
  /** Set it before the run's first step. */
  interpreter!: Interpreter;
  readonly #stopwatch: Stopwatch;
  #begun = { blocks: 0, seconds: 0, stops: 0, guesses: 0 };
  #plainBlocks = 0;
  #waitingSeconds = START_SECONDS;
  #priming: { moves: number; blocks: number; plainBlocks: number } | undefined;
  #plainBefore = 0;

  constructor(
    machine: Machine,
    start: Float64Array,
    private readonly onStretch: (stretch: Stretch) => void,
  ) {
    this.#stopwatch = new Stopwatch(machine, start);
    this.#priming = { moves: 0, blocks: 0, plainBlocks: 0 };
  }

  move(move: Move): void {
    if (move === this.interpreter.cnc.quickMove) this.#plainBlocks++;
    if (this.#priming && ++this.#priming.moves === PRIMING_MOVES) this.#setOff();
    this.#stopwatch.move(move);
    if (this.interpreter.blocks - this.#begun.blocks >= STRETCH_BLOCKS) this.#endStretch();
  }

  act(action: Action): void {
    if (action.type === "tool") this.finish();
    this.#timeStop(() => this.#stopwatch.act(action));
  }

  asked(question: Question): void {
    this.#timeStop(() => this.#stopwatch.asked(question));
  }

  /** Lets the tool come to rest, and reports all the time up to there. */
  finish(): void {
    this.#timeStop(() => this.#stopwatch.stop());
    this.#endStretch();
  }

  #timeStop(perform: () => void): void {
    const { stops } = this.#stopwatch;
    perform();
    if (this.#stopwatch.stops === stops) return;
    this.#setOff();
    this.#priming = { moves: 0, blocks: this.interpreter.blocks, plainBlocks: this.#plainBlocks };
  }

  #setOff(): void {
    const since = this.#priming;
    if (since) this.#waitingSeconds += Math.min(1, this.#readingSeconds(since.blocks, since.plainBlocks));
    this.#priming = undefined;
  }

  #readingSeconds(sinceBlocks: number, sincePlain: number): number {
    const plain = this.#plainBlocks - sincePlain;
    return plain * PLAIN_SECONDS + Math.max(0, this.interpreter.blocks - sinceBlocks - plain) * OTHER_SECONDS;
  }

  #endStretch(): void {
    const { seconds, stops, guesses } = this.#stopwatch;
    const { blocks } = this.interpreter;
    const begun = this.#begun;
    const waitingSeconds = this.#waitingSeconds + (stops - begun.stops) * STOP_SECONDS;
    this.onStretch({
      blocks,
      movingSeconds: seconds - begun.seconds + waitingSeconds,
      readingSeconds: this.#readingSeconds(begun.blocks, this.#plainBefore),
      waitingSeconds,
      guesses: guesses - begun.guesses,
    });
    this.#begun = { blocks, seconds, stops, guesses };
    this.#plainBefore = this.#plainBlocks;
    this.#waitingSeconds = 0;
  }
}

/** Up to the first error, if there is one. Closes the job's source. */
export function estimateSeconds(job: Job): number {
  let seconds = 0;
  const estimate = new Estimate(job.machine, startOf(job), ({ movingSeconds, readingSeconds }) => {
    seconds += Math.max(movingSeconds, readingSeconds);
  });
  const run = new OfflineRun(job, estimate);
  estimate.interpreter = run.interpreter;
  try {
    while (run.run(100));
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
  }
  run.interpreter.abort();
  estimate.finish();
  return seconds;
}
