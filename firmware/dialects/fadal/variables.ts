// The variables of the macro language.
import { AXIS_NAMES } from "../../machine/machine.ts";
import { COMPENSATION_CODES, PLANE_CODES } from "../../machining/rows.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import type { PanelTimer } from "../../machining/toolpath.ts";
import { showNumber } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import type { Evaluator } from "../../program/expression.ts";
import { Z } from "../../program/letters.ts";
import { isDigit } from "../../program/scanner.ts";
import type { Fadal } from "./modes.ts";
import { FIXTURES, HOME_ROW, OFFSETS, programmedPoint, unitOf } from "./position.ts";
import { diameterUnitMm, timersOn } from "./settings.ts";
import { parameter, setParameter } from "./words.ts";

export const V_COLUMN = "fadalV";
export const LAST_V = 100;
/** A volatile table of points, in the program's units and coordinates. */
export const TOUCH = "touch";
export const TIME_USED = "fadalTimeUsed";
export const TIME_ALLOWED = "fadalTimeAllowed";
const PROBE_INPUT = 7;

export interface Variable {
  /** The range of its index, if it has one. */
  readonly indexes?: readonly [first: number, last: number];
  read?(cnc: Fadal, index: number): number;
  write?(cnc: Fadal, index: number, value: number): void;
}

export interface Reference {
  readonly name: string;
  readonly index: number;
  readonly variable: Variable;
  readonly column: number;
}

function column(name: string, last: number, unit: (cnc: Fadal) => number): Variable {
  return {
    indexes: [1, last],
    read: (cnc, index) => (cnc.tables.get(name, index) ?? 0) / unit(cnc),
    write: (cnc, index, value) => cnc.store(cnc.tables, name, index, value * unit(cnc)),
  };
}

function timerUnit(cnc: Fadal): number {
  if (!timersOn(cnc)) throw new ProgramError('TT and TU need the tool timers. Set "TIMERS" to ON in the settings.');
  return 1;
}

/** An estimate, for a run with no machine to time it. */
export function countToolTime({ modes, tables }: Fadal, minutes: number): void {
  const { lengthRow } = modes;
  if (lengthRow > 0) tables.set(TIME_USED, lengthRow, (tables.get(TIME_USED, lengthRow) ?? 0) + minutes);
}

function axisPosition(cnc: Fadal, axis: number): number {
  if (axis === Z && cnc.position[Z] === cnc.modes.probedZ)
    return (cnc.position[Z] - cnc.tables.getAxis(WORK, HOME_ROW, Z)) / cnc.unitMm;
  const value = cnc.frame.toProgram(axis, programmedPoint(cnc));
  return axis < 3 ? value : withinTurn(value);
}

/** From 0 to just under 360, and 0 for what only rounding keeps from a whole turn. */
function withinTurn(degrees: number): number {
  return Math.max(degrees - 360 * Math.floor(degrees / 360 + 1e-12), 0);
}

function modalCode(cnc: Fadal, index: number): number {
  const { motion, plane, yzaArcs, compensation, cycle, incremental, retractToR } = cnc.modes;
  const height = cnc.position[Z] - cnc.frame.origin[Z];
  return [
    motion + 1,
    yzaArcs ? 15 : Number(PLANE_CODES[plane].slice(1)),
    Number(COMPENSATION_CODES[compensation].slice(1)),
    cycle ? Number(cycle.code.slice(1)) : 80,
    incremental ? 91 : 90,
    retractToR ? 99 : 98,
    Number(cycle !== undefined && height < cycle.initial - 1e-6),
  ][index - 1];
}

function readInput(cnc: Fadal, index: number): number {
  if (index > PROBE_INPUT)
    throw new ProgramError(
      `I(${index}) is a switch of the Fadal's own, which this machine lacks. Use inputs 1 to 6, or 7 for the probe.`,
    );
  const input = index === PROBE_INPUT ? "probe" : index;
  // An input that is on is low.
  return 1 - cnc.sense({ type: "input", input, on: true, seconds: 0 });
}

