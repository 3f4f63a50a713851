// From a machine file's plain data to the Machine, or to the reasons why not.
import { checkMachine } from "./check-machine.ts";
import { checkWiring } from "./check-wiring.ts";
import { check, isRecord } from "./check.ts";
import type { ChipName } from "./chips.ts";
import { FORMAT, machineKeys } from "./keys.ts";
import { AXIS_NAMES, MM_PER_INCH, type Machine, type Units } from "./machine.ts";
import { toMachine } from "./normalise.ts";
import type { Problems } from "./problem.ts";

export interface MachineReading extends Problems {
  /** Undefined when there are errors. */
  readonly machine: Machine | undefined;
}

/** The host has already filled in `wiring` from the preset that `board` names. */
export function readMachine(data: unknown): MachineReading {
  const problems: Problems = { errors: [], warnings: [] };
  const { errors } = problems;
  const top = isRecord(data) ? data : {};
  if (typeof top.format === "number" && top.format > FORMAT) {
    const cause = `this file has format ${top.format}, and this xsmill reads up to format ${FORMAT}`;
    errors.push({ path: ["format"], cause, remedy: "Update xsmill and the board's firmware" });
    return { machine: undefined, ...problems };
  }
  const file = check(machineKeys, data, top.units === "inch" ? MM_PER_INCH : 1, errors);
  if (errors.length > 0) return { machine: undefined, ...problems };
  const machine = toMachine(file);
  checkMachine(machine, problems);
  if (file.wiring) checkWiring(file.wiring, machine, problems);
  return { machine: errors.length > 0 ? undefined : machine, ...problems };
}

/** As readMachine, but also refuses what only the virtual mill can do without. `chip` is the board's, if known. */
export function readBoardMachine(data: unknown, chip?: ChipName): MachineReading {
  const reading = readMachine(data);
  const { machine, errors } = reading;
  if (!machine) return reading;
  if (!machine.wiring) {
    const remedy = 'Name a preset with "board", or add "wiring"; xsmill init writes either';
    errors.push({ path: [], cause: "a board needs to know its pins, and this file gives none", remedy });
  } else if (chip && chip !== machine.wiring.chip) {
    const cause = `this file is for an ${machine.wiring.chip}, and the board has an ${chip}`;
    errors.push({ path: ["wiring", "chip"], cause, remedy: "Use the file that was written for this board" });
  }
  // No default is safe here: a wrong scale moves a real table by the wrong distance.
  const { axes } = data as { axes?: Record<string, { stepsPerUnit?: number } | null> };
  machine.axes.forEach((axis, index) => {
    const name = AXIS_NAMES[index];
    if (!axis || axes?.[name]?.stepsPerUnit !== undefined) return;
    const remedy = "Give the motor's steps a turn, times the microsteps, over the travel a turn";
    errors.push({ path: ["axes", name, "stepsPerUnit"], cause: "a board needs this key", remedy });
  });
  return errors.length > 0 ? { ...reading, machine: undefined } : reading;
}

/** For a trace without a machine file: six axes, no travel limits, and a spindle that is at any speed at once. */
export function unlimitedMachine(dialect = "grbl", units: Units = dialect === "grbl" ? "mm" : "inch"): Machine {
  const axis = { stepsPerUnit: 100, maxRate: 60_000, acceleration: 1000 };
  const axes = Object.fromEntries(Array.from(AXIS_NAMES, (name) => [name, axis]));
  const machine = toMachine(check(machineKeys, { axes, spindle: { spinUp: 0, encoderCounts: 4096 } }, 1, []));
  return { ...machine, dialect, units, codes: undefined, spindle: { ...machine.spindle, maxRpm: Infinity } };
}
