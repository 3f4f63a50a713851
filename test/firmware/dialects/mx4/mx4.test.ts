import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { mx4 } from "../../../../firmware/dialects/mx4/mx4.ts";
import { withCodeTable } from "../../../support/code-table.ts";
import { TestMachine } from "../../../support/machine.ts";
import { path, refusal, run } from "../../../support/path.ts";

const SHOP = {
  dialect: "mx4",
  tools: { 1: { length: 2, diameter: 0.2 }, 50: { length: 3, diameter: 0.4 } },
  work: { 2: { X: 20 }, 3: { X: 30 }, 4: { X: 40 }, 5: { X: 50 }, 6: { X: 60 } },
};
const lines = (program) => program.split("; ");
const OUTPUT_CODES = Array.from({ length: 64 }, (_, index) => `M${60 + index}`);

/** Each is a program and its path, with "; " between lines, and perhaps the settings. */
const PATHS = [
  ["%; O1; N1 G00 X1 Y3 (a); G1 C90 F9; %", "rapid X1 Y1; rapid Y3; feed C90"],
  ["G20 X25.4; G21 X2; G91 X1; G90 X1", "rapid X1; rapid X2; rapid X3; rapid X1"],
  ["F9 G2 X2 I1; G3 J1 Z-1", "cw X2 about X1 Y0; ccw Z-1 about X2 Y1"],
  ["F9 G18 G2 X2 I1; G19 Y2 J1; G17 I1", "cw X2 about Z0 X1; cw Y2 about Y1 Z0; cw about X3 Y2"],
  ["G4 P2; G04 P.5", "dwell 2; dwell 0.5"],
  ["G55 X1; G56 X1; G57 X1; G58 X1; G59 X1; G54 X1", "rapid X21; rapid X31; rapid X41; rapid X51; rapid X61; rapid X1"],
  ["X1; Y1; G55 G28 X1; G29 X2", "rapid X1; rapid Y1; rapid X21; rapid X0; rapid X21; rapid X22"],
  ["G91 Z1; G28 Z1; G29 Z1", "rapid Z1; rapid Z2; rapid Z0; rapid Z2; rapid Z3"],
  ["X1 Y1; G28; G29 X2", "rapid X1 Y1; rapid X0 Y0; rapid X2"],
  ["G60 X1; X2; G60 X1", "rapid X1.01; rapid X1; rapid X2; rapid X1"],
  ["G1 F9 G60 X1", "feed X1.5; feed X1", { "G60 Distance": 0.5 }],
  ["G43 H1; X1; Z0; H50 Z0; G44 Z0; G49 Z0", "rapid X1; rapid Z2; rapid Z3; rapid Z-3; rapid Z0"],
  ["H1 Z1; G43 Z1; H0 Z1; H1 Z2", "rapid Z1; rapid Z3; rapid Z1; rapid Z2"],
  ["G91 G43 H1; X1; Z1; Z1; G49 Z1", "rapid X1; rapid Z3; rapid Z4; rapid Z3"],
  ["X1; G92 X0; X1; G55 X1; G52; X0", "rapid X1; rapid X2; rapid X22; rapid X1"],
  ["G92 X5; X1; G52 G0 X1; G92 X7; X1", "rapid X1; rapid X6; rapid X8", { "G92 Style": "Yasnac" }],
  ["F9 G1 G41 D1 X1; X2; Y-1; G40 X3", "feed X1 Y0.1; feed X2; cw X2.1 Y0 about X2 Y0; feed Y-1; feed X3"],
  ["D50; F9 G1 G42 X1; X2; Y-1; G40 X1", "feed X1 Y-0.2; feed X1.8; feed Y-1; feed X1"],
  ["S50 M3 X1; S25; M4; X2 M5", "spindle cw 12000; rapid X1; spindle cw 6000; spindle ccw 6000; rapid X2; spindle off"],
  ["M3; M0; X1", "spindle cw 900; spindle off; stop; rapid X1", { "Spindle Speed": 900 }],
  ["S1 M3; M1; M2; X1", "spindle cw 240; optional stop; spindle off"],
  ["T16; M6; M30; X1", "tool 16"],
  ["X1 M60 M123", "output 1 on; output 32 off; rapid X1"],
];

/** A field of each move. */
const FIELDS = [
  ["F9 G1 G9 X1; X2; G61 X3; X4; G64 X5", "exactStop", [true, false, true, true, false]],
  ["G20 G1 X1 F254; G21 X2; X3 F1", "feed", [254, 254, 25.4]],
  // A turn is 4 in around, so with 3 in along X the helix is 5 in long.
  ["G1 X3 C360 F10; C720", "feed", [6 * 25.4, 900], { "Rotary Diameter": 4 / Math.PI }],
];

