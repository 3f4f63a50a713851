// An RS-232 cable from a PC to a virtual mill: bytes take their time at the baud rate, and can be damaged or lost.
import type { SerialFormat } from "../../firmware/machine/machine.ts";
import type { VirtualMill } from "./mill.ts";
import type { Carrier, LineSettings, Pipe } from "./pipe.ts";

const [XON, XOFF] = [0x11, 0x13];
/** As on the ESP32. */
const TRANSMIT_FIFO_BYTES = 128;
/** What a PC's UART still sends after an XOFF. */
const PC_FIFO_BYTES = 16;

export interface PcSettings extends LineSettings {
  /** What holds the PC back. With none, a board that does not read in time has an overrun. */
  readonly handshake: "none" | "xonxoff" | "rtscts";
}

/** Given each byte and its number. Returns the byte that arrives, or nothing for one that is lost. */
export type Noise = (byte: number, index: number) => number | undefined;

export function bitsPerByte(format: SerialFormat): number {
  return 1 + Number(format[0]) + Number(format[1] !== "N") + Number(format[2]);
}

/** The data bits and then the parity bit, as they are on the wire. */
function bitsOf(byte: number, format: SerialFormat): number {
  const width = Number(format[0]);
  const data = byte & ((1 << width) - 1);
  let odd = 0;
  for (let rest = data; rest; rest >>= 1) odd ^= rest & 1;
  return data | ((format[1] === "N" ? 1 : odd ^ Number(format[1] === "O")) << width);
}

class Direction {
  readonly waiting: number[] = [];
  noise: Noise | undefined;
  /** Bytes that have left. */
  count = 0;
  /** When the last of them had. */
  doneUs = 0;
}

export class Cable implements Carrier {
  readonly toBoard = new Direction();
  readonly toPc = new Direction();
  /** Whatever is sent while it is pulled is lost. */
  pulled = false;
  pc: PcSettings;
  #received: number[] = [];
  #allowedBytes = Infinity;
  readonly #one = new Uint8Array(1);

  /** The PC's port is set like the mill's unless `pc` says otherwise. */
  constructor(
    private readonly mill: VirtualMill,
    pc: Partial<PcSettings> = {},
    private readonly pipe: Pipe = mill.serial,
  ) {
    this.pc = { ...this.#board, handshake: "none", ...pc };
    pipe.carrier = this;
  }

  get quiet(): boolean {
    this.carry();
    return this.toPc.waiting.length === 0;
  }

  /** From the PC, whose driver takes any amount. */
  write(data: Uint8Array | string): void {
    this.carry();
    for (const byte of typeof data === "string" ? Buffer.from(data) : data) this.toBoard.waiting.push(byte);
  }

  /** All that has reached the PC. */
  read(): Buffer {
    this.carry();
    return Buffer.from(this.#received.splice(0));
  }

  transmit(bytes: Uint8Array): number {
    this.carry();
    const taken = bytes.subarray(0, TRANSMIT_FIFO_BYTES - this.toPc.waiting.length);
    this.toPc.waiting.push(...taken);
    return taken.length;
  }

  carry(): void {
    const { pc, pipe } = this;
    const board = this.#board;
    this.#move(this.toPc, board, pc, (byte) => {
      if (pc.handshake !== "xonxoff" || (byte !== XON && byte !== XOFF)) this.#received.push(byte);
      else this.#allowedBytes = byte === XON ? Infinity : Math.min(this.#allowedBytes, PC_FIFO_BYTES);
      return true;
    });
    this.#move(this.toBoard, pc, board, (byte, bad) => {
      if (this.#allowedBytes === 0) return false;
      this.#one[0] = byte;
      const overrun = pipe.write(this.#one) === 0;
      if (overrun && pc.handshake === "rtscts") return false;
      if (bad || overrun) pipe.fault();
      this.#allowedBytes--;
      return true;
    });
  }

  get #board(): LineSettings {
    return this.pipe.settings ?? this.mill.machine.serial;
  }

  /** `arrive` returns false to hold the sender back. */
  #move(way: Direction, from: LineSettings, to: LineSettings, arrive: (byte: number, bad: boolean) => boolean): void {
    const { nowUs } = this.mill;
    const { waiting } = way;
    const byteUs = (1e6 * bitsPerByte(from.format)) / from.baud;
    const dataMask = (1 << Number(to.format[0])) - 1;
    const parityBit = to.format[1] === "N" ? 0 : dataMask + 1;
    let count = 0;
    for (; count < waiting.length && way.doneUs + byteUs <= nowUs; count++, way.count++, way.doneUs += byteUs) {
      const sent = waiting[count];
      const heard = this.pulled ? undefined : way.noise ? way.noise(sent, way.count) : sent;
      if (heard === undefined) continue;
      // Noise changes the data after its parity was worked out. At another rate, the receiver finds no stop bit.
      const bits = from.baud === to.baud ? bitsOf(sent, from.format) ^ sent ^ heard : sent * 37 + 0x80;
      const bad = from.baud !== to.baud || ((bits ^ bitsOf(bits, to.format)) & parityBit) !== 0;
      if (!arrive(bits & dataMask, bad)) {
        way.doneUs = nowUs;
        break;
      }
    }
    if (count > 0) waiting.splice(0, count);
    if (waiting.length === 0) way.doneUs = nowUs;
  }
}
