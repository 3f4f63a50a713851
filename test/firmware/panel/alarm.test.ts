import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const words = (m) => m.screen.replaceAll("\n", " ");

test("an emergency stop takes any screen, and leads to the way out", () => {
  const m = new TestPendant();
  m.press("MENU").set("emergency", true);
  expect(words(m.shot("alarm-emergency"))).toContain("Emergency stop. Release it and reset.");
  expect(m.press("RESET").screen).toContain("still pressed");
  m.set("emergency", false);
  m.mill.advance(100);
  expect(words(m.press("RESET").shot("alarm-cleared"))).toContain("is in doubt");
  m.soft("HOME").choose("Trust").soft("TRUST");
  expect(m.screen).toContain("READY Menu");
});

test("an error in a program names its place, and RESET goes back to the screen before", () => {
  const m = new TestPendant({}, { programs: { "a.nc": "G0 X1\nG2 X5 F100\n" } });
  m.send("select", { program: "a.nc" });
  m.button("start").wait();
  expect(m.shot("alarm-program").screen).toMatch(/Error in the program\nLine 2.* of a.nc/);
  expect(m.button("start").state).toBe("alarm");
  expect(m.press("RESET").screen).toContain("READY G54");
});

test("an alarm keeps what was being typed under it, and shows on other screens", () => {
  const m = new TestPendant();
  m.press("JOG").type("12").mdi("G99999");
  expect(m.press("BACK").screen).toContain("> 12");
  expect(m.press("BACK").screen).toMatch(/ALARM Jog[^]*G99999/);
});

test("the history pages through past alarms, newest first, over a power cut", () => {
  const m = new TestPendant();
  for (let code = 901; code <= 906; code++) {
    m.mdi(`G${code}`);
    m.press("RESET");
  }
  m.powerOn();
  m.press("MENU").choose("Alarms").soft("HISTORY");
  expect(m.shot("alarm-history").screen).toMatch(/1\. \d:\d\d ago.*\n.*G906/);
  expect(m.soft("OLDER").screen).toMatch(/5\. .*\n.*G902/);
  expect(m.press("BACK").screen).toContain("There is no alarm");
});

test("a program's message shows until a key, and stays in the log", () => {
  const m = new TestPendant();
  m.mdi("(MSG, Check the bore)");
  expect(m.screen).toContain("Check the bore");
  expect(m.press("MENU").screen).not.toContain("Check the bore");
  expect(m.choose("Alarms").soft("MESSAGES").screen).toContain("Check the bore");
});
