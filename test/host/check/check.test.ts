import { readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { findDialect } from "../../../firmware/dialects/registry.ts";
import { addCheck } from "../../../host/cli/check.ts";
import { scratchFolder } from "../flash/cable.ts";
import { command } from "../flash/command.ts";

// Programs this short would each be timed on the virtual mill, which cycle-time.test.ts covers.
vi.mock("../../../host/check/measure.ts", () => ({ measurer: () => undefined }));

const BENCH = ["--machine", "machines/bench-mill.yaml"];
const HAAS = ["--dialect", "haas"];

/** Checks the lines as part.nc; an object among the arguments is a setup. The output loses the folder's name. */
async function check(lines, ...args) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "part.nc"), `${lines.join("\n")}\n`);
  writeFileSync(join(folder, "setup.json"), JSON.stringify(args.find((arg) => typeof arg === "object") ?? {}));
  const flags = args.flatMap((arg) => (typeof arg === "object" ? ["--setup", join(folder, "setup.json")] : arg));
  const { status, stdout, stderr } = await command(addCheck, join(folder, "part.nc"), ...flags);
  const [text, errors] = [stdout, stderr].map((all) => all.replaceAll(join(folder, "/"), ""));
  const heads = (all) => all.split("\n").filter((line) => /^\S/.test(line));
  return { status, text, out: heads(text), err: heads(errors) };
}

const report = async (lines, ...args) => JSON.parse((await check(lines, "--json", ...args)).text).files[0];
const problems = async (kind, lines, ...args) =>
  (await report(lines, ...args)).problems.filter((each) => each.kind === kind);
const linesOf = async (...args) => (await problems(...args)).map(({ line }) => line);
const places = (lines) => lines.map((line) => line.split(": ")[0]);

describe("the sheet", () => {
  const program = ["T3 M6", "S9000 M3", "G43 H3 G0 Z2", "G1 Z-1 F100", "G2 X20 I10", "G0 Z2"];
  program.push("T4 M6", "M3", "G55 G0 X0 Y0", "G43 H4 Z2", "G1 Z-3", "G4 P60", "M30");
  const setup = { work: { 2: { X: 50, Z: -10 } }, tools: { 3: { length: 5 }, 4: { length: 7 } } };

  test("lists tools, offsets, extents with an arc's bulge, and the time", async () => {
    const { status, text, err } = await check(program, ...BENCH, setup);
    expect([status, err]).toEqual([0, []]);
    expect(text.split("\n")).toEqual([
      "part.nc: ok, 13 blocks",
      expect.stringMatching(/^ {2}Tools {9}T3 {2}line 1 {2}H3 {2}down to Z-1 mm {2}0:2\d$/),
      expect.stringMatching(/^ {16}T4 {2}line 7 {2}H4 {2}down to Z-3 mm {2}1:0\d$/),
      "  Work offsets  G54  at X0 Y0 Z0     cuts X 0 to 20, Y 0 to 10, Z -1 to 2 mm",
      "                G55  at X50 Y0 Z-10  cuts X 0 to 0, Y 0 to 0, Z -3 to 2 mm",
      "  Extents       X 0 to 50, Y 0 to 10, Z -6 to 7 mm, in machine coordinates",
      expect.stringMatching(/^ {2}Cycle time {4}1:3\d \(9\d\.\d s\)$/),
      "",
    ]);
  });

  test("is the same as JSON, where the tools' times add up", async () => {
    const { tools, seconds, ...rest } = await report(program, setup);
    expect(tools.map(({ tool, depth }) => [tool, depth])).toEqual([
      [3, -1],
      [4, -3],
    ]);
    expect(tools[0].seconds + tools[1].seconds).toBeCloseTo(seconds, 2);
    expect(rest).toMatchObject({
      ok: true,
      units: "mm",
      problems: [],
      extents: { X: [0, 50] },
      workOffsets: [{ name: "G54" }, { name: "G55" }],
    });
  });

  test("says that travel was not checked without a machine file", async () => {
    expect((await check(["G0 X9000 A90", "M2"])).text).toMatch(/A 0 to 90 degrees.*; travel not checked/);
  });

  test("times a feed that would take weeks", async () => {
    const { seconds } = await report(["S1 M3", "G1 X100. F20", "M30"], ...HAAS);
    expect(seconds / ((100 / 0.002) * 60)).toBeCloseTo(1, 4);
  });
});

