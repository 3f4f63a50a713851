// Finds a variable by its number: a local, a global, or one of a run of system variables.
import type { Task } from "../../../machining/codes.ts";
import { showNumber } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import type { Value } from "../../../program/expression.ts";
import { differences, type Haas, type Run } from "./modes.ts";
import { ROW_STRIDE } from "./runs.ts";
import { systemVariables } from "./system.ts";

export { axisRun, tableRun } from "./runs.ts";
export type { Run } from "./modes.ts";

/** The column of the globals, all of which are kept over power-off. */
export const GLOBALS = "haasVariable";
const LAST_LOCAL = 33;

/** A volatile column, with a run of rows for each macro level. Ten full Maps would take five times the room. */
const LOCALS = "haasLocal";

/** The row of this level's #0. At first use the call's arguments move there, and its Map keeps only this row. */
function localRows({ flow, volatile }: Haas): number {
  const { locals } = flow.frame;
  const known = locals.get(LOCALS);
  if (known !== undefined) return known;
  const first =
    new Set(flow.callers.map((caller) => caller.locals).filter((other) => other !== locals)).size * (LAST_LOCAL + 1);
  for (let number = 1; number <= LAST_LOCAL; number++) volatile.set(LOCALS, first + number, locals.get(number));
  locals.clear();
  locals.set(LOCALS, first);
  return first;
}

function isGlobal(number: number): boolean {
  return (number >= 100 && number < 200) || (number >= 500 && number < 700) || (number >= 800 && number < 1000);
}

function runOf(cnc: Haas, number: number, column: number): Run {
  const holds = ({ first, count, width }: Run): boolean =>
    number >= first &&
    (width ? number < first + count * ROW_STRIDE && (number - first) % ROW_STRIDE < width : number < first + count);
  const run = Number.isInteger(number) && (differences(cnc).variables.find(holds) ?? systemVariables.find(holds));
  if (run) return run;
  throw new ProgramError(
    `there is no variable #${showNumber(number)}. A program's own are #1-#33, #100-#199, #500-#699 and #800-#999.`,
    column,
  );
}

export function readVariable(cnc: Haas, number: number, column = 0): Value {
  if (Number.isInteger(number)) {
    if (number >= 0 && number <= LAST_LOCAL) return cnc.volatile.get(LOCALS, localRows(cnc) + number);
    if (isGlobal(number)) return cnc.tables.get(GLOBALS, number);
  }
  const run = runOf(cnc, number, column);
  return run.read(cnc, number - run.first);
}

/** A system variable takes an undefined value as 0. */
export function writeVariable(cnc: Haas, number: number, value: Value, column = 0): Task | void {
  if (Number.isInteger(number)) {
    if (number > 0 && number <= LAST_LOCAL) return cnc.store(cnc.volatile, LOCALS, localRows(cnc) + number, value);
    if (isGlobal(number)) return cnc.store(cnc.tables, GLOBALS, number, value);
  }
  const run = number === 0 ? undefined : runOf(cnc, number, column);
  if (!run?.write) throw new ProgramError(`#${number} can only be read. Assign to another variable.`, column);
  return run.write(cnc, number - run.first, value ?? 0);
}
