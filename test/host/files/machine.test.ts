import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readMachine } from "../../../firmware/machine/read.ts";
import { WRONG_USAGE } from "../../../host/cli/failure.ts";
import { loadBenchMill, loadMachine, parseMachine } from "../../../host/files/machine.ts";
import { loadSetup } from "../../../host/files/setup.ts";
import { PRESETS } from "../../../host/machine/presets.ts";
import { FORMS } from "../../support/saved.ts";

const folder = mkdtempSync(join(tmpdir(), "xsmill-files-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(contents) {
  writeFileSync(join(folder, "m"), contents);
  return join(folder, "m");
}

function refusal(file, load = loadMachine) {
  try {
    load(file);
  } catch (error) {
    expect(error.status).toBe(WRONG_USAGE);
    return error.message.replaceAll(file, "m");
  }
  return "accepted";
}

test("an entry under codes that the dialect never looks at is a warning", () => {
  const warnings = (dialect, ...names) =>
    parseMachine("m", `dialect: ${dialect}\ncodes:\n${names.map((name) => `  ${name}: { output: 1 }\n`).join("")}`)
      .warnings;
  expect(warnings("haas", "M31", "M8", "M51", "M777")).toEqual([
    expect.stringMatching(/^m:4:.*M8 is not a code for equipment in haas/),
    expect.stringMatching(/^m:6:.*there is no M777 in haas/),
  ]);
  expect([...warnings("fadal1", "M19", "M64", "M66"), ...warnings("haas-lathe", "M135", "M154", "M155")]).toEqual([]);
});

const TEXT = "# 5 µm\naxes:\n  X:\n    max: 12.5\n";

test.each([
  ["a byte-order mark", `\ufeff${TEXT}`],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(TEXT, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(TEXT, "latin1")],
  ["CR LF and Ctrl-Z", `${TEXT.replaceAll("\n", "\r\n")}\x1a`],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["no-break spaces", TEXT.replaceAll(" ", "\u00a0")],
  ["JSON indented with tabs", JSON.stringify({ axes: { X: { max: 12.5 } } }, null, "\t")],
])("a file with %s loads", (_, contents) => expect(loadMachine(saved(contents)).machine.axes[0].max).toBe(12.5));

test.each([
  ["axes:\n\tX: {}", /^m:2:1: this line is indented with a tab/],
  ["units: mm\nunits: inch", /^m:2:1: this key is given twice/],
  ["\ntolerance: 0,01", /^m:2:12: tolerance: .*with a point/],
  ["axes: {X: {max: 1,5}}", /^m:1:19: .*decimal comma/],
  ["tolerence: 1\nunits: cm", /^m:1:1: .*Did you mean tolerance.*\nm:2:8: units: /],
  ["# nothing\n", /^m:1:1: the file is empty/],
  ['{"units": "mm"', /^m:1:\d+: this is not valid YAML or JSON/],
  ['// mine\n{"units": "mm"}', /^m:1:1: "\/\/" starts no comment/],
  ["units: *missing", /alias/],
  ["board: 6x\nwiring: &loop {motors: *loop}", /no such key/],
  ["PK\x03\x04\0\0", /binary file/],
  ['"\\e[2J": 1', /^m:1:1: \?\[2J: /],
  ["board: jackpt", /^m:1:8: .*Did you mean jackpot/],
  ["board: mks-dlc32\naxes:\n  A: {}", /^m:3:3: axes.A: motor A is not wired/],
  ["board: 6x\nwiring:\n  disable: gpio4", /^m:3:12: wiring.disable: gpio4 is used twice/],
])("%j is refused at its place", (text, why) => expect(refusal(saved(text))).toMatch(why));

test("a folder and a missing file are named as such", () => {
  expect(refusal(folder)).toMatch(/^m: this is a folder/);
  expect(refusal(join(folder, "gone"))).toMatch(/^m: there is no such file/);
});

test("7E1 is a serial format, not seventy", () =>
  expect(parseMachine("m", "serial: {format: 7E1}").machine.serial.format).toBe("7E1"));

test("the default mill has three axes, with zero inside their travel", () =>
  expect(loadMachine().machine.axes.map((axis) => !!axis && axis.min < 0 && axis.max > 0)).toEqual([
    ...[true, true, true, false, false, false],
  ]));

test.each(Object.keys(PRESETS))("every motor of preset %s can be used", (board) => {
  for (const name of Object.keys(PRESETS[board].wiring.motors)) {
    const axes = { X: {}, Y: {}, Z: {}, [name[0]]: { motors: name.length } };
    expect(parseMachine("m", JSON.stringify({ board, axes })).warnings).toEqual([]);
  }
});

test("the stored data needs no preset, and keeps out what the file left out", () => {
  const { machine, data } = parseMachine("m", "board: 6x\nwiring: {mist: none, motors: {Y: {reverse: true}}}");
  expect(machine.wiring.mist).toBeUndefined();
  expect(machine.wiring.motors[1].direction).toMatchObject({ number: 4, inverted: true });
  expect(readMachine(JSON.parse(JSON.stringify(data))).machine).toEqual(machine);
  expect(parseMachine("m", JSON.stringify(data)).machine).toEqual(machine);
});

test("a setup file goes through the same checks", () => {
  expect(loadSetup(saved("tools: {1: {length: -5}}"))).toEqual({ tools: { 1: { length: -5 } } });
  expect(refusal(saved('{"tools": {"1": {"lenght": 2}}}'), loadSetup)).toMatch(/^m:1:18: .*Did you mean length/);
});

test("the bench mill is the same machine in inches", () => {
  const [metric, inch] = [loadBenchMill("mm").machine, loadBenchMill("inch").machine];
  expect([metric.units, inch.units]).toEqual(["mm", "inch"]);
  const rounded = (machine) =>
    JSON.stringify({ ...machine, units: "" }, (_, value) => (typeof value === "number" ? value.toFixed(6) : value));
  expect(rounded(inch)).toBe(rounded(metric));
});

test("machine and setup files may be saved as programs are", () => {
  const text = "# (a note)\nunits: inch\naxes:\n  X:\n    maxRate: 120\n";
  const clean = loadMachine(saved(text)).data;
  for (const [form, save] of Object.entries(FORMS))
    if (!/lower case|tabs|spaces|wide|after each line/.test(form))
      expect(loadMachine(saved(save(text))).data, form).toEqual(clean);
  expect(loadMachine(saved(text.replaceAll("  ", "\u00a0\u200b\u3000"))).data).toEqual(clean);
});

test.each([
  ['{"tools": {"1": {"length": -5,25}}}', "decimal comma"],
  ['{"settings": {"22": 0,05}}', "decimal comma"],
  ["settings:\n  22: 0,05", "decimal comma"],
  ["settings:\n  59: \u22120.5", "typographic dash"],
  ["start: {X: O.5}", "letter O"],
  ["start:\n  X: 1.234,5", "not a comma"],
  ["start:\n  X: 1 000", "without a separator"],
  ["{\u201cunits\u201d: \u201cmm\u201d}", "typographic quotes"],
  ["units: \u2018mm\u2019", "typographic quotes"],
])("the look-alike in %j is named", (text, cause) => expect(refusal(saved(text), loadSetup)).toContain(cause));

test("a setting that the dialect lacks gets a warning, with the nearest", () => {
  const warnings = (text) => loadMachine(saved(text)).warnings.join("\n");
  expect(warnings("dialect: fadal2\nsettings: {TOOL TABEL: RADIUS}")).toMatch(
    /:2:12: warning: .*Did you mean TOOL TABLE\?/,
  );
  expect(warnings("dialect: haas\nsettings: {Setting 22: 1}")).toContain("Did you mean 22?");
  expect(warnings("dialect: haas\nsettings: {22: 1, P81: 6, GROUP 1000: '3,4', LENGTH AT M6: 'ON'}")).toBe("");
  expect(warnings("dialect: techno\nsettings: {RAPID SPEED: 100, Spindle Speed: 9000}")).toBe("");
});
