import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const haas = (file = {}, options = {}) => new TestPendant({ dialect: "haas", units: "mm", ...file }, options);
const columns = (m) => m.send("tables").tables.columns;

test("SET replaces, ADD adds, and a bare ENTER does neither", () => {
  const m = haas().press("OFFSET", "DOWN", "RIGHT").type("-5");
  expect(m.press("ENTER").screen).toContain("Press SET to replace G55 Y");
  expect(m.soft("TOOLS").screen).toContain("Work offsets");
  expect(columns(m).workY).toBeUndefined();
  expect(m.soft("SET").screen).toContain("G55 Y: 0.000 → -5.000");
  expect(m.type("1.5").shot("work").screen).toContain("Now -5.000 SET → 1.500 ADD → -3.500");
  m.soft("ADD").soft("ADD").enter(".5");
  m.mdi("G55 G0 Y0");
  expect(m.at).toEqual([0, -3, 0]);
  expect(m.screen).toContain("▶G55 0.000 -3.000");
});

test.each([
  ["haas", "P7", "G154 P7", "G154 P7 G0 X0"],
  ["grbl", "59.2", "G59.2", "G59.2 G0 X0"],
  ["fadal2", "48", "E48", "G90 G0 E48 X0"],
  ["mx4", "G52", "G52", "G52 G0 X0"],
  ["techno", "54", "G54", "G0 X0"],
])("%s finds its row %s by name", (dialect, typed, name, block) => {
  const m = new TestPendant({ dialect, units: "mm" }).press("OFFSET").type(typed).press("DOWN");
  expect(m.type("4").soft("SET").screen).toContain(`${name} X: 0.000 → 4.000`);
  m.mdi(block);
  expect(m.at).toEqual([4, 0, 0]);
  expect(m.type("700").press("UP").screen).toContain("There is no row 700");
});

test("a change over setting 142 asks first, and at 0 none does", () => {
  const m = haas({ settings: { 142: 2 } }).press("OFFSET", "OFFSET", "RIGHT");
  expect(m.type("2.5").soft("SET").shot("large").screen).toContain("T1 wear: 0.000 → 2.500");
  expect(columns(m.soft("CANCEL")).toolLengthWear).toBeUndefined();
  expect(columns(m.type("2.5").soft("SET").soft("CHANGE")).toolLengthWear).toEqual({ 1: 2.5 });
  m.send("setSetting", { name: "142", value: 0 });
  expect(columns(m.type("90").soft("SET")).toolLengthWear).toEqual({ 1: 90 });
});

test("wear moves a length that is in force, and a touch clears it", () => {
  const m = haas({ settings: { 15: "OFF" } });
  m.send("setTool", { tool: 1, length: -50, diameter: 12 });
  m.mdi("T1 M6");
  m.finish();
  m.mdi("G43 H1 G0 Z0");
  m.press("OFFSET").soft("TOOLS").press("RIGHT").type("-.1").soft("ADD").shot("tools");
  m.mdi("G0 Z0");
  expect(m.at[2]).toBe(-50.1);
  expect(m.press("LEFT").soft("TOUCH").enter("1").screen).toContain("-50.000 → -51.100, wear cleared");
  m.mdi("G43 H1 G0 Z0");
  expect(m.at[2]).toBe(-51.1);
  expect(m.press("DOWN").soft("TOUCH").enter("0").screen).toContain("The loaded tool is T1, not T2");
});

test("a Fadal's table in radii, in inches", () => {
  const m = new TestPendant({ dialect: "fadal2", units: "inch", settings: { "TOOL TABLE": "RADIUS" } });
  expect(m.press("OFFSET").shot("fixtures").screen).toContain("▶HOME E0");
  expect(m.press("OFFSET", "RIGHT").type(".25").soft("SET").screen).toContain("T1 radius: 0.0000 → 0.2500");
  expect(columns(m).toolDiameter).toEqual({ 1: 12.7 });
});

test("a lathe's tool is touched off against a measured diameter and a face", () => {
  const m = new TestPendant({ dialect: "haas-lathe", units: "mm", axes: { Y: null } });
  m.mdi("G0 X-80. Z-70.");
  m.press("OFFSET", "OFFSET", "DOWN").soft("TOUCH").enter("30").press("RIGHT").soft("TOUCH").enter("0");
  expect(m.press("RIGHT", "RIGHT").type("12").soft("SET").screen).toContain("The tip must be a number from 0 to 9");
  m.press("BACK").type("3").soft("SET").shot("lathe-tools").press("RIGHT", "RIGHT").type(".1").soft("SET");
  m.shot("lathe-wear").mdi("T202 G0 X10. Z5.");
  m.finish();
  expect(m.at).toEqual([-50, 0, -64.9]);
  m.send("setSetting", { name: "33", value: "YASNAC" });
  expect(() => m.send("touchTool", { reads: 0 })).toThrow("Type its value");
});

test("clearing asks first, keeps a Fadal's home, and lasts over a power cut", () => {
  const m = new TestPendant({ dialect: "fadal2", units: "mm" });
  for (const work of [0, 1, 2, 40]) m.send("setWork", { work, offset: { X: 1 + work } });
  m.press("OFFSET", "DOWN").soft("MORE").soft("CLR ROW").soft("CANCEL");
  expect(columns(m).workX).toEqual({ 0: 1, 1: 2, 2: 3, 40: 41 });
  expect(columns(m.soft("CLR ROW").soft("CLEAR")).workX).toEqual({ 0: 1, 2: 3, 40: 41 });
  m.soft("MORE").soft("CLR ALL").soft("CLEAR").mill.cutPower();
  m.powerOn();
  expect(columns(m).workX).toEqual({ 0: 1 });
});

test("the key switch, setting 119 and a running job each refuse an entry", () => {
  const m = haas().press("OFFSET");
  m.set("lock", true);
  expect(m.type("1").soft("SET").screen).toContain("key switch locks");
  m.set("lock", false);
  m.send("setSetting", { name: "119", value: "ON" });
  expect(m.soft("SET").screen).toContain("locked by setting 119");
  expect(() => m.send("clearTable", { table: "work" })).toThrow("setting 119");
  m.send("setSetting", { name: "119", value: "OFF" });
  m.begin("G1 X100. F500.");
  expect(m.soft("SET").screen).toContain("while the machine is running");
  expect(columns(m).workX).toBeUndefined();
});
