// The one state machine that owns the machine. A panel or a link only gives it commands and reads its status.
//
//   idle ⇄ homing, jogging, checking            running → holding → held ⇄ away
//   idle → running → idle                       held → resuming → running
//   any → stopping → idle or alarm              alarm → idle, by a reset
import type { Board, Hardware } from "../board/board.ts";
import type { Machine } from "../machine/machine.ts";
import type { Dialect } from "../machining/dialect.ts";
import type { StartPoint } from "../machining/restart.ts";
import { DOOR, HOLD_BUTTON, KIND_FEED, KIND_PER_REV } from "../motion/engine.ts";
import { ProgramError } from "../program/error.ts";
import { Stream, type Feed } from "../program/stream.ts";
import { StorageError } from "../storage/error.ts";
import { Alarm, Refusal, type Procedure } from "./alarm.ts";
import { Away } from "./away.ts";
import { Bookkeeper } from "./bookkeeper.ts";
import { HEARD_IN, refuseUnheard, type Command, type State } from "./commands.ts";
import { enter } from "./entries.ts";
import { endHoming, home } from "./homing.ts";
import {
  guardSpindle,
  guardThread,
  haltAlarm,
  holdCause,
  refuseToCut,
  refuseToMove,
  refuseToReset,
} from "./interlocks.ts";
import { Job } from "./job.ts";
import { Jogger } from "./jog.ts";
import { launch, openProgram } from "./launch.ts";
import { Memory } from "./memory.ts";
import { enterOffset, enterSetting } from "./offsets.ts";
import { limitRapids, refuseLockedCommand, resetPanel } from "./panel-rules.ts";
import { CHECK_CUT_SHORT, preflight, type Finding } from "./preflight.ts";
import { Rig, type Notice, type Prompt } from "./rig.ts";
import { Trail } from "./trail.ts";
import { axisNamed, within } from "./values.ts";

export const POLL_MS = 10;
/** What a drip-fed job is called. No stored program can have this name. */
export const STREAMED = "<DNC>";
/** A feed per revolution follows changes in the spindle's speed of more than this share. */
const PER_REV_SLACK = 0.01;

export class Controller {
  state: State = "idle";
  alarm: Alarm | undefined;
  /** Why the job is held. */
  prompt: Prompt | undefined;
  /** What the last check found. */
  findings: Finding[] = [];
  /** Told of messages and warnings, and of each change of state. It must not wait for anybody. */
  listener: ((notice: Notice | { readonly type: "state" }) => void) | undefined;

  readonly rig: Rig;
  readonly memory: Memory;
  readonly job: Job;
  readonly books: Bookkeeper;
  private readonly jogger: Jogger;
  /** What the present state is doing, and the state that follows it. */
  private task: Procedure | undefined;
  private after: State = "idle";
  /** The job's procedure, from its start to its end. It advances only while running. */
  private work: Procedure | undefined;
  private away: Away | Trail | undefined;
  private startWasPressed = true;
  private pollWaiting = false;

  constructor(board: Board, hardware: Hardware, machine: Machine, dialect: Dialect) {
    const rig = (this.rig = new Rig(board, hardware, machine, (notice) => this.listener?.(notice)));
    this.memory = new Memory(board.files, hardware);
    this.job = new Job(rig, dialect, this.memory.tables, this.memory);
    this.books = new Bookkeeper(rig, this.job, this.memory);
    this.jogger = new Jogger(rig);
    rig.nowMs = board.nowMs();
    hardware.output("motors", true);
    hardware.pulses.onWake = () => this.poll();
    board.every(POLL_MS, () => this.poll());
  }

  /** Jogs that have been given, and have not begun. */
  get jogsWaiting(): number {
    return this.jogger.queued;
  }

  get inJob(): boolean {
    return this.work !== undefined;
  }

  /** Throws a Refusal that says why not. */
  command(command: Command): void {
    const { rig, job } = this;
    refuseUnheard(command.do, this.state);
    rig.axes.engine.read();
    const { cnc } = job.interpreter;
    refuseLockedCommand(cnc, command);
    if (!enter(rig, this.jogger, cnc.modes, command, this.inJob)) this.obey(command);
    if (command.do === "override" || command.do === "setSetting") limitRapids(rig, cnc);
    this.pollSoon();
  }

  /** Runs lines as a link brings them. With `waitText`, it first holds for the operator's start. Throws a Refusal. */
  stream(feed: Feed, waitText?: string, from?: StartPoint): void {
    const { rig } = this;
    refuseUnheard("run", this.state);
    rig.axes.engine.read();
    refuseToCut(rig);
    this.begin(this.job.start(feed.byHand ? undefined : STREAMED, new Stream(feed), from));
    if (waitText !== undefined) this.hold({ reason: "hold", text: waitText });
    this.pollSoon();
  }

