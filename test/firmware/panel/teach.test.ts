import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const INCH_AXIS = { stepsPerUnit: 10_160, maxRate: 240, acceleration: 40, min: -8, max: 8 };

function teaching(dialect, units, { program = "", setUp = [], down = 0, axes = {}, xs = false } = {}) {
  const own = units === "inch" ? INCH_AXIS : {};
  const lathe = dialect === "haas-lathe";
  const file = { dialect, units, axes: { X: own, Y: lathe ? null : own, Z: own, ...axes } };
  const m = new TestPendant(file, { programs: { "t.nc": program }, xs });
  for (const [command, more] of setUp) {
    m.send(command, more);
    expect(m.finish().alarm).toBeUndefined();
  }
  m.jogBy = (by) => (m.do("jog", { by }), m);
  m.saved = () => m.mill.card.get("programs/t.nc").toString();
  m.press("PROG", "ENTER").soft("EDIT");
  return m.press(...Array(down).fill("DOWN"), "F6", "F6").soft("TEACH");
}

/** Runs the program, and gives how near the motors came to each place that they missed, in order. */
function misses(m, places) {
  const nearest = places.map(() => Infinity);
  m.send("run", { program: "t.nc" });
  m.until(() => m.state !== "idle");
  for (let next = 0; m.state !== "idle" && m.state !== "alarm"; m.mill.advance(2)) {
    if (m.state === "held") m.send("start");
    const distance = Math.hypot(...m.at.map((at, axis) => at - places[next][axis]));
    nearest[next] = Math.min(nearest[next], distance);
    if (distance < 0.03 && next < places.length - 1) next++;
  }
  expect(m.status().alarm).toBeUndefined();
  return nearest.filter((distance) => distance > 0.03);
}

const mill = (work, code) => [
  ["setWork", { work, offset: { X: 3, Y: -2, Z: -4 } }],
  ["setTool", { tool: 2, length: -1.5 }],
  ["mdi", { text: `T2 M6\n${code}` }],
];

test.each([
  ["grbl", "inch", mill(2, "G55 G91"), /^G20 G90 G55 G43 H2 G0 X-0.0787 Y0.1181 Z0.1772\n/],
  [
    "grbl",
    "mm",
    mill(1, ""),
    /^G21 G90 G54 G43 H2 G0 X-2. Y3. Z4.5\nG1 X-2. Y3. Z4. F100.\nG17 G2 X0. Y3. I1. J0. F100.\n/,
  ],
  ["haas", "inch", mill(2, "G55"), /^G90 G55 G43 H2 G0 X-0.0787 Y0.1181 Z0.1772\n/],
  ["haas", "mm", mill(1, ""), /Z4.5\n/],
  ["fadal1", "inch", mill(2, "E2"), /^G90 E2 G43 H2 G0 X-0.0787 Y0.1181 Z0.1772\n/],
  ["fadal2", "mm", mill(1, "E1"), /Z4.5\n/],
  ["mx4", "mm", mill(2, "G55"), /^G20 G90 G55 G43 H2 G0 X-2. Y3. Z4.5\n/],
  ["techno", "inch", mill(1, ""), /^G70 G90 G54 G43 H2 G0 X-0.0787 /],
])("a program taught in %s and %s comes back to its places", (dialect, units, setUp, text) => {
  const m = teaching(dialect, units, { setUp });
  const [x, y, z] = m.at;
  m.jogBy({ X: 1 - x, Y: 1 - y, Z: -1 - z })
    .soft("RAPID")
    .shot("teach-proposal")
    .press("ENTER");
  m.jogBy({ Z: -0.5 }).soft("FEED").press("ENTER");
  m.jogBy({ X: 1, Y: 1 }).soft("ARC MID").shot("teach").jogBy({ X: 1, Y: -1 }).soft("ARC END").press("ENTER");
  m.jogBy({ Z: 1 }).soft("RAPID").press("ENTER").soft("SAVE");
  expect(m.saved()).toMatch(text);
  m.jogBy({ X: -5, Y: 2, Z: 2 });
  expect(
    misses(m, [
      [1, 1, -1],
      [1, 1, -1.5],
      [2, 2, -1.5],
      [3, 1, -1.5],
    ]),
  ).toEqual([]);
  m.at.forEach((at, axis) => expect(at).toBeCloseTo([3, 1, -0.5][axis], 2));
});

test("a lathe is taught in diameters, with its tool's offsets", () => {
  const setUp = [["mdi", { text: "G10 L10 P1 X4. Z-1.\nT101" }]];
  const m = teaching("haas-lathe", "mm", { setUp, program: "G97 S2000 M3\n" });
  const [x, , z] = m.at;
  m.jogBy({ X: 3 - x, Z: -z })
    .soft("RAPID")
    .press("ENTER");
  m.jogBy({ X: 1, Z: -1 }).soft("ARC MID").jogBy({ X: -1, Z: -1 }).soft("ARC END").press("ENTER").soft("SAVE");
  expect(m.saved()).toMatch(/T101 G0 X2. Z1.\nG18 G3 X2. Z-1. I0. K-1. F0.05\n/);
  m.jogBy({ X: 3, Z: 3 });
  expect(
    misses(m, [
      [3, 0, 0],
      [4, 0, -1],
    ]),
  ).toEqual([]);
  expect(m.at).toEqual([3, 0, -2]);
});

test("a Fadal's rotary word has the sign of the way to turn", () => {
  const m = teaching("fadal2", "mm", { program: "G90 G0 X0. A0.\n", axes: { A: { stepsPerUnit: 10 } } });
  expect(m.jogBy({ A: -30 }).soft("RAPID").screen).toContain("A-330.");
});

test("among other moves, a block is in the program's own units and offsets, and can be altered, on XS too", () => {
  const program = "G20 G0 X0 Y0 Z0\nG92 X1\nG1 Y0.1 F30\nY0.2\n";
  const m = teaching("grbl", "mm", { program, down: 2, xs: true });
  m.jogBy({ X: 2.54 }).soft("FEED").press("DEL", "DEL", "5", "ENTER");
  expect(m.screen).toContain("The moves below were in G1");
  expect(m.soft("SAVE").saved()).toBe(program.replace("F30\n", "F30\nG1 X1.1 Y0. Z0. F35\n"));
});

test.each([
  ["T3 M6\n", "RAPID", "The program has tool 3 here"],
  ["M30\n", "RAPID", "never comes to the line"],
  ["G91 G0 X1\nX1\n", "RAPID", "G91 in force"],
  ["G1 X1\n", "RAPID", "because of line 1 of"],
  ["", "ARC", "An arc needs a start"],
  ["G0 X-1\n", "ARC", "lie on one line"],
  ["G0 X-1 Z1\n", "ARC", "only X and Y may move"],
])("after %j, %s is refused", (program, key, why) => {
  const m = teaching("grbl", "mm", { program });
  if (key === "ARC") m.soft("ARC MID").jogBy({ X: 1 });
  expect(m.soft(key === "ARC" ? "ARC END" : key).screen).toContain(why);
});

test("a place is not taught into a cycle", () => {
  const m = teaching("fadal2", "mm", { program: "G81 G98 X1. Z-1. R0+0. F100.\n" });
  expect(m.soft("RAPID").screen).toContain("A cycle is in force");
});
