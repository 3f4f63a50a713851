import { describe, expect, test } from "vitest";
import { path, refusal, run } from "../../support/path.ts";

const cut = (...lines) => path("grbl", "G1 F100", ...lines);

describe("cutter compensation", () => {
  test("actions and plunges between two moves keep their order, at the corner", () => {
    expect(cut("G41.1 D2 X10", "M8", "Z-1", "(MSG,here)", "Y10", "M9", "G40 X0")).toEqual([
      "feed X9 Y1",
      "coolant flood",
      "feed Z-1",
      "message here",
      "feed Y10",
      "coolant off",
      "feed X0",
    ]);
  });

  test("a path that doubles back goes round its end", () => {
    expect(cut("G41.1 D2 X10", "X0")).toEqual(["feed X10 Y1", "cw Y-1 about X10 Y0", "feed X0"]);
  });

  test("an inside arc of the cutter's own radius shrinks to a point", () => {
    expect(cut("G41.1 D4 X10", "G3 X12 Y2 J2", "G1 Y10")).toEqual(["feed X10 Y2", "feed", "feed Y10"]);
  });

  test("an arc may lead in", () => {
    expect(cut("G41.1 D2 G3 X10 I5", "G1 Y10")).toEqual(["ccw X9 about X4.5 Y0", "feed Y10"]);
  });

  test("a rapid keeps clear of an outside corner", () => {
    expect(path("grbl", "G41.1 D2 X10", "Y-10")).toEqual([
      "rapid X10 Y1",
      "rapid X10.4142",
      "rapid X11 Y0.4142",
      "rapid Y0",
      "rapid Y-10",
    ]);
  });

  test("near a cusp, both moves are cut short rather than run on", () => {
    const { moves } = run("grbl", "G1 F9 X-20", "G41.1 D1 X0", "G2 X-10 Y10.1 I0.1 J10.1");
    expect(moves[1].to[0]).toBeLessThan(-4);
  });

  test.each([
    [["G41.1 D4 X1"], /^2:0: the move that leads into/],
    [["G41.1 D4 X10", "Y1", "X0"], /^4:0: the cutter does not fit the inside corner at the move on line 3/],
    [["G41.1 D4 X10", "G3 X11 Y1 J1"], /^3:0: this inside arc is smaller than the cutter/],
    [["G41.1 D4 X10", "G40", "G2 X20 I5"], /^4:0: the move that leads out/],
    [["G41.1 D4 X10", ...Array(33).fill("M8")], /^35:0: cutter compensation has met over 32/],
  ])("%j is refused", (lines, expected) => expect(refusal("grbl", "G1 F9", ...lines)).toMatch(expected));
});
