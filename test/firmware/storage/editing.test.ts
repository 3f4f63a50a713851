import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findDialect } from "../../../firmware/dialects/registry.ts";
import { encodeText } from "../../../firmware/program/coding.ts";
import { readLines } from "../../../firmware/program/lines.ts";
import { bytesSource } from "../../../firmware/program/text-source.ts";
import { Document } from "../../../firmware/storage/editing/document.ts";
import { alter, copy, editable, insert, put, remove } from "../../../firmware/storage/editing/edits.ts";
import { Lines } from "../../../firmware/storage/editing/lines.ts";
import { renumber } from "../../../firmware/storage/editing/renumber.ts";
import { blockNumber, literal, replacing, search, wholeNumbers } from "../../../firmware/storage/editing/search.ts";
import { Library } from "../../../firmware/storage/library.ts";
import { Disk } from "../../../host/virtual/disk.ts";

function run(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** `power.left` counts down the bytes and the other changes until the power fails. */
function open(content) {
  const disk = new Disk(1 << 30);
  const power = { left: Infinity };
  disk.put("programs/a", content);
  const writing = (_, bytes) => {
    const count = Math.max(0, Math.min(bytes, power.left));
    power.left -= bytes || 1;
    return count;
  };
  const library = new Library(disk.boardEnd({ alive: () => power.left >= 0, writing }));
  const document = new Document({ library, refuseWriting() {}, whenWritable: (chore) => chore() }, "a");
  const lines = new Lines(document);
  const bytesOf = (source) => {
    const bytes = Buffer.alloc(source.size);
    source.read(bytes, 0);
    return bytes;
  };
  return {
    disk,
    power,
    document,
    lines,
    at: (line) => run(lines.find(line, lines.top)),
    bytes: () => bytesOf(document),
    stored: () => bytesOf(library.open("a")).toString(),
    save: () => run(document.save(lines.top, () => {})),
  };
}

const SEEDED = { seed: 9, numRuns: 150 };

test("lines are numbered as the interpreter's reader numbers them, from any place and both ways", () => {
  const part = fc.constantFrom("\n", "\r", "\r\n", "\n\r\r", "X1", "Y".repeat(47), "Z".repeat(1021));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 40, size: "max" }), fc.nat(), (parts, pick) => {
      const bytes = Buffer.from(parts.join(""));
      const { lines } = open(bytes);
      const places = [...readLines(bytesSource(bytes), undefined, 1)].map(({ offset, line }) => ({ offset, line }));
      const near = places[pick % places.length];
      for (const place of places) {
        expect(run(lines.find(place.line, near))).toEqual(place);
        expect(run(lines.holding(place.offset, near))).toEqual(place);
      }
      expect(run(lines.find(Infinity, near))).toEqual(places.at(-1));
    }),
    SEEDED,
  );
});

