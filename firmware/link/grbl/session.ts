// Grbl's lines, each answered in its turn: G-code goes to the controller as a stream, and $ lines to `system`.
import { Refusal, type Alarm } from "../../control/alarm.ts";
import type { Controller } from "../../control/controller.ts";
import { ProgramError } from "../../program/error.ts";
import type { Feed } from "../../program/stream.ts";
import { charsOf, printable, SPACE } from "../ascii.ts";
import type { Wire } from "../wire.ts";
import { CheckMode } from "./check.ts";
import { ALARM, alarmCodeOf, ERROR, errorCodeOf, GrblError, programAlarmOf } from "./codes.ts";
import { NOISE, TOO_LONG, type GrblInput } from "./input.ts";
import { missReport, probeReport } from "./reports.ts";
import { SystemCommands } from "./system.ts";

const LINES_PER_POLL = 16;
const [DOLLAR, PERCENT] = [0x24, 0x25];
const DAMAGE = "this line was damaged or lost on its way. Check the cable, the baud rate and the sender's buffer size.";

/** The first byte that is not blank; undefined on an empty line. */
function leadOf(line: Uint8Array): number | undefined {
  return line.find((byte) => byte > SPACE || byte === NOISE || byte === TOO_LONG);
}

export class Session implements Feed {
  readonly byHand = true;
  /** Set when a stream was cut short, so that the rest of it cannot start another job. $X and $H clear it. */
  locked = false;
  /** A hold that came between jobs. No line starts one until a start. */
  held = false;
  check: CheckMode | undefined;
  readonly system: SystemCommands;
  /** The line that the interpreter has, and that is not yet answered. */
  private running: Uint8Array | undefined;
  private streaming = false;
  private ranDry = false;
  private reported: Alarm | undefined;

  constructor(
    private readonly wire: Wire,
    private readonly controller: Controller,
    private readonly input: GrblInput,
    readonly reset: () => void,
  ) {
    this.system = new SystemCommands(this, controller);
  }

  get inAlarm(): boolean {
    const { state, rig } = this.controller;
    return this.locked || state === "alarm" || (state === "idle" && rig.limits.untrusted !== 0);
  }

  /** Whether lines wait that will move the machine. */
  get busy(): boolean {
    return this.running !== undefined || this.input.queue.lines > 0;
  }

  get ownsJob(): boolean {
    return this.controller.job.feed === this;
  }

  /** A sender that waits for its answers never backs the line up, so none of those is ever dropped. */
  say(line: string): void {
    if (!this.wire.backedUp || line === "ok" || line.startsWith("error")) this.wire.write(`${line}\r\n`);
  }

  tell(message: string): void {
    this.say(`[MSG:${printable(message).replaceAll("[", "(").replaceAll("]", ")")}]`);
  }

  refuse(code: number, message: string): void {
    this.tell(message);
    this.say(`error:${code}`);
  }

  lock(code: number, message?: string): void {
    this.locked = true;
    this.say(`ALARM:${code}`);
    if (message) this.tell(message);
  }

  startCheck(): void {
    this.check = new CheckMode(this.controller, this);
  }

  /** After a soft reset nothing that came before it is answered. */
  forget(): void {
    this.check?.end();
    this.check = this.running = undefined;
    this.streaming = this.held = false;
    this.system.forget();
  }

  /** Tells of alarms, and settles a stream that has ended. */
  watch(): void {
    const { controller } = this;
    const { alarm, state, job, rig } = controller;
    if (state === "stopping") return;
    const code = alarm && alarm !== this.reported ? alarmCodeOf(alarm) : undefined;
    this.reported = alarm;
    if (code) {
      this.say(`ALARM:${code}`);
      this.tell(alarm!.message);
    }
    if (!this.streaming || this.ownsJob) return;
    this.streaming = false;
    if (alarm) this.locked = true;
    else if (!this.ranDry && !job.completed) this.lock(ALARM.abort, "The job was stopped at the machine.");
    else if (job.completed) this.tell("Pgm End");
    if (!this.running) return;
    this.running = undefined;
    const probed = code === ALARM.probeMiss || code === ALARM.probeStart;
    if (code === ALARM.probeMiss) this.say((this.system.probed = missReport(rig.machine, rig.axes.position())));
    this.say(this.locked && !probed ? `error:${ERROR.locked}` : "ok");
  }

