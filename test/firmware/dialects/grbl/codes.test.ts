import { describe, expect, test } from "vitest";
import { grbl } from "../../../../firmware/dialects/grbl/grbl.ts";
import { path, refusal, run } from "../../../support/path.ts";

const SHOP = {
  dialect: "grbl",
  tools: { 1: { length: 20, diameter: 4 }, 2: { length: 35, diameter: 2 } },
  work: {
    2: { X: 200 },
    3: { X: 300 },
    4: { X: 400 },
    5: { X: 500 },
    6: { X: 600 },
    7: { X: 700 },
    8: { X: 800 },
    9: { X: 900, Z: -9 },
  },
};
const OVER = "rapid Z5; rapid X2; rapid Z1";
const BY_HAND = "spindle off; message Turn the spindle by hand until the cutter will clear the hole, then start.; stop";
const MISS = (code) => `warning no probe trips here, so ${code} ran to its target. On the machine that is an error.`;

/** Each is a program and its path, with "; " between lines. */
const PATHS = [
  ["G0 X1 Y2; Z3 A90; B-4 C5", "rapid X1 Y2; rapid Z3 A90; rapid B-4 C5"],
  ["G1 X1 F100; Y2; G0 X0", "feed X1; feed Y2; rapid X0"],
  ["F50; G2 X10 I5; G3 X0 R5; J2", "cw X10 about X5 Y0; ccw X0 about X5 Y0; ccw about X0 Y2"],
  ["F50; G2 X5 Y5 R5; G2 X0 Y0 R-5", "cw X5 Y5 about X5 Y0; cw X0 Y0 about X5 Y0"],
  ["F50; G18 G2 X4 I2; G19 G3 Y4 J2 X5; G17 G2 X7 I1", "cw X4 about Z0 X2; ccw X5 Y4 about Y2 Z0; cw X7 about X6 Y4"],
  ["F50; G0 X4; G90.1 G3 X0 Y4 I0 J0; G91.1 G3 X-4 Y0 J-4", "rapid X4; ccw X0 Y4 about X0 Y0; ccw X-4 Y0 about X0 Y0"],
  ["G4 P1.5 G0 X1", "dwell 1.5; rapid X1"],
  ["G20 G0 X1 A1; G21 Y1", "rapid X25.4 A1; rapid Y1"],
  ["G91 G0 X1; X1; G90 X1", "rapid X1; rapid X2; rapid X1"],
  [
    "G54 X1; G55 X1; G56 X1; G57 X1; G58 X1; G59 X1",
    "rapid X1; rapid X201; rapid X301; rapid X401; rapid X501; rapid X601",
  ],
  ["G59.1 X1; G59.2 X1; G59.3 X1; Z0", "rapid X701; rapid X801; rapid X901; rapid Z-9"],
  ["G55 G91; G53 X5; X1", "rapid X5; rapid X6"],
  ["G10 L2 P2 Y7; G55 X0 Y0; G10 L20 P0 X10; X0", "rapid X200 Y7; rapid X190"],
  ["G10 L1 P3 Z12; G43 H3 Z0; G10 L10 P3 Z2; G43 H3 Z0; G10 L11 P3 Z0; G43 H3 Z0", "rapid Z12; rapid Z10; rapid Z19"],
  ["G10 L1 P3 R1; F9 G41 D3 G1 X10", "feed X10 Y1"],
  ["X3 Z4; G28.1; X9 Y9 Z0; G28 Z2; G28", "rapid X3 Z4; rapid X9 Y9 Z0; rapid Z2; rapid Z4; rapid X3 Y0"],
  ["X3; G30.1; X9; G30 G91 X1; G28", "rapid X3; rapid X9; rapid X10; rapid X3; rapid X0"],
  ["X5; G92 X0; X1; G92.2 G90; X1; G92.3; X2; G92.1; G92.3; X2", "rapid X5; rapid X6; rapid X1; rapid X7; rapid X2"],
  ["G52 X5; X1; G55 X1; G52 X0; X1", "rapid X6; rapid X206; rapid X201"],
  ["T2 M6 G43; Z1; G43 H1 Z1; G43.1 Z-3; Z1; G49 Z1", "tool 2; rapid Z36; rapid Z21; rapid Z-2; rapid Z1"],
  ["M61 Q1; G43 Z0", "rapid Z20"],
  ["F9 G41 D1 G1 X10; Y-10; G40 X20", "feed X10 Y2; cw X12 Y0 about X10 Y0; feed Y-10; feed X20"],
  ["F9 M61 Q1; G42 G1 X10; Y-10; G40 X0", "feed X8 Y-2; feed Y-10; feed X0"],
  ["F9 G41.1 D2 G1 X10; G40 X20; G42.1 D6 X30", "feed X10 Y1; feed X20 Y0; feed X30 Y-3"],
  [
    "F9 G38.2 Z-1; G38.3 Z-2; G38.4 Z-1; G38.5 Z0",
    `feed Z-1; ${MISS("G38.2")}; feed Z-2; feed Z-1; ${MISS("G38.4")}; feed Z0`,
  ],
  ["F9 Z5; G98 G81 X2 Z-3 R1; G99 X4; G80", `${OVER}; feed Z-3; rapid Z5; rapid X4; rapid Z1; feed Z-3; rapid Z1`],
  ["F9; G91 G81 X2 Z-3 R1 L2", "rapid Z1; rapid X2; feed Z-2; rapid Z1; rapid X4; feed Z-2; rapid Z1"],
  ["F9 Y5; G18 G81 X2 Y-3 R1", "rapid Y5; rapid X2; rapid Y1; feed Y-3; rapid Y5"],
  ["F9 Z5; G82 X2 Z-3 R1 P.5", `${OVER}; feed Z-3; dwell 0.5; rapid Z5`],
  ["F9 Z5; G83 X2 Z-3 R1 Q2", `${OVER}; feed Z-1; rapid Z1; rapid Z-0.746; feed Z-3; rapid Z5`],
  ["F9 Z5; G73 X2 Z-3 R1 Q3", `${OVER}; feed Z-2; rapid Z-1.746; feed Z-3; rapid Z5`],
  ["F9 Z5; G85 X2 Z-3 R1", `${OVER}; feed Z-3; feed Z1; rapid Z5`],
  ["F9 Z5; G89 X2 Z-3 R1 P1", `${OVER}; feed Z-3; dwell 1; feed Z5`],
  ["F9 Z5 M3 S9; G84 X2 Z-3 R1", `spindle cw 9; ${OVER}; feed Z-3; spindle ccw 9; feed Z5; spindle cw 9; spindle off`],
  [
    "F9 Z5 M4 S9; G74 X2 Z-3 R1 P1",
    `spindle ccw 9; ${OVER}; feed Z-3; spindle cw 9; dwell 1; feed Z5; spindle ccw 9; spindle off`,
  ],
  [
    "F9 Z5 M3 S9; G86 X2 Z-3 R1 P1",
    `spindle cw 9; ${OVER}; feed Z-3; dwell 1; spindle off; rapid Z5; spindle cw 9; spindle off`,
  ],
  [
    "F9 Z5 M3 S9; G88 X2 Z-3 R1 P1",
    `spindle cw 9; ${OVER}; feed Z-3; dwell 1; spindle off; stop; rapid Z5; spindle cw 9; spindle off`,
  ],
  [
    "F9 Z5 M3 S9; G87 X2 Z-9 R1 I1 J0 K-6",
    `spindle cw 9; ${OVER}; rapid X3; ${BY_HAND}; rapid Z-9; rapid X2; spindle cw 9; feed Z-6; feed Z-9; ` +
      `${BY_HAND}; rapid X3; rapid Z5; rapid X2; spindle cw 9; spindle off`,
  ],
  ["G0 G17 G40 G49 G80 G90 X1", "rapid X1"],
  ["X1 M0; M1; M2; X2", "rapid X1; stop; optional stop"],
  ["M3 S100 M8; S200; M30; X2", "spindle cw 100; coolant flood; spindle cw 200; spindle off; coolant off"],
  ["M7; M8; M9; M4; M5", "coolant mist; coolant flood mist; coolant off; spindle ccw 0; spindle off"],
  ["M3 S5; T7; M6", "spindle cw 5; spindle off; tool 7"],
  ["M62 P1 X1; M63 P1; M64 P0; M65 P0", "output 1 on; rapid X1; output 1 off; output 0 on; output 0 off"],
  ["M66 P1 L3 Q2; X#5399; M66 P1; X#5399", "rapid X1; rapid X0"],
];