describe("errors", () => {
  test("the check goes on after each, and reports it at its word", async () => {
    const { status, out } = await check(["S1 M3", "G0 X1 G123", "G1 X2 F100", "G1 X[1/0]", "G0 X0", "M777", "M2"]);
    expect(status).toBe(1);
    expect(places(out)).toEqual(["part.nc:2:7", expect.stringMatching(/^part.nc:4:\d+$/), "part.nc:6:1", "part.nc"]);
    expect(out[3]).toMatch(/^part.nc: 3 errors, /);
  });

  test("each missing subprogram is one", async () => {
    const found = await problems("refusal", ["M98 P71", "M98 P72", "M30"], ...HAAS);
    expect(found).toMatchObject(
      [71, 72].map((number) => ({ severity: "error", message: expect.stringContaining(`${number}`) })),
    );
  });

  test("travel is reported once where it is left, also by an arc whose ends are inside", async () => {
    const { status, out } = await check(["S1 M3", "G0 X310", "Y5", "G0 X290 Y-20", "G3 Y20 J20 F100", "M2"], ...BENCH);
    expect(status).toBe(1);
    expect(out.slice(0, -1)).toEqual([
      expect.stringContaining("part.nc:2:1: the move ends at machine X310, 10 mm past"),
      expect.stringContaining("part.nc:5:1: the arc swings out to machine X310"),
    ]);
  });

  test("a flood of moves beyond the travel does not hide a later error", async () => {
    const { out } = await check([...Array.from({ length: 500 }, (_, i) => `G0 X${400 + i}`), "G123", "M2"], ...BENCH);
    expect(out.slice(20, -1)).toEqual([
      expect.stringContaining("part.nc:501:1:"),
      "part.nc: 480 more moves beyond the travel.",
    ]);
  });

  test("an endless loop is refused", async () => {
    const { status, out } = await check(["o1 while [1]", "G0 X1", "o1 endwhile", "M2"], "--max-blocks", "5000");
    expect([status, out[0]]).toEqual([1, expect.stringContaining("a loop that never ends")]);
  });

  test("an error in an endless loop is reported once, and the check ends", async () => {
    const { out } = await check(["o1 while [1]", "G123", "o1 endwhile", "M2"]);
    expect(out).toEqual([
      expect.stringContaining("part.nc:2:1:"),
      expect.stringContaining("too many problems to go on"),
    ]);
  });
});

test("a feed with the spindle stopped is a warning, once; a lift or a probe is not", async () => {
  const program = ["G1 Z5 F100", "G38.3 Z0", "G1 X1", "X2", "S100 M3", "X3", "M5", "X4", "M2"];
  const { status, err } = await check(program);
  expect(status).toBe(0);
  expect(places(err.filter((line) => line.includes("warning: this feeds with the spindle stopped")))).toEqual([
    "part.nc:3:1",
    "part.nc:8:1",
  ]);
  expect((await check(program, "--strict")).status).toBe(1);
});

describe("a rapid into the stock", () => {
  const rapids = (text, ...args) => linesOf("rapid", ["S1000 M3 F200 G0 Z5", ...text.split(" | "), "M2"], ...args);

  test.each([
    ["a plunge", "X10 Y10 | Z-2 | G1 X20", [3]],
    ["a plunge that feeds on", "X10 Y10 | Z-2 | G1 Z-3 | X20", [3]],
    ["a lift that was left out", "G1 Z-1 | X10 | G0 X30", [4]],
    ["a way back across an island", "G1 Z-1 | X30 | Y30 | X0 | G0 X30 Y0", [6]],
    ["a hole entered too deep", "G1 Z-3 | G0 Z5 | Z-4", [4]],
    ["a slope down to the next cut", "G1 Z-3 | G0 Z5 | X40 Z-1", [4]],
    ["an R plane below the top", "G81 X10 Z-9 R-2 | G80", [2]],
    ["a lift left out, with zero on the table", "Z30 | G1 Z18 | X10 | G0 X40", [5]],
    ["a place that was cut only in another offset", "G1 Z-3 | G0 Z5 | G55 X0 | Z-2", [5]],
    ["a place that was not cut, on a large table", "G1 Z-3 | X2000 | G0 Z5 | X1000 Y90 | Z-2", [6]],
  ])("%s is found", async (_, text, lines) => expect(await rapids(text)).toEqual(lines));

  test.each([
    ["pecks", "G83 X10 Z-9 R1 Q2 | G73 X20 Z-9 R1 Q2 | G80"],
    ["a return into a pocket", "G1 Z-3 | X30 | Y5 | X0 | G0 Z5 | X15 Y2.5 | Z-2.5 | G1 Z-6"],
    ["a return to the middle of a bore", "X2 | G1 Z0 | G3 Z-6 I-2 P4 | G0 X0 | Z5"],
    ["a way back along a slot", "G1 Z-1 | X50 | G0 X0"],
    ["an entry from beside the part", "X-15 Y-15 | Z-5 | G1 X0 Y0 | X50"],
    ["an entry from beyond the far side", "G1 Z-1 | X50 | G0 Z5 | X70 | Z-4 | G1 Z-5 | X50"],
    ["the step between facing passes", "X-30 | G1 Z-1 | X130 | G0 Y40 | G1 X-30 | G0 Y80 | G1 X130"],
    ["parking in machine coordinates", "G53 G0 Z-5 | G53 X-10 | G0 X20 Y20 | Z5"],
    ["a traverse at the top of the work", "G1 Z-1 | X10 | G0 Z0 | X50"],
    ["an approach with zero on the table", "Z30 | G1 Z18 | X10 | G0 Z30 | X50 | Z21 | G1 Z15"],
  ])("%s is not one", async (_, text) => expect(await rapids(text)).toEqual([]));

  test("a wide tool clears more", async () => {
    const text = "T1 M6 | G1 Z-3 | X50 | G0 Z5 | X20 Y8 | Z-2";
    expect([await rapids(text), await rapids(text, { tools: { 1: { diameter: 20 } } })]).toEqual([[7], []]);
  });

  test("offsets and lengths are taken out", async () => {
    const setup = { work: { 1: { Z: -100 } }, tools: { 1: { length: -20 } } };
    expect(await rapids("G43 H1 Z2 | G49 | X30 | G43 H1 Z-1", setup)).toEqual([5]);
  });

  test("--stock gives the top and the outline", async () => {
    const stock = ["--stock", "X0:40,Y0:40,Z0:20"];
    expect(await linesOf("rapid", ["G0 X60 Z30", "Z5", "Z30", "X20", "Z15", "M2"], ...stock)).toEqual([5]);
    expect((await check(["M2"], "--stock", "X5:1")).status).toBe(2);
  });
});

