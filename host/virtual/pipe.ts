// A serial line between the board and the host, with a bounded buffer each way.
import type { SerialPort } from "../../firmware/board/board.ts";

class ByteQueue {
  readonly #bytes: Uint8Array;
  length = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  put(bytes: Uint8Array): number {
    const count = Math.min(bytes.length, this.#bytes.length - this.length);
    this.#bytes.set(bytes.subarray(0, count), this.length);
    this.length += count;
    return count;
  }

  take(into: Uint8Array): number {
    const count = Math.min(into.length, this.length);
    if (count === 0) return 0;
    into.set(this.#bytes.subarray(0, count));
    this.#bytes.copyWithin(0, count, this.length);
    this.length -= count;
    return count;
  }
}

export class Pipe {
  /** While set, it is given what the board wrote after each turn of the board's event loop. */
  onData: ((bytes: Uint8Array) => void) | undefined;
  readonly #toBoard: ByteQueue;
  readonly #toHost: ByteQueue;

  constructor(capacity: number) {
    this.#toBoard = new ByteQueue(capacity);
    this.#toHost = new ByteQueue(capacity);
  }

  /** Returns how many bytes there was room for. */
  write(data: Uint8Array | string): number {
    return this.#toBoard.put(typeof data === "string" ? Buffer.from(data) : data);
  }

  /** Takes all that the board has written. */
  read(): Buffer {
    const bytes = Buffer.alloc(this.#toHost.length);
    this.#toHost.take(bytes);
    return bytes;
  }

  deliver(): void {
    if (this.onData && this.#toHost.length > 0) this.onData(this.read());
  }

  /** The end for a board that has just started, and so has received nothing. */
  boardEnd(alive: () => boolean): SerialPort {
    this.#toBoard.length = 0;
    return {
      read: (into) => (alive() ? this.#toBoard.take(into) : 0),
      write: (bytes) => (alive() ? this.#toHost.put(bytes) : bytes.length),
    };
  }
}
