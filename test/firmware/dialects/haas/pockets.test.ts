import { expect, test } from "vitest";
import { randomOutline } from "../../../support/outlines.ts";
import { run } from "../../../support/path.ts";
import { seeded } from "../../../support/random.ts";
import { circle, judgePocket } from "../../../support/sweep.ts";

function faults(toolRadius, walls, ...lines) {
  const setup = { dialect: "haas", units: "mm", tools: { 1: { diameter: 2 * toolRadius } } };
  const { error, moves } = run(setup, "G0 Z5. F100.", ...lines);
  return error ? [error.message] : judgePocket(moves, { walls, toolRadius, top: 0, floor: -2 });
}

test.each([1, 2, 3, 4, 5, 6])("G12 and G13 clear random pocket %i, and overcut nowhere", (seed) => {
  const random = seeded(seed);
  const tool = random.between(1.5, 5);
  const [first, last, step] = [random.between(1.1, 1.9), random.between(2, 6), random.between(0.5, 1.8)].map((size) =>
    (size * tool).toFixed(3),
  );
  const code = `G${12 + (seed % 2)} I${first} K${last} Q${step} Z-2. D1`;
  expect(faults(tool, [circle(0, 0, Number(last))], code)).toEqual([]);
});

test.each([1, 2, 3, 4, 5, 6])("G150 clears random concave outline %i round its islands", (seed) => {
  const random = seeded(seed);
  const tool = random.pick([2, 3]);
  const { lines, side, walls } = randomOutline(random, tool);
  const code = `G150 P100 ${side === "left" ? "G41" : "G42"} D1 X0 Y0 Z-2. R1. Q2. ${random.pick(["I", "J"])}${tool}. K.3`;
  expect(faults(tool, walls, code, "G40 G0 Z5.", "M30", "O100", ...lines, "M99")).toEqual([]);
});
