// A spindle, its motor and its drive on a bench, joined by a 9600-baud wire that can echo and pick up noise.
import { createSpindle } from "../../../../firmware/control/spindle/create.ts";
import { readMachine } from "../../../../firmware/machine/read.ts";
import { VirtualDrive } from "../../../../host/virtual/drive.ts";
import { Spindle as Motor } from "../../../../host/virtual/spindle.ts";

export const registers = {
  control: 0x2000,
  forward: 0x12,
  reverse: 0x22,
  stop: 1,
  speed: 0x2001,
  speedScale: 1 / 6,
  actual: 0x200b,
};

export function bench(settings, { echo = false, pollMs = 10, reversible = true, driveSettings = {} } = {}) {
  const machineWith = (spindle) => readMachine({ spindle: { maxRpm: 24000, spinUp: 2, ...spindle } }).machine;
  const machine = machineWith(settings);
  const motor = new Motor(machine);
  /** Bytes on their way to the controller, one a millisecond, and those that have arrived. */
  const [wire, arrived] = [[], []];
  const line = { onData: undefined, write: (bytes) => wire.push(...bytes) };
  const onBus = ["huanyang", "modbus"].includes(settings.kind);
  const rig = {
    motor,
    wire,
    drive: onBus ? new VirtualDrive(machineWith({ ...settings, ...driveSettings }), line, motor) : undefined,
    spindle: undefined,
    nowMs: 0,
    pins: { spindleOn: false, spindleReverse: false, duty: 0 },
    counts: 2 ** 31 - 5000,
    countsPerTurn: settings.encoderCounts ?? 0,
    /** Each frame sent, with how long the wire had been quiet. */
    sent: [],
    heardMs: -Infinity,
    spoil: (byte) => byte,
    /** Returns the time taken, or Infinity if `done` never came true. */
    until(done, limitMs = 20000) {
      for (let ms = 0; ms < limitMs; ms++) {
        if (done()) return ms;
        const { spindleOn, spindleReverse, duty } = rig.pins;
        motor.run(spindleOn ? (spindleReverse ? -1 : 1) : 0, duty, rig.nowMs / 1000, 0.001);
        rig.counts += (motor.rpm * rig.countsPerTurn) / 60000;
        rig.nowMs++;
        if (wire.length) {
          arrived.push(rig.spoil(wire.shift()));
          rig.heardMs = rig.nowMs;
        }
        if (rig.nowMs % pollMs === 0) rig.spindle.poll(rig.nowMs);
      }
      return Infinity;
    },
    wait: (ms) => rig.until(() => false, ms),
    untilReady: () => rig.until(() => rig.spindle.ready),
    untilFault: () => rig.until(() => rig.spindle.fault),
  };
  rig.spindle = createSpindle(machine, {
    output(name, on) {
      if (name === "spindleReverse" && !reversible) return false;
      rig.pins[name] = on;
      return true;
    },
    spindleDuty: (duty) => void (rig.pins.duty = duty),
    encoder: { read: () => rig.counts | 0 },
    modbus: {
      read(into) {
        const bytes = arrived.splice(0, into.length);
        into.set(bytes);
        return bytes.length;
      },
      write(bytes) {
        rig.sent.push({ hex: Buffer.from(bytes).toString("hex"), quietMs: wire.length ? 0 : rig.nowMs - rig.heardMs });
        if (echo) wire.push(...bytes);
        line.onData(bytes.map((byte) => rig.spoil(byte)));
        return bytes.length;
      },
    },
  });
  return rig;
}

export function running(settings, options = {}) {
  const rig = bench(settings, options);
  rig.spindle.run(1, 12000);
  if (rig.untilReady() === Infinity) throw new Error(`never ready: ${rig.spindle.fault}`);
  return rig;
}
