// The Fadal protocol: the command line on a terminal, with its control codes, SPRINT and SINPUT.
import { Refusal } from "../../control/alarm.ts";
import type { Notice } from "../../control/rig.ts";
import { CR, DC2, DC4, DEL, ENQ, LF, NUL, printable, SPACE, XON } from "../ascii.ts";
import type { Port, Protocol } from "../protocol.ts";
import type { SerialRequest } from "../service.ts";
import { Deck } from "../tape/deck.ts";
import { SENT_AHEAD_BYTES, TextOut, wordsOf } from "../tape/transfer.ts";
import { CommandLine, type Output } from "./command-line.ts";
import { portCommands, type Terminal } from "./port-commands.ts";

const PROMPT = "ENTER NEXT COMMAND";
const [DISCARD, RUB_OUT, BACKSPACE] = [0x40, 0x5f, 0x08];
const LONGEST_COMMAND = 80;
const LINES_PER_POLL = 24;
const SENDS = ["programs", "offsets"] as const;
const PACED_LINES = 10;

export class FadalProtocol implements Protocol, Terminal {
  readonly deck: Deck;
  readonly sends = SENDS;
  lineEnd = "\r\n";
  echoes = true;
  private readonly commandLine: CommandLine;
  private line = "";
  /** The line holds noise, so it is no command, whatever else it holds. */
  private spoilt = false;
  private afterCr = false;
  private output: Output | undefined;
  private prompts = false;
  /** A value that came before the program asked for it. */
  private input: number | undefined;

  constructor(readonly port: Port) {
    this.deck = new Deck(port);
    this.commandLine = new CommandLine(port.controller, port.store, portCommands(this), "editing-port");
  }

  /** A command that was typed ahead waits for the one before, unless that one's output is itself held up. */
  get ready(): boolean {
    const { wire, controller } = this.port;
    return this.deck.ready && (!this.output || wire.paused || wire.unsentBytes > 0 || controller.state === "checking");
  }

  get binary(): boolean {
    return this.deck.binary;
  }

  hear(raw: number, damaged: boolean): void {
    const { deck } = this;
    const { wire, controller } = this.port;
    const byte = raw & 0x7f;
    const code = deck.binary || damaged ? undefined : byte;
    const punch = deck.transfer instanceof TextOut ? deck.transfer : undefined;
    if (code === ENQ) this.manual();
    else if (punch && (code === XON || code === DC2)) {
      wire.paused = false;
      punch.credit += PACED_LINES;
    } else if (code === DC4 && (punch || this.output)) wire.paused = true;
    else if (code === DC2 && wire.paused) wire.paused = false;
    else if (deck.hear(raw, damaged) || deck.draining) return;
    else if (code !== XON && code !== DC2) this.type(byte, damaged);
    else if (!controller.inJob && !this.output && !this.commandLine.asking) this.obey(code === XON ? "PU" : "TA,1");
  }

  dropLine(): void {
    this.line = "";
    this.spoilt = false;
  }

  notice({ text, serial }: Notice): void {
    if (serial && this.deck.mayPrint) this.say(text);
  }

  operate({ action, what = "programs", program }: SerialRequest): void {
    if (action === "cancel") return this.manual();
    this.deck.refuseIfBusy();
    if (action !== "send" && action !== "receive" && action !== "dnc")
      throw new Refusal("The action is send, receive, dnc or cancel.");
    if (what !== "programs" && what !== "offsets") throw new Refusal("A Fadal sends only programs and offsets.");
    if (typeof program === "string" && action === "send") this.port.store.active = program;
    const dnc = this.deck.handshake === "xmodem" ? "DNCX" : "DNC";
    const send = `PU,${what === "offsets" ? 1 : program === undefined ? 3 : 2}`;
    this.commandLine.escape();
    const [error] = this.commandLine.run({ send, receive: "TA,1", dnc }[action]);
    if (error) throw new Refusal(error);
  }

  poll(): void {
    this.deck.poll();
    this.show();
    this.answerProgram();
  }

  say(line: string): void {
    const { wire } = this.port;
    if (!wire.backedUp) wire.write(printable(line) + this.lineEnd);
  }

  conclude(lines: readonly string[]): void {
    for (const line of [...lines, PROMPT]) this.say(line);
  }

  endSession(): void {
    this.deck.setBaud(this.port.controller.rig.machine.serial.baud);
    this.lineEnd = "\r\n";
    this.echoes = true;
    this.prompts = false;
  }

  private type(byte: number, damaged: boolean): void {
    const { afterCr } = this;
    this.afterCr = byte === CR;
    this.spoilt ||= damaged;
    if (byte === LF && (afterCr || this.line === "")) return;
    if (byte === CR || byte === LF) return this.enter();
    if (byte === DISCARD && !damaged) this.dropLine();
    else if (byte === RUB_OUT || byte === BACKSPACE || byte === DEL) this.line = this.line.slice(0, -1);
    else if (byte >= SPACE && this.line.length < LONGEST_COMMAND) this.line += String.fromCharCode(byte);
    else if (byte !== NUL && byte !== DC4) this.spoilt = true;
    if (byte >= SPACE && byte !== DEL && !damaged) this.echo(String.fromCharCode(byte));
  }

  /** Not during a job: a gauge that answers SINPUT would take the echo for a request. */
  private echo(text: string): void {
    const { wire, controller } = this.port;
    if (this.echoes && !wire.backedUp && !controller.inJob && !this.output) wire.write(text);
  }

  private enter(): void {
    const { line, spoilt } = this;
    const { controller, wire } = this.port;
    this.dropLine();
    wire.paused = false;
    if (controller.inJob && /^\s*[+-]?(\d{1,10}(\.\d*)?|\.\d+)\s*$/.test(line)) {
      if (!spoilt) this.input = Number(line);
      return;
    }
    this.echo(this.lineEnd);
    if (!spoilt) return this.obey(line);
    this.commandLine.escape();
    this.conclude(["ERROR: The line was damaged. Check the baud rate and the parity. MU lists the commands."]);
  }

  /** It cuts short a listing that is still going out. */
  private obey(command: string): void {
    this.dropLine();
    this.output?.return();
    this.prompts = true;
    this.output = this.commandLine.run(command);
    this.step(this.output);
    this.show();
  }

  private show(): void {
    const { wire } = this.port;
    for (let lines = LINES_PER_POLL; lines > 0 && this.output && wire.unsentBytes <= SENT_AHEAD_BYTES; lines--)
      this.step(this.output);
  }

  private step(output: Output): void {
    const { done, value } = output.next();
    if (value) this.say(value);
    if (!done) return;
    this.output = undefined;
    if (this.prompts && !this.deck.busy && !this.commandLine.asking) this.say(PROMPT);
  }

  /** The MANUAL key ends whatever the terminal is doing. A job that is under way runs the blocks that it has. */
  private manual(): void {
    const { deck } = this;
    const { busy } = deck;
    this.output?.return();
    this.output = undefined;
    this.commandLine.manual();
    this.dropLine();
    deck.cancel();
    deck.draining = false;
    if (!busy) this.say(PROMPT);
  }

  private answerProgram(): void {
    const { controller } = this.port;
    if (!controller.inJob) this.input = undefined;
    const { input } = this;
    if (input === undefined || controller.state !== "held" || !controller.prompt?.serial) return;
    this.input = undefined;
    try {
      controller.command({ do: "start", answer: input });
    } catch (error) {
      this.say(`ERROR: ${wordsOf(error)}`);
    }
  }
}
