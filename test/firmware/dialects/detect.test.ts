import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { HEAD_BLOCKS, HEAD_BYTES, readHead } from "../../../firmware/dialects/detect-blocks.ts";
import { findEvidence, strongest } from "../../../firmware/dialects/detect.ts";
import { DIALECTS, findDialect } from "../../../firmware/dialects/registry.ts";
import { textSource } from "../../../firmware/program/text-source.ts";
import { TestMachine } from "../../support/machine.ts";

const textOf = (program) => `${program.split(" | ").join("\n")}\n`;

function drain(generator) {
  for (let steps = 0; ; steps++) {
    const { done, value } = generator.next();
    if (done) return { value, steps };
  }
}

const evidence = (dialect, text) => drain(findEvidence(textSource(text), findDialect(dialect))).value;

/** As "LINE WORD: dialects". */
function verdict(dialect, text) {
  const found = strongest(evidence(dialect, text));
  return found ? `${found.line} ${found.word}: ${found.dialects.join(" ")}` : "nothing";
}

/** The chosen dialect, a program with " | " between its lines, and the verdict. */
const SUSPECTS = [
  ["grbl", "G0X1 | G4/2", "2 G4/2: techno"],
  ["grbl", "N5 G04 2", "1 G04 2: techno"],
  ["grbl", "M57,603", "1 M57,603: techno"],
  ["grbl", "m91out3", "1 M91 OUT3: techno"],
  ["grbl", "G83X1Y1Z1Z.5", "1 G83 X1 Y1 Z1 Z.5: techno"],
  ["grbl", "G79 G0 Z0", "1 G79 G0 Z0: techno"],
  ["grbl", "G20 | S60 M03 | G1 X50. F300.", "1 G20: mx4"],
  ["grbl", "G21 | S60 M03 | G1 X2. F12.", "1 G21: mx4"],
  ["grbl", "M66 | M98", "2 M98: mx4"],
  ["mx4", "G21 | G0 X10 | M3 S12000", "3 S12000: grbl"],
  ["mx4", "o100 sub", "1 O100 SUB: grbl"],
  ["techno", "G21", "1 G21: grbl"],
  ["techno", "#<depth> = 2", "1 #<>: grbl"],
  ["techno", "G38.2 Z-5", "1 G38.2: grbl"],
  ["techno", "G64 P0.01", "1 G64 P0.01: grbl"],
  ["grbl", "N3 #V1=2", "1 # V1: fadal1 fadal2"],
  ["grbl", "G81 R0+.1 Z-1.", "1 R0+.1: fadal1 fadal2"],
  ["grbl", "X - R3", "1 X- R3: fadal1 fadal2"],
  ["grbl", "G0 G90 E1 X1.", "1 E1: fadal1 fadal2"],
  ["grbl", "H1 M8 Z1.", "1 H1: fadal1 fadal2"],
  ["grbl", "L100 (ROW", "1 L100: fadal1 fadal2"],
  ["grbl", "* FACE", "1 *: fadal1 fadal2"],
  ["fadal1", "G0 X10 Y2.5", "1 X10: grbl"],
  ["fadal1", "G81 Z-1. R.1", "1 G81: haas"],
  ["grbl", "IF [#1 GT 2] GOTO 5", "1 IF[]: haas haas-lathe"],
  ["grbl", "G65 P9010 E1 H2 Z3.", "1 G65 P9010: haas haas-lathe"],
  ["fadal2", "M97 P100", "1 M97 P100: haas haas-lathe"],
  ["grbl", "G187 E1", "1 G187: haas haas-lathe"],
  ["mx4", "M98 P100", "1 M98 P100: fadal1 fadal2 haas haas-lathe"],
  ["grbl", "M97 P100 | T101", "1 M97 P100: haas-lathe"],
  ["fadal1", "G96 S450", "1 G96 S450: haas-lathe"],
  ["fadal1", "G97 S450", "1 G97 S450: haas-lathe"],
  ["techno", "G50 S3000", "1 G50 S3000: haas-lathe"],
  ["mx4", "G71 P10 Q20 D.1", "1 G71 P10 Q20: haas-lathe"],
  ["grbl", "G28 U0", "1 G28 U0: haas-lathe"],
  ["grbl", "G13 I.5 D1", "1 G13: haas"],
  ["mx4", "G47 P0 E5 (TEXT)", "1 G47 P0: haas"],
  ["haas", "N1 O7 | G0 G90 S2400 M3 E1 X1. Y1. | H1 Z1. | M2", "2 E1: fadal1 fadal2"],
  ["haas", "O1 | T0202 | G0 X2. Z.1", "2 T0202: haas-lathe"],
  ["haas-lathe", "T1 M06", "1 M06: haas"],
  ["haas-lathe", "G0 G90 X1.", "1 G0 G90: grbl"],
  ["fadal1", ":12", "1 :12: fadal2"],
  ["fadal2", "H1 Z1. | G41 X1. | M2", "2 G41: fadal1"],
];

