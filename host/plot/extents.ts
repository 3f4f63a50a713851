// The box that holds a set of moves, the bulge of each arc included.
import { AXIS_COUNT } from "../../firmware/machine/machine.ts";
import { ARC, type Move } from "../../firmware/machining/toolpath.ts";
import { visitBulges } from "../../firmware/motion/travel.ts";

export class Extents {
  readonly min = new Float64Array(AXIS_COUNT).fill(Infinity);
  readonly max = new Float64Array(AXIS_COUNT).fill(-Infinity);
  private shift: readonly number[] = [];

  get empty(): boolean {
    return this.min[0] === Infinity;
  }

  /** `shift` is added to the move's positions. */
  add(from: Float64Array, move: Move, shift: readonly number[] = []): void {
    this.shift = shift;
    for (let axis = 0; axis < AXIS_COUNT; axis++) {
      this.reach(axis, from[axis]);
      this.reach(axis, move.to[axis]);
    }
    if (move.kind === ARC) visitBulges(from, move, this.reach);
  }

  private readonly reach = (axis: number, unshifted: number): void => {
    const position = unshifted + (this.shift[axis] ?? 0);
    if (position < this.min[axis]) this.min[axis] = position;
    if (position > this.max[axis]) this.max[axis] = position;
  };
}
