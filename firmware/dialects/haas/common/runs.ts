// The shapes that runs of system variables come in.
import { WORK } from "../../../machining/tables.ts";
import { AXIS_COUNT } from "../../../machine/machine.ts";
import { WORD_LIMIT } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import { differences, type Haas, type HaasModes, type Run } from "./modes.ts";

export const ROW_STRIDE = 20;

/** Hides what a length picks up on its way to millimetres and back. */
function inUnits(mm: number, unit: number): number {
  return Math.round((mm / unit) * 1e9) / 1e9 + 0;
}

function inMm(value: number, unit: number): number {
  if (Math.abs(value) < WORD_LIMIT) return value * unit;
  throw new ProgramError("this value has over ten digits, which is too many for a table. Check it.");
}

/** Rows 1 to `count` of a column of the tables. */
export function tableRun(first: number, count: number, column: string, isLength: boolean): Run {
  return {
    first,
    count,
    read: (cnc, index) => inUnits(cnc.tables.get(column, index + 1) ?? 0, isLength ? cnc.unitMm : 1),
    write: (cnc, index, value) => cnc.store(cnc.tables, column, index + 1, inMm(value, isLength ? cnc.unitMm : 1)),
  };
}

/** A variable for each axis, in millimetres and degrees here. With `rows`, a table of such. */
export function axisRun<M extends HaasModes>(
  first: number,
  read: (cnc: Haas<M>, axis: number, row: number) => number,
  write?: (cnc: Haas<M>, axis: number, value: number, row: number) => void,
  rows = 1,
): Run<M> {
  const place = (cnc: Haas, index: number): [axis: number, unit: number, row: number] => {
    const { axisOrder, axisUnit } = differences(cnc);
    const axis = axisOrder[index % ROW_STRIDE];
    return [axis, axisUnit(cnc, axis), Math.floor(index / ROW_STRIDE)];
  };
  return {
    first,
    count: rows,
    width: AXIS_COUNT,
    read(cnc, index) {
      const [axis, unit, row] = place(cnc, index);
      return inUnits(read(cnc, axis, row), unit);
    },
    write:
      write &&
      ((cnc, index, value) => {
        const [axis, unit, row] = place(cnc, index);
        write(cnc, axis, inMm(value, unit), row);
      }),
  };
}

/** A change to the active work offset applies from the next move. */
export function storeWork(cnc: Haas, row: number, axis: number, value: number): void {
  cnc.storeAxis(WORK, row, axis, value);
  if (row === cnc.modes.work) cnc.selectWork(row);
}

export function workRun(first: number, firstRow: number, rows: number): Run {
  return axisRun(
    first,
    (cnc, axis, row) => cnc.tables.getAxis(WORK, firstRow + row, axis),
    (cnc, axis, value, row) => storeWork(cnc, firstRow + row, axis, value),
    rows,
  );
}

/** For what a small machine has no sensor or hardware for. */
export function zeroRun(first: number, count: number): Run {
  return { first, count, read: () => 0 };
}

/** Numbers that are only remembered until power-off. */
export function scratchRun(first: number, count: number): Run {
  return {
    first,
    count,
    read: (cnc, index) => scratch(cnc, first + index),
    write: (cnc, index, value) => cnc.store(cnc.volatile, SCRATCH, first + index, value),
  };
}

/** A volatile column whose rows are variable numbers. */
export const SCRATCH = "haasSystem";

export function scratch(cnc: Haas, variable: number): number {
  return cnc.volatile.get(SCRATCH, variable) ?? 0;
}
