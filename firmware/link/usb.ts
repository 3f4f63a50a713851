// The USB console: the service's requests as lines of JSON or as packets, and events as they happen.
import { Refusal } from "../control/alarm.ts";
import type { Notice } from "../control/rig.ts";
import { decodeUtf8, encodeUtf8 } from "../program/text.ts";
import { CR, LF } from "./ascii.ts";
import type { Request, Service } from "./service.ts";
import { traceEvents } from "./trace.ts";
import { Wire, type Listener } from "./wire.ts";

/** Room for the largest machine file, with its quotes escaped. */
const LONGEST_LINE = 24_000;
const PIECE_BYTES = 128;

export class UsbPort implements Listener {
  readonly ready = true;
  readonly binary = false;
  private readonly wire: Wire;
  private line = new Uint8Array(PIECE_BYTES);
  private length = 0;
  private dropped = 0;
  /** The rest of a trace, which goes out only as fast as it is read. */
  private trace: Iterator<string> | undefined;

  constructor(private readonly service: Service) {
    this.wire = new Wire(
      service.store.board.console,
      service.packetHandler(() => this.wire),
    );
    this.event({ event: "started", ...service.hello() });
  }

  poll(nowMs: number): void {
    this.wire.poll(nowMs, this);
  }

  notice(notice: Notice | { readonly type: "state" }): void {
    if (notice.type === "state") this.event({ event: "state", state: this.service.controller!.state });
    else this.event({ event: notice.type, line: notice.line, text: notice.text });
  }

  hear(byte: number): void {
    if (byte === LF || byte === CR) return this.endLine();
    if (this.length === this.line.length && this.length < LONGEST_LINE) {
      const longer = new Uint8Array(Math.min(this.length + Math.min(this.length, 2048), LONGEST_LINE));
      longer.set(this.line);
      this.line = longer;
    }
    this.line[this.length++] = byte;
  }

  dropLine(): void {
    this.length = 0;
    if (this.line.length > PIECE_BYTES) this.line = new Uint8Array(PIECE_BYTES);
  }

  /** A request is obeyed even when its reply cannot be sent: a hold must never be missed. */
  private endLine(): void {
    if (this.length === 0) return;
    const text = this.length > LONGEST_LINE ? "" : decodeUtf8(this.line, 0, this.length);
    this.dropLine();
    const reply = this.replyTo(text);
    if (this.wire.backedUp) this.dropped++;
    else this.send(`${JSON.stringify(reply)}\n`);
  }

  private replyTo(line: string): object {
    let parsed: unknown;
    try {
      parsed = JSON.parse(line);
    } catch {
      return { ok: false, error: 'A request is one line of JSON, such as {"do":"status"}.' };
    }
    return this.service.reply(Object(parsed) as object, (request) => this.serve(request));
  }

  private serve(request: Request): object | undefined {
    const { service } = this;
    if (this.trace && request.do !== "hello") throw new Refusal("A trace is under way. Read it to its end first.");
    if (request.do === "read" || request.do === "write" || request.do === "feed")
      throw new Refusal("A file's bytes travel only in packets.");
    if (request.do !== "trace") return service.serve(request);
    service.refuseAtWork();
    const trace = (this.trace = traceEvents(request, service.controller?.memory ?? service.store.flash));
    service.store.board.soon(() => this.sendTrace(trace));
    return undefined;
  }

  private sendTrace(trace: Iterator<string>): void {
    const { wire } = this;
    wire.flush();
    const next = wire.backedUp ? { value: "" } : trace.next();
    if (next.value) this.send(next.value);
    if (next.value === undefined) this.trace = undefined;
    else this.service.store.board.soon(() => this.sendTrace(trace));
  }

  /** Dropped, and counted, when nobody reads. */
  private event(event: object): void {
    if (this.wire.backedUp) return void this.dropped++;
    this.send(`${JSON.stringify({ ...event, dropped: this.dropped || undefined })}\n`);
    this.dropped = 0;
  }

  private send(text: string): void {
    this.wire.write(encodeUtf8(text));
  }
}
