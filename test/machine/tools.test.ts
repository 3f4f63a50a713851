import { describe, expect, test } from "vitest";
import { limitFaults, record } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";

const near = (value) => expect.closeTo(value, 2);

describe("a probe", () => {
  /** The stock's top is at Z-5. */
  function probing(xs = false) {
    const machine = new TestMachine({}, { xs });
    machine.mechanics.stock = { min: [-10, -10, -30], max: [10, 10, -5] };
    machine.mechanics.tool = { lengthMm: 0, stylusRadiusMm: 1 };
    return machine;
  }

  test.each([false, true])("latches the touch while script is stuck, and its travel ends there (XS: %s)", (xs) => {
    const machine = probing(xs);
    const samples = record(machine.mill);
    machine.begin("G38.2 Z-20 F1200", "G91 G0 X1", "G90 G0 Y#5063");
    machine.until(() => machine.at[2] < -4.6);
    machine.mill.stallScript(200);
    expect(machine.wait().state).toBe("idle");
    // Braking from 20 mm/s at 1000 mm/s² takes 0.2 mm.
    expect(machine.at).toEqual([1, -5, expect.closeTo(-5.2, 1)]);
    expect(machine.mechanics.extent(2)[0]).toBe(machine.steps[2]);
    expect(limitFaults(samples, machine.mill.machine)).toEqual([]);
  });

  test("that trips as it nears its target reports the touch, not the target", () => {
    const machine = probing();
    machine.run("G38.2 Z-5.05 F1200", "G0 Y#5063");
    expect(machine.at[1]).toBe(-5);
  });

  test("goes on after a hold and a jog away", () => {
    const machine = probing();
    machine.begin("G38.2 Z-20 F300", "G0 Y#5063");
    machine.mill.advance(300);
    machine.do("hold");
    machine.do("jog", { by: { Z: 5, X: 3 } });
    machine.do("start");
    expect(machine.at).toEqual([0, -5, expect.closeTo(-5, 1)]);
  });

  test("that misses, or touches from the start, ends the job", () => {
    const machine = probing();
    expect([machine.run("G38.2 Z-2 F1200", "G0 X5").state, machine.at]).toEqual(["alarm", [0, 0, -2]]);
    machine.do("reset");
    machine.set("probe", true);
    expect([machine.run("G38.2 Z-20").alarm.code, machine.at]).toEqual(["probe", [0, 0, -2]]);
  });
});

describe("a tool change", () => {
  const setter = { position: { X: 20, Y: 0, Z: 10 }, depth: 30, seekRate: 1200, locateRate: 120 };
  function withSetter(xs = false) {
    const machine = new TestMachine({ toolChange: { position: { X: -10, Z: 20 }, setter } }, { xs });
    machine.mechanics.toolSetter = { x: 20, y: 0, z: -10, diameterMm: 10 };
    return machine;
  }

  test.each([false, true])(
    "asks with the spindle at rest, measures, and puts each tip at one height (XS: %s)",
    (xs) => {
      const machine = withSetter(xs);
      machine.begin("T1 M6", "M3 S20000", "G0 X1 Z3", "M0", "T2 M6", "G0 X1 Z3", "M0");
      for (const [tool, lengthMm] of [
        [1, 4],
        [2, 11.5],
      ]) {
        expect(machine.wait().prompt).toMatchObject({ reason: "tool", tool });
        expect([machine.at, machine.mechanics.spindle.rpm]).toEqual([[-10, 0, 20], 0]);
        machine.mechanics.tool = { lengthMm };
        machine.do("start");
        expect(machine.at).toEqual([1, 0, near(-10 + lengthMm + 3)]);
        machine.send("start");
      }
    },
  );

  test("the loaded tool can be measured by itself, and one that misses the setter is an alarm", () => {
    const machine = withSetter();
    machine.mdi("M61 Q4 M3 S1000");
    machine.mechanics.tool = { lengthMm: 6 };
    expect(machine.do("measureTool")).toMatchObject({ state: "idle", offsets: { tool: { Z: near(-4) } } });
    expect([machine.at, machine.outputs]).toEqual([[0, 0, 10], []]);
    expect(machine.send("tables").tables.columns.toolLength[4]).toBeCloseTo(-4, 2);
    machine.mechanics.toolSetter = undefined;
    expect(machine.do("measureTool").alarm.message).toContain("did not reach the tool setter");
  });

  test("that is aborted once the tool is in knows the new tool, also after a power cut", () => {
    const machine = withSetter();
    machine.run("T7 M6");
    machine.send("start");
    machine.mill.advance(100);
    machine.do("abort");
    machine.powerOn();
    expect(machine.status().tool).toBe(7);
  });

  test("in place does not bring a longer tool back down to the old height", () => {
    const machine = new TestMachine();
    machine.run("G0 X5 Z2", "T2 M6", "G43 H2", "G0 X8", "M0", "Z2");
    for (const by of [{ Z: 40 }, { X: -20 }, { Z: -17 }]) machine.do("jog", { by });
    machine.send("touchTool", { reads: 0 });
    machine.do("start");
    expect(machine.at).toEqual([8, 0, 42]);
    machine.do("start");
    expect(machine.at).toEqual([8, 0, 27]);
  });

  test("by the user's program works a changer through outputs and inputs", () => {
    const programs = { "changer.nc": "G53 G0 X-30\nM64 P1\nM66 P1 L3 Q5\nM65 P1\nM2\n" };
    const machine = new TestMachine({ toolChange: { program: "changer.nc" } }, { programs });
    machine.begin("G1 X1 F600", "T3 M6", "X2");
    machine.until(() => machine.outputs.includes("output1"));
    expect(machine.at).toEqual([-30, 0, 0]);
    machine.set("input1", true);
    expect(machine.wait()).toMatchObject({ state: "idle", tool: 3 });
    expect([machine.at, machine.outputs]).toEqual([[2, 0, 0], []]);
  });
});

test("while a program waits for an answer, its offsets cannot change, and a jog comes back to the cut", () => {
  const machine = new TestMachine({ dialect: "haas", units: "mm" });
  expect(machine.run("G21 G0 Z-2.", "M109 P501 (GO ON?)", "G0 X5.", "M30").prompt.reason).toBe("input");
  for (const by of [{ Z: 12 }, { Y: 20 }]) machine.do("jog", { by });
  expect(() => machine.send("setWork", { offset: { Z: 5 } })).toThrow("old offsets");
  expect([machine.do("start", { answer: 89 }).state, machine.at]).toEqual(["idle", [5, 0, -2]]);
});

test("a jog away returns over the top, comes down last, and finishes the cut", () => {
  const machine = new TestMachine();
  machine.begin("G1 Z-2 F600", "X10");
  machine.until(() => machine.at[0] > 3);
  machine.do("hold");
  const [x] = machine.at;
  for (const by of [{ Z: 12 }, { Y: 20 }, { Z: -8 }]) machine.do("jog", { by });
  const samples = record(machine.mill);
  machine.do("start");
  const crossing = samples.filter(([, y]) => y > 0 && y < 20);
  expect([new Set(crossing.map(([x, , z]) => `${x} ${z}`)), machine.at]).toEqual([new Set([`${x} 10`]), [10, 0, -2]]);
});
