// The machine as the firmware sees it: checked, with defaults filled in, in millimetres, degrees and seconds.

/** A position is a Float64Array in this order. A, B and C are in degrees. */
export const AXIS_NAMES = "XYZABC";
export const AXIS_COUNT = 6;
export const MM_PER_INCH = 25.4;

export type Units = "mm" | "inch";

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
}

export interface Machine {
  /** The units that the operator sees. Nothing in this record depends on them. */
  readonly units: Units;
  readonly dialect: string;
  /** How far the tool may leave the programmed path to keep its speed. */
  readonly toleranceMm: number;
  /** Six entries; undefined where no axis is fitted. */
  readonly axes: readonly (Axis | undefined)[];
  readonly spindle: {
    readonly spinUpSeconds: number;
    readonly minRpm: number;
    readonly maxRpm: number;
  };
  readonly stepping: {
    /** The pulse engine's period: at least 10, and at least twice pulseUs. A motor makes at most one step a tick. */
    readonly tickUs: number;
    readonly pulseUs: number;
    readonly directionSetupUs: number;
  };
}
