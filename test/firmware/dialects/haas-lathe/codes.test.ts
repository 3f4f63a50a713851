import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { haasLathe } from "../../../../firmware/dialects/haas-lathe/haas-lathe.ts";
import { commonCodes } from "../../../../firmware/dialects/haas/common/rows.ts";
import { loadBenchLathe } from "../../../../host/files/machine.ts";
import { withCodeTable } from "../../../support/code-table.ts";
import { path, refusal, run } from "../../../support/path.ts";

// Millimetres, and whole numbers as whole units, so that the rows stay short.
const SHOP = {
  dialect: "haas-lathe",
  units: "mm",
  tools: { 1: { x: -100, z: -50 }, 2: { x: -80, z: -40 }, 3: { radius: 1, tip: 3 }, 51: { x: 10, z: 5 } },
  work: { 2: { X: -20, Z: -10 }, 7: { Z: 1 }, 8: { Z: 2 }, 11: { Z: 5 }, 26: { Z: 20 } },
};
const shop = (settings = {}) => ({ ...SHOP, settings: { 162: "ON", 77: "INTEGER", 22: 1, 73: 1, ...settings } });
const lines = (program) => program.split("; ");
const CUT = "S1000 M3; F.1";
const BARE = { ...shop(), machine: loadBenchLathe("mm").machine };
const moves = (how, program) => path(how, ...lines(program)).filter((line) => !line.startsWith("spindle"));

