import { expect, test, vi } from "vitest";
import { haas } from "../../../../firmware/dialects/haas/haas.ts";
import { run } from "../../../support/path.ts";
import { outcome, runHaas } from "./support.ts";

const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);
const hole = (code) => `F9. S100|${code} Z-1. R0`;
const tilted = (code) => `F9. S100|G0 B90.|${code} E1.`;
const TILT = "rapid B90";
const like = (pattern) => expect.stringMatching(pattern);

/** A code, a program, its path, and any settings. */
// prettier-ignore
const CODES = [
  ["G0", "G0 X1. Y2.", "rapid X1 Y1, rapid Y2"],
  ["G1", "G1 X2. ,C.5 F9.|Y2. ,R.5|X0", "feed X1.5, feed X2 Y0.5, feed Y1.5, ccw X1.5 Y2 about X1.5 Y1.5, feed X0"],
  ["G2", "G2 X2. R1. F9.", "cw X2 about X1 Y0"],
  ["G3", "G91 G3 I1. Z-.1 L2 F9.", "ccw Z-0.1 about X1 Y0, ccw Z-0.2 about X1 Y0"],
  ["G4", "G4 P2|G4 P2.|#1=3|G4 P#1", "dwell 0.002, dwell 2, dwell 3"],
  ["G10", "G10 L20 P3 X1.|G91 G10 L20 P3 X1.|G90 G112 X0", "rapid X2"],
  ["G12", "G12 I1. D1 F9.", "cw X0.75 about X0.375 Y0, cw about X0 Y0, cw X0 about X0.375 Y0"],
  ["G13", "G13 I.5 K1. Q.5 Z-1. D1 F9.", like(/^feed Z-1, ccw X0.25 .*ccw X0.75 .*ccw X0 /)],
  ["G17", "G18|G17 G2 I1. F9.", "cw about X1 Y0"],
  ["G18", "G18 G2 I1. F9.", "cw about Z0 X1"],
  ["G19", "G19 G2 J1. F9.", "cw about Y1 Z0"],
  ["G20", "G20 X1.", "rapid X1"],
  ["G21", "G21 X25400", "rapid X1", { 9: "MM" }],
  ["G28", "G43 H1 Z1.|G1 G28 Z3.|G0 Z1.", "rapid Z-1, rapid Z1, rapid Z0, rapid Z1"],
  ["G28", "A730.|G28|A5.", "rapid A730, rapid A720, rapid A725", { 108: "ON" }],
  ["G29", "G28 X1.|G91 G29 X2.", "rapid X1, rapid X0, rapid X1, rapid X3"],
  ["G31", "G31 X1. F9.|Y#5061", "feed X1, rapid Y1"],
  ["G35", "G31 X1. F9. M75|G35 X0 D1", like(/^feed X1, feed X0, warning/)],
  ["G36", "G36 X1. F9.", like(/^feed X1, warning/)],
  ["G37", "G43 H1|G37 Z1. F9.", like(/^feed Z-1, warning/)],
  ["G40", "G41 D1 G1 X1. F9.|X2.|G40|Z1.|X3.", "feed X1 Y0.25, feed X2, feed Z1, feed X3 Y0"],
  ["G41", "G41 D1 G1 X1. F9.|X2.|G40 X3.", "feed X1 Y0.5, feed X2, feed X3 Y0", { 40: "RADIUS" }],
  ["G42", "G42 D1 G1 X1. F9.|X2.|D0 X3.|M30", "feed X1 Y-0.25, feed X2, feed X3 Y0"],
  ["G43", "#2201=.5|G43 H1 Z0", "rapid Z-1.5"],
  ["G44", "G44 H1 Z0", "rapid Z2"],
  ["G47", "G47 P1 (7)|G47 P1 (##) J.5 R.1 Z-.1 F9.|X#599", like(/feed Z-0.1.*rapid Z0.1, rapid X8$/)],
  ["G49", "G43 H1 Z0|G49 Z0", "rapid Z-2, rapid Z0"],
  ["G50", "G51 P2|G50 X1.", "rapid X1"],
  ["G51", "G51 X1. P2|X2.", "rapid X3"],
  ["G52", "G52 X1.|X1.", "rapid X2"],
  ["G52", "G10 L2 P0 X1.|G55 X0|G52 X0", "rapid X2, rapid X1", { 33: "YASNAC" }],
  ["G53", "G43 H1|G91 G53 G0 Z-1.|G90 Z0", "rapid Z-1, rapid Z-2"],
  ["G54", "G55|G54 X1.", "rapid X1"],
  ...range(55, 5).map((code) => [`G${code}`, `G${code} X0`, `rapid X${code - 53}`]),
  ["G60", "G60 X1.|G60 G1 X2. F9.", "rapid X1.1, rapid X1, feed X2.1, feed X2", { 35: 0.1 }],
  ["G61", "G61|X#4015", "rapid X61"],
  ["G64", "G61|G64|X#4015", "rapid X64"],
  ["G65", "G65 P1 X20000 D3|M30|O1|X#24|Y#7|M99", "rapid X2, rapid Y3"],
  ["G68", "G91 G68 R45.|G68 R45.|G90 X1.", "rapid Y1", { 73: "ON" }],
  ["G69", "G68 R90.|G69 X1.", "rapid X1"],
  ["G70", `${hole("G81 L0")}|G70 I1. L2`, "rapid X1, feed Z-1, rapid Z0, rapid X-1, feed Z-1, rapid Z0"],
  ["G71", `${hole("G81 L0")}|G71 I-1. J90. K180. L2`, "rapid Y1, feed Z-1, rapid Z0, rapid Y-1, feed Z-1, rapid Z0"],
  ["G72", `${hole("G81 L0")}|G72 I-1. L2`, "feed Z-1, rapid Z0, rapid X-1, feed Z-1, rapid Z0"],
  ["G73", hole("G73 Q.6"), "feed Z-0.6, rapid Z-0.55, feed Z-1, rapid Z0"],
  ["G74", hole("G74 J2"), "feed Z-1, feed Z0"],
  ["G76", hole("G76 Q.1"), like(/^feed Z-1, spindle off, .*rapid Y-0.1, rapid Z0, rapid Y0/), { 27: "Y-" }],
  ["G77", "G77 I.1 R-1. Z-.5 F9.", like(/^rapid X0.1, .*rapid Z-1, rapid X0, .*feed Z-0.5, .*rapid X0.1, rapid Z0, rapid X0/)],
  ["G80", `G1|${hole("G81 L0")}|G80 X1.`, "feed X1"],
  ["G81", "Z1.|G91 G0 G81 X1. R-.5 Z-1. L2 G99 F9.|G53 Z0", "rapid Z1, rapid X1, rapid Z0.5, feed Z-0.5, rapid Z0.5, rapid X2, feed Z-0.5, rapid Z0.5, rapid Z0"],
  ["G82", `${hole("G82 P500")}|Z-2.|A9.`, "feed Z-1, dwell 0.5, rapid Z0, rapid A9, feed Z-2, dwell 0.5, rapid Z0"],
  ["G83", hole("G83 Q.6"), "feed Z-0.6, rapid Z0, rapid Z-0.55, feed Z-1, rapid Z0"],
  ["G84", hole("G84"), "feed Z-1, feed Z0"],
  ["G85", hole("G85"), "feed Z-1, feed Z0"],
  ["G86", `M3|${hole("G86")}|M5`, like(/feed Z-1, spindle off, rapid Z0, spindle cw 100/)],
  ["G87", hole("G87"), like(/^feed Z-1, spindle off, stop/)],
  ["G88", hole("G88 P1."), like(/^feed Z-1, dwell 1, spindle off, stop/)],
  ["G89", hole("G89 P1."), "feed Z-1, dwell 1, feed Z0"],
  ["G90", "G91 X1.|G90 X3.", "rapid X1, rapid X3"],
  ["G91", "G91 X1.|X3.", "rapid X1, rapid X4"],
  ["G92", "X1.|G92 X5.|X6.", "rapid X1, rapid X2"],
  ["G98", `Z1.|G98|${hole("G81")}`, "rapid Z1, rapid Z0, feed Z-1, rapid Z1"],
  ["G99", `Z1.|G99|${hole("G81")}`, "rapid Z1, rapid Z0, feed Z-1, rapid Z0"],
  ["G100", "G101 X0 Y0|G100|X1.", "rapid X1"],
  ["G101", "G101 X1.|X3.|Y1.", "rapid X-1, rapid Y-1", { 46: "ON" }],
  ["G102", "X1.5|G102 X0 Y0", "rapid X1.5, message X1.5Y0."],
  ["G103", "G103 P1||X1.", "rapid X1"],
  ["G107", "G107 A0 Y0 R1.|G1 Y1.5708 F9.|G107", like(/^feed A90(.000\d)?$/)],
  ...range(0, 20).map((row) => [`G${110 + row}`, `#${7001 + 20 * row}=3|G${110 + row} X0`, "rapid X3"]),
  ["G136", "G31 X1. F9. M75|G136 X-1.", like(/^feed X1, feed X-1, warning/)],
  ["G141", "G141 D1 G1 X1. I1. K1. F9.|G91 X1. I-1.|G40 X1.", "feed X1.25, feed X1.75, feed X3"],
  ["G143", "G143 H1 G1 X0 Z0 B90. F9.", "feed X-2 B90"],
  ["G150", "G150 P5 G41 D1 Z-.1 R0 Q1. J.4 F9.|G40 G1 X0 Y0|M30|N5 G1 X1.|G3 I-1.|M99", like(/^feed Z-0.1, feed X0.75.*feed X0( Y0)?$/)],
  ["G153", tilted("G153 Q.6"), `${TILT}, feed X-0.6, rapid X-0.55, feed X-1, rapid X0`],
  ["G154", "#15961=3|G154 P99 X0", "rapid X3"],
  ["G155", tilted("G155"), `${TILT}, spindle ccw 100, feed X-1, spindle cw 100, feed X0, spindle off`],
  ["G161", tilted("G161"), `${TILT}, feed X-1, rapid X0`],
  ["G162", tilted("G162 P1."), `${TILT}, feed X-1, dwell 1, rapid X0`],
  ["G163", tilted("G163 Q.6"), `${TILT}, feed X-0.6, rapid X0, rapid X-0.55, feed X-1, rapid X0`],
  ["G164", tilted("G164"), `${TILT}, spindle cw 100, feed X-1, spindle ccw 100, feed X0, spindle off`],
  ["G165", tilted("G165"), `${TILT}, feed X-1, feed X0`],
  ["G166", tilted("G166"), like(/feed X-1, spindle off, rapid X0/)],
  ["G169", tilted("G169 P1."), `${TILT}, feed X-1, dwell 1, feed X0`],
  ["G174", "G174 X1. Z-1. F9. S100", "feed X1 Z-1, feed X0 Z0"],
  ["G184", "G184 Y1. F9. S100", "feed Y1, feed Y0"],
  ["M0", "S9 M3|M8|M0|X1.", "spindle cw 9, coolant flood, spindle off, coolant off, stop, rapid X1"],
  ["M1", "M8|M1|#3033=1|M1", "coolant flood, optional stop, coolant off, optional stop"],
  ["M2", "X1. M2|X2.", "rapid X1"],
  ["M3", "X1. S9 M3|M5", "rapid X1, spindle cw 9, spindle off"],
  ["M4", "S9 M4", "spindle ccw 9, spindle off"],
  ["M5", "S9 M3|M5|X1.", "spindle cw 9, spindle off, rapid X1"],
  ["M6", "Z-1. M7|T1 M6|T1 M6|M9", "rapid Z-1, coolant mist, coolant off, rapid Z0, tool 1, coolant mist, coolant off"],
  ["M6", "T1 M6|Z0", "tool 1, stop, rapid Z-2", { 42: "ON", "LENGTH AT M6": "ON" }],
  ["M7", "M7", "coolant mist, coolant off"],
  ["M8", "M8", "", { 32: "IGNORE" }],
  ["M9", "M8|M9|X1.", "coolant flood, coolant off, rapid X1"],
  ["M16", "T2 M16", "tool 2"],
  ["M29", "M29 S100|G84 Z-1. F9.", "feed Z-1, feed Z0"],
  ["M30", "X1. M30|X2.", "rapid X1"],
  ["M46", "#3028=2|M46 Q2 P5|X1.|N5", like(/^equipment [^,]*$/)],
  ["M49", "M49 P2 Q3|X#7602", like(/rapid X3$/)],
  ...range(0, 8).flatMap((relay) => [
    [`M${21 + relay}`, `M${21 + relay}`, `output ${relay} on, output ${relay} off`],
    [`M${121 + relay}`, `M${121 + relay}`, `output ${relay} on, output ${relay} off`],
    [`M${51 + relay}`, `M${51 + relay}`, `output ${relay} on`],
    [`M${61 + relay}`, `M${61 + relay}`, `output ${relay} off`],
  ]),
  ["M59", "M59 P1140", "output 8 on"],
  ["M69", "M69 P1140", "output 8 off"],
  ["M75", "M75", like(/^1: M75 has no point/)],
  ["M76", "X1. M76", "rapid X1"],
  ["M77", "X1. M77", "rapid X1"],
  ["M78", "G31 X1. F9. M78", "feed X1"],
  ["M79", "G31 X1. F9. M79", like(/^1: the probe did not trip/)],
  ["M83", "M83 P250", like(/dwell 0.25, equipment Air blast off$/)],
  ["M95", "M95 (01:30)", "dwell 5400"],
  ["M96", "M96 P5 Q3|X1.|N5 Y1.", "rapid Y1"],
  ["M97", "M97 P5 L2 GOTO6|Z9.|N6 M97 P5 L0|M30|N5 G91 X1.|M99", "rapid X1, rapid X2"],
  ["M98", "O1|M98 P12345|M30|O12345|X1.|M99", "rapid X1"],
  ["M99", "#100=#100+1|X#100 [#100 GE 2] M99 P5|M99|N5", "rapid X1, rapid X2"],
  ["M109", "M109 P500 (KEY)|X#500", "message KEY, rapid X65"],
  ["M199", "M199", like(/^1: M199 marks/)],
  ["D", "D1|G41 G1 X1. F9.|X2.|G40 X3.", "feed X1 Y0.25, feed X2, feed X3 Y0"],
  ["H", "G43 H1|H2 Z0", "rapid Z-3"],
  ["S", "S9 M3|S8", "spindle cw 9, spindle cw 8, spindle off"],
  ["T", "#8001=1|T1000 M6|G43 H1000 Z0", "tool 2, rapid Z-3", { 15: "ON", "GROUP 1000": "1 2" }],
];

