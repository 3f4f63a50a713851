// The jog keys and the handwheel, for every screen that jogs: a tap is one step, and a held key keeps going.
import { KEYS, type Key } from "../board/pendant.ts";
import { HEARD_IN } from "../control/commands.ts";
import type { Controller } from "../control/controller.ts";
import { AXIS_NAMES, MM_PER_INCH } from "../machine/machine.ts";
import { shownScale } from "../machining/dialect.ts";

/** In the operator's units; a rotary axis takes the metric ones as degrees. */
export const STEPS = { mm: [0.001, 0.01, 0.1, 1], inch: [0.0001, 0.001, 0.01, 0.1] } as const;
/** Of `jog.rate`, for each step. */
const RATE_SHARES = [0.01, 0.05, 0.25, 1];
const HOLD_MS = 400;
/** A spun wheel gives a hundred clicks in a moment, so it never takes a step above this. */
const LONGEST_CLICK_MM = 1;

export class Jogging {
  axis: number;
  /** An index into STEPS. */
  step = 2;
  /** The number of the jog key that is down, or -1. */
  private key = -1;
  private sign = 0;
  private pressedMs = 0;
  private gliding = false;
  private interrupted = false;
  private hasWheel = false;

  constructor(private readonly controller: Controller) {
    this.axis = controller.rig.machine.axes.findIndex(Boolean);
  }

  /** On the axis itself, so half of what a lathe's X shows. */
  get stepMm(): number {
    const inch = this.controller.rig.machine.units === "inch" && this.axis < 3;
    const shown = inch ? STEPS.inch[this.step] * MM_PER_INCH : STEPS.mm[this.step];
    return shown / shownScale(this.controller.job.interpreter.cnc.dialect, this.axis);
  }

  get clickMm(): number {
    const { stepMm } = this;
    return stepMm > LONGEST_CLICK_MM ? stepMm / 10 : stepMm;
  }

  get feedMmPerMinute(): number {
    return 60 * this.controller.rig.machine.jog.mmPerSecond * RATE_SHARES[this.step];
  }

  select(axis: number, step = this.step): void {
    this.release();
    this.axis = axis;
    this.step = Math.max(0, Math.min(RATE_SHARES.length - 1, step));
    if (this.hasWheel) this.giveWheel();
  }

  /** Returns false for a key that picks neither an axis nor a step. */
  pick(key: Key): boolean {
    const axis = key.length === 1 ? AXIS_NAMES.indexOf(key) : -1;
    if (this.controller.rig.machine.axes[axis]) this.select(axis);
    else if (key === "LEFT" || key === "RIGHT") this.select(this.axis, this.step + (key === "LEFT" ? -1 : 1));
    else return false;
    return true;
  }

  press(key: "JOG-" | "JOG+", nowMs: number): void {
    this.release();
    this.interrupted = false;
    this.sign = key === "JOG+" ? 1 : -1;
    this.jog(false);
    this.key = KEYS.indexOf(key);
    this.pressedMs = nowMs;
  }

  /** `down` is the number of the key that has been down since its press. `live` is whether the screen jogs. */
  poll(down: number, live: boolean, nowMs: number): void {
    if (live !== this.hasWheel) {
      this.hasWheel = live;
      this.giveWheel();
    }
    if (this.key < 0) return;
    if (down !== this.key || !live || this.interrupted) return this.release();
    if (this.gliding || nowMs - this.pressedMs < HOLD_MS) return;
    this.gliding = true;
    this.jog(true);
  }

  /** Call at each change of state. After a hold, a start or an alarm, only a new press may begin another jog. */
  followState(): void {
    this.interrupted ||= !HEARD_IN.jog!.includes(this.controller.state);
  }

  private jog(continuous: boolean): void {
    const by = { [AXIS_NAMES[this.axis]]: this.sign * this.stepMm };
    this.controller.command({ do: "jog", by, continuous, feed: this.feedMmPerMinute });
  }

  private release(): void {
    if (this.gliding) this.controller.command({ do: "cancelJog" });
    this.gliding = false;
    this.key = -1;
  }

  private giveWheel(): void {
    const axis = this.hasWheel ? AXIS_NAMES[this.axis] : undefined;
    this.controller.command({ do: "handwheel", axis, step: this.clickMm });
  }
}
