import { describe, expect, test } from "vitest";
import { breakCorner } from "../../../firmware/machining/corners.ts";
import { compensate, endToward } from "../../../firmware/machining/cutter.ts";
import { line } from "../../../firmware/machining/moves.ts";
import { OWN_SPEEDS } from "../../../firmware/machining/toolpath.ts";
import { mirror } from "../../../firmware/machining/transform.ts";
import { wrap } from "../../../firmware/machining/wrap.ts";
import { call, cut, runSteps } from "./geometry.ts";

const ROUND = { pointedUpToRadians: 0, entry: "direct" };
const FANUC = { pointedUpToRadians: Math.PI / 2, blunt: "line", entry: "direct" };
const left = (style, radius = 1, tip = 0) => call(compensate, "left", radius, style, tip);
const right = (style, radius = 1, tip = 0) => call(compensate, "right", radius, style, tip);
const off = (style) => call(compensate, "off", 0, style);
const step = (cnc) => void line(cnc, cnc.position);
const expectPath = (steps, path) => expect(cut(...steps).join(", ")).toBe(path);

describe("compensation styles", () => {
  const typeB = { ...FANUC, entry: "joined", exit: "joined" };
  const stepping = { ...ROUND, entersInPlace: true };
  const staying = { ...ROUND, staysAside: true };
  const flip = (cnc) => cnc.frame.transform([mirror(2, [])], cnc.position);

  test.each([
    ["a square corner is pointed", [left(FANUC), "X10", "X20", "Y-10"], "feed X10 Y1, feed X21, feed Y-10"],
    ["a sharper one is blunted", [left(FANUC), "X10", "X20", "X12"], "feed X10 Y1, feed X21, feed Y-1, feed X12"],
    [
      "an arc is blunted along its tangent",
      [left(FANUC), "X10", "X20", "G3 X15 Y-5 J-5"],
      "feed X10 Y1, feed X21, feed Y-1, feed X20, ccw X16 Y-5 about X20 Y-5",
    ],
    ["a short step is cut", [left(FANUC), "X5", "X9", "Y.4", "X20"], "feed X5 Y1, feed X8, feed Y1.4, feed X20"],
    ["type A leads go direct", [left(FANUC), "X10", "Y-10", off(FANUC), "X0"], "feed X11, feed Y-10, feed X0"],
    [
      "type B leads go round the corner",
      [left(typeB), "X10", "Y-10", off(typeB), "X0"],
      "feed X11 Y1, feed Y-11, feed X0 Y-10",
    ],
    [
      "a type B exit does not hold up a tool change",
      [left(typeB), "X10", "X20", off(typeB), "T1 M6"],
      "feed X10 Y1, feed X20, tool 1",
    ],
    [
      "the cutter steps sideways, on and off",
      [left(stepping), step, "Z-1", "X10", off(stepping), step],
      "feed Y1, feed Z-1, feed X10, feed Y0",
    ],
    [
      "it can stay aside while Z rises",
      [left(staying), "X10", "X20", off(staying), "Z5", "X30"],
      "feed X10 Y1, feed X20, feed Z5, feed X30 Y0",
    ],
    [
      "a new radius is reached at the end of its move, which starts clear of the wall",
      [left(ROUND), "X10", "X20", left(ROUND, 2), "Y10", "Y20"],
      "feed X10 Y1, feed X19, feed X18 Y10, feed Y20",
    ],
    [
      "so is a new side",
      [left(ROUND), "X10", "X20", right(ROUND), "X30", "X40"],
      "feed X10 Y1, feed X20, feed X30 Y-1, feed X40",
    ],
    [
      "a new style takes the next corner",
      [left(ROUND), "X10", "X20", left(FANUC), "Y-10"],
      "feed X10 Y1, feed X21, feed Y-10",
    ],
    [
      "an arc that changes side winds from one to the other",
      [left(ROUND), "X10", "X20", right(ROUND), "G2 X25 Y-5 J-5", "G1 Y-9"],
      "feed X10 Y1, feed X20, cw X24 Y-5 about X20 Y-5, feed Y-9",
    ],
    ["a negative radius swaps the side", [left(ROUND, -1), "X10", "X20"], "feed X10 Y-1, feed X20"],
    ["a mirror keeps the side", [flip, left(ROUND), "X10", "X20"], "feed X10 Y1, feed X20"],
    ["or swaps it", [flip, left({ ...ROUND, swapsInMirror: true }), "X10", "X20"], "feed X10 Y-1, feed X20"],
    [
      "a rapid can cut across a corner",
      [left({ ...ROUND, cutsRapidCorners: true }), "G0 X10", "X20", "Y-10"],
      "rapid X10 Y1, rapid X20, rapid X21 Y0, rapid Y-10",
    ],
    [
      "tip 3 leaves a cylinder and a face at their programmed sizes",
      ["G18", right(FANUC, 1, 3), "X5", "Z-10", "X9", "G3 X12 Z-13 K-3"],
      "feed X5 Z-1, feed Z-10, feed X8, ccw X12 Z-14 about Z-14 X8",
    ],
    [
      "the last move can stop short of a wall that is not cut",
      [left(ROUND), "X10", "X20", call(endToward, 0, 5), off(ROUND), "X0"],
      "feed X10 Y1, feed X19, feed X0 Y0",
    ],
  ])("%s", (_, steps, path) => expectPath(steps, path));

  test("an inside arc slows, down to a limit, and an outside one does not", () => {
    const arcs = ["G3 X14 Y4 R4", "X12.5 Y5.5 R1.5", "G2 X10.5 Y7.5 R2"];
    const { moves } = runSteps({}, "G1 F100", left({ ...ROUND, slowestArcFeed: 0.5 }), "X10", ...arcs);
    expect(moves.map(({ feed }) => Math.round(feed))).toEqual([100, 75, 50, 100]);
  });

  test("a rapid along the contour has no dog-leg", () => {
    const { path } = runSteps({ rapidShape: OWN_SPEEDS }, left(ROUND, 5), "G0 X3 Y-4", "X43 Y26");
    expect(path).toEqual(["rapid", "rapid X40 Y30"]);
  });

  test("sixteen blocks may stand between two moves in the plane", () => {
    const plunges = Array.from({ length: 16 }, (_, index) => `M8 Z-${index + 1}`);
    expect(cut(left(ROUND), "X10", "X20", ...plunges, "Y10")[1]).toBe("feed X19");
  });

  test.each([
    [[left(ROUND), "X5", "X9", "Y.4", "X20"], /inside corner at the move on line 5/],
    [[left({ ...ROUND, straightLeads: true }), "G2 X10 R5"], /cannot start or change on an arc/],
    [[left(typeB), "X10", "X20", off(typeB), "G2 X30 R5"], /leads out/],
    [["S100 M3", left(staying), "X10", "X20", off(staying), "G33.1 Z-5 K1"], /still beside its path/],
  ])("refusal %#", (steps, message) => expect(() => cut(...steps)).toThrow(message));
});

