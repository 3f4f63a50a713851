import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { techno } from "../../../../firmware/dialects/techno/techno.ts";
import { withCodeTable } from "../../../support/code-table.ts";
import { TestMachine } from "../../../support/machine.ts";
import { path, refusal, run } from "../../../support/path.ts";

const SHOP = { dialect: "techno", tools: { 2: { length: 1.5 } } };
const lines = (program) => program.split("; ");
const ON = "spindle cw 24000";

/** Each is a program and its path, with "; " between lines, and perhaps the settings. */
const PATHS = [
  ["G0X1Y2Z3A90; X4Z-1", "rapid Z3; rapid X1 Y2 A90; rapid X4; rapid Z-1"],
  ["%; O12; N5 G01 X1 (a) ;b; G91 Y1; Y1; G90 Y1; %", "feed X1; feed Y1; feed Y2; feed Y1"],
  ["G2 X2 I1; G3 X0 I-1; J1", "cw X2 about X1 Y0; ccw X0 about X1 Y0; ccw about X0 Y1"],
  ["G17 G2 X2 Z0 I1; G3 Y2 J1 K0; K1", "cw X2 about Z0 X1; ccw Y2 about Y1 Z0; ccw about Z1 X2"],
  ["G2 X2 Z-1 I1 J0; G3 X0 Y1 I-1 K0", "cw X2 Z-1 about X1 Y0; ccw X0 Y1 about Z-1 X1"],
  ["G4/2.5; G04 3; g4 / .5 G1 X1", "dwell 2.5; dwell 3; dwell 0.5; feed X1"],
  ["G1 X1 Y1; G92 X0; X1 Y2", "feed X1 Y1; feed X2 Y2"],
  ["G40 G54 G71 X25.4; G70 X2", "rapid X1; rapid X2"],
  ["G43 H2 Z0; G49 Z0; T2 M6; G43 Z1", "rapid Z1.5; rapid Z0; tool 2; rapid Z2.5"],
  ["G92 Z5; G1 X1; G91 G79 Z-1; X1; G79 G1 Z-2", "feed X1; rapid Z-1; feed X2; feed Z-2"],
  [
    "G1 Z1; G81 X1 Z.5; G91 X1; G80; X1",
    "feed Z1; rapid X1; feed Z0.5; rapid Z1; rapid X2; feed Z0.5; rapid Z1; feed X3",
  ],
  ["G81 Z-1 P2; X1 Z2; G0 X2; X3", "feed Z-1; rapid Z0; rapid X1; feed Z-2; rapid Z0; rapid X2; rapid X3"],
  ["G82 Z1 P2; G4/3 G82 Z1", "feed Z-1; dwell 2; rapid Z0; dwell 3; feed Z-1; dwell 3; rapid Z0"],
  ["G83 Z1 Z.6 Z.3", "feed Z-0.6; rapid Z0; rapid Z-0.59; feed Z-0.9; rapid Z0; rapid Z-0.89; feed Z-1; rapid Z0"],
  ["G87 Z1 Z.5 P1", "feed Z-0.5; rapid Z-0.49; feed Z-1; dwell 1; rapid Z0"],
  ["Z1; G81 R.1 Z-.5; X1 Z-1", "rapid Z1; rapid Z0.1; feed Z-0.5; rapid Z1; rapid X1; rapid Z0.1; feed Z-1; rapid Z1"],
  ["Z1; G91 G81 R-.9 Z-1.5", "rapid Z1; rapid Z0.1; feed Z-0.5; rapid Z1"],
  ["G81 X1 R.1 Z-.5", "rapid Z0.1; rapid X1; feed Z-0.5; rapid Z0.1"],
  ["Z1; G83 R0 Z-1 Q.6", "rapid Z1; rapid Z0; feed Z-0.6; rapid Z1; rapid Z-0.59; feed Z-1; rapid Z1"],
  ["Z1; G87 Z0 Q.5 V.3 W.1", "rapid Z1; feed Z0.5; rapid Z0.6; feed Z0.2; rapid Z0.3; feed Z0; rapid Z1"],
  ["M3; M5; S900 M4; M0; M30; X1", `${ON}; spindle off; spindle cw 900; stop; spindle off`],
  ["M7; M9; M8", "coolant flood; coolant off; coolant flood; coolant off"],
  [
    "M3 M8; M6T2; M5 M9",
    `${ON}; coolant flood; coolant off; spindle off; tool 2; ${ON}; coolant flood; spindle off; coolant off`,
  ],
  ["M91 OUT0; m90out15; M57,603; M57, 799", "output 0 on; output 15 off; output 3 on; output 99 off"],
  ["M57,1050; M57,400; M57,501; M57,802; M57,903; X1", "rapid X1"],
  [
    "M48 M8 X1; M9",
    "warning M48 is not a code of the techno dialect, and is skipped.; coolant flood; rapid X1; coolant off",
  ],
  ["M3 M8 X1; M5 M9", "rapid X1", { "Spindle Auto": "off", "COOLANT AUTO": "OFF" }],
  ["M3; M5", "spindle cw 9000; dwell 4; spindle off", { "Spindle Delay": 4, "Spindle Speed": 9000 }],
  ["M57,603; M91 OUT3", "output 19 on; output 3 on", { "First Serial Port": 16 }],
];

