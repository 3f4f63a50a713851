// The wiring of known boards, as a machine file would give it. Presets hold what the board fixes; parts that share
// pins with another (RS-485, expansion headers) are left to the file. None has been checked on hardware.

export type Data = Record<string, unknown>;

export interface Preset {
  readonly title: string;
  readonly note: string;
  /** Motors that the machine does not have are dropped, so one socket may stand under two names. */
  readonly wiring: Data & { chip: string; flashMb: number; motors: Record<string, Data> };
}

const motor = (step: string, direction: string, limit: string): Data => ({ step, direction, limit });

function socket(step: number, direction: number, disable: number, limit: string): Data {
  return { step: `q${step}`, direction: `q${direction}`, disable: `q${disable}`, limit };
}

/** The six sockets that the Jackpot and the 6x share. A, B and C also serve as the second X, Y and Z. */
function sixSockets(limits: string[], extras: Data[] = []): Record<string, Data> {
  const bits = [
    [2, 1, 0],
    [5, 4, 7],
    [10, 9, 8],
    [13, 12, 15],
    [18, 17, 16],
    [21, 20, 23],
  ];
  const [X, Y, Z, A, B, C] = bits.map(([step, direction, disable], index) => ({
    ...socket(step, direction, disable, limits[index]),
    ...extras[index],
  }));
  return { X, Y, Z, A, B, C, X2: A, Y2: B, Z2: C };
}

const usualCard = { spi: { sck: "gpio18", mosi: "gpio23", miso: "gpio19" }, card: { cs: "gpio5" } };
const maxFourth = { step: "gpio20", direction: "gpio19" };
const referenceFourth = motor("q7", "q8", "gpio7");

