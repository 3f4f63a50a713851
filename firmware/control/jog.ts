// Moving by hand: steps, continuous jogs and the handwheel, kept inside the soft limits and away from a pressed switch.
import { AXIS_NAMES } from "../machine/machine.ts";
import { Refusal, type Procedure } from "./alarm.ts";
import type { Rig } from "./rig.ts";

export interface Jog {
  /** Millimetres or degrees for each axis. A soft limit cuts it short. */
  readonly by: Float64Array;
  readonly unitsPerSecond: number;
}

const MOST_WAITING = 8;
/** The axis is paced to arrive this long after each click, so that it is still moving when the next one comes. */
const WHEEL_LAG_MS = 200;
/** Clicks that would keep it moving for longer than this after the wheel stops are dropped. */
const WHEEL_MOST_LAG_MS = 280;
/** Long enough that the manual lane has room for a whole lag of batches. */
const WHEEL_BATCH_MS = 35;
/** With so little left to run, the stop is already planned. */
const WHEEL_ENDING_MS = 90;
/** On a switch at an unknown end, either way may be the wrong one, so a jog is this short and slow. */
const BLIND_UNITS = 1;
const BLIND_UNITS_PER_SECOND = 2;

export class Jogger {
  /** The axis that the handwheel moves, or -1, and how far for a click. */
  private wheelAxis = -1;
  private wheelStep = 0;
  private wheelCount: number;
  private wheelClicks = 0;
  private clickedMs = 0;
  private readonly waiting: Jog[] = [];

  constructor(private readonly rig: Rig) {
    this.wheelCount = rig.hardware.handwheel?.read() ?? 0;
  }

  get queued(): number {
    return this.waiting.length;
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
    this.clickedMs = this.rig.nowMs;
    const most = Math.ceil((machine.jog.mmPerSecond * WHEEL_LAG_MS) / 1000 / this.wheelStep);
    this.wheelClicks = Math.max(-most, Math.min(most, this.wheelClicks + clicks));
  }

  *run(): Procedure {
    const { axes, limits } = this.rig;
    while (this.wanted) {
      if (this.waiting.length === 0 && !limits.pressed(this.wheelAxis)) yield* this.followWheel();
      else {
        const from = axes.position();
        const { by, unitsPerSecond } = this.allowed(from, this.waiting.shift() ?? this.takeClicks(Infinity));
        if (by.some(Boolean)) yield* axes.feed(sum(from, by), unitsPerSecond);
      }
    }
  }

  /** Every stretch ends on a click, so the axis never passes the wheel, even if script stalls. */
  private *followWheel(): Procedure {
    const { rig, wheelAxis } = this;
    const { axes, machine } = rig;
    const fastest = Math.min(machine.jog.mmPerSecond, machine.axes[wheelAxis]!.maxUnitsPerSecond);
    let aim = axes.position();
    let endsMs = 0;
    let addedMs = -Infinity;
    do {
      const { nowMs } = rig;
      const leftMs = Math.max(0, endsMs - nowMs);
      // A batch ends on a click where it can, so that its length and its time agree.
      const ripe = nowMs - (this.clickedMs === nowMs ? addedMs : this.clickedMs) >= WHEEL_BATCH_MS;
      const due = ripe && this.wheelClicks !== 0 && this.wheelAxis === wheelAxis;
      if (due && axes.mayGlide && !rig.limits.pressed(wheelAxis)) {
        const room = Math.floor((fastest * (WHEEL_MOST_LAG_MS - leftMs)) / 1000 / this.wheelStep);
        const { by } = this.allowed(aim, this.takeClicks(Math.max(room, leftMs ? 0 : 1)));
        const distance = Math.abs(by[wheelAxis]);
        const ms = Math.max(WHEEL_LAG_MS - leftMs, (1000 * distance) / fastest);
        if (distance > 0) {
          axes.glide(sum(aim, by), (1000 * distance) / ms);
          aim = sum(aim, by);
          endsMs = nowMs + leftMs + ms;
          addedMs = nowMs;
        }
      } else if (leftMs < WHEEL_ENDING_MS) axes.endGlide();
      yield;
    } while (!axes.still);
  }

  /** Those beyond `most` are dropped. */
  private takeClicks(most: number): Jog {
    const by = new Float64Array(AXIS_NAMES.length);
    by[this.wheelAxis] = Math.max(-most, Math.min(most, this.wheelClicks)) * this.wheelStep;
    this.wheelClicks = 0;
    return { by, unitsPerSecond: this.rig.machine.jog.mmPerSecond };
  }

  private blocked(axis: number, by: number): boolean {
    const { limits } = this.rig;
    return limits.pressed(axis) && limits.side(axis) * by > 0;
  }

  private allowed(from: Float64Array, { by, unitsPerSecond }: Jog): Jog {
    const { limits, machine } = this.rig;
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
    return { by: by.map((distance) => distance * Math.max(0, share)), unitsPerSecond };
  }
}

function sum(from: Float64Array, by: Float64Array): Float64Array {
  return from.map((at, axis) => at + by[axis]);
}
