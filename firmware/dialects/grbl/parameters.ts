// Parameters: numbered, named and the system's own.
import type { Statement } from "../../machining/dialect.ts";
import { mmPer, TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import { AXIS_COUNT, AXIS_NAMES } from "../../machine/machine.ts";
import { showNumber, WORD_LIMIT } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import type { Evaluator, Value } from "../../program/expression.ts";
import { type Grbl, HOME, KEPT_SHIFT, PROBED, WORK_CODES } from "./modes.ts";

/** The volatile column for parameters that are neither local nor the view of a table. */
export const NUMBERED = "numbered";
/** A volatile column: row 0 is the value that the last routine returned. */
export const RETURNED = "returned";
export const LOCALS = 30;
export const PROBE_TRIPPED = 5070;
export const INPUT_RESULT = 5399;
export const LAST_USER = 5000;
const LAST = 5601;
/** In one routine, and again among the globals. */
export const MAX_NAMES = 200;
export const MAX_NAME_LENGTH = 64;

/** A number, or a name in lower case without blanks. A name that starts with `_` is global. */
export type Key = number | string;

const flag = (test: (cnc: Grbl) => boolean) => (cnc: Grbl) => Number(test(cnc));

const SYSTEM_NAMES: Readonly<Record<string, (cnc: Grbl) => number>> = {
  _line: ({ flow }) => flow.line,
  _motion_mode: ({ modes }) => Math.round(modes.motion * 10),
  _plane: ({ modes }) => ({ XY: 170, ZX: 180, YZ: 190 })[modes.plane],
  _ccomp: ({ modes }) => ({ off: 400, left: 410, right: 420 })[modes.compensation],
  _coord_system: ({ modes }) => Math.round(Number(WORK_CODES[modes.work - 1].slice(1)) * 10),
  _metric: flag(({ modes }) => modes.units === "mm"),
  _imperial: flag(({ modes }) => modes.units === "inch"),
  _metric_machine: flag(({ machine }) => machine.units === "mm"),
  _absolute: flag(({ modes }) => !modes.incremental),
  _incremental: flag(({ modes }) => modes.incremental),
  _inverse_time: flag(({ modes }) => modes.feedMode === "inverseTime"),
  _units_per_minute: flag(({ modes }) => modes.feedMode === "perMinute"),
  _units_per_rev: flag(({ modes }) => modes.feedMode === "perRevolution"),
  _tool_offset: flag(({ frame }) => frame.tool[2] !== 0),
  _retract_r_plane: flag(({ modes }) => modes.retractToR),
  _retract_old_z: flag(({ modes }) => !modes.retractToR),
  _ijk_absolute_mode: flag(({ modes }) => modes.absoluteCenter),
  _spindle_on: flag(({ modes }) => modes.spindle !== "off"),
  _spindle_cw: flag(({ modes }) => modes.spindle === "cw"),
  _mist: flag(({ modes }) => modes.mist),
  _flood: flag(({ modes }) => modes.flood),
  _feed_override: flag(({ modes }) => modes.overrides),
  _feed: ({ modes, unitMm }) => modes.feed / (modes.feedMode === "inverseTime" ? 1 : unitMm),
  _rpm: ({ modes }) => modes.rpm,
  _current_tool: ({ tool }) => tool,
  _selected_tool: ({ modes }) => modes.nextTool,
  _call_level: ({ flow }) => flow.callers.length,
  _value: ({ volatile }) => volatile.get(RETURNED, 0) ?? 0,
  _value_returned: flag(({ volatile }) => volatile.get(RETURNED, 0) !== undefined),
  ...Object.fromEntries(
    Array.from(AXIS_NAMES.toLowerCase()).flatMap((name, axis) => [
      [`_${name}`, (cnc: Grbl) => cnc.frame.toProgram(axis, cnc.position)],
      [`_abs_${name}`, (cnc: Grbl) => cnc.position[axis] / machineUnit(cnc, axis)],
    ]),
  ),
};

/** Stored lengths read in the machine's units, whatever G20 and G21 say. */
function machineUnit(cnc: Grbl, axis: number): number {
  return axis < 3 ? mmPer(cnc.machine.units) : 1;
}

/** The table entry behind a parameter. Each point has a run of 20 numbers, from 5161 on. */
function storedPoint(
  cnc: Grbl,
  number: number,
): { tables: Grbl["tables"]; column: string; row: number; unit: number } | undefined {
  const shift = number >= 5211 && number < 5211 + AXIS_COUNT;
  const axis = shift ? number - 5211 : (number - 1) % 20;
  const run = Math.floor((number - 5161) / 20);
  if (run < 0 || run > 2 + WORK_CODES.length || axis >= AXIS_COUNT || (run === 2 && !shift)) return undefined;
  const [table, row] = shift ? [KEPT_SHIFT, 0] : run < 2 ? [HOME, 28 + 2 * run] : [WORK, run - 2];
  return {
    tables: shift ? cnc.volatile : cnc.tables,
    column: table + AXIS_NAMES[axis],
    row,
    unit: machineUnit(cnc, axis),
  };
}

function systemNumber(cnc: Grbl, number: number): number {
  const { modes, tables, volatile, tool } = cnc;
  const point = storedPoint(cnc, number);
  if (point) return (point.tables.get(point.column, point.row) ?? 0) / point.unit;
  if (number >= 5061 && number < 5061 + AXIS_COUNT) return volatile.getAxis(PROBED, 0, number - 5061);
  if (number >= 5420 && number < 5420 + AXIS_COUNT) return cnc.frame.toProgram(number - 5420, cnc.position);
  if (number === 5210) return Number(modes.shifted);
  if (number === 5220) return modes.work;
  if (number === 5400) return tool;
  if (number === 5403 || number === 5410)
    return (tables.get(number === 5403 ? TOOL_LENGTH : TOOL_DIAMETER, tool) ?? 0) / machineUnit(cnc, 0);
  return volatile.get(NUMBERED, number) ?? 0;
}

const isSystemName = (name: string): boolean => name[0] === "_" && Object.hasOwn(SYSTEM_NAMES, name);

/** Only a name can be undefined. */
export function parameter(cnc: Grbl, key: Key): Value {
  if (typeof key === "string") {
    if (key[0] !== "_") return cnc.flow.frame.locals.get(key);
    return isSystemName(key) ? SYSTEM_NAMES[key](cnc) : cnc.named.get(key);
  }
  if (key <= LOCALS) return cnc.flow.frame.locals.get(key) ?? 0;
  return key <= LAST_USER ? (cnc.volatile.get(NUMBERED, key) ?? 0) : systemNumber(cnc, key);
}

export function normalName(text: string): string {
  return text.replace(/[ \t]/g, "").toLowerCase();
}

/** Reads a name, after its `<`. */
export function readName({ scanner }: Grbl): string {
  const column = scanner.column;
  const name = normalName(scanner.textUntil(">"));
  if (name.length > 0 && name.length <= MAX_NAME_LENGTH) return name;
  throw new ProgramError(`a name has from 1 to ${MAX_NAME_LENGTH} characters. Change this one.`, column);
}

/** Reads what follows a `#`. */
export function readKey(evaluator: Evaluator<Grbl>): Key {
  const { scanner } = evaluator;
  if (scanner.accept("<")) return readName(evaluator.context);
  const column = scanner.column - 1;
  const value = evaluator.operand() ?? 0;
  const number = Math.round(value);
  if (Math.abs(number - value) <= 1e-4 && number >= 1 && number <= LAST) return number;
  throw new ProgramError(`there is no parameter #${showNumber(value)}. Use a whole number from 1 to ${LAST}.`, column);
}

/** Reads `#… = value`. It takes effect once the whole line is read, so the line's other words see the old value. */
export function readAssignment(evaluator: Evaluator<Grbl>): Statement {
  const { scanner, context: cnc } = evaluator;
  const column = scanner.column;
  scanner.skip();
  const key = readKey(evaluator);
  scanner.expect("=");
  const value = evaluator.operand() ?? 0;
  return () => assign(cnc, key, value, column);
}

function assign(cnc: Grbl, key: Key, value: number, column: number): void {
  if (typeof key === "number" ? key <= LOCALS : !isSystemName(key)) {
    const variables = typeof key === "string" && key[0] === "_" ? cnc.named : cnc.flow.frame.locals;
    if (variables.size >= MAX_NAMES && !variables.has(key))
      throw new ProgramError(
        `there is room for ${MAX_NAMES} named parameters. Use numbered ones for the rest.`,
        column,
      );
    return cnc.assign(variables, key, value);
  }
  if (typeof key === "number") {
    if (key <= LAST_USER || key === INPUT_RESULT) return cnc.store(cnc.volatile, NUMBERED, key, value);
    const point = storedPoint(cnc, key);
    if (point && Math.abs(value) >= WORD_LIMIT)
      throw new ProgramError("this position has over ten digits. Check it.", column);
    if (point) return cnc.store(point.tables, point.column, point.row, value * point.unit);
  }
  const shown = typeof key === "number" ? key : `<${key}>`;
  throw new ProgramError(`#${shown} can only be read. Use a name of your own, or a number up to ${LAST_USER}.`, column);
}
