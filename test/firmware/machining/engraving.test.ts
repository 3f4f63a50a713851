import { expect, test } from "vitest";
import { engrave, gothicWidth, nextSerial } from "../../../firmware/machining/engraving.ts";
import { glyphOf } from "../../../firmware/machining/font.ts";
import { ARC, RAPID } from "../../../firmware/machining/toolpath.ts";
import { describePath } from "../../support/path.ts";
import { arcPoints } from "../../support/sweep.ts";
import { runTask } from "../../support/task.ts";

const ASCII = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index));
const cut = (text, more = {}, before = "G0 Z5") =>
  runTask(
    (cnc) => engrave(cnc, { text, heightMm: 20, angleDegrees: 0, depth: -1, clear: 1, ...more }),
    [before, "F100 M100"],
  );
/** Points along the cuts. */
const ink = ({ moves }) =>
  moves.flatMap(({ kind, to, centerU, centerV, sweep }, index) =>
    kind === RAPID ? [] : kind === ARC ? arcPoints(moves[index - 1].to, [centerU, centerV], sweep) : [[to[0], to[1]]],
  );
const span = (points, axis) => [Math.min, Math.max].map((most) => most(...points.map((point) => point[axis])));

test("across at the start's height, down, and up between strokes", () => {
  const { moves } = cut("LI", { plungeFeed: 30 });
  expect(describePath(moves).join(", ")).toBe(
    "rapid Z5, rapid Y20, rapid Z1, feed Z-1, feed Y0, feed X9, rapid Z1, rapid X14 Y20, feed Z-1, feed Y0, rapid Z1",
  );
  expect(moves.map(({ feed }) => feed).filter(Boolean)).toEqual([30, 100, 100, 30, 100]);
});

test("a tool below the clearance plane rises first", () =>
  expect(describePath(cut("I", {}, "G0 Z0.5").moves).slice(1, 3)).toEqual(["rapid Z1", "rapid Y20"]));

test("the text turns about its start", () =>
  expect(describePath(cut("L", { angleDegrees: 90, start: Float64Array.of(5, 5, 0) }).moves)).toEqual(
    expect.arrayContaining(["rapid X-15 Y5", "feed X5", "feed Y14"]),
  ));

test("every character has its own shape, as wide as it says", () => {
  for (const character of ASCII) {
    const points = ink(cut(character));
    const [left, right] = span(points, 0);
    expect(Math.max(Math.abs(left), Math.abs(right - glyphOf(character).width)), character).toBeLessThan(0.45);
    if (!/[A-Z0-9]/.test(character)) continue;
    const [bottom, top] = span(points, 1);
    expect(Math.max(Math.abs(bottom), Math.abs(top - 20)), character).toBeLessThan(0.02);
  }
  expect(new Set(ASCII.map((character) => String(ink(cut(character))))).size).toBe(94);
});

test("boxes add up to the gothic's length, and hold their characters", () => {
  expect([..."ENGRAVE"].reduce((sum, character) => sum + gothicWidth(character), 0)).toBeCloseTo(6.7269, 4);
  expect(span(ink(cut("ENGRAVE I", { box: gothicWidth })), 0)[1]).toBeCloseTo(20 * (6.7269 + 0.8823 + 0.228), 2);
  for (const character of ASCII.filter(gothicWidth))
    expect(20 * gothicWidth(character) - glyphOf(character).width, character).toBeGreaterThan(5);
});

test("a stencil leaves bridges across an O", () => {
  const stencil = cut("O", { stencil: true });
  expect(Math.min(...ink(stencil).map(([x]) => Math.abs(x - 6)))).toBeCloseTo(2.2, 1);
  expect(span(ink(stencil), 0)).toEqual([expect.closeTo(0), expect.closeTo(12)]);
});

test.each([
  ["Aé", {}, "code 233"],
  ["A", { heightMm: 0 }, "no height"],
  ["A", { depth: 1 }, "not below"],
  ["A", { plungeFeed: 0 }, "plunge"],
])("%s %j is refused before any move", (text, more, message) => {
  const { error, moves } = cut(text, more);
  expect([error.message, moves.length]).toEqual([expect.stringContaining(message), 1]);
});

test("a serial number keeps its digits", () => {
  expect(nextSerial("SN 099", 1)).toBe("SN 100");
  expect(nextSerial("A1-98", 5)).toBe("A1-03");
  expect(nextSerial(`1${"9".repeat(30)}`, 1)).toBe(`2${"0".repeat(30)}`);
  expect(() => nextSerial("1A", 1)).toThrow("no serial number");
});
