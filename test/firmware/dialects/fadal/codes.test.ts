// A row is a name, a program with "|" between its lines, and its path or the start of its refusal's cause.
import { expect, test } from "vitest";
import { fadal1 } from "../../../../firmware/dialects/fadal/fadal.ts";
import { routineCodes } from "../../../../firmware/dialects/fadal/routines.ts";
import { describePath, run } from "../../../support/path.ts";

const SETUP = {
  tools: { 1: { length: -2, diameter: 0.5 } },
  work: { 1: { X: -10, Z: -1 } },
  files: { O7: "G91 X1.\nM99\n" },
};
const HOLE = "R0-.5 Z-1. F10. M45";
const DOWN = "rapid Z-0.5, feed Z-1";
const TAP = "R0-.5 Z-1. F200.2 Q.05 M45";
const POINTS = "L9101 R1+10. X0 Y1. Z3. P1|L9101 R1+10. X2. Y3. P2|L9101 R1+10. X2. Y-1. P3";
const SHOW = '#PRINT R1," ",R2," ",R3';

function outcome(program, how = {}) {
  const { items, error } = run({ dialect: "fadal1", ...SETUP, ...how }, ...program.split("|"));
  if (error) return `refused ${error.line}: ${error.message}`;
  return describePath(items, undefined, 25.4).slice(0, -1).join(", ");
}

const F2 = { dialect: "fadal2" };
const tapped = (first, second) => `rapid Z-0.5, spindle ${first} 200, feed Z-1, spindle ${second} 200, feed Z-0.5`;
const each = (names, row) => names.split(" ").map((name, index) => [name, ...row(name, index)]);

