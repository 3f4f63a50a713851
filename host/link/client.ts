// Requests to an xsmill controller, in packets, over either of its ports. A lost or damaged packet is sent again.
import { randomInt } from "node:crypto";
import { DLE, ETX, STX, XOFF, XON } from "../../firmware/link/ascii.ts";
import { READ_BYTES, type FileEntry } from "../../firmware/link/files.ts";
import { encodePacket, fitting, PacketBody } from "../../firmware/link/packet.ts";
import type { Request } from "../../firmware/link/service.ts";
import { crc32, crcText } from "../../firmware/storage/crc32.ts";
import { harmless } from "../cli/diagnostic.ts";
import { Failure, REFUSED } from "../cli/failure.ts";
import { LINE_TROUBLE, type Channel } from "./channel.ts";

const TRIES = 8;
const ANSWER_MS = 1500;
const RESTART_MS = 500;
/** Two packets of this size fit in the controller's UART, and with two under way the line is never idle. */
const WRITE_BYTES = 930;
const LEAST_BYTES = 64;
const LONGEST_REPLY = 65_536;

type Reply = Record<string, unknown> & { readonly data: Uint8Array };
export type OnProgress = (done: number, total: number) => void;

/** Where an upload or a drip feed stands. */
interface Sent {
  readonly at: number;
  readonly room?: number;
  readonly over?: boolean;
}

export class Client {
  #id = randomInt(1e6);
  #body: PacketBody | undefined;
  #afterDle = false;
  readonly #replies: Reply[] = [];

  constructor(readonly channel: Channel) {}

  async request<T = object>(request: Request, tries = TRIES): Promise<T> {
    const id = ++this.#id;
    for (let left = tries; left > 0; left--) {
      const packet = encodePacket({ id, ...request });
      this.channel.write(packet);
      const reply = await this.#reply(id, packet.length);
      if (reply) return reply as T;
    }
    throw this.#silence();
  }

  /** Throws unless it may be restarted. Returns whether it has started on a machine file. */
  async refuseAtWork(): Promise<boolean> {
    const { problems } = await this.request<{ problems: string[] }>({ do: "hello" });
    if (problems.length > 0) return false;
    const { state } = await this.request<{ state: string }>({ do: "status" });
    if (state === "idle" || state === "alarm") return true;
    throw new Failure(`The machine is ${harmless(state)}. Stop it first.`, REFUSED);
  }

  /** Returns once the old firmware has gone. */
  async restart(): Promise<void> {
    await this.request({ do: "restart" });
    for (const endMs = this.channel.nowMs + RESTART_MS; this.channel.nowMs < endMs;)
      await this.channel.read(RESTART_MS);
  }

  async files(): Promise<FileEntry[]> {
    const all: FileEntry[] = [];
    for (let from: number | undefined = 0; from !== undefined;) {
      const page: { files: FileEntry[]; next?: number } = await this.request({ do: "files", from });
      all.push(...page.files);
      from = page.next;
    }
    return all;
  }

