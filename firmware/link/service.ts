// The host tool's requests, from whichever port they come. docs/service-port.md describes them.
// They are answered even when the machine file is bad, so that a good one can be sent.
import type { Board } from "../board/board.ts";
import { Refusal } from "../control/alarm.ts";
import type { Command } from "../control/commands.ts";
import type { Controller } from "../control/controller.ts";
import { openProgram } from "../control/launch.ts";
import { whole } from "../control/values.ts";
import type { Notice } from "../control/rig.ts";
import { statusOf } from "../control/status.ts";
import { encodeUtf8 } from "../program/text.ts";
import { crc32, crcText } from "../storage/crc32.ts";
import { StorageError } from "../storage/error.ts";
import { writeMachineFile } from "../storage/machine-file.ts";
import { Drip } from "./drip.ts";
import { FILE_REQUESTS, FileService, type FileRequest } from "./files.ts";
import { encodePacket, type Packet } from "./packet.ts";
import type { Store } from "./store.ts";
import type { TraceRequest } from "./trace.ts";
import type { Wire } from "./wire.ts";

export const SERVICE_PROTOCOL = 1;
/** Time for the reply to leave before a restart. */
const RESTART_MS = 200;
const KEPT_MESSAGES = 8;
const VALUES_PER_REPLY = 48;
/** Room for two replies of a file's bytes, however many of those are escaped. */
const PACKET_BACKLOG_BYTES = 4096;
/** Only a question has a longer reply, and a question can be asked twice. */
const KEPT_REPLY_BYTES = 400;

/** What the panel's SEND, RECEIVE and DNC keys ask of the RS-232 port. */
export interface SerialRequest {
  readonly do: "serial";
  readonly action: "send" | "receive" | "dnc" | "cancel";
  readonly what?: "programs" | "offsets" | "variables" | "settings";
  readonly program?: string;
  /** Asks an XMODEM sender for CRC-16 in place of the checksum. */
  readonly crc?: boolean;
}

export type Request = { readonly id?: number } & (
  | Command
  | FileRequest
  | SerialRequest
  | TraceRequest
  | { readonly do: "hello" | "status" | "findings" | "alarms" | "programs" }
  | { readonly do: "tables"; readonly from?: number }
  | { readonly do: "restart" }
  | { readonly do: "select"; readonly program: string }
  | { readonly do: "messages"; readonly after?: number }
  | { readonly do: "putMachine"; readonly text: string; readonly crc32: string }
  | { readonly do: "drip"; readonly wait?: boolean; readonly fromLine?: number }
  | { readonly do: "feed"; readonly ticket: number; readonly at: number; readonly last?: boolean }
);

export interface Hello {
  readonly xsmill: typeof SERVICE_PROTOCOL;
  /** Undefined on the virtual mill. */
  readonly chip?: string;
  /** Why there is no controller; empty when there is one. */
  readonly problems: readonly string[];
  /** Those that the operator sees. */
  readonly units?: string;
}

export class Service {
  /** Set when there is an RS-232 port. */
  serial: ((request: SerialRequest) => void) | undefined;
  private readonly board: Board;
  private readonly files: FileService;
  private restartAtMs = Infinity;
  private dripping: { readonly drip: Drip; readonly ticket: number; at: number } | undefined;
  readonly messages: Notice[] = [];
  private messageCount = 0;

  constructor(
    readonly store: Store,
    readonly controller: Controller | undefined,
    private readonly problems: readonly string[],
  ) {
    this.board = store.board;
    this.files = new FileService(store);
  }

  poll(nowMs: number): void {
    if (nowMs >= this.restartAtMs) return this.board.restart();
    this.files.poll(nowMs);
    this.store.poll();
    if (this.dripping?.drip.over) this.dripping = undefined;
  }

  keep(message: Notice): void {
    this.messageCount++;
    if (this.messages.push(message) > KEPT_MESSAGES) this.messages.shift();
  }

  hello(): Hello {
    const { board, problems, controller } = this;
    return { xsmill: SERVICE_PROTOCOL, chip: board.chip, problems, units: controller?.rig.machine.units };
  }

