// The service port: one JSON object a line, for the host tool. docs/service-port.md describes it.
// It answers even when the machine file is bad, so that a good one can be sent.
import type { Board } from "../board/board.ts";
import { Refusal } from "../control/alarm.ts";
import type { Command } from "../control/commands.ts";
import type { Controller } from "../control/controller.ts";
import { statusOf } from "../control/status.ts";
import { encodeUtf8 } from "../program/text.ts";
import { crc32, crcText } from "../storage/crc32.ts";
import { StorageError } from "../storage/error.ts";
import { Library } from "../storage/library.ts";
import { writeMachineFile } from "../storage/machine-file.ts";
import { Lines } from "./lines.ts";
import { traceEvents, type TraceRequest } from "./trace.ts";

export const SERVICE_PROTOCOL = 1;
const POLL_MS = 5;
/** Time for the reply to leave before a restart. */
const RESTART_MS = 200;

export type Request = { readonly id?: number } & (
  | Command
  | { readonly do: "hello" | "status" | "findings" | "alarms" | "programs" | "tables" }
  | { readonly do: "restart" }
  | TraceRequest
  | { readonly do: "putMachine"; readonly text: string; readonly crc32: string }
);

export interface Hello {
  readonly xsmill: typeof SERVICE_PROTOCOL;
  /** Undefined on the virtual mill. */
  readonly chip?: string;
  /** Why there is no controller; empty when there is one. */
  readonly problems: readonly string[];
}

export class Service {
  private readonly lines: Lines;
  private restartAtMs = Infinity;
  private dropped = 0;
  /** The rest of a trace, which goes out only as fast as it is read. */
  private trace: Iterator<string> | undefined;

  constructor(
    private readonly board: Board,
    private readonly controller: Controller | undefined,
    private readonly problems: readonly string[],
  ) {
    this.lines = new Lines(board.console);
    this.event({ event: "started", ...this.hello() });
    board.every(POLL_MS, () => this.poll());
    if (!controller) return;
    controller.listener = (notice) => {
      if (notice.type === "state") this.event({ event: "state", state: controller.state });
      else this.event({ event: notice.type, line: notice.line, text: notice.text });
    };
  }

  private poll(): void {
    const { lines, board } = this;
    lines.flush();
    if (board.nowMs() >= this.restartAtMs) return board.restart();
    // A request is obeyed even when its reply cannot be sent: a hold must never be missed.
    for (let n = 0, line; n < 4 && (line = lines.read()) !== undefined; n++) {
      const reply = this.replyTo(line);
      if (lines.backedUp) this.dropped++;
      else lines.write(`${JSON.stringify(reply)}\n`);
    }
  }

  private sendTrace(trace: Iterator<string>): void {
    const { lines } = this;
    lines.flush();
    const next = lines.backedUp ? { value: "" } : trace.next();
    if (next.value) lines.write(next.value);
    if (next.value === undefined) this.trace = undefined;
    else this.board.soon(() => this.sendTrace(trace));
  }

  /** Dropped, and counted, when nobody reads. */
  private event(event: object): void {
    if (this.lines.backedUp) return void this.dropped++;
    this.lines.write(`${JSON.stringify({ ...event, dropped: this.dropped || undefined })}\n`);
    this.dropped = 0;
  }

  private replyTo(line: string): object {
    let parsed: unknown;
    try {
      parsed = JSON.parse(line);
    } catch {
      return { ok: false, error: 'A request is one line of JSON, such as {"do":"status"}.' };
    }
    const { id, ...request } = Object(parsed) as Request;
    try {
      return { id, ok: true, ...this.serve(request) };
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof StorageError)) throw error;
      return { id, ok: false, error: error.message };
    }
  }

  private serve(request: Request): object | undefined {
    const { controller, board } = this;
    if (request.do === "hello") return this.hello();
    if (this.restartAtMs !== Infinity) throw new Refusal("The controller is restarting.");
    if (this.trace) throw new Refusal("A trace is under way. Read it to its end first.");
    if (request.do === "putMachine" || request.do === "restart" || request.do === "trace") {
      if (controller && controller.state !== "idle" && controller.state !== "alarm")
        throw new Refusal(`That cannot be done while the machine is ${controller.state}.`);
      if (request.do === "putMachine") this.putMachine(request.text, request.crc32);
      else if (request.do === "restart") this.restartAtMs = board.nowMs() + RESTART_MS;
      else {
        const trace = (this.trace = traceEvents(request, controller?.memory ?? new Library(board.files)));
        board.soon(() => this.sendTrace(trace));
      }
      return undefined;
    }
    if (!controller) throw new Refusal(`The controller has not started. ${this.problems.join(" ")}`);
    const { memory } = controller;
    if (request.do === "status") return statusOf(controller);
    if (request.do === "findings") return { findings: controller.findings };
    if (request.do === "programs") return { programs: [...memory.names()] };
    if (request.do === "tables") return { tables: memory.tables.toJSON() };
    if (request.do !== "alarms") return void controller.command(request as Command);
    const alarms = [];
    for (const alarm of memory.history.entries()) if (alarms.push(alarm) === 16) break;
    return { alarms };
  }

  private hello(): Hello {
    return { xsmill: SERVICE_PROTOCOL, chip: this.board.chip, problems: this.problems };
  }

  private putMachine(text: unknown, crc: unknown): void {
    if (typeof text !== "string" || crcText(crc32(encodeUtf8(text))) !== crc)
      throw new Refusal("The machine file was damaged on its way. Send it again.");
    writeMachineFile(this.board.files, text);
  }
}
