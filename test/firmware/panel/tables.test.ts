import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const open = (file, item) => new TestPendant({ units: "mm", ...file }).press("MENU").choose(item);
const stored = (m) => m.send("tables").tables;

function powerCycle(m) {
  m.mill.cutPower();
  m.powerOn();
  return m;
}

test.each([
  ["haas", "#500", "G0 X#500"],
  ["grbl", "#4999", "G0 X#4999"],
  ["fadal2", "R7", "G90 G0 X+R7"],
  ["fadal2", "V100", "#R1=V100\nG90 G0 X+R1"],
])("%s: a program reads %s as it was entered", (dialect, name, block) => {
  const m = open({ dialect }, "Variables").type(name).press("DOWN");
  expect(m.enter("12.5").shot(`variables-${dialect}`).screen).toContain(`${name}: empty → 12.5`);
  m.mdi(block);
  expect(m.at[0]).toBe(12.5);
  expect(m.soft("EMPTY").soft("EMPTY").screen).toContain(`${name} empty`);
});

test("variables are locked by setting 120 and in a cut, and clearing them leaves the counters", () => {
  const m = open({ dialect: "haas", settings: { 120: "ON" } }, "Variables");
  m.run("#100=0", "#999=2", "M30");
  expect(m.screen).toContain("#100 0\n#101 empty");
  expect(m.enter("1").screen).toContain("locked by setting 120");
  m.send("setSetting", { name: "120", value: "OFF" });
  m.begin("G1 X50. F600.", "M0", "G0 Y#100", "M30");
  expect(m.button("hold").enter("1").screen).toContain("have been read with the old value");
  m.do("start");
  m.enter("7").finish();
  expect(m.at[1]).toBe(7);
  m.soft("CLR ALL").soft("CLEAR");
  expect(stored(m).columns).not.toHaveProperty("haasVariable");
  expect(stored(m).columns.haasParts).toEqual({ 1: 2, 2: 2 });
  expect(open({ dialect: "techno" }, "Variables").screen).toContain("has no variables");
});

test("a setting is chosen or typed, refused when wrong, kept, and put back", () => {
  const m = open({ dialect: "haas", settings: { 44: 60 } }, "Settings").shot("settings");
  expect(m.type("44").press("DOWN").screen).toContain("44 is 60 (machine file)");
  expect(m.enter("101").screen).toContain("Make it a number from 1 to 100");
  expect(() => m.send("setSetting", { name: "33", value: "FADAL" })).toThrow("FANUC or HAAS or YASNAC");
  m.enter("70").type("162").press("DOWN", "ENTER").shot("setting-choice").choose("ON");
  powerCycle(m).mdi("G0 X5");
  expect(m.at[0]).toBe(5);
  m.press("MENU").choose("Settings").type("ARC").press("DOWN").soft("DEFAULT").soft("DROP");
  expect(m.shot("setting-dropped").screen).toContain("70 → 60");
  expect(stored(m).settings).toEqual({ 162: "ON" });
});

test("a lock's own setting can be changed, unless the key switch is on", () => {
  const m = open({ dialect: "haas", settings: { 8: "ON", 119: "ON", 120: "ON" } }, "Settings");
  m.set("lock", true);
  expect(m.type("119").press("DOWN").enter("OFF").screen).toContain("key switch locks the settings");
  m.set("lock", false);
  expect(stored(m.enter("OFF")).settings).toEqual({ 119: "OFF" });
});

test("named settings act, and a length is in the machine's units", () => {
  const fadal = open({ dialect: "fadal2" }, "Settings").shot("setp");
  expect(fadal.enter("G1 G99").screen).toContain("DEFAULT cannot be G1 G99");
  fadal.press("BACK").type("FLOOD").press("DOWN").enter("M7=FLOOD").mdi("M7");
  expect(fadal.outputs).toEqual(["flood"]);
  const techno = open({ dialect: "techno", units: "inch" }, "Settings").type("CUTTING").press("DOWN");
  expect(techno.enter("60").shot("settings-techno").screen).toContain("19.685 → 60");
  expect(techno.run("G1 X2", "M30").seconds).toBeCloseTo(2, 0);
});

test("backlash is written to the machine file, and taken up after a restart", () => {
  const m = open({ axes: { Y: { backlash: 0.05 } } }, "Settings").soft("BACKLASH");
  expect(m.enter("25").screen).toContain("Backlash is from 0 to 2.000");
  expect(m.enter(".1").soft("WRITE").shot("backlash").screen).toContain("X 0.000 0.100\nY 0.050 0.050");
  m.soft("RESTART").soft("RESTART").mill.advance(500);
  m.mdi("G0 X1");
  const [before] = m.steps;
  m.mdi("G0 X0");
  expect(before - m.steps[0]).toBe(440);
  m.press("MENU").choose("Settings").soft("BACKLASH").begin("G1 X50 F100");
  expect(m.enter("0").screen).toContain("while the machine is running");
});

