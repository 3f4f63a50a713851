// Each axis's backlash in the stored machine file, where it counts from the next start.
import type { Files } from "../board/board.ts";
import { AXIS_NAMES, MM_PER_INCH, type Machine } from "../machine/machine.ts";
import { readMachine } from "../machine/read.ts";
import { StorageError } from "./error.ts";
import { MACHINE_FILE, readMachineFile, writeMachineFile } from "./machine-file.ts";

interface Data {
  readonly units?: string;
  axes?: Record<string, { backlash?: number } | null>;
}

function load(files: Files): Data {
  const text = readMachineFile(files);
  try {
    const data: unknown = JSON.parse(text ?? "");
    if (typeof data === "object" && data) return data;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw unfit();
}

function unfit(): StorageError {
  return new StorageError(`${MACHINE_FILE} has changed since the start. Restart the controller first.`, "failed");
}

function unitOf({ units }: Data, axis: number): number {
  return units === "inch" && axis < 3 ? MM_PER_INCH : 1;
}

/** In millimetres and degrees, by axis. */
export function storedBacklash(files: Files): number[] {
  const data = load(files);
  return Array.from(AXIS_NAMES, (name, axis) => (Number(data.axes?.[name]?.backlash) || 0) * unitOf(data, axis));
}

/** Writes nothing unless the controller would start with the result. Throws a StorageError. */
export function storeBacklash(files: Files, running: Machine, axis: number, mm: number): void {
  const data = load(files);
  const name = AXIS_NAMES[axis];
  const backlash = Number((mm / unitOf(data, axis)).toFixed(6));
  data.axes = { ...data.axes, [name]: { ...data.axes?.[name], backlash } };
  const { machine } = readMachine(data);
  if (!machine || machine.axes.some((each, index) => !each !== !running.axes[index])) throw unfit();
  writeMachineFile(files, JSON.stringify(data));
}
