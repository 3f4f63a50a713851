// Drives the state machine from commands, buttons and guards. A panel or a link only gives it commands and reads its status.
import type { Board, Hardware } from "../board/board.ts";
import type { Machine } from "../machine/machine.ts";
import type { Dialect } from "../machining/dialect.ts";
import type { StartPoint } from "../machining/start-point.ts";
import { DOOR, HOLD_BUTTON, KIND_FEED, KIND_PER_REV } from "../motion/engine.ts";
import { Stream, type Feed } from "../program/stream.ts";
import { Alarm, Refusal } from "./alarm.ts";
import { HEARD_IN, refuseUnheard, type Command } from "./commands.ts";
import { enter } from "./entries.ts";
import { Forecast } from "./forecast.ts";
import { home } from "./homing.ts";
import { guardSpindle, haltAlarm, holdCause, refuseToCut, refuseToMove, refuseToReset } from "./interlocks.ts";
import { launch, openProgram } from "./launch.ts";
import { enterOffset } from "./offsets.ts";
import { limitRapids, refuseLockedCommand, resetPanel } from "./panel-rules.ts";
import { preflight } from "./preflight.ts";
import { clearCounter, clearTable, enterLife, enterSetting, enterVariable } from "./records.ts";
import { StateMachine } from "./state-machine.ts";
import { Survey } from "./survey.ts";
import { axisNamed, within } from "./values.ts";

export const POLL_MS = 10;
/** While the job cruises, the timer's polls are left out for this long. The engine wakes script for any input, and for more path. */
const REST_MS = 30;
/** What a drip-fed job is called. No stored program can have this name. */
export const STREAMED = "<DNC>";
/** A feed per revolution follows changes in the spindle's speed of more than this share. */
const PER_REV_SLACK = 0.01;

export class Controller extends StateMachine {
  /** Called between two busy turns, so that a link's hold or a key need not wait for its own timer. */
  readonly betweenTurns: (() => void)[] = [];
  /** A panel takes the start button over, by returning true. Otherwise it only goes on from a hold. */
  onStart: (() => boolean) | undefined;
  private startWasPressed = true;
  private pollWaiting = false;
  private cruising = false;
  private restingMs = 0;
  /** Set when a wake, a command or the timer wants more of the next poll than reading on. */
  private news = false;

  constructor(board: Board, hardware: Hardware, machine: Machine, dialect: Dialect) {
    super(board, hardware, machine, dialect);
    this.rig.nowMs = board.nowMs();
    hardware.output("motors", true);
    hardware.pulses.onWake = () => this.wake();
    board.every(POLL_MS, () => this.tick());
  }

  /** Jogs that have been given, and have not begun. */
  get jogsWaiting(): number {
    return this.jogger.queued;
  }

  /** Throws a Refusal that says why not. */
  command(command: Command): void {
    const { rig, job } = this;
    refuseUnheard(command.do, this.state);
    rig.axes.engine.read();
    const { cnc } = job.interpreter;
    refuseLockedCommand(cnc, command);
    if (!enter(rig, this.jogger, cnc.modes, command, this.inJob)) this.obey(command);
    if (command.do === "spindle" || command.do === "coolant") this.awaitStart();
    if (command.do === "override" || command.do.endsWith("Setting")) limitRapids(rig, cnc);
    this.news = true;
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
      case "probe":
      case "loadTool":
      case "goTo":
        return this.begin(launch(rig, job, memory, command));
      case "check":
        openProgram(memory, command.program).close();
        job.interpreter.setPosition(axes.position());
        this.findings = [];
        this.survey = new Survey(job.interpreter.cnc);
        this.books.forecast = new Forecast(command.program, memory.version);
        return this.enter(
          "checking",
          preflight(rig, job.interpreter.cnc, memory, command.program, this.findings, this.survey, this.books.forecast),
        );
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
      case "clearTable":
        return clearTable(job, command);
      case "setSetting":
      case "clearSetting":
        return enterSetting(job, command);
      case "setVariable":
        return enterVariable(job, command, this.inJob);
      case "setLife":
        job.wear.enter();
        return enterLife(job.interpreter.cnc, command);
      case "clearCounter":
      case "clearParts":
        return clearCounter(memory, command.do === "clearParts" ? "parts" : command.name);
      default:
        throw new Refusal("There is no such command.");
    }
  }

  private tick(): void {
    const rig = this.rig;
    if (!this.cruising || this.restingMs >= REST_MS) return this.wake();
    this.restingMs += POLL_MS;
    rig.restedMs += POLL_MS;
    rig.axes.engine.read();
    if (rig.accessories.spindle.measured) rig.accessories.spindle.poll(rig.board.nowMs());
  }

  private wake(): void {
    this.news = true;
    if (!this.pollWaiting) this.poll();
  }

  private poll(): void {
    const rig = this.rig;
    const news = this.news || !this.cruising;
    const nowMs = rig.board.nowMs();
    rig.elapsedMs = nowMs - rig.nowMs;
    rig.nowMs = nowMs;
    rig.busy = false;
    rig.axes.engine.read();
    if (news) this.lookRound();
    rig.axes.poll();
    this.advance();
    if (news) this.books.poll(this.state);
    rig.restedMs = 0;
    this.cruising = this.state === "running" && this.job.cruising;
    if (rig.busy) this.pollSoon();
  }

  private lookRound(): void {
    const { axes, accessories, nowMs } = this.rig;
    this.news = false;
    this.restingMs = 0;
    accessories.spindle.poll(nowMs);
    this.guard();
    this.listen();
    const perRev = axes.overrides[KIND_FEED] * Math.max(0.01, accessories.speedRatio);
    if (Math.abs(perRev / axes.overrides[KIND_PER_REV] - 1) > PER_REV_SLACK) axes.overrides[KIND_PER_REV] = perRev;
  }

  private pollSoon(): void {
    if (this.pollWaiting) return;
    this.pollWaiting = true;
    this.rig.board.soon(() => {
      const { betweenTurns } = this;
      for (let i = 0; this.rig.busy && i < betweenTurns.length; i++) betweenTurns[i]();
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
      if (pressed && !this.startWasPressed && !this.onStart?.() && state === "held") this.command({ do: "start" });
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
}
