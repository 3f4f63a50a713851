import { fixed } from "../../../firmware/link/ascii.ts";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CELL_HEIGHT, CELL_WIDTH } from "../../../firmware/board/pendant.ts";
import { Glass } from "../../../firmware/panel/draw/glass.ts";
import * as theme from "../../../firmware/panel/draw/theme.ts";
import { readNumber, showTime, wrap } from "../../../firmware/panel/format.ts";

/** A display whose pixels name what drew them. A blank is its paper. */
function glass() {
  const pixels = new Int32Array(320 * 240).fill(-1);
  const sent = { pixels: 0 };
  const fill = (x, y, width, height, value) => {
    for (let row = y; row < y + height; row++) pixels.fill(value, 320 * row + x, 320 * row + x + width);
    sent.pixels += width * height;
  };
  const text = (x, y, string, font, ink, paper) =>
    [...string].forEach((character, i) => {
      const value = character === " " ? paper : (ink * 31 + paper * 17 + character.charCodeAt(0) * 65537) | 0;
      fill(x + i * CELL_WIDTH[font], y, CELL_WIDTH[font], CELL_HEIGHT[font], value);
    });
  const own = new Glass({ fill, text });
  const show = (fields, slice = 5000) => {
    own.begin();
    for (const field of fields) own.field(...field);
    own.end();
    const slices = [];
    for (; !own.settled; slices.push(sent.pixels)) {
      sent.pixels = 0;
      own.send(slice);
    }
    return slices;
  };
  return { pixels, show };
}

const { PLAIN, DIM, CURSOR, BAR, TINY, HUGE, RIGHT, CENTRE } = theme;
const style = fc
  .tuple(
    fc.constantFrom(PLAIN, PLAIN, DIM, CURSOR, BAR),
    fc.constantFrom(0, 0, TINY, HUGE),
    fc.constantFrom(0, RIGHT, CENTRE),
  )
  .map(([a, b, c]) => a | b | c);
const field = fc.tuple(
  fc.constantFrom(0, 0, 0, 9),
  fc.constantFrom(100, 100, 100, 61),
  fc.string({ unit: fc.constantFrom(..."ab 1"), maxLength: 14 }),
  style,
);
const frame = fc
  .array(fc.option(field, { freq: 8 }), { maxLength: 4 })
  .map((fields) => fields.flatMap((each, row) => (each ? [[each[0], 40 * row, each[1], 35, each[2], each[3]]] : [])));

test("whatever came before, a frame leaves the pixels that it would on a fresh display", () => {
  const retext = (fields, shift) => fields.map((each, i) => each.with(4, fields[(i + shift) % fields.length][4]));
  fc.assert(
    fc.property(frame, frame, (first, last) => {
      const [used, fresh] = [glass(), glass()];
      for (const fields of [first, retext(last, 1), retext(last, 2), last]) used.show(fields);
      fresh.show(last);
      expect(Buffer.from(used.pixels.buffer).equals(Buffer.from(fresh.pixels.buffer))).toBe(true);
    }),
    { seed: 9, numRuns: 300 },
  );
});

test("only the characters that changed are sent, and nothing for the same frame", () => {
  const { show } = glass();
  const reading = (text) => [[0, 0, 180, 32, text, PLAIN | HUGE | RIGHT]];
  show(reading("-123.456"));
  expect(show(reading("-123.456"))).toEqual([]);
  expect(show(reading("-123.487"))).toEqual([2 * 18 * 32]);
});

test("wiping the whole display goes in slices", () => {
  expect(Math.max(...glass().show([]))).toBeLessThan(5000 + 320);
});

test("text wraps at blanks and line feeds, and inside a word that is too long", () => {
  expect(wrap("one two three\n\nabcdefghij", 7)).toEqual(["one two", "three", "", "abcdefg", "hij"]);
  expect(wrap("one two three four", 7, 2)).toEqual(["one two", "three four"]);
});

test("numbers read and show as an operator expects", () => {
  expect([fixed(-0.0004, 3), showTime(59.9), showTime(3725), readNumber("-.5")]).toEqual([
    "0.000",
    "0:59",
    "1:02:05",
    -0.5,
  ]);
  for (const text of ["", "1E3", "1,5", "--1", "0X10"]) expect(() => readNumber(text)).toThrow(/number/);
});
