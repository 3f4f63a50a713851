import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

test("ENTER only adds, and START runs the marked block or the typed one", () => {
  const m = new TestPendant();
  m.press("MDI").shot("mdi-empty").enter("G91 G0 X1").enter("Y2").wait();
  expect(m.at).toEqual([0, 0, 0]);
  m.press("UP").button("start").wait();
  m.button("start").wait();
  expect(m.at).toEqual([2, 0, 0]);
  m.type("G1 Z-3 F60").button("start").shot("mdi-running");
  expect(m.screen).toMatch(/G54.*G91[^]*FEED 60/);
  m.wait();
  expect(m.at).toEqual([2, 0, -3]);
  expect(m.screen).toContain("Z -3.000");
});

test("START on an empty page never runs the selected program", () => {
  const m = new TestPendant({}, { programs: { "a.nc": "G0 X9\n" } });
  m.press("PROG", "ENTER", "MDI").button("start").wait();
  expect(m.screen).toContain("Type a block first");
  expect(m.at).toEqual([0, 0, 0]);
});

test("the list outlasts the page and the power, and RUN ALL waits for START", () => {
  const m = new TestPendant();
  m.press("MDI").enter("G0 X1").enter("Y2").press("RUN");
  m.powerOn();
  m.do("trust");
  m.press("MDI").soft("RUN ALL").shot("mdi-all").wait();
  expect(m.at).toEqual([0, 0, 0]);
  m.button("start").wait();
  expect(m.at).toEqual([1, 2, 0]);
});

test("blocks are recalled, altered, deleted, saved and cleared", () => {
  const m = new TestPendant();
  m.press("MDI").enter("G0 X1").enter("M8").soft("DELETE").soft("DELETE");
  m.soft("RECALL").press("0", "ENTER").soft("ALTER").press("DEL", "5", "ENTER");
  m.soft("SAVE AS").enter("O7");
  expect(m.mill.flash.get("programs/O7.nc").toString()).toBe("G0 X1\nG0 X15\n");
  expect(m.soft("CLEAR").soft("CLEAR").screen).toContain("Type a block.");
});

test("a typed block does not resume a held job", () => {
  const m = new TestPendant();
  m.run("M0", "G0 X5");
  m.press("MDI").type("G0 Y1").button("start");
  expect(m.screen).toContain("The last job has not ended");
  expect([m.wait().state, m.at]).toEqual(["held", [0, 0, 0]]);
});
