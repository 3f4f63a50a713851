// The Haas protocol: data collection on an idle port, files and DNC, DPRNT and G102.
import { Refusal } from "../../control/alarm.ts";
import type { Notice } from "../../control/rig.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { CR, DC2, DC4, LF, NUL, printable, SPACE, XON } from "../ascii.ts";
import type { Port, Protocol } from "../protocol.ts";
import type { SerialRequest } from "../service.ts";
import { PARITY_PERCENT, PERCENT } from "../tape/code.ts";
import { Deck } from "../tape/deck.ts";
import { Dnc } from "../tape/dnc.ts";
import { TapeIn } from "../tape/tape-in.ts";
import { wordsOf, type Pieces, type Sink } from "../tape/transfer.ts";
import { contentOf, HaasReader, isOn } from "./files.ts";
import { enter, query } from "./queries.ts";

const LONGEST_REQUEST = 40;
const SENDS = ["programs", "offsets", "variables", "settings"] as const;
const LEADER_NULS = 60;
/** Setting 25. */
const LINE_ENDS: Readonly<Record<string, string>> = { LF: "\n", LFCRCR: "\n\r\r", CR: "\r" };

export class HaasProtocol implements Protocol {
  readonly deck: Deck;
  readonly sends = SENDS;
  private readonly cnc: Cnc;
  private line = "";
  private spoilt = false;
  /** The last % as it came, which tells the tape's code. */
  private mark = PERCENT;

  constructor(private readonly port: Port) {
    this.deck = new Deck(port);
    this.cnc = port.controller.job.interpreter.cnc;
  }

  get ready(): boolean {
    return this.deck.ready;
  }

  get binary(): boolean {
    return this.deck.binary;
  }

  hear(raw: number, damaged: boolean): void {
    if (this.deck.hear(raw, damaged)) return;
    const byte = raw & 0x7f;
    this.spoilt ||= damaged;
    if (raw === PERCENT || raw === PARITY_PERCENT) this.mark = raw;
    if (byte === CR || byte === LF) this.endLine();
    else if (byte >= SPACE && this.line.length < LONGEST_REQUEST) this.line += String.fromCharCode(byte);
    else if (![NUL, XON, DC2, DC4].includes(byte)) this.spoilt = true;
  }

  dropLine(): void {
    this.line = "";
    this.spoilt = false;
  }

  /** POPEN and PCLOS are a control code, with no line end. */
  notice({ text, serial }: Notice): void {
    if (!serial || !this.deck.mayPrint) return;
    this.port.wire.write(text === "\x12" || text === "\x14" ? text : printable(text) + this.lineEnd);
  }

  operate(request: SerialRequest): void {
    const { deck, port } = this;
    const { action, program, crc } = request;
    if (action === "cancel") return deck.cancel();
    deck.refuseIfBusy();
    const xmodem = deck.handshake === "xmodem";
    if (action === "send")
      deck.send(this.pieces(contentOf(port.controller, request), xmodem), { xmodem, onEnd: this.report });
    else if (action === "dnc") this.receive(new Dnc(port.controller, { needsMarks: true }), xmodem, crc);
    else if (action === "receive")
      this.receive(this.tape(program === undefined ? program : String(program)), xmodem, crc);
    else throw new Refusal("The action is send, receive, dnc or cancel.");
  }

  poll(): void {
    this.deck.poll();
  }

  private get lineEnd(): string {
    const chosen = String(this.cnc.setting("25"))
      .toUpperCase()
      .replace(/ONLY|\s/g, "");
    return Object.hasOwn(LINE_ENDS, chosen) ? LINE_ENDS[chosen] : "\r\n";
  }

  private endLine(): void {
    const { deck, spoilt, port } = this;
    const request = this.line.trim().toUpperCase();
    this.dropLine();
    if (request === "") return;
    if (request === "%" && !spoilt) return this.openFile();
    let text;
    let echo = "";
    try {
      if (!isOn(this.cnc, 143)) return;
      if (isOn(this.cnc, 187)) echo = `${printable(request)}\r\n`;
    } catch (error) {
      return this.report(wordsOf(error));
    }
    try {
      text = spoilt ? undefined : query(port, request);
    } catch (error) {
      this.report(wordsOf(error));
    }
    if (text === undefined && deck.draining) return;
    const entered = text === undefined && !spoilt && enter(port.controller, request);
    port.wire.paused = false;
    if (!port.wire.backedUp) port.wire.write(echo + (entered ? ">" : `\x02${printable(text ?? "UNKNOWN")}\x17\r\n>`));
  }

  /** A file that comes unasked is received as with the cursor on ALL. */
  private openFile(): void {
    const { deck } = this;
    if (deck.draining) return void (deck.draining = false);
    try {
      const tape = this.tape(undefined);
      tape.take(this.mark, false);
      tape.take(LF, false);
      deck.receive(tape, { onEnd: this.report });
    } catch (error) {
      deck.draining = true;
      this.report(wordsOf(error));
    }
  }

  private tape(name: string | undefined): TapeIn {
    const { port } = this;
    port.store.refuseInMotion();
    return new TapeIn(port, new HaasReader(port.controller, name));
  }

  private receive(sink: Sink, xmodem: boolean, crc: boolean | undefined): void {
    const { wire } = this.port;
    const codes = this.deck.handshake === "dccodes";
    if (codes) wire.write("\x11");
    const onEnd = (failure: string | undefined): void => {
      if (codes) wire.write("\x13");
      this.report(failure);
    };
    this.deck.receive(sink, { xmodem, crc, onEnd });
  }

  private *pieces(content: Iterable<string>, xmodem: boolean): Pieces {
    const { deck, lineEnd } = this;
    const codes = deck.handshake === "dccodes";
    const leader = !xmodem && !/^(NONE|OFF|0)$/i.test(String(this.cnc.setting("24") ?? 0));
    const sevenBits = deck.format[0] === "7" && !xmodem;
    yield `${codes ? "\x12" : ""}${"\0".repeat(leader ? LEADER_NULS : 0)}%${lineEnd}`;
    for (const line of content) yield line && (sevenBits ? printable(line.replaceAll("\t", " ")) : line) + lineEnd;
    yield `%${lineEnd}${codes ? "\x14" : ""}`;
  }

  /** A Haas says nothing on the line, so the operator is told. */
  private readonly report = (failure: string | undefined): void => {
    const { rig } = this.port.controller;
    rig.notify(failure ? { type: "warning", text: `RS-232: ${failure}` } : { type: "message", text: "RS-232 done." });
  };
}