describe("broken corners", () => {
  const chamfer = (size, way) => call(breakCorner, "chamfer", size, way);
  const round = (size) => call(breakCorner, "round", size);

  test.each([
    ["a chamfer", [["X10", chamfer(2)], "G91 Y10"], "feed X8, feed X10 Y2, feed Y10"],
    [
      "rounds in a row, with a dwell between",
      [["X10", round(2)], "G4 P1", ["Y-10", round(3)], "X20"],
      "feed X8, cw X10 Y-2 about X8 Y-2, dwell 1, feed Y-7, ccw X13 Y-10 about X13 Y-7, feed X20",
    ],
    ["a straight run has no corner", [["X10", round(2)], "X20"], "feed X10, feed X20"],
    ["a corner may take a whole move", [["X2", chamfer(2)], "Y10"], "feed X2 Y2, feed Y10"],
    [
      "a round from a line to an arc",
      [["X10", round(1)], "G2 X14 Y4 I4"],
      "feed X9.101, ccw X10.0808 Y0.8 about X9.101 Y1, cw X14 Y4 about X14 Y0",
    ],
    [
      "a chamfer from an arc to a line",
      [["G2 X10 R5", chamfer(5)], "G1 X20"],
      "cw X7.5 Y4.3301 about X5 Y0, feed X15 Y0, feed X20",
    ],
    [
      "a round is compensated",
      [left(ROUND), "X5", ["X10", round(3)], "Y10"],
      "feed X5 Y1, feed X7, ccw X9 Y3 about X7 Y3, feed Y10",
    ],
  ])("%s", (_, steps, path) => expectPath(steps, path));

  test.each([
    [[["X10", round(4)], "Y3"], /the round on line 2 does not fit/],
    [[["X10", chamfer(11)], "Y30"], /does not fit/],
    [[["X10", round(1)], "X0"], /does not fit/],
    [[["X10", round(1)], "Y5 Z1"], /two feed moves in the XY plane/],
    [[["X10", round(1)], "M2"], /has no move to lead into/],
    [[["X10", chamfer(1, { axis: 1, sign: -1 })], "Y5"], /the way of its sign/],
  ])("refusal %#", (steps, message) => expect(() => cut(...steps)).toThrow(message));
});

describe("a wrap", () => {
  const cylinder = { linear: 1, rotary: 3, degreesPerMm: 2 };
  const on = call(wrap, cylinder);

  test("turns the rotary axis, in the time that the flat move takes", () => {
    const { path, moves } = runSteps({}, "G1 F100 Y5", on, "Y15", "X3 Y19", call(wrap, undefined), "X0", "Y0");
    expect(path).toEqual(["feed Y5", "feed A20", "feed X3 A28", "feed X0", "feed Y0"]);
    expect(moves.map(({ feed }) => feed)).toEqual([100, 200, 60, 100, 100]);
  });

  test("can count from a pair of positions", () =>
    expectPath(
      ["Y5", call(wrap, { ...cylinder, linearAt: 0, rotaryAt: 0 }), "X1", "Y10"],
      "feed Y5, feed X1, feed A20",
    ));

  test("comes after compensation, and follows arcs", () => {
    const { moves } = runSteps({}, "G1 F100", on, left(ROUND), "X-10", "G2 I10");
    const flat = moves.map(({ to }) => [to[0], to[3] / 2]);
    const middles = flat.slice(1).map(([x, y], index) => [(x + flat[index][0]) / 2, (y + flat[index][1]) / 2]);
    for (const point of [...flat, ...middles]) expect(Math.abs(Math.hypot(...point) - 11)).toBeLessThan(0.0021);
    expect(Math.min(...flat.map(([, y]) => y))).toBeLessThan(-10.99);
    expect(moves.every(({ to }) => to[1] === 0)).toBe(true);
  });

  test("keeps its place when a run is stopped", () => {
    const { interpreter, error } = runSteps({}, "G1 F100", on, "Y15", "G38.2 Z-1");
    expect(error.message).toMatch(/End the wrap first/);
    interpreter.abort();
    expect([...interpreter.cnc.position]).toEqual([0, 15, 0, 0, 0, 0]);
    expect([...interpreter.cnc.outbox.delivered]).toEqual([0, 0, 0, 30, 0, 0]);
  });
});
