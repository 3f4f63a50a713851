import { expect, test } from "vitest";
import { crc } from "../../../firmware/board/esp32/tmc2209.ts";
import { fitDrivers } from "./drivers.ts";
import { machineOf, Rig } from "./rig.ts";

const EMERGENCY = 1 << 10;

/** A Jackpot with X, Y, Z, X2 and Y2. The last two share an address. */
function jackpot(settings = {}, prepare = () => {}) {
  const motors = Object.fromEntries(Object.entries(settings).map(([name, tmc2209]) => [name, { tmc2209 }]));
  const axes = { X: { motors: 2, maxRate: 100 }, Y: { motors: 2, maxRate: 100 }, Z: { maxRate: 100 } };
  // A long tick makes seconds of waiting cheap to run.
  const file = { board: "jackpot", axes, stepping: { pulseUs: 50 }, wiring: { motors } };
  let drivers;
  const rig = Rig.open(file, (rig) => prepare((drivers = fitDrivers(rig, machineOf(file)))));
  return Object.assign(rig, { drivers, tripped: () => Boolean(rig.chip.c.pulse_port_inputs() & EMERGENCY) });
}

test("the checksum is the well-known one for reading GCONF and IOIN", () => {
  expect([crc([5, 0, 0], 0, 3), crc([5, 0, 6], 0, 3)]).toEqual([0x48, 0x6f]);
});

test("each driver gets its own microsteps, and a current just under the one asked for", () => {
  const settings = {
    X: { runAmps: 0.3, holdAmps: 0.1, microsteps: 1 },
    Y: { runAmps: 0.97, holdAmps: 0.97, microsteps: 16 },
    Z: { runAmps: 1.76, holdAmps: 0.5, microsteps: 256 },
    X2: { runAmps: 1, holdAmps: 0.7, microsteps: 8 },
    Y2: { runAmps: 1.4, holdAmps: 1.4, microsteps: 32 },
  };
  const { drivers } = jackpot(settings);
  Object.values(settings).forEach(({ runAmps, holdAmps, microsteps }, index) => {
    expect(drivers[index].microsteps).toBe(microsteps);
    [runAmps, holdAmps].forEach((asked, which) => {
      expect(drivers[index].amps[which]).toBeLessThanOrEqual(asked);
      expect(drivers[index].amps[which]).toBeGreaterThan(asked - (runAmps < 0.98 ? 0.031 : 0.056));
    });
  });
});

test("a lost write is made good, even of the currents, which cannot be read", () => {
  const { drivers } = jackpot({}, (drivers) => (drivers[1].loses = [0x10, 0x10]));
  expect(drivers[1].amps).toEqual(drivers[0].amps);
});

test("open names the driver that it cannot set up", () => {
  expect(() => jackpot({}, (drivers) => (drivers[4].powered = false))).toThrow(/Motor Y2's .* 3, does not answer/);
  expect(() => jackpot({}, (drivers) => (drivers[2].loses = [0x6c, 0x6c, 0x6c]))).toThrow(/Motor Z's .* did not take/);
  expect(() => jackpot({ X: { runAmps: 2 } })).toThrow(/Motor X's TMC2209 gives at most 1.76 A/);
});

test("a loss of motor power acts as an emergency stop until the drivers have their settings back", () => {
  const rig = jackpot();
  rig.wait(1000);
  expect(rig.tripped()).toBe(false);
  for (const driver of rig.drivers) driver.powered = false;
  rig.wait(250);
  expect(rig.tripped()).toBe(true);
  rig.wait(1500);
  for (const driver of rig.drivers) Object.assign(driver, { powered: true }).reset();
  expect(rig.tripped()).toBe(true);
  rig.wait(1100);
  expect([rig.tripped(), ...rig.drivers.map(({ microsteps }) => microsteps)]).toEqual([false, 16, 16, 16, 16, 16]);
});

test("so does a single driver's reset, however short", () => {
  const rig = jackpot();
  rig.drivers[4].reset();
  rig.wait(500);
  expect(rig.tripped()).toBe(true);
});