  private obey(command: Command): void {
    const { rig, memory, jogger, job } = this;
    const { axes, machine } = rig;
    switch (command.do) {
      case "run":
      case "resumeCheckpoint":
      case "mdi":
      case "measureTool":
        return this.begin(launch(rig, job, memory, command));
      case "check":
        openProgram(memory, command.program).close();
        job.interpreter.setPosition(axes.position());
        this.findings = [];
        return this.enter("checking", preflight(rig, job.interpreter.cnc, memory, command.program, this.findings));
      case "start":
        refuseToCut(rig);
        if (this.prompt?.wants) this.prompt.answer = within(command.answer, -1e12, 1e12, "The answer");
        if (this.away && (this.prompt?.reason === "tool" || this.prompt?.staysUp)) this.away.staysUp = true;
        if (this.prompt === rig.prompt) rig.prompt = undefined;
        return this.enter("resuming", this.resume(), "running");
      case "hold":
        jogger.cancel();
        return this.hold({ reason: "hold", text: "Feed hold. Start goes on." });
      case "cancelJog":
        jogger.cancel();
        if (this.state === "jogging" || this.state === "away") this.hold(undefined);
        return;
      case "abort":
        return this.state === "alarm" ? undefined : this.stop(undefined);
      case "emergencyStop":
        axes.engine.halt();
        return this.stop(haltAlarm(rig));
      case "reset":
        if (this.state !== "idle") refuseToReset(rig, memory);
        resetPanel(rig, job.interpreter.cnc);
        if (this.state === "idle") return;
        this.alarm = undefined;
        return this.enter("idle");
      case "home": {
        const names = command.axes === undefined ? [] : [...String(command.axes)];
        const mask = names.reduce((bits, name) => bits | (1 << axisNamed(name, machine)), 0);
        refuseToMove(rig, HOLD_BUTTON | DOOR);
        job.interpreter.cnc.dialect.homed?.(job.interpreter.cnc);
        return this.enter("homing", home(rig, mask || -1));
      }
      case "touchWork":
      case "setWork":
      case "touchTool":
      case "setTool":
        if (enterOffset(rig, job, command, this.inJob) && this.inJob) this.leaveCut().staysUp = true;
        return;
      case "setSetting":
        return enterSetting(job, command.name, command.value);
      case "clearParts":
        memory.counters.parts = 0;
        return memory.saveCountersSoon();
      default:
        throw new Refusal("There is no such command.");
    }
  }

  private poll(): void {
    const { rig } = this;
    const { axes, accessories } = rig;
    const nowMs = rig.board.nowMs();
    rig.elapsedMs = nowMs - rig.nowMs;
    rig.nowMs = nowMs;
    rig.busy = false;
    axes.engine.read();
    accessories.spindle.poll(nowMs);
    this.guard();
    this.listen();
    const perRev = axes.overrides[KIND_FEED] * Math.max(0.01, accessories.speedRatio);
    if (Math.abs(perRev / axes.overrides[KIND_PER_REV] - 1) > PER_REV_SLACK) axes.overrides[KIND_PER_REV] = perRev;
    axes.poll();
    this.advance();
    this.books.poll(this.state);
    if (rig.busy) this.pollSoon();
  }

  private pollSoon(): void {
    if (this.pollWaiting) return;
    this.pollWaiting = true;
    this.rig.board.soon(() => {
      this.pollWaiting = false;
      this.poll();
    });
  }

  /** Whatever stops the machine unasked. */
  private guard(): void {
    const { rig, memory, state } = this;
    const { axes } = rig;
    const jogging = state === "jogging" || state === "away";
    rig.limits.poll(jogging, rig.elapsedMs);
    if (axes.engine.halted && !this.alarm?.halts) return this.stop(haltAlarm(rig));
    const cause = holdCause(rig, this.inJob, jogging);
    if (cause && state !== "checking") this.hold(cause);
    guardSpindle(rig, this.job.interpreter.cnc.modes, this.inJob, jogging);
    if (memory.trouble && state === "idle") this.stop(new Alarm("storage", memory.trouble.message));
  }

  /** The start button and the handwheel. */
  private listen(): void {
    const { state, jogger, rig } = this;
    const pressed = rig.hardware.input("start") ?? false;
    try {
      if (pressed && !this.startWasPressed && state === "held") this.command({ do: "start" });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      rig.notify({ type: "warning", text: error.message });
    }
    this.startWasPressed = pressed;
    jogger.readWheel(HEARD_IN.jog!.includes(this.state));
    if (!jogger.wanted || (this.state !== "idle" && this.state !== "held")) return;
    if (this.inJob) this.leaveCut();
    this.enter(this.inJob ? "away" : "jogging", jogger.run(), this.state);
    rig.limits.poll(true);
  }

  private leaveCut(): Away | Trail {
    return (this.away ??= this.job.interpreter.cnc.dialect.turning ? new Trail(this.rig) : new Away(this.rig));
  }

  private advance(): void {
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

  private enter(state: State, task?: Procedure, after: State = "idle"): void {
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

  private begin(work: Procedure): void {
    if (this.job.name !== undefined) this.books.jobSeconds = 0;
    this.work = work;
    this.enter("resuming", this.resume(), "running");
  }

  /** The spindle is at speed before any axis moves. */
  private *resume(): Procedure {
    const { rig, away } = this;
    if (!rig.switches.lockMST) yield* rig.accessories.restore();
    if (away) yield* away.back();
    if (away?.staysUp) this.job.moved();
    this.away = undefined;
  }

  /** Holds a job; ends anything else that is under way. */
  private hold(why: Prompt | undefined): void {
    const { state, rig } = this;
    const cutting = state === "running" || state === "resuming";
    if (!cutting && state !== "away" && state !== "jogging" && state !== "homing" && state !== "checking") return;
    if (state === "checking") this.findings.push(CHECK_CUT_SHORT);
    rig.axes.brake();
    if (cutting) this.prompt = rig.prompt ?? why;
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
  private stop(alarm: Alarm | undefined): void {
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
    if (cutShort) this.books.takeCheckpoint();
    this.work = this.away = undefined;
    this.job.finish(cutShort);
    this.books.jobEnded();
  }
}
