import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MAX_CALL_DEPTH, MAX_NESTING } from "../../../firmware/program/flow.ts";
import { MAX_FILLER_UNITS, MAX_TITLE_UNITS } from "../../../firmware/program/form.ts";
import { MAX_LINE_BYTES } from "../../../firmware/program/scanner.ts";
import { MAX_BLOCKS_IN_PLACE } from "../../../firmware/trace/headway.ts";
import { MAX_LAPS } from "../../../firmware/trace/laps.ts";
import { MAX_SPOOL_MEGABYTES } from "../../../host/files/spool.ts";
import { eventsOf, savedJob } from "../../support/saved.ts";

const events = (dialect, text, files) => eventsOf({ ...savedJob(dialect, text, files), maxBlocks: 3000 });
const shortly = (...job) => events(...job).map(({ type, line, to }) => `${line} ${to ? `X${to.X}` : type}`);
const ending = (...job) => events(...job).at(-1).message ?? "end";

test.each([
  ["grbl", "o1 while [1]\nG91 X1\no1 endwhile\n"],
  ["grbl", "o1 repeat [9999]\no2 repeat [9999]\no2 endrepeat\no1 endrepeat\n"],
  ["haas", "M97 P1 L9999\nM30\nN1 M97 P2 L9999\nM99\nN2 G91 X1.\nM99\n"],
  ["haas-lathe", "N1 GOTO1\n"],
  ["fadal1", "M98 P1 L9999\nM2\nO1\nM98 P2 L9999\nM99\nO2\nG91 X1.\nM99\n"],
  ["fadal2", "#:TOP\n#GOTO :TOP\n"],
])("a loop in %s is refused at the limit", (dialect, text) => {
  expect(ending(dialect, text)).toMatch(/has run 3000 blocks, the limit.* --max-blocks/);
});

test("so is one block that expands without end", () => {
  expect(ending("grbl", "G91 G83 X1 Z-9 R-1 Q0.001 L9999 F100\n")).toMatch(/this one block .* the limit/);
});

test("a long program is no loop, nor is a long subprogram, nor the search for one", () => {
  const long = "G0 X1. (A)\nX2.\n".repeat(8000);
  expect(ending("haas", `M98 P1\n${long}M30\n`, { "O1.nc": `${long}M99\n` })).toBe("end");
  expect(ending("haas", `${"M98 P1 L100\n".repeat(50)}M30\n`, { "O1.nc": "X1.\nM99\n" })).toBe("end");
});

test("brackets nest 12 deep", () => {
  const nested = (depth) => ending("grbl", `X${"[".repeat(depth)}1${"]".repeat(depth)}\n`);
  expect([nested(12), nested(13)]).toEqual(["end", expect.stringContaining("nests too deeply")]);
});

describe.each(["haas", "haas-lathe", "fadal1", "fadal2"])("M99 in a main program of %s", (dialect) => {
  const [count, ifDone] = dialect.startsWith("haas")
    ? ["#100=#100+1", "IF [#100 GE 3] GOTO9"]
    : ["#V1=V1+1", "#IF V1>=3 THEN GOTO N9"];

  test("is traced once, with a note", () => {
    expect(shortly(dialect, "G0 X1.\nX2.\nM99\n")).toEqual(["1 X1", "2 X2", "3 warning", "3 end"]);
    expect(shortly(dialect, "G0 X1.\nN2 X2.\nM99 P2\n")).toEqual(["1 X1", "2 X2", "3 warning", "3 end"]);
    expect(shortly(dialect, `G0 X1.\n${count}\nM99\n`)).toEqual(["1 X1", "3 warning", "3 end"]);
  });

  test("goes round if the program ends by itself", () => {
    const counted = shortly(dialect, `N1 G0 X1.\n${count}\n${ifDone}\nX2.\nM99\nN9 M30\n`);
    expect(counted.slice(0, 5)).toEqual(["1 X1", "4 X2", "1 X1", "4 X2", "1 X1"]);
    const jumping = shortly(dialect, "M99 P5\nN2 G0 X2.\nM30\nN5 G0 X1.\nM99 P2\n");
    expect(jumping.slice(0, 2)).toEqual(["4 X1", "2 X2"]);
    expect([...counted, ...jumping].join()).not.toContain("warning");
  });
});

test("the manual states the limits as they are", () => {
  const page = readFileSync("docs/files.md", "utf8");
  const rows = {
    "A line": MAX_LINE_BYTES,
    "A title": MAX_TITLE_UNITS,
    "A leader": MAX_FILLER_UNITS,
    Calls: MAX_CALL_DEPTH,
    Loops: MAX_NESTING,
    Blocks: MAX_BLOCKS_IN_PLACE,
    Laps: MAX_LAPS,
    "Standard input": MAX_SPOOL_MEGABYTES,
  };
  for (const [row, limit] of Object.entries(rows))
    expect(page).toMatch(new RegExp(`^\\| ${row}[^|]*\\| ${limit.toLocaleString("en")}\\b`, "m"));
});
