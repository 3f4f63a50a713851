import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

test("a tap is one step on the chosen axis", () => {
  const m = new TestPendant();
  m.shot("run0").press("JOG", "Y", "JOG+", "RIGHT", "JOG+").wait();
  expect(m.at).toEqual([0, 1.1, 0]);
  expect(m.shot("jog").screen).toContain("Y 1.100");
  m.soft("SET Y").shot("jog-set").enter("5");
  m.soft("HOME").shot("home").choose("Trust").shot("confirm");
});