/** Each is a program and its path without the spindle's part, with "; " between lines, and perhaps the settings. */
// prettier-ignore
const PATHS = [
  ["G0 X20; W-5; G1 U4 Z-8; G98 H90 F100", "rapid X20; rapid Z-5; feed X24 Z-8; feed C90"],
  ["X2000; G1 W-50 F100", "rapid X2; feed Z-0.05", { 162: "OFF", 77: "DEFAULT" }],
  ["X20; G2 X30 Z-5 I5; G3 U10 W-5 R5", "rapid X20; cw X30 Z-5 about Z0 X30; ccw X40 Z-10 about Z-10 X30"],
  ["G17 G2 X4 I1; G19 G3 Y2 J1; G18", "cw X4 about X2 Y0; ccw Y2 about Y1 Z0"],
  ["G1 Z-5 A135; X20 A90", "feed X10 Z-5; feed X20"],
  ["G1 X20 K-1; Z-10 I2; X40 R-3; W-10", "feed X18; feed X20 Z-1; feed Z-8; feed X24 Z-10; feed X34; ccw X40 Z-13 about Z-13 X34; feed Z-20"],
  ["G1 X20 ,C1; G4 P1.; Z-10,R2; X40", "feed X18; feed X20 Z-1; dwell 1; feed Z-8; cw X24 Z-10 about Z-8 X24; feed X40"],
  ["T101; X0; W1; T102; U0; T0; X0", "tool 1; rapid X-100; rapid Z-49; rapid X-80; rapid X0"],
  ["T10000; X0", "tool 2; stop; rapid X-80", { T10000: 202, 42: "ON" }],
  ["G10 L1 P1 X2; T101; X0; G50 T5100; X0; G51; X0", "tool 1; rapid X2; rapid X-10; rapid X0", { 33: "YASNAC" }],
  ["G50 W-1; Z0; G50 Z5; Z6; G52 X4; X0; G53 X-2", "rapid Z-1; rapid Z0; rapid X4; rapid X-2"],
  ["G55 X0; G110 Z0; G111 Z0; G114 Z0; G129 Z0; G10 L20 P3 Z3; G154 P3 Z0", "rapid X-20; rapid Z1; rapid Z2; rapid Z5; rapid Z20; rapid Z3"],
  ["T101; Z0; X10; G0 G28 U0; X10; Z1; G28 Z60; G29 Z5", "tool 1; rapid Z-50; rapid X-90; rapid X0; rapid X10; rapid Z-49; rapid Z10; rapid Z0; rapid Z10; rapid Z5"],
  ["X10; T101; G28 U0 W0", "rapid X10; tool 1; rapid X0"],
  ["G101 X0; X10; G2 X20 Z-5 I5; G100 X0; G0 X4", "rapid X-10; ccw X-20 Z-5 about Z0 X-20; rapid X4"],
  ["Z5", "rapid Z-5", { 47: "ON" }],
  ["G200 T101 W5 X0", "rapid Z5; tool 1; rapid X-100"],
  ["T303; X10; G42 G1 Z-1; Z-10; G40 X30 I1 K0", "tool 3; rapid X10; feed Z-2; feed Z-10; feed X30"],
  ["T303; X10; G41 G1 Z-1; Z-10; T300 X4", "tool 3; rapid X10; feed X6 Z-2; feed Z-11; feed X4 Z-10"],
  ["T303; X10; G42 G1 Z-1; Z-10; M30", "tool 3; rapid X10; feed Z-2; feed Z-11"],
  ["T303; X10; G42 G1 Z-1; Z-10; G75 X8", "tool 3; rapid X10; feed Z-2; feed Z-11; rapid Z-10; feed X8; rapid X10"],
  ["T101; X10; Z5; G53 X#5041; G53 Z#5042; G53 X#5081", "tool 1; rapid X-90; rapid Z-45; rapid X10; rapid Z5; rapid X-100"],
  ["X30; G90 X20 Z-10 I-1 E.2; X18; G90 X16", "rapid X30; rapid X18; feed X20 Z-10; feed X30; rapid Z0; rapid X16; feed X18 Z-10; feed X30; rapid Z0; rapid X16; feed Z-10; feed X30; rapid Z0"],
  ["T303; X40; G42 G90 X30 Z-10 I-10; G40", "tool 3; rapid X40; rapid X8.8284; feed X28.8284 Z-10; feed X40; rapid Z0"],
  ["X30; G94 U-20 W-2 K-1", "rapid X30; rapid Z-3; feed X10 Z-2; feed Z0; rapid X30"],
  ["X30; G70 P1 Q2; X40; M30; N1 X20; M97 P3; N2 G1 X30; N3 G1 Z-5; M99", "rapid X30; rapid X20; feed Z-5; feed X30; rapid Z0; rapid X40"],
  ["X30; G71 P1 Q2 D3 U2; N1 X20 M8; G1 Z-10 F9 S5 T101; N2 X30; X50", "rapid X30; rapid X24; feed Z-10; feed X26 Z-9; rapid Z0; rapid X22; feed Z-10; feed X32; rapid Z0; rapid X30; rapid X50"],
  ["X30; G72 P1 Q2 D3; N1 G1 Z-5; X10; N2 Z0", "rapid X30; feed Z-3; feed X10; feed X12 Z-2; rapid X30; feed Z-5; feed X10; feed Z0; rapid X30"],
  ["X30; G71 P1 Q2 D9 R1; N1 X28; G1 Z-1; X24 Z-3; N2 X30", "rapid X30; rapid X28; feed Z-1; feed X24 Z-3; feed X30; rapid Z0", { 33: "YASNAC" }],
  ["X30; #1=2; G73 P1 Q2 D#1 I1 K0; N1 X20; N2 G1 X30 W-1", "rapid X30; rapid X32; rapid X22; feed X32 Z-1; rapid X30 Z0; rapid X20; feed X30 Z-1; rapid Z0"],
  ["X30; G74 X26 Z-3 K2 D.5", "rapid X30; feed Z-2; rapid Z-1; feed Z-3; rapid Z0; rapid X26; feed Z-2; rapid Z-1; feed Z-3; rapid X27; rapid Z0; rapid X30"],
  ["X30; G75 U-4 W-3 K2", "rapid X30; feed X26; rapid X30; rapid Z-2; feed X26; rapid X30; rapid Z-3; feed X26; rapid X30; rapid Z0"],
  ["X20; G32 W-5 F1; U2 W-1", "rapid X20; feed Z-5; feed X22 Z-6"],
  ["X10; G92 X20 Z-10 F2; M24; X21; M23", "rapid X10; rapid X20; feed Z-8; feed X16 Z-10; rapid X10; rapid Z0; rapid X21; feed Z-10; rapid X10; rapid Z0"],
  ["X10; G81 Z-5 R-1 L0; U2 L2; G80; X0", "rapid X10; rapid X12; rapid Z-1; feed Z-5; rapid Z0; rapid X14; rapid Z-1; feed Z-5; rapid Z0; rapid X0"],
  ["Z2; G82 W-3 P500; G1 X2", "rapid Z2; feed Z-1; dwell 0.5; rapid Z2; feed X2"],
  ["G83 Z-6 I3 J2 K2", "feed Z-3; rapid Z0; rapid Z-2; feed Z-5; rapid Z0; rapid Z-4; feed Z-6; rapid Z0"],
  ["G85 Z-2; G86 Z-3; G89 Z-4 P1.", "feed Z-2; feed Z0; feed Z-3; rapid Z0; feed Z-4; dwell 1; feed Z0"],
  ["G87 Z-2; G88 Z-3 P1.", "feed Z-2; stop; rapid Z0; feed Z-3; dwell 1; stop; rapid Z0"],
  ["G84 Z-2 F1; G184 Z-3", "feed Z-2; feed Z0; feed Z-3; feed Z0"],
  ["G31 Z-2; G9 G61 X2; G64 G187 E.1; G187", "feed Z-2; rapid X2"],
  ["M154; C10; M19 P350; G98 G5 R90 W-1 F100; M155", "rapid C10; rapid C-10; feed Z-1 C80"],
  ["M17 M8; M18", "coolant flood; coolant off"],
  ["#2003=4; #2703=1; #2803=2; T303; X0; Z0; #8550=303; X#8555; Z[#8556+#8560+#2303]; G52 Z3; X#5202", "tool 3; rapid X5; rapid Z2; rapid X6; rapid Z10; rapid X8"],
];

