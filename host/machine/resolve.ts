// Reads a machine file's data with its board preset filled in.
import { findDialect } from "../../firmware/dialects/registry.ts";
import { isRecord } from "../../firmware/machine/check.ts";
import { nearest, printable, type Path, type Problem } from "../../firmware/machine/problem.ts";
import { readMachine, type MachineReading } from "../../firmware/machine/read.ts";
import { unusedCodes } from "./check-codes.ts";
import { unusedSettings } from "./check-settings.ts";
import { PRESETS, type Data } from "./presets.ts";

export type Reader = (data: unknown) => MachineReading;

/** `data` is complete, so that a board needs no presets. */
export function resolveMachine(given: unknown, read: Reader = readMachine): MachineReading & { data: unknown } {
  if (!isRecord(given) || typeof given.board !== "string") return { ...checked(read(given)), data: given };
  if (!Object.hasOwn(PRESETS, given.board))
    return { machine: undefined, errors: [unknownBoard(given.board)], warnings: [], data: given };
  const data = { ...given, wiring: overlay(presetWiring(given.board, given), given.wiring) };
  const { machine, errors, warnings } = checked(read(data));
  const fromPreset = (path: Path): boolean => path[0] === "wiring" && valueAt(given, path) === undefined;
  return {
    machine,
    data,
    // Of two keys that clash, show the one that the user wrote.
    errors: errors.map((error) => (error.other && fromPreset(error.path) ? { ...error, path: error.other } : error)),
    // The board's designer has allowed for its strapping pins.
    warnings: warnings.filter(({ path }) => !fromPreset(path)),
  };
}

function checked(reading: MachineReading): MachineReading {
  const { machine, warnings } = reading;
  const dialect = machine && findDialect(machine.dialect);
  if (machine) warnings.push(...unusedCodes(machine), ...(dialect ? unusedSettings(dialect, machine.settings) : []));
  return reading;
}

/** The preset, with only the motors that the machine has. */
export function presetWiring(board: string, machine: Data): Data {
  const { wiring } = PRESETS[board];
  const motors = Object.entries(wiring.motors).filter(([name]) => hasMotor(machine, name));
  return { ...wiring, motors: Object.fromEntries(motors) };
}

function valueAt(data: unknown, path: Path): unknown {
  return path.reduce((value, step) => (value as Data | undefined)?.[step], data);
}

function unknownBoard(name: string): Problem {
  const names = Object.keys(PRESETS);
  const guess = nearest(name, names);
  const remedy = `${guess ? `Did you mean ${guess}? ` : ""}Choose from ${names.join(", ")}, or remove it and give the wiring`;
  return { path: ["board"], cause: `there is no preset "${printable(name)}"`, remedy };
}

function hasMotor({ axes = { X: {}, Y: {}, Z: {} } }: Data, name: string): boolean {
  const axis = valueAt(axes, [name[0]]);
  return name.length === 1 ? axis !== undefined && axis !== "none" : valueAt(axis, ["motors"]) === 2;
}

/** A "none" stays in the result, so that resolving it again cannot bring a preset's pin back. */
function overlay(base: unknown, over: unknown): unknown {
  if (over === undefined || (over === null && isRecord(base))) return base;
  if (!isRecord(base) || !isRecord(over)) return over;
  const merged = Object.entries(over).map(([name, value]) => [name, overlay(base[name], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}