test("timers count, and each is zeroed after a question", () => {
  const m = open({ dialect: "haas" }, "Timers");
  for (const x of [30, 0]) m.run(`G1 X${x}. F600.`, "M30");
  expect(m.shot("timers").screen).toMatch(/Parts 2\nThis job 0:03[^]*in all 0:06[^]*#3901 2\n.*#3902 2/);
  m.soft("ZERO").soft("ZERO").press("END").soft("ZERO").soft("ZERO");
  expect(m.press("UP", "UP").soft("ZERO").screen).toContain("cannot be zeroed");
  expect(powerCycle(m).press("MENU").choose("Timers").screen).toMatch(/Parts 0[^]*in all 0:06[^]*#3901 2\n.*#3902 0/);
});

/** Three seconds of feed with tool 2, among slow rapids and a dwell. */
const CUT = {
  grbl: ["T2 M6", "G0 X-100", "G1 X-70 F600", "G4 P2", "G0 X0", "M2"],
  haas: ["T2 M6", "G0 X-100.", "G1 X-70. F600.", "G4 P2.", "G0 X0", "M30"],
  fadal2: ["G90 G0 H2 X-100.", "G1 X-70. F600.", "G4 P2000", "G0 H0 X0", "M2"],
  "haas-lathe": ["T202", "G0 Z-100.", "G98 G1 Z-70. F600.", "G4 P2.", "G0 Z0", "M30"],
};

test.each(Object.keys(CUT))("%s: a tool wears only in feed, warns at its limit, and holds its next use", (dialect) => {
  const m = open({ dialect }, "Timers").soft("LIFE").press("HOME", "DOWN").enter(".08");
  const holds = () => {
    const reasons = [];
    for (let { prompt } = m.run(...CUT[dialect]); prompt; { prompt } = m.do("start")) reasons.push(prompt.text);
    return reasons.filter((text) => text.includes("T2 has come to the end of its life")).length;
  };
  const warnings = () => m.events.filter(({ text }) => text?.includes("allowed time")).length;
  expect([holds(), warnings()]).toEqual([0, 0]);
  expect(m.shot("life").screen).toMatch(/2 0.[01] 0.1 1 - (3[4-9]|40)%/);
  expect([holds(), warnings()]).toEqual([0, 1]);
  powerCycle(m);
  expect([holds(), warnings()]).toEqual([1, 1]);
  m.press("OFFSET", "OFFSET", "HOME", "DOWN").soft("MORE").soft("LIFE");
  expect(m.press("UP").shot("life-worn").screen).toContain("3 - WORN");
  m.press("DOWN").soft("RENEW").soft("RENEW").enter("0").press("RIGHT", "RIGHT").enter("2");
  expect([holds(), holds(), holds()]).toEqual([0, 0, 1]);
});

test("macros see the same times, and a dry run wears nothing", () => {
  const fadal = new TestPendant({ dialect: "fadal2", units: "mm", settings: { TIMERS: "ON" } });
  fadal.run("G90 H2", "G1 X30. F600.", "#TU2=1", "X60.", "#V1=TU2", "M2");
  expect(60 * stored(fadal).columns.fadalV[1]).toBeCloseTo(63, 0);
  const haas = new TestPendant({ dialect: "haas", units: "mm" });
  for (const dryRun of [false, true]) {
    haas.send("switch", { dryRun });
    haas.begin(...CUT.haas.slice(0, -1), "T1 M6", "#100=#5402", "#101=#5502", "M30");
    haas.finish();
    const { 100: feed, 101: total } = stored(haas).columns.haasVariable;
    expect(feed).toBeCloseTo(3, 0);
    expect(total).toBeGreaterThan(6.5);
  }
});

test("speeds and feeds are worked out both ways, and held to the machine", () => {
  const m = open({ spindle: { maxRpm: 8000 }, axes: { Z: { maxRate: 500 } } }, "Speeds");
  expect(m.shot("speeds-limited").screen).toMatch(/rpm 8000\nFeed, mm\/min 480\nHeld to the machine's top speed/);
  m.press("RIGHT", "RIGHT", "DOWN", "DOWN").enter("10").press("DOWN").enter("4").press("DOWN").enter("100");
  expect(m.press("DOWN").enter(".05").shot("speeds").screen).toMatch(/rpm 3183\nFeed, mm\/min 637\n.*starting/);
  m.press("DOWN").enter("2000").press("DOWN").enter("800");
  expect(m.screen).toContain("m/min 62.8\nChip load, mm 0.100");
  expect(m.soft("INCH").screen).toContain("ft/min 206.1\nChip load, in 0.0039\nSpindle, rpm 2000\nFeed, in/min 31.5");
  expect(m.enter("0").screen).toContain("above zero");
  m.soft("TAP").press("HOME", "DOWN", "DOWN").enter("16").press("DOWN", "DOWN").enter("200");
  expect(m.screen).toContain("Feed, in/min 12.500");
  expect(m.enter("900").shot("tap").screen).toContain("rpm 314\nFeed, in/min 19.625\nHeld to the machine's top feed");
});

test("a rigid tap is a use of its tool, and wears it", () => {
  const m = new TestPendant({ dialect: "haas", units: "mm", spindle: { encoderCounts: 1024 } });
  m.send("setLife", { tool: 1, allowedSeconds: 1 });
  m.begin("T1 M6", "G0 Z2.", "S600 M3", "G84 Z-8. R2. F600.", "M30");
  m.finish();
  expect(stored(m).columns.toolFeedSeconds[1]).toBeGreaterThan(1.8);
  expect(m.run("G0 Z2.", "S600 M3", "G84 Z-8. R2. F600.", "M30").prompt.text).toContain("end of its life");
  expect(m.at[2]).toBe(2);
});