test.each(PATHS)("%s", (program, expected, settings) => {
  expect(moves(shop(settings), `${CUT}; ${program}`).join("; ")).toBe(expected);
});

/** The codes that reach the equipment, in order, among the moves. */
// prettier-ignore
const EQUIPMENT = [
  ["M133 P900; T101; M134; M135", "M133 M135 M134 M135"],
  ["G95 Z-2 F1; G186 Z-3; G80; X9; G195 X5; G196 U-2", "M133 -2 M134 0 M135 M134 -3 M133 0 M135 0 M133 0 M134 0 M135 M134 0 M133 0 M135"],
  ["G15; G14; Z2; G15; Z2", "G14 -2 G15 2"],
  ["M12 P200", "M12 M13"],
  ..."M10 M11 M13 M14 M15 M21 M22 M31 M33 M36 M37 M41 M42 M43 M44 M85 M86 M88 M93 M94 M104 M105 M110 M111 M114 M115 M119 M143 M144 M145 G105 G159 G160 G161 G198 G199 G211 G212".split(" ").map((code) => [code, code]),
];

test.each(EQUIPMENT)("%s works the equipment", (program, expected) => {
  const { items, error } = run(shop(), "S500", ...lines(program));
  expect([error, items.flatMap((item) => item.code ?? item.to?.[2] ?? []).join(" ")]).toEqual([undefined, expected]);
});

// prettier-ignore
const SPINDLE = [
  ["G50 S800; G97 S900 M3; G50 S2000; S1000 M4", "cw 800; cw 900; cw 1000; ccw 1000"],
  ["S900 M3", "cw 500", { 164: 500 }],
  ["X100; G96 S314.159265 M3; X50; G97", "cw 1000; cw 2000"],
  ["G50 S1500; G96 S100 M3", "cw 1500"],
  ["S900 M3; T101; M11", "cw 900; off; cw 900"],
  ["S900 M3; M38; M39", "cw 900; cw 900 varying; cw 900"],
];

test.each(SPINDLE)("%s turns the spindle so", (program, expected, settings) => {
  const actions = run(shop(settings), ...lines(program)).items.filter(({ type }) => type === "spindle");
  const shown = actions.map(({ direction, rpm, variation }) =>
    direction === "off" ? "off" : `${direction} ${Math.round(rpm)}${variation ? " varying" : ""}`,
  );
  expect(shown.join("; ")).toBe(`${expected}; off`);
});

test.each([
  ["G99 G1 Z-1 F.2; G98 Z-2 F50", [200, 50]],
  ["G96 S314.159265; X100; G1 Z-1; X50", [100, 200]],
  ["G32 U6 W-4 F2", [2500]],
  ["G32 U8 W-3 F2", [2500]],
  ["G98 G1 C360 F79.796453", [360]],
])("%s feeds at %j", (program, feeds) => {
  const cuts = run(shop(), ...lines(`${CUT}; ${program}`)).moves.filter(({ kind }) => kind);
  expect(cuts.map(({ feed }) => Math.round(feed))).toEqual(feeds);
});