  /** The stored file changes only once all of the new one has come, with the right CRC. */
  async put(path: string, bytes: Uint8Array, onProgress?: OnProgress): Promise<void> {
    await this.request({ do: "put", path });
    await this.#pour(
      (at) => ({ do: "write", at }),
      bytes,
      Infinity,
      async (at) => onProgress?.(at, bytes.length),
    );
    await this.request({ do: "commit", size: bytes.length, crc32: crcText(crc32(bytes)) });
  }

  /** Returns when all is sent, or the job has ended. `attend` is called as it goes; `waiting` when nothing is under way. */
  async drip(
    bytes: Uint8Array,
    options: { wait?: boolean; fromLine?: number },
    attend: (at: number, waiting: boolean) => Promise<void>,
  ): Promise<void> {
    const { ticket, room } = await this.request<{ ticket: number; room: number }>({ do: "drip", ...options });
    await this.#pour((at) => ({ do: "feed", ticket, at }), bytes, room, attend);
    await this.request({ do: "feed", ticket, at: bytes.length, last: true });
  }

  async get(path: string, onProgress?: OnProgress): Promise<Buffer> {
    const pieces: Uint8Array[] = [];
    const asked: number[] = [];
    let first: Reply | undefined;
    // Two pieces are asked for before the size is known, so that the second is made while the first is on the line.
    for (let have = 0, next = 0, size = 2 * READ_BYTES, count = READ_BYTES, misses = 0; have < size;) {
      for (; asked.length < 2 && next < size; next += count)
        asked.push(this.#send({ do: "read", path, at: next, count }));
      const reply = await this.#reply(asked.shift()!, 2 * READ_BYTES);
      if (!reply) {
        if (++misses === TRIES) throw this.#silence();
        [asked.length, next, count] = [0, have, Math.max(LEAST_BYTES, count >> 1)];
        continue;
      }
      first ??= reply;
      size = Number(reply.size);
      if (size !== first.size || reply.revision !== first.revision || (reply.data.length === 0 && have < size))
        throw new Failure(`${path} changed while it was being read. Try again.`, REFUSED);
      pieces.push(reply.data);
      misses = 0;
      have += reply.data.length;
      onProgress?.(have, size);
    }
    return Buffer.concat(pieces);
  }

  /** Sends bytes two packets at a time, never more than there is room for, and goes back after a loss. */
  async #pour(
    head: (at: number) => Request,
    bytes: Uint8Array,
    room: number,
    attend: (at: number, waiting: boolean) => Promise<void>,
  ): Promise<void> {
    const flying: { id: number; end: number }[] = [];
    for (let taken = 0, next = 0, limit = room, most = WRITE_BYTES, misses = 0; taken < bytes.length;) {
      while (flying.length < 2 && next < bytes.length && next < limit) {
        const piece = bytes.subarray(next, Math.min(limit, next + most));
        const end = next + fitting(piece, most);
        flying.push({ id: this.#send(head(next), bytes.subarray(next, end)), end });
        next = end;
      }
      if (flying.length === 0) {
        await attend(taken, true);
        flying.push({ id: this.#send(head(next)), end: next });
      }
      const { id, end } = flying.shift()!;
      const reply = (await this.#reply(id, 2 * most)) as Sent | undefined;
      if (reply?.over) return;
      if (reply) [taken, limit] = [reply.at, reply.at + (reply.room ?? Infinity)];
      if (taken === end && reply) [misses, most] = [0, Math.min(WRITE_BYTES, most + LEAST_BYTES)];
      else if (reply && taken > end) [flying.length, next] = [0, taken];
      else if (++misses === TRIES) throw this.#silence();
      else [flying.length, next, most] = [0, taken, Math.max(LEAST_BYTES, most >> 1)];
      await attend(taken, false);
    }
  }

  #send(request: Request, data?: Uint8Array): number {
    this.channel.write(encodePacket({ id: ++this.#id, ...request }, data));
    return this.#id;
  }

  /** Undefined if it was lost. `wireBytes` may have to cross first. Whatever else the port says is passed over. */
  async #reply(id: number, wireBytes: number): Promise<Reply | undefined> {
    const { channel } = this;
    for (let endMs = channel.nowMs + ANSWER_MS + (wireBytes + 100) * channel.byteMs; ;) {
      const reply = this.#replies.shift();
      if (reply?.id === id && reply.ok !== true) throw new Failure(harmless(String(reply.error)), REFUSED);
      if (reply?.id === id) return reply;
      if (reply && Number(reply.id) > id && Number(reply.id) <= this.#id) return undefined;
      if (reply) continue;
      if (channel.nowMs >= endMs) return undefined;
      const bytes = await channel.read(endMs - channel.nowMs);
      for (const byte of bytes) this.#hear(byte);
      if (this.#body) endMs += bytes.length * channel.byteMs;
    }
  }

  #hear(byte: number): void {
    if (byte === XON || byte === XOFF) return;
    if (byte === STX && this.#afterDle) this.#body = new PacketBody(LONGEST_REPLY);
    else if (byte === ETX) {
      const packet = this.#body?.finish();
      if (packet && "ok" in packet.head)
        this.#replies.push({ ...packet.head, data: Uint8Array.from(packet.data ?? []) });
      this.#body = undefined;
    } else if (this.#body?.add(byte) === false) this.#body = undefined;
    this.#afterDle = byte === DLE;
  }

  #silence(): Failure {
    return new Failure(`xsmill does not answer on ${this.channel.name}. ${LINE_TROUBLE}`, REFUSED);
  }
}
