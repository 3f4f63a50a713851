// What a control remembers: tools, work offsets, variables and settings. Lengths are in millimetres.
import { AXIS_COUNT, AXIS_NAMES, MM_PER_INCH, type Units } from "../machine/machine.ts";
import type { Point, Setup } from "../machine/setup.ts";
import { ProgramError } from "../program/error.ts";
import { encodeUtf8 } from "../program/text.ts";
import {
  addRows,
  MOST_PAGES,
  OPEN,
  PAGE_BYTES,
  pageCount,
  partsWithout,
  placeOf,
  SHARED,
  withPageFor,
} from "./pages.ts";

const VERSION = 1;
/** A column that outgrows a part goes on in another, with this added to its name. */
const MORE = "+";

/** The heap that the tables may take: with the volatile ones, and without. A full Haas has 37 KB, and 6 KB of volatile ones. */
const MOST_BYTES = 44 * 1024;
const MOST_KEPT_BYTES = 40 * 1024;
/** Settings are stored as text, which is slow. This holds one of each that a Haas has. */
const MOST_SETTINGS_BYTES = 17 * 1024;
/** A check or a restart also keeps the old version of each part that it changes. This much more is there for those. */
const OLD_PARTS_BYTES = 12 * 1024;
const PART_BYTES = 200;

const NO_ROOM_FOR_CHECK =
  "tools, offsets and variables leave too little memory for a check. Try a dry run, or xsmill check on a computer.";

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

export class Tables {
  /** Set by any write that alters something. Whoever saves the tables clears it. */
  changed = false;
  /** How many writes have altered a number. */
  writes = 0;
  private partner: Tables | undefined;
  private bytes = 0;
  private settingsBytes = 0;
  /** Only in a check's copy: the heap that the controller's own tables take beside it. */
  private oldBytes: number | undefined;
  private mostBytes = MOST_KEPT_BYTES;

  /** Only storage has any business with `parts` and `settings`. What it has loaded is taken whatever its size. */
  constructor(
    readonly parts = new Map<string, Float64Array>(),
    public settings: Record<string, number | string> = {},
  ) {
    for (const part of parts.values()) this.bytes += bytesOfPart(part);
    for (const name in settings) this.settingsBytes += bytesOfSetting(name, settings[name]);
    this.bytes += this.settingsBytes;
  }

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

  /** Empty tables for what is lost at power-off. They share the room of these. */
  makeVolatile(): Tables {
    const volatile = (this.partner = new Tables());
    volatile.partner = this;
    volatile.mostBytes = MOST_BYTES;
    return volatile;
  }

  get(column: string, row: number): number | undefined {
    for (let part; (part = this.parts.get(column)); column += MORE) {
      const place = placeOf(part, row);
      if (place >= 0) return Number.isNaN(part[place]) ? undefined : part[place];
      if (pageCount(part) < MOST_PAGES) break;
    }
    return undefined;
  }

  /** Throws a ProgramError, and changes nothing, when there is no room. */
  set(column: string, row: number, value: number | undefined): void {
    if (this.get(column, row) === value) return;
    const part = this.makeRoom(column, row);
    part[placeOf(part, row)] = value ?? NaN;
    this.writes++;
    this.changed = true;
  }

  /** Returns the part that has the row, open for writing. After this, `set` cannot refuse the row. */
  makeRoom(column: string, row: number): Float64Array {
    let part;
    for (; (part = this.parts.get(column)); column += MORE) {
      if (placeOf(part, row) >= 0) {
        if (part[part.length - 1] === OPEN) return part;
        this.claim(0, column, bytesOfPart(part));
        this.parts.set(column, (part = part.slice().fill(OPEN, -1)));
        return part;
      }
      if (pageCount(part) < MOST_PAGES) break;
    }
    const shared = part && part[part.length - 1] !== OPEN ? bytesOfPart(part) : 0;
    this.claim(PAGE_BYTES + (part ? 0 : PART_BYTES), column, shared);
    this.parts.set(column, (part = withPageFor(part, row)));
    return part;
  }

  /** Empties rows of a column, and gives up each page that then holds nothing. */
  clear(column: string, first = 0, last = Infinity): void {
    const { parts } = this;
    const old: Float64Array[] = [];
    for (let name = column, part; (part = parts.get(name)); name += MORE) {
      old.push(part);
      this.bytes -= bytesOfPart(part);
      parts.delete(name);
    }
    if (old.length === 0) return;
    for (const part of partsWithout(old, first, last)) {
      parts.set(column, part);
      this.bytes += bytesOfPart(part);
      column += MORE;
    }
    this.writes++;
    this.changed = true;
  }