test("any edits give the file that a list of lines would, in its own form, and undo retraces them", () => {
  const edit = fc.tuple(
    fc.constantFrom("insert", "above", "alter", "remove", "move"),
    fc.nat(),
    fc.nat(),
    fc.constantFrom("", "M8", "G1 X2."),
  );
  const form = fc.tuple(
    fc.constantFrom("bytes", "utf16le", "utf16be", "even"),
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.constantFrom("", "\0\0\x1a"),
  );
  fc.assert(
    fc.property(form, fc.array(edit, { maxLength: 10, size: "max" }), ([coding, end, trailer], edits) => {
      const model = ["%", "G0 X1. Y2. (FIRST)", "", "", "G1 Z-1. F10.", "M30"];
      const file = () =>
        Buffer.from(
          encodeText((coding[0] === "u" ? "\ufeff" : "") + model.map((line) => line + end).join("") + trailer, coding),
        );
      const { document, lines, at, bytes } = open(file());
      const history = [];
      for (const [kind, one, other, text] of edits) {
        // The first line stays, since it sets the form; and a trailer takes in the empty lines above it no sooner than a save.
        const index = 1 + (one % (model.length - 1));
        const place = at(index + 1);
        if (kind === "remove" && model.length < 3) continue;
        history.push(file());
        if (kind === "alter") run(alter(lines, place, { text, kept: [] }));
        else if (kind === "remove") run(remove(lines, place, place));
        else if (kind !== "move") run(insert(lines, place, text, kind === "above"));
        else {
          const last = index + (other % (model.length - index));
          run(copy(lines, place, at(last + 1)));
          run(put(lines, lines.top, document.clip));
          model.splice(1, 0, ...model.slice(index, last + 1));
        }
        if (kind === "alter") model[index] = text;
        else if (kind === "remove") model.splice(index, 1);
        else if (kind !== "move") model.splice(index + Number(kind === "insert"), 0, text);
        expect(bytes()).toEqual(file());
      }
      while (history.length > 0) {
        document.undo();
        expect(bytes()).toEqual(history.pop());
      }
      expect(document.changed).toBe(false);
    }),
    SEEDED,
  );
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["Windows-1252", (text) => Buffer.from(text.replace("😀", ""), "latin1")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("altering both ends of a line in %s keeps the bytes between", (_, encode) => {
  const line = "X1 (é\u00a0😀 why?\tØ)";
  const { lines, bytes } = open(encode(`${line}\nM2\n`));
  const old = run(editable(lines, lines.top, 250));
  run(alter(lines, lines.top, { ...old, text: `G0 ${old.text} M8` }));
  expect(bytes()).toEqual(encode(`G0 ${line} M8\nM2\n`));
});

test("a power cut at any point of a save leaves the old program or the new", () => {
  const outcomes = new Set();
  for (let left = 0; left < 30; left++) {
    const { lines, power, save, stored } = open("G0 X1\nM30\n");
    run(insert(lines, lines.top, "G0 Y2"));
    power.left = left;
    try {
      save();
    } catch (error) {
      expect(error.message).toContain("the power is off");
    }
    outcomes.add(stored());
  }
  expect([...outcomes]).toEqual(["G0 X1\nM30\n", "G0 X1\nG0 Y2\nM30\n"]);
});

test("search and replace see matches across their blocks, and ten rewrites can be undone", () => {
  const text = Array.from({ length: 400 }, (_, index) => `N${index} f10 F100 F10.5 F10\n`).join("");
  const { document, lines, bytes, disk } = open(text);
  for (const number of [0, 44, 45, 399]) {
    const from = text.indexOf(`N${number} `);
    expect(run(search(lines, blockNumber(number), 0, lines.end)).from).toBe(from);
    expect(run(search(lines, literal(`n${number} `), lines.end, 0)).from).toBe(from);
  }
  for (let feed = 10; feed < 22; feed++)
    expect(run(document.rewrite(replacing(lines, wholeNumbers(`F${feed}`), `F${feed + 1}`, 0), 1))).toBe(800);
  expect(bytes().toString()).toBe(text.replaceAll(/f10(?=\s)/gi, "F22"));
  while (document.canUndo) document.undo();
  expect([bytes().toString(), document.changed]).toEqual([text.replaceAll(/f10(?=\s)/gi, "F12"), true]);
  document.close();
  expect(disk.paths()).toEqual(["programs/a"]);
});

test("a rewrite on a full disk changes nothing, and leaves nothing behind", () => {
  const { document, lines, bytes, disk } = open("X1\n".repeat(1000));
  disk.capacityBytes = 4500;
  expect(() => run(document.rewrite(replacing(lines, "X", "Y", 0), 1))).toThrow("the disk is full");
  expect([bytes().toString(), document.changed, disk.paths()]).toEqual(["X1\n".repeat(1000), false, ["programs/a"]]);
});

test("when memory holds no more changes, a save makes room", () => {
  const { lines, at, save, stored } = open("X1\n".repeat(500));
  let count = 0;
  const fill = () => {
    for (; count < 200; count++) run(insert(lines, at(2 * count + 1), "M8"));
  };
  expect(fill).toThrow("Press SAVE");
  save();
  expect(stored()).toBe("X1\nM8\n".repeat(count) + "X1\n".repeat(500 - count));
  run(insert(lines, lines.top, "M9"));
});

describe("renumbering", () => {
  function renumbered(name, text, start = 10, step = 10) {
    const { comments, numbering = { last: 1e7, places: 0, jumps: [] } } = findDialect(name);
    const { lines, bytes } = open(text.replaceAll("|", "\n"));
    try {
      run(renumber(lines, { start, step, comments, numbering }, 1));
    } catch (error) {
      expect(bytes().toString()).toBe(text.replaceAll("|", "\n"));
      return error.message;
    }
    return bytes().toString().replaceAll("\n", "|");
  }

  test.each([
    ["grbl", "N5 G0|G1 (N5)|/n 7 M99 P5|(a) N0001 X1 ;N2", "N10 G0|G1 (N5)|/n 20 M99 P5|(a) N0030 X1 ;N2"],
    ["grbl", "N7 drawing|%|N1 G0 X1|%", "N7 drawing|%|N10 G0 X1|%"],
    [
      "haas",
      "N1 IF [#1 GT 2] GOTO 3|N2 goto1 (GOTO 2)|N3 [#1] M99 P2",
      "N10 IF [#1 GT 2] GOTO 30|N20 goto10 (GOTO 2)|N30 [#1] M99 P20",
    ],
    [
      "haas",
      "N1 P2 M97 L2|N2 M96 Q1 P1|M46 Q1 P2.|M98 P1|G4 P2|G65 P1 M99",
      "N10 P20 M97 L2|N20 M96 Q1 P10|M46 Q1 P20.|M98 P1|G4 P2|G65 P1 M99",
    ],
    ["haas", "N1 IF [#1] THEN P1 M+99", "N10 IF [#1] THEN P10 M+99"],
    ["haas", "O1|N1 GOTO1|O2|N1 GOTO1", "O1|N10 GOTO10|O2|N20 GOTO20"],
    [
      "haas",
      "N1 G150 P2 Q1|G150 P500|N2 DPRNT[GOTO 1*M99 P[1]]|N3|N3",
      "N10 G150 P20 Q1|G150 P500|N20 DPRNT[GOTO 1*M99 P[1]]|N30|N40",
    ],
    ["haas", "N1 M 9 9 P 1 2|N1 2", "N10 M 9 9 P 20|N20"],
    [
      "haas-lathe",
      "G71 Q2 P1 D.1|N1 X1.|N2 Z1.|G70 P1 Q2|G76 P1 Q2",
      "G71 Q20 P10 D.1|N10 X1.|N20 Z1.|G70 P10 Q20|G76 P1 Q2",
    ],
    [
      "fadal1",
      "N.001 O1|N1.5 M99 P.001 *M99 P2|N2 #IF (V1*2) THEN GOTO N1.5 'GOTO N2",
      "N10 O1|N20 M99 P10 *M99 P2|N30 #IF (V1*2) THEN GOTO N20 'GOTO N2",
    ],
    ["fadal2", 'N1 #PRINT "THEN GOTO N1"|N2 #GOTO :N1|N3 M98 P1', 'N10 #PRINT "THEN GOTO N1"|N20 #GOTO :N1|N30 M98 P1'],
  ])("%s: %s", (name, text, wanted) => expect(renumbered(name, text)).toBe(wanted));

  test("a Fadal counts in thousandths", () => {
    expect(renumbered("fadal1", "N1|N2|N3 M99 P3", 0.1, 0.1)).toBe("N0.1|N0.2|N0.3 M99 P0.3");
    expect(renumbered("fadal1", "N1", 1, 0.0005)).toContain("steps of 0.001");
    expect(renumbered("fadal1", "N1|N2", 99_999, 1)).toContain("would end at N100000");
    expect(renumbered("haas", "N1", 1, 0.5)).toContain("whole numbers");
  });

  test.each([
    ["haas", "N1|GOTO #1", "line 2: it works out"],
    ["haas", "N1|M97 P[#1+1]", "line 2: it works out"],
    ["haas", "N1|M#1 P1", "line 2: it works out"],
    ["haas", "N1 #1=[#4114]", "line 1: it works out"],
    ["haas", "N1|GOTO 20|N2", "line 2: it names N20, which this program lacks"],
    ["haas", "O1|N1|O2|N2 M99 P1", "line 4: it names N1"],
    ["haas", "N1|GOTO 1|N1", "line 3: a jump names N1, and this is the second"],
    ["haas", "N1 G150 P20|N2", "line 1: it names program O20"],
    ["haas-lathe", "N1 G70 P1 Q#2", "line 1: it works out"],
    ["fadal1", "N1 M99 P+R1", "line 1: it works out"],
    ["grbl", "G0 X1", "no N words"],
  ])("%s refuses %s", (name, text, why) => expect(renumbered(name, text)).toContain(why));
});
