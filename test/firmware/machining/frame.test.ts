import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { unlimitedMachine } from "../../../firmware/machine/read.ts";
import { Frame } from "../../../firmware/machining/frame.ts";
import { turnTo } from "../../../firmware/machining/moves.ts";
import { approachFromPlus, comeBack, goHome, takeUpBacklash } from "../../../firmware/machining/positioning.ts";
import { OWN_SPEEDS, Z_APART } from "../../../firmware/machining/toolpath.ts";
import { mirror, rotation, scaling } from "../../../firmware/machining/transform.ts";
import { call, cut, runSteps } from "./geometry.ts";

const point = (...values) => Float64Array.of(...values, 0, 0, 0);
const under =
  (...steps) =>
  (cnc) =>
    cnc.frame.transform(steps, cnc.position);
const quarter = rotation("XY", 90, []);

describe("the frame", () => {
  test.each([
    ["scaling has a centre", [under(scaling([2, 2, 2], [1, 1])), "X3 Y2", "Z-1"], "feed X5 Y3, feed Z-2"],
    [
      "it scales I, J and R",
      [under(scaling([2, 2, 2], [])), "G2 X2 I1", "X4 R1"],
      "cw X4 about X2 Y0, cw X8 about X6 Y0",
    ],
    ["a mirror turns arcs round", [under(mirror(1, [])), "G2 X2 Y2 I2"], "ccw X-2 Y2 about X-2 Y0"],
    ["two mirrors do not", [under(mirror(3, [])), "G2 X2 Y2 R2"], "cw X-2 Y-2 about X-2 Y0"],
    ["a rotary axis can be mirrored", [under(mirror(8, [])), "A30"], "feed A-30"],
    ["rotation, then mirror", [under(quarter, mirror(1, [])), "X1 Y2"], "feed X2 Y1"],
    ["mirror, then rotation", [under(mirror(1, []), quarter), "X1 Y2"], "feed X-2 Y-1"],
    [
      "an omitted axis keeps its programmed value, and Z moves alone",
      ["X5 Y1", under(quarter), "Z1", "X6", "Y2", "X7"],
      "feed X5 Y1, feed Z1, feed X-1 Y6, feed X-2, feed Y7",
    ],
    ["words that move nothing still count", ["X1", under(quarter), "X0 Y-1", "X2"], "feed X1, feed, feed Y2"],
    ["a step counts from where the tool is", ["X5", under(quarter), "G91 X1", "X1"], "feed X5, feed Y1, feed Y2"],
    ["the end of a rotation moves nothing", [under(quarter), "X5", under(), "X1"], "feed Y5, feed X1"],
    ["offsets are not turned", ["G52 X10", under(quarter), "X1 Y0"], "feed X10 Y1"],
    ["G92 reads through it", [under(quarter), "X5", "G92 X1 Y0", "X2"], "feed Y5, feed Y6"],
  ])("%s", (_, steps, path) => expect(cut(...steps).join(", ")).toBe(path));

  test.each([
    [scaling([1, 2], []), "G2 X2 I1"],
    [rotation("XY", 30, []), "G18 G2 X2 I1"],
  ])("an arc that would not be one is refused (%#)", (step, arc) =>
    expect(() => cut(under(step), arc)).toThrow(/scaled unevenly, or tilted/),
  );

  test("a refused block leaves no transform", () => {
    const { interpreter } = runSteps({}, (cnc) => {
      under(quarter)(cnc);
      cnc.frame.toMachine(0, 1);
    });
    expect(interpreter.cnc.frame.mapping).toBeUndefined();
  });

  test("a lathe's X is a diameter, and its I is not", () =>
    expect(runSteps({ diameterX: true }, "G0 X10", "X12", "G18 G2 X16 I1 F9").path).toEqual([
      "rapid X5",
      "rapid X6",
      "cw X8 about Z0 X7",
    ]));

  test("any chain of steps is undone by reading the position back", () => {
    const number = fc.integer({ min: -360, max: 360 });
    const triple = fc.tuple(number, number, number);
    const step = fc.oneof(
      fc.tuple(fc.constantFrom("XY", "ZX", "YZ"), number, triple).map((words) => rotation(...words)),
      fc.tuple(fc.nat(7), triple).map((words) => mirror(...words)),
      fc.tuple(triple, triple).map(([factors, about]) =>
        scaling(
          factors.map((value) => 2 ** (value / 100)),
          about,
        ),
      ),
    );
    const property = fc.property(fc.array(step, { maxLength: 4 }), triple, (steps, words) => {
      const frame = new Frame();
      frame.transform(steps, point(0.5, 0.5, 0.5));
      const placed = frame.place(words);
      const inTurn = steps.reduce((at, each) => each.map(at), point(...words));
      words.forEach((value, axis) => {
        expect(placed[axis]).toBeCloseTo(inTurn[axis], 6);
        expect(frame.toProgram(axis, placed)).toBeCloseTo(value, 6);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("rapids", () => {
  const { axes } = unlimitedMachine();
  const machine = { axes: axes.with(1, { ...axes[1], maxUnitsPerSecond: axes[1].maxUnitsPerSecond / 2 }) };

  test.each([
    [OWN_SPEEDS, "X10 Y10 Z2", "rapid X2 Y1 Z2, rapid X10 Y5, rapid Y10"],
    [OWN_SPEEDS, "X10 Y-5", "rapid X10 Y-5"],
    [Z_APART, "X10 Y10 Z2", "rapid Z2, rapid X10 Y10"],
    [Z_APART, "X10 Y10 Z-2", "rapid X10 Y10, rapid Z-2"],
    [Z_APART, "Z-2", "rapid Z-2"],
    [Z_APART | OWN_SPEEDS, "X10 Y1 Z-2", "rapid X2 Y1, rapid X10, rapid Z-2"],
  ])("shape %i to %s", (rapidShape, words, path) =>
    expect(runSteps({ rapidShape, machine }, words).path.join(", ")).toBe(path),
  );

  test("the legs start where the quick route left off", () =>
    expect(runSteps({ rapidShape: Z_APART }, "G1 F9", "Z-5", "G0 X1 Z-1").path).toEqual([
      "feed Z-5",
      "rapid Z-1",
      "rapid X1",
    ]));

  test.each([
    [["X9 Y9", call(goHome, 5, point(1, 9, 3)), call(comeBack, 3)], "feed X9 Y9, rapid X1 Z3, rapid X0 Z0, rapid X1"],
    [[call(approachFromPlus, point(5, -5, 0), 1)], "rapid X6 Y-5, rapid X5"],
    [[call(approachFromPlus, point(-5, -5, 0), 1)], "rapid X-5 Y-5"],
    [[call(takeUpBacklash, 1, 600, 75)], "feed X-1 Y-1, feed X0 Y0"],
  ])("positioning %#", (steps, path) => expect(cut(...steps).join(", ")).toBe(path));

  test.each([
    [0, 90, -1, -270],
    [370, 5, 1, 725],
    [450, 90, -1, 450],
    [350, 0, 0, 360],
  ])("a rotary axis at %i turns to %i in direction %i", (from, to, direction, end) =>
    expect(turnTo(from, to, direction)).toBe(end),
  );
});
