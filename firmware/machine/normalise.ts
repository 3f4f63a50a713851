// Turns a checked machine file into the Machine: names that carry their units, and defaults that depend on other keys.
import type { WiringEntry } from "./check-wiring.ts";
import type { Value } from "./declare.ts";
import type { machineKeys } from "./keys.ts";
import { AXIS_COUNT, AXIS_NAMES, MOTOR_COUNT, type Axis, type Homing, type Machine } from "./machine.ts";
import type { MotorWiring, Wiring } from "./wiring.ts";

type File = Value<typeof machineKeys>;
type AxisEntry = NonNullable<File["axes"]["X"]>;

const LINES = {
  grbl: { baud: 115_200, format: "8N1", handshake: "none" },
  fadal: { baud: 2400, format: "7E1", handshake: "xonxoff" },
  haas: { baud: 9600, format: "7E1", handshake: "xonxoff" },
} as const;

export function toMachine(file: File): Machine {
  const { stepping, serial, dialect, toolChange } = file;
  const { setter } = toolChange;
  let nextMotor = AXIS_COUNT;
  const axes = Array.from(AXIS_NAMES, (name) => {
    const entry = file.axes[name as "X"];
    return entry && toAxis(name, entry, entry.motors === 2 ? nextMotor++ : undefined);
  });
  const protocol = serial.protocol ?? (["fadal", "haas"] as const).find((name) => dialect.startsWith(name)) ?? "grbl";
  return {
    units: file.units,
    dialect,
    settings: file.settings,
    toleranceMm: file.tolerance,
    axes,
    homingRequired: file.homingRequired ?? axes.some((axis) => axis?.homing),
    hardLimits: file.hardLimits,
    dryRunMmPerSecond: file.dryRunRate,
    spindle: toSpindle(file.spindle),
    stepping: { ...stepping, tickUs: Math.max(10, 2 * Math.ceil(stepping.pulseUs)) },
    jog: { mmPerSecond: file.jog.rate, countsPerClick: file.jog.countsPerClick },
    toolChange: {
      program: toolChange.program,
      position: toolChange.position,
      setter: setter && {
        position: setter.position,
        depthMm: setter.depth,
        seekMmPerSecond: setter.seekRate,
        locateMmPerSecond: setter.locateRate,
      },
    },
    codes: file.codes,
    door: file.door,
    serial: {
      protocol,
      baud: serial.baud ?? LINES[protocol].baud,
      format: serial.format ?? LINES[protocol].format,
      handshake: serial.handshake ?? LINES[protocol].handshake,
    },
    wiring: file.wiring && toWiring(file.wiring, axes),
  };
}

function toAxis(name: string, entry: AxisEntry, secondMotor: number | undefined): Axis {
  return {
    stepsPerUnit: entry.stepsPerUnit,
    maxUnitsPerSecond: entry.maxRate,
    unitsPerSecond2: entry.acceleration,
    unitsPerSecond3: entry.jerk ?? Infinity,
    min: entry.min ?? -Infinity,
    max: entry.max ?? Infinity,
    secondMotor,
    homing: toHoming(name, entry),
    backlash: entry.backlash,
    pitchError: toPitchError(entry),
  };
}

/** One for all axes that have no table, which so takes no heap. */
const NO_PITCH_ERROR = { at: new Float64Array(0), error: new Float64Array(0) };

function toPitchError({ pitchError }: AxisEntry): Axis["pitchError"] {
  if (pitchError.length === 0) return NO_PITCH_ERROR;
  return {
    at: Float64Array.from(pitchError, ({ at }) => at),
    error: Float64Array.from(pitchError, ({ error }) => error),
  };
}

function toHoming(name: string, { homing, min, max, maxRate }: AxisEntry): Homing | undefined {
  if (!homing) return undefined;
  const direction = homing.direction === "plus" ? 1 : -1;
  const end = direction === 1 ? max : min;
  return {
    direction,
    position: homing.position ?? (end === undefined ? 0 : end + direction * homing.pullOff),
    seekUnitsPerSecond: Math.min(homing.seekRate, maxRate),
    locateUnitsPerSecond: Math.min(homing.locateRate, maxRate),
    pullOff: homing.pullOff,
    order: homing.order ?? (name === "Z" ? 1 : 2),
    secondMotorOffset: homing.secondMotorOffset,
  };
}

function toSpindle(entry: File["spindle"]): Machine["spindle"] {
  const { kind, minRpm, maxRpm, registers } = entry;
  return {
    kind,
    minRpm,
    maxRpm,
    spinUpSeconds: entry.spinUp,
    spinDownSeconds: entry.spinDown ?? entry.spinUp,
    speedMap: entry.speedMap?.map(({ rpm, percent }) => ({ rpm, duty: percent / 100 })) ?? [
      { rpm: 0, duty: 0 },
      { rpm: maxRpm, duty: 1 },
    ],
    encoderCounts: entry.encoderCounts,
    address: entry.address,
    rpmPerHz: entry.rpmPerHz,
    registers: registers && { ...registers, actualScale: registers.actualScale ?? registers.speedScale },
  };
}

function toWiring(entry: WiringEntry, axes: Machine["axes"]): Wiring {
  const motors = Array.from({ length: MOTOR_COUNT }, (_, index): MotorWiring | undefined => {
    const name = AXIS_NAMES[index] ?? `${AXIS_NAMES[axes.findIndex((axis) => axis?.secondMotor === index)]}2`;
    const motor = entry.motors[name as "X"];
    if (!motor) return undefined;
    const { reverse, direction, tmc2209, ...pins } = motor;
    return {
      ...pins,
      direction: { ...direction, inverted: direction.inverted !== reverse },
      tmc2209: tmc2209 && { ...tmc2209, holdAmps: tmc2209.holdAmps ?? tmc2209.runAmps },
    };
  });
  return { ...entry, motors };
}
