// What a control remembers: tools, work offsets, variables and settings. Lengths are in millimetres.
import { AXIS_COUNT, AXIS_NAMES, MM_PER_INCH, type Units } from "../machine/machine.ts";
import type { Point, Setup } from "../machine/setup.ts";
import { packBytes, unpackBytes } from "./packing.ts";

/** Numbers are kept in pages made on demand: 8 bytes an entry on XS, where a property costs 16. NaN is "not set". */
const PAGE = 16;
const VERSION = 1;
const MOST_PLAIN_PAGES = 2;

/** Columns that every dialect shares. A dialect adds its own by writing to them. */
export const TOOL_LENGTH = "toolLength";
export const TOOL_DIAMETER = "toolDiameter";
/** Row 0 is the tool in the spindle. */
export const SPINDLE_TOOL = "spindleTool";
/** A table of points has a column an axis: workX, workY and so on. Row 1 is G54. */
export const WORK = "work";

export interface TablesJson {
  readonly version: number;
  readonly columns: Record<string, Record<string, number>>;
  readonly settings: Record<string, number | string>;
}

/** As they are saved. A long column is a list of packed pages, since as JSON the fullest tables would not fit in memory. */
export type StoredTables = Omit<TablesJson, "columns"> & {
  readonly columns: Record<string, Record<string, number> | Iterable<string>>;
};

/** All of a column's pages share one array, since an array of its own would cost a page as much as its numbers. */
interface Column {
  /** The number of each page in `values`. Never changed in place. */
  readonly pages: Int32Array;
  readonly values: Float64Array;
}

export class Tables {
  /** Set by any write that alters something. Whoever saves the tables clears it. */
  changed = false;
  private readonly columns = new Map<string, Column>();
  private readonly settings = new Map<string, number | string>();

  /** `units` are those of a setup that names none. With `diameterX`, its X values are diameters. */
  static fromSetup(setup: Setup, units: Units, diameterX = false): Tables {
    const tables = new Tables();
    const mmPerUnit = mmPer(setup.units ?? units);
    for (const [number, tool] of Object.entries(setup.tools ?? {})) {
      // `length` goes to toolLength, `tip` to toolTip, and so on.
      for (const [key, value] of Object.entries(tool) as [string, number | undefined][]) {
        const column = `tool${key[0].toUpperCase()}${key.slice(1)}`;
        if (value !== undefined)
          tables.set(
            column,
            Number(number),
            value * (key === "tip" ? 1 : key === "x" && diameterX ? mmPerUnit / 2 : mmPerUnit),
          );
      }
    }
    for (const [number, point] of Object.entries(setup.work ?? {}))
      positionOf(point, setup.units ?? units, diameterX).forEach((value, axis) =>
        tables.setAxis(WORK, +number, axis, value),
      );
    for (const [name, value] of Object.entries(setup.settings ?? {})) tables.setSetting(name, value);
    tables.changed = false;
    return tables;
  }

  /** Throws an Error on anything that `toJSON` could not have made. */
  static fromJSON(json: unknown): Tables {
    const { version, columns, settings } = (json ?? {}) as Partial<StoredTables>;
    if (version !== VERSION) throw new Error(`the tables have format ${version}, and this firmware reads ${VERSION}.`);
    if (!columns || !settings) throw new Error("the tables are incomplete.");
    const tables = new Tables();
    for (const [column, rows] of Object.entries(columns)) {
      if (Array.isArray(rows)) {
        tables.columns.set(column, unpackPages(column, rows));
        continue;
      }
      for (const [row, value] of Object.entries(rows)) {
        if (!/^\d+$/.test(row) || !Number.isFinite(value))
          throw new Error(`${column} ${row} is damaged in the tables.`);
        tables.set(column, Number(row), value);
      }
    }
    for (const [name, value] of Object.entries(settings)) tables.setSetting(name, value);
    tables.changed = false;
    return tables;
  }

  get(column: string, row: number): number | undefined {
    const found = this.columns.get(column);
    const page = found ? found.pages.indexOf(Math.floor(row / PAGE)) : -1;
    const value = page < 0 ? NaN : (found as Column).values[page * PAGE + (row % PAGE)];
    return Number.isNaN(value) ? undefined : value;
  }