// prettier-ignore
const ROWS = [
  ["G0", "X1. Z1.|X2. Z0", "rapid Z1, rapid X1, rapid X2, rapid Z0"],
  ["G1", "G1 X12500 Y-1. F30", "feed X1.25 Y-1"],
  ["G2", "G2 X2. I1. F9.|X3.|X4. R0+.5", "cw X2 about X1 Y0, feed X3, cw X4 about X3.5 Y0"],
  ["G3", "G91 G3 I1. Z-.1 F9. L2", "ccw Z-0.1 about X1 Y0, ccw Z-0.2 about X1 Y0"],
  ["G4", "G4 P250|G4|G4 P66000", "dwell 0.25, stop"],
  ["G5", "G1 F9.|G5 X1.|X2.", "rapid X1, feed X2"],
  ["G8", "H1|G8 G41 X1.", /G8 cannot share/],
  ["G9", "G8 G9", /one group/],
  ["G10", `G10 L2 P2 X1. Y2. Z3.|G91 G10 L2 P2 X1.|G10 L13 P2|G10 L103 P7|${SHOW}`, "message 2 2 7"],
  ["G15", "G15 G91 G3 Y-.7 Z.1 J-.4 K-.3 A-90. F9.", "ccw Y-0.7 Z0.1 A-90 about Y-0.4 Z-0.3"],
  ["G17", "G17 Q2.|G1 Y1. F9.|G17|Y1.", "feed A40, feed Y1"],
  ["G17.1", "G17.1|A90.", "rapid B90"],
  ["G17.2", "G17.1|G17.2|A90.", "rapid A90"],
  ["G18", "G18 G2 X2. I1. F9.", "cw X2 about Z0 X1"],
  ["G19", "G19 G2 Y2. J1. F9.", "cw Y2 about Y1 Z0"],
  ...each("G20 G70", (name) => [`${name} X1.`, "rapid X1"]),
  ...each("G21 G71", (name) => [name, /program is in mm/]),
  ["G28", "X1. Z-1. A350.|G28", /rapid Z0, .*A360/],
  ["G28.1", "X1.|G28.1", "rapid X1"],
  ["G29", "G28 X1.|G29", "rapid X1, rapid X0, rapid X1"],
  ["G31", "G31 Z-1. F9. P2|#PRINT PZ2", "feed Z-1, message X100000000 Z-1, message -1"],
  ["G31.1", "G91|G31.1 Z1. F9.", /needs G90/],
  ["G40", "D1 G1 F9. G41|X1.|G40 Z1.", "feed Y0.25, feed X1, feed Z1, feed Y0"],
  ["G41", "D1 G1 F9. G41 Z-1.|X1.|G40", "feed Y0.25, feed Z-1, feed X1, feed Y0"],
  ["G42", "D1 G1 F9. G42 Z-1.|X1.|G40", "feed Y-0.25 Z-1, feed X1, feed Y0", F2],
  ["G43", "G43 H1", "rapid Z-2"],
  ["G44", "G44 H1", "rapid Z2"],
  ...each("G45 G46 G47 G48", (name, i) => [`${name} X5. H1`, `rapid X${[3, 7, 1, 9][i]}`]),
  ["G49", "H1|G49", "rapid Z-2, rapid Z0"],
  ...each("G50 G74.2 G84.2 M90 M95 M95.1 M95.2", (name) => [`${name}|X1.`, "rapid X1"]),
  ["G50.1", "G51.1 X0|G50.1|X1.", "rapid X1"],
  ["G51", "G51 R0-3.", /0.5 to 2/],
  ["G51.1", "X1.|G51.1 X9.|G2 X3. I1. F9.", "rapid X1, ccw X-1 about X0 Y0"],
  ["G51.3", "G51.3 X2.", /not supported/],
  ["G52", "G52 X5.|G52 X2.|X1.", "rapid X3"],
  ["G53", "E1|G53 X1.", "rapid X1", F2],
  ...each("G54 G55 G56 G57 G58 G59", (name, i) => [`${name}|#PRINT VF`, `message ${i + 1}`, F2]),
  ["G66", "L100|G91 Y1. G90|M17|M30|G66 L101|X1.|M45", "rapid X1, rapid Y1, rapid Y2"],
  ["G67", "L100|Y1.|M17|M30|G66 L101|G67|X1.", "rapid X1"],
  ["G68", "G68 X0 Y0 R0+90.|X1. Y0|M2", /refused 3: .*under rotation/],
  ["G68 may last to an end after G28", "G68 X0 Y0 R0+90.|X1. Y0|G28|M2", "rapid Y1, rapid Y0"],
  ["but not past a further move", "G68 X0 Y0 R0+90.|G28|X1. Y0|M2", /refused 4: .*under rotation/],
  ["G69", "G68 R0+90.|X1. Y0|G69|X2.", "rapid Y1, rapid X2"],
  ["G73", `G73 Q.3 ${HOLE}`, "rapid Z-0.5, feed Z-0.8, rapid Z-0.75, rapid Z-0.8, feed Z-1, rapid Z0"],
  ["G74", `G74 ${TAP}`, new RegExp(tapped("ccw", "cw"))],
  ...each("G74.1 G84.1 G75", (name) => [`${name} ${TAP}`, /feed Z-1, feed Z-0.5/]),
  ["G76", `G76 Q.1 ${HOLE}`, /feed Z-1, .*rapid Y0.1, rapid Z0, rapid Y0/],
  ["G80", `G99 G81 ${HOLE}|G80`, `${DOWN}, rapid Z-0.5, rapid Z0`],
  ["G81", "G81 R0-.5 Z-1. F10.|X0|X1. L0", "rapid, rapid X1"],
  ["G82", `G82 P500 ${HOLE}`, `${DOWN}, dwell 0.5, rapid Z0`],
  ["G83", `G83 Q.3 P.1 ${HOLE}`, "rapid Z-0.5, feed Z-0.8, rapid Z-0.5, rapid Z-0.7, feed Z-1, rapid Z0"],
  ["G84", `G84 ${TAP}`, new RegExp(tapped("cw", "ccw"))],
  ...each("G85 G87", (name) => [`${name} ${HOLE}`, `${DOWN}, feed Z-0.5, rapid Z0`]),
  ["G86", `S100 M3|G86 ${HOLE}`, /feed Z-1, spindle off, rapid Z0, spindle cw 100/],
  ...each("G88 G89", (name) => [`${name} P500 ${HOLE}`, `${DOWN}, dwell 0.5, feed Z-0.5, rapid Z0`]),
  ["G90", "G91 X1.|X1. G90|X1.", "rapid X1, rapid X2, rapid X1"],
  ...each("G91 G91.1", (name) => [`${name} X1.|X1.`, "rapid X1, rapid X2"]),
  ["G91.1 allows its list", "G91.1|G1 G8 X1. F9. S100 M3|G3 X2. I1. M8|M2", /ccw X3 about X2 Y0/],
  ...each("G90 G4 M0 M98 H1 E1 L2 R0+1.", (word) => [`G91.1|X1. ${word}`, /^refused 2: .* not allowed under G91.1. Use G91/])
    .map(([word, ...rest]) => [`G91.1 refuses ${word}`, ...rest]),
  ["G91.2 allows all again", "G91.1|X1.|G91.2 G90|X3. H0", "rapid X1, rapid X3", F2],
  ["INPUT under compensation", "H1|G1 G41 X1. F9.|#INPUT V1|#R1=V1|X+R1|G40 Y-1.", "rapid Z-2, feed X1 Y0.25, feed X4, feed Y-1", { inputs: [4] }],
  ["a cycle under compensation", "H1|G1 G41 X1. F9.|G81 X2. Z-1.|G80|X3.|G40 Y-1.", /warning .*radius off.*feed X2, feed Z-3, rapid Z-2, feed X3/],
  ["G76 under compensation", "H1|G1 G41 X1. F9.|G76 X2. Z-1. Q.01", /^refused 3: G76 is not possible/],
  ["G91.2", "G91.1|G91.2|X1. L2", "rapid X1, rapid X2", F2],
  ["G92", "G92 X5.|X6.", "rapid X1"],
  ["G93", "G1 F9.|G93 X1.", /needs an F/],
  ["G94", "G1 F9.|G93|G94 X1.", "feed X1"],
  ["G98", `G98 G81 ${HOLE}`, `${DOWN}, rapid Z0`],
  ["G99", `G99 G81 ${HOLE}|G80`, `${DOWN}, rapid Z-0.5`, F2],
  ["M0", "S9 M3 M8|M0", "spindle cw 9, coolant flood, spindle off, coolant off, stop"],
  ["M1", "M1", "optional stop"],
  ["M2", "X1.|H1|M2", "rapid X1, rapid Z-2, rapid Z0, rapid X0"],
  ...each("M3 M4 M3.1 M4.1", (name, i) => [`S9.2 ${name}|S.1`, new RegExp(`spindle ${i % 2 ? "ccw" : "cw"} 9, spindle off`)]),
  ["M5", "M8|X1. M5", "coolant flood, rapid X1, spindle off, coolant off"],
  ["M6", "Z-1.|M6 T1|E1|H1", "rapid Z-1, rapid Z0, tool 1, rapid X-10, rapid Z-3"],
  ["M7", "M7", /^coolant flood/, { settings: { "M7/M8": "M7=FLOOD" } }],
  ["M8", "M7 M8", /^coolant mist, coolant flood mist/],
  ...each("M7.1 M8.1", (name) => [`${name} L5 P1. Q1.`, /^warning .*coolant flood/]),
  ["M9", "X1. M9", "rapid X1, coolant off"],
  ["M10", "G1 F10.|X1.|M11|Y1.5|M10|X2.", "feed X1, feed X0 Y1, feed X0.5 Y1.5, feed X1, feed X2"],
  ...each("M11 M12 M13 M14 M15 M16", (name, i) => [`G1 ${"XYZABC"[i]}1. F60.|${name}|G4 P2000`, new RegExp(`^(feed ${"XYZABC"[i]}[01](, )?){3}`)]),
  ["M17", "L100|G91 X1.|L200|L102|M17|M30|L201", "rapid X1, rapid X2"],
  ["M30", "X1.|M30|X2.", "rapid X1", F2],
  ...each("G51.2 M3.2 M4.2 M18 M19 M20 M31 M32 M32.1 M33 M33.1 M41 M42 M43 M48.1 M48.2 M48.3 M49.1 M49.2 M49.3 M60 M61 M62 M63 M-60 M-61 M-62 M-63 M80 M81 M91 M92 M93", (name) => [name, new RegExp(`${name.replace("-", "")} .*(does nothing|lacks)`), { machine: { codes: {} } }]),
  ["M45", "G81 Z-1. F9.|M45", "feed Z-1, rapid Z0"],
  ["M46", "M46|G81 Z-1. F9. M45", "feed X-0.015 Y-0.015, feed X0 Y0, feed Z-1, rapid Z0"],
  ["M47", "M46|M47|G81 Z-1. F9. M45", "feed Z-1, rapid Z0"],
  ...each("M48 M49", (name) => [`${name} M48`, /one group/]),
  ...each("M64 M65 M-64 M-65", (name) => [name, /^output 9 on/, { machine: { codes: { [name.replace("-", "")]: { output: 9, action: "on" } } } }]),
  ...each("M66 M67 M68 M69 M-66 M-67 M-68 M-69", (name, i) => [name, `output ${i % 4 < 2 ? 4 : 5} ${i % 2 ? "off" : "on"}`]),
  ...each("M94 M94.1 M94.2", (name) => [`${name} P90 Q.1`, /^warning M94/]),
  ["M96", "M96 D1 G1 F9. G42|X1.|Y1.|G40", "feed Y-0.25, feed X1, ccw X1.25 Y0 about X1 Y0, feed Y1, feed X1"],
  ["M97", "M97 D1 G1 F9. G42|X1.|Y1.|G40", "feed Y-0.25, feed X1.25, feed Y1, feed X1"],
  ["M98", "M98 P7 L2|M98 P8|M30|O8|Y1.|M99", "rapid X1, rapid X2, rapid Y1", F2],
  ["M99", "M99 P2.5|X1.|N2.5 X2.", "rapid X2"],
  ["D", "G41 X1.", /needs the tool's diameter/],
  ["E", "E1", "rapid X-10, rapid Z-1"],
  ["F", "G1 X1.", /no feed rate/],
  ["H", "H99 Q1.|G1 F9. G41|X1.|G40", "feed Y0.5, feed X1, feed Y0"],
  ["S", "S-5", /negative/],
  ["T", "T22", /1 to 21/],
  ["L9101", "L9101 R1+1. X1. F9. P1", /without touching/],
  ...[[2, "2 1 2"], [3, "2 1 -90"], [4, "1 2 45"], [5, "3 0 0"], [6, "6 0 0"], ["7. R2+4. R3+5. Y2. R4-1", "7 5 5"], ["8. R2+.5", "1.5 0.5 0"], [9, "9 0 0"]].map(
    ([number, text]) => [`L9101 R1+${number}`, `${POINTS}|L9101 R1+${number}|${SHOW}`, `message ${text}`]),
  ["L9201", "L100|L9201 R1+2. R2+1. R4+1. Z-.1 F9. (A99)|M17|M30|D1|L102", /Engraving A99, .*feed Z-0.1.*Engraving A00/],
  ["L93NN", "G81 Z-1. F9.|L9302 R0+1. R1+0 R2+180.", "rapid X2, feed Z-1, rapid Z0, rapid X0, feed Z-1, rapid Z0"],
  ["L94NN", "D1 L9401 R0+9. R1+2.5", "ccw X1 about X0.5 Y0, ccw about X0 Y0, ccw X0 about X0.5 Y0"],
  ["L95NN", "D1 L9501 R0+9. R1+2.5", "cw X1 about X0.5 Y0, cw about X0 Y0, cw X0 about X0.5 Y0"],
  ...each("L9601 L9701", (name, i) => [`D1 ${name} R0+9. R1+0 R2+1. R3+1.`, new RegExp(`^feed X0.25, feed Y${i ? "-" : ""}0.25`)]),
  ...each("L9801 L9901", (name, i) => [`D1 ${name} R0+9. R1+0 R2+1.`, new RegExp(`\\b${i ? "cw" : "ccw"} about X0 Y0`)]),

  ["R parameters", "R1+2 R2-R1 R.5|X+R1, Y-R2. Z+R0", "rapid Z0.5, rapid X2 Y2"],
  ["the sign of a rotary word", "A-90.|A-0|A90.", "rapid A-270, rapid A-360, rapid A-270"],
  ["an F after the cycle's end", "G81 Z-1. F9.|G49 G1 X1. F20.", "feed X1"],
  ["R0 for a subprogram", "G81 R0-.5 Z-1. F9.|M98 P7 R0+5.", `rapid X1, ${DOWN}, rapid Z0`],
  ["block skip", "/X1.|N2 /X2.|/#PRINT 1|X3.", "rapid X3", { blockDelete: true }],
  ["table lines", "%|E2 H2|M30|TO,2,.5,-3.|FO,2,1.,,|%", /^warning .*rapid X1, rapid Z-3/],
  ["runaway nesting", "L100|L101|M17|M30|L101", /7 deep: main.nc:5 > main.nc:2 \(7 times\)/],
  ["assignment", "#V(1+1)=-2*(1+.5)+7/2|#R1=V2|X+R1", "rapid X0.5"],
  ["functions", "#PRINT ABS(-1)+INT(2.7)+SGN(0)+SQR(4)+SIN(30)+COS(0)+ATN(1)", "message 52.5"],
  ["labels and GOTO", "#GOTO:B|N3 X1.|#GOTO :C|#:B|#GOTO N3|#:C", "rapid X1"],
  ["IF", "#IF .1+.2=.3 AND NOT 1>2 OR 0 THEN PRINT 1|#IF 1 LT 0 THEN V1=1/0", "message 1"],
  ["CLEAR", "#V1=1|#V3=2|#CLEAR V2-V4|#PRINT V1,V3|#CLEAR|#PRINT V1", "message 10, message 0"],
  ...each("PRINT SPRINT", (name) => [`#${name},"A'(",|#${name} 1/3 'B`, "message A'(0.3333"]),
  ...each("INPUT SINPUT", (name) => [`#${name} V1|#PRINT V1`, "message 4", { inputs: [4] }]),
  ["SET", "#SET RAD|#SET RND1|#SET DEBUG|#PRINT RND(ATN(1))|#SET|#PRINT ATN(1)", "message 0.8, message 45"],
  ["WAIT", "X1.|#WAIT|#PRINT AX", "rapid X1, message 1"],
  ["START", "#START 8|X9.|O8|L100|X1.|M17|M30|L101", "stop, rapid X1"],
  ["INDEX", '#INDEX "A"', /lacks/, { machine: { codes: {} } }],
  ["variables", "#O(2)=0|#PRINT H1,D1,FX1,TN,TL,HO(1),G(5),I(1),INT(CC+CP+CR)", "output 2 on, message -20.5-100009010"],
  ["TU", "H1|G1 X1. F2.|X2.|#PRINT TU1", /message 1$/, { settings: { TIMERS: "ON" } }],
];

test.each(ROWS.map(([name, program, expected, how]) => ({ name, program, expected, how })))(
  "$name",
  ({ program, expected, how }) => {
    if (typeof expected === "string") expect(outcome(program, how)).toBe(expected);
    else expect(outcome(program, how)).toMatch(expected);
  },
);

test("every code has a row", () => {
  const names = Object.keys({ ...fadal1.codes.table, ...routineCodes });
  expect(names.filter((name) => !ROWS.some((row) => row[0] === name))).toEqual([]);
});

test("G9 stops exactly only on lines in a row, and M49 locks the feed", () => {
  const { moves } = run("fadal1", "G1 G9 X1. F9.", "X2. M49", "G9 X3.", "G9 X4. M48");
  expect(moves.map(({ exactStop, fixedFeed }) => `${+exactStop}${+fixedFeed}`)).toEqual(["00", "01", "11", "10"]);
});

test("SPRINT and a probe's result are marked for the serial port", () => {
  const { items } = run("fadal1", "#PRINT 1", "#SPRINT 2", "G31 X1. F9.");
  expect(items.filter(({ type }) => type === "message").map(({ serial }) => serial)).toEqual([undefined, true, true]);
});

test("plain numbered blocks take the quick route", () => {
  const { cnc } = run("fadal2", "G1 E1 X0 Y0 Z0 F9.", "N2 X1.2 Y3.4 Z-.1", "N3 X2.");
  expect(cnc.quickMove.line).toBe(3);
});
