// The pockets as the dialects' own codes cut them, with offsets in force, judged by a sweep of the tool.
import { describe, expect, test } from "vitest";
import { randomOutline } from "../../support/outlines.ts";
import { run } from "../../support/path.ts";
import { seeded } from "../../support/random.ts";
import { circle, judgePocket, rectangle } from "../../support/sweep.ts";

const WORK = { X: -100, Y: -50, Z: -20 };
const SEEDS = [1, 2, 3, 4];
const word = (value) => value.toFixed(3);
const size = (random, low, high) => Number(word(random.between(low, high)));

/** `walls` are in the program's coordinates, where the stock's top is Z0 and the floor Z-3. */
function faults(dialect, toolRadius, lines, walls, { clears } = {}) {
  const tools = { 1: { length: -30, diameter: 2 * toolRadius } };
  const { error, moves } = run({ dialect, units: "mm", tools, work: { 1: WORK } }, ...lines);
  if (error) return [`line ${error.line}: ${error.message}`];
  const placed = walls.map((wall) => wall.map(([x, y]) => [x + WORK.X, y + WORK.Y]));
  return judgePocket(moves, { walls: placed, toolRadius, top: -50, floor: -53, clears });
}

describe.each(["fadal1", "fadal2"])("%s", (dialect) => {
  const program = (call) => ["G0 G90 S2000 M3 E1 X0 Y0", "H1 D1 Z2.", "G1 Z-3. F100.", call, "G0 Z2.", "M2"];

  test.each(SEEDS)("L94 to L99, seed %i", (seed) => {
    const random = seeded(seed);
    const [radius, a, b] = [size(random, 2, 5), size(random, 6, 25), size(random, 6, 25)];
    const corner = `R0+200. R1+${word(random.between(0, 0.6 * radius))}`;
    const turn = seed % 2;
    const judged = (call, wall, more) => faults(dialect, radius, program(call), [wall], more);
    expect(judged(`L9${4 + turn}02 R0+200. R1+${word(2 * a)}`, circle(0, 0, a), { clears: false })).toEqual([]);
    expect(judged(`L9${6 + turn}01 ${corner} R2+${word(2 * a)} R3+${word(2 * b)}`, rectangle(-a, -b, a, b))).toEqual(
      [],
    );
    expect(judged(`L9${8 + turn}01 ${corner} R2+${word(2 * a)}`, circle(0, 0, a))).toEqual([]);
  });
});

describe("haas", () => {
  const program = (...lines) => ["T1 M6", "G0 G90 G54 X0 Y0 S2000 M3", "G43 H1 Z2.", ...lines, "G0 G90 Z2.", "M30"];

  test.each(SEEDS)("G12 and G13, seed %i", (seed) => {
    const random = seeded(seed);
    const [radius, wall] = [size(random, 2, 5), size(random, 11, 25)];
    const laps = `I${word(radius * random.between(1.1, 1.99))} K${word(wall)} Q${word(radius * random.between(1, 1.99))}`;
    const call = `G${12 + (seed % 2)} ${seed > 2 ? "G91 Z-2.5 L2" : "Z-3."} ${laps} D1 F200.`;
    expect(faults("haas", radius, program(call), [circle(0, 0, wall)])).toEqual([]);
  });

  test.each(SEEDS)("G150, seed %i", (seed) => {
    const random = seeded(seed);
    const radius = size(random, 2, 4);
    const { lines, side, walls } = randomOutline(random, radius);
    const step = `${random.pick(["I", "J"])}${word(1.9 * radius)}`;
    const call = `G150 P100 X0 Y0 Z-3. R1. Q2.5 ${step} K.3 ${side === "left" ? "G41" : "G42"} D1 F200.`;
    const text = [...program(call, "G40 G1 X0 Y0"), `N100 ${lines[0]}`, ...lines.slice(1), "M99"];
    expect(faults("haas", radius, text, walls)).toEqual([]);
  });
});
