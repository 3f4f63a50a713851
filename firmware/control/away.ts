// The way back to the cut after a jog during a hold: across at the greatest height that the jog reached, then down.
import type { Procedure } from "./alarm.ts";
import type { Rig } from "./rig.ts";

const Z = 2;
/** The last of the way down goes at the jog rate's fifth, not at rapid. */
const CLEARANCE_MM = 2;

export class Away {
  /** Set once the tool or its offsets have changed, since the old height may then be inside the work. */
  staysUp = false;
  private highest: number;

  constructor(
    private readonly rig: Rig,
    /** Where the hold left the tool. */
    private readonly cut = rig.axes.position(),
  ) {
    this.highest = cut[Z];
  }

  /** Call while the operator jogs. */
  follow(): void {
    this.highest = Math.max(this.highest, this.rig.axes.position()[Z]);
  }

  *back(): Procedure {
    const { axes, machine } = this.rig;
    const { cut } = this;
    this.follow();
    const over = (z: number): Float64Array => axes.changed({ ...cut, [Z]: z });
    if (this.staysUp) cut[Z] = this.highest;
    // After a hold on the way down, the tool is over the cut already and need not rise again.
    if (axes.position().some((at, axis) => axis !== Z && at !== cut[axis])) {
      yield* axes.rapid(axes.changed({ [Z]: this.highest }));
      // With no lift to come down from, the crossing itself ends at the work.
      if (!this.staysUp && this.highest < cut[Z] + CLEARANCE_MM)
        yield* axes.feed(over(this.highest), machine.jog.mmPerSecond / 5);
      else yield* axes.rapid(over(this.highest));
    }
    yield* axes.rapid(over(Math.max(cut[Z], Math.min(axes.position()[Z], cut[Z] + CLEARANCE_MM))));
    yield* axes.feed(cut, machine.jog.mmPerSecond / 5);
  }
}
