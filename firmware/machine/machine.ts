// The machine as the firmware sees it: checked, with defaults filled in, in millimetres, degrees and seconds.
import type { Wiring } from "./wiring.ts";

/** A position is a Float64Array in this order. A, B and C are in degrees. */
export const AXIS_NAMES = "XYZABC";
export const AXIS_COUNT = 6;
/** Motors 0-5 drive the axes; 6 and 7 are second motors, in axis order. */
export const MOTOR_COUNT = 8;
export const MM_PER_INCH = 25.4;

/** Scratch for a hot path. XS reads a plain array five times faster than a typed one, at twice the memory. */
export function zeros(length = AXIS_COUNT): number[] {
  return new Array<number>(length).fill(0);
}

export type Units = "mm" | "inch";

/** Data bits, parity (none, even or odd) and stop bits. */
export const SERIAL_FORMATS = [
  "8N1",
  "8N2",
  "8E1",
  "8E2",
  "8O1",
  "8O2",
  "7E1",
  "7E2",
  "7O1",
  "7O2",
  "7N1",
  "7N2",
] as const;
export type SerialFormat = (typeof SERIAL_FORMATS)[number];

/** Machine coordinates in millimetres. An axis that is left out stays where it is. */
export type Place = Readonly<Partial<Record<"X" | "Y" | "Z", number>>>;

export interface Homing {
  /** The way to the switch. */
  readonly direction: 1 | -1;
  /** Where the switch trips. Homing ends pullOff short of it, which is within the soft limits. */
  readonly position: number;
  readonly seekUnitsPerSecond: number;
  readonly locateUnitsPerSecond: number;
  readonly pullOff: number;
  /** Lower numbers home first, and equal ones in the order of the axes. */
  readonly order: number;
  /** The second motor's switch trips at position + secondMotorOffset. */
  readonly secondMotorOffset: number;
}

/** Holding registers and their values. A scale is the register's counts for one rpm. */
export interface DriveRegisters {
  readonly control: number;
  readonly forward: number;
  readonly reverse: number;
  readonly stop: number;
  readonly speed: number;
  readonly speedScale: number;
  readonly actual: number | undefined;
  readonly actualScale: number;
}

/** "Unit" is a millimetre on X, Y and Z, and a degree on A, B and C. */
export interface Axis {
  readonly stepsPerUnit: number;
  readonly maxUnitsPerSecond: number;
  readonly unitsPerSecond2: number;
  /** Infinity when jerk is not limited. */
  readonly unitsPerSecond3: number;
  /** Soft limits in machine coordinates; infinite when there is none. */
  readonly min: number;
  readonly max: number;
  /** 6 or 7 on an axis with two motors. */
  readonly secondMotor: number | undefined;
  readonly homing: Homing | undefined;
  readonly backlash: number;
  /** Commanded to at[i], which rises, the bare axis stands at at[i] + error[i]. Both are empty without a table. */
  readonly pitchError: { readonly at: Float64Array; readonly error: Float64Array };
}

/** What a code for other equipment does: it runs `program`, or else works `output` and waits for `input`. */
export interface CodeMapping {
  readonly program: string | undefined;
  readonly output: number | undefined;
  readonly action: "on" | "off" | "pulse" | undefined;
  readonly input: number | undefined;
  readonly seconds: number | undefined;
}

export interface Machine {
  /** The units that the operator sees. Only `settings` depends on them. */
  readonly units: Units;
  readonly dialect: string;
  /** Dialect settings, keyed as in a Setup. They are as the file gives them, so a length is in `units`. */
  readonly settings: Readonly<Record<string, number | string>>;
  /** How far the tool may leave the programmed path to keep its speed. */
  readonly toleranceMm: number;
  /** Six entries; undefined where no axis is fitted. */
  readonly axes: readonly (Axis | undefined)[];
  readonly homingRequired: boolean;
  /** Whether a limit switch stops the machine outside homing. */
  readonly hardLimits: boolean;
  readonly dryRunMmPerSecond: number;
  readonly spindle: {
    readonly kind: "pwm" | "relay" | "huanyang" | "modbus";
    readonly spinUpSeconds: number;
    readonly spinDownSeconds: number;
    readonly minRpm: number;
    readonly maxRpm: number;
    /** At least two points, at rising speeds; duty is 0 to 1. */
    readonly speedMap: readonly { readonly rpm: number; readonly duty: number }[];
    /** Counts a turn, four a line; undefined without an encoder. */
    readonly encoderCounts: number | undefined;
    /** The drive's Modbus address. */
    readonly address: number;
    /** A Huanyang drive is told a frequency. */
    readonly rpmPerHz: number;
    /** Always there for kind "modbus". */
    readonly registers: DriveRegisters | undefined;
  };
  readonly stepping: {
    /** The pulse engine's period: at least 10, and at least twice pulseUs. A motor makes at most one step a tick. */
    readonly tickUs: number;
    readonly pulseUs: number;
    readonly directionSetupUs: number;
  };
  readonly jog: { readonly mmPerSecond: number; readonly countsPerClick: number };
  readonly toolChange: {
    /** The stored program that stands in for M6; undefined for a change by hand, at `position`. */
    readonly program: string | undefined;
    readonly position: Place;
    /** The search goes down from `position`. It uses the probe input on a board without a tool setter pin. */
    readonly setter?: {
      readonly position: Place;
      readonly depthMm: number;
      readonly seekMmPerSecond: number;
      readonly locateMmPerSecond: number;
    };
  };
  /** By names such as M31. Undefined without a machine file, where every option counts as fitted. */
  readonly codes: Readonly<Record<string, CodeMapping>> | undefined;
  /** An open door always holds the feed; stopsSpindle covers the coolant too. */
  readonly door: { readonly stopsSpindle: boolean };
  readonly serial: {
    readonly protocol: "grbl" | "fadal" | "haas";
    readonly baud: number;
    readonly format: SerialFormat;
    readonly handshake: "none" | "xonxoff" | "rtscts" | "dccodes" | "xmodem";
  };
  /** The virtual mill needs none. */
  readonly wiring: Wiring | undefined;
}
