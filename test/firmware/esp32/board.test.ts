import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { PRESETS } from "../../../host/machine/presets.ts";
import { globalsOfXs, problemsOnChip } from "../guards.ts";
import { fitDrivers } from "./drivers.ts";
import { machineOf, Rig } from "./rig.ts";

const X = { step: "gpio12", direction: "gpio14" };
const file = (wiring, more = {}) => ({ axes: { X: {} }, ...more, wiring: { chip: "esp32", motors: { X }, ...wiring } });
const open = (wiring, more) => Rig.open(file(wiring, more));

test.each(Object.keys(PRESETS))("the %s preset opens, and X steps on its own pin", (board) => {
  const { chip, machine } = Rig.open({ board }, (rig) => fitDrivers(rig, machineOf({ board })));
  const { step } = machine.wiring.motors[0];
  const ticks = [1, 1, 0, 1];
  chip.engine = () => ticks.shift() ?? 0;
  chip.run(100);
  expect(chip.levels(`${step.shifted ? "q" : "gpio"}${step.number}`)).toEqual([0, 1, 0, 1, 0, 1, 0]);
});

test("the bundle keeps no mutable state, and uses no global that XS lacks", () => {
  const code = readFileSync(new URL("../../../dist/esp32-board.js", import.meta.url), "utf8");
  expect(problemsOnChip(code, globalsOfXs())).toEqual([]);
});

test("open says why it refuses, and drives no pin", () => {
  const { board, chip } = new Rig("esp32s3");
  expect(() => board.open(machineOf({}))).toThrow(/gives no pins/);
  expect(() => board.open(machineOf(file({})))).toThrow(/for an esp32, and this is an esp32s3/);
  expect([board.chip, chip.history.size]).toEqual(["esp32s3", 0]);
});

test("soon runs once and in order, and every goes on", () => {
  const rig = new Rig("esp32");
  const calls = [];
  rig.board.every(4, () => calls.push(rig.board.nowMs()));
  for (const name of "ab") rig.board.soon(() => calls.push(name));
  rig.wait(9);
  expect(calls).toEqual(["a", "b", 4, 8]);
});

describe("inputs", () => {
  test("the tick sees each switch as its bit, whatever the polarity", () => {
    const motors = {
      X: { ...X, limitMin: "gpio4", limitMax: "gpio39" },
      X2: { step: "gpio13", direction: "gpio15", limit: "gpio32 inverted pullup" },
    };
    const switches = { probe: "gpio16 inverted pullup", toolSetter: "gpio17", emergencyStop: "gpio34" };
    const rig = open({ motors, ...switches, hold: "gpio18", door: "gpio35" }, { axes: { X: { motors: 2 } } });
    const bitOf = (gpio) => {
      const rest = rig.chip.outside.get(gpio) ?? 0;
      rig.setInput(gpio, 1 - rest);
      const bits = rig.chip.c.pulse_port_inputs();
      rig.setInput(gpio, rest);
      return Math.log2(bits);
    };
    expect([4, 39, 32, 16, 17, 34, 18, 35].map(bitOf)).toEqual([0, 0, 6, 8, 9, 10, 11, 12]);
    expect(rig.chip.c.pulse_port_inputs()).toBe(0);
  });

  test("a button counts once it has been steady", () => {
    const wiring = { start: "gpio4 inverted pullup", inputs: { 2: "gpio34 inverted" }, debounceMs: 10 };
    const rig = open(wiring);
    const { input } = rig.hardware;
    expect([input("start"), input("input2"), input("door")]).toEqual([false, true, undefined]);
    for (const level of [0, 1, 0, 1, 0]) {
      rig.setInput(4, level);
      rig.wait(8);
      expect(input("start")).toBe(false);
    }
    rig.wait(3);
    expect(input("start")).toBe(true);
  });

  test("counters go past the hardware's range in both directions", () => {
    const rig = open({ encoder: { a: "gpio4", b: "gpio5" }, handwheel: { a: "gpio16 inverted", b: "gpio17" } });
    expect(rig.counterPins).toEqual([
      [4, 5],
      [17, 16],
    ]);
    for (const counts of [...new Array(12).fill(7001), ...new Array(20).fill(-6999)]) {
      rig.chip.turn(0, counts);
      rig.chip.turn(1, -counts);
      rig.wait(1);
    }
    const total = 12 * 7001 - 20 * 6999;
    expect([rig.hardware.encoder.read(), rig.hardware.handwheel.read()]).toEqual([total, -total]);
    rig.chip.turn(0, 3);
    expect(rig.chip.c.pulse_port_encoder()).toBe(total + 3);
  });
});

