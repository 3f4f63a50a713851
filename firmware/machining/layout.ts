// How a dialect lays out the tables that an operator sees: what their rows are called, and which columns they have.
import type { Units } from "../machine/machine.ts";
import type { Cnc } from "./cnc.ts";
import type { Dialect } from "./dialect.ts";
import type { Modes } from "./modes.ts";
import { numberSetting, type SettingTable, size } from "./settings.ts";
import { TOOL_DIAMETER, TOOL_LENGTH } from "./tables.ts";
import type { LifeColumns } from "./tool-life.ts";

/** Rows with names that count up, such as G54 to G59. */
export interface RowRun {
  readonly prefix: string;
  /** The number in the first one's name. */
  readonly from: number;
  readonly count: number;
  /** Where the first one is stored. */
  readonly row: number;
}

export interface VariableRun extends RowRun {
  readonly column: string;
  /** It is lost at power-off. */
  readonly volatile?: true;
}

/** As a command names them. */
export const TOOL_KEYS = [
  "length",
  "lengthWear",
  "diameter",
  "diameterWear",
  "x",
  "xWear",
  "z",
  "zWear",
  "radius",
  "radiusWear",
  "tip",
] as const;
export type ToolKey = (typeof TOOL_KEYS)[number];

export interface ToolColumn {
  readonly key: ToolKey;
  readonly title: string;
  /** Where it is stored. */
  readonly column: string;
  /** The axis whose origin it moves, if it does. */
  readonly axis?: number;
  readonly wear?: true;
  /** The operator sees a command's value times this. */
  readonly shown?: number;
  /** For a whole number from 0 to this, which is no length. */
  readonly most?: number;
}

export interface Layout<M extends Modes = Modes> {
  readonly works: readonly RowRun[];
  /** Columns that say what a program has entered in the work and tool tables. They go when either is cleared. */
  readonly entered?: readonly string[];
  /** The last row of the tool table. */
  tools(cnc: Cnc<M>): number;
  toolColumns(cnc: Cnc<M>): readonly ToolColumn[];
  /** Where a tool has more than a length: puts the offsets in force again, or else those of `tool`. Nothing moves. */
  reloadTool?(cnc: Cnc<M>, tool?: number): void;
  /** An entry that changes an offset by more than this asks first; at 0 none does. */
  largeChangeMm(cnc: Cnc<M>): number;
  /** Those that outlast a program. */
  readonly variables?: readonly VariableRun[];
  /** An empty variable is a value of its own, and not 0. */
  readonly keepsEmpty?: true;
  /** Counters of the dialect's own, which its programs see as variables. */
  readonly partCounters?: readonly VariableRun[];
  readonly life?: LifeColumns;
  readonly settings: SettingTable;
  /** The units of a length that the operator enters as a setting, where they are not the machine's. */
  settingUnits?(cnc: Cnc<M>): Units;
}

export const SIX_WORKS: RowRun = { prefix: "G", from: 54, count: 6, row: 1 };
export const LENGTH_COLUMN: ToolColumn = { key: "length", title: "LENGTH", column: TOOL_LENGTH, axis: 2 };
export const DIAMETER_COLUMN: ToolColumn = { key: "diameter", title: "DIAMETER", column: TOOL_DIAMETER };
const PLAIN_COLUMNS = [LENGTH_COLUMN, DIAMETER_COLUMN];

export const LARGE_CHANGE = size(
  "Large offset change",
  6.35,
  "length",
  "The pendant asks before it enters a larger one. At 0 it never asks.",
);

export const PLAIN_LAYOUT: Layout = {
  works: [SIX_WORKS],
  tools: () => 99,
  toolColumns: () => PLAIN_COLUMNS,
  largeChangeMm: (cnc) => numberSetting(cnc, "LARGE CHANGE", LARGE_CHANGE),
  settings: { "LARGE CHANGE": LARGE_CHANGE },
};

export function layoutOf({ dialect }: { readonly dialect: Dialect }): Layout {
  return dialect.layout ?? PLAIN_LAYOUT;
}

/** What a tool adds to an axis's origin, wear included. Undefined if nothing is entered. */
export function toolOffset(cnc: Cnc, tool: number, axis: number): number | undefined {
  let sum: number | undefined;
  for (const each of layoutOf(cnc).toolColumns(cnc)) {
    const value = each.axis === axis ? cnc.tables.get(each.column, tool) : undefined;
    if (value !== undefined) sum = (sum ?? 0) + value;
  }
  return sum;
}

export function countRows(runs: readonly RowRun[]): number {
  return runs.reduce((sum, { count }) => sum + count, 0);
}

/** The row at this place in the list. */
export function rowAt<Run extends RowRun>(
  runs: readonly Run[],
  place: number,
): { run: Run; row: number; name: string } {
  let index = 0;
  while (place >= runs[index].count) place -= runs[index++].count;
  const run = runs[index];
  return { run, row: run.row + place, name: run.prefix + (run.from + place) };
}

/** -1 for a row that is not in the list. */
export function placeOfRow(runs: readonly RowRun[], row: number): number {
  return placeIn(runs, (run) => row - run.row);
}

/** The end of a name will do: 55 for G55, P7 for G154 P7. -1 when there is no such row. */
export function placeOfName(runs: readonly RowRun[], name: string): number {
  const [, letters, digits] = /^(.*?)(\d+)$/.exec(name.replaceAll(" ", "").toUpperCase()) ?? [];
  if (digits === undefined) return -1;
  return placeIn(runs, ({ prefix, from }) => (prefix.replace(" ", "").endsWith(letters) ? +digits - from : -1));
}

function placeIn(runs: readonly RowRun[], indexIn: (run: RowRun) => number): number {
  let before = 0;
  for (const run of runs) {
    const index = indexIn(run);
    if (index >= 0 && index < run.count) return before + index;
    before += run.count;
  }
  return -1;
}

/** Such as G54 or E1. */
export function nameOfWork(cnc: Cnc, row: number): string {
  const { works } = layoutOf(cnc);
  const place = placeOfRow(works, row);
  return place < 0 ? `Offset ${row}` : rowAt(works, place).name;
}

/** The last word of that name: the code that selects the row, in a dialect that has one. */
export function codeOfWork(cnc: Cnc, row: number): string {
  return nameOfWork(cnc, row).replace(/^[A-Z]+ /, "");
}
