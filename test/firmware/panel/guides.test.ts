import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const STOCK = { min: [10, 20, -90], max: [50, 46, -60], bore: { x: 31.3, y: 33.1, diameterMm: 16 } };
const SETTER = { position: { X: -20, Y: -20, Z: -20 }, depth: 60, seekRate: 1200, locateRate: 120 };
const TWO_STEPS = 0.0051;

function mill(file = {}, options = {}) {
  const m = new TestPendant({ units: "mm", axes: { Z: { max: 0 } }, ...file }, options);
  m.mechanics.stock = STOCK;
  return m;
}

/** In place of a long stretch at the jog keys. */
function bring(m, X, Y, Z) {
  const [x, y, z] = m.at;
  m.do("jog", { by: { X: X - x, Y: Y - y, Z: Z - z } });
  return m;
}

/** Opens a guide, and fills its form: a number of → presses, or a text, for each label. */
function begin(m, guide, form = {}) {
  m.press("OFFSET").soft("GUIDES").choose(guide);
  for (const [label, value] of Object.entries(form)) {
    m.press("HOME");
    for (let rows = 0; !m.marked.includes(label); rows++, m.press("DOWN")) expect(rows, m.screen).toBeLessThan(7);
    if (typeof value === "string") m.enter(value);
    else m.press(...Array(value).fill("RIGHT"));
  }
  return m.shot(`form-${guide.split(" ")[0]}`).soft("BEGIN");
}

function start(m) {
  m.button("start").wait();
  m.mill.advance(150);
  return m;
}

function expectNear(values, wanted) {
  wanted.forEach((value, axis) => expect(Math.abs(values[axis] - value), `${values}`).toBeLessThan(TWO_STEPS));
}

const PROBE = { Touch: 1, Stylus: "4", Search: "12" };

test("an edge is found by the jog keys, with the finder's radius and the paper", () => {
  const m = bring(mill(), 53, 30, -65);
  m.press("JOG", "ENTER").choose("Edge");
  expect(m.soft("BEGIN").screen).toContain("Enter the finder's diameter first");
  begin(m, "Edge", { Work: "55", Edge: 1, Finder: "5", Gauge: ".1" });
  expect(m.shot("edge").screen).toContain("Jog X- until the finder just holds");
  expect(m.button("start").screen).toContain("START has nothing to do");
  m.press("JOG-", "JOG-", "JOG-", "JOG-").wait();
  expect(m.press("ENTER").screen).toContain("G55 X: 0.000 → 50.000");
  expect(m.press("JOG+").soft("STORE").screen).toContain("Stored");
  m.mdi("G55 G0 X0");
  expect(m.at[0]).toBe(50);
});

test.each([
  [
    "Corner",
    { Corner: 3 },
    [
      [52, 40],
      [45, 48],
    ],
    [50, 46],
    "",
  ],
  [
    "Midpoint",
    {},
    [
      [8, 30],
      [52, 40],
    ],
    [30],
    "Width 40.000",
  ],
  [
    "Bore",
    {},
    [
      [37.3, 33.1],
      [26.5, 36.7],
      [34.9, 28.3],
    ],
    [31.3, 33.1],
    "Diameter 16.000",
  ],
  [
    "Boss",
    {},
    [
      [20, 33],
      [40, 33],
      [36, 25],
      [24, 41],
    ],
    [30, 33],
    "Diameter 16.000",
  ],
])("%s by hand", (guide, form, touches, zero, size) => {
  const m = begin(mill(), guide, { ...form, Finder: "4" });
  for (const [x, y] of touches) bring(m, x, y, -65).soft("RECORD");
  if (touches.length === 3) m.soft("ENOUGH");
  expect(m.shot(`found-${guide}`).soft("STORE").screen).toContain(size);
  m.run("G0 X0 Y0", "M2");
  expectNear(m.at, zero);
});

test("touches in a line make no circle, and one can be taken back", () => {
  const m = begin(mill(), "Bore", { Finder: "0" });
  for (const x of [1, 2, 3]) bring(m, x, 0, 0).soft("RECORD");
  expect(m.soft("ENOUGH").screen).toContain("too nearly in a line");
  expect(m.soft("UNDO").screen).toContain("Touch 3 of 4");
});

