// What one motor drives: a screw, a carriage, and a switch at either end of its travel.
import type { Axis, Machine } from "../../firmware/machine/machine.ts";
import { MOTORS } from "./port.ts";

/** How far beyond the soft limit a switch trips. */
const SWITCH_MARGIN = 1;

/** Lengths are in millimetres or degrees, in machine coordinates. */
export class Carriage {
  /** Where it stood when the mill was made. Giving the two motors of an axis different ones racks the gantry. */
  start = 0;
  /** The screw's play. At the start it is taken up as after a move to plus. */
  backlash = 0;
  /** How much farther than it should the screw has brought the carriage, at a nominal position. */
  pitchError: (position: number) => number = () => 0;
  /** The switches are pressed from here outwards; infinite where there is none. */
  lowSwitch: number;
  highSwitch: number;

  constructor(readonly axis: Axis) {
    this.lowSwitch = axis.min - SWITCH_MARGIN;
    this.highSwitch = axis.max + SWITCH_MARGIN;
  }

  positionAt(steps: number): number {
    const nominal = this.start + steps / this.axis.stepsPerUnit;
    return nominal + this.pitchError(nominal);
  }
}

/** By motor, as pulse.h numbers them; undefined where there is no motor. */
export function carriagesOf(machine: Machine): (Carriage | undefined)[] {
  return Array.from({ length: MOTORS }, (_, motor) => machine.axes[motor] && new Carriage(machine.axes[motor]));
}
