// TO and FO: the commands that set offsets, which are also the form in which offsets travel.
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { mmPer, TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import { fixed } from "../ascii.ts";
import { askDialect } from "../settings.ts";

export const [TOOLS, FIXTURES] = [99, 48];
const FIXTURE_AXES = [0, 1, 2, 3, 4];

/** A command's fields after its name; undefined for an empty one. */
export type Fields = readonly (number | undefined)[];

/** Splits `TO,4,,-6.12`. Throws a Refusal for a field that is no number. */
export function readCommand(line: string): { name: string; fields: Fields } {
  const [name, ...texts] = line.replace(/\s/g, "").toUpperCase().split(",");
  const fields = texts.map((text, index) => {
    if (/^[+-]?(\d{1,6}(\.\d*)?|\.\d+)$/.test(text)) return Number(text);
    if (text === "") return undefined;
    throw new Refusal(`Field ${index + 1} is not a number. MU lists the commands.`);
  });
  return { name, fields };
}

export function wholeField(value: number | undefined, low: number, high: number, what: string): number {
  if (value !== undefined && Number.isInteger(value) && value >= low && value <= high) return value;
  throw new Refusal(`${what} must be a whole number from ${low} to ${high}.`);
}

export function isTableLine(line: string): boolean {
  return /^\s*[TF]O\s*,/i.test(line);
}

function diameterUnitMm(cnc: Cnc): number {
  return mmPer(cnc.machine.units) * (askDialect(() => cnc.dialect.entersRadius?.(cnc)) ? 2 : 1);
}

function axisUnit(cnc: Cnc, axis: number): number {
  return axis < 3 ? mmPer(cnc.machine.units) : 1;
}

/** Undefined when the line sets nothing. An axis that is not fitted may only be given as zero. */
export function tableCommand(cnc: Cnc, name: string, [row, ...values]: Fields): Command | undefined {
  const isTool = name === "TO";
  if (values.slice(isTool ? 2 : FIXTURE_AXES.length).some((value) => value !== undefined))
    throw new Refusal(`${name} has too many fields. MU lists them.`);
  if (isTool) {
    const [diameter, length] = values;
    const tool = wholeField(row, 1, TOOLS, "The tool");
    return {
      do: "setTool",
      tool,
      diameter: diameter && diameter * diameterUnitMm(cnc),
      length: length && length * axisUnit(cnc, 2),
    };
  }
  const work = wholeField(row, 1, FIXTURES, "The fixture");
  const offset: Record<string, number> = {};
  values.forEach((value, axis) => {
    if (value !== undefined && cnc.machine.axes[axis]) offset[AXIS_NAMES[axis]] = value * axisUnit(cnc, axis);
    else if (value) throw new Refusal(`This machine has no ${AXIS_NAMES[axis]} axis. Leave its field empty.`);
  });
  return Object.keys(offset).length > 0 ? { do: "setWork", work, offset } : undefined;
}

function* rows(name: string, count: number, valuesOf: (row: number) => number[]): Generator<string> {
  for (let row = 1; row <= count; row++) {
    const values = valuesOf(row);
    yield values.some(Boolean) ? `${name},${row},${values.map((value) => fixed(value, 4)).join(",")}` : "";
  }
}

/** A row that is all zero gives "". */
export function toolLines(cnc: Cnc): Generator<string> {
  const size = (column: string, row: number): number => cnc.tables.get(column, row) ?? 0;
  const diameterUnit = diameterUnitMm(cnc);
  return rows("TO", TOOLS, (row) => [
    size(TOOL_DIAMETER, row) / diameterUnit,
    size(TOOL_LENGTH, row) / axisUnit(cnc, 2),
  ]);
}

export function fixtureLines(cnc: Cnc): Generator<string> {
  return rows("FO", FIXTURES, (row) =>
    FIXTURE_AXES.map((axis) => cnc.tables.getAxis(WORK, row, axis) / axisUnit(cnc, axis)),
  );
}
