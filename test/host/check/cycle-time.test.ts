// The built command's cycle time, against the virtual mill's.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chords } from "../../../bench/programs.ts";
import { CycleTime } from "../../../host/check/cycle-time.ts";
import { scratchFolder } from "../flash/cable.ts";

const xsmill = (...args) =>
  JSON.parse(execFileSync(process.execPath, ["dist/xsmill.js", ...args, "--json"], { encoding: "utf8" }));

function expectTime(basis, file, ...args) {
  const [{ seconds, timeBasis }] = xsmill("check", file, ...args).files;
  expect(timeBasis).toBe(basis);
  expect(Math.abs(seconds / xsmill("run", file, ...args, "--fast").seconds - 1)).toBeLessThan(0.02);
}

test("the planner's is within 2 % for a part with a spindle to wait for", () => {
  expectTime("planner", "examples/mx4/spacer.nc", "--dialect", "mx4");
});

test("a program that the processor holds back is timed on the mill", () => {
  const file = join(scratchFolder(), "dense.nc");
  writeFileSync(file, chords(400).replaceAll("\n", " (slow to read)\n"));
  expectTime("virtual mill", file);
});

test("a long one is scaled from a sample, which leaves the parts that are not held back alone", () => {
  const time = new CycleTime();
  const stretch = { readingSeconds: 0.1, waitingSeconds: 0, guesses: 0 };
  for (let index = 1; index <= 3000; index++)
    time.add(index <= 2000 ? "dense" : "coarse", {
      ...stretch,
      blocks: 100 * index,
      movingSeconds: index <= 2000 ? 0.05 : 1,
    });
  // This mill takes 1.5 ms for a block, and a second to set off.
  const measure = (most) => ({
    ended: false,
    readings: [2000, most].map((blocks) => ({ blocks, seconds: 1 + blocks * 0.0015 })),
  });
  const { basis, byPart } = time.settle(measure);
  expect([basis, ...[...byPart.values()].map(Math.round)]).toEqual(["sample", 300, 1000]);
  const whole = (most) => ({ ended: most === Infinity, readings: [{ blocks: 200_000, seconds: 1234 }] });
  expect(time.settle(whole, true)).toMatchObject({ basis: "virtual mill", seconds: 1234 });
  expect(time.settle(() => undefined).basis).toBe("rough");
});
