// The axes as motion needs them: their limits in flat arrays, and the way between a position and a step count.
import { zeros, type Axis, type Machine } from "../machine/machine.ts";

/** On an axis with backlash, this share of the acceleration is kept for taking it up. */
export const BACKLASH_SHARE = 1 / 3;

/** The share of the tolerance that limiting jerk may take. */
const SMOOTHING_SHARE = 0.6;
const MOST_SMOOTHING_SLICES = 256;
export const TICKS_PER_SLICE = 32;

/** Reads a table by straight lines between its points, and level beyond its ends. */
function lookUp(xs: Float64Array, ys: Float64Array, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  if (x <= xs[low]) return ys[low];
  if (x >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

/** A stretch of the screw that falls short needs the motor to turn this much faster. */
function pitchStretch({ pitchError: { at, error } }: Axis): number {
  let least = 1;
  for (let i = 1; i < at.length; i++) least = Math.min(least, 1 + (error[i] - error[i - 1]) / (at[i] - at[i - 1]));
  return 1 / least;
}

/**
 * To limit jerk the engine averages each axis's position over a time T, so that the acceleration takes T to swing from
 * one extreme to the other: it may be jerk·T/2. That moves the tool off the path by up to acceleration·T²/24. Returns
 * the T, in slices, that gives the axes their full acceleration, or the longest that keeps within its share of the tolerance.
 */
function smoothing({ axes, toleranceMm }: Machine, sliceSeconds: number): { slices: number; strayMm: number } {
  const fitted = axes.filter((axis) => axis !== undefined);
  const wanted = Math.max(...fitted.map((axis) => (2 * axis.unitsPerSecond2) / axis.unitsPerSecond3));
  const strayAt = (seconds: number): number =>
    (Math.hypot(...fitted.map((axis) => accelerationWithin(axis, seconds))) * seconds ** 2) / 24;
  let slices = Math.min(MOST_SMOOTHING_SLICES, Math.ceil(wanted / sliceSeconds));
  while (slices > 1 && strayAt(slices * sliceSeconds) > SMOOTHING_SHARE * toleranceMm) slices--;
  return { slices, strayMm: slices && strayAt(slices * sliceSeconds) };
}

/** The acceleration that an axis may have when its position is averaged over so long. */
function accelerationWithin({ unitsPerSecond2, unitsPerSecond3 }: Axis, seconds: number): number {
  return unitsPerSecond3 === Infinity ? unitsPerSecond2 : Math.min(unitsPerSecond2, (unitsPerSecond3 * seconds) / 2);
}

export class Drives {
  /** The last fitted axis and all before it; loops stop here. */
  readonly count: number;
  readonly stepsPerUnit = zeros();
  /** The reciprocals of each axis's limits, since the hot path only divides by them. 0 where no axis is fitted. */
  readonly perSpeed = zeros();
  readonly perAccel = zeros();
  /** No path is faster than all axes at full speed. */
  readonly topSpeed: number;
  /** The longest that any axis takes to stop. */
  readonly stopSeconds: number;
  /** The engine changes its speeds once a slice. */
  readonly sliceSeconds: number;
  /** Over how many slices it averages to limit jerk, and how much of the tolerance that takes; 0 without a limit. */
  readonly smoothingSlices: number;
  readonly smoothingMm: number;
  /** For each screw with a pitch table, the places that its commanded positions really reach. */
  readonly reached: readonly (Float64Array | undefined)[];

  constructor(private readonly machine: Machine) {
    let count = 0;
    let square = 0;
    let stopSeconds = 0;
    this.sliceSeconds = (machine.stepping.tickUs * TICKS_PER_SLICE) / 1e6;
    ({ slices: this.smoothingSlices, strayMm: this.smoothingMm } = smoothing(machine, this.sliceSeconds));
    machine.axes.forEach((axis, i) => {
      if (!axis) return;
      const stretch = pitchStretch(axis);
      const acceleration = accelerationWithin(axis, this.smoothingSlices * this.sliceSeconds);
      count = i + 1;
      square += axis.maxUnitsPerSecond ** 2;
      this.stepsPerUnit[i] = axis.stepsPerUnit;
      this.perSpeed[i] = stretch / axis.maxUnitsPerSecond;
      this.perAccel[i] = stretch / acceleration / (axis.backlash ? 1 - BACKLASH_SHARE : 1);
      stopSeconds = Math.max(stopSeconds, this.perAccel[i] / this.perSpeed[i]);
    });
    this.count = count;
    this.topSpeed = Math.sqrt(square);
    this.stopSeconds = stopSeconds;
    this.reached = machine.axes.map((axis) =>
      axis?.pitchError.at.length ? axis.pitchError.at.map((at, i) => at + axis.pitchError.error[i]) : undefined,
    );
  }

  /** The step count, with its fraction, that puts an axis at a position. */
  toSteps(axis: number, position: number): number {
    const reached = this.reached[axis];
    const error = reached ? lookUp(reached, this.machine.axes[axis]!.pitchError.error, position) : 0;
    return (position - error) * this.stepsPerUnit[axis];
  }

  toPosition(axis: number, steps: number): number {
    const fitted = this.machine.axes[axis];
    if (!fitted) return 0;
    const commanded = steps / fitted.stepsPerUnit;
    return this.reached[axis]
      ? commanded + lookUp(fitted.pitchError.at, fitted.pitchError.error, commanded)
      : commanded;
  }
}