test.each(CODES.map(([code, program, path, settings = {}]) => [code, program, path, settings]))(
  "%s: %s",
  (_, program, path, settings) => expect(outcome(program, settings)).toEqual(path),
);

const near = (value) => expect.closeTo(value, 6);
const MOVES = [
  ["G9", "G9 G1 X1. F9.", { exactStop: true }],
  ["G93", "G93 G1 X2. F3.", { feed: near(6 * 25.4) }],
  ["G94", "G1 A90. F3.1415926536", { feed: near(180) }, { 34: 2 }],
  ["G95", "G95 G1 X1. S100 F.01", { feed: near(25.4) }],
  ["G187", "G187 P3 E.004|G1 X1. F9.", { toleranceMm: near(0.0254) }],
  ["F", "G1 X1. F200", { feed: near(20 * 25.4) }, { 77: 0.1 }],
];

test.each(MOVES.map(([code, program, move, settings = {}]) => [code, program, move, settings]))(
  "%s: %s",
  (_, program, move, settings) => expect(runHaas(program, settings).moves).toMatchObject([move]),
);

const HARMLESS = "M10 M11 M12 M13 M31 M33 M34 M35 M39 M41 M42 M80 M81 M84 M88 M89".split(" ");
const REFUSED = "G105 G188 M17 M18 M19 M36 M48 M50 M82 M86".split(" ");
const unmapped = (code) => run({ dialect: "haas", machine: { codes: {} } }, code);