test.each([
  ["P1", {}, [0.4, 0.5657, 0.6928, 0.8, 0.8944, 0.9798, 1]],
  ["", { 99: 0.2, 86: 0.1 }, [0.4, 0.6, 0.8, 0.9, 1]],
  ["P9", { 232: 3 }, [0.4, 0.8, 1]],
])("G76 %s with %j cuts to %j", (method, settings, depths) => {
  const { moves } = run(
    shop({ 99: 0.01, ...settings }),
    ...lines(`${CUT}; M24; X30; G76 X18 Z-20 K1 D.4 F2 ${method}`),
  );
  expect(moves.filter(({ geared }) => geared).map(({ to }) => Number((10 - to[0]).toFixed(4)))).toEqual(depths);
});

test.each([
  ["P3", [-0.4, -0.8, -1]],
  ["P4", [-0.4, -1.2, -1]],
])("G76 %s with a 90 degree tool keeps every pass inside the finished groove", (method, starts) => {
  const { moves } = run(shop(), ...lines(`${CUT}; M24; X30; G76 X18 Z-20 K1 D.4 A90 F2 ${method}`));
  const before = moves.filter((_, index) => moves[index + 1]?.geared);
  expect(before.map(({ to }) => Number(to[2].toFixed(4)))).toEqual(starts);
});

/** Where the cutter's centre is over the work, at the end and the middle of each feed. */
function overWork(program) {
  const { moves, error } = run(BARE_WITH_C, ...lines(program));
  expect(error).toBeUndefined();
  return moves.flatMap(({ kind, to }, index) =>
    (kind ? [0.5, 1] : []).map((share) => {
      const [radius, degrees] = [0, 5].map((axis) => to[axis] * share + moves[index - 1].to[axis] * (1 - share));
      return [radius * Math.cos((degrees * Math.PI) / 180), radius * Math.sin((degrees * Math.PI) / 180)];
    }),
  );
}
const BARE_WITH_C = {
  ...BARE,
  machine: { ...BARE.machine, axes: BARE.machine.axes.with(5, { ...BARE.machine.axes[2], min: -1e9, max: 1e9 }) },
};

test("G112 cuts a compensated square and a circle with X and C, on a machine without Y", () => {
  const square = overWork(
    "G10 L10 P4 R2; T404; X40; G17 G112 G98 F100; G42 X10 Y0; G1 Y10; X-10; Y-10; X10; Y0; G40 G0 X20; G113",
  );
  expect(square.length).toBeGreaterThan(100);
  for (const [x, y] of square) expect(Math.abs(Math.max(Math.abs(x), Math.abs(y)) - 12)).toBeLessThan(0.01);
  for (const [x, y] of overWork("X40; G17 G112 G98 F100; G2 I-5; G113"))
    expect(Math.abs(Math.hypot(x - 15, y) - 5)).toBeLessThan(0.01);
  expect(moves(BARE_WITH_C, "X40; G17 G112; X0 Y5; G113 G18; X30").at(-1)).toBe("rapid X30");
});

test("G77 keeps the cutter's edge on the flats", () => {
  const square = overWork("X60; G77 J10 L4 R3 I0").slice(1);
  for (const [x, y] of square)
    expect(Math.abs(Math.hypot(Math.max(Math.abs(x) - 10, 0), Math.max(Math.abs(y) - 10, 0)) - 3)).toBeLessThan(0.01);
  expect(new Set(square.map((point) => point.map((value) => value > 0).join())).size).toBe(4);
  const flat = overWork("X60; G77 J10 K30 R3 I90").slice(1);
  for (const [, y] of flat) expect(Math.abs(y - 13)).toBeLessThan(0.01);
  expect(Math.hypot(...flat.at(-1))).toBeCloseTo(18);
});