  poll(): void {
    const { input, wire } = this;
    this.check?.poll((error) => this.answerError(error));
    for (let lines = LINES_PER_POLL; lines > 0 && !this.running && !wire.backedUp && this.system.settled(); lines--) {
      const line = input.queue.peek();
      if (!line) break;
      try {
        if (!this.obey(line)) return;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.refuse(error instanceof GrblError ? error.code : ERROR.locked, error.message);
      }
      input.queue.take();
    }
    if (input.broken && !this.busy && !this.streaming && !this.locked) this.lock(ALARM.abort, DAMAGE);
  }

  next(): Uint8Array | undefined | null {
    const { input, controller, running } = this;
    const { queue } = input;
    if (running) this.answer(running);
    if (!this.streaming && !this.check) return undefined;
    const line = this.wire.backedUp ? undefined : queue.peek();
    const lead = line && leadOf(line);
    if (line && lead !== undefined && lead !== DOLLAR && lead !== PERCENT) {
      this.running = queue.take();
      if (lead === NOISE || lead === TOO_LONG) throw new ProgramError(DAMAGE);
      return this.running;
    }
    if (this.check) return undefined;
    if (input.broken && queue.lines === 0) throw new ProgramError(DAMAGE);
    // Under cutter compensation the last move waits for the next, however long that takes.
    const atEnd = controller.rig.axes.program.idle && controller.job.interpreter.cnc.outbox.compensation.idle;
    this.ranDry = atEnd && (!line || lead === DOLLAR);
    return this.ranDry ? null : undefined;
  }

  excuses(error: ProgramError): boolean {
    // An error inside a stored routine would leave that running without the refused block.
    const inRoutine = this.controller.job.interpreter.cnc.flow.callers.length > 0;
    if (!this.running || inRoutine || error.message === DAMAGE || programAlarmOf(error.message)) return false;
    this.answerError(error);
    return true;
  }

  private answerError({ message }: ProgramError): void {
    if (!this.running) return this.tell(message);
    this.running = undefined;
    this.refuse(programAlarmOf(message) ? ERROR.travel : errorCodeOf(message), message);
  }

  private answer(line: Uint8Array): void {
    const { cnc } = this.controller.job.interpreter;
    this.running = undefined;
    const probing = !this.check && Math.floor(cnc.modes.motion) === 38;
    if (probing && /^[^(;]*[XYZABC]/i.test(charsOf(line))) this.say((this.system.probed = probeReport(cnc)));
    this.say("ok");
  }

  /** False if the line must wait, or is for the interpreter to take. */
  private obey(line: Uint8Array): boolean {
    const { controller } = this;
    const lead = leadOf(line);
    if (lead === DOLLAR)
      return this.system.obey(
        charsOf(line)
          .replace(/\([^)]*\)?|;.*|\s/g, "")
          .toUpperCase(),
      );
    if (lead === undefined || lead === PERCENT) this.say("ok");
    else if (this.streaming || this.check) return false;
    else if (lead === TOO_LONG) throw new GrblError(ERROR.tooLong, "This line is too long. Split it.");
    else if (lead === NOISE) this.say(`error:${ERROR.letter}`);
    else if (this.inAlarm) throw new GrblError(ERROR.locked, "'$H'|'$X' to unlock");
    else if (controller.inJob) throw new GrblError(ERROR.notIdle, "Another job is running. Wait for it to end.");
    else {
      if (controller.state === "idle" && !this.held) this.startStream();
      return false;
    }
    return true;
  }

  /** An open door must not make the sender skip lines, so they wait as in a hold. */
  private startStream(): void {
    try {
      this.controller.stream(this);
      this.streaming = true;
      this.ranDry = false;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.held = true;
      this.tell(error.message);
    }
  }
}
