import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TestMachine } from "../../../support/machine.ts";

const BORE = { x: 3.21, y: -1.87, diameterMm: 25.4 };
const STYLUS_MM = 2;

function probingMill(settings = {}) {
  const machine = new TestMachine({ dialect: "haas", settings: { 9: "INCH", ...settings } });
  machine.mechanics.stock = { min: [-50, -50, -10], max: [50, 50, 10], bore: BORE };
  machine.mechanics.tool = { lengthMm: 0, stylusRadiusMm: STYLUS_MM };
  return machine;
}

/** To two steps of the motors. */
function expectAt(machine, x, y) {
  expect(Math.abs(machine.at[0] - x)).toBeLessThan(0.005);
  expect(Math.abs(machine.at[1] - y)).toBeLessThan(0.005);
}

test("the example's macro finds the true centre of a bore, and sets G54 there", () => {
  const machine = probingMill();
  const example = readFileSync(new URL("../../../../examples/haas/probe-bore.nc", import.meta.url), "utf8");
  expect(machine.run(example).state).toBe("idle");
  machine.run("G53 G0 X0 Y0", "G54 X0 Y0", "M30");
  expectAt(machine, BORE.x, BORE.y);
});

test("G136 puts zero midway between two walls", () => {
  const machine = probingMill();
  expect(machine.run("G31 X1. F10. M75", "G0 X0", "G136 X-1. M79", "G0 X0", "M30").state).toBe("idle");
  expectAt(machine, BORE.x, 0);
});

test("G36 puts zero on a wall, less the stylus, and shifts it by I", () => {
  const machine = probingMill({ 59: STYLUS_MM });
  const y = (BORE.y / 25.4).toFixed(4);
  expect(machine.run(`G0 Y${y}`, "G36 X1. I-.5 F10.", "G0 X0", "M30").state).toBe("idle");
  expectAt(machine, BORE.x, BORE.y);
});

test("G37 measures a tool on the setter", () => {
  const machine = new TestMachine({ dialect: "haas", settings: { 15: "OFF" } });
  machine.mechanics.toolSetter = { x: 0, y: 0, z: -40, diameterMm: 10 };
  machine.mechanics.tool = { lengthMm: 25 };
  expect(machine.run("G43 H1", "G37 Z-40. F300. M79", "G43 H1 G0 Z-30.", "M30").state).toBe("idle");
  expect(machine.at[2]).toBeCloseTo(-5, 2);
});

test("a macro reads the machine's timer, switches and inputs", () => {
  const machine = new TestMachine({ dialect: "haas" });
  machine.send("switch", { optionalStop: true });
  machine.set("input2", true);
  machine.run("#3001=0", "G4 P1.", "G0 X[#3001/1000] Y#3033 Z#1002", "M30");
  expect(machine.at).toEqual([expect.closeTo(1, 1), 1, 1]);
});

const fill = (first, count) => [
  `#1=${first}`,
  `WHILE [#1 LT ${first + count}] DO1`,
  "#[#1]=#1/7001",
  "#1=#1+1",
  "END1",
];

/** The tables' record of a mill on which a program has set every stored variable. */
function fullTables() {
  const machine = new TestMachine({ dialect: "haas" });
  const runs = [
    [100, 100],
    [500, 200],
    [800, 200],
    [1601, 1200],
    [3201, 400],
    [5401, 600],
    [8001, 200],
    [3901, 2],
  ];
  const offsets = (first, rows) => [
    ...["#2=0", `WHILE [#2 LT ${6 * rows}] DO1`, `#[${first}+20*FIX[#2/6]+[#2 MOD 6]]=1/[#2+3]`, "#2=#2+1", "END1"],
  ];
  machine.run(
    ...runs.flatMap(([first, count]) => fill(first, count)),
    ...offsets(5201, 7),
    ...offsets(14001, 99),
    "M30",
  );
  machine.mill.advance(100);
  expect(machine.status()).toMatchObject({ state: "idle", counters: { parts: 1 } });
  return machine.mill.flash.get("records/tables");
}

test("with every variable in use and calls nine deep, the working heap is under 128 KB", { timeout: 60_000 }, () => {
  const full = fullTables();
  const prepare = (mill) => mill.flash.put("records/tables", full);
  const machine = new TestMachine({ dialect: "haas" }, { xs: true, measureHeap: true, prepare });
  machine.mill.advance(500);
  // Variables take their room sixteen at a time, so these take that of all the locals.
  const locals = ["#1=.1", "#12=.2", "#23=.3", "#33=.4"];
  machine.begin(
    ...[...locals, "#100=0", "G65 P2", "M30"],
    ...["O2", ...locals, "#100=#100+1", "IF [#100 LT 9] THEN G65 P2"],
    ...["G1 X#100 F6000.", "G2 I.1", "G4 P.01", "M99"],
  );
  expect(machine.wait()).toMatchObject({ state: "idle", counters: { parts: 1 } });
  expect(machine.at[0]).toBeCloseTo(9 + 1 / 9, 2);
  machine.mill.advance(100);
  expect(machine.mill.flash.get("records/tables").equals(full)).toBe(false);
  expect(machine.mill.peakHeapBytes).toBeLessThan(128 * 1024);
});

test("globals are kept over a power cut", () => {
  const machine = new TestMachine({ dialect: "haas" });
  machine.run(...fill(800, 200), "M30");
  machine.mill.advance(100);
  machine.mill.cutPower();
  machine.powerOn();
  machine.mdi("G91 G0 Y[#999*7001/999]");
  expect(machine.at[1]).toBe(1);
});
