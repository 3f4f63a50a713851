import { describe, expect, test } from "vitest";
import { rectangularPocket, roundPocket } from "../../../firmware/machining/pockets.ts";
import { describePath } from "../../support/path.ts";
import { seeded } from "../../support/random.ts";
import { circle, judgePocket, rectangle } from "../../support/sweep.ts";
import { runTask } from "../../support/task.ts";

const cut = (shape, pocket, before = "") =>
  runTask((cnc) => shape(cnc, { toolRadiusMm: 2, direction: 1, ...pocket }), ["G1 Z-1 F100", before, "M100"]);
const shown = ({ moves }) => describePath(moves).slice(1);
const judge = ({ moves }, wall, toolRadius) => judgePocket(moves, { walls: [wall], toolRadius, top: 0, floor: -1 });

test("a bore wall: out, round and back", () =>
  expect(shown(cut(roundPocket, { radiusMm: 10, laps: 2, direction: -1 }))).toEqual([
    "cw X8 about X4 Y0",
    "cw about X0 Y0",
    "cw about X0 Y0",
    "cw X0 about X4 Y0",
  ]));

test("laps from a first radius keep their step, and the last is shorter", () =>
  expect(cut(roundPocket, { firstRadiusMm: 3, stepMm: 3, radiusMm: 10 }).moves.map(({ to }) => to[0])).toEqual([
    0, 1, 1, 4, 4, 7, 7, 8, 8, 0,
  ]));

test("a slot as wide as the tool is one pass each way", () =>
  expect(shown(cut(rectangularPocket, { widthMm: 20, heightMm: 4, stepMm: 3 }))).toEqual([
    "feed X8",
    "feed X-8",
    "feed X8",
    "feed X0",
  ]));

test.each([
  [roundPocket, { radiusMm: 2 }, "", "has no room"],
  [roundPocket, { radiusMm: 9, firstRadiusMm: 10, stepMm: 1 }, "", "first circle is larger"],
  [roundPocket, { radiusMm: 9, stepMm: 0 }, "", "above zero"],
  [roundPocket, { radiusMm: 900, stepMm: 0.001 }, "", "over 10000 passes"],
  [roundPocket, { radiusMm: 9 }, "G18", "XY plane"],
  [rectangularPocket, { widthMm: 20, heightMm: 3.9, stepMm: 1 }, "", "has no room"],
])("refusal %#, before any move", (shape, pocket, before, message) => {
  const result = cut(shape, pocket, before);
  expect([result.error.message, shown(result)]).toEqual([expect.stringContaining(message), []]);
});

test("random pockets are cleared, and never overcut", () => {
  for (let seed = 0; seed < 16; seed++) {
    const { between, pick } = seeded(seed);
    const toolRadiusMm = between(1, 6);
    const common = { toolRadiusMm, direction: pick([1, -1]), stepMm: toolRadiusMm * pick([2, 1.8, between(0.5, 2)]) };
    const [a, b] = [toolRadiusMm * between(1.01, 7), toolRadiusMm * between(1.01, 7)];
    const firstRadiusMm = pick([undefined, Math.min(a, toolRadiusMm * between(1.01, 2))]);
    const round = cut(roundPocket, { ...common, radiusMm: a, firstRadiusMm });
    const square = cut(rectangularPocket, { ...common, widthMm: 2 * a, heightMm: 2 * b });
    expect(judge(round, circle(0, 0, a), toolRadiusMm), `seed ${seed}`).toEqual([]);
    expect(judge(square, rectangle(-a, -b, a, b), toolRadiusMm), `seed ${seed}`).toEqual([]);
  }
});

describe("the judge finds", () => {
  test.each([
    ["an overcut", { radiusMm: 10.03, stepMm: 3 }, "overcut"],
    ["a skin on the wall", { radiusMm: 9.97, stepMm: 3 }, "stock is left"],
    ["a ridge", { radiusMm: 10, firstRadiusMm: 3.5, stepMm: 4.3 }, "stock is left"],
  ])("%s", (_, pocket, fault) => expect(judge(cut(roundPocket, pocket), circle(0, 0, 10), 2)[0]).toMatch(fault));
});
