// The way back to the cut on a lathe: the operator's own way out, backward. No other suits both a groove and a bore.
import { Alarm, type Procedure } from "./alarm.ts";
import type { Rig } from "./rig.ts";

const MOST_CORNERS = 32;
/** The last of the way goes at the jog rate's fifth, not at rapid. */
const CLEARANCE_MM = 2;

export class Trail {
  /** Set once the tool or its offsets have changed, since the old place may then be inside the work. */
  staysUp = false;
  /** The first is where the hold left the tool. */
  private readonly corners: Float64Array[];
  private last: Float64Array;
  /** A bit for each axis that has moved since the last corner. */
  private moved = 0;

  constructor(private readonly rig: Rig) {
    this.corners = [(this.last = rig.axes.position())];
  }

  /** Call while the operator jogs. */
  follow(): void {
    const { corners, last } = this;
    const at = this.rig.axes.position();
    const moving = at.reduce((bits, value, axis) => (value === last[axis] ? bits : bits | (1 << axis)), 0);
    if (this.moved && moving & ~this.moved && corners.length <= MOST_CORNERS) {
      corners.push(last);
      this.moved = 0;
    }
    this.moved |= moving;
    this.last = at;
  }

  *back(): Procedure {
    const { axes, machine } = this.rig;
    const { corners } = this;
    if (this.staysUp) return;
    if (corners.length > MOST_CORNERS)
      throw new Alarm("program", "The jog took too many turns to retrace. Restart the program at a line instead.");
    try {
      for (; corners.length > 1; corners.pop()) yield* axes.rapid(corners[corners.length - 1]);
      const [cut] = corners;
      const at = axes.position();
      const share = CLEARANCE_MM / Math.hypot(...at.map((value, axis) => value - cut[axis]));
      if (share < 1) yield* axes.rapid(cut.map((value, axis) => value + (at[axis] - value) * share));
      yield* axes.feed(cut, machine.jog.mmPerSecond / 5);
    } finally {
      // A hold may cut the way back short, and the next jog then starts a leg of its own.
      this.last = axes.position();
      this.moved = 0;
    }
  }
}
