import { describe, expect, test } from "vitest";
import { PULSE } from "../../../host/virtual/port.ts";
import { bench, MACHINE } from "./rig.ts";

const [X, Y, Z] = [0, 1, 2];

describe("motors", () => {
  test("count steps and keep their extents", () => {
    const { mechanics, move } = bench();
    for (const steps of [30, -50, 5]) move(Y, steps);
    expect([mechanics.steps(Y), mechanics.extent(Y), mechanics.steps(X)]).toEqual([-15, [-20, 30], 0]);
    expect(mechanics.directionViolations).toBe(0);
  });

  test.each([
    [1, 5, 1, 1],
    [2, 5, 0, -1],
    [2, 6, 1, -1],
    [3, 15, 0, -1],
  ])("a step in tick %i of a new direction, with %i µs of set-up", (tick, directionSetupUs, violations, steps) => {
    const { mill, mechanics, push } = bench({}, { ...MACHINE, stepping: { directionSetupUs } });
    push(0x101, tick, 1);
    mill.advance(1);
    expect([mechanics.directionViolations, mechanics.steps(X)]).toEqual([violations, steps]);
  });
});

describe("a carriage", () => {
  test("lags by the backlash after a reversal", () => {
    const { mechanics, move } = bench();
    Object.assign(mechanics.carriages[X], { start: 10, backlash: 0.25 });
    const positions = [100, -20, -80, 10, 90].map((steps) => (move(X, steps), mechanics.position(X)));
    expect(positions).toEqual([11, 11, 10.25, 10.25, 11]);
  });

  test("follows the screw's pitch error", () => {
    const { mechanics, move } = bench();
    mechanics.carriages[X].pitchError = (position) => position / 1000;
    move(X, 5000);
    expect(mechanics.position(X)).toBeCloseTo(50.05, 9);
  });

  test.each([1, -1])("presses its switch on the very step that reaches it, going %i", (sign) => {
    const { mechanics, move, status } = bench();
    move(Z, sign * 20_000, 1 << Z);
    expect([mechanics.position(Z), status().inputs]).toEqual([sign * 101, 1 << Z]);
    move(Z, -sign);
    expect(mechanics.sense()).toBe(0);
  });

  test("runs through a broken switch, and a stuck one reads pressed", () => {
    const { mechanics, move, status } = bench();
    mechanics.switches.set("limit0", false).set("limit1", true);
    move(X, 10_500, 1 << X);
    expect([mechanics.position(X), status().inputs]).toEqual([105, 1 << Y]);
  });
});

describe("the machine file", () => {
  const withY = (keys) => bench({}, { axes: { Y: { stepsPerUnit: 100, min: -50, max: 0, ...keys } } });

  test("places the home switches of a gantry, which a racked one reaches one after the other", () => {
    const { mechanics, move } = withY({ motors: 2, homing: { direction: "plus", pullOff: 2, secondMotorOffset: 0.5 } });
    mechanics.carriages[Y].start = -10;
    mechanics.carriages[6].start = -11;
    for (const motor of [Y, 6]) move(motor, 9000, 1 << motor);
    expect([Y, 6].map((motor) => [mechanics.steps(motor), mechanics.position(motor)])).toEqual([
      [1200, 2],
      [1350, 2.5],
    ]);
  });

  test("gives the screw its backlash and pitch error", () => {
    const pitchError = [
      { at: -20, error: 0.04 },
      { at: 0, error: 0 },
    ];
    const { mechanics, move } = withY({ backlash: 0.1, pitchError });
    move(Y, -1010);
    expect(mechanics.position(Y)).toBeCloseTo(-9.98, 9);
  });

  test("says whether there is an encoder", () => {
    expect(withY({}).hardware.encoder).toBeUndefined();
  });
});

describe("probing", () => {
  const stock = { min: [-20, -20, -60], max: [20, 20, -40], bore: { x: 1, y: 0, diameterMm: 12 } };

  function probing(x, y, z) {
    const rig = bench();
    [x, y, z].forEach((start, motor) => (rig.mechanics.carriages[motor].start = start));
    return Object.assign(rig.mechanics, { stock, tool: { lengthMm: 30, stylusRadiusMm: 1 } }) && rig;
  }

  test.each([
    ["the top", [10, 10, 0], Z, -1, -10],
    ["a side", [30, 10, -15], X, -1, 21],
    ["the bore", [1, 0, -15], X, 1, 6],
    ["the bore, off its centre", [1, 3, -15], X, -1, -3],
    ["an edge, with the side of the ball", [20.6, 0, 0], Z, -1, -10.2],
    ["nothing down the bore", [1, 0, 0], Z, -1, -50],
  ])("touches %s", (_, start, motor, sign, position) => {
    const { mechanics, move } = probing(...start);
    move(motor, sign * 5000, PULSE.probe);
    expect(mechanics.position(motor)).toBeCloseTo(position, 6);
  });

  test("a cutter does not trip the probe, and trips the setter by its true length", () => {
    const { mechanics, move } = probing(10, 10, 0);
    mechanics.tool = { lengthMm: 33.3 };
    mechanics.toolSetter = { x: 12, y: 10, z: -70, diameterMm: 10 };
    move(Z, -5000, PULSE.probe | PULSE.toolSetter);
    expect(mechanics.position(Z)).toBeCloseTo(-36.7, 6);
  });
});

describe("the spindle", () => {
  function spinning() {
    const rig = bench();
    rig.hardware.spindleDuty(0.5);
    rig.hardware.output("spindleOn", true);
    return rig;
  }

  test("takes time to speed up and to reverse, and turns its encoder", () => {
    const { mill, mechanics, hardware, status } = spinning();
    mill.advance(500);
    expect(mechanics.spindle.rpm).toBeCloseTo(1500);
    mill.advance(1500);
    expect(mechanics.spindleTurns).toBeCloseTo(25 + 50, 1);
    expect([hardware.encoder.read(), status().encoder]).toEqual(
      Array(2).fill(Math.floor(mechanics.spindleTurns * 4096)),
    );
    hardware.output("spindleReverse", true);
    mill.advance(1500);
    expect(mechanics.spindle.rpm).toBeCloseTo(-1500, -1);
  });

  test("runs off its speed by an error that varies", () => {
    const { mill, mechanics } = spinning();
    mechanics.spindle.speedError = (seconds) => (seconds < 2 ? 0.1 : -0.1);
    expect([2000, 1000].map((ms) => (mill.advance(ms), Math.round(mechanics.spindle.rpm)))).toEqual([3300, 2700]);
  });

  test("and the coolant are cut by an emergency stop, even while script is stalled", () => {
    const { mill, mechanics, hardware } = spinning();
    for (const name of ["flood", "mist", "motors", "output1"]) hardware.output(name, true);
    mill.stallScript(1000);
    mechanics.switches.set("emergency", true);
    mill.advance(0.01);
    expect([...mechanics.outputs, mechanics.spindleDuty]).toEqual(["motors", "output1", 0]);
  });
});

test("hold and door reach both the engine and script", () => {
  const { mill, mechanics, hardware, status } = bench();
  mechanics.switches.set("hold", true).set("door", true).set("input3", true);
  mill.advance(1);
  expect(status().inputs).toBe(PULSE.hold | PULSE.door);
  expect(["hold", "door", "input3", "input4"].map(hardware.input)).toEqual([true, true, true, false]);
});
