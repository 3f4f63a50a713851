// The axes as motion needs them: their limits in flat arrays, and the way between a position and a step count.
import { AXIS_COUNT, type Axis, type Machine } from "../machine/machine.ts";

/** On an axis with backlash, this share of the acceleration is kept for taking it up. */
export const BACKLASH_SHARE = 1 / 3;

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

export class Drives {
  /** The last fitted axis and all before it; loops stop here. */
  readonly count: number;
  readonly stepsPerUnit = new Float64Array(AXIS_COUNT);
  /** The reciprocals of each axis's limits, since the hot path only divides by them. 0 where no axis is fitted. */
  readonly perSpeed = new Float64Array(AXIS_COUNT);
  readonly perAccel = new Float64Array(AXIS_COUNT);
  /** No path is faster than all axes at full speed. */
  readonly topSpeed: number;
  /** The longest that any axis takes to stop. */
  readonly stopSeconds: number;
  /** For each screw with a pitch table, the places that its commanded positions really reach. */
  readonly reached: readonly (Float64Array | undefined)[];

  constructor(private readonly machine: Machine) {
    let count = 0;
    let square = 0;
    let stopSeconds = 0;
    machine.axes.forEach((axis, i) => {
      if (!axis) return;
      const stretch = pitchStretch(axis);
      count = i + 1;
      square += axis.maxUnitsPerSecond ** 2;
      this.stepsPerUnit[i] = axis.stepsPerUnit;
      this.perSpeed[i] = stretch / axis.maxUnitsPerSecond;
      this.perAccel[i] = stretch / axis.unitsPerSecond2 / (axis.backlash ? 1 - BACKLASH_SHARE : 1);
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
