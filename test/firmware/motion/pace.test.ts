// The real bundle on XS, paying for its work.
import { expect, test, vi } from "vitest";
import { chords, MACHINE } from "../../../bench/programs.ts";
import { INSTRUCTIONS_PER_SECOND } from "../../../host/virtual/processor.ts";
import { limitFaults, pathSpeeds, record } from "../../support/judge.ts";
import { TestMachine } from "../../support/machine.ts";

/** Two turns of one helix, in lines of 0.08 mm. The benchmark's spiral gets cheaper to read as it widens. */
const HELIX = Array.from({ length: 3000 }, (_, i) => (i + 1) * 0.004)
  .map((turn) => [20 * Math.sin(turn), 20 - 20 * Math.cos(turn), -turn / 2].map((at, k) => "XYZ"[k] + at.toFixed(3)))
  .reduce((text, words) => `${text}${words.join(" ")}\n`, "G90 G1 F3000\n");

/** The speed over each 40 ms, once the tool has got going and before it ends. */
function speeds(processorShare, program) {
  const prepare = (mill) => (mill.processor.instructionsPerSecond = processorShare * INSTRUCTIONS_PER_SECOND);
  const machine = new TestMachine(MACHINE, { xs: true, programs: { "part.nc": program }, prepare });
  const samples = record(machine.mill);
  expect(machine.do("run", { program: "part.nc" })).toMatchObject({ state: "idle", underruns: 0 });
  expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
  const all = pathSpeeds(samples);
  return all.slice(all.findIndex((speed) => speed > 0) + 5, all.findLastIndex((speed) => speed > 0) - 5);
}

test("at the chip's speed, 625 blocks a second run at the programmed feed", () => {
  expect(Math.min(...speeds(1, chords(3000)))).toBeGreaterThan(49);
});

test("at a tenth of it the feed is lowered in advance, and never stutters", () => {
  const slow = speeds(0.1, `${HELIX}M2\n`);
  expect(Math.min(...slow)).toBeGreaterThan(2.5);
  expect(Math.max(...slow)).toBeLessThan(12);
  // Once the ring has filled and the pace is known, the feed is steady.
  const steady = slow.slice(slow.length / 4);
  expect(Math.max(...steady)).toBeLessThan(1.4 * Math.min(...steady));
  expect(Math.max(...steady.slice(1).map((speed, i) => Math.abs(speed / steady[i] - 1)))).toBeLessThan(0.15);
});

test("collections are charged as well as bytecodes", () => {
  const machine = new TestMachine(MACHINE, { xs: true });
  const charge = vi.spyOn(machine.mill.processor, "charge");
  machine.mdi("G1 X1 F3000");
  expect(charge.mock.calls.filter(([, collectedBytes]) => collectedBytes > 0).length).toBeGreaterThan(0);
});
