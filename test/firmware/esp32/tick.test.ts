import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pinName } from "../../../firmware/machine/pin.ts";
import { CYCLES_PER_US, FRAME_CYCLES } from "./chip.ts";
import { Rig } from "./rig.ts";

const HALT = 1 << 17;
const TICK = 10 * CYCLES_PER_US;
const MOTORS = ["X", "Y", "Z", "A", "B", "C", "X2", "Y2"];
const gpios = (...numbers) => numbers.map((number) => `gpio${number}`);
const i2s = { bck: "gpio22", ws: "gpio17", data: "gpio21" };
const bits = Array.from({ length: 16 }, (_, index) => `q${(index * 7 + 3) % 32}`);

/** All eight motors, with every third pin inverted. */
function eightMotors(chip, pins, more = {}, pulseUs = 4) {
  const pin = (index) => `${pins[index]}${index % 3 ? "" : " inverted"}`;
  const motors = MOTORS.map((name, index) => [name, { step: pin(2 * index), direction: pin(2 * index + 1) }]);
  const axes = { X: { motors: 2 }, Y: { motors: 2 }, Z: {}, A: {}, B: {}, C: {} };
  return { axes, stepping: { pulseUs }, wiring: { chip, motors: Object.fromEntries(motors), ...more } };
}

const WIRINGS = {
  "ESP32, GPIO": ["esp32", gpios(2, 4, 5, 12, 13, 14, 15, 16, 17, 18, 19, 21, 26, 27, 32, 33)],
  "ESP32, shift registers": ["esp32", bits, { i2s }],
  "ESP32-S3, GPIO": ["esp32s3", gpios(1, 2, 4, 5, 6, 7, 19, 20, 21, 33, 38, 39, 40, 42, 47, 48)],
  "ESP32-S3, both": [
    "esp32s3",
    [...bits.slice(0, 9), ...gpios(1, 2, 4, 38, 39, 47, 48)],
    { i2s: { ...i2s, bck: "gpio16" } },
  ],
};

/** Plays the engine's part. Returns the cycle of each tick. */
function play({ chip }, ticks, { cost = () => 0, late = undefined } = {}) {
  const times = [];
  chip.engine = () => {
    times.push(chip.now);
    chip.now += cost(times.length);
    return ticks[times.length - 1] ?? ticks.at(-1) & 0xff00;
  };
  while (times.length < ticks.length + 3) chip.run(50, late);
  return times;
}

/** Each pulse of a motor as its driver sees it. */
function pulses({ chip, machine }, motor) {
  const { step, direction } = machine.wiring.motors[motor];
  const [, ...edges] = chip.history.get(pinName(step));
  return edges.flatMap(([rise, level], index) => {
    if (Boolean(level) === step.inverted) return [];
    const [since, way] = chip.history.get(pinName(direction)).findLast(([cycle]) => cycle <= rise);
    const low = index ? rise - edges[index - 1][0] : Infinity;
    return {
      rise,
      high: edges[index + 1][0] - rise,
      low,
      setup: rise - since,
      minus: Boolean(way) !== direction.inverted,
    };
  });
}

describe.each(Object.entries(WIRINGS))("%s", (_, [chipName, pins, more]) => {
  const open = (pulseUs) => Rig.open(eightMotors(chipName, pins, more, pulseUs));

  test("eight motors make 100,000 steps a second at once, each within a tick and a frame of being counted", () => {
    const rig = open();
    // Long enough for the cycle counter to wrap.
    const times = play(rig, new Array(500).fill(0xff));
    expect(rig.chip.now).toBeGreaterThan(2 ** 32);
    for (let motor = 0; motor < 8; motor++) {
      const made = pulses(rig, motor);
      expect(made).toHaveLength(500);
      expect(Math.round((made[499].rise - made[0].rise) / 499)).toBe(TICK);
      expect(Math.max(...made.map(({ rise }, index) => rise - times[index]))).toBeLessThan(TICK + FRAME_CYCLES + 100);
    }
  });

  test("late interrupts and slow ticks lose no step, and shorten no pulse, pause or direction set-up", () => {
    const byte = fc.integer({ min: 0, max: 255 });
    const runs = fc.array(fc.tuple(byte, fc.array(byte, { maxLength: 12 })), { minLength: 1, maxLength: 8 });
    const delays = fc.array(fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 6 * TICK })), { minLength: 1 });
    const property = fc.property(runs, delays, delays, fc.constantFrom(1, 2.5, 5), (runs, costs, waits, pulseUs) => {
      const rig = open(pulseUs);
      // As the engine does for a set-up time of one tick: a tick to turn in, and one to rest.
      const ticks = runs.flatMap(([ways, steps]) => [0, 0, ...steps].map((step) => (ways << 8) | step));
      let interrupts = 0;
      play(rig, ticks, { cost: (tick) => costs[tick % costs.length], late: () => waits[interrupts++ % waits.length] });
      for (let motor = 0; motor < 8; motor++) {
        const made = pulses(rig, motor);
        const wanted = ticks.filter((tick) => (tick >> motor) & 1).map((tick) => Boolean((tick >> (8 + motor)) & 1));
        expect(made.map(({ minus }) => minus)).toEqual(wanted);
        expect(Math.min(...made.flatMap(({ high, low }) => [high, low]))).toBeGreaterThanOrEqual(
          pulseUs * CYCLES_PER_US,
        );
        expect(Math.min(...made.map(({ setup }) => setup))).toBeGreaterThanOrEqual(TICK - FRAME_CYCLES);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 25 });
  });

  test("a slow tick in every 32 is caught up", () => {
    const rig = open(2);
    const times = play(rig, new Array(330).fill(0xff), { cost: (tick) => (tick % 32 === 5 ? 1.5 * TICK : 0) });
    expect(Math.abs(times[322] - times[2] - 320 * TICK)).toBeLessThan(100);
  });
});

