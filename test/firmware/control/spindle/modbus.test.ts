import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { crc16 } from "../../../../firmware/control/spindle/rtu.ts";
import { bench, registers, running } from "./bench.ts";

const sentSince = (rig, count) => rig.sent.slice(count).map((frame) => frame.hex);

test("the CRC gives the catalogue's check value", () => {
  expect(crc16(Buffer.from("123456789"), 0, 9)).toBe(0x4b37);
});

test("Huanyang frames are those that FluidNC documents, with the stop first and the speed before the start", () => {
  const rig = bench({ kind: "huanyang" });
  rig.untilReady();
  for (const direction of [1, -1]) {
    rig.spindle.run(direction, 1500);
    rig.untilReady();
  }
  const [stop, speed, forward, reverse] = ["01030108f18e", "01050209c4bf0f", "010301013188", "010301113044"];
  const writes = sentSince(rig, 0).filter((hex, i, all) => !hex.startsWith("01040101") && hex !== all[i - 2]);
  expect(writes).toEqual([stop, speed, forward, stop, speed, reverse]);
});

test("a register map uses functions 6 and 3", () => {
  const rig = running({ kind: "modbus", address: 7, registers });
  const bodies = new Set(sentSince(rig, 0).map((hex) => hex.slice(0, -4)));
  expect([...bodies]).toEqual(["0703200b0001", "0706200107d0", "070620000012"]);
});

test("a wrong register is named as a refusal", () => {
  const rig = bench({ kind: "modbus", registers: { ...registers, speed: 9 } }, { driveSettings: { registers } });
  rig.spindle.run(1, 6000);
  rig.untilFault();
  expect(rig.spindle.fault).toMatch(/refuses its speed \(Modbus exception 2: unknown register\)/);
  expect(rig.drive.direction).toBe(0);
});

const drives = [
  ["Huanyang", { kind: "huanyang" }, "01030108"],
  ["Modbus", { kind: "modbus", registers }, "010620000001"],
  ["Modbus with no speed to read", { kind: "modbus", registers: { ...registers, actual: undefined } }, "010620000001"],
];

describe.each([false, true])("with echo %s", (echo) => {
  describe.each(drives)("%s", (_, settings, stop) => {
    test("replies may come a byte at a time, and frames keep 3.5 characters apart", () => {
      const rig = running(settings, { echo, pollMs: 1 });
      expect(Math.min(...rig.sent.map((frame) => frame.quietMs))).toBeGreaterThan(4.01);
    });

    test("silence is a fault; when the drive is back it is stopped, and starts only when told", () => {
      const rig = running(settings, { echo });
      const { spindle, drive } = rig;
      drive.silent = true;
      expect(rig.untilFault()).toBeLessThan(700);
      expect(spindle.fault).toMatch(/does not answer/);
      expect(rig.until(() => !spindle.fault)).toBe(Infinity);
      drive.silent = false;
      expect(rig.until(() => drive.direction === 0)).toBeLessThan(400);
      rig.until(() => !spindle.fault);
      expect(rig.motor.rpm).toBe(0);
      spindle.changeSpeed(9000);
      expect(rig.until(() => drive.direction || spindle.ready || spindle.fault)).toBe(Infinity);
      spindle.run(1, 12000);
      expect(rig.untilReady()).toBeLessThan(2500);
    });

    test("a drive that is absent from the start is never at speed", () => {
      const rig = bench(settings, { echo });
      rig.drive.silent = true;
      rig.spindle.run(1, 12000);
      expect(rig.untilReady()).toBe(Infinity);
      expect(rig.spindle.fault).toMatch(/does not answer/);
    });

    test("a refused start is tried three times, then the stop goes out", () => {
      const rig = bench(settings, { echo });
      rig.wait(1000);
      rig.drive.refusal = 4;
      const count = rig.sent.length;
      rig.spindle.run(1, 12000);
      rig.wait(400);
      expect(rig.spindle.fault).toMatch(/refuses .* drive failure/);
      expect(sentSince(rig, count).findIndex((hex) => hex.startsWith(stop))).toBe(3);
    });

    test("a stop is the next frame, whenever it comes", () => {
      for (let afterMs = 0; afterMs < 400; afterMs += 10) {
        const rig = bench(settings, { echo });
        rig.wait(500);
        rig.spindle.run(1, 12000);
        rig.until(() => rig.drive.direction);
        rig.spindle.changeSpeed(9000);
        rig.wait(afterMs);
        const count = rig.sent.length;
        rig.spindle.stop();
        expect(rig.until(() => !rig.drive.direction)).toBeLessThanOrEqual(80);
        expect(sentSince(rig, count)).toEqual([expect.stringMatching(`^${stop}`)]);
      }
    });

    test("a stream of speed changes holds up neither the start nor the reads", () => {
      const rig = bench(settings, { echo });
      rig.spindle.run(1, 6000);
      rig.until(() => rig.spindle.changeSpeed(6000 + rig.nowMs), 3000);
      expect(rig.motor.rpm).toBeGreaterThan(8500);
      if (rig.spindle.measured) expect(rig.spindle.rpm).toBeGreaterThan(8300);
    });

    test("a line that never falls quiet is a fault, and the stop still goes out", () => {
      const rig = running(settings, { echo });
      rig.wire.push(...Array(5000).fill(0x55));
      expect(rig.until(() => !rig.drive.direction)).toBeLessThan(2000);
      expect(rig.spindle.fault).toMatch(/garbled/);
    });

    test("noise never gives a false 'at speed', a start or a lost stop", () => {
      const spoilt = fc.array(fc.tuple(fc.nat(600), fc.integer({ min: 1, max: 255 })), { maxLength: 40, size: "max" });
      fc.assert(
        fc.property(spoilt, fc.uint8Array({ maxLength: 100, size: "max" }), (flips, junk) => {
          const rig = bench(settings, { echo });
          const [masks, { spindle, motor }] = [new Map(flips), rig];
          let bytes = 0;
          rig.spoil = (byte) => byte ^ (masks.get(bytes++) ?? 0);
          rig.wire.push(...junk);
          rig.wait(500);
          expect(motor.rpm).toBe(0);
          spindle.run(-1, 12000);
          if (rig.until(() => spindle.ready, 4000) < Infinity) expect(motor.rpm).toBeLessThan(-11500);
          spindle.stop();
          expect(rig.untilReady()).toBeLessThan(10000);
          expect(motor.rpm).toBe(0);
        }),
        { seed: 1, numRuns: 100 },
      );
    });
  });
});

test("a drive that trips is a fault, and is not started again", () => {
  const rig = running({ kind: "huanyang" });
  rig.drive.trip();
  expect(rig.untilFault()).toBeLessThan(1100);
  expect(rig.until(() => rig.drive.direction)).toBe(Infinity);
});

test("a drive left running across a restart is stopped", () => {
  const rig = bench({ kind: "huanyang" });
  Object.assign(rig.drive, { direction: 1, setRpm: 6000 });
  rig.motor.rpm = 6000;
  rig.untilReady();
  expect([rig.drive.direction, rig.motor.rpm]).toEqual([0, 0]);
});