test.each([
  ["Edge", { Edge: 2 }, [[20, 15]], [0, 20], ""],
  [
    "Corner",
    {},
    [
      [5, 25],
      [15, 16],
    ],
    [10, 20],
    "",
  ],
  [
    "Midpoint",
    { Middle: 1 },
    [
      [15, 14],
      [15, 50],
    ],
    [0, 33],
    "Width 26.00",
  ],
  ["Midpoint", { Middle: 2 }, [[30, 33.1]], [31.3], "Width 16.00"],
  ["Bore", {}, [[29, 35]], [31.3, 33.1], "Diameter 16.00"],
])("%s by probe", (guide, form, places, zero, size) => {
  const m = begin(mill(), guide, { ...PROBE, ...form });
  for (const [x, y] of places) {
    bring(m, x, y, -35).mechanics.tool = { lengthMm: 30, stylusRadiusMm: 2 };
    expect(start(m.shot(`probe-${guide}`)).at).toEqual([x, y, -35]);
  }
  expect(m.soft("STORE").shot(`stored-${guide}`).screen).toContain(size);
  m.run("G0 X0 Y0", "M2");
  expectNear(m.at, zero);
});

test("a probe that is held goes on, and one that is reset, misses or is stuck stores nothing", () => {
  const m = begin(bring(mill(), 0, 30, -65), "Edge", PROBE);
  m.mechanics.tool = { lengthMm: 0, stylusRadiusMm: 2 };
  m.send("spindle", { direction: "cw", rpm: 500 });
  expect(m.button("start").screen).toContain("a probe must not turn");
  m.soft("SPINDLE").button("start").button("hold").press("RESET");
  expect(m.screen).toContain("Touch 1 of 1");
  m.set("probe", true);
  expect(start(m).screen).toContain("touching before the move");
  m.set("probe", undefined);
  expect(start(bring(m.press("RESET"), -10, 30, -65)).screen).toContain("touched nothing in X+");
  expect(start(bring(m.press("RESET"), 195, 30, -65)).screen).toContain("soft limit in X+");
  expect(m.at[0]).toBe(200);
  bring(m.press("RESET"), 0, 30, -65).button("start").button("hold");
  expect(m.wait().state).toBe("held");
  start(m).soft("STORE");
  const { offsets, touches } = m.status();
  expectNear([offsets.work.X, touches[0].X], [10, 8]);
});

test("START in a guide never goes on with a held job", () => {
  const m = mill();
  m.run("M0", "G0 X9");
  expect(begin(m, "Edge", PROBE).button("start").screen).toContain("A job is under way");
  expect(m.wait().state).toBe("held");
});

const LENGTHS = { 1: 20, 2: 31.5 };
/** A tool change, and a move to Z0 with that tool's length. */
const TO_ZERO = {
  grbl: (tool) => [`T${tool} M6`, `G43 H${tool} G0 Z0`, "M0", "G49", "M2"],
  haas: (tool) => [`T${tool} M6`, `G43 H${tool} G0 Z0`, "M0", "M30"],
  fadal1: (tool) => [`M6 T${tool}`, `G90 G0 H${tool} E1 Z0`, "M0", "M2"],
  fadal2: (tool) => [`M6 T${tool}`, `G90 G0 H${tool} E1 Z0`, "M0", "M2"],
  mx4: (tool) => [`T${tool} M6`, `G43 H${tool} G0 Z0`, "M0", "M30"],
  techno: (tool) => [`T${tool} M6`, `G43 H${tool} G0 Z0`, "M0", "G49", "M30"],
};

function expectTipsOnTop(m, dialect) {
  for (const tool of [1, 2]) {
    bring(m, 0, 0, -20).run(...TO_ZERO[dialect](tool));
    m.mechanics.tool = { lengthMm: LENGTHS[tool] };
    if (m.status().prompt?.tool) m.do("start");
    expect(m.status().prompt?.reason, m.screen).toBe("stop");
    expectNear([m.at[2] - LENGTHS[tool]], [STOCK.max[2]]);
    m.finish();
  }
}

