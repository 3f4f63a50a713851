// Moving by hand: steps, continuous jogs and the handwheel, kept inside the soft limits and away from a pressed switch.
import { AXIS_NAMES } from "../machine/machine.ts";
import { Refusal, type Procedure } from "./alarm.ts";
import type { Rig } from "./rig.ts";

export interface Jog {
  /** Millimetres or degrees for each axis; an infinite one runs until it is cancelled or meets a soft limit. */
  readonly by: Float64Array;
  readonly unitsPerSecond: number;
}

/** How far a continuous jog goes where no soft limit ends it. */
const ENDLESS = 10_000;
const MOST_WAITING = 8;
/** Clicks that would keep the axis moving for longer than this after the wheel stops are dropped. */
const WHEEL_LAG_SECONDS = 0.2;
/** On a switch at an unknown end, either way may be the wrong one, so a jog is this short and slow. */
const BLIND_UNITS = 1;
const BLIND_UNITS_PER_SECOND = 2;

export class Jogger {
  /** The axis that the handwheel moves, or -1, and how far for a click. */
  private wheelAxis = -1;
  private wheelStep = 0;
  private wheelCount: number;
  private wheelClicks = 0;
  private readonly waiting: Jog[] = [];

  constructor(private readonly rig: Rig) {
    this.wheelCount = rig.hardware.handwheel?.read() ?? 0;
  }

  get wanted(): boolean {
    return this.waiting.length > 0 || this.wheelClicks !== 0;
  }

  add(jog: Jog): void {
    if (this.waiting.length === MOST_WAITING) throw new Refusal("Too many jogs are waiting. Let them finish first.");
    const axis = jog.by.findIndex((by, i) => this.blocked(i, by));
    if (axis >= 0) throw new Refusal(`${AXIS_NAMES[axis]} is on its limit switch. Jog the other way.`);
    this.waiting.push(jog);
  }

  giveWheel(axis: number, step: number): void {
    this.wheelAxis = axis;
    this.wheelStep = step;
    this.wheelClicks = 0;
  }

  /** Nothing that was asked for before this moves afterwards. */
  cancel(): void {
    this.waiting.length = this.wheelClicks = 0;
  }

  /** Call in every state, so that a wheel turned at the wrong time is forgotten. */
  readWheel(listening: boolean): void {
    const { hardware, machine } = this.rig;
    if (!hardware.handwheel) return;
    const clicks = Math.trunc((hardware.handwheel.read() - this.wheelCount) / machine.jog.countsPerClick);
    this.wheelCount += clicks * machine.jog.countsPerClick;
    if (!clicks || !listening || this.wheelAxis < 0) return;
    const most = Math.ceil((machine.jog.mmPerSecond * WHEEL_LAG_SECONDS) / this.wheelStep);
    this.wheelClicks = Math.max(-most, Math.min(most, this.wheelClicks + clicks));
  }

  *run(): Procedure {
    while (this.wanted) yield* this.go(this.waiting.shift() ?? this.takeClicks());
  }

  private takeClicks(): Jog {
    const by = new Float64Array(AXIS_NAMES.length);
    by[this.wheelAxis] = this.wheelClicks * this.wheelStep;
    this.wheelClicks = 0;
    return { by, unitsPerSecond: this.rig.machine.jog.mmPerSecond };
  }

  private blocked(axis: number, by: number): boolean {
    const { limits } = this.rig;
    return limits.pressed(axis) && limits.side(axis) * by > 0;
  }

  private *go({ by: asked, unitsPerSecond }: Jog): Procedure {
    const { axes, limits, machine } = this.rig;
    const from = axes.position();
    const by = asked.map((distance) => Math.max(-ENDLESS, Math.min(ENDLESS, distance)));
    // A jog that is cut short keeps its direction.
    let share = 1;
    by.forEach((distance, i) => {
      const axis = machine.axes[i];
      if (!axis || !distance) return;
      if (!(limits.untrusted & (1 << i)))
        share = Math.min(share, ((distance > 0 ? axis.max : axis.min) - from[i]) / distance);
      if (this.blocked(i, distance)) share = 0;
      else if (limits.pressed(i) && !limits.side(i)) {
        share = Math.min(share, BLIND_UNITS / Math.abs(distance));
        unitsPerSecond = Math.min(unitsPerSecond, BLIND_UNITS_PER_SECOND);
      }
    });
    if (share > 0)
      yield* axes.feed(
        from.map((at, i) => at + by[i] * share),
        unitsPerSecond,
      );
  }
}
