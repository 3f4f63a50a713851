// Models of TMC2209 drivers on one wire, which also brings back whatever is sent.

/** The polynomial's mirror image, so that this shares no code with the firmware's. */
function checksum(bytes) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? 0xe0 : 0);
  }
  return parseInt([...sum.toString(2).padStart(8, "0")].reverse().join(""), 2);
}

export class Driver {
  powered = true;
  /** Registers whose writes are lost, once for each time that they are listed. */
  loses = [];

  constructor(address, select) {
    Object.assign(this, { address, select });
    this.reset();
  }

  reset() {
    this.registers = { 0x00: 0x101, 0x01: 1, 0x02: 254, 0x10: 0x11f10, 0x6c: 0x10000053 };
  }

  get microsteps() {
    return this.registers[0] & 0x80 ? 256 >> ((this.registers[0x6c] >> 24) & 15) : undefined;
  }

  /** Running and holding, with sense resistors of 0.11 Ω. */
  get amps() {
    const volts = this.registers[0x6c] & (1 << 17) ? 0.18 : 0.325;
    return [8, 0].map((shift) => ((((this.registers[0x10] >> shift) & 31) + 1) / 32) * (volts / 0.13 / Math.SQRT2));
  }

  hear(bytes) {
    const [sync, address, register] = bytes;
    if (!this.powered || sync !== 5 || address !== this.address || checksum(bytes.slice(0, -1)) !== bytes.at(-1))
      return [];
    if (bytes.length === 4) {
      const value = this.registers[register];
      const reply = [5, 0xff, register, ...[24, 16, 8, 0].map((shift) => (value >> shift) & 0xff)];
      return [...reply, checksum(reply)];
    }
    const target = register & 0x7f;
    if (this.loses.includes(target)) return (this.loses.splice(this.loses.indexOf(target), 1), []);
    const value = Buffer.from(bytes).readInt32BE(3);
    this.registers[target] = target === 1 ? this.registers[1] & ~value : value;
    this.registers[2] = (this.registers[2] + 1) & 0xff;
    return [];
  }
}

/** Wires drivers to the rig as the machine has them. */
export function fitDrivers(rig, machine) {
  const settings = machine.wiring.motors.flatMap((motor) => motor?.tmc2209 ?? []);
  const drivers = settings.map(({ address, select }) => new Driver(address, select && `q${select.number}`));
  rig.onSend = (uart, bytes) => {
    if (uart.options?.tx !== machine.wiring.tmcUart?.tx.number) return;
    const listening = drivers.filter(({ select }) => !select || rig.chip.level(select) === 1);
    uart.waiting.push(...bytes, ...listening.flatMap((driver) => driver.hear(bytes)));
  };
  return drivers;
}
