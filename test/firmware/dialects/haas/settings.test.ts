// Settings and variables that reach the operator's controls, or change only how a path is followed.
import { expect, test } from "vitest";
import { TestMachine } from "../../../support/machine.ts";
import { outcome, runHaas } from "./support.ts";

const mill = (settings = {}, more = {}) => new TestMachine({ dialect: "haas", settings, ...more });
const stops = (program, settings) =>
  runHaas(program, settings)
    .moves.map(({ exactStop }) => +exactStop)
    .join("");
const SLOW = { feed: 0.5, rapid: 0.25, spindle: 0.5 };
const FULL = { feed: 1, rapid: 1, spindle: 1 };

test("setting 10 halves rapids, whatever the override", () => {
  const travel = (settings) => {
    const machine = mill(settings);
    machine.send("override", { rapid: 1 });
    machine.begin("G0 X150.", "M30");
    machine.until(() => machine.at[0] > 20);
    const [from] = machine.at;
    machine.mill.advance(500);
    return machine.at[0] - from;
  };
  expect(travel({ 10: "ON" }) / travel({})).toBeCloseTo(0.5, 2);
  expect(mill({ 10: "ON" }).run("M30").overrides.rapid).toBe(0.5);
});

test.each([
  [16, "dryRun"],
  [17, "optionalStop"],
  [18, "blockSkip"],
])("setting %i locks out %s", (setting, name) => {
  const machine = mill();
  const locked = new RegExp(`locked out by setting ${setting}`);
  machine.send("switch", { [name]: true });
  machine.send("setSetting", { name: `${setting}`, value: "ON" });
  expect(() => machine.run("M30")).toThrow(locked);
  machine.send("switch", { [name]: false });
  expect(() => machine.send("switch", { [name]: true })).toThrow(locked);
  expect(machine.run("M30").state).toBe("idle");
});

test("a macro cannot turn on a switch that is locked out", () => {
  expect(outcome("#3032=0|#3032=1", { 18: "ON" })).toMatch(/^2: .* locked out by setting 18/);
});

test("setting 119 locks the operator out of the offsets, and not G10", () => {
  const machine = mill({ 119: "ON" });
  expect(() => machine.send("setWork", { work: 1, offset: { X: 1 } })).toThrow(/setting 119/);
  machine.run("G10 L2 P1 X2.", "G0 X0", "M30");
  expect(machine.at[0]).toBe(2);
});

test.each([
  [83, (machine) => machine.run("M30"), (machine) => machine.run("M2")],
  [87, (machine) => machine.run("T0 M6", "M2"), (machine) => machine.run("M30")],
  [88, (machine) => (machine.run("M0", "M30"), machine.do("abort")), (machine) => machine.run("M30")],
])("setting %i clears the overrides", (setting, clearing, other) => {
  const machine = mill();
  machine.send("override", SLOW);
  expect(clearing(machine).overrides).toEqual(SLOW);
  machine.send("setSetting", { name: `${setting}`, value: "ON" });
  expect(other(machine).overrides).toEqual(SLOW);
  expect(clearing(machine).overrides).toEqual(FULL);
});

test("a restart that passes M6 leaves the overrides", () => {
  const machine = mill({ 87: "ON" });
  machine.store("part.nc", "T0 M6\nG0 X1.\nX2.\nM30\n");
  machine.send("override", SLOW);
  machine.send("run", { program: "part.nc", fromLine: 3 });
  expect([machine.finish().overrides, machine.at[0]]).toEqual([SLOW, 2]);
});

test("an abort or a reset switches the relays off; an end or an alarm does not", () => {
  const machine = mill();
  machine.run("M51", "M59 P1110", "M30");
  expect(machine.run("#3000=1").state).toBe("alarm");
  expect(machine.outputs).toEqual(["output0", "output10"]);
  machine.do("reset");
  expect(machine.outputs).toEqual(["output10"]);
  machine.begin("M53", "G1 X50. F60.", "M63", "M30");
  machine.until(() => machine.outputs.includes("output2"));
  machine.do("abort");
  machine.mdi("G0 Y[#1132+#1134+#1110]");
  expect([machine.outputs, machine.at[1]]).toEqual([["output10"], 1]);
});

test("#3003 suppresses Single Block, until it is cleared or the program ends", () => {
  const machine = mill();
  const places = (...lines) => {
    const seen = new Set();
    for (machine.run(...lines); machine.state === "held"; machine.do("start")) seen.add(machine.at[0]);
    return [...seen];
  };
  machine.send("switch", { singleBlock: true });
  expect(places("G0 X1.", "#3003=1", "X2.", "X3.", "#3003=0", "X4.", "#3003=1", "X5.", "M30")).toEqual([1, 3, 4]);
  expect(places("G0 X6.", "X7.", "M30")).toEqual([6, 7]);
});

test("#3004's bit 4 suspends exact stops, and bit 1 warns that a hold still works", () => {
  expect(stops("G61 G1 X1. F9.|#3004=4|X2.|G9 X3.|#3004=0|X4.")).toBe("1001");
  expect(outcome("#3004=1|#3004=0|#3004=1|M30")).toMatch(/^warning #3004 cannot disable Feed Hold[^#]*$/);
  const machine = mill();
  machine.begin("#3004=1", "G1 X50. F600.", "M30");
  machine.until(() => machine.at[0] > 1);
  expect(machine.do("hold").state).toBe("held");
  expect(machine.at[0]).toBeLessThan(2);
});

test("setting 57 stops over the hole; a cut that starts there always does", () => {
  const holes = "G99 G81 X1. R-.1 Z-1. F9.|X2.";
  expect([stops(holes), stops(holes, { 57: "ON" })]).toEqual(["0111111", "1111111"]);
});

test("a second tap follows the first one's thread, as setting 133 asks", () => {
  const machine = mill({ 133: "ON" }, { spindle: { encoderCounts: 1024 } });
  const { mechanics } = machine;
  const turnsAtEntry = (depth) => {
    machine.begin("S300", `G84 X0 R-1. Z-${depth}. F375.`, "G80", "M30");
    machine.until(() => mechanics.position(2) <= -5);
    const turns = mechanics.spindleTurns + mechanics.position(2) / 1.25;
    machine.wait();
    return turns;
  };
  const first = turnsAtEntry(8);
  machine.run("S170 M3", "G4 P.33", "M30");
  const apart = turnsAtEntry(12) - first;
  expect(Math.abs(apart - Math.round(apart))).toBeLessThan(0.02);
});

test("scaled points are rounded to the least increment, and circles keep their shape", () => {
  const last = (program) => runHaas(`G51 X0 Y0 Z0 P.333|F9.|${program}|M30`).moves.at(-1);
  expect(last("G1 X1.|X1.01").to[0] / 25.4).toBeCloseTo(0.3363, 9);
  expect(last("G99 G81 X1.01 R0 Z-1.").to[0] / 25.4).toBeCloseTo(0.3363, 9);
  expect(last("G91 G1 X.01 L100").to[0] / 25.4).toBeCloseTo(0.333, 9);
  expect(last("G91 G1 X1.01|G90 G3 X1.01 Y0 J1.").sweep).toBeCloseTo(2 * Math.PI, 6);
  expect(last("G3 X4.01 R2.005").centerV).toBeCloseTo(0, 4);
});

test.each(["N100000", "N100000 X2.", "N100000 M8"])("%s is out of range", (block) => {
  expect(outcome(`N99999 G1 X1. F9.|${block}|M30`)).toMatch(/^2: N100000 is out of range.*99999/);
});
