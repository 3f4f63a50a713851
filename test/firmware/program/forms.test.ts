import { describe, expect, test } from "vitest";
import { DIALECTS } from "../../../firmware/dialects/registry.ts";
import { encodeFor, findLine, readLines } from "../../../firmware/program/lines.ts";
import { findDoubt, whyNotText } from "../../../firmware/program/soundness.ts";
import { bytesSource } from "../../../firmware/program/text-source.ts";
import { finish } from "../../../host/files/finish.ts";
import { eventsOf, EXAMPLES, FORMS, LONGER_FORMS, raw, savedJob, wide, withParity } from "../../support/saved.ts";

const NAMES = DIALECTS.map(({ name }) => name);
const events = (...job) => eventsOf(savedJob(...job));
const shortly = (...job) => events(...job).map(({ type, line, to }) => `${line} ${to ? `X${to.X}` : type}`);
const errorOf = (...job) => {
  const { line, column, message } = events(...job).at(-1);
  return `${line}:${column}: ${message}`;
};

describe.each(NAMES)("%s", (dialect) => {
  // Engraved text is a comment, so it is left out where comments change.
  const text = EXAMPLES.find((example) => example.dialect === dialect && example.name !== "dish.nc").text.replace(
    /^.*L9201.*\n/m,
    "",
  );
  const path = (bytes) => events(dialect, bytes).map((event) => ({ ...event, text: undefined }));
  const clean = path(text);

  test("the example runs", () => {
    expect(clean.filter(({ to }) => to).length).toBeGreaterThan(1);
    if (dialect !== "haas") expect(clean.at(-1).type).toBe("end");
  });

  test.each(Object.keys(FORMS))("saved with %s, it has the same path and lines, and raises no doubt", (form) => {
    const bytes = FORMS[form](text);
    expect(path(bytes)).toEqual(clean);
    expect([whyNotText(bytesSource(bytes)), finish(findDoubt(bytesSource(bytes)))]).toEqual([undefined, undefined]);
  });

  test.each(Object.keys(LONGER_FORMS))("saved with %s, it has the same path", (form) => {
    const [bytes, plain] = LONGER_FORMS[form](text);
    expect(path(bytes)).toEqual(path(plain));
    expect(path(bytes).length).toBe(clean.length);
  });

  test.each([
    ["G0 X1,5", "1:6: X1,5 has a decimal comma. Write X1.5"],
    ["G0 X-,5 Z1.", "1:6: X-,5 has a decimal comma"],
    ["G0 X1O5", "1:6: X1O5 has the letter O where a zero may be meant. If so, write X105."],
    ["G0 X1.o5 Z2.", "1:7: X1.o5 has the letter O"],
    ["G0 X1OZ2.", "1:6: X1O has the letter O"],
    ["G0 X2O (NOTE)", "1:6: X2O has the letter O"],
    ["G0 XO.5", "1:5: XO.5 has the letter O"],
    ["GO1 X1.", "1:2: GO1 has the letter O"],
    ["GOO X1.", "1:2: GOO has the letter O"],
    ["N1O5 G0 X1.", "1:3: N1O5 has the letter O"],
    ["N2O0", "1:3: N2O0 has the letter O"],
    ["G0 X\u22121.", '1:5: "\u2212" (U+2212) is a typographic minus'],
    [raw("G0 X\x961."), '1:5: "\u2013" (U+2013) is a typographic minus'],
    [raw("G0 X\x81\x7c1."), '1:5: "\uff0d" (U+FF0D) is a typographic minus'],
    [wide("G0 X\u20141."), '1:5: "\u2014" (U+2014) is a typographic minus'],
    ["G0 \u04251.", '1:4: "\u0425" (U+0425) is a Cyrillic letter'],
    ["G0 \u00d71.", '1:4: "\u00d7" (U+00D7) is a multiplication sign'],
    ["G0 X1\u00bd", '1:6: "\u00bd" (U+00BD) is a fraction sign'],
    ["G0 X1\uff15", '1:6: "\uff15" (U+FF15) is a full-width character'],
    ["G0 X1\u00005 Z1.", "1:6: found byte 0, a control code"],
  ])("%s is refused by name, and nothing moves", (line, expected) => {
    expect(errorOf(dialect, line).slice(0, expected.length)).toBe(expected);
    expect(events(dialect, line).filter(({ to }) => to)).toEqual([]);
  });

  test("a character with the wrong parity is refused where it stands, even in a comment", () => {
    for (const [at, place] of [
      [61, "4:5"],
      [66, "4:10"],
    ]) {
      const bytes = withParity(`${"G0 X1. Z1. (A NOTE)\n".repeat(2)}G0 X2. Z2. (ONE)\nG0 X3. (NOTE)\nM30\n`);
      bytes[at] ^= 1;
      expect(errorOf(dialect, bytes)).toMatch(new RegExp(`^${place}: this character has the wrong parity`));
    }
  });
});

