// Tells a rapid beside the stock from one into it, where the stock's outline is not known: by where the tool goes next.

/** The tool must come this much nearer, in millimetres, and have stood this far outside. */
const MARGIN_MM = 1;
/** A pass that is shorter than this, in millimetres, has not been across a part. */
const LEAST_FACING_MM = 20;
const MOST_SUSPECTS = 8;

interface Suspect {
  readonly at: readonly number[];
  /** The ways that lead from there to the work: an axis and a sign. */
  readonly ways: { axis: number; sign: number; needsPlunge: boolean }[];
  readonly acquit: () => void;
}

export class Entries {
  /** Of work zero and the cuts so far, less the passes that came in from beside. */
  private readonly min = [0, 0];
  private readonly max = [0, 0];
  private readonly pass = { min: [Infinity, Infinity], max: [-Infinity, -Infinity] };
  private suspects: Suspect[] = [];
  private cutting = false;
  private plunged = false;
  private fromBeside = false;

  /** Call before each rapid. */
  endPass(): void {
    if (!this.cutting) return;
    const { min, max, pass } = this;
    for (const axis of this.fromBeside ? [] : [0, 1]) {
      min[axis] = Math.min(min[axis], pass.min[axis]);
      max[axis] = Math.max(max[axis], pass.max[axis]);
    }
    pass.min.fill(Infinity);
    pass.max.fill(-Infinity);
    this.cutting = this.fromBeside = false;
    this.suspects = [];
  }

  /** `acquit` is called if the next cut shows that the rapid was beside the work. */
  suspect(from: readonly number[], to: readonly number[], acquit: () => void): void {
    const { min, max } = this;
    const ways: Suspect["ways"] = [];
    for (const axis of [0, 1])
      for (const sign of [1, -1]) {
        const edge = sign > 0 ? min[axis] : max[axis];
        const outsideMm = Math.min(sign * (edge - from[axis]), sign * (edge - to[axis]));
        // A facing pass begins before zero, and steps over at its ends.
        const stepsOver =
          from[axis] === to[axis] && from[2] === to[2] && min[axis] < 0 && max[axis] - min[axis] > LEAST_FACING_MM;
        // On the near side of zero a part seldom has stock. Elsewhere it takes CAM's habit of feeding the last of the way down.
        if (outsideMm > (stepsOver ? -MARGIN_MM : MARGIN_MM))
          ways.push({ axis, sign, needsPlunge: sign < 0 && !stepsOver });
      }
    if (ways.length > 0 && this.suspects.length < MOST_SUSPECTS) this.suspects.push({ at: [...to], ways, acquit });
  }

  cut(from: readonly number[], to: readonly number[]): void {
    const { min, max } = this.pass;
    if (!this.cutting) this.plunged = to[2] < from[2] && to[0] === from[0] && to[1] === from[1];
    this.cutting = true;
    for (let axis = 0; axis < 2; axis++) {
      min[axis] = Math.min(min[axis], from[axis], to[axis]);
      max[axis] = Math.max(max[axis], from[axis], to[axis]);
    }
    if (this.suspects.length === 0) return;
    this.suspects = this.suspects.filter(({ at, ways, acquit }) => {
      const cameIn = ways.some(
        ({ axis, sign, needsPlunge }) => (this.plunged || !needsPlunge) && sign * (to[axis] - at[axis]) > MARGIN_MM,
      );
      if (cameIn) acquit();
      this.fromBeside ||= cameIn;
      return !cameIn;
    });
  }
}