describe("the spindle", () => {
  const order = (rig, name, on) => {
    rig.hardware.output(name, on);
    rig.chip.run(20);
    return `${rig.chip.level("gpio25")}${rig.chip.level("gpio26")}`;
  };
  const reverseAndBack = (rig) => [
    order(rig, "spindleReverse", true),
    order(rig, "spindleOn", true),
    order(rig, "spindleReverse", false),
    order(rig, "spindleOn", false),
  ];

  test("a direction line is set ahead of the start, and a run line only with it", () => {
    expect(reverseAndBack(open({ spindle: { on: "gpio25", reverse: "gpio26" } }))).toEqual(["01", "11", "10", "00"]);
    expect(reverseAndBack(open({ spindle: { forward: "gpio25", reverse: "gpio26" } }))).toEqual([
      "00",
      "01",
      "10",
      "00",
    ]);
  });

  test("a change of direction after a halt does not start it again", () => {
    const rig = open({ spindle: { forward: "gpio25", reverse: "gpio26" } });
    order(rig, "spindleReverse", true);
    order(rig, "spindleOn", true);
    const ticks = [1 << 17];
    rig.chip.engine = () => ticks.shift() ?? 0;
    rig.wait(1);
    expect(order(rig, "spindleReverse", false)).toBe("00");
  });

  test.each([10, 5000, 100_000])("PWM at %i Hz follows the duty, and rests low at none", (pwmHz) => {
    const rig = open({ spindle: { pwm: "gpio25", pwmHz } });
    const seen = [0.25, 7, NaN, -1].map((duty) => {
      rig.hardware.spindleDuty(duty);
      rig.chip.run(20);
      return [rig.chip.level("gpio25"), rig.pwm.duty];
    });
    expect(seen.flat()).toEqual(["pwm", expect.closeTo(0.25, 2), "pwm", 1, 0, 0, 0, 0]);
  });

  test("what is not fitted says so", () => {
    const { hardware } = open({ flood: "gpio25" });
    const names = ["flood", "mist", "motors", "spindleOn", "spindleReverse", "output1"];
    expect(names.filter((name) => hardware.output(name, true))).toEqual(["flood"]);
    expect([hardware.serial, hardware.modbus, hardware.card, hardware.encoder].filter(Boolean)).toEqual([]);
  });
});

describe("serial ports", () => {
  const rs232 = { tx: "gpio25", rx: "gpio26", rts: "gpio27", cts: "gpio34 inverted" };

  test("RS-232 takes 7E1 with RTS/CTS, and RS-485 its direction line", () => {
    const rs485 = { tx: "gpio16", rx: "gpio17", direction: "gpio4 inverted", baud: 19_200, format: "8O2" };
    const { uarts, hardware } = open({ rs232, rs485 }, { serial: { baud: 9600, format: "7E1", handshake: "rtscts" } });
    expect([1, 2].map((number) => uarts.get(number).options)).toEqual([
      { tx: 25, rx: 26, rts: 27, cts: 34, direction: -1, inverted: 8, baud: 9600, dataBits: 7, parity: 2, stopBits: 1 },
      { tx: 16, rx: 17, rts: -1, cts: -1, direction: 4, inverted: 4, baud: 19200, dataBits: 8, parity: 1, stopBits: 2 },
    ]);
    hardware.serial.write(Uint8Array.of(1));
    hardware.modbus.write(Uint8Array.of(2));
    expect([uarts.get(1).sent, uarts.get(2).sent]).toEqual([[1], [2]]);
  });

  test("CTS cannot hold up a port that does not use it", () => {
    const { uarts } = open({ rs232 }, { serial: { handshake: "xonxoff" } });
    expect(uarts.get(1).options).toMatchObject({ rts: 27, cts: -1 });
  });

  test("an S3's console answers where it was last spoken to, with no machine file", () => {
    const { board, uarts } = new Rig("esp32s3");
    const byte = new Uint8Array(1);
    [-1, 0, -1].forEach((port, index) => {
      uarts.get(port).waiting.push(index);
      expect(board.console.read(byte)).toBe(1);
      board.console.write(byte);
    });
    expect([uarts.get(-1).sent, uarts.get(0).sent, uarts.get(0).options.baud]).toEqual([[0, 2], [1], 115_200]);
  });
});

test("the panel can read the lock, and which outputs are fitted and on", () => {
  const rig = open({ lock: "gpio4", spindle: { on: "gpio16" }, flood: "gpio17", outputs: { 3: "gpio18" } });
  const { hardware } = rig;
  const names = ["spindleOn", "flood", "output3", "spindleReverse", "mist", "output4"];
  const states = () => names.map(hardware.isOn);
  const missing = [undefined, undefined, undefined];
  expect([hardware.input("lock"), ...states()]).toEqual([false, false, false, false, ...missing]);
  for (const name of names) hardware.output(name, true);
  rig.setInput(4, 1);
  rig.wait(12);
  expect([hardware.input("lock"), ...states()]).toEqual([true, true, true, true, ...missing]);
  rig.chip.engine = () => 1 << 17;
  rig.wait(1);
  expect(states()).toEqual([false, false, true, ...missing]);
});
