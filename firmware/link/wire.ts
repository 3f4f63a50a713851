// One port's traffic. Packets go to the service and every other byte to the port's protocol; neither way ever waits.
import type { SerialPort } from "../board/board.ts";
import { bytesOf, CAN, DLE, ETX, SPACE, STX } from "./ascii.ts";
import { PACKET_BYTES, PacketBody, type Packet } from "./packet.ts";

/** Short enough that a hold from the wire acts within 20 ms, even after a turn of reading. */
export const POLL_MS = 5;
/** A listener that is ready can take this many more bytes. */
export const CHUNK_BYTES = 64;
const CHUNKS_PER_POLL = 16;
/** With more than this unsent, the other end is taken not to be reading. */
const BACKLOG_BYTES = 2048;
/** A packet that falls silent for this long was cut off. */
const PACKET_GAP_MS = 400;
const HOLD = 0x21;

export interface Listener {
  /** While false, bytes are left in the UART, whose RTS then holds the sender. */
  readonly ready: boolean;
  /** While true, no byte is taken for part of a packet. */
  readonly binary: boolean;
  /** A `damaged` byte came at or near a parity error, a framing error or an overrun. */
  hear(byte: number, damaged: boolean): void;
  /** A packet has just ended, so an unfinished line was noise, or a packet whose start was lost. */
  dropLine(): void;
}

export class Wire {
  // XS finds a property by walking a list, so those of a poll that hears nothing come first.
  private readonly port: SerialPort & { faulted?(): boolean };
  private at = 0;
  private count = 0;
  private readonly chunk = new Uint8Array(CHUNK_BYTES);
  /** As of this poll, and when a byte last came. */
  nowMs = 0;
  heardMs = 0;
  unsentBytes = 0;
  private flowCode: Uint8Array | undefined;
  private body: PacketBody | undefined;
  /** The other end has sent XOFF. */
  paused = false;
  private afterDle = false;
  private damaged = false;
  private readonly unsent: Uint8Array[] = [];

  constructor(
    port: SerialPort & { faulted?(): boolean },
    private readonly onPacket: (packet: Packet) => void,
  ) {
    this.port = port;
  }

  get backedUp(): boolean {
    return this.unsentBytes > BACKLOG_BYTES;
  }

  get silentMs(): number {
    return this.nowMs - this.heardMs;
  }

  poll(nowMs: number, listener: Listener): void {
    this.nowMs = nowMs;
    if (this.unsentBytes > 0 || this.flowCode) this.flush();
    for (let chunks = CHUNKS_PER_POLL; chunks > 0; chunks--) {
      if (!listener.ready) return void (this.heardMs = nowMs);
      if (this.at === this.count) {
        this.at = 0;
        this.count = this.port.read(this.chunk);
        // The UART does not say which byte it was, so all that it holds now is in doubt.
        if (this.port.faulted?.()) this.damaged = true;
        if (this.count === 0) break;
      }
      this.routeChunk(listener);
    }
    if (this.body && this.silentMs > PACKET_GAP_MS) this.body = undefined;
  }

  /** Text is sent as a byte a character. */
  write(data: Uint8Array | string): void {
    const bytes = typeof data === "string" ? bytesOf(data) : data;
    if (bytes.length === 0) return;
    this.unsent.push(bytes);
    this.unsentBytes += bytes.length;
    this.flush();
  }

  /** XON or XOFF, ahead of whatever waits. */
  signal(code: number): void {
    this.flowCode = Uint8Array.of(code);
    this.flush();
  }

  flush(): void {
    const { unsent, port } = this;
    if (this.flowCode && port.write(this.flowCode) === 0) return;
    this.flowCode = undefined;
    while (unsent.length > 0 && !this.paused) {
      const sent = port.write(unsent[0]);
      this.unsentBytes -= sent;
      if (sent < unsent[0].length) {
        if (sent > 0) unsent[0] = unsent[0].subarray(sent);
        return;
      }
      unsent.shift();
    }
  }

  private routeChunk(listener: Listener): void {
    const { chunk, count } = this;
    let { at } = this;
    this.heardMs = this.nowMs;
    while (at < count) {
      if (this.body && (at = this.body.addRun(chunk, at, count)) === count) break;
      const byte = chunk[at++];
      this.route(byte, listener);
      if (byte < SPACE && !listener.ready) break;
    }
    this.at = at;
    if (at === count && count < CHUNK_BYTES) this.damaged = false;
  }

  private route(byte: number, listener: Listener): void {
    const { body, afterDle } = this;
    this.afterDle = false;
    if (body && byte >= SPACE && byte !== HOLD) {
      if (!body.add(byte)) this.body = undefined;
    } else if (!body && (byte >= SPACE || listener.binary)) listener.hear(byte, this.damaged);
    else if (byte === DLE) this.afterDle = true;
    else if (byte === STX && afterDle) this.body = new PacketBody(PACKET_BYTES);
    else if (byte === ETX) this.endPacket(listener);
    // A stop is never missed, not even in a packet that was cut off.
    else if (!body || byte === HOLD || byte === CAN) listener.hear(byte, this.damaged);
    else if (!body.add(byte)) this.body = undefined;
  }

  private endPacket(listener: Listener): void {
    const packet = this.body?.finish();
    this.body = undefined;
    listener.dropLine();
    if (!packet) return;
    this.paused = false;
    this.onPacket(packet);
  }
}
