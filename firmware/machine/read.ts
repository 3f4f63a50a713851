// From a machine file's plain data to the Machine, or to the reasons why not.
import { check, isRecord } from "./check.ts";
import type { Value } from "./declare.ts";
import { FORMAT, machineKeys } from "./keys.ts";
import { AXIS_NAMES, MM_PER_INCH, type Axis, type Machine, type Units } from "./machine.ts";
import { figure, type Problems } from "./problem.ts";

type File = Value<typeof machineKeys>;
type AxisEntry = NonNullable<File["axes"]["X"]>;

export interface MachineReading extends Problems {
  /** Undefined when there are errors. */
  readonly machine: Machine | undefined;
}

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
  return { machine: errors.length > 0 ? undefined : machine, ...problems };
}

/** For a trace without a machine file: six axes, no travel limits, and a spindle that is at any speed at once. */
export function unlimitedMachine(dialect = "grbl", units: Units = dialect === "grbl" ? "mm" : "inch"): Machine {
  const axis = { stepsPerUnit: 100, maxRate: 60_000, acceleration: 1000 };
  const axes = Object.fromEntries(Array.from(AXIS_NAMES, (name) => [name, axis]));
  const machine = toMachine(check(machineKeys, { axes, spindle: { spinUp: 0 } }, 1, []));
  return { ...machine, dialect, units, spindle: { ...machine.spindle, maxRpm: Infinity } };
}

function toMachine(file: File): Machine {
  const { spindle, stepping } = file;
  return {
    units: file.units,
    dialect: file.dialect,
    toleranceMm: file.tolerance,
    axes: Array.from(AXIS_NAMES, (name) => {
      const entry = file.axes[name as "X"];
      return entry && toAxis(entry);
    }),
    spindle: { spinUpSeconds: spindle.spinUp, minRpm: spindle.minRpm, maxRpm: spindle.maxRpm },
    stepping: { ...stepping, tickUs: Math.max(10, 2 * Math.ceil(stepping.pulseUs)) },
  };
}

function toAxis(entry: AxisEntry): Axis {
  return {
    stepsPerUnit: entry.stepsPerUnit,
    maxUnitsPerSecond: entry.maxRate,
    unitsPerSecond2: entry.acceleration,
    unitsPerSecond3: entry.jerk ?? Infinity,
    min: entry.min ?? -Infinity,
    max: entry.max ?? Infinity,
  };
}

function checkMachine(machine: Machine, { errors, warnings }: Problems): void {
  const mostSteps = 1e6 / machine.stepping.tickUs;
  machine.axes.forEach((axis, index) => {
    if (!axis) return;
    const name = AXIS_NAMES[index];
    const steps = axis.maxUnitsPerSecond * axis.stepsPerUnit;
    if (steps > mostSteps * (1 + 1e-12)) {
      const rate = ((mostSteps / axis.stepsPerUnit) * 60) / (index < 3 && machine.units === "inch" ? MM_PER_INCH : 1);
      const cause = `this needs ${Math.ceil(steps)} steps a second, and the pulse engine makes ${figure(mostSteps)}`;
      const remedy = `Lower it to ${Math.floor(rate * 10 + 1e-6) / 10}, or use fewer microsteps`;
      errors.push({ path: ["axes", name, "maxRate"], cause, remedy });
    }
    if (axis.min >= axis.max)
      errors.push({ path: ["axes", name, "min"], cause: "min is not below max", remedy: "Check their signs" });
    if (axis.unitsPerSecond3 < Infinity)
      warnings.push({ path: ["axes", name, "jerk"], cause: "jerk is not applied yet", remedy: "Rely on acceleration" });
  });
  if (machine.spindle.minRpm > machine.spindle.maxRpm)
    errors.push({ path: ["spindle", "minRpm"], cause: "minRpm is above maxRpm", remedy: "Correct one of them" });
}
