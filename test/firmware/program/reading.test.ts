import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Block } from "../../../firmware/program/block.ts";
import { Evaluator } from "../../../firmware/program/expression.ts";
import { X, Y, Z } from "../../../firmware/program/letters.ts";
import { readPlainLine } from "../../../firmware/program/plain.ts";
import { Reader, TOP } from "../../../firmware/program/reader.ts";
import { END_OF_LINE, Scanner } from "../../../firmware/program/scanner.ts";
import { textSource } from "../../../firmware/program/text-source.ts";
import { readWord } from "../../../firmware/program/words.ts";
import { OfflineRun } from "../../../firmware/trace/offline.ts";
import { jobOf, path, recorder, refusal } from "../../support/path.ts";

function readerOf(text) {
  const reader = new Reader();
  reader.goTo(textSource(text), TOP);
  return reader;
}

function readSlowly(text, grammar) {
  const scanner = new Scanner(readerOf(text), { brackets: true, toEndOfLine: "" });
  const block = new Block();
  scanner.startLine();
  while (scanner.peek() !== END_OF_LINE) readWord(scanner, block, grammar && new Evaluator(scanner, grammar));
  return block;
}

/** Each move as "line:X". */
function movesOf(text) {
  const sent = recorder();
  const offline = new OfflineRun(jobOf("grbl", text), sent);
  while (offline.run(1000));
  return sent.items.filter((item) => item.to).map((move) => `${move.line}:${move.to[0]}`);
}

describe("lines", () => {
  test.each(["\n", "\r", "\r\n", "\n\r\r"])("end in %j, wherever the window's edge falls", (ending) => {
    const lines = Array.from(
      { length: 3000 },
      (_, i) => ["", `x${i}`, `X${i}\t(${"c".repeat(i % 97)})`, `X${i}${" ".repeat(i % 131)}`][i % 4],
    );
    const expected = lines.flatMap((line, i) => (line ? [`${i + 1}:${i}`] : []));
    expect(movesOf(`\ufeff${lines.join(ending)}`)).toEqual(expected);
  });

  test("a comment may have any length, but the rest of a line may not", () => {
    expect(path("grbl", `X1 (${"x9 ".repeat(50_000)}) Y2 ;${"z".repeat(5000)}`, "Z3")).toEqual([
      "rapid X1 Y2",
      "rapid Z3",
    ]);
    expect(refusal("grbl", `X1${" ".repeat(2000)}Y2`)).toMatch(/^1:1001: the line has over 1000 characters/);
  });

  test("blanks mean nothing, even inside a number", () => {
    expect(path("grbl", "g 0x +0. 12 34y-\t7")).toEqual(["rapid X0.1234 Y-7"]);
  });

  test("the second % ends the program, and / skips a line under block delete", () => {
    expect(path("grbl", "%", "/X1", "%", "X2")).toEqual(["rapid X1"]);
    expect(path({ dialect: "grbl", blockDelete: true }, "/X1 (MSG,no)", "X2")).toEqual(["rapid X2"]);
  });

  test.each([
    ["X1 (open Y2", "1:4: this comment is never closed"],
    ["(a (b) X2", "1:1: this comment is never closed"],
    ["X1.2.3", "1:5: this number has a second point"],
    ["X1(c)2", '1:6: found "2" where a word\'s letter should be'],
    ["X1,5", "1:3: X1,5 has a decimal comma"],
    ["X", "1:2: the line ends where a number should be"],
    ["X-.", "1:4: the line ends where a number should be"],
    ["X1 \u0000Y2", "1:4: found byte 0"],
  ])("%j is refused", (line, expected) => expect(refusal("grbl", line).slice(0, expected.length)).toBe(expected));
});

describe("words", () => {
  test("the plain reader and the full one agree with each other and with Number", () => {
    const number = fc.stringMatching(/^-?(\d{1,4}|\d{1,4}\.\d{0,5}|\.\d{1,8})$/);
    const property = fc.property(number, number, fc.constantFrom("", " "), (x, y, gap) => {
      const text = `X${x}${gap}y${y}\n`;
      const block = new Block();
      expect(readPlainLine(readerOf(text), block)).toBe(true);
      expect({ ...block, line: 0 }).toEqual({ ...readSlowly(text) });
      expect([block.values[X], block.values[Y]]).toEqual([Number(x), Number(y)]);
      expect(block.all(X)[0].whole).toBe(!x.includes("."));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("a repeated letter keeps every word, in order", () => {
    expect(readSlowly("Z1 X0 Z2. Z-0").all(Z)).toEqual([
      { letter: Z, value: 1, column: 1, whole: true },
      { letter: Z, value: 2, column: 7, whole: false },
      { letter: Z, value: -0, column: 11, whole: true },
    ]);
  });

  test("an undefined value drops its word, counts as 0 in a sum, and can be told from 0", () => {
    const operators = [
      { text: "+", rank: 2, apply: (a, b) => a + b },
      { text: "=", rank: 1, apply: (a, b) => Number(a === b), applyUndefined: (a, b) => Number(a === b) },
    ];
    const grammar = {
      open: "[",
      close: "]",
      operators,
      functions: {},
      operand: ({ scanner }) => (scanner.accept("?") ? undefined : null),
    };
    const block = readSlowly("X-[?] Y[?+2] Z[?=0]", grammar);
    expect([block.has(X), block.values[Y], block.values[Z]]).toEqual([false, 2, 0]);
  });
});