/** HO counts X Y Z U V W A B C. */
function homePosition(cnc: Fadal, index: number): number {
  const axis = AXIS_NAMES.indexOf("XYZUVWABC"[index - 1]);
  return axis < 0 ? 0 : cnc.tables.getAxis(WORK, HOME_ROW, axis) / unitOf(cnc, axis);
}

function minutesOn(item: PanelTimer): Variable {
  return { read: (cnc) => cnc.sense({ type: "panel", item }) / 60 };
}

function perAxis(prefix: string, axes: string, variable: (axis: number) => Variable): Record<string, Variable> {
  return Object.fromEntries(Array.from(axes, (name, axis) => [prefix + name, variable(axis)]));
}

const VARIABLES: Readonly<Record<string, Variable>> = {
  V: column(V_COLUMN, LAST_V, () => 1),
  R: { indexes: [0, 9], read: parameter, write: setParameter },
  D: column(TOOL_DIAMETER, OFFSETS, diameterUnitMm),
  H: column(TOOL_LENGTH, OFFSETS, (cnc) => cnc.unitMm),
  ...perAxis("F", "XYZAB", (axis) => column(WORK + AXIS_NAMES[axis], FIXTURES, (cnc) => unitOf(cnc, axis))),
  ...perAxis("A", "XYZABC", (axis) => ({ read: (cnc) => axisPosition(cnc, axis) })),
  ...perAxis("P", "XYZAB", (axis) => ({
    indexes: [1, 3],
    read: (cnc, index) => cnc.volatile.getAxis(TOUCH, index, axis),
  })),
  TN: { read: (cnc) => cnc.tool },
  TL: { read: (cnc) => cnc.modes.lengthRow },
  VF: { read: (cnc) => cnc.modes.work },
  TT: column(TIME_ALLOWED, OFFSETS, timerUnit),
  TU: column(TIME_USED, OFFSETS, timerUnit),
  CP: minutesOn("clock"),
  CR: minutesOn("run"),
  CC: minutesOn("job"),
  HO: { indexes: [1, 9], read: homePosition },
  G: { indexes: [1, 7], read: modalCode },
  I: { indexes: [1, 29], read: readInput },
  O: { indexes: [1, 3], write: (cnc, output, value) => cnc.act({ type: "output", output, on: value === 0 }) },
};

/** Reads a variable's name and index. Returns undefined, having read nothing, if none is next. */
export function readReference(evaluator: Evaluator<Fadal>): Reference | undefined {
  const { scanner } = evaluator;
  const { reader } = scanner;
  const first = scanner.peek();
  if (first < 65) return undefined;
  const { column } = scanner;
  const { offset } = reader;
  // ABS begins as the variable AB does.
  const isFunction = scanner.accept("ABS");
  reader.seek(offset + 1);
  const pair = String.fromCharCode(first, reader.byte() & ~32);
  const name = Object.hasOwn(VARIABLES, pair) ? pair : pair[0];
  const variable = Object.hasOwn(VARIABLES, name) && !isFunction ? VARIABLES[name] : undefined;
  reader.seek(offset + name.length);
  // The moves that have been read ahead must be charged before the time is read or replaced.
  if (name === "TU" && evaluator.context.timed) evaluator.context.sense({ type: "panel", item: "run" });
  if (variable && !variable.indexes) return { name, index: 0, variable, column };
  const next = variable && scanner.peek();
  if (!variable?.indexes || !(next === 40 || isDigit(next as number))) return void reader.seek(offset);

  const value = next === 40 ? (evaluator.bracketed() ?? 0) : scanner.number();
  const index = Math.round(value) + 0;
  const [low, high] = variable.indexes;
  if (index >= low && index <= high && Math.abs(index - value) < 1e-4) return { name, index, variable, column };
  throw new ProgramError(
    `there is no ${name}(${showNumber(value)}). Use a whole number from ${low} to ${high}.`,
    column,
  );
}
