// The one state machine that owns the machine: what each state does, and how it is entered and left.
//
//   idle ⇄ homing, jogging, checking            running → holding → held ⇄ away
//   idle → running → idle                       held → resuming → running
//   any → stopping → idle or alarm              alarm → idle, by a reset
import type { Board, Hardware } from "../board/board.ts";
import type { Machine } from "../machine/machine.ts";
import type { Dialect } from "../machining/dialect.ts";
import { ProgramError } from "../program/error.ts";
import { StorageError } from "../storage/error.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import { Away } from "./away.ts";
import { Bookkeeper } from "./bookkeeper.ts";
import type { State } from "./commands.ts";
import { endHoming } from "./homing.ts";
import { guardThread } from "./interlocks.ts";
import { Job } from "./job.ts";
import { Jogger } from "./jog.ts";
import { Memory } from "./memory.ts";
import { resetPanel } from "./panel-rules.ts";
import { CHECK_CUT_SHORT, type Finding } from "./preflight.ts";
import { Rig, type Notice, type Prompt } from "./rig.ts";
import type { Survey } from "./survey.ts";
import { Trail } from "./trail.ts";

export abstract class StateMachine {
  state: State = "idle";
  alarm: Alarm | undefined;
  /** Why the job is held. */
  prompt: Prompt | undefined;
  /** What the last check found. */
  findings: Finding[] = [];
  survey: Survey | undefined;
  /** Told of messages and warnings, and of each change of state. It must not wait for anybody. */
  listener: ((notice: Notice | { readonly type: "state" }) => void) | undefined;

  readonly rig: Rig;
  readonly memory: Memory;
  readonly job: Job;
  readonly books: Bookkeeper;
  protected readonly jogger: Jogger;
  /** What the present state is doing, and the state that follows it. */
  private task: Procedure | undefined;
  private after: State = "idle";
  /** The job's procedure, from its start to its end. It advances only while running. */
  private work: Procedure | undefined;
  protected away: Away | Trail | undefined;

  constructor(board: Board, hardware: Hardware, machine: Machine, dialect: Dialect) {
    const rig = (this.rig = new Rig(board, hardware, machine, (notice) => this.listener?.(notice)));
    this.memory = new Memory(board.files, hardware);
    this.job = new Job(rig, dialect, this.memory.tables, this.memory);
    this.books = new Bookkeeper(rig, this.job, this.memory);
    this.jogger = new Jogger(rig);
  }

  get inJob(): boolean {
    return this.work !== undefined;
  }

  /** Once the operator has stepped in, an answer from the serial port waits for a start, like the rest of the job. */
  protected awaitStart(why: Prompt = { reason: "hold", text: "Start goes on waiting for the serial port." }): void {
    if (this.prompt?.serial) this.prompt = why;
  }

  protected leaveCut(): Away | Trail {
    this.awaitStart();
    return (this.away ??= this.job.interpreter.cnc.dialect.turning ? new Trail(this.rig) : new Away(this.rig));
  }

  protected advance(): void {
    const { rig, task } = this;
    if (this.state === "away") this.away!.follow();
    try {
      if (task?.next().done) {
        if (task === this.work) this.endJob(false);
        this.enter(this.after, this.after === "running" ? this.work : undefined);
        rig.busy = true;
      } else if (this.state === "running" && rig.prompt) this.hold(rig.prompt);
    } catch (error) {
      if (error instanceof Alarm) this.stop(error);
      else if (error instanceof StorageError) this.stop(new Alarm("storage", error.message));
      else if (error instanceof ProgramError) this.stop(new Alarm("program", error.message));
      else throw error;
    }
  }

  protected enter(state: State, task?: Procedure, after: State = "idle"): void {
    // Lets a task that is cut short close its files. The job's own may yet go on.
    if (this.task !== this.work) this.task?.return();
    // No jog that was asked for earlier sets off later.
    if (state !== "jogging" && state !== "away") this.jogger.cancel();
    // At rest the engine holds, so that a button or a door that comes and goes is not taken for news at the next start.
    if (state === "idle") this.rig.axes.brake();
    this.state = state;
    this.task = task;
    this.after = after;
    if (state !== "holding" && state !== "held" && state !== "away") this.prompt = undefined;
    this.listener?.({ type: "state" });
  }

  protected begin(work: Procedure): void {
    this.books.jobBegan();
    this.work = work;
    this.enter("resuming", this.resume(), "running");
  }

  /** The spindle is at speed before any axis moves. */
  protected *resume(): Procedure {
    const { rig, away } = this;
    if (!rig.switches.lockMST) yield* rig.accessories.restore();
    if (away) yield* away.back();
    if (away?.staysUp) this.job.moved();
    this.away = undefined;
  }

  /** Holds a job; ends anything else that is under way. */
  protected hold(why: Prompt | undefined): void {
    const { state, rig } = this;
    const cutting = state === "running" || state === "resuming";
    if (cutting) this.prompt = rig.prompt ?? why;
    this.awaitStart(why);
    if (!cutting && state !== "away" && state !== "jogging" && state !== "homing" && state !== "checking") return;
    if (state === "checking") this.findings.push(CHECK_CUT_SHORT);
    rig.axes.brake();
    if (this.inJob) this.enter("holding", this.comeToRest(), "held");
    else this.enter("stopping", this.comeToRest());
  }

  /** A tap that is in the work backs out first. */
  private *comeToRest(): Procedure {
    const { rig } = this;
    while (rig.tapping || !rig.axes.still) {
      if (this.state === "holding") guardThread(rig);
      if (rig.tapping && this.work!.next().done) rig.tapping = false;
      yield;
    }
    if (rig.limits.homingWith) endHoming(rig);
  }

  /** Ends whatever is under way, on the path if the engine has not already stopped dead. */
  protected stop(alarm: Alarm | undefined): void {
    const { rig } = this;
    if (alarm) {
      rig.tapping = false;
      this.alarm = alarm;
      const { code, message, place } = alarm;
      this.memory.history.add({ code, message, seconds: Math.round(this.memory.counters.powerOnSeconds), ...place });
    }
    if (alarm?.halts) {
      rig.accessories.stopAll(true);
      // A drive on Modbus is told at the next poll.
      rig.busy = true;
    }
    if (this.state === "checking") this.findings.push(CHECK_CUT_SHORT);
    rig.axes.brake(!rig.tapping);
    this.enter("stopping", this.shutDown(), this.alarm ? "alarm" : "idle");
  }

  private *shutDown(): Procedure {
    yield* this.comeToRest();
    this.rig.accessories.stopAll(false);
    Object.assign(this.job.interpreter.cnc.modes, { spindle: "off", flood: false, mist: false });
    if (this.inJob) this.endJob(true);
    if (!this.alarm) resetPanel(this.rig, this.job.interpreter.cnc);
  }

  private endJob(cutShort: boolean): void {
    if (cutShort || this.job.onlyPart) this.books.takeCheckpoint();
    this.work = this.away = undefined;
    this.job.finish(cutShort);
    this.books.jobEnded();
  }
}
