// A serial line between the board and the host, with a bounded buffer each way.
import type { SerialLine } from "../../firmware/board/board.ts";
import type { SerialFormat } from "../../firmware/machine/machine.ts";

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

export interface LineSettings {
  readonly baud: number;
  readonly format: SerialFormat;
}

/** What stands between a pipe and the host when bytes take time: see cable.ts. */
export interface Carrier {
  /** Moves the bytes that are due by now. */
  carry(): void;
  /** Returns how many bytes the board's transmitter had room for. */
  transmit(bytes: Uint8Array): number;
  readonly quiet: boolean;
}

export class Pipe {
  /** Without one, bytes take no time and are never lost. */
  carrier: Carrier | undefined;
  /** What the board has set, once it has changed the machine file's. */
  settings: LineSettings | undefined;
  /** While set, it is given what the board wrote after each turn of the board's event loop. */
  onData: ((bytes: Uint8Array) => void) | undefined;
  readonly #toBoard: ByteQueue;
  readonly #toHost: ByteQueue;
  #faulted = false;

  constructor(capacity: number) {
    this.#toBoard = new ByteQueue(capacity);
    this.#toHost = new ByteQueue(capacity);
  }

  /** Returns how many bytes there was room for. */
  write(data: Uint8Array | string): number {
    return this.#toBoard.put(typeof data === "string" ? Buffer.from(data) : data);
  }

  /** A parity error, a framing error or an overrun at the board's receiver. */
  fault(): void {
    this.#faulted = true;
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
  boardEnd(alive: () => boolean): SerialLine {
    this.#toBoard.length = 0;
    this.#faulted = false;
    this.settings = undefined;
    return {
      read: (into) => {
        this.carrier?.carry();
        return alive() ? this.#toBoard.take(into) : 0;
      },
      write: (bytes) => (alive() ? (this.carrier?.transmit(bytes) ?? this.#toHost.put(bytes)) : bytes.length),
      faulted: () => {
        const faulted = this.#faulted;
        this.#faulted = false;
        return faulted;
      },
      configure: (baud, format) => {
        if (this.carrier?.quiet === false) return false;
        this.settings = { baud, format };
        return true;
      },
    };
  }
}