describe.each([
  ["GPIO", gpios(25, 26, 27, 32, 33)],
  ["shift registers", ["q8", "q9", "q16", "q24", "q31"]],
])("outputs on %s", (_, [on, flood, mist, lamp, disable]) => {
  const motors = { X: { step: "gpio12", direction: "gpio14" } };
  const spindle = { on, pwm: "gpio13 inverted" };
  const wiring = {
    chip: "esp32",
    i2s,
    motors,
    disable,
    spindle,
    flood,
    mist: `${mist} inverted`,
    outputs: { 1: lamp },
  };
  const state = ({ chip }) => [on, "gpio13", flood, mist, lamp, disable].map((pin) => chip.level(pin));
  const OFF = [0, 1, 0, 1, 0, 1];
  const ON = [1, "inverted pwm", 1, 0, 1, 0];
  const HALTED = [0, 1, 0, 1, 1, 0];

  function switchOn({ hardware, chip }) {
    for (const name of ["spindleOn", "flood", "mist", "output1", "motors"]) hardware.output(name, true);
    hardware.spindleDuty(0.5);
    chip.run(20);
  }

  function running() {
    const rig = Rig.open({ axes: { X: {} }, wiring: { ...wiring, emergencyStop: "gpio35" } });
    switchOn(rig);
    expect(state(rig)).toEqual(ON);
    return rig;
  }

  test("are never on for a moment while the board opens", () => {
    const rig = Rig.open({ axes: { X: {} }, wiring });
    rig.wait(2);
    expect([on, "gpio13", flood, mist, lamp, disable].map((pin) => rig.chip.levels(pin))).toEqual(OFF.map((l) => [l]));
  });

  test("a halt switches spindle and coolant off within its tick, and they stay off until script has heard of it", () => {
    const rig = running();
    const [haltedAt] = play(rig, [HALT, 0]);
    expect(state(rig)).toEqual(HALTED);
    expect(rig.chip.history.get(on).at(-1)[0] - haltedAt).toBeLessThan(TICK);
    switchOn(rig);
    expect(state(rig)).toEqual(HALTED);
    rig.wait(1);
    switchOn(rig);
    expect(state(rig)).toEqual(ON);
  });

  test("the emergency stop acts through the real engine while script is busy", () => {
    const rig = running();
    let wakes = 0;
    rig.hardware.pulses.onWake = () => wakes++;
    rig.hardware.pulses.configure(Int32Array.of(1, 0, 1, 10, 0, 0, 0, 0));
    rig.setInput(35, 1);
    rig.chip.run(500);
    expect([state(rig), wakes]).toEqual([HALTED, 0]);
    rig.wait(3);
    expect(wakes).toBe(1);
  });

  test("a shut-down, as after an exception or the watchdog, ends the steps and leaves everything off for good", () => {
    const rig = running();
    rig.chip.engine = () => 1;
    rig.chip.run(100);
    rig.board.shutDown();
    const edges = rig.chip.levels("gpio12").length;
    switchOn(rig);
    expect(state(rig)).toEqual(OFF);
    expect([rig.chip.levels("gpio12").length, rig.chip.level("gpio12")]).toEqual([edges, 0]);
  });

  test("after a crash, the next start switches them off before any script runs", () => {
    const rig = running();
    rig.chip.boot();
    expect(state(rig)).toEqual(OFF);
  });
});

test("after a power cut, no pin is driven on the word of what memory happens to hold", () => {
  const { chip } = new Rig("esp32");
  for (const fill of [0, 0xff]) chip.boot(new Uint8Array(64).fill(fill));
  expect([...chip.history.keys()]).toEqual([]);
});