test.each(Object.keys(TO_ZERO))("%s: tools set on a block, then Z touched off with one, cut at the top", (dialect) => {
  const m = begin(mill({ dialect }), "Set tools", { Last: "2", Gauge: "10", stands: 1 });
  for (const tool of [1, 2]) {
    expect(start(m.shot("tool-next")).screen).toContain(`Load T${tool}`);
    expect(m.at[2]).toBe(0);
    bring(start(m), 0, 0, -90 + LENGTHS[tool])
      .shot("tool-touch")
      .soft("RECORD");
  }
  expect(m.shot("tools-stored").screen).toContain("T2: 0.000 → -68.500");
  begin(m, "Touch off Z", { Work: dialect.startsWith("fadal") ? "1" : "54", Gauge: ".1" });
  bring(m, 20, 25, -59.9 + LENGTHS[2]).soft("RECORD");
  expect(m.shot("z").soft("STORE").screen).toContain("Z: 0.000 → 40.000, with T2's");
  expectTipsOnTop(m, dialect);
});

test.each(["haas", "fadal2"])("%s: tools set on the work's own Z0 need no more", (dialect) => {
  const m = mill({ dialect });
  m.send("setWork", { work: 1, offset: { Z: -7 } });
  if (dialect === "fadal2") m.mdi("G90 E1");
  begin(m, "Set tools", { Last: "2", Gauge: "10" });
  for (const tool of [1, 2]) bring(start(start(m)), 20, 25, -50 + LENGTHS[tool]).press("ENTER");
  expectTipsOnTop(m, dialect);
});

test.each(["grbl", "haas", "fadal2"])("%s: tools measured on the setter, then Z probed with one", (dialect) => {
  const m = mill({ dialect, toolChange: { setter: SETTER } });
  m.mechanics.toolSetter = { x: -20, y: -20, z: -70, diameterMm: 10 };
  begin(m, "Set tools", { Last: "2" });
  for (const tool of [1, 2]) {
    start(m).mechanics.tool = { lengthMm: LENGTHS[tool], stylusRadiusMm: 0 };
    start(m);
  }
  expect(m.screen).toContain("T1: 0.000 → -50.000\nT2: 0.000 → -38.500");
  begin(m, "Touch off Z", { Work: dialect === "fadal2" ? "1" : "54", Touch: 1 });
  start(bring(m, 15, 25, -25)).soft("STORE");
  expectTipsOnTop(m, dialect);
});

test("a lathe's tools are set on a diameter and a face, and a new face with one of them", () => {
  const m = new TestPendant({ dialect: "haas-lathe", units: "mm", axes: { Y: null } });
  begin(m, "Set tools", { Last: "2" });
  for (const [x, z] of [
    [-40, -70],
    [-45, -60],
  ]) {
    start(start(m)).do("jog", { by: { X: x - m.at[0], Z: z - m.at[2] } });
    m.shot("lathe-guide").soft("RECORD").enter("30").soft("RECORD");
  }
  begin(m, "Touch off Z").do("jog", { by: { Z: 8 } });
  m.soft("RECORD").soft("STORE").run("T101", "G0 X30. Z0", "M30");
  m.finish();
  expect(m.at).toEqual([-40, 0, -62]);
});

test("a machine with a tool-change program loads each tool through it, from the top", () => {
  const m = mill(
    { dialect: "haas", toolChange: { program: "change.nc" } },
    { programs: { "change.nc": "G53 G0 X-90.\nM99\n" } },
  );
  start(begin(bring(m, 20, 25, -40), "Set tools", { First: "3" }));
  expect(m.status()).toMatchObject({ state: "idle", tool: 3 });
  expect([m.mechanics.extent(0)[0], ...m.at]).toEqual([-36_000, 20, 25, 0]);
  expect(m.screen).toContain("Jog Z- until the tool");
});

test("in inches, a finder's diameter is in inches", () => {
  const m = begin(new TestPendant({ dialect: "fadal2", units: "inch" }), "Edge", { Finder: ".2" });
  expect(m.soft("RECORD").soft("STORE").screen).toContain("HOME E0 X: 0.0000 → 0.1000");
});
