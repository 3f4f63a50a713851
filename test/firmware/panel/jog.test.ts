import { describe, expect, test } from "vitest";
import { KEYS } from "../../../firmware/board/pendant.ts";
import { TestPendant } from "../../support/pendant.ts";

const HOMING = { max: 0, homing: { direction: "plus" } };
const HOMED = { axes: { X: HOMING, Y: HOMING, Z: HOMING } };

describe("jogging", () => {
  test("a tap is one step on the chosen axis", () => {
    const m = new TestPendant();
    m.press("JOG", "Y", "JOG+", "RIGHT", "JOG+", "Z", "LEFT", "LEFT", "JOG-").wait();
    expect(m.at).toEqual([0, 1.1, -0.01]);
    expect(m.shot("jog").screen).toContain("Y 1.100");
  });

  test("steps are in inches on an inch machine, and on a lathe's diameter", () => {
    const m = new TestPendant({
      units: "inch",
      dialect: "haas-lathe",
      axes: { X: { stepsPerUnit: 10_000, maxRate: 100, acceleration: 20 }, Y: null, Z: { maxRate: 100 } },
    });
    m.press("JOG", "JOG+").wait();
    expect(m.at[0]).toBe(0.127);
    expect(m.screen).toContain("X 0.0100");
  });

  test("a held key keeps going, and stops when it is let go", () => {
    const m = new TestPendant();
    m.press("JOG", "RIGHT").hold("JOG+", 1400);
    const letGo = m.at[0];
    m.wait();
    expect(letGo).toBeGreaterThan(15);
    expect(m.at[0] - letGo).toBeLessThan(0.5);
  });

  test.each([
    ["another key", (m) => m.press("Y")],
    ["the hold button", (m) => m.button("hold")],
  ])("%s ends a held jog for good", (_, interrupt) => {
    const m = new TestPendant();
    m.press("JOG", "RIGHT").pendant.down(KEYS.indexOf("JOG+"));
    m.mill.advance(900);
    interrupt(m);
    const { at } = m;
    m.mill.advance(1500);
    expect(m.at).toEqual(at);
  });

  test("the hold button, however brief, keeps a held key from setting off", () => {
    const m = new TestPendant({ jog: { rate: 200 } });
    m.press("JOG", "RIGHT").pendant.down(KEYS.indexOf("JOG+"));
    m.mill.advance(100);
    m.set("hold", true);
    m.mill.advance(2);
    m.set("hold", false);
    m.mill.advance(1500);
    expect(m.at[0]).toBeLessThan(1);
  });

  test("the jog keys and the wheel move nothing from other screens", () => {
    const m = new TestPendant();
    m.press("JOG").turnWheel(7).wait();
    expect(m.at).toEqual([0.7, 0, 0]);
    expect(m.press("RUN", "JOG+").screen).toContain("Press JOG first");
    m.turnWheel(20).press("MENU").turnWheel(1).press("JOG").wait();
    expect(m.at).toEqual([0.7, 0, 0]);
  });

  test("away from a held job, and back to the cut with START", () => {
    const m = new TestPendant({}, { programs: { "a.nc": "G1 X30 F600\nM2\n" } });
    m.send("select", { program: "a.nc" });
    m.button("start").until(() => m.at[0] > 10);
    m.button("hold").press("JOG", "Z", "RIGHT", "JOG+", "JOG+", "JOG+", "Y", "JOG-").wait();
    expect(m.at.slice(1)).toEqual([-1, 3]);
    expect(m.shot("jog-away").screen).toContain("START takes the tool back");
    m.button("start").wait();
    expect(m.at).toEqual([30, 0, 0]);
  });
});

test("SET makes an axis read what is typed, and says what it read before", () => {
  const m = new TestPendant();
  m.press("JOG", "RIGHT", "JOG+").soft("SET X").shot("jog-set").type("5").press("ENTER");
  expect(m.status().offsets.work.X).toBe(-4);
  expect(m.screen).toContain("This place read 1.000 before");
});

test("SET asks before it moves an offset that is in use by much", () => {
  const m = new TestPendant();
  m.send("setWork", { work: 1, offset: { X: 20 } });
  expect(m.press("JOG").soft("SET X").press("ENTER").shot("jog-set-large").screen).toContain("a change of 20.000");
  expect(m.press("BACK").status().offsets.work.X).toBe(20);
  expect(m.soft("SET X").press("ENTER").soft("CHANGE").status().offsets.work.X).toBe(0);
});

test("the key switch keeps an axis from being set", () => {
  const m = new TestPendant();
  m.set("lock", true);
  expect(m.press("JOG").soft("SET X").screen).toContain("The key switch locks the offsets");
});

test("the spindle starts only with a speed and ENTER, and stops at one press", () => {
  const m = new TestPendant();
  expect(m.press("JOG").soft("SPINDLE").outputs).toEqual([]);
  expect(m.enter("1200").outputs).toEqual(["spindleOn"]);
  expect(m.soft("SPINDLE").outputs).toEqual([]);
});

describe("homing and going to a place", () => {
  test("nothing moves until START", () => {
    const m = new TestPendant(HOMED);
    expect(m.shot("no-home").screen).toContain("NO HOME");
    m.press("JOG").soft("HOME").shot("home").choose("Home all").shot("home-offer");
    expect(m.steps).toEqual([0, 0, 0]);
    expect(m.button("start").wait().untrusted).toBe("");
    expect(m.screen).toContain("READY Jog");
  });

  test("trusting the position asks first", () => {
    const m = new TestPendant(HOMED);
    m.press("JOG").soft("HOME").choose("Trust").press("ENTER").button("start");
    expect(m.status().untrusted).toBe("XYZ");
    expect(m.soft("TRUST").status().untrusted).toBe("");
  });

  test("the way to the park position rises first, and the place outlasts a power cut", () => {
    const m = new TestPendant({ axes: { Z: { max: 10 } } });
    m.mdi("G0 X8 Y-6 Z2");
    m.press("JOG").soft("GO TO").shot("go-to").choose("Make this");
    m.mdi("G0 X0 Y0 Z-3");
    m.mill.advance(100);
    m.powerOn();
    m.send("trust", { position: { X: 0, Y: 0, Z: -3 } });
    m.press("JOG").soft("GO TO").choose("Park").set("start", true);
    m.until(() => m.at[0] > 0);
    expect(m.at[2]).toBe(10);
    m.wait();
    expect(m.at).toEqual([8, -6, 2]);
    m.mdi("G91 G0 X1");
    expect(m.at).toEqual([9, -6, 2]);
  });

  test("work zero is reached with Z at its top, and not past a soft limit", () => {
    const m = new TestPendant({ axes: { Z: { max: 10 } } });
    m.send("setWork", { work: 1, offset: { X: 4, Y: 5, Z: -20 } });
    m.press("JOG").soft("GO TO").choose("Work zero").button("start").wait();
    expect(m.at).toEqual([4, 5, 10]);
    m.send("setWork", { work: 1, offset: { X: 400 } });
    expect(m.soft("GO TO").choose("Work zero").button("start").screen).toContain("Nothing moved");
    expect(m.at).toEqual([4, 5, 10]);
  });
});
