import { describe, expect, test } from "vitest";
import { bench, registers, running } from "./bench.ts";

const encoder = { encoderCounts: 4096 };

describe.each([
  ["PWM", {}],
  ["PWM with an encoder", encoder],
  ["PWM with a coarse encoder", { encoderCounts: 4 }],
  ["Huanyang", { kind: "huanyang" }],
  ["Huanyang with an encoder", { kind: "huanyang", ...encoder }],
  ["Modbus", { kind: "modbus", registers }],
  ["Modbus with no speed to read", { kind: "modbus", registers: { ...registers, actual: undefined } }],
])("%s", (_, settings) => {
  test("is never ready before the motor is at speed or at rest", () => {
    const rig = bench(settings);
    const { spindle, motor } = rig;
    for (const rpm of [24000, 6000, -12000, -13000, 0, 18000, 0]) {
      if (rpm) spindle.run(Math.sign(rpm), Math.abs(rpm));
      else spindle.stop();
      expect(spindle.ready).toBe(false);
      expect(rig.untilReady()).toBeLessThan(4500);
      expect(Math.abs(motor.rpm - rpm)).toBeLessThanOrEqual(0.04 * Math.abs(rpm));
      expect(Math.abs(spindle.rpm - rpm)).toBeLessThanOrEqual(0.04 * Math.abs(rpm));
    }
  });

  test("reverses only from rest, even when told to stop first", () => {
    const rig = running(settings);
    rig.spindle.stop();
    rig.wait(100);
    rig.spindle.run(-1, 12000);
    expect(rig.until(() => rig.pins.spindleReverse || rig.drive?.direction < 0)).toBeLessThan(3000);
    expect(rig.motor.rpm).toBe(0);
  });

  test("reverses at once for a tap, and is not ready until it has", () => {
    const rig = running(settings);
    rig.spindle.run(-1, 12000, true);
    expect(rig.until(() => rig.pins.spindleReverse || rig.drive?.direction < 0)).toBeLessThan(100);
    rig.untilReady();
    expect(rig.motor.rpm).toBeLessThan(-11500);
  });

  test("a change of speed never starts it, and S0 stops it until there is a speed", () => {
    const rig = running(settings);
    rig.spindle.changeSpeed(0);
    rig.untilReady();
    expect(rig.motor.rpm).toBe(0);
    rig.spindle.changeSpeed(6000);
    rig.wait(1000);
    expect(rig.motor.rpm).toBe(6000);
    rig.spindle.stop();
    rig.spindle.changeSpeed(9000);
    rig.wait(1000);
    expect(rig.motor.rpm).toBe(0);
  });
});

test("the duty follows the map, within the spindle's range", () => {
  const speedMap = [
    { rpm: 6000, percent: 10 },
    { rpm: 12000, percent: 60 },
    { rpm: 20000, percent: 100 },
  ];
  const { spindle, pins } = bench({ minRpm: 3000, speedMap });
  const duties = [1, 9000, 16000, 99000].map(
    (rpm) => (spindle.run(1, rpm), [spindle.targetRpm, +pins.duty.toFixed(6)]),
  );
  expect(duties).toEqual([
    [3000, 0.1],
    [9000, 0.35],
    [16000, 0.8],
    [24000, 1],
  ]);
  spindle.stop();
  expect(pins).toMatchObject({ spindleOn: false, duty: 0 });
});

test("a start and a stop wait in full, and an override in proportion", () => {
  const rig = bench({ spinDown: 5 });
  rig.spindle.run(1, 12000);
  expect(rig.untilReady()).toBe(2010);
  rig.spindle.changeSpeed(13200);
  expect(rig.untilReady()).toBe(100);
  rig.spindle.run(1, 13200);
  expect(rig.spindle.ready).toBe(true);
  rig.spindle.stop();
  expect(rig.untilReady()).toBe(5010);
});

test.each([{}, encoder])("a relay starts without a speed, and takes whatever speed it gets (%j)", (more) => {
  const rig = bench({ kind: "relay", ...more });
  rig.motor.rpmAtDuty = () => 1400;
  rig.spindle.run(1, 0);
  expect(rig.untilReady()).toBe(2010);
  rig.spindle.changeSpeed(9000);
  expect(rig.until(() => !rig.spindle.ready)).toBe(Infinity);
});

test("M4 without a direction output is a fault, not a start the wrong way", () => {
  const { spindle, pins } = bench({}, { reversible: false });
  spindle.run(-1, 1000);
  expect([spindle.fault, pins.spindleOn]).toEqual([expect.stringContaining("cannot run in reverse"), false]);
});

test("a spindle that is 10 % off is at speed", () => {
  const rig = bench(encoder);
  rig.motor.speedError = () => -0.1;
  rig.spindle.run(1, 12000);
  rig.untilReady();
  expect(rig.spindle.rpm).toBeCloseTo(10800, -1);
});

test.each([
  ["too slow", (rig) => (rig.motor.speedError = () => -0.5), /turns at 6000 rpm, not the 12000/],
  ["backwards", (rig) => (rig.countsPerTurn *= -1), /wrong way/],
])("a spindle that runs %s is switched off, and stays off once the fault has cleared", (_, spoil, words) => {
  const rig = bench(encoder);
  spoil(rig);
  rig.spindle.run(1, 12000);
  expect(rig.until(() => rig.spindle.ready || rig.spindle.fault)).toBeLessThan(7500);
  expect(rig.spindle.fault).toMatch(words);
  rig.spindle.run(1, 12000);
  expect(rig.until(() => rig.pins.spindleOn || rig.spindle.ready)).toBe(Infinity);
  expect(rig.spindle.fault).toBeUndefined();
});

test("a stall is a fault, also while the speed keeps changing", () => {
  const [steady, facing] = [running(encoder), running(encoder)];
  steady.motor.speedError = facing.motor.speedError = () => -1;
  expect(steady.untilFault()).toBeLessThan(1000);
  expect(steady.spindle.fault).toMatch(/fell to \d+ from/);
  const changing = () => (facing.spindle.changeSpeed(12000 + facing.nowMs / 10), facing.spindle.fault);
  expect(facing.until(changing)).toBeLessThan(4000);
});

test("a spindle that will not stop is a fault until it has, and one turned by hand is none", () => {
  const rig = running(encoder);
  rig.motor.commandedRpm = 500;
  rig.spindle.stop();
  rig.wait(20000);
  expect(rig.spindle.fault).toMatch(/still turns at 500 rpm/);
  rig.motor.commandedRpm = 0;
  expect(rig.untilReady()).toBeLessThan(2000);
  rig.motor.commandedRpm = -30;
  expect(rig.untilFault()).toBe(Infinity);
});