/** Each has something that is a sign elsewhere. */
const INNOCENTS = [
  ["grbl", "(G4/2) | G0 X1 ; M57,603 | G42 D2"],
  ["grbl", "G21 | M03 S90 | G1 X10 F1500"],
  ["grbl", "G20 | M4 S80 | G1 X1 F30"],
  ["fadal1", "G81 X0 Y0 Z-.5 R0.1 F9."],
  ["grbl", "G20 | S100 M03 | G84 Z-1 R.1 F5"],
  ["grbl", "T101 | M6 | G97 S9000 M3"],
  ["haas-lathe", "T101 | G90 X1. Z-1. F.01 | G76 X1. Z-1. K.04 D.01 E1"],
  ["techno", "G87 X1 Y1 Z-1 Q.2 W.05"],
  ["haas", "O1 | G43 H1 Z10 | H2 Z1. | G187 E1"],
  ["grbl", "G43 H1 Z5 | M66 E1"],
  ["fadal1", "X3 Y2. | #IF V1 GE 2 THEN GOTO :END | G0 Z1. * G96 S100"],
];

describe("a program", () => {
  test.each(SUSPECTS)("run as %s: %s", (dialect, program, expected) => {
    expect(verdict(dialect, textOf(program))).toBe(expected);
  });

  test.each(INNOCENTS)("run as %s raises no doubt: %s", (dialect, program) => {
    expect(verdict(dialect, textOf(program))).toBe("nothing");
  });

  test("above shows every sign", () => {
    const seen = new Set(
      SUSPECTS.flatMap(([name, program]) => evidence(name, textOf(program)).map(({ sign }) => sign)),
    );
    const unseen = DIALECTS.flatMap(({ signs }) => signs).filter((sign) => !sign.hint && !seen.has(sign));
    expect(unseen).toEqual([]);
  });

  test.each(readdirSync("examples", { recursive: true }).filter((name) => name.endsWith(".nc")))(
    "such as %s raises no doubt under its own dialect",
    (name) => {
      const text = readFileSync(`examples/${name}`, "utf8");
      const own = DIALECTS.filter((each) => name.startsWith(each.name.replace(/\d$/, ""))).map((each) => each.name);
      expect((own.length > 0 ? own : ["grbl"]).map((dialect) => verdict(dialect, text))).toContain("nothing");
    },
  );
});

describe("the head of a file", () => {
  test("is seen in one form, whatever its blanks, case, comments and line ends", () => {
    const blocks = [];
    const text = "\ufeff/n10 g1x 1.5(a(b)c)Y-2;d\r\n\r\n(e\rIF [#1 GE [2]]GOTO7\nG4 2 * f\n#PRINT 'g\n* h";
    drain(readHead(textSource(text), (block, line) => blocks.push(`${line}${block}`)));
    expect(blocks).toEqual(["1 G1 X1.5 Y-2 ", "4 IF[] GOTO7 ", "5 G4 2 ", "6 # PRINT ", "7 * "]);
  });

  test("ends after so many blocks", () => {
    const after = (count) => verdict("grbl", `${"X1\n(a)\n".repeat(count)}G4/2\n`);
    expect([after(HEAD_BLOCKS - 1), after(HEAD_BLOCKS)]).toEqual([`${2 * HEAD_BLOCKS - 1} G4/2: techno`, "nothing"]);
  });

  test.each(["\n", "X", "(", "; "])("is all that is read of a file of %j, and in small steps", (filler) => {
    const source = textSource(filler.repeat(20 * HEAD_BYTES));
    let furthest = 0;
    const read = (into, offset) => ((furthest = Math.max(furthest, offset)), source.read(into, offset));
    const { steps } = drain(findEvidence({ read }, findDialect("grbl")));
    expect(furthest).toBeLessThanOrEqual(HEAD_BYTES);
    expect(steps).toBeGreaterThan(HEAD_BYTES / 200);
  });
});

describe("the controller", () => {
  const MX4 = ["G20", "S60 M03", "G0 X1"];

  test.each([false, true])("asks before anything moves or turns, and obeys a start (XS: %s)", (xs) => {
    const machine = new TestMachine({}, { xs });
    const { prompt } = machine.run(...MX4);
    expect(prompt).toMatchObject({ reason: "dialect", text: expect.stringMatching(/^Line 1: G20 .* --dialect mx4/) });
    expect([machine.steps, machine.outputs]).toEqual([[0, 0, 0], []]);
    expect(machine.do("start").state).toBe("idle");
    expect(machine.at).toEqual([25.4, 0, 0]);
  });

  test("can be told to give up, and then asks nothing of a plain program", () => {
    const machine = new TestMachine();
    machine.run(...MX4);
    expect([machine.do("abort").state, machine.steps]).toEqual(["idle", [0, 0, 0]]);
    expect([machine.run("G0 X1").state, machine.at]).toEqual(["idle", [1, 0, 0]]);
  });

  test("says so in a check", () => {
    const machine = new TestMachine({}, { programs: { "a.nc": MX4.join("\n") } });
    machine.do("check", { program: "a.nc" });
    const { findings } = machine.send("findings");
    expect(findings).toEqual([{ program: "a.nc", line: 1, column: 0, message: expect.stringContaining("mx4") }]);
  });
});
