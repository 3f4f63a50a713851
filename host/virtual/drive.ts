// A spindle drive on RS-485, speaking Huanyang's protocol or plain Modbus RTU. It shares no code with the firmware.
import type { Machine } from "../../firmware/machine/machine.ts";
import type { Pipe } from "./pipe.ts";
import type { Spindle } from "./spindle.ts";

const [ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE] = [1, 2, 3];
const HUANYANG_DIRECTIONS: Record<number, number> = { 0x01: 1, 0x11: -1, 0x08: 0 };

export class VirtualDrive {
  /** While set, it hears nothing and goes on as it was, as with a broken cable. */
  silent = false;
  /** While set, it answers each write with this exception code. */
  refusal: number | undefined;
  /** 1, -1, or 0 when stopped. */
  direction = 0;
  setRpm = 0;

  readonly #settings: Machine["spindle"];
  readonly #motor: Spindle;
  #heard = Buffer.alloc(0);

  /** On a mill: `new VirtualDrive(mill.machine, mill.modbus, mill.mechanics.spindle)`. The motor has the inertia. */
  constructor(machine: Machine, line: Pick<Pipe, "onData" | "write">, motor: Spindle) {
    this.#settings = machine.spindle;
    this.#motor = motor;
    motor.commandedRpm = 0;
    line.onData = (bytes) => {
      const reply = this.silent ? undefined : this.#hear(bytes);
      if (reply) line.write(withCrc([this.#settings.address, ...reply]));
    };
  }

  /** Stops the motor unasked, as an overload or the drive's own stop key does. */
  trip(): void {
    this.direction = this.#motor.commandedRpm = 0;
  }

  #hear(bytes: Uint8Array): number[] | undefined {
    const huanyang = this.#settings.kind === "huanyang";
    const heard = (this.#heard = Buffer.concat([this.#heard, bytes]).subarray(-8));
    for (let at = 0; at < heard.length - 4; at++) {
      const frame = heard.subarray(at);
      if (frame[0] !== this.#settings.address || frame.length !== (huanyang ? 5 + frame[2] : 8)) continue;
      if (!withCrc([...frame.subarray(0, -2)]).equals(frame)) continue;
      this.#heard = Buffer.alloc(0);
      const body = frame.subarray(1, -2);
      const writes = huanyang ? body[0] !== 4 : body[0] !== 3;
      if (writes && this.refusal) return exception(body, this.refusal);
      const reply = huanyang ? this.#huanyang(body) : this.#modbus(body);
      this.#motor.commandedRpm = this.direction && this.direction * this.setRpm;
      return reply;
    }
    return undefined;
  }

  #huanyang(body: Buffer): number[] {
    const [code, length, first] = body;
    const rpmPerCount = this.#settings.rpmPerHz / 100;
    if (code === 3 && first in HUANYANG_DIRECTIONS) {
      // The reply is the state before the command: run and running, and the two bits for reverse.
      const status = (this.direction ? 0x09 : 0) | (this.direction < 0 ? 0x24 : 0);
      this.direction = HUANYANG_DIRECTIONS[first];
      return [3, 1, status];
    }
    if (code === 4 && first === 1) return [4, 3, 1, ...word(Math.abs(this.#motor.rpm) / rpmPerCount)];
    if (code !== 5 || length !== 2) return exception(body, ILLEGAL_FUNCTION);
    this.setRpm = body.readUInt16BE(2) * rpmPerCount;
    return [...body];
  }

  #modbus(body: Buffer): number[] {
    const map = this.#settings.registers!;
    const [register, value] = [body.readUInt16BE(1), body.readUInt16BE(3)];
    if (body[0] === 3) {
      if (register === map.actual) return [3, 2, ...word(Math.abs(this.#motor.rpm) * map.actualScale)];
      if (register === map.speed) return [3, 2, ...word(this.setRpm * map.speedScale)];
      return exception(body, ILLEGAL_ADDRESS);
    }
    if (body[0] !== 6) return exception(body, ILLEGAL_FUNCTION);
    if (register === map.speed) this.setRpm = value / map.speedScale;
    else if (register !== map.control) return exception(body, ILLEGAL_ADDRESS);
    else if (![map.forward, map.reverse, map.stop].includes(value)) return exception(body, ILLEGAL_VALUE);
    else this.direction = value === map.stop ? 0 : value === map.forward ? 1 : -1;
    return [...body];
  }
}

function exception(body: Buffer, code: number): number[] {
  return [body[0] | 0x80, code];
}

function word(value: number): number[] {
  const whole = Math.min(0xffff, Math.round(value));
  return [whole >> 8, whole & 0xff];
}

function withCrc(bytes: number[]): Buffer {
  let crc = 0xffff;
  for (const byte of bytes)
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc ^ (byte >> bit)) & 1 ? 0xa001 : 0);
  return Buffer.from([...bytes, crc & 0xff, crc >> 8]);
}
