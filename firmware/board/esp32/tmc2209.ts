// Sets a TMC2209's current and microsteps over its one-wire UART, and reads them back.
import type { MotorWiring } from "../../machine/wiring.ts";
import type { SerialPort } from "../board.ts";

export type DriverSettings = NonNullable<MotorWiring["tmc2209"]>;

export interface DriverBus {
  readonly uart: SerialPort;
  readonly baud: number;
  readonly senseOhms: number;
  delay(ms: number): void;
}

const GCONF = 0x00;
const GSTAT = 0x01;
const IFCNT = 0x02;
const NODECONF = 0x03;
const IHOLD_IRUN = 0x10;
const TPOWERDOWN = 0x11;
const CHOPCONF = 0x6c;

const SYNC = 0x05;
const MASTER = 0xff;
const WRITE = 0x80;
const DATAGRAM_BYTES = 8;

/** spreadCycle, for torque at speed; the UART pin kept for the UART; microsteps from the register; the step filter. */
const GENERAL = (1 << 2) | (1 << 6) | (1 << 7) | (1 << 8);
/** TOFF 3, HSTRT 5, TBL 2, and interpolation to 256 microsteps. */
const CHOPPER = 3 | (5 << 4) | (2 << 15) | (1 << 28);
const VSENSE = 1 << 17;
/** Three bytes' pause before a reply. With less, the other drivers on the wire take it for a garbled request. */
const SEND_DELAY = 2 << 8;
const HOLD_DELAY = 8 << 16;
/** In steps of 2^18 clocks: 0.44 s at full current after the last step. */
const POWER_DOWN_DELAY = 20;
const WAS_RESET = 1;
const ALL_FLAGS = 7;

/** CRC-8 with polynomial 7, taking each byte from its lowest bit. */
export function crc(bytes: ArrayLike<number>, start: number, end: number): number {
  let sum = 0;
  for (let index = start; index < end; index++)
    for (let bit = 0; bit < 8; bit++) sum = ((sum << 1) ^ (((sum >> 7) ^ (bytes[index] >> bit)) & 1 ? 7 : 0)) & 0xff;
  return sum;
}

/** I = (CS + 1) / 32 · V / (R + 20 mΩ) / √2, where V is 0.325 V, or 0.18 V with VSENSE. */
function fullScaleAmps(sensitive: boolean, senseOhms: number): number {
  return (sensitive ? 0.18 : 0.325) / (senseOhms + 0.02) / Math.SQRT2;
}

export class Tmc2209 {
  private readonly currents: number;
  private readonly chopper: number;

  constructor(
    private readonly bus: DriverBus,
    readonly motor: string,
    readonly settings: DriverSettings,
  ) {
    const { runAmps, holdAmps, microsteps } = settings;
    const sensitive = runAmps <= fullScaleAmps(true, bus.senseOhms);
    const mostAmps = fullScaleAmps(sensitive, bus.senseOhms);
    const shownAmps = Math.floor(mostAmps * 100) / 100;
    if (runAmps > mostAmps)
      throw new Error(`Motor ${motor}'s TMC2209 gives at most ${shownAmps} A with its sense resistors. Lower runAmps.`);
    // Rounded down, so that a motor never gets more than it was promised.
    const scale = (amps: number): number => Math.max(0, Math.floor((32 * amps) / mostAmps) - 1);
    this.currents = scale(holdAmps) | (scale(runAmps) << 8) | HOLD_DELAY;
    this.chopper = CHOPPER | (sensitive ? VSENSE : 0) | ((Math.clz32(microsteps) - 23) << 24);
  }

  /** Blocks for some 30 ms. Returns what went wrong, if anything did. */
  configure(): string | undefined {
    this.write(NODECONF, SEND_DELAY);
    const before = this.read(IFCNT);
    if (before === undefined) return "does not answer";
    // The current goes first: until then the driver would give its full scale, once GCONF ignores the potentiometer.
    const writes = [
      [GSTAT, ALL_FLAGS],
      [IHOLD_IRUN, this.currents],
      [CHOPCONF, this.chopper],
      [TPOWERDOWN, POWER_DOWN_DELAY],
      [GCONF, GENERAL],
    ];
    for (const [register, value] of writes) this.write(register, value);
    // The currents cannot be read, but the driver counts the writes that it accepts.
    const accepted = this.read(IFCNT) === ((before + writes.length) & 0xff);
    const kept = accepted && this.read(GCONF) === GENERAL && this.read(CHOPCONF) === this.chopper;
    return kept ? undefined : "did not take its settings";
  }

  askStatus(): void {
    this.ask(GSTAT);
  }

  /** Some time after askStatus: whether the driver still has its settings. Undefined when it has not answered. */
  keptSettings(): boolean | undefined {
    const status = this.reply(GSTAT);
    return status === undefined ? undefined : !(status & WAS_RESET);
  }

  private write(register: number, value: number): void {
    this.send(register | WRITE, value >> 24, value >> 16, value >> 8, value);
    this.waitFor(DATAGRAM_BYTES);
  }

  private read(register: number): number | undefined {
    this.ask(register);
    // The request, the driver's pause, the reply, and the ten bytes of silence that make the UART hand it over.
    this.waitFor(4 + 3 + DATAGRAM_BYTES + 10);
    return this.reply(register);
  }

  private ask(register: number): void {
    const stale = new Uint8Array(32);
    while (this.bus.uart.read(stale) === stale.length);
    this.send(register);
  }

  /** The one wire brings our own bytes back first. */
  private reply(register: number): number | undefined {
    const bytes = new Uint8Array(32);
    const count = this.bus.uart.read(bytes);
    for (let at = 0; at + DATAGRAM_BYTES <= count; at++) {
      if (bytes[at] !== SYNC || bytes[at + 1] !== MASTER || bytes[at + 2] !== register) continue;
      if (bytes[at + 7] === crc(bytes, at, at + 7)) return new DataView(bytes.buffer).getInt32(at + 3);
    }
    return undefined;
  }

  private send(...body: number[]): void {
    const bytes = Uint8Array.of(SYNC, this.settings.address, ...body, 0);
    bytes[bytes.length - 1] = crc(bytes, 0, bytes.length - 1);
    this.bus.uart.write(bytes);
  }

  private waitFor(byteCount: number): void {
    this.bus.delay(Math.ceil((byteCount * 10_000) / this.bus.baud) + 2);
  }
}