describe("a subprogram", () => {
  const numbered = ["G0 X1.\nM98 P12\nG0 X3.\nM30\n", "O12\nG0 X2.\nM99\n", "O0012"];
  const CALLS = {
    grbl: ["G0 X1.\no<part> call\nG0 X3.\nM30\n", "o<part> sub\nG0 X2.\no<part> endsub\n", "part"],
    haas: numbered,
    "haas-lathe": numbered,
    fadal1: numbered,
    fadal2: numbered,
  };

  describe.each(Object.keys(CALLS))("in %s", (dialect) => {
    const [main, sub, stem] = CALLS[dialect];
    const run = (files) => shortly(dialect, main, files).slice(0, 3);
    const stale = sub.replace("X2", "X9");

    test("may be saved in any form", () => {
      for (const [form, save] of Object.entries(FORMS))
        expect(run({ [`${stem}.nc`]: save(sub) }), form).toEqual(["1 X1", "2 X2", "3 X3"]);
      expect(run({ [`${stem}.nc`]: `A title\n%\n${sub}%\n` })).toEqual(["1 X1", "4 X2", "3 X3"]);
    });

    test.each(["", ".TAP", ".txt", ".001", ".nc.txt"])("may end in %j, beside a picture and an old copy", (ending) => {
      const others = { [`${stem}.bak`]: stale, [`${stem}.pdf`]: "%PDF-1.4\n" };
      expect(run({ ...others, [stem + ending]: sub })).toEqual(["1 X1", "2 X2", "3 X3"]);
    });

    test("with the main program's extension comes first, and two with others are refused", () => {
      expect(run({ [`${stem}.txt`]: stale, [`${stem}.nc`]: sub })[1]).toBe("2 X2");
      expect(errorOf(dialect, main, { [`${stem}.txt`]: stale, [`${stem}.tap`]: sub })).toMatch(
        /^2:\w+: both .*txt and .*tap could be/,
      );
    });
  });

  test("that is binary is named as such", () => {
    expect(errorOf("haas", numbered[0], { "O12.nc": raw("PK\x03\x04\x14\0\x08\0\x08\0\x01\x02") })).toContain(
      "a binary file",
    );
  });
});

test("a Fadal H that rounds to zero ends a cycle as H0 does", () => {
  const after = (word) => shortly("fadal2", `G81 X1. Z-1. R0+.1 F9.\n${word} Z1.\nX2.\n`);
  expect(after("H.00001")).toEqual(after("H0"));
});

test("a % that only closes a program makes no title of it", () => {
  expect(shortly("grbl", "X1\nX2\n%\n(end of file)\n")).toEqual(["1 X1", "2 X2", "4 end"]);
  expect(shortly("haas", "G0 X1.\nM98 P2\nM30\n%\nO2\nX2.\nM99\n")).toEqual(["1 X1", "6 X2", "3 end"]);
  expect(errorOf("grbl", "G21\nG0 Y1O\n%\nX2\n")).toContain("letter O");
});

test("an O that belongs next to a number is no slip", () => {
  expect(shortly("grbl", "N10o1 if[0OR1]\nX1\nN30o1 endif\n")[0]).toBe("2 X1");
  expect(shortly("fadal1", "N1O120(NAME\nN2G0X1.\n")[0]).toBe("2 X1");
  expect(shortly("techno", "M90OUT3\nM57,607\nG0X1\n")).toContain("3 X1");
});

test("a short line that fits a parity by chance is not taken for a capture", () => {
  for (const bytes of [Buffer.from("C12°"), raw("X12\xb0\n")])
    expect(errorOf("grbl", bytes)).toContain("a degree sign");
});

test("a message is decoded", () => {
  for (const bytes of [raw("(MSG,\xd86 \x93ok\x94)"), Buffer.from("(MSG,Ø6 “ok”)"), wide("(MSG,Ø6 “ok”)")])
    expect(events("grbl", bytes)[0].text).toBe("Ø6 “ok”");
});

test("Fadal finds its table lines, and a second G9, in any form", () => {
  const text = "%\nG1 G9 X1. F9.\nX2. G9\nG0 H1 Z0\nM2\nTO,1,,-2.\n%\n";
  const clean = events("fadal2", text);
  expect(clean.filter(({ exactStop }) => exactStop).length).toBeGreaterThan(1);
  expect(clean.findLast(({ to }) => to).to.Z).toBe(-2);
  for (const [form, save] of Object.entries(FORMS)) expect(events("fadal2", save(text)), form).toEqual(clean);
});

describe("lines", () => {
  const lines = ["A title", "%", "", "G0 X1", ...Array.from({ length: 300 }, (_, index) => `X${index}`), "%"];
  const forms = ["CR", "LF CR CR", "a byte-order mark", "UTF-16BE", "a whole tape capture", "no final newline"];

  test.each(forms)("saved with %s are read, found and replaced by their numbers", (form) => {
    const bytes = FORMS[form](`${lines.join("\n")}\n`);
    const source = bytesSource(bytes);
    expect(Array.from(readLines(source), ({ line, text }) => [line, text])).toEqual(
      lines.map((text, index) => [index + 1, text]),
    );
    expect(finish(findLine(source, Infinity)).line).toBe(lines.length);
    const [line] = readLines(source, finish(findLine(source, 205, finish(findLine(source, 100)))), 3);
    expect(line).toMatchObject({ line: 205, text: "X20", cut: true });
    const edited = Buffer.concat([
      bytes.subarray(0, line.startByte),
      encodeFor(source, "X777"),
      bytes.subarray(line.endByte),
    ]);
    expect(shortly("grbl", edited).slice(200, 203)).toEqual(["204 X199", "205 X777", "206 X201"]);
  });
});