const SPEEDS = { "Cutting Speed": 30, "Plunge Speed": 5, "Rapid Speed": 200 };
/** The feed of each move, in inches a minute. A rapid's is its limit. */
const FEEDS = [
  ["G1 X1; X2; G81 Z1; G1 X3; X4 F12; X5 F13; X6; G81 Z1", SPEEDS, [30, 30, 5, 200, 30, 12, 13, 13, 13, 200]],
  ["F10; X1; X2 F90; G1 X3; G0 F80; X4", {}, [0, 90, 10, 80]],
  ["X1 F90; G1 X2 F10; X3 F11; G81 Z1 F9", { ...SPEEDS, "Override Program Speed": "ON" }, [200, 30, 30, 5, 200]],
];

const REFUSALS = [
  ["G20", "1:1: G20 is not a code of the techno dialect"],
  ["G1 X1; X2 B1", "2:4: nothing in this block uses B1"],
  ["G1 X1 F0", "1:7: nothing moves at F0"],
  ["G2 X1 Y1 R1", "1:10: nothing in this block uses R1"],
  ["G2 X1", "1:1: these words name no arc"],
  ["G2 X2 Y0 Z1 I1", "1:1: these words name no arc"],
  ["G2 X3 I1", "1:7: the arc ends 1 in off its circle"],
  ["G79 G2 X2 I1", "1:5: G79 cannot be used with G2"],
  ["G79 G81 Z1", "1:5: G79 cannot be used with G81"],
  ["G4", "1:1: G4 has no time"],
  ["G4 P2", "1:4: G4 takes no P"],
  ["G4/-1", '1:4: found "-" where a number should be'],
  ["G1 Z1 Z2", "1:7: only G83 and G87 take a second Z"],
  ["G83 Z4 Z3 Z2 Z1", "1:14: there are too many Z words"],
  ["G83 Z-1 Z1 Q1", "1:9: there are too many Z words"],
  ["G81 X1", "1:1: G81 needs Z"],
  ["G81 Z1; Z1", "2:0: G81 is still on"],
  ["G81 R0 Z1", "1:8: the bottom of this hole is above"],
  ["G82 Z1", "1:1: G82 has no dwell"],
  ["G83 Z1", "1:1: G83 needs the depth of its first peck"],
  ["G87 Z1 Z0", "1:1: a peck must be deeper than zero"],
  ["M90", "1:1: M90 needs an output from 0 to 15"],
  ["M91 OUT16", "1:1: M91 needs an output from 0 to 15"],
  ["M91 OUT1 OUT2", "1:13: this block has OUT twice"],
  ["OUT1", "1:4: this number belongs to M90 or M91"],
  ["G0 X1,5", "1:6: X1,5 has a decimal comma"],
  ["M57,603; M57", "2:1: M57 needs a comma"],
  ["M57,399", "1:1: M57 needs a comma"],
  ["M57,2000", "1:1: M57 needs a comma"],
  ["M3", '1:1: the setting "Spindle Auto" is "YES". Make it ON or OFF.', { "Spindle Auto": "YES" }],
  ["M3", '1:1: the setting "Spindle Delay" is -1. Make it a number from 0 to 600.', { "Spindle Delay": -1 }],
];