/** A program, a field of its moves, and that field's values. */
const FIELDS = [
  ["G1 X1 F9; G9 X2; X3; G61 X4; X5; G64 X6; G61.1 X7", "exactStop", [false, true, false, true, true, false, true]],
  ["F9 G83 Z-2 R0 Q1.5", "exactStop", [true, true, true, true, true]],
  ["G20 G64 P.5 X1; X2; G64 X3", "toleranceMm", [12.7, 12.7, -1]],
  ["G1 F9 M49 X1; X2; M48 X3", "fixedFeed", [true, true, false]],
  ["S300 M3 G33 Z-9 K1.5", "mmPerRev", [1.5]],
  ["S300 M3 G33 Z-9 K1.5", "geared", [true]],
  ["S300 M3 G33.1 X4 Z-9 K0.5 I2", "feed", [0, 150, 300]],
  ["M3 F9 G84 Z-2 R0", "fixedFeed", [true, true]],
  ["G93 G1 X3 Y4 F2; A90 F2; G94 X0 F7; X1 F8; X2", "feed", [10, 180, 7, 8, 8]],
  ["G20 G1 X1 F10; A90; X2 A0", "feed", [254, 10, 254]],
  ["G95 S500 G1 X1 F.5; S200 X2", "feed", [250, 100]],
  ["G95 S500 G1 X1 F.5", "mmPerRev", [0.5]],
  ["F9 G2 I1 Z-3 P3; G3 X2 I1 P2", "sweep", [-6 * Math.PI, 3 * Math.PI]],
];

