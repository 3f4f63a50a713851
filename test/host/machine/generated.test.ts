import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { machineKeys } from "../../../firmware/machine/keys.ts";
import { readBoardMachine } from "../../../firmware/machine/read.ts";
import { setupKeys } from "../../../firmware/machine/setup-keys.ts";
import { loadMachine, parseMachine } from "../../../host/files/machine.ts";
import { referenceDiagram } from "../../../host/machine/diagram.ts";
import { machineSchema } from "../../../host/machine/json-schema.ts";
import { PRESETS } from "../../../host/machine/presets.ts";
import { keyTables, presetTable } from "../../../host/machine/reference.ts";

const page = (name) => readFileSync(`docs/${name}`, "utf8");
const expectPage = (name, rest) =>
  expect(`${page(name).split("-->")[0]}-->\n\n${rest}`).toMatchFileSnapshot(`../../../docs/${name}`);

test("the machine file's reference is up to date", () =>
  expectPage(
    "machine-file.md",
    `${keyTables(machineKeys, "Keys")}\n${keyTables(setupKeys, "Keys of the setup file (`--setup`)")}`,
  ));

test("the table of presets is up to date", () => expectPage("boards.md", presetTable()));

test("the wiring diagram is up to date", () =>
  expect(referenceDiagram()).toMatchFileSnapshot("../../../docs/reference-wiring.svg"));

test("the diagram shows 31 GPIOs and all 32 shift-register bits", () => {
  expect(new Set(referenceDiagram().match(/>gpio\d+/g)).size).toBe(31);
  expect(new Set(referenceDiagram().match(/>q\d+/g)).size).toBe(32);
});

test("the examples in the pages load without a warning", () => {
  const example = (name) => /```yaml\n(.*?)```/s.exec(page(name))[1];
  expect(parseMachine("example", example("machine-file.md"), readBoardMachine).warnings).toEqual([]);
  for (const name of ["boards.md", "pendant-build.md"])
    expect(parseMachine("example", example(name)).warnings).toEqual([]);
});

describe("the JSON Schema", () => {
  const text = JSON.stringify(machineSchema());
  const valid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(text));

  test("is up to date", async () =>
    expect(await format(text, { parser: "json", printWidth: 120 })).toMatchFileSnapshot(
      "../../../machines/machine.schema.json",
    ));

  test("accepts the bench mill and every preset", () => {
    expect(valid(loadMachine().data)).toBe(true);
    for (const [board, { wiring }] of Object.entries(PRESETS)) expect(valid({ board, wiring }), board).toBe(true);
    expect(valid({ units: "inch", tolerance: 0.00001, wiring: { card: "none" } })).toBe(true);
  });

  test.each(["axis: {}", "units: cm", "axes: {Y: {maxRate: -1}}", "wiring: {probe: 12}", "toolChange: {setter: {}}"])(
    "refuses %s",
    (line) => expect(valid(parse(line))).toBe(false),
  );
});
