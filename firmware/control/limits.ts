// Limit switches and trust in the position: which switches halt the machine, and which way is clear of a pressed one.
import { AXIS_NAMES, type Machine } from "../machine/machine.ts";
import { ALL_LIMITS, DOOR, HOLD_BUTTON, type Engine } from "../motion/engine.ts";

/** A switch that lets go bounces, so it must stay clear for this long before it can halt the machine again. */
const BOUNCE_MS = 50;

export class Limits {
  /** A bit for each axis whose position is in doubt. */
  untrusted = 0;
  /** A bit for each axis that neither a switch nor the operator has placed since power-up. */
  unlocated = 0;
  /** The switches that homing is using. */
  homingWith = 0;
  /** For each axis, the way that it was going when its switch tripped; 0 when that is not known. */
  private readonly sides = new Int8Array(AXIS_NAMES.length);
  /** Switches that were pressed at power-up or at a reset, and halt nothing until they have let go. */
  private excused = ALL_LIMITS;
  private clearMs = BOUNCE_MS;
  private watched = -1;

  constructor(
    private readonly machine: Machine,
    private readonly engine: Engine,
  ) {
    machine.axes.forEach((axis, i) => (this.unlocated |= axis ? 1 << i : 0));
    if (machine.homingRequired) machine.axes.forEach((axis, i) => (this.untrusted |= axis?.homing ? 1 << i : 0));
  }

  /** The input bits of an axis's switches, which are also the bits of its motors. */
  switchesOf(axis: number): number {
    const fitted = this.machine.axes[axis];
    return fitted ? (1 << axis) | (fitted.secondMotor ? 1 << fitted.secondMotor : 0) : 0;
  }

  /** The names of the axes that own any of these switches, such as "X" or "X and Z". */
  namesOf(switches: number): string {
    return [...AXIS_NAMES]
      .filter((_, axis) => this.switchesOf(axis) & switches)
      .join(", ")
      .replace(/, (.)$/, " and $1");
  }

  pressed(axis: number): boolean {
    return (this.engine.inputs & this.switchesOf(axis)) !== 0;
  }

  /** At which end the axis's pressed switch is: 1, -1, or 0 when that is not known. */
  side(axis: number): number {
    return this.sides[axis];
  }

  /** The pulses stopped dead, so any motor may have slipped. */
  noteHalt(cause: number): void {
    this.machine.axes.forEach((axis, i) => {
      if (axis) this.untrusted |= 1 << i;
      if (cause & this.switchesOf(i)) this.sides[i] = this.engine.direction(i);
    });
  }

  excusePressed(): void {
    this.excused = this.engine.inputs & ALL_LIMITS;
  }

  /** Tells the engine what to watch. The door holds everything but a jog. */
  poll(jogging: boolean, elapsedMs = 0): void {
    const released = this.excused & ~this.engine.inputs;
    const settled = released && this.clearMs >= BOUNCE_MS;
    this.clearMs = released ? this.clearMs + elapsedMs : 0;
    if (settled) {
      this.excused &= ~released;
      this.sides.forEach((_, axis) => (this.sides[axis] *= Number(this.pressed(axis))));
    }
    const halts = this.machine.hardLimits ? ALL_LIMITS & ~this.excused & ~this.homingWith : 0;
    const holds = jogging ? HOLD_BUTTON : HOLD_BUTTON | DOOR;
    if (this.watched !== (halts | holds)) this.engine.watch(halts, holds);
    this.watched = halts | holds;
  }
}
