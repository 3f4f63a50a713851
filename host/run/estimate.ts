// A job's machine time without running it: the firmware's own planner, with a ring that only adds up its segments.
import type { PulseEngine } from "../../firmware/board/board.ts";
import type { Action, Move, ToolPath } from "../../firmware/machining/toolpath.ts";
import { Engine, ENTRY, EXIT, IS_ROOM, LENGTH, PROGRAM_LANE } from "../../firmware/motion/engine.ts";
import { Motion } from "../../firmware/motion/motion.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { OfflineRun, startOf, type Job } from "../../firmware/trace/offline.ts";

/** Past a week there is no point in counting on. */
const MOST_SECONDS = 7 * 86_400;

class Stopwatch implements ToolPath, PulseEngine {
  seconds = 0;
  onWake = undefined;
  readonly #engine: Engine;
  readonly #motion: Motion;
  #turning = false;
  /** When the spindle comes to rest, which a tool change waits for. */
  #stoppedAt = 0;

  constructor(readonly job: Job) {
    this.#engine = new Engine(this, job.machine);
    this.#motion = new Motion(this.#engine, job.machine, PROGRAM_LANE);
    this.#motion.reset(startOf(job));
  }

  move(move: Move): void {
    for (this.#motion.move(move); !this.#motion.hasRoom && this.seconds < MOST_SECONDS;) this.#motion.fill();
  }

  act(action: Action): void {
    if (action.type === "coolant" || action.type === "output" || action.type === "message") return;
    this.stop();
    if (action.type === "dwell") this.seconds += action.seconds;
    if (action.type === "tool") this.seconds = Math.max(this.seconds, this.#stoppedAt);
    if (action.type !== "spindle") return;
    const { spinUpSeconds, spinDownSeconds } = this.job.machine.spindle;
    if (action.direction !== "off" && !this.#turning) this.seconds += spinUpSeconds;
    if (action.direction === "off" && this.#turning) this.#stoppedAt = this.seconds + spinDownSeconds;
    this.#turning = action.direction !== "off";
  }

  stop(): void {
    const motion = this.#motion;
    for (motion.stopAfter(motion.serial); !motion.idle && this.seconds < MOST_SECONDS;) motion.fill();
    motion.goOn();
  }

  push(segment: Int32Array): number {
    const { lengthScale, speedScale } = this.#engine;
    this.seconds += (2 * segment[LENGTH] * speedScale) / ((segment[ENTRY] + segment[EXIT] || 1) * lengthScale);
    return 0;
  }

  /** Room for one segment at a time keeps look-ahead as full as it is on the mill. */
  status(into: Int32Array): void {
    into[IS_ROOM] = 1;
  }

  configure(): void {}

  command(): number {
    return 1;
  }
}

/** Up to the first error, if there is one. Closes the job's source. */
export function estimateSeconds(job: Job): number {
  const stopwatch = new Stopwatch(job);
  const run = new OfflineRun(job, stopwatch);
  try {
    while (stopwatch.seconds < MOST_SECONDS && run.run(100));
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
  }
  run.interpreter.abort();
  stopwatch.stop();
  return stopwatch.seconds;
}