  set(column: string, row: number, value: number | undefined): void {
    if (this.get(column, row) === value) return;
    const number = Math.floor(row / PAGE);
    let found = this.columns.get(column);
    if (!found?.pages.includes(number)) this.columns.set(column, (found = withPage(found, number)));
    found.values[found.pages.indexOf(number) * PAGE + (row % PAGE)] = value ?? NaN;
    this.changed = true;
  }

  getAxis(table: string, row: number, axis: number): number {
    return this.get(table + AXIS_NAMES[axis], row) ?? 0;
  }

  setAxis(table: string, row: number, axis: number, value: number): void {
    if (value !== this.getAxis(table, row, axis)) this.set(table + AXIS_NAMES[axis], row, value);
  }

  /** By Haas number or Fadal name, as the operator entered it. */
  setting(name: string): number | string | undefined {
    return this.settings.get(name);
  }

  setSetting(name: string, value: number | string): void {
    if (this.settings.get(name) !== value) this.changed = true;
    this.settings.set(name, value);
  }

  /** An independent copy, for a dry run. */
  copy(): Tables {
    const copy = new Tables();
    for (const [column, { pages, values }] of this.columns) copy.columns.set(column, { pages, values: values.slice() });
    for (const [name, value] of this.settings) copy.settings.set(name, value);
    return copy;
  }

  toJSON(): TablesJson {
    const columns = Object.fromEntries(Array.from(this.columns, ([name, column]) => [name, rowsOf(column)]));
    return { version: VERSION, columns, settings: Object.fromEntries(this.settings) };
  }

  /** To be written out at once: a column is spelt out only while it is read. `fromJSON` takes what is read back. */
  view(): StoredTables {
    const columns = {};
    for (const [name, column] of this.columns)
      Object.defineProperty(columns, name, { enumerable: true, get: storedForm.bind(undefined, column) });
    return { version: VERSION, columns, settings: Object.fromEntries(this.settings) };
  }
}

function storedForm(column: Column): StoredTables["columns"][string] {
  return column.pages.length <= MOST_PLAIN_PAGES ? rowsOf(column) : packPages(column);
}

function* packPages({ pages, values }: Column): Iterable<string> {
  for (let index = 0; index < pages.length; index++) yield `${pages[index]} ${packBytes(bytesOf(values, index))}`;
}

function unpackPages(name: string, texts: string[]): Column {
  const pages = new Int32Array(texts.length);
  const values = new Float64Array(texts.length * PAGE);
  texts.forEach((text, index) => {
    const [number, packed = ""] = `${text}`.split(" ");
    pages[index] = Number(number);
    if (!/^\d+$/.test(number) || !unpackBytes(packed, bytesOf(values, index)))
      throw new Error(`${name} is damaged in the tables.`);
  });
  return { pages, values };
}

function bytesOf(values: Float64Array, page: number): Uint8Array {
  return new Uint8Array(values.buffer, 8 * PAGE * page, 8 * PAGE);
}

function withPage(column: Column | undefined, number: number): Column {
  const count = column?.pages.length ?? 0;
  const pages = new Int32Array(count + 1).fill(number);
  const values = new Float64Array((count + 1) * PAGE).fill(NaN);
  if (column) {
    pages.set(column.pages);
    values.set(column.values);
  }
  return { pages, values };
}

function rowsOf({ pages, values }: Column): Record<string, number> {
  const rows: Record<string, number> = {};
  for (let index = 0; index < values.length; index++)
    if (!Number.isNaN(values[index])) rows[pages[Math.floor(index / PAGE)] * PAGE + (index % PAGE)] = values[index];
  return rows;
}

export function mmPer(units: Units): number {
  return units === "inch" ? MM_PER_INCH : 1;
}

/** A setup's point in millimetres and degrees. */
export function positionOf(point: Point | undefined, units: Units, diameterX = false): Float64Array {
  return new Float64Array(AXIS_COUNT).map(
    (_, axis) =>
      ((point?.[AXIS_NAMES[axis] as keyof Point] ?? 0) * (axis < 3 ? mmPer(units) : 1)) /
      (diameterX && axis === 0 ? 2 : 1),
  );
}
