// Finds machine zero: a fast search for each switch, a slow second touch, and squaring where an axis has two motors.
import { AXIS_NAMES, type Axis, type Homing } from "../machine/machine.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import type { Latch } from "./axes.ts";
import type { Rig } from "./rig.ts";

/** The search gives up after this many times the axis's travel, or without soft limits after this far. */
const SEARCH_TRAVELS = 1.2;
const SEARCH_UNITS = 3000;
const ALL_MOTORS = 0xff;

/** Homes the axes of a mask, in the machine's order. One without a switch is taken to be where it says it is. */
export function* home(rig: Rig, mask: number): Procedure {
  const { axes } = rig.machine;
  const order = (axis: number): number => axes[axis]?.homing?.order ?? 0;
  const wanted = [...axes.keys()].filter((axis) => axes[axis] && mask & (1 << axis));
  for (const axis of wanted.sort((a, b) => order(a) - order(b))) {
    const fitted = axes[axis]!;
    if (fitted.homing) yield* new AxisHoming(rig, axis, fitted, fitted.homing).run();
    if (fitted.homing) rig.limits.unlocated &= ~(1 << axis);
    rig.limits.untrusted &= ~(1 << axis);
  }
}

/** Puts back what an interrupted homing had borrowed. Call at rest. */
export function endHoming({ axes, limits }: Rig): void {
  axes.engine.useMotors(ALL_MOTORS);
  limits.excusePressed();
  limits.homingWith = 0;
}

class AxisHoming {
  private readonly switches: number;

  constructor(
    private readonly rig: Rig,
    private readonly axis: number,
    private readonly fitted: Axis,
    private readonly homing: Homing,
  ) {
    this.switches = rig.limits.switchesOf(axis);
  }

  *run(): Procedure {
    const { rig, axis, fitted, homing } = this;
    const { limits, axes } = rig;
    const { direction, pullOff, seekUnitsPerSecond: seek, locateUnitsPerSecond: locate } = homing;
    limits.untrusted |= 1 << axis;
    limits.homingWith = this.switches;
    limits.poll(false);
    if (limits.pressed(axis)) {
      if (limits.side(axis) === -direction) this.fail("is on the switch at its far end. Jog off it, then home again");
      yield* this.backOff(0);
    }

    const travel = fitted.max - fitted.min;
    const search = Number.isFinite(travel) ? travel * SEARCH_TRAVELS + pullOff : SEARCH_UNITS;
    if (!(yield* this.go(search, seek, this.latch(true, "any"))))
      this.fail("did not find its switch. Check the switch, its wiring and the homing direction");
    const overrun = seek ** 2 / (2 * fitted.unitsPerSecond2);
    yield* this.backOff(overrun);
    if (!(yield* this.go(3 * pullOff + overrun + Math.abs(homing.secondMotorOffset), locate, this.latch(true, "all"))))
      this.fail(
        fitted.secondMotor
          ? "did not reach both of its switches. Check them, or square the gantry by hand to within the pull-off"
          : "lost its switch on the slow approach. Check the switch and its wiring",
      );

    const tripped = axes.latched(axis);
    if (fitted.secondMotor) {
      // The second side is ahead by however much sooner than it should it tripped.
      const behind = axes.latched(axis, fitted.secondMotor) - tripped - homing.secondMotorOffset;
      yield* axes.feed(axes.changed({ [axis]: tripped - direction * pullOff }), seek);
      // Whichever side is nearer its switch goes on away from it: a reversal of one motor would leave the backlash in.
      const second = behind * direction < 0;
      const here = axes.position()[axis];
      axes.engine.useMotors(1 << (second ? fitted.secondMotor : axis));
      yield* this.go(-Math.abs(behind), locate);
      axes.engine.useMotors(ALL_MOTORS);
      if (second) axes.relabel(axis, here);
    }
    axes.relabel(axis, axes.position()[axis] - tripped + homing.position);
    yield* axes.feed(axes.changed({ [axis]: homing.position - direction * pullOff }), seek);
    if (limits.pressed(axis)) this.fail("is still on its switch after pulling off. Raise pullOff in the machine file");
    limits.homingWith = 0;
  }

  /** Leaves the switch, which the axis has run past by up to `overrun` in braking, and goes one pull-off further. */
  private *backOff(overrun: number): Procedure {
    const { pullOff, locateUnitsPerSecond, seekUnitsPerSecond } = this.homing;
    const clear = yield* this.go(-overrun, seekUnitsPerSecond, this.latch(false, "all"));
    if (!clear && !(yield* this.go(-2 * pullOff, locateUnitsPerSecond, this.latch(false, "all"))))
      this.fail("has a switch that does not let go. Check the switch, its wiring and its polarity, or jog off it");
    yield* this.go(-pullOff, seekUnitsPerSecond);
  }

  /** Moves toward the switch, or with a negative distance away from it. */
  private go(distance: number, unitsPerSecond: number, latch?: Latch): Procedure<boolean> {
    const { axes } = this.rig;
    const to = axes.position()[this.axis] + this.homing.direction * distance;
    return axes.feed(axes.changed({ [this.axis]: to }), unitsPerSecond, latch);
  }

  private latch(active: boolean, holdAfter: Latch["holdAfter"]): Latch {
    return { inputs: this.switches, active, holdAfter };
  }

  private fail(what: string): never {
    throw new Alarm("homing", `${AXIS_NAMES[this.axis]} ${what}.`);
  }
}