const REFUSALS = [
  ["G0 X1 G5", "1:7: G5 is not a code of the grbl dialect"],
  ["M98", "1:1: M98 is not a code"],
  ["G1.01", "1:1: G1.01 is not a code"],
  ["G0 G1 X1", "1:4: G0 and G1 are of one group"],
  ["M7 M8", "1:4: M7 and M8 are of one group"],
  ["G4 P1 G28", "1:7: G4 and G28 are of one group"],
  ["G0 G92 X1", "1:4: G0 and G92 would both use X"],
  ["X1 X2", "1:4: this block has a second X"],
  ["G0 X1 P2", "1:7: nothing in this block uses P2"],
  ["G0 U1", "1:4: nothing in this block uses U1"],
  ["N10000001 X1", "1:1: N10000001 is out of range"],
  ["G1 X1", "1:1: there is no feed rate"],
  ["G1 X1 F5; X2 F-5", "2:4: a feed cannot be negative"],
  ["G1 X1 F5; X2 F0", "2:0: there is no feed rate"],
  ["G93 G1 X1 F5; X2", "2:0: under inverse time"],
  ["G93 G1 X1 F5; G94 X2", "2:0: there is no feed rate"],
  ["G95 G1 X1 F5", "1:5: feed per revolution needs a spindle speed"],
  ["S-1", "1:1: a speed cannot be negative"],
  ["T1.5", "1:1: T1.5 is not a tool"],
  ["G4", "1:1: G4 has no time"],
  ["G80; X1", "2:1: after G80"],
  ["G80 X1", "1:5: after G80"],
  ["F9 G2 X1", "1:4: an arc in the XY plane needs I or J"],
  ["F9 G2 X10 I4", "1:11: the arc ends 2 mm off its circle (0.0283 mm is allowed)"],
  ["F9 G2 X10 R4", "1:11: R4 is too small"],
  ["F9 G2 Z1 R4", "1:10: R cannot make a full circle"],
  ["F9 G2 X2 I1 R1", "1:13: this arc has both R and I or J"],
  ["F9 G2 I0", "1:7: this arc has no radius"],
  ["F9 G2 I1 P0", "1:10: P0 is not a number of turns"],
  ["F9 G90.1 G2 X2 I1", "1:10: an absolute arc centre needs both"],
  ["F9 G53 G2 X2 I1", "1:8: G53 cannot be used with G2"],
  ["G10 L2 P10 X1", "1:8: P10 is not a work offset"],
  ["G10 L3 P1 X1", "1:5: G10 has no L3"],
  ["G10 L2 P1", "1:1: G10 has nothing to set"],
  ["G10 L2 P1 X0 R5", "1:14: a work offset cannot be rotated"],
  ["G43.1 X1", "1:1: G43.1 takes a length on Z"],
  ["G92", "1:1: G92 has nothing to set"],
  ["F9 G38.2 Z0", "1:4: this probe move has no length"],
  ["F9 G81 Z-1", "1:4: G81 needs R"],
  ["F9 G81 Z-1 R1; G82 X1 R1 P1", "2:1: G82 needs Z"],
  ["F9 G81 Z-1 R1; G20 X1", "2:0: G81 needs Z"],
  ["F9 G81 Z2 R1", "1:11: the bottom of this hole is above its R plane"],
  ["F9 G83 Z-1 R1 Q0", "1:4: a peck must be deeper than zero"],
  ["F9 G83 Z-1 R1 Q.00001", "1:4: this hole would take over 10000 pecks"],
  ["F9 M4 G84 Z-1 R1", "1:7: G84 needs the spindle turning under M3"],
  ["G93 F9 G81 Z-1 R1", "1:8: a canned cycle cannot run under G93"],
  ["G41; G42", "2:1: a change of side or cutter is not possible under cutter compensation"],
  ["G41; M6", "2:1: a tool change is not possible"],
  ["G41; G18", "2:1: a change of plane is not possible"],
  ["M66 P1 L3", "1:1: this wait has no time limit"],
];

const lines = (text) => text.split("; ");

describe("the grbl codes", () => {
  test.each(PATHS)("%s", (program, expected) => {
    expect(path(SHOP, ...lines(program)).join("; ")).toBe(expected);
  });

  test.each(FIELDS)("%s sets %s", (program, field, expected) => {
    const { moves, error } = run(SHOP, ...lines(program));
    expect(error).toBeUndefined();
    expect(moves.map((move) => move[field])).toEqual(expected);
  });

  test.each(REFUSALS)("%s is refused", (program, expected) => {
    expect(refusal(SHOP, ...lines(program)).slice(0, expected.length)).toBe(expected);
  });

  test("every code has a program above", () => {
    const used = new Set([...PATHS, ...FIELDS].flatMap(([program]) => program.match(/[GM][\d.]+|[FST]/g) ?? []));
    expect(Object.keys(grbl.codes.table).filter((name) => !used.has(name))).toEqual([]);
  });

  test("a word for an axis that is not fitted is refused, on a plain line too", () => {
    const machine = { axes: [{}, {}, {}, undefined, undefined, undefined] };
    expect(refusal({ dialect: "grbl", machine }, "X1", "X2 A5")).toMatch(/^2:4: this machine has no A axis/);
  });
});
