// The port of a control with a tape reader and a punch: one transfer at a time, its flow control and its line format.
import { Refusal } from "../../control/alarm.ts";
import type { SerialFormat } from "../../machine/machine.ts";
import { XOFF, XON } from "../ascii.ts";
import type { Port } from "../protocol.ts";
import { Dnc } from "./dnc.ts";
import { TapeIn } from "./tape-in.ts";
import { TextIn, TextOut, type Pieces, type Sink, type Transfer } from "./transfer.ts";
import { XmodemIn, XmodemOut } from "./xmodem.ts";

/** A sender whose file was refused is taken to have finished after this much silence. */
const DRAIN_MS = 1500;

export interface TransferOptions {
  readonly xmodem?: boolean;
  readonly crc?: boolean;
  /** XMODEM always has eight bits. */
  readonly eightBits?: boolean;
  /** Sends nothing until pieces are granted. */
  readonly paced?: boolean;
  readonly onEnd: (failure: string | undefined) => void;
}

/** The transfer that is under way, or else the last one. */
export interface Traffic {
  readonly kind: "send" | "receive" | "dnc";
  /** On the line, so far. */
  bytes: number;
  ended: boolean;
  failure?: string;
  /** What a receive has stored, once it has ended. */
  stored?: string;
}

export class Deck {
  traffic: Traffic | undefined;
  /** The rest of a file that is no longer wanted may be coming, and must not be taken for commands. */
  draining = false;
  transfer: Transfer | undefined;
  baud: number;
  readonly handshake: string;
  readonly format: SerialFormat;
  /** The format that the line is to take, once all that was written has left. */
  private due: SerialFormat | undefined;
  private current: { readonly options: TransferOptions; readonly sink?: Sink; make(): Transfer } | undefined;

  constructor(private readonly port: Port) {
    ({ baud: this.baud, format: this.format, handshake: this.handshake } = port.controller.rig.machine.serial);
  }

  get busy(): boolean {
    return this.current !== undefined;
  }

  /** The file that is being received. */
  get tape(): TapeIn | undefined {
    const sink = this.current?.sink;
    return sink instanceof TapeIn ? sink : undefined;
  }

  /** Whether a program's own text may go out. It would spoil a file that is being sent, and any XMODEM transfer. */
  get mayPrint(): boolean {
    const { current, port } = this;
    return !port.wire.backedUp && (!current || (current.sink instanceof Dnc && !current.options.xmodem));
  }

  get ready(): boolean {
    return this.transfer?.ready ?? true;
  }

  get binary(): boolean {
    return this.transfer?.binary ?? false;
  }

  setBaud(baud: number): void {
    if (baud !== this.baud) this.due = this.format;
    this.baud = baud;
  }

  refuseIfBusy(): void {
    if (this.busy) throw new Refusal("The RS-232 port is in a transfer. Wait for it, or cancel it.");
  }

  receive(sink: Sink, options: TransferOptions): void {
    const { wire } = this.port;
    const sendsXoff = this.handshake !== "none" && this.handshake !== "rtscts";
    wire.heardMs = wire.nowMs;
    this.begin(options, sink, () =>
      options.xmodem ? new XmodemIn(wire, sink, options.crc === true) : new TextIn(wire, sink, sendsXoff),
    );
  }

  send(pieces: Pieces, options: TransferOptions): void {
    const { wire } = this.port;
    const counted = this.counted(pieces);
    this.begin(options, undefined, () =>
      options.xmodem ? new XmodemOut(wire, counted) : new TextOut(wire, counted, options.paced ? 0 : Infinity),
    );
  }

  /** False for a byte that is the protocol's to read. An XON that releases nothing is one. */
  hear(byte: number, damaged: boolean): boolean {
    const { wire } = this.port;
    const code = this.binary || this.current?.options.xmodem || damaged ? undefined : byte & 0x7f;
    if (code === XOFF && this.handshake !== "none") wire.paused = true;
    else if (code === XON && wire.paused) wire.paused = false;
    else if (!this.transfer) return this.busy;
    else {
      if (this.current!.sink) this.traffic!.bytes++;
      this.transfer.hear(byte, damaged);
    }
    return true;
  }

  cancel(): void {
    const { current, transfer } = this;
    const why = "The transfer was cancelled.";
    this.port.wire.paused = false;
    if (current?.sink instanceof Dnc) current.sink.withdraw();
    if (transfer) transfer.cancel(why);
    else if (current) {
      current.sink?.fail(why);
      this.finish(why);
    }
    this.poll();
  }

  poll(): void {
    const { wire, line } = this.port;
    if (this.due && wire.unsentBytes === 0 && line.configure(this.baud, this.due)) this.due = undefined;
    if (!this.due) this.transfer ??= this.current?.make();
    this.transfer?.poll();
    if (this.transfer?.done) this.finish(this.transfer.failure);
    else if (wire.silentMs > DRAIN_MS) this.draining = false;
  }

  private *counted(pieces: Pieces): Pieces {
    for (const piece of pieces) {
      this.traffic!.bytes += piece.length;
      yield piece;
    }
  }

  private begin(options: TransferOptions, sink: Sink | undefined, make: () => Transfer): void {
    this.current = { options, sink, make };
    this.traffic = { kind: !sink ? "send" : sink instanceof Dnc ? "dnc" : "receive", bytes: 0, ended: false };
    this.draining = this.port.wire.paused = false;
    if (this.changesFormat(options)) this.due = "8N1";
    else this.transfer = make();
  }

  private changesFormat({ xmodem, eightBits }: TransferOptions): boolean {
    return (xmodem === true || eightBits === true) && this.format !== "8N1";
  }

  private finish(failure: string | undefined): void {
    const { options, sink } = this.current!;
    const { wire } = this.port;
    Object.assign(this.traffic!, { ended: true, failure, stored: this.tape?.stored.text });
    this.current = this.transfer = undefined;
    // Blocks may follow the end of a drip-fed program too.
    this.draining = sink !== undefined && (failure !== undefined || (sink instanceof Dnc && !sink.ended));
    wire.heardMs = wire.nowMs;
    if (this.changesFormat(options)) this.due = this.format;
    options.onEnd(failure);
  }
}
