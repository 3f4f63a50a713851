import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { findDoubt, whyNotText } from "../../../firmware/program/soundness.ts";
import { bytesSource } from "../../../firmware/program/text-source.ts";
import { finish } from "../../../host/files/finish.ts";
import { seeded } from "../../support/random.ts";
import { EXAMPLES, FORMS, raw } from "../../support/saved.ts";

const doubt = (bytes) => finish(findDoubt(bytesSource(Buffer.from(bytes))));
const CUTS = `G1 Z-1 F300\n${Array.from({ length: 200 }, (_, index) => `X${index}.25 Y1.5\n`).join("")}`;

test.each([
  ["%\nO1\nG0 X1.\n", "opens with %"],
  ["A title\n%\nO1\nG0 X1.\n", "opens with %"],
  ["%\nL100\nX1.\nM17\nM30\nG0 X1.\n", "opens with %"],
  [`%\n${CUTS}G0 Z5\n`, "opens with %"],
  ["G0 X1\nG1 X2 Y-", "in the middle of a word"],
  [`M3 S9000\n${CUTS}`, "in the middle of a cut, with no end code and the spindle running"],
  [`${CUTS}X200.2`, "in the middle of a cut, with no end code."],
  ["M3 S9000\nG1 Z-1 F300\nX12.3", "in the middle of a cut"],
])("case %# looks cut short", (text, cause) => {
  for (const form of ["CR LF", "UTF-16LE", "even parity"])
    expect(doubt(FORMS[form](text))?.message, form).toContain(cause);
});

test.each([
  "",
  "(nothing)",
  "G0 X1",
  "G1 X1 F100",
  "M3 S1000\nG1 X1 F100\n",
  "%\nG0 X1\n%",
  "%\nG0 X1\nM30\n(END)\n",
  "%\nO2\nG1 X1. F9.\nM99\n",
  "%\nM97 P1\nM30\nN1 X1.\n",
  `%\n${CUTS}%\n${"a note\n".repeat(30)}`,
  CUTS,
  `M3 S9000\n${CUTS}G0 Z5\nX0 Y0`,
  `M3 S9000\n${CUTS}G1 Z5\nX0 Y0`,
  `M3 S9000\n${CUTS}M5`,
  `M3 S9000\n${CUTS}M2 ; done`,
])("case %# does not", (text) => expect(doubt(text)).toBeUndefined());

test("an example with % marks looks cut short wherever it is cut before its end code", () => {
  for (const { name, text } of EXAMPLES.filter(
    (example) => !/haas\/|fadal/.test(example.name) && example.text[0] === "%",
  ))
    for (let length = 40; length < text.search(/^M(30|02)/m); length += 97)
      if (!/endsub\s*(\([^\n]*\s*)*$/.test(text.slice(0, length)))
        expect(doubt(text.slice(0, length)), `${name} ${length}`).toBeDefined();
});

test("blocks above the opening % are a doubt, since controls differ on them", () => {
  expect(doubt("(a)\nG20\n%\nG0 X1\nM2\n%\n")).toMatchObject({
    line: 3,
    message: expect.stringContaining("above this %"),
  });
});

test("a binary file is named", () => {
  const random = seeded(1);
  const noise = () => Buffer.from(Array.from({ length: 600 }, () => random.between(0, 256)));
  const png = raw("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x06\0\0\0");
  const stl = Buffer.concat([raw("solid part".padEnd(80)), Buffer.from(new Float32Array(200).fill(1).buffer)]);
  const files = [
    png,
    stl,
    gzipSync(EXAMPLES[0].text),
    Buffer.alloc(500),
    Buffer.alloc(100_000),
    raw("%PDF-1.7\n1 0 obj\n"),
  ];
  for (const bytes of [...files, ...Array.from({ length: 50 }, noise)])
    expect(whyNotText(bytesSource(bytes))).toContain("a binary file");
  expect(whyNotText(bytesSource(raw("{\\rtf1\\ansi G0 X1\\par}")))).toContain("RTF");
  expect(whyNotText(bytesSource(raw("")))).toBeUndefined();
});