describe("a program", () => {
  test.each(PATHS.map(([a, b, settings]) => [a, b, settings]))("%s", (program, expected, settings) => {
    expect(path({ ...SHOP, settings }, ...lines(program)).join("; ")).toBe(expected);
  });

  test.each(FEEDS)("%s has its feeds", (program, settings, expected) => {
    const { moves } = run({ ...SHOP, settings }, ...lines(program));
    expect(moves.map(({ feed }) => Math.round(feed / 25.4))).toEqual(expected);
  });

  test.each(REFUSALS.map(([a, b, settings]) => [a, b, settings]))("%s is refused", (program, expected, settings) => {
    expect(refusal({ ...SHOP, settings }, ...lines(program)).slice(0, expected.length)).toBe(expected);
  });

  test("above uses every code", () => {
    const used = new Set(
      [...PATHS, ...FEEDS].flatMap(([program]) => program.toUpperCase().match(/[GM]\d+|[FOST]/g) ?? []),
    );
    expect(Object.keys(techno.codes.table).filter((name) => !used.has(name))).toEqual([]);
  });

  test("ends in the modes of power-up", () => {
    const { cnc } = run(SHOP, "G71 G91 G81 Z1 F100");
    expect(techno.activeCodes(cnc).join(" ")).toBe("G0 G54 G70 G90 G49 M5 M9");
  });
});

describe("on the machine", () => {
  const router = (file) => new TestMachine({ dialect: "techno", ...file });

  test("F on a rapid sets its speed", () => {
    const machine = router();
    const startMs = machine.mill.nowMs;
    machine.run("G0 X20 F600");
    expect((machine.mill.nowMs - startMs) / 1000).toBeCloseTo(2, 0);
  });

  test("M57 waits for ever, or alarms at its time-out", () => {
    const machine = router();
    machine.begin("M57,403", "X1", "M57,1005", "M57,903", "X2");
    machine.mill.advance(5000);
    expect([machine.state, machine.at]).toEqual(["running", [0, 0, 0]]);
    machine.set("input3", true);
    expect(machine.wait().alarm).toMatchObject({ line: 4, message: expect.stringMatching(/not go off in 0.5 s/) });
    expect(machine.at).toEqual([1, 0, 0]);
  });

  test.each([{}, { X: 50, Z: 30 }])("M6 at %j brings back the spindle, the coolant and the position", (position) => {
    const machine = router({ toolChange: { position } });
    expect(machine.run("M3 M8", "G1 X5.001 Z-2 F3000", "M6 T2", "M0").prompt.tool).toBe(2);
    expect(machine.outputs).toEqual([]);
    machine.do("start");
    expect([machine.at, machine.outputs]).toEqual([
      [5, 0, -2],
      ["flood", "spindleOn"],
    ]);
  });
});

test("the example runs to its end, and leaves its skin", () => {
  const text = readFileSync(new URL("../../../../examples/techno/shelf-side.nc", import.meta.url), "utf8");
  const { error, moves } = run("techno", text);
  expect(error).toBeUndefined();
  expect(Math.min(...moves.map(({ to }) => to[2])) / 25.4).toBeCloseTo(-0.48);
});

test("the reference lists the dialect's codes", async () => {
  const page = fileURLToPath(new URL("../../../../docs/dialects/techno.md", import.meta.url));
  await expect(await withCodeTable(page, techno)).toMatchFileSnapshot(page);
});
