// What one motor drives: a screw, a carriage, and a switch at either end of its travel.
import { MOTOR_COUNT, type Axis, type Machine } from "../../firmware/machine/machine.ts";
import { interpolate } from "./interpolate.ts";

/** How far beyond the soft limit a switch trips, unless it is the one for homing. */
const SWITCH_MARGIN = 1;

/** In machine coordinates: millimetres or degrees. It is made as the machine file says; change it to make that wrong. */
export class Carriage {
  /** Where it stood when the mill was made. Giving the two motors of an axis different ones racks the gantry. */
  start = 0;
  /** The screw's play. At the start it is taken up as after a move to plus. */
  backlash: number;
  /** How much farther than it should the screw has brought the carriage, at a nominal position. */
  pitchError: (position: number) => number;
  /** The switches are pressed from here outwards; infinite where there is none. */
  lowSwitch: number;
  highSwitch: number;

  constructor(
    readonly axis: Axis,
    second: boolean,
  ) {
    const { homing, pitchError } = axis;
    this.backlash = axis.backlash;
    this.pitchError = (position) => interpolate(pitchError.at, pitchError.error, position);
    this.lowSwitch = axis.min - SWITCH_MARGIN;
    this.highSwitch = axis.max + SWITCH_MARGIN;
    if (homing)
      this[homing.direction > 0 ? "highSwitch" : "lowSwitch"] =
        homing.position + (second ? homing.secondMotorOffset : 0);
  }

  positionAt(steps: number): number {
    const nominal = this.start + steps / this.axis.stepsPerUnit;
    return nominal + this.pitchError(nominal);
  }
}

/** By motor, as pulse.h numbers them; undefined where there is no motor. */
export function carriagesOf({ axes }: Machine): (Carriage | undefined)[] {
  return Array.from({ length: MOTOR_COUNT }, (_, motor) => {
    const axis = axes[motor] ?? axes.find((axis) => axis?.secondMotor === motor);
    return axis && new Carriage(axis, axis.secondMotor === motor);
  });
}