export const PRESETS: Readonly<Record<string, Preset>> = {
  "reference-s3": {
    title: "xsmill reference wiring",
    note: "An ESP32-S3-WROOM-1 without PSRAM and four shift registers. The fourth motor is A or the second Y.",
    wiring: {
      chip: "esp32s3",
      flashMb: 8,
      i2s: { bck: "gpio47", ws: "gpio48", data: "gpio45" },
      motors: {
        X: motor("q1", "q2", "gpio4"),
        Y: motor("q3", "q4", "gpio5"),
        Z: motor("q5", "q6", "gpio6"),
        A: referenceFourth,
        Y2: referenceFourth,
      },
      disable: "q0",
      probe: "gpio15 inverted",
      toolSetter: "gpio3 inverted",
      emergencyStop: "gpio16",
      start: "gpio17 inverted",
      hold: "gpio18",
      door: "gpio8",
      spindle: { pwm: "gpio21", on: "q9", reverse: "q10" },
      flood: "q11",
      mist: "q12",
      outputs: { 0: "q13" },
      handwheel: { a: "gpio1", b: "gpio2" },
      encoder: { a: "gpio41", b: "gpio42" },
      rs232: { tx: "gpio39", rx: "gpio40", rts: "gpio38", cts: "gpio14" },
      spi: { sck: "gpio12", mosi: "gpio11", miso: "gpio13" },
      card: { cs: "gpio10" },
      display: { cs: "gpio9", dc: "gpio46", reset: "q14 inverted", backlight: "q15" },
      keypad: {
        rows: Array.from({ length: 16 }, (_, row) => `q${16 + row} inverted`),
        columns: [35, 36, 37].map((gpio) => `gpio${gpio} inverted pullup`),
      },
    },
  },
  "mks-dlc32": {
    title: "MKS DLC32 v2.1",
    note: "The EXP2 header can carry `rs232` or `rs485`: tx gpio19, rx gpio18.",
    wiring: {
      chip: "esp32",
      flashMb: 8,
      i2s: { bck: "gpio16", ws: "gpio17", data: "gpio21" },
      motors: { X: motor("q1", "q2", "gpio36"), Y: motor("q5", "q6", "gpio35"), Z: motor("q3", "q4", "gpio34") },
      disable: "q0",
      probe: "gpio22",
      spindle: { pwm: "gpio32" },
      spi: { sck: "gpio14", mosi: "gpio13", miso: "gpio12" },
      card: { cs: "gpio15" },
    },
  },
  "mks-dlc32-max": {
    title: "MKS DLC32 MAX v1.0",
    note: "The fourth motor is A or the second Y; its limit pin is in doubt and left out. Spare UART: tx gpio17, rx gpio18.",
    wiring: {
      chip: "esp32s3",
      flashMb: 8,
      motors: {
        X: motor("gpio16", "gpio15", "gpio39"),
        Y: motor("gpio7", "gpio6", "gpio40"),
        Z: motor("gpio5", "gpio4", "gpio41"),
        A: maxFourth,
        Y2: maxFourth,
      },
      disable: "gpio8",
      probe: "gpio37",
      spindle: { pwm: "gpio2", on: "gpio35" },
      mist: "gpio1",
      spi: { sck: "gpio13", mosi: "gpio14", miso: "gpio12" },
      card: { cs: "gpio21" },
    },
  },
  jackpot: {
    title: "V1 Engineering Jackpot, first version",
    note: "Sockets A, B and C also serve as the second X, Y and Z. Expansion: tx gpio14, rx gpio15, direction gpio13.",
    wiring: {
      chip: "esp32",
      flashMb: 4,
      i2s: { bck: "gpio22", ws: "gpio17", data: "gpio21" },
      motors: sixSockets(
        ["gpio25", "gpio33", "gpio32", "gpio35", "gpio34", "gpio39"],
        [
          ...[0, 1, 2].map((address) => ({ tmc2209: { address } })),
          ...["q14", "q19", "q22"].map((select) => ({ tmc2209: { address: 3, select } })),
        ],
      ),
      tmcUart: { tx: "gpio0", rx: "gpio4", baud: 115_200, senseOhms: 0.11 },
      probe: "gpio36 inverted",
      spindle: { pwm: "gpio27", reverse: "gpio26" },
      flood: "gpio2",
      mist: "gpio16",
      ...usualCard,
    },
  },
  "6x": {
    title: "6x CNC Controller",
    note:
      "Sockets A, B and C also serve as the second X, Y and Z. For 0-10 V, set `spindle.on` to none, forward to gpio15 " +
      "and reverse to gpio14. For `rs485`, set it to none and use tx gpio15, rx gpio16, direction gpio14. " +
      "Spare UART: tx gpio25, rx gpio27.",
    wiring: {
      chip: "esp32",
      flashMb: 4,
      i2s: { bck: "gpio22", ws: "gpio17", data: "gpio21" },
      motors: sixSockets([
        ...[2, 26].map((gpio) => `gpio${gpio} inverted pullup`),
        ...[33, 32, 35, 34].map((gpio) => `gpio${gpio} inverted`),
      ]),
      probe: "gpio39 inverted",
      toolSetter: "gpio36 inverted",
      spindle: { pwm: "gpio13", on: "gpio14" },
      flood: "gpio12",
      mist: "gpio4",
      ...usualCard,
    },
  },
  "esp32-dev-v4": {
    title: "ESP32 Dev Controller V4",
    note: "Buttons, if fitted: hold gpio36, start gpio39, door gpio35. No pins are spare for a UART.",
    wiring: {
      chip: "esp32",
      flashMb: 4,
      motors: {
        X: motor("gpio12", "gpio14", "gpio17 inverted pullup"),
        Y: motor("gpio26", "gpio15", "gpio4 inverted pullup"),
        Z: motor("gpio27", "gpio33", "gpio16 inverted pullup"),
      },
      disable: "gpio13 inverted",
      probe: "gpio32 inverted pullup",
      spindle: { pwm: "gpio2", on: "gpio22" },
      flood: "gpio25",
      mist: "gpio21",
      ...usualCard,
    },
  },
  doberman: {
    title: "Doberman v1.0",
    note: "Connectors U and V are the second X and Y. The module's PSRAM stays unused, since inputs take its pins.",
    wiring: {
      chip: "esp32s3",
      flashMb: 8,
      i2s: { bck: "gpio16", ws: "gpio18", data: "gpio17" },
      motors: Object.fromEntries(
        Object.entries({ X: 42, Y: 41, Z: 40, A: 39, B: 38, C: 37, X2: 36, Y2: 48 }).map(([name, limit], index) => [
          name,
          socket(3 * index, 3 * index + 1, 3 * index + 2, `gpio${limit}`),
        ]),
      ),
      probe: "gpio47 inverted",
      toolSetter: "gpio3 inverted",
      spindle: { pwm: "gpio6", forward: "gpio7", reverse: "gpio8" },
      flood: "gpio45",
      mist: "gpio46",
      outputs: { 0: "gpio4", 1: "gpio5" },
      rs485: { tx: "gpio12", rx: "gpio11" },
      spi: { sck: "gpio21", mosi: "gpio1", miso: "gpio2" },
      card: { cs: "gpio9" },
    },
  },
};