// prettier-ignore
const REFUSALS = [
  ["X1 U1", "both X and U"], ["G91", "not a code"], ["G20", "converts nothing"], ["X40000", "up to 39300"],
  ["M5; G1 X1", "which is stopped"], ["G98 F100; G99 G1 X1", "no feed rate"], ["G96", "no surface speed"],
  ["G0 X1 A5", "A is the angle"], ["G1 X1 Z1 A5", "not both"], ["G1 X1 A180", "never gets"],
  ["G1 X9 I1", "along Z alone"], ["G1 X9 Z1 R1", "alone"], ["G1 X9 K1 R1", "twice"], ["G0 X9 ,R1", "belongs on"],
  ["G1 X9 K1; Z-5", "move"], ["G1 X2 K-5; Z-9", "fit"], ["G2 X1 R200000", "as a line"], ["G53 G2 X1 R5", "G53"],
  ["T151", "no offset 51"], ["T10001", "group 10001"], ["T901", "no station 9", { P65: 8 }], ["G51", "YASNAC"],
  ["G10 L3 P1", "no table"], ["G10 L2 P1 R1", "no nose"], ["#2301=10", "tip direction"], ["#1=#8553", "#8550"],
  ["G70 P1 Q2", "no block N1"], ["G70 P1 Q2; N1", "no block N2"],
  ["X30; G71 P1 Q2; N1 X20; G1 Z-5; X10; N2 Z-9", "makes a pocket"],
  ["X30; G71 P1 Q2; N1 X20; G1 Z-5; X24 Z-3; N2 Z-9", "turns back along Z"],
  ["X30; G71 P1 Q2; N1 X20 Z0; G1 X40 Z-5; N2 Z-9", "last block"],
  ["X30; G71 P1 Q2; N1 Z-1; N2 G1 Z-9", "block P must move X"],
  ["X30; G71 P1 Q2; N1 X20; N2 G32 Z-9", "part of a profile"],
  [`X30; G71 P1 Q2; N1 G1 X20; ${"W-1; ".repeat(130)}N2 X30`, "over 120 moves"],
  ["G73 P1 Q2 D2.", "605"], ["G32 Z-1 Q90.", "605"], ["G32 Z-1 Q360001", "start angle"], ["G32 Z0", "no length"],
  ["X30; G76 X20 Z-9 D1", "height"], ["X30; G76 X20 Z-9 K1 D1", "setting 86", { 86: 1 }], ["G92 Z-9", "come back through"],
  ["G74 X5", "no bottom"], ["G74 Z-50 K.001", "over 10000"], ["G83 Z-5 Q1 I1", "both kinds"], ["G81 R1", "bottom"],
  ["G81 R1", "setting 28", { 28: "OFF" }], ["M133; G86 Z-1", "live tool"], ["G14; M143", "G15"], ["M8", "locked", { 32: "OFF" }],
  ["X20; G17 G112 G98; G1 X-5", "crosses"], ["G98 G5 R1 W-9", "a turn"], ["G77 J5 R1", "one of the two"],
];

test.each(REFUSALS)("%s is refused: %s", (program, message, settings) => {
  expect(refusal(shop(settings), ...lines(`${CUT}; ${program}`))).toContain(message);
});

test.each([
  ["G105", "G105 (feed the bar)"],
  ["G14", "second spindle"],
  ["M133 P100", "live tool"],
  ["M154", "needs a C axis"],
  ["M19", "orient"],
  ["Y1", "no Y axis"],
])("a two-axis lathe refuses %s by name", (program, message) => {
  expect(refusal(BARE, program)).toContain(message);
});

test.each([
  [{}, "G0 G18 G113 G21 G40 G80 G99 G54 G97 G64 G15 M5 M9 M23"],
  [{ 56: "OFF" }, "G1 G17 G113 G21 G40 G80 G98 G55 G96 G61 G15 M5 M9 M23"],
])("with %j, M2 leaves %s", (settings, expected) => {
  const { cnc } = run(shop(settings), "T101", "G1 G17 G98 G55 G61 G96 S9 M24", "G52 X1", "M2");
  expect([haasLathe.activeCodes(cnc).join(" "), cnc.frame.tool[0], cnc.frame.shift[0]]).toEqual([expected, 0, 0]);
});

test("every code of the lathe's own is in a test above", () => {
  const tested = new Set(readFileSync(fileURLToPath(import.meta.url), "utf8").match(/\b[GM]\d+/g));
  const own = Object.entries(haasLathe.codes.table).filter(([name, code]) => code !== commonCodes[name] && name[1]);
  const untested = own.map(([name]) => name).filter((name) => !tested.has(name));
  // Those between G114 and G129 come from one list.
  expect(untested.filter((name) => !/^G1(1[5-9]|2[0-8])$/.test(name))).toEqual([]);
});

test("the example runs to its end on the bench lathe", () => {
  const text = readFileSync(new URL("../../../../examples/haas-lathe/handle-stud.nc", import.meta.url), "utf8");
  const { error, moves } = run({ dialect: "haas-lathe", machine: loadBenchLathe("inch").machine }, text);
  expect(error).toBeUndefined();
  expect((moves.findLast(({ geared }) => geared).to[0] * 2) / 25.4).toBeCloseTo(0.4387, 4);
});

test("the reference lists the dialect's codes", async () => {
  const page = fileURLToPath(new URL("../../../../docs/dialects/haas-lathe.md", import.meta.url));
  await expect(await withCodeTable(page, haasLathe)).toMatchFileSnapshot(page);
});
