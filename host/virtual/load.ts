// Puts a job from the host's files onto a virtual mill's disks.
import { AXIS_NAMES, MOTOR_COUNT } from "../../firmware/machine/machine.ts";
import { Tables } from "../../firmware/machining/tables.ts";
import { PROGRAMS_FOLDER } from "../../firmware/storage/library.ts";
import { nameProblem } from "../../firmware/storage/names.ts";
import { StoredTables } from "../../firmware/storage/tables.ts";
import { startOf } from "../../firmware/trace/offline.ts";
import type { FileJob } from "../cli/offline.ts";
import { VirtualDrive } from "./drive.ts";
import type { VirtualMill } from "./mill.ts";
import type { Operator } from "./operator.ts";

/** For a file whose own name a controller would not take. */
const PLAIN_NAME = "main program";

/** Powers the mill on with the job loaded and its position known. Returns the main program's name on the mill. */
export function makeReady(operator: Operator, job: FileJob): string {
  const { mill } = operator;
  const program = loadPrograms(mill, job);
  setUp(mill, job);
  mill.powerOn();
  const start = [...startOf(job)].flatMap((at, axis) => (mill.machine.axes[axis] ? [[AXIS_NAMES[axis], at]] : []));
  operator.request({ do: "trust", position: Object.fromEntries(start) });
  operator.request({ do: "switch", blockSkip: job.setup.blockDelete ?? false });
  return program;
}

/** Stores the program and all that it could call. Returns the main program's name on the mill. */
export function loadPrograms({ flash }: VirtualMill, { name, programs }: FileJob): string {
  const main = nameProblem(name) ? PLAIN_NAME : name;
  for (const each of new Set([...programs.names(), name])) {
    const path = `${PROGRAMS_FOLDER}/${each === name ? main : each}`;
    const text = programs.textOf(each);
    if (text !== undefined) flash.put(path, text);
    else flash.mount(path, programs.pathOf(each)!);
  }
  return main;
}

/** Enters the setup's tables, stands the axes at its start, and fits what the machine file counts on. */
export function setUp(mill: VirtualMill, job: Pick<FileJob, "setup" | "machine" | "dialect">): void {
  const { machine, mechanics } = mill;
  const files = mill.flash.boardEnd({ alive: () => true, writing: (_, bytes) => bytes });
  new StoredTables(files).save(Tables.fromSetup(job.setup, machine.units, job.dialect.diameterX));
  const start = startOf(job);
  for (let motor = 0; motor < MOTOR_COUNT; motor++) {
    const carriage = mechanics.carriages[motor];
    if (carriage) carriage.start = start[machine.axes.indexOf(carriage.axis)];
  }
  const { kind } = machine.spindle;
  if (kind === "huanyang" || kind === "modbus") new VirtualDrive(machine, mill.modbus, mechanics.spindle);
  const { setter } = machine.toolChange;
  if (!setter) return;
  const { X = 0, Y = 0, Z = 0 } = setter.position;
  mechanics.toolSetter = { x: X, y: Y, z: Z - setter.depthMm / 2, diameterMm: 10 };
}