test.each(HARMLESS)("%s is a warning on a machine that lacks its equipment", (code) =>
  expect(unmapped(code).items[0]).toMatchObject({ type: "warning", text: expect.stringContaining(code) }),
);
test.each(REFUSED)("%s is refused by name on such a machine", (code) =>
  expect(unmapped(code).error.message).toMatch(new RegExp(`^${code} .* lacks`)),
);

test("every code has a test", () => {
  const tested = [...[...CODES, ...MOVES].map(([code]) => code), ...HARMLESS, ...REFUSED];
  expect(Object.keys(haas.codes.table).filter((code) => !tested.includes(code))).toEqual([]);
});

test.each([
  ["M3 M8", /^1: .*only one M/],
  ["G0 G1 X1.", /^1: .*one group/],
  ["G4 G53 P1.", /^1: .*one group/],
  ["G21", /^1: G21 converts nothing/],
  ["G54.1 P1", /^1: G54.1 is not a code/],
  ["G1 X1.", /^1: there is no feed/],
  ["G2 I1. K0 F9.", /^1: K0 is not in the XY plane/],
  ["G2 R1. F9.", /^1: R cannot make a full circle/],
  ["G2 X2.002 I1. F9.", /^1: the arc ends/],
  ["G18 G41 D1", /^1: G41 works only/],
  ["G41 D1 G2 I1. F9.", /^1: .*on an arc/],
  ["G41 D1 G1 X1. F9.|M1", /^2: .*under cutter compensation/],
  ["G41 D1 G1 X1. F9.|X2.|G3 Y.2 R.1|G1 X0|G40 X-1.", /^3: /],
  ["T1 M6|G43 H2", /^2: alarm 332/],
  ["M97 P5|M30|N5 X1.", /alarm 312/],
  ["M98 P5", /^1: alarm 314/],
  ["G150 P5 G41 D1 Z-.1 R0 Q1. J.4 F9.|M30|N5 G1 X1.|Y1.|X-1.|M99", /^1: alarm 370/],
  ["G150 P5 G41 D1 Z-.1 R0 J.4 F9.", /^1: .*with Q/],
  ["G81 R-1. Z.1 F9.", /^1: the bottom of this hole/],
  ["G70 I1. L3", /^1: a pattern needs/],
  ["G83 Z-1. Q.1 I.1 F9.", /^1: pecks are given/],
  ["G68 R9.|G18", /^2: the plane cannot/],
  ["G0 X1. ,R.1", /^1: ,C and ,R/],
  ["X1.; X2.", /^1: ";" ends/],
])("%s is refused", (program, refusal) => expect(outcome(program, { 15: "ON" })).toMatch(refusal));

test("a wrong setting is refused before anything moves", () =>
  expect(outcome("X1.", { 58: "FANUK" })).toMatch(/^1: .*58.*FANUC or YASNAC/));

test("M30 restores the modes only under setting 56, and keeps G52 only in the Haas style", () => {
  const after = (settings) => {
    const { cnc } = runHaas("G55 G91|G52 X1.|M30", settings);
    return [cnc.modes.work, cnc.modes.incremental, cnc.frame.shift[0]];
  };
  expect(after({})).toEqual([1, false, 0]);
  expect(after({ 56: "OFF", 33: "HAAS" })).toEqual([2, true, 25.4]);
});

test("plain blocks take the quick route", () => {
  const before = vi.spyOn(haas, "before");
  expect(outcome("G1 F9.|N10 X1.2 Y3.4 Z-.1|N20 G1 X2. F8.")).toBe("feed X1.2 Y3.4 Z-0.1, feed X2");
  expect(before).toHaveBeenCalledTimes(1);
  before.mockRestore();
});
