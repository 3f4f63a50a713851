// The set-up sheet of a checked program: as data in the user's units, which is what --json prints, and as text.
import { AXIS_NAMES, MM_PER_INCH, type Units } from "../../firmware/machine/machine.ts";
import { type Dialect, shownScale } from "../../firmware/machining/dialect.ts";
import { clock } from "../run/report.ts";
import type { Basis, Measure } from "./cycle-time.ts";
import type { Inspection } from "./inspection.ts";

type Ranges = Record<string, [number, number]>;

export interface SetupSheet {
  readonly units: Units;
  readonly blocks: number;
  readonly seconds: number;
  readonly timeBasis: Basis;
  readonly tools: {
    readonly tool: number | null;
    readonly line: number;
    readonly lengthOffset: number | null;
    readonly depth: number | null;
    readonly seconds: number;
  }[];
  readonly workOffsets: { readonly name: string; readonly zero: Record<string, number>; readonly cuts: Ranges }[];
  readonly extents: Ranges;
}

export function setupSheet(
  inspection: Inspection,
  dialect: Dialect,
  units: Units,
  measure?: Measure,
  inFull?: boolean,
): SetupSheet {
  const { blocks, sheet } = inspection;
  const { seconds, basis, byPart } = inspection.time.settle(measure, inFull);
  const figure = (axis: number, mm: number): number => {
    const value = mm * shownScale(dialect, axis);
    return Number(units === "inch" && axis < 3 ? (value / MM_PER_INCH).toFixed(4) : value.toFixed(3)) + 0;
  };
  const ranges = (min: ArrayLike<number>, max: ArrayLike<number>): Ranges =>
    Object.fromEntries(
      Array.from(min, (least, axis) => ({ axis, least, most: max[axis] }))
        .filter(({ axis, least, most }) => (axis < 3 ? least <= most : least < most))
        .map(({ axis, least, most }) => [AXIS_NAMES[axis], [figure(axis, least), figure(axis, most)]]),
    );

  const uses = sheet.tools.map((use) => ({ ...use, seconds: byPart.get(use) ?? 0 }));
  if (uses[0].deepestMm === Infinity) {
    const [unused] = uses.splice(0, 1);
    if (uses[0]) uses[0].seconds += unused.seconds;
  }
  return {
    units,
    blocks,
    seconds: Number(seconds.toFixed(3)),
    timeBasis: basis,
    tools: uses.map(({ tool, line, lengthRow = 0, deepestMm, seconds }) => ({
      tool: tool || null,
      line,
      lengthOffset: lengthRow > 0 ? lengthRow : null,
      depth: deepestMm === Infinity ? null : figure(2, deepestMm),
      seconds: Number(seconds.toFixed(3)),
    })),
    workOffsets: Array.from(sheet.works.values(), ({ name, zero, min, max }) => ({
      name,
      zero: Object.fromEntries([0, 1, 2].map((axis) => [AXIS_NAMES[axis], figure(axis, zero[axis])])),
      cuts: ranges(min, max),
    })),
    extents: ranges(sheet.extents.min, sheet.extents.max),
  };
}

/** Indented lines. `standIn` names the machine that gave the time, if the user named none. */
export function describeSheet(sheet: SetupSheet, standIn: string | undefined): string[] {
  const { seconds, timeBasis, tools, workOffsets, extents } = sheet;
  const unit = sheet.units === "inch" ? "in" : "mm";
  const spans = (ranges: Ranges): string =>
    Object.entries(ranges)
      .map(
        ([name, [min, max]]) => `${name} ${min} to ${max}${name === "Z" ? ` ${unit}` : name < "X" ? " degrees" : ""}`,
      )
      .join(", ");
  const toolRows = tools.map(({ tool, line, lengthOffset, depth, seconds }) => [
    tool ? `T${tool}` : "no number",
    `line ${line}`,
    ...(tools.some((each) => each.lengthOffset) ? [lengthOffset ? `H${lengthOffset}` : "no H"] : []),
    depth === null ? "no cuts" : `down to Z${depth} ${unit}`,
    clock(seconds),
  ]);
  const workRows = workOffsets.map(({ name, zero, cuts }) => [
    name,
    `at ${Object.entries(zero)
      .map((word) => word.join(""))
      .join(" ")}`,
    cuts.X ? `cuts ${spans(cuts)}` : "no cuts",
  ]);
  const reach = `${spans(extents)}, in machine coordinates${standIn ? "; travel not checked without --machine" : ""}`;
  const time = `${timeBasis === "rough" || timeBasis === "sample" ? "roughly " : ""}${clock(seconds)} (${seconds.toFixed(1)} s)`;
  const sections: [string, string[]][] = [
    ["Tools", aligned(toolRows)],
    ["Work offsets", aligned(workRows)],
    ["Extents", [extents.X ? reach : "no moves"]],
    ["Cycle time", [standIn ? `${time} on ${standIn}` : time]],
  ];
  return sections.flatMap(([title, rows]) => rows.map((row, index) => `  ${(index ? "" : title).padEnd(14)}${row}`));
}

function aligned(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join("  ")
      .trimEnd(),
  );
}