  /** `copied` is the size of a part that is copied to be written to. */
  private claim(more: number, column?: string, copied = 0): void {
    const bytes = this.bytes + more;
    const oldBytes = this.oldBytes === undefined ? this.partner?.oldBytes : this.oldBytes + copied;
    // A tool that has been put in the spindle is there whether or not there is room to say so.
    if (column !== SPINDLE_TOOL) {
      if (more > 0 && (bytes > this.mostBytes || bytes + (this.partner?.bytes ?? 0) > MOST_BYTES))
        throw new ProgramError(
          "the memory for tools, offsets, variables and settings is full. " +
            "Use fewer of them, with numbers that lie close together or are already in use.",
        );
      if (oldBytes && !this.roomBeside(oldBytes + more)) throw new ProgramError(NO_ROOM_FOR_CHECK);
    }
    if (this.oldBytes !== undefined) this.oldBytes = oldBytes;
    this.bytes = bytes;
  }

  getAxis(table: string, row: number, axis: number): number {
    return this.get(table + AXIS_NAMES[axis], row) ?? 0;
  }

  setAxis(table: string, row: number, axis: number, value: number): void {
    if (value !== this.getAxis(table, row, axis)) this.set(table + AXIS_NAMES[axis], row, value);
  }

  /** By Haas number or Fadal name, as the operator entered it. */
  setting(name: string): number | string | undefined {
    const value = this.settings[name];
    return value === undefined || Object.hasOwn(this.settings, name) ? value : undefined;
  }

  /** Throws a ProgramError, and changes nothing, when there is no room. */
  setSetting(name: string, value: number | string): void {
    const old = this.setting(name);
    if (old === value) return;
    const more = bytesOfSetting(name, value) - (old === undefined ? 0 : bytesOfSetting(name, old));
    if (more > 0 && this.settingsBytes + more > MOST_SETTINGS_BYTES)
      throw new ProgramError("the memory for settings is full. Put this one in the machine file.");
    this.claim(more);
    this.settingsBytes += more;
    // Not an assignment, which XS refuses for a name that its frozen Object.prototype has.
    Object.defineProperty(this.settings, name, { value, enumerable: true, configurable: true });
    this.changed = true;
  }

  /** The machine file's value then counts again. */
  clearSetting(name: string): void {
    const old = this.setting(name);
    if (old === undefined) return;
    this.settingsBytes -= bytesOfSetting(name, old);
    this.bytes -= bytesOfSetting(name, old);
    delete this.settings[name];
    this.changed = true;
  }

  /** Whether the heap can hold so much of old versions beside these tables and their partner. */
  roomBeside(oldBytes: number): boolean {
    return this.bytes + (this.partner?.bytes ?? 0) + oldBytes <= MOST_BYTES + OLD_PARTS_BYTES;
  }

  /** The heap of the parts that are no longer shared with `other`. */
  bytesApartFrom(other: Tables): number {
    let bytes = 0;
    this.parts.forEach((part, column) => (bytes += part === other.parts.get(column) ? 0 : bytesOfPart(part)));
    return bytes;
  }

  /** An independent copy. A part is shared until either side writes to it. */
  copy(): Tables {
    for (const part of this.parts.values()) if (part[part.length - 1] === OPEN) part[part.length - 1] = SHARED;
    return new Tables(new Map(this.parts), { ...this.settings });
  }

  /** It refuses to write when there is no room for a part's two versions. */
  copyForCheck(): Tables {
    const copy = this.copy();
    copy.oldBytes = this.partner?.bytes ?? 0;
    return copy;
  }

  /** Goes back to a copy of these, which must not be used again. */
  revertTo({ parts, settings, settingsBytes, bytes }: Tables): void {
    this.parts.clear();
    for (const [column, part] of parts) this.parts.set(column, part);
    this.settings = settings;
    this.settingsBytes = settingsBytes;
    this.bytes = bytes;
  }

  /** Whole pages from number `from` on, until there are `most` values; with 0, the settings too. `next` is where to go on. */
  excerpt(from = 0, most = Infinity): { tables: TablesJson; next?: number } {
    const tables: TablesJson = { version: VERSION, columns: {}, settings: from === 0 ? this.settings : {} };
    let first = 0;
    for (const [name, part] of this.parts) {
      for (let page = Math.max(from - first, 0); page < pageCount(part); page++) {
        if (most <= 0) return { tables, next: first + page };
        most -= addRows(part, page, (tables.columns[name.split(MORE)[0]] ??= {}));
      }
      first += pageCount(part);
    }
    return { tables };
  }
}

function bytesOfPart(part: Float64Array): number {
  return PART_BYTES + pageCount(part) * PAGE_BYTES;
}

/** With what it takes while it is loaded, saved or listed. */
function bytesOfSetting(name: string, value: number | string): number {
  return 40 + 3 * encodeUtf8(JSON.stringify(name + value)).length;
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
