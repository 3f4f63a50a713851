// Timers, the part counter and the checkpoint, and the choice of moments at which flash may be written.
import { KIND_FEED } from "../motion/engine.ts";
import type { State } from "./commands.ts";
import { Countdown, Forecast } from "./forecast.ts";
import type { Job } from "./job.ts";
import type { Memory } from "./memory.ts";
import type { Rig } from "./rig.ts";

/** A checkpoint costs as much as reading twenty blocks. */
const CHECKPOINT_MS = 2000;
/** While the tool moves there is little to do here, and the time is wanted for reading. */
const MOVING_POLL_MS = 100;
/** Flash wears, so without a card a job's stops are written less often. */
const FLASH_CHECKPOINT_MS = 10_000;
const COUNTERS_MS = 600_000;

export class Bookkeeper {
  /** Running time of the present or the last job. */
  jobSeconds = 0;
  /** From the last check or whole run, whichever came later. */
  forecast: Forecast | undefined;
  /** The present job against that, if it is of the same program. */
  countdown: Countdown | undefined;
  fromTop = true;
  private learning: Forecast | undefined;
  private polledMs = 0;
  private wasMoving = false;
  /** As of the last poll: the tool on the path, and whether it was feeding. */
  private wearing = 0;
  private wasFeeding = false;
  private checkpointMs = 0;
  private lastState: State = "idle";
  private countersMs = 0;
  private savedMs = 0;
  private savedTool = 0;
  private countedTool: number | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly job: Job,
    private readonly memory: Memory,
  ) {
    job.beforeToolChange = () => {
      job.wear.enter();
      this.takeCheckpoint();
    };
    rig.timers = (timer) => {
      job.wear.enter();
      if (timer === "clock") return rig.nowMs / 1000;
      return timer === "job" ? this.jobSeconds : memory.counters[`${timer}Seconds`];
    };
  }

  jobBegan(): void {
    const { job, forecast } = this;
    const { version } = this.memory;
    if (job.name === undefined) return;
    this.jobSeconds = 0;
    this.fromTop = !job.restarting;
    const known =
      forecast?.whole && forecast.program === job.name && forecast.version === version && !this.rig.switches.dryRun;
    this.countdown = known ? new Countdown(forecast) : undefined;
    this.learning = this.fromTop && !job.feed ? new Forecast(job.name, version) : undefined;
  }

  jobEnded(): void {
    const { job, memory, learning } = this;
    this.countdown = this.learning = undefined;
    memory.changedInJob.length = 0;
    if (job.name === undefined) return;
    memory.saveCountersSoon();
    if (!job.completed || this.proving) return;
    if (learning) (this.forecast = learning).whole = true;
    memory.counters.parts++;
    memory.counters.previousPartSeconds = memory.counters.lastPartSeconds || undefined;
    memory.counters.lastPartSeconds = this.jobSeconds;
    memory.setCheckpoint(undefined);
  }

  poll(state: State): void {
    const { rig, job, memory } = this;
    const { nowMs, axes } = rig;
    const { counters } = memory;
    const running = state === "running";
    const cruising = running && this.lastState === state && this.wasMoving && axes.engine.moving;
    if (cruising && nowMs - this.polledMs < MOVING_POLL_MS) return;
    const seconds = (nowMs - (this.polledMs || nowMs)) / 1000;
    this.polledMs = nowMs;
    counters.powerOnSeconds += seconds;
    if (this.lastState === "running") {
      this.jobSeconds += seconds;
      counters.runSeconds += seconds;
      const { movesDone } = job.progress;
      if (movesDone !== undefined) {
        this.countdown?.add(seconds * axes.overrides[KIND_FEED], movesDone);
        this.learning?.add(seconds * axes.overrides[KIND_FEED], movesDone);
      }
      if (this.wasMoving) counters.moveSeconds += seconds;
      job.wear.charge(this.wearing, seconds, this.wasFeeding);
    }
    if (!running) job.wear.enter();
    this.wasMoving = axes.engine.moving;
    this.wearing = this.proving ? 0 : (job.view?.tool ?? 0);
    this.wasFeeding = rig.tapping || axes.feeding;
    if (nowMs - this.countersMs > COUNTERS_MS) {
      this.countersMs = nowMs;
      memory.saveCountersSoon();
    }
    if ((state === "held" && this.lastState !== state) || (running && nowMs - this.checkpointMs >= CHECKPOINT_MS))
      this.takeCheckpoint();

    const waiting = state === "idle" || state === "held" || state === "alarm";
    const { tool } = job.interpreter.cnc;
    if (job.tablesTrue && tool !== (this.countedTool ?? tool)) counters.toolChanges = (counters.toolChanges ?? 0) + 1;
    if (job.tablesTrue) this.countedTool = tool;
    // A restart after a power cut must know which tool is in the spindle.
    const due = nowMs - this.savedMs > FLASH_CHECKPOINT_MS || (tool !== this.savedTool && job.tablesTrue);
    const pausing = running && due && axes.program.idle;
    const atRest = axes.still && (waiting || pausing);
    if (atRest && pausing) this.takeCheckpoint();
    if (atRest) {
      this.savedMs = nowMs;
      this.savedTool = tool;
    }
    this.lastState = state;
    memory.mayWait = waiting && atRest;
    memory.save(atRest, job.tablesTrue, nowMs);
  }

  private get proving(): boolean {
    const { dryRun, lockZ, lockMST } = this.rig.switches;
    return dryRun || lockZ || lockMST;
  }

  takeCheckpoint(): void {
    const { rig, job } = this;
    const { name } = job;
    const place = job.progress.place();
    this.checkpointMs = rig.nowMs;
    if (place && name !== undefined && !this.proving)
      this.memory.setCheckpoint({ program: name, ...place, origin: Array.from(job.origin) });
  }
}
