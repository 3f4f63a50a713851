import { expect, test } from "vitest";
import { readMachine } from "../../../firmware/machine/read.ts";
import { Travel } from "../../../firmware/motion/travel.ts";
import { polyline } from "../../support/judge.ts";
import { seeded } from "../../support/random.ts";
import { arc, rapid } from "./rig.ts";

function check(from, move, more = {}) {
  const axis = { min: -10, max: 10 };
  const { machine } = readMachine({ axes: { X: axis, Y: axis, Z: axis }, ...more });
  new Travel(machine).check(Float64Array.of(...from, 0, 0, 0), move);
}

test("a move may end on a limit, and not past it", () => {
  expect(() => check([0, 0, 0], rapid([10, -10, 0]))).not.toThrow();
  expect(() => check([0, 0, 0], rapid([0, -10.5, 0]))).toThrow("machine Y-10.5, 0.5 mm past the soft limit at Y-10.");
  expect(() => check([0, 0, 0], rapid([279.4, 0, 0]), { units: "inch" })).toThrow(
    "X11, 1 in past the soft limit at X10.",
  );
  expect(() => check([0, 0, 0], rapid([NaN, 0, 0]))).toThrow("soft limit");
});

test("an arc whose ends are inside is refused for its bulge, on that side only", () => {
  expect(() => check([8, -5, 0], arc([8, -5, 0], "XY", 0, 5, Math.PI, 100))).toThrow(
    "the arc swings out to machine X13",
  );
  expect(() => check([8, -5, 0], arc([8, -5, 0], "XY", 0, 5, -Math.PI, 100))).not.toThrow();
});

test("any arc is refused exactly when a point of it is outside", () => {
  const random = seeded(1);
  let refused = 0;
  for (let n = 0; n < 400; n++) {
    const from = [0, 1, 2].map(() => random.between(-9, 9));
    const sweep = random.pick([1, -1]) * random.scale(0.3, 20);
    const move = arc(from, random.pick(["XY", "ZX", "YZ"]), random.between(-5, 5), random.between(-5, 5), sweep, 100);
    const outside = polyline([...from, 0, 0, 0], [move]).some((point) => point.some((at) => Math.abs(at) > 10));
    if (outside) expect(() => check(from, move)).toThrow("soft limit");
    else expect(() => check(from, move)).not.toThrow();
    refused += Number(outside);
  }
  expect(refused).toBeGreaterThan(100);
  expect(refused).toBeLessThan(300);
});
