import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { describeProblem } from "../../../firmware/machine/problem.ts";
import { readBoardMachine, readMachine, unlimitedMachine } from "../../../firmware/machine/read.ts";
import { readSetup } from "../../../firmware/machine/setup-keys.ts";

const machine = (text) => readMachine(parse(text)).machine;
const errors = (text, read = readMachine) => read(parse(text)).errors.map(describeProblem);
const MOTOR = "step: gpio13, direction: gpio14";
const wired = (wiring, { top = "", x = "", motor = "", chip = "esp32" } = {}) => `${top}
axes: {X: {${x}}}
wiring: {chip: ${chip}, spindle: {pwm: gpio18}, motors: {X: {${MOTOR}, ${motor}}}, ${wiring}}`;

describe("a machine", () => {
  test("is in millimetres, degrees and seconds, with defaults that ignore the file's units", () => {
    const { axes, toleranceMm } = machine(`
units: inch
axes:
  X: {stepsPerUnit: 2540, maxRate: 60, acceleration: 10, min: -1, max: 2, pitchError: [{at: 1, error: 0.001}]}
  A: {stepsPerUnit: 10, maxRate: 600, max: 90}`);
    expect(axes[0]).toMatchObject({ unitsPerSecond2: 254, min: -25.4, max: 50.8, unitsPerSecond3: Infinity });
    expect(axes[0].stepsPerUnit).toBeCloseTo(100, 10);
    expect(axes[0].maxUnitsPerSecond).toBeCloseTo(25.4, 10);
    expect(axes[0].pitchError.error[0]).toBeCloseTo(0.0254, 10);
    expect(axes[3]).toMatchObject({ stepsPerUnit: 10, maxUnitsPerSecond: 10, min: -Infinity, max: 90 });
    expect(axes.map(Boolean)).toEqual([true, false, false, true, false, false]);
    expect(toleranceMm).toBe(0.01);
  });

  test("may make exactly one step a tick", () => {
    expect(errors("axes: {X: {stepsPerUnit: 1000, maxRate: 6000}}")).toEqual([]);
    expect(errors("{units: inch, axes: {X: {stepsPerUnit: 20000, maxRate: 300}}}")).toEqual([]);
    expect(errors("axes: {X: {stepsPerUnit: 1000, maxRate: 6001}}")[0]).toMatch(/100017 steps.*Lower it to 6000,/);
    expect(errors("{stepping: {pulseUs: 5.5}, axes: {X: {stepsPerUnit: 1000, maxRate: 6000}}}")[0]).toMatch(/to 5000,/);
  });

  test("homes Z first, to a switch just beyond the soft limit", () => {
    const { axes, homingRequired } = machine(
      "axes: {X: {min: 0, homing: {direction: minus}}, Z: {max: 5, homing: {}}}",
    );
    expect(axes[0].homing).toMatchObject({ direction: -1, position: -2, order: 2 });
    expect(axes[2].homing).toMatchObject({ direction: 1, position: 7, order: 1 });
    expect([homingRequired, machine("{}").homingRequired]).toEqual([true, false]);
  });

  test("sets up the serial line for its dialect", () => {
    expect(machine("dialect: fadal2").serial).toEqual({
      protocol: "fadal",
      baud: 2400,
      format: "7E1",
      handshake: "xonxoff",
    });
    expect(machine("dialect: haas-lathe").serial.protocol).toBe("haas");
    expect(machine("dialect: mx4").serial).toMatchObject({ protocol: "grbl", format: "8N1" });
  });

  test("without a file has six endless axes", () => {
    expect(unlimitedMachine().axes.map(({ max }) => max)).toEqual(Array(6).fill(Infinity));
    expect([unlimitedMachine().units, unlimitedMachine("haas").units]).toEqual(["mm", "inch"]);
  });

  test.each([
    ["{format: 2, novelty: 1}", /^format: this file has format 2.*Update/],
    ["axes: {X: {maxrate: 1}}", /^axes.X.maxrate: there is no such key. Did you mean maxRate\?/],
    ["axes: {x: {}}", /Did you mean X\?/],
    ["constructor: 1", /no such key/],
    ["dialect: hass", /Did you mean haas\?/],
    ["tolerance: .nan", /not a number/],
    ["tolerance: 0.1 mm", /without its unit/],
    ["axes: {X: {min: −5}}", /typographic dash/],
    ["axes: {}", /no axis is fitted/],
    ["axes: {X: {min: 5, max: 5}}", /min is not below max/],
    ["axes: {X: {max: 0, homing: {position: 10}}}", /homing ends at 8, outside/],
    ["axes: {X: {motors: 2}, Y: {motors: 2}, Z: {motors: 2}}", /^axes.Z.motors: only two/],
    ["axes: {X: {pitchError: [{at: 5, error: 0}, {at: 1, error: 0}]}}", /pitchError\[1\]: the positions do not rise/],
    ["spindle: {kind: modbus}", /registers are not given/],
    ["spindle: {speedMap: [{rpm: 0, percent: 0}, none]}", /expected keys/],
    ["{axes: {Z: {max: 0}}, toolChange: {position: {Z: 1}}}", /outside the soft limits/],
    ["homingRequired: true", /no axis can be homed/],
  ])("is refused for %s", (text, why) => expect(errors(text)).toEqual([expect.stringMatching(why)]));

  test("never throws, whatever stands under a key", () => {
    const base = wired("keypad: {rows: [gpio4], columns: [gpio16]}, outputs: {1: gpio17}", {
      top: "spindle: {speedMap: [{rpm: 0, percent: 0}, {rpm: 9, percent: 9}]}\ntoolChange: {position: {X: 1}}",
      x: "stepsPerUnit: 80, homing: {order: 1}, pitchError: [{at: 0, error: 0}]",
      motor: "limit: gpio19",
    });
    expect(errors(base, readBoardMachine)).toEqual([]);
    const slots = (parent) =>
      Object.keys(parent).flatMap((key) => [
        [parent, key],
        ...(typeof parent[key] === "object" ? slots(parent[key]) : []),
      ]);
    const junk = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom("none", null, [], {}, ["none"]));
    const property = fc.property(fc.nat(), junk, (at, value) => {
      const data = parse(base);
      const all = slots(data);
      const [parent, key] = all[at % all.length];
      parent[key] = value;
      const reading = readBoardMachine(data);
      expect(reading.machine === undefined).toBe(reading.errors.length > 0);
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });
});

describe("wiring", () => {
  test("numbers second motors in axis order, and folds reverse into the direction pin", () => {
    const { axes, wiring } = machine(`
axes: {Y: {motors: 2}, A: {motors: 2}}
wiring:
  chip: esp32
  i2s: {bck: gpio16, ws: gpio17, data: gpio21}
  probe: gpio4 pullup inverted
  motors:
    A2: {step: q6, direction: q7 inverted, reverse: true}
    A: {step: q4, direction: q5, reverse: true}
    Y2: {step: q2, direction: q3}
    Y: {step: q0, direction: q1}`);
    expect([axes[1].secondMotor, axes[3].secondMotor]).toEqual([6, 7]);
    expect(wiring.motors.map((motor) => motor?.step.number ?? "-").join("")).toBe("-0-4--26");
    expect([3, 6, 7].map((motor) => wiring.motors[motor].direction.inverted)).toEqual([true, false, false]);
    expect(wiring.probe).toEqual({ shifted: false, number: 4, inverted: true, pull: "up" });
  });

  const uart = (name, gpio) => `${name}: {tx: gpio${gpio}, rx: gpio${gpio + 1}}`;
  test.each([
    [wired("probe: gpio13"), /gpio13 is used twice, by wiring.motors.X.step and wiring.probe/],
    [wired("flood: gpio34"), /can only be an input/],
    [wired("probe: gpio34 pullup"), /no internal pull-up/],
    [wired("flood: gpio4 pullup"), /an output takes no pull-up/],
    [wired("flood: gpio6"), /flash memory/],
    [wired("flood: gpio27", { chip: "esp32s3" }), /flash memory/],
    [wired("flood: gpio22", { chip: "esp32s3" }), /does not exist on the esp32s3/],
    [wired("flood: gpio40"), /does not exist on the esp32/],
    [wired("probe: gpio3"), /console/],
    [wired("probe: q3"), /cannot be an input/],
    [wired("rs232: {tx: q3, rx: gpio4}"), /cannot carry PWM or a bus signal/],
    [wired("flood: q3"), /no shift registers/],
    [wired("spi: {sck: gpio4 inverted, mosi: gpio16}"), /cannot be inverted/],
    [wired("flood: q32"), /q0 to q31/],
    [wired("probe: 4"), /4 is not a pin/],
    [wired([uart("tmcUart", 16), uart("rs232", 21), uart("rs485", 25)].join()), /3 UARTs/],
    [wired(uart("rs232", 21), { top: "serial: {handshake: rtscts}" }), /needs wiring.rs232.rts and cts/],
    [wired("", { top: "spindle: {kind: huanyang}" }), /needs wiring.rs485/],
    [wired("card: {cs: gpio4}"), /needs wiring.spi/],
    [wired("", { x: "motors: 2" }), /motor X2 is not wired/],
    [wired("", { x: "homing: {}", motor: "limitMin: gpio4" }), /no switch at that end/],
    [wired("", { motor: "tmc2209: {address: 0}" }), /Add wiring.tmcUart/],
  ])("is refused (%#)", (text, why) => expect(errors(text)).toEqual([expect.stringMatching(why)]));

  test("a strapping pin is only a warning", () => {
    const reading = readMachine(parse(wired("probe: gpio12", { x: "jerk: 500" })));
    expect(reading.machine.axes[0].unitsPerSecond3).toBe(500);
    expect(reading.warnings.map(({ cause }) => cause)).toEqual(["gpio12 is a strapping pin"]);
  });

  test.each([
    ["min: -100, max: 0, homing: {direction: plus}", []],
    ["min: 0, max: 100, homing: {direction: minus}", ["axes.Z.max"]],
  ])("a mill is warned when machine Z0 is not the top: %s", (z, places) => {
    const motors = `Y: {${MOTOR}}, Z: {step: gpio16, direction: gpio17, limitMin: gpio21, limitMax: gpio22}`;
    const text = `{axes: {Y: {}, Z: {${z}}}, wiring: {chip: esp32, spindle: {pwm: gpio18}, motors: {${motors}}}}`;
    const { errors, warnings } = readMachine(parse(text));
    expect([errors, warnings.map(({ path }) => path.join("."))]).toEqual([[], places]);
  });

  test("a board needs pins, a scale and the right chip", () => {
    expect(errors("axes: {X: {stepsPerUnit: 80}}", readBoardMachine)).toEqual([expect.stringMatching(/its pins/)]);
    expect(errors(wired(""), readBoardMachine)).toEqual([expect.stringMatching(/^axes.X.stepsPerUnit: a board needs/)]);
    expect(errors(wired("", { x: "stepsPerUnit: 80" }), (data) => readBoardMachine(data, "esp32s3"))[0]).toMatch(
      /for an esp32,/,
    );
  });
});

test("a setup keeps its own units, and gains no defaults", () => {
  const setup = {
    units: "inch",
    tools: { 1: { length: -5 } },
    work: { 7: { X: 1 } },
    settings: { 22: 0.05, AXES: "XYZ" },
  };
  expect(readSetup(setup).setup).toEqual(setup);
  expect(errors("work: {G54: {X: 1}}", readSetup)[0]).toMatch(/^work.G54: .*from 1 to 999/);
});
