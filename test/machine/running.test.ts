import { expect, test } from "vitest";
import { TestMachine } from "../support/machine.ts";

test.each([false, true])("a program runs to its end (XS: %s)", (xs) => {
  const machine = new TestMachine({}, { xs });
  expect(machine.run("M3 S1000", "G1 X10 Y5 F3000", "M30").state).toBe("idle");
  expect(machine.at).toEqual([10, 5, 0]);
});