  /** `serve` stands in for the service's own, for a port that has further requests. */
  reply(message: object, serve = (request: Request): object | undefined => this.serve(request)): object {
    const { id, ...request } = message as Request;
    try {
      return { id, ok: true, ...serve(request) };
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof StorageError)) throw error;
      return { id, ok: false, error: error.message };
    }
  }

  /** A port's handler of packets. A request that is repeated, because its reply was lost, is not obeyed twice. */
  packetHandler(wireOf: () => Wire): (packet: Packet) => void {
    let last: { readonly id: unknown; readonly reply: Uint8Array } | undefined;
    return ({ head, data }) => {
      // A reply of our own, sent back by a terminal that echoes.
      if (!("do" in head)) return;
      const wire = wireOf();
      // Making a reply takes several times as long as the transmitter lasts, and the reply before is still leaving.
      const feedTransmitter = (): void => wire.flush();
      let reply = head.id !== undefined && last?.id === head.id ? last.reply : undefined;
      if (!reply) {
        feedTransmitter();
        const { data: bytes, ...rest } = this.reply(head, (request) => this.serve(request, data)) as Partial<Packet>;
        feedTransmitter();
        reply = encodePacket(rest, bytes, feedTransmitter);
        last = reply.length <= KEPT_REPLY_BYTES ? { id: head.id, reply } : undefined;
      }
      if (wire.unsentBytes < PACKET_BACKLOG_BYTES) wire.write(reply);
    };
  }

  refuseAtWork(): void {
    const state = this.controller?.state ?? "idle";
    if (this.restartAtMs !== Infinity) throw new Refusal("The controller is restarting.");
    if (state !== "idle" && state !== "alarm") throw new Refusal(`That cannot be done while the machine is ${state}.`);
  }

  serve(request: Request, data?: Uint8Array): object | undefined {
    const { controller, board } = this;
    if (request.do === "hello") return this.hello();
    if (this.restartAtMs !== Infinity) throw new Refusal("The controller is restarting.");
    if (FILE_REQUESTS.includes(request.do)) return this.files.serve(request as FileRequest, data);
    if (request.do === "putMachine" || request.do === "restart") {
      this.refuseAtWork();
      if (request.do === "putMachine") this.putMachine(request.text, request.crc32);
      else this.restartAtMs = board.nowMs() + RESTART_MS;
      return undefined;
    }
    if (!controller) throw new Refusal(`The controller has not started. ${this.problems.join(" ")}`);
    return this.askController(controller, request, data);
  }

  private askController(controller: Controller, request: Request, data?: Uint8Array): object | undefined {
    const { memory } = controller;
    switch (request.do) {
      case "status":
        return Object.assign(statusOf(controller), { selected: this.store.active });
      case "findings":
        return { findings: controller.findings };
      case "programs":
        return { programs: [...memory.names()] };
      case "select":
        openProgram(memory, request.program).close();
        return void this.store.choose(request.program);
      case "tables":
        return memory.tables.excerpt(whole(request.from ?? 0, 0, 2 ** 31, "The place"), VALUES_PER_REPLY);
      case "alarms": {
        const alarms = [];
        for (const alarm of memory.history.entries()) if (alarms.push(alarm) === 16) break;
        return { alarms };
      }
      case "messages": {
        const { messages, messageCount: count } = this;
        const wanted = count - whole(request.after ?? 0, 0, 2 ** 53, "The count");
        return { count, messages: wanted > 0 ? messages.slice(-wanted) : [] };
      }
      case "serial":
        if (!this.serial) throw new Refusal("This machine has no RS-232 port. Give it pins in the machine file.");
        return void this.serial(request);
      case "drip": {
        const { fromLine, wait } = request;
        const from = fromLine === undefined ? undefined : { line: whole(fromLine, 1, 2 ** 31, "The line") };
        const drip = new Drip();
        drip.start(controller, wait ? "A drip feed is ready. Start runs it." : undefined, from);
        this.dripping = { drip, ticket: this.board.nowMs(), at: 0 };
        return { ticket: this.dripping.ticket, room: drip.room };
      }
      case "feed":
        return this.feed(request.ticket, request.at, data ?? new Uint8Array(0), request.last);
      default:
        return void controller.command(request as Command);
    }
  }

  /** Takes all of the bytes or none. The reply says which offset is due, and how much there is room for. */
  private feed(ticket: number, at: number, data: Uint8Array, last: boolean | undefined): object {
    const { dripping } = this;
    if (!dripping || dripping.ticket !== ticket || dripping.drip.over) return { over: true };
    const { drip } = dripping;
    if (at === dripping.at && data.length <= drip.room) {
      for (let i = 0, count = data.length; i < count; i++) drip.put(data[i]);
      dripping.at += data.length;
      if (last) drip.end();
    }
    return { at: dripping.at, room: drip.room };
  }

  private putMachine(text: unknown, crc: unknown): void {
    if (typeof text !== "string" || crcText(crc32(encodeUtf8(text))) !== crc)
      throw new Refusal("The machine file was damaged on its way. Send it again.");
    writeMachineFile(this.board.files, text);
  }
}