const REFUSALS = [
  ...[45, 46, 47, 48].map((code) => [`G${code} X1 D1`, `1:1: the Mx4 manual does not define G${code}`]),
  ...[70, 71, 72].map((code) => [`G${code} I1 J0 L4`, `1:1: the Mx4 manual does not define G${code}`]),
  ["M8", "1:1: M8 is not a code of the mx4 dialect"],
  ["M124", "1:1: M124 is not a code"],
  ["M98 P10", "1:5: nothing in this block uses P10"],
  ["G20; X1; X2 A1", "3:4: nothing in this block uses A1"],
  ["G1 X1", "1:1: there is no feed rate"],
  ["F9 G2 X1 R1", "1:10: nothing in this block uses R1"],
  ["F9 G2 X1", "1:4: this arc has no centre"],
  ["F9 G60 G2 I1", "1:8: G60 cannot be used with an arc"],
  ["G52 X1", "1:5: G52 takes no offset"],
  ["G29", "1:1: G29 has nowhere to go"],
  ["G41", "1:1: G41 has no cutter"],
  ["G44 Z1", "1:1: G44 has no length"],
  ["D51", "1:1: D51 is not a diameter row"],
  ["G43 H51", "1:5: H51 is not a length row"],
  ["S0", "1:1: S0 is not a percentage"],
  ["S101", "1:1: S101 is not a percentage"],
  ["T0", "1:1: T0 is not a tool"],
  ["T17", "1:1: T17 is not a tool"],
  ["M6", "1:1: M6 has no tool"],
  ["G41 D1; G28", "2:1: G28 is not possible under cutter compensation"],
  ["F9 G41 D1 G2 X2 I1", "1:"],
  ["F9 G1 G41 D1 X1; X2; G40 G2 X4 I1", "3:"],
];

describe("a program", () => {
  test.each(PATHS.map(([a, b, settings]) => [a, b, settings]))("%s", (program, expected, settings) => {
    expect(path({ ...SHOP, settings }, ...lines(program)).join("; ")).toBe(expected);
  });

  test.each(FIELDS.map(([a, b, c, d]) => [a, b, c, d]))("%s sets %s", (program, field, expected, settings) => {
    const { moves } = run({ ...SHOP, settings }, ...lines(program));
    expect(moves.map((move) => move[field])).toEqual(expected.map((each) => (each > 1 ? expect.closeTo(each) : each)));
  });

  test.each(REFUSALS)("%s is refused", (program, expected) => {
    expect(refusal(SHOP, ...lines(program)).slice(0, expected.length)).toBe(expected);
  });

  test("switches 32 outputs", () => {
    const all = (state) => Array.from({ length: 32 }, (_, index) => `output ${index + 1} ${state}`);
    expect(path(SHOP, ...OUTPUT_CODES)).toEqual([...all("on"), ...all("off")]);
  });

  test("above uses every code", () => {
    const programs = [...PATHS, ...FIELDS, ...REFUSALS.slice(0, 7)].map(([program]) => program);
    const used = new Set([...programs.join().match(/[GM]\d+|[DFHOST]/g), ...OUTPUT_CODES]);
    expect(Object.keys(mx4.codes.table).filter((name) => !used.has(name))).toEqual([]);
  });

  test("ends in the modes of power-up", () => {
    const { cnc } = run(SHOP, "G20 G18 G52 G61 G91 G1 G44 H1", "G41 D1");
    expect(mx4.activeCodes(cnc).join(" ")).toBe("G0 G54 G17 G21 G90 G40 G49 G64 M5");
  });
});

describe("on the machine", () => {
  test.each([true, false])("M1 stops the spindle only with Optional Stop (%s)", (optionalStop) => {
    const machine = new TestMachine({ dialect: "mx4" });
    machine.send("switch", { optionalStop });
    machine.begin("S50 M3", "M1", "G4 P9");
    machine.mill.advance(1000);
    expect([machine.state, machine.outputs]).toEqual(optionalStop ? ["held", []] : ["running", ["spindleOn"]]);
  });

  test("M5 waits for the spindle to run down", () => {
    const machine = new TestMachine({ dialect: "mx4", spindle: { spinDown: 2 } });
    machine.begin("S50 M3", "M5", "X1");
    machine.mill.advance(2000);
    expect([machine.outputs, machine.at]).toEqual([[], [0, 0, 0]]);
    machine.wait();
    expect(machine.at).toEqual([1, 0, 0]);
  });
});

test("the example runs to its end, with the cutter outside the part", () => {
  const text = readFileSync(new URL("../../../../examples/mx4/spacer.nc", import.meta.url), "utf8");
  const { error, moves } = run({ dialect: "mx4", units: "mm", tools: { 1: { diameter: 4 } } }, text);
  expect(error).toBeUndefined();
  expect(Math.max(...moves.map(({ to }) => to[0]))).toBeCloseTo(52);
});

test("the reference lists the dialect's codes, and of the outputs the first and the last", async () => {
  const page = fileURLToPath(new URL("../../../../docs/dialects/mx4.md", import.meta.url));
  const rows = Object.entries(mx4.codes.table).filter(([, { summary }]) => !/^Output (?!1 |32 )/.test(summary));
  await expect(await withCodeTable(page, { codes: { table: Object.fromEntries(rows) } })).toMatchFileSnapshot(page);
});
