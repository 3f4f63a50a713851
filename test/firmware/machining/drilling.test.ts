import { expect, test } from "vitest";
import { unlimitedMachine } from "../../../firmware/machine/read.ts";
import { backBore, drill, holeToward, peckSchedule, rapidTo, tap } from "../../../firmware/machining/drilling.ts";
import { arcOfHoles, lineOfHoles } from "../../../firmware/machining/patterns.ts";
import { OWN_SPEEDS } from "../../../firmware/machining/toolpath.ts";
import { mirror } from "../../../firmware/machining/transform.ts";
import { TestMachine } from "../../support/machine.ts";
import { cut, runSteps } from "./geometry.ts";

const HOLE = { axis: 2, r: 0, bottom: -9, clear: 2 };
const SHIFT = Float64Array.of(1, 0, 0, 0, 0, 0);
const NO_ENCODER = { machine: { spindle: { ...unlimitedMachine().spindle, encoderCounts: undefined } } };
const drills =
  (stroke, hole = HOLE) =>
  (cnc) =>
    drill(cnc, hole, stroke);
const taps = (style) => (cnc) => tap(cnc, HOLE, { direction: "cw", ...style });
const brief = (path) => path.filter((line) => !line.startsWith("message")).join(", ");

test.each([
  [
    "pecks shrink to their least, and clear above R",
    { depthMm: peckSchedule(4, 3, 2), retractTo: 1, gapMm: 0.5 },
    "feed Z-4, rapid Z1, rapid Z-3.5, feed Z-6, rapid Z1, rapid Z-5.5, feed Z-8, rapid Z1, rapid Z-7.5, feed Z-9",
  ],
  [
    "chip breaking clears the hole now and then",
    { depthMm: peckSchedule(2.5), retractTo: 0, clearEveryMm: 5, gapMm: 1 },
    "feed Z-2.5, rapid Z-1.5, feed Z-5, rapid Z0, rapid Z-4, feed Z-7.5, rapid Z-6.5, feed Z-9",
  ],
  [
    "a back-off is more than the gap",
    { depthMm: peckSchedule(5), backOffMm: 2, gapMm: 0 },
    "feed Z-5, rapid Z-3, rapid Z-5, feed Z-9",
  ],
])("%s", (_, pecks, path) => expect(brief(cut(drills({ pecks })))).toBe(`${path}, rapid Z2`));

test("pecks that shrink to nothing are refused before anything moves", () => {
  const { error, path } = runSteps({}, "F9", drills({ pecks: { depthMm: peckSchedule(3, 1), gapMm: 0 } }));
  expect([error.message, path]).toEqual([expect.stringMatching(/deeper than zero/), []]);
});

test("a hole may go toward plus", () => {
  const stroke = { pecks: { depthMm: peckSchedule(5), gapMm: 1 } };
  expect(brief(cut(drills(stroke, { axis: 0, r: 0, bottom: 8, clear: 0 })))).toBe(
    "feed X5, rapid X4, feed X8, rapid X0",
  );
});

test("a slanted hole is left along its own line, whatever the shape of a rapid", () => {
  const slanted = (cnc) =>
    drill(cnc, holeToward(cnc, Float64Array.of(6, 0, -8, 0, 0, 0)), {
      pecks: { depthMm: peckSchedule(5), retractTo: 0, gapMm: 0 },
    });
  expect(brief(runSteps({ rapidShape: OWN_SPEEDS }, "F9", slanted).path)).toBe(
    "feed X3 Z-4, rapid X0 Z0, rapid X3 Z-4, feed X6 Z-8, rapid X0 Z0",
  );
});

test("fine and back boring leave off centre, once the operator has turned the spindle", () => {
  expect(brief(cut("S9 M3", drills({ shift: SHIFT })).slice(1))).toBe(
    "feed Z-9, spindle off, stop, rapid X1, rapid Z2, rapid X0, spindle cw 9, spindle off",
  );
  expect(brief(cut("S9 M3", (cnc) => backBore(cnc, HOLE, SHIFT, -7, false)).slice(1))).toBe(
    "rapid X1, spindle off, stop, rapid Z-9, rapid X0, spindle cw 9, feed Z-7, spindle off, stop, rapid X1, rapid Z2, rapid X0, spindle cw 9, spindle off",
  );
});

test("a bore may feed out at another rate", () =>
  expect(runSteps({}, "F10", drills({ feedOutTo: 0, outFeedFactor: 3 })).moves.map(({ feed }) => feed)).toEqual([
    10, 30, 0,
  ]));

test("a tap is rigid with an encoder, and keeps its lead on the way out", () => {
  const { path, moves } = runSteps({}, "S100 F50", taps({ outRpmFactor: 2, outFeedFactor: 1.05 }));
  expect(brief(path)).toBe("feed Z-9, feed Z0, rapid Z2");
  expect(moves.map(({ feed }) => feed)).toEqual([50, 100, 0]);
});

test("without one it floats, warns once, and leaves the spindle as it was", () => {
  const { path } = runSteps(NO_ENCODER, "S100 F50", taps({ outRpmFactor: 2 }), "G0 Z0", taps({}));
  expect(path.filter((line) => /^warning.*floating holder/.test(line))).toHaveLength(1);
  expect(brief(path.slice(1, 7))).toBe("spindle cw 100, feed Z-9, spindle ccw 200, feed Z0, spindle off, rapid Z2");
});

test("a reversing head needs no reversal", () =>
  expect(brief(cut("S100 M3", taps({ holder: "reversing" })))).toBe(
    "spindle cw 100, feed Z-9, feed Z0, rapid Z2, spindle off",
  ));

test.each([
  [NO_ENCODER, "S9 M3 G33 Z-1 K1", /threading needs a spindle encoder/],
  [NO_ENCODER, "S9 M3 G33.1 Z-1 K1", /rigid tapping needs a spindle encoder/],
  [{}, "S9 G33 Z-1 K1", /spindle turning/],
  [{}, "S9 G33.1 Z-1 K1", /spindle turning/],
  [{}, "S9 M3 G33 Z-1", /needs K/],
  [{}, "S9 M3 G33 Z-1 K1 F5", /Remove F/],
  [{}, "S9 M3 G33.1 Z0 K1", /no depth/],
])("threads: refusal %#", (traits, line, message) => expect(runSteps(traits, line).error.message).toMatch(message));

test("patterns go through the frame", () => {
  const visit =
    (pattern, ...words) =>
    (cnc) => {
      for (const hole of pattern(cnc, cnc.position, ...words)) rapidTo(cnc, hole);
    };
  expect(brief(cut("X10", visit(arcOfHoles, 2, 90, -90, 3)))).toBe("feed X10, rapid Y2, rapid X12 Y0, rapid X10 Y-2");
  const flip = (cnc) => cnc.frame.transform([mirror(1, [])], cnc.position);
  expect(brief(cut(flip, visit(lineOfHoles, 2, 60, 3)))).toBe("rapid X-1 Y1.7321, rapid X-2 Y3.4641");
});

test("a cutter that the operator has jogged out of a bore does not go back in", () => {
  const machine = new TestMachine();
  machine.run("S1000 M3", "G88 X5 Z-9 R0 P0 F600", "G0 X20");
  expect(machine.at).toEqual([5, 0, -9]);
  machine.do("jog", { by: { X: -1 } });
  machine.do("jog", { by: { Z: 12 } });
  machine.send("start");
  let lowest = Infinity;
  machine.until(() => ((lowest = Math.min(lowest, machine.at[2])), machine.state === "idle"));
  expect([lowest, machine.at]).toEqual([0, [20, 0, 0]]);
});
