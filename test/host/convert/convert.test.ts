import { describe, expect, test } from "vitest";
import { converted, cutDifference, grblObjection } from "../../support/conversion.ts";
import { jobOf, path } from "../../support/path.ts";

const textOf = (lines) => `${lines.join("\n")}\n`;
const split = (text) => text.split(" | ");

/** The blocks between the opening line and M2, and the warnings. */
function plain(how, lines, options = {}) {
  const job = jobOf(how, textOf(lines));
  const { text, warnings } = converted(job, options);
  expect(cutDifference(job, text)).toBeUndefined();
  const all = text.trimEnd().split("\n");
  expect(all.at(-1)).toBe("M2");
  return {
    all,
    blocks: all.slice(2, -1).filter((line) => !/^\((?!MSG)/.test(line)),
    warnings: warnings.map(({ line, message }) => `${line}: ${message}`),
  };
}

function refusal(how, ...lines) {
  try {
    converted(jobOf(how, textOf(lines)));
  } catch (error) {
    return `${error.line}: ${error.message}`;
  }
}

describe("offsets", () => {
  test("a work offset stays a symbol, a machine move stays one, and a word that moves nothing at zero is kept", () => {
    const program = ["G28 G91 Z0", "G90 G55 G0 X0 Y0", "Z.1", "G1 Z0 F10.", "G54 G0 X0", "G53 G0 Z0", "M30"];
    const blocks = split("G53 G0 Z0 | G55 | G0 X0 Y0 | G0 Z0.1 | G1 Z0 F10 | G54 | G0 X0 | G53 G0 Z0");
    expect(plain("haas", program)).toMatchObject({ blocks, warnings: [] });
    expect(plain({ dialect: "haas", work: { 1: { X: -3 }, 2: { X: -9, Z: -4 } } }, program).blocks).toEqual(blocks);
  });

  test("a shift, a rotation and a cycle go into the numbers", () => {
    const program = ["G0 X0 Y0 Z1.", "G52 X1.", "G68 X0 Y0 R90.", "G99 G81 X2. Y0 Z-.5 R.1 F5.", "G80", "G69", "M30"];
    expect(plain("haas", program).blocks.slice(-5)).toEqual(["G0 X1 Y1", "G0 Y2", "G0 Z0.1", "G1 Z-0.5 F5", "G0 Z0.1"]);
  });

  test("a general pocket is the same path at any offset", () => {
    const outline = "O2\nG1 Y2.2\nX0\nY0\nX3.4\nY2.2\nX1.7\nM99\n";
    const program = [
      "G0 X1.7 Y1.1",
      "Z.1",
      "G150 P2 X1.7 Y1.1 Z-.3 R.05 Q.25 J.2 K.02 G41 D3 F12.",
      "G40 G0 Z1.",
      "M30",
    ];
    for (let X = 0; X < 8; X += 1.1) {
      const setup = {
        dialect: "haas",
        files: { O2: outline },
        tools: { 3: { diameter: 0.5 } },
        work: { 1: { X, Y: -X } },
      };
      expect(plain(setup, program).warnings).toEqual([]);
    }
  });

  test("steps from the start stay steps", () => {
    expect(plain("grbl", ["G91 G1 X5 F100", "G2 X10 I5", "G90 G0 Z3"])).toMatchObject({
      blocks: ["G91 G1 X5 F100", "G2 X10 Y0 I5 J0", "G54", "G90 G0 Z3"],
      warnings: [],
    });
  });

  test("a path that depends on the start says where that is taken to be", () => {
    const { blocks, warnings } = plain("grbl", ["G2 X10 Y0 I5 F100"]);
    expect(blocks).toEqual(["G54", "G0 X0 Y0", "G2 X10 Y0 I5 J0 F100"]);
    expect(warnings).toEqual([expect.stringMatching(/^1: .*taken to be G54 X0, G54 Y0\./)]);
  });

  test("an offset that the program sets is set", () => {
    const { blocks } = plain("haas", ["G10 L2 P1 X-5. Z-8.", "G54 G0 X1. Y2.", "Z.5", "G28 G91 Z0", "M30"]);
    expect(blocks).toEqual(["G10 L2 P1 X-5 Z-8", "G54", "G0 X1 Y2", "G0 Z0.5", "G53 G0 Z0"]);
  });

  test("an offset beyond G59 borrows a free one, and loads it only from a setup", () => {
    const program = ["G54 G0 X1. Y1.", "G154 P9 X1. Y1.", "G1 X2. F9.", "M30"];
    const { all, warnings } = plain({ dialect: "haas", work: { 15: { X: -7 } } }, program);
    expect(all).toContain("G10 L2 P2 X-7 Y0 Z0");
    expect(warnings[0]).toContain("G55 stands for it, and the converted program overwrites");
    expect(plain("haas", program).blocks).toEqual(["G54", "G0 X1 Y1", "G55", "G0 X1 Y1", "G1 X2 F9"]);
  });

  test("a Fadal's home is a work offset only if the program cuts from it", () => {
    expect(plain("fadal2", ["G0 X1. Y1.", "G1 Z-.1 F9.", "M2"]).blocks).toEqual(["G54", "G0 X1 Y1", "G1 Z-0.1 F9"]);
    expect(plain("fadal2", ["G0 E2 X1. Y1.", "G1 Z-.1 F9.", "G0 E0 Z0", "M2"]).blocks.at(-1)).toBe("G53 G0 Z0");
  });

  test("a path that reads an offset's value needs a setup, and is then in machine coordinates", () => {
    const program = ["G0 X0 Y0 Z0", "G1 X[#5221*2+4] F100"];
    expect(refusal("grbl", ...program)).toMatch(/^2: this depends on the values of the offsets.*--setup/);
    const { blocks, warnings } = plain({ dialect: "grbl", work: { 1: { X: 4 } } }, program, { trustsSetup: true });
    expect(blocks).toEqual(["G10 L2 P6 X0 Y0 Z0", "G59", "G0 X4 Y0", "G1 Z0 F100", "G1 X16"]);
    expect(warnings[0]).toContain("holds only for the setup's offsets");
  });

  test("seven offsets are too many for symbols", () => {
    const program = ["G54", "G55", "G56", "G57", "G58", "G59", "G59.1"].map((code) => `${code} G1 X1 F100`);
    expect(refusal("grbl", ...program)).toContain("uses 7 work offsets");
  });
});

describe("tools", () => {
  const program = ["T2 M6", "S900 M3", "G0 X1. Y1.", "G43 H2 Z.1", "M8", "G1 Z0 F9.", "T3 M6", "G0 G43 H3 Z1.", "M30"];
  const setup = { dialect: "haas", tools: { 2: { length: -4 }, 3: { length: -5 } } };

  test("for Grbl a change is a stop, a length is a number, and X and Y are given again", () => {
    expect(plain(setup, program).blocks).toEqual([
      ...split("G53 G0 Z0 | M5 | (MSG, Load tool T2, then start) | M0 | S900 M3 | G54 | G0 X1 Y1"),
      ...split("G43.1 Z-4 | G0 Z0.1 | M8 | G1 Z0 F9 | M5 | M9 | G53 G0 Z0 | (MSG, Load tool T3, then start) | M0"),
      ...split("G0 X1 Y1 | G43.1 Z-5 | G0 Z1 | G49"),
    ]);
  });

  test("a control with a tool table gets M6 and G43 H, and needs no setup", () => {
    const { blocks, warnings } = plain("haas", program, { m6: true, g43: true });
    expect(blocks.filter((line) => /M6|G43|M0/.test(line))).toEqual(["T2 M6", "G43 H2", "T3 M6", "G43 H3"]);
    expect(warnings).toEqual([]);
  });

  test("a length that is not known is warned of, and Z0 without one is not taken for the work's top", () => {
    const { blocks, warnings } = plain("fadal2", ["G0 E1 X1. Y1.", "H1 Z.1", "G1 Z-.1 F9.", "G0 H0 Z0 X0", "M2"]);
    expect(warnings).toEqual([expect.stringMatching(/^2: no length is known for H1/)]);
    expect(blocks.slice(-2)).toEqual(["G53 G0 Z0", "G0 X0"]);
  });

  test("a diameter that is not known is warned of, unless the program gives it", () => {
    const contour = ["G0 X0 Y0", "G41 D2 G1 X1. F9.", "Y1.", "G40 X0", "M30"];
    expect(plain("haas", contour).warnings).toEqual([expect.stringMatching(/^2: no diameter is known for D2/)]);
    expect(plain("haas", ["G10 L12 P2 R.25", ...contour]).warnings).toEqual([]);
  });

  test("a rigid tap becomes a floating one", () => {
    const { blocks, warnings } = plain("haas", ["G0 X0 Y0 Z.2", "S500", "G84 X0 Z-.5 R.2 F25.", "G80", "M30"]);
    expect(blocks.slice(-5)).toEqual(["S500 M3", "G1 Z-0.5 F25", "S500 M4", "G1 Z0.2", "M5"]);
    expect(warnings[0]).toContain("floating holder");
  });
});

describe("rapids", () => {
  test.each(["haas", "fadal2", "techno"])("a %s dog-leg keeps its legs", (dialect) => {
    const program = ["G54 G0 X0 Y0 Z1.", "X1. Y3. Z0", "M2"];
    const legs = path(dialect, ...program).filter((line) => line.startsWith("rapid"));
    const made = path({ dialect: "grbl", units: "inch" }, ...plain(dialect, program).all);
    expect(made.filter((line) => line !== "rapid")).toEqual(legs);
  });

  test("between machine and work coordinates, Z rises first and falls last", () => {
    const { blocks } = plain("haas", ["G0 X1. Y2. Z3.", "G53 X-1. Y-1. Z0", "M30"]);
    expect(blocks).toEqual(["G54", "G0 X1 Y2", "G0 Z3", "G53 G0 Z0", "G53 G0 X-1 Y-1"]);
  });
});

describe("arcs", () => {
  const arc = (block) => plain("grbl", ["G0 X0 Y0 Z0", `${block} F100`]).blocks.slice(2);

  test("a full circle names its end, and several turns become halves", () => {
    expect(arc("G2 I5")).toEqual(["G2 X0 Y0 I5 J0 F100"]);
    expect(arc("G3 Z-2 I5 P2")).toEqual(
      split("G3 X10 Y0 Z-0.5 I5 J0 F100 | G3 X0 Y0 Z-1 I-5 J0 | G3 X10 Y0 Z-1.5 I5 J0 | G3 X0 Y0 Z-2 I-5 J0"),
    );
  });

  test("an end that is too far off its circle for Grbl gets a new centre", () => {
    expect(arc("G2 X10.02 I5")).toEqual(["G2 X10.02 Y0 I5.01 J0 F100"]);
  });

  test("a sliver does not become a circle, nor the reverse", () => {
    expect(arc("G2 Y0.00004 I5")).toEqual(["G1 X0 Y0 F100"]);
    expect(arc("G2 Y-0.0002 I5")).toHaveLength(2);
  });
});

describe("text", () => {
  test("a comment stays a comment, on Grbl and on LinuxCNC", () => {
    const long = "w".repeat(66);
    const comments = ["a) G0 Z-9 (b", "stop! go~ now?", "ABORT,x", "PROBEOPEN f", "Ø6 é 穴", `${long} logopen,f`];
    const job = jobOf("fadal2", textOf([...comments.map((text) => `* ${text}`), "M2"]));
    const { text } = converted(job);
    expect(grblObjection(job, text)).toBeUndefined();
    expect(text.split("\n").slice(2, -2)).toEqual(
      split(`(a} G0 Z-9 {b) | (stop. go- now.) | (- ABORT,x) | (- PROBEOPEN f) | (D6 e _) | (${long}) | (- logopen,f)`),
    );
  });

  test("messages, dwells, stops and coolant carry over", () => {
    expect(plain("grbl", ["(MSG, look)", "M7", "M8", "G4 P0.25", "M9", "M1", "S100 M4", "M0"]).blocks).toEqual(
      split("(MSG, look) | M7 | M8 | G4 P0.25 | M9 | M1 | S100 M4 | (MSG, The spindle is still turning) | M0 | M5"),
    );
  });

  test("what has no code is left to the operator, at a stop", () => {
    const { blocks, warnings } = plain("grbl", ["M64 P2"]);
    expect([blocks, warnings.length]).toEqual([["(MSG, Switch output 2 on, then start)", "M0"], 1]);
  });
});

test.each([
  ["grbl", "G38.2 Z-5 F10", "the probe"],
  ["grbl", "M66 P3 L3 Q1", "input 3"],
  ["haas", "G31 Z-1. F10.", "the probe"],
  ["haas", "#1=#1004", "input 4"],
  ["haas", "#1=#3001", "timers"],
  ["fadal2", "#INPUT V1", "asks for an answer"],
  ["grbl", "S100 M3 G33 Z-5 K1", "thread"],
])("%s %s is refused by name", (dialect, block, name) => {
  expect(refusal(dialect, "G0 X1.", block, "M30")).toMatch(new RegExp(`^2: .*${name}`));
});
