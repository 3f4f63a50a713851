// The Grbl 1.1 protocol: real-time commands, the state as Grbl names it, and the soft reset.
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import type { Notice, Prompt } from "../../control/rig.ts";
import { statusOf } from "../../control/status.ts";
import { CAN, XOFF, XON } from "../ascii.ts";
import type { Port, Protocol } from "../protocol.ts";
import { CHUNK_BYTES } from "../wire.ts";
import { ALARM } from "./codes.ts";
import { CANCEL_JOG, DOOR, GrblInput, HOLD, RECEIVE_BYTES, START, STATUS } from "./input.ts";
import { overrideCommand } from "./overrides.ts";
import { BANNER, statusReport } from "./reports.ts";
import { Session } from "./session.ts";

/** Noise is over when the line has carried nothing but requests for the status for this long. */
const QUIET_MS = 100;

export class GrblProtocol implements Protocol {
  readonly binary = false;
  private readonly input = new GrblInput((command) => this.act(command));
  private readonly session: Session;
  private readonly handshake: string;
  private bannerDue = true;
  private statusDue = false;
  /** A start waits for the end of the poll, to see whether it was the first byte of noise. */
  private startDue = false;
  private sentXoff = false;
  private dataMs = 0;
  private shown: Prompt | undefined;

  constructor(private readonly port: Port) {
    this.session = new Session(port.wire, port.controller, this.input, () => this.reset());
    this.handshake = port.controller.rig.machine.serial.handshake;
  }

  /** Without RTS/CTS the port is always read, so that a stop is heard even from a sender that has overrun it. */
  get ready(): boolean {
    return this.handshake !== "rtscts" || this.input.queue.room > CHUNK_BYTES;
  }

  hear(byte: number, damaged: boolean): void {
    const { wire } = this.port;
    if (byte !== STATUS) this.dataMs = wire.nowMs;
    if (this.handshake === "xonxoff" && (byte === XON || byte === XOFF || byte === CAN)) wire.paused = byte === XOFF;
    this.input.hear(byte, damaged);
  }

  /** In a stream, the byte that looked like a packet's end has spoilt a line. */
  dropLine(): void {
    const { input, session } = this;
    if (session.ownsJob && input.queue.unfinished > 0) input.noisy = true;
    else input.dropLine();
  }

  notice({ text }: Notice): void {
    this.session.tell(text);
  }

  operate(): void {
    throw new Refusal("The RS-232 port speaks grbl, which has no file transfer. Use xsmill send, receive or dnc.");
  }

  poll(): void {
    const { input, session } = this;
    const { wire, controller } = this.port;
    if (this.startDue && !input.noisy) this.start();
    this.startDue = false;
    session.watch();
    if (this.bannerDue && controller.state !== "stopping") this.greet();
    if (!this.bannerDue) session.poll();
    // Damage is forgotten only once it has been reported.
    if (input.noisy && wire.nowMs - this.dataMs > QUIET_MS && (!input.broken || session.locked)) input.calm();
    if (controller.state === "held" && controller.prompt !== this.shown) this.showPrompt(controller.prompt);
    if (this.statusDue) this.report();
    const full = input.queue.lines > 0 && input.queue.used > (this.sentXoff ? RECEIVE_BYTES / 2 : RECEIVE_BYTES);
    if (this.handshake === "xonxoff" && full !== this.sentXoff) wire.signal(full ? XOFF : XON);
    this.sentXoff = full;
  }

  private act(command: number): void {
    const { session, input } = this;
    const { controller } = this.port;
    if (command === STATUS) this.statusDue = true;
    else if (command === START) this.startDue = true;
    else if (command === CAN) this.reset();
    else if (command === HOLD || command === DOOR || command === CANCEL_JOG) {
      const jogging = controller.state === "jogging" || controller.state === "away" || controller.jogsWaiting > 0;
      if (jogging) session.system.cancelJogs(input.queue.lines);
      this.give({ do: "cancelJog" });
      if (command === CANCEL_JOG) return;
      this.startDue = false;
      session.held ||= controller.state === "idle" && !jogging && !session.inAlarm && !session.check;
      this.give({ do: "hold" });
    } else this.give(overrideCommand(command, statusOf(controller)));
  }

  private start(): void {
    this.session.held = false;
    if (this.port.controller.state === "held") this.give({ do: "start" });
  }

  /** The machine brakes on its path, so unlike Grbl it keeps its position. */
  private reset(): void {
    const { session } = this;
    const { state, rig } = this.port.controller;
    if (state === "homing") session.lock(ALARM.homingReset);
    else if (!rig.axes.still && !session.locked) session.lock(ALARM.abort);
    this.input.clear();
    session.forget();
    this.startDue = false;
    this.bannerDue = true;
    this.give({ do: "abort" });
  }

  private greet(): void {
    const { wire } = this.port;
    this.bannerDue = false;
    if (!wire.backedUp) wire.write(BANNER);
    if (this.session.inAlarm) this.session.tell("'$H'|'$X' to unlock");
  }

  private showPrompt(prompt: Prompt | undefined): void {
    this.shown = prompt;
    if (prompt && prompt.reason !== "hold") this.session.tell(prompt.text);
  }

  private give(command: Command | undefined): void {
    try {
      if (command) this.port.controller.command(command);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.session.tell(error.message);
    }
  }

  private report(): void {
    const { controller } = this.port;
    const status = statusOf(controller);
    this.statusDue = false;
    this.session.say(statusReport(this.state(status.doorOpen), status, controller, this.input.queue.used));
  }

  private state(doorOpen: boolean): string {
    const { session } = this;
    const { state, prompt, rig, jogsWaiting, job } = this.port.controller;
    if (state === "homing") return "Home";
    if (state === "jogging" || state === "away" || jogsWaiting > 0) return "Jog";
    if (session.inAlarm) return "Alarm";
    if (session.check || state === "checking") return "Check";
    if (state === "holding") return doorOpen ? "Door:2" : "Hold:1";
    if (state === "held" || session.held) return doorOpen ? "Door:1" : prompt?.reason === "door" ? "Door:0" : "Hold:0";
    if (state === "idle") return session.busy ? "Run" : "Idle";
    if (state === "stopping" && !this.port.controller.inJob) return rig.axes.still ? "Idle" : "Jog";
    const dry = session.ownsJob && !session.busy && rig.axes.program.idle && job.interpreter.betweenBlocks;
    return dry ? "Idle" : "Run";
  }
}