describe("a tool without its length", () => {
  const cut = (tool, length = "") => [`T${tool} M6`, "S900 M3", `G0 ${length} Z1.`, "G1 Z0. F9."];

  test.each(["haas", "fadal1", "fadal2", "mx4"])("is found in %s", async (dialect) => {
    const program = [...cut(1), ...cut(2, "G43 H2"), "M2"];
    expect(await linesOf("length", program, "--dialect", dialect)).toEqual([4]);
  });

  test.each(["grbl", "techno"])("is usual in %s, unless a tool has one", async (dialect) => {
    const lines = (program, ...args) => linesOf("length", [...program, "M2"], "--dialect", dialect, ...args);
    expect(await lines([...cut(1), ...cut(2)])).toEqual([]);
    expect(await lines(cut(1), { tools: { 1: { length: 3 } } })).toEqual([4]);
    expect(await lines([...cut(1, "G43 H1"), ...cut(2)])).toEqual([8]);
  });

  test("is none where M6 applies it", async () => {
    expect(await linesOf("length", [...cut(1), "M30"], ...HAAS, { settings: { "LENGTH AT M6": "ON" } })).toEqual([]);
  });

  test("may be missing from the setup", async () => {
    const [found] = await problems("length", [...cut(2, "G43 H2"), "M30"], ...HAAS, { tools: { 1: { length: 3 } } });
    expect(found.message).toContain("the setup has no length offset for H2");
  });
});

describe("a number without a point", () => {
  const program = ["S900 M3", "G1 X0 Y2 F20", "M30"];

  test("names the setting that changes it, and zero needs none", async () => {
    expect(await problems("point", program, ...HAAS)).toMatchObject([
      {
        line: 2,
        column: 10,
        message: expect.stringMatching(/^F20 .*ten-thousandths: F0.002\. .*setting 77 to INTEGER/),
      },
      { line: 2, column: 7, message: expect.stringMatching(/^Y2 .*setting 162 to ON/) },
    ]);
    expect(await problems("point", program, ...HAAS, { settings: { 77: "INTEGER", 162: "ON" } })).toEqual([]);
  });

  test("depends on the dialect and the units", async () => {
    expect(await problems("point", program, "--dialect", "fadal2", { units: "mm" })).toMatchObject([
      { column: 7, message: expect.stringMatching(/counts thousandths: Y0.002\..*no setting/) },
    ]);
    expect(await problems("point", program, "--dialect", "grbl")).toEqual([]);
  });
});

test("a binary file is named as such, and an empty one gets a warning", async () => {
  const bytes = String.fromCharCode(...Array.from({ length: 1000 }, (_, i) => (i * 37) % 128));
  expect(await check([bytes])).toMatchObject({ status: 2, out: [], err: [expect.stringContaining("a binary file")] });
  expect((await check([])).err).toEqual([expect.stringMatching(/^part.nc:1:1: warning: /)]);
});

test("a file that cannot be read does not keep the next from being checked", async () => {
  const files = [join(scratchFolder(), "gone.nc"), "examples/knob.nc"];
  const { status, stdout, stderr } = await command(addCheck, ...files);
  expect(stderr).toContain("gone.nc: there is no such file");
  expect([status, stdout]).toEqual([2, expect.stringContaining("knob.nc: ok")]);
  expect(JSON.parse((await command(addCheck, ...files, "--json")).stdout)).toMatchObject({
    ok: false,
    files: [{ ok: false, unreadable: expect.stringContaining("no such file") }, { ok: true }],
  });
});

test.each(readdirSync("examples", { recursive: true }).filter((name) => name.endsWith(".nc")))(
  "%s has no warning",
  async (name) => {
    const dialect = findDialect(dirname(name));
    expect(await command(addCheck, join("examples", name), ...(dialect ? ["--dialect", dialect.name] : BENCH))).toEqual(
      {
        status: 0,
        stdout: expect.stringContaining(`${name}: ok`),
        stderr: "",
      },
    );
  },
);
