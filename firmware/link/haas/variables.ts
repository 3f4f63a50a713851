// Macro variables by number, as the serial port reads and writes them.
import type { Controller } from "../../control/controller.ts";
import type { Haas } from "../../dialects/haas/common/modes.ts";
import { readVariable, writeVariable } from "../../dialects/haas/common/variables.ts";
import type { Question } from "../../machining/toolpath.ts";
import { ProgramError } from "../../program/error.ts";

const FIRST_SYSTEM = 1000;

export type Range = readonly [first: number, last: number];

export const GLOBAL_RANGES: readonly Range[] = [
  [100, 199],
  [500, 699],
  [800, 999],
];

export function inRanges(ranges: readonly Range[], number: number): boolean {
  return ranges.some(([first, last]) => number >= first && number <= last);
}

/** Another dialect has no system variables. */
function reach<T>({ job }: Controller, number: number, use: (cnc: Haas) => T): T | undefined {
  const { cnc } = job.interpreter;
  try {
    return number < FIRST_SYSTEM || cnc.dialect.name.startsWith("haas") ? use(cnc as Haas) : undefined;
  } catch (error) {
    if (error instanceof ProgramError) return undefined;
    throw error;
  }
}

/** A program would stop and ask the machine. The port reads it as it is now, though look-ahead is far in front. */
function sensing({ rig }: Controller, cnc: Haas): Haas {
  const sense = (question: Question): number => {
    if (question.type === "input" && question.input !== "probe")
      return Number(rig.hardware.input(`input${question.input}`) ?? 0);
    if (question.type !== "panel") return 0;
    const { item } = question;
    return item in rig.switches ? Number(rig.switches[item as "dryRun"]) : rig.timers(item as "clock");
  };
  return Object.create(cnc, { sense: { value: sense }, position: { value: rig.axes.position() } }) as Haas;
}

/** Undefined when there is no such variable, and NaN for one that is empty. */
export function variable(controller: Controller, number: number): number | undefined {
  return reach(controller, number, (cnc) => readVariable(sensing(controller, cnc), number) ?? NaN);
}

/** Only for variables that are kept in a table. Returns false if there is no such one. */
export function setVariable(controller: Controller, number: number, value: number): boolean {
  const written = reach(controller, number, (cnc) => {
    if (readVariable(cnc, number)?.toFixed(6) === value.toFixed(6)) return true;
    writeVariable(cnc, number, value);
    // No block is there to be undone.
    cnc.checkpoint();
    if (!controller.inJob) controller.job.interpreter.refresh();
    return true;
  });
  return written === true;
}
