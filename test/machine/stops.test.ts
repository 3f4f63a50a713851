import { expect, test } from "vitest";
import { TestMachine } from "../support/machine.ts";

const homed = { min: -20, max: 2, homing: { seekRate: 1500, locateRate: 200 } };
const FILE = { axes: { X: homed, Y: homed, Z: homed } };

test.each([
  ["emergency", "emergency", false],
  ["limit0", "limit", false],
  ["limit2", "limit", false],
  ["emergency", "emergency", true],
  ["limit0", "limit", true],
])("%s stops the pulses within 1 ms while script is stuck, until homed (%s, XS: %s)", (input, code, xs) => {
  const machine = new TestMachine(FILE, { xs });
  const { mill, mechanics } = machine;
  let worstMs = 0;
  for (const phaseMs of xs ? [0] : [0, 0.03, 0.06, 0.09, 0.21]) {
    machine.do("home");
    machine.begin("M3 S1000 M8", "G0 X-20");
    machine.until(() => machine.at[0] < -8);
    mill.stallScript(2000);
    mill.advance(5 + phaseMs);
    expect(mill.nowMs - mechanics.lastStepMs).toBeLessThan(0.05);
    const pressedMs = mill.nowMs;
    machine.set(input, true);
    mill.advance(1);
    expect(machine.outputs).toEqual([]);
    mill.advance(2500);
    worstMs = Math.max(worstMs, mechanics.lastStepMs - pressedMs);
    expect(machine.status()).toMatchObject({ state: "alarm", alarm: { code }, untrusted: "XYZ" });
    if (code === "emergency") expect(() => machine.send("reset")).toThrow("still pressed");
    machine.set(input, undefined);
    mill.advance(100);
    machine.do("reset");
    expect(() => machine.mdi("G0 X0")).toThrow("Home the machine first");
    expect(mechanics.lastStepMs - pressedMs).toBeLessThan(0.35);
  }
  expect(machine.do("home").untrusted).toBe("");
  machine.mdi("G0 X-5");
  expect(machine.at[0]).toBeCloseTo(-5, 2);
});

test("a hard limit lets the axis off one way only, and its bounce is no second trip", () => {
  const machine = new TestMachine();
  machine.mechanics.carriages[0].highSwitch = 10;
  expect(machine.mdi("G1 X20 F1200").alarm.message).toContain("X hit a limit switch");
  machine.do("reset");
  expect(() => machine.send("jog", { by: { X: 1 } })).toThrow("Jog the other way");
  machine.send("trust");
  expect(() => machine.mdi("G0 X0")).toThrow("Jog off it first");
  machine.send("jog", { by: { X: -3 } });
  machine.until(() => machine.at[0] < 9.99);
  for (const pressed of [false, true, false, true, undefined]) {
    machine.set("limit0", pressed);
    machine.mill.advance(2);
  }
  expect(machine.wait()).toMatchObject({ state: "idle", onLimits: "" });
  expect(machine.mdi("G1 X20").alarm.code).toBe("limit");
});

test("an emergency stop during a jog away ends the job, and nothing of it runs later", () => {
  const machine = new TestMachine();
  machine.begin("G1 X50 F600");
  machine.mill.advance(300);
  machine.do("hold");
  machine.send("jog", { by: { Z: 20 } });
  machine.mill.advance(200);
  expect(machine.do("emergencyStop").state).toBe("alarm");
  const [x, , z] = machine.at;
  machine.do("reset");
  machine.send("trust");
  machine.mdi("G0 Y1");
  expect(machine.at).toEqual([x, 1, z]);
});

test("script that stalls lets the tool brake on its path, and the job still ends on its step", () => {
  const machine = new TestMachine();
  machine.begin("G1 X50 F3000");
  machine.mill.advance(300);
  machine.mill.stallScript(1000);
  expect([machine.wait().underruns, machine.at]).toEqual([1, [50, 0, 0]]);
});
