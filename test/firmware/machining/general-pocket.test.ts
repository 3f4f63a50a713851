import { expect, test } from "vitest";
import { generalPocket } from "../../../firmware/machining/general-pocket.ts";
import { readOutline } from "../../../firmware/machining/outline.ts";
import { TOP } from "../../../firmware/program/reader.ts";
import { randomOutline } from "../../support/outlines.ts";
import { describePath } from "../../support/path.ts";
import { seeded } from "../../support/random.ts";
import { arcPoints, circle, judgePocket, rectangle } from "../../support/sweep.ts";
import { runTask } from "../../support/task.ts";

const USUAL = {
  toolRadiusMm: 3,
  side: "left",
  r: 1,
  bottom: -2,
  depthStepMm: 2,
  stepMm: 5,
  stepAlong: "Y",
  stockMm: 0.5,
};

/** Cuts from X0 Y0, and goes back there. `moves` are parted by commas. */
function cut(moves, changes = {}) {
  const pocket = { ...USUAL, ...changes };
  function* code(cnc) {
    const call = () => cnc.flow.call(cnc.flow.open("outline"), TOP, { label: "o<outline>" });
    yield* generalPocket(cnc, yield* readOutline(cnc, cnc.position, call), pocket);
  }
  const files = { outline: `${moves.replaceAll(",", "\n")}\no<outline> endsub\n` };
  return { ...runTask(code, ["G0 Z5 F100", "M100", "G1 X0 Y0"], { files }), pocket };
}

const faults = ({ error, moves, pocket }, ...walls) =>
  error ? [error.message] : judgePocket(moves, { walls, toolRadius: pocket.toolRadiusMm, top: 0, floor: -2 });
const BOX = "Y10,X-10,Y-10,X20,Y10,X0";

test("each level is a lap and a raster, and then the walls are finished", () => {
  const lap = (x, y, right) => [`feed Y${y}`, `feed X-${x}`, `feed Y-${y}`, `feed X${right}`, `feed Y${y}`, "feed X0"];
  const level = [...lap(6.5, 6.5, 16.5), "feed X-6.5 Y3.5", "feed X16.5", "feed Y-1.5", "feed X-6.5", "feed X0 Y0"];
  expect(describePath(cut(BOX).moves)).toEqual([
    ...["rapid Z5", "rapid Z1", "feed Z-1", ...level, "feed Z-2", ...level],
    ...[...lap(7, 7, 17), "feed Y0"],
  ]);
});

test("steps along X make a raster along Y", () =>
  expect(describePath(cut(BOX, { stepAlong: "X" }).moves).filter((move) => /^feed Y-?6.5$/.test(move))).toHaveLength(
    14,
  ));

const FIELD = rectangle(-10, -10, 50, 50);
const quarter = (from, center) => [from, ...arcPoints(from, center, Math.PI / 2)];
test.each([
  [
    "an island whose ways in and out overlap",
    "Y-10,X50,Y50,X-10,Y16,X10,Y30,X30,Y10,X10,Y24,X-10,Y-10,X0",
    [FIELD, rectangle(10, 10, 30, 30)],
  ],
  [
    "a round island, with a quarter of the pocket gone round twice",
    "Y-10,X50,Y50,X-10,Y20,X10,G2 I10,X20 Y30 R10,G1 Y50,X-10,Y-10,X0",
    [FIELD, circle(20, 20, 10)],
  ],
  [
    "an island too near the wall to pass",
    "Y-10,X50,Y50,X-10,Y20,X-6,Y30,X30,Y10,X-6,Y20,X-10,Y-10,X0",
    [FIELD, rectangle(-6, 10, 30, 30)],
  ],
  ["a circle", "X20,G3 I-20", [circle(0, 0, 20)]],
  ["increments", "G91 Y10,X-10,Y-20,X30,Y20,X-20", [rectangle(-10, -10, 20, 10)]],
  [
    "corners as round as the tool, and tighter",
    "Y10,X-7,G3 X-10 Y7 R3,G1 Y-9,G3 X-9 Y-10 R1,G1 X20,Y10,X0",
    [[...quarter([-7, 10], [-7, 7]), ...quarter([-10, -9], [-9, -9]), [20, -10], [20, 10]]],
  ],
])("%s", (_, moves, walls) => expect(faults(cut(moves), ...walls)).toEqual([]));

const withSlot = (half) => `Y10,X-10,Y-10,X10,Y-${half},X30,Y${half},X10,Y10,X0`;

test("a slot just as wide as the tool is cut to its end", () =>
  expect(describePath(cut(withSlot(3), { stockMm: 0 }).moves)).toContain("feed X27"));

test("a tool of no size follows the outline", () =>
  expect(describePath(cut(BOX, { toolRadiusMm: 0 }).moves)).toContain("feed X19.999"));

test("a step wider than the tool is warned of", () =>
  expect(cut(BOX, { stepMm: 7 }).items.find(({ type }) => type === "warning").text).toMatch("ridges"));

test.each([
  ["is open by 10 mm", `${BOX},Y0`, {}],
  ["is empty", "Y10", {}],
  ["outside the pocket's outline", BOX, { side: "right" }],
  ["figure of eight", "X-10 Y10,Y-10,X50 Y10,Y-10,X-10 Y10", {}],
  ["entry point is outside", "X10,X30,Y20,X10,Y0", {}],
  ["would cut into a wall", "Y2,X-10,Y-20,X20,Y2,X0", {}],
  ["no room", BOX, { toolRadiusMm: 10 }],
  ["narrow place", "Y10,X-10,Y-10,X10,Y-2,X20,Y-10,X40,Y10,X20,Y2,X10,Y10,X0", {}],
  ["too narrow to rough", withSlot(3.2), {}],
  ["Reverse the island", "Y-10,X50,Y50,X-10,Y20,X10,G3 I10,G1 X-10,Y-10,X0", {}],
  ["over 40 moves", `Y10${",X1,X2".repeat(21)}`, {}],
  ["X and Y alone", "Y10,X-10 Z0", {}],
  ["X and Y alone", "Y10,G0 X-10", {}],
  ["only moves", "Y10,M8", {}],
  ["cannot probe", "Y10,G38.2 X5", {}],
  ["not below", BOX, { bottom: 1 }],
  ["cannot take", BOX, { stockMm: 4 }],
  ["above zero", BOX, { stepMm: 0 }],
])("refused before it moves: %s", (message, moves, changes) => {
  const result = cut(moves, changes);
  expect(result.error?.message).toMatch(message);
  expect(describePath(result.items)).toEqual(["rapid Z5"]);
  result.interpreter.abort();
  expect([...result.cnc.position]).toEqual([0, 0, 5, 0, 0, 0]);
});

test("random pockets with islands are cleared, and never overcut", () => {
  const seeds = 20;
  let refused = 0;
  for (let seed = 0; seed < seeds; seed++) {
    const random = seeded(seed);
    const toolRadiusMm = random.between(1.5, 5);
    const { lines, side, walls } = randomOutline(random, toolRadiusMm);
    const result = cut(lines.join(), {
      toolRadiusMm,
      side,
      stepMm: toolRadiusMm * random.pick([2, random.between(1, 2)]),
      stepAlong: random.pick(["X", "Y"]),
      stockMm: random.pick([0, random.between(0.05, 1)]),
    });
    if (/narrow/.test(result.error?.message)) refused++;
    else expect(faults(result, ...walls), `seed ${seed}`).toEqual([]);
  }
  expect(refused).toBeLessThan(seeds / 5);
}, 120_000);
