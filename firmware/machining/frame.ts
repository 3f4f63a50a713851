// Between a program's coordinates and the machine's: machine = transform(word × scale) + origin.
import { AXIS_COUNT, AXIS_NAMES } from "../machine/machine.ts";
import type { Block } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { AXIS_WORDS } from "../program/letters.ts";
import type { Plane } from "./toolpath.ts";
import type { Transform } from "./transform.ts";

/** A rotation moves nothing, so until the next move in its plane the tool is not where its last words now lead. */
interface Kept {
  readonly programmed: Float64Array;
  readonly at: Float64Array;
}

interface Mapping {
  readonly forward: Transform;
  readonly backward: Transform;
  readonly kept?: Kept;
}

export class Frame {
  /** Undefined without scaling, rotation or mirror. */
  mapping: Mapping | undefined = undefined;
  /** Everything below in one array, so that one copy saves it. */
  readonly state = new Float64Array(6 * AXIS_COUNT);
  /** Millimetres or degrees for each unit of a word. */
  readonly scale = this.part(0).fill(1);
  /** The sum of the three offsets. Call `update` after changing one. */
  readonly origin = this.part(1);
  readonly work = this.part(2);
  /** G92 and G52. */
  readonly shift = this.part(3);
  readonly tool = this.part(4);
  /** What rounding took from the last incremental move, given back in the next (Kahan summation). */
  private readonly carry = this.part(5);

  update(): void {
    for (let axis = 0; axis < AXIS_COUNT; axis++)
      this.origin[axis] = this.work[axis] + this.shift[axis] + this.tool[axis];
  }

  /** Replaces the scaling, rotation and mirror by these steps, in this order. The tool stays at `position`. */
  transform(steps: readonly (Transform | undefined)[], position: Float64Array): void {
    let forward: Transform | undefined;
    for (const step of steps) if (step) forward = forward?.followedBy(step) ?? step;
    const kept = forward?.mixedAxes ? { programmed: this.programmed(position), at: position.slice() } : undefined;
    this.mapping = forward && { forward, backward: forward.inverse(), kept };
  }

  /** Call after each move, while there is a mapping. */
  movedTo(position: Float64Array): void {
    if (this.mapping?.kept && !this.keptAt(position)) this.mapping = { ...this.mapping, kept: undefined };
  }

  /**
   * Moves `point`, in machine coordinates, to where the block's axis words say. Other axes stay, unless a rotation
   * mixes them in. `incremental` may be a bit for each axis.
   */
  resolve(block: Block, incremental: boolean | number, point: Float64Array): void {
    const steps = incremental === true ? AXIS_WORDS : incremental || 0;
    if (this.mapping) return this.resolveMapped(block, steps, point, this.mapping);
    const { scale, origin, carry } = this;
    const values = block.values;
    for (let axis = 0, words = block.words & AXIS_WORDS; words !== 0; axis++, words >>= 1) {
      if ((words & 1) === 0) continue;
      if ((steps >> axis) & 1) {
        const step = values[axis] * scale[axis] + carry[axis];
        const sum = point[axis] + step;
        carry[axis] = step - (sum - point[axis]);
        point[axis] = sum;
      } else point[axis] = values[axis] * scale[axis] + origin[axis];
    }
  }

  /** Shifts the origin so that `position` reads as the block's axis words. */
  shiftToRead(block: Block, position: Float64Array): void {
    const named = position.slice();
    this.resolve(block, false, named);
    named.forEach((value, axis) => (this.shift[axis] += position[axis] - value));
    this.mapping &&= { ...this.mapping, kept: undefined };
    this.update();
  }

  /** A level on one axis, as a cycle names it. */
  toMachine(axis: number, word: number): number {
    const forward = this.mapping?.forward;
    const mm = word * this.scale[axis];
    if (!forward) return mm + this.origin[axis];
    if (forward.mixedAxes & (1 << axis))
      throw new ProgramError(`${AXIS_NAMES[axis]} cannot name a level while its plane is rotated. End the rotation.`);
    return mm * forward.factor(axis) + forward.offset[axis] + this.origin[axis];
  }

  /** The word that would name this machine position. */
  toProgram(axis: number, position: Float64Array): number {
    return (this.mapping ? this.programmed(position)[axis] : position[axis] - this.origin[axis]) / this.scale[axis];
  }

  /** The machine position of a point in the program's millimetres. */
  place(programMm: ArrayLike<number>): Float64Array {
    const point = new Float64Array(AXIS_COUNT);
    point.set(programMm);
    this.mapping?.forward.map(point);
    for (let axis = 0; axis < AXIS_COUNT; axis++) point[axis] += this.origin[axis];
    return point;
  }

  /** A machine position in the program's millimetres. */
  programmed(position: Float64Array): Float64Array {
    const point = this.unplace(position);
    const { mapping } = this;
    if (mapping?.kept && this.keptAt(position))
      for (let axis = 0; axis < 3; axis++)
        if (mapping.forward.mixedAxes & (1 << axis)) point[axis] = mapping.kept.programmed[axis];
    return point;
  }

  /** The machine position that lies this far, in the program's millimetres, from another. */
  step(from: Float64Array, xMm: number, yMm: number, zMm = 0): Float64Array {
    const point = new Float64Array(AXIS_COUNT);
    point[0] = xMm;
    point[1] = yMm;
    point[2] = zMm;
    this.mapping?.forward.turn(point);
    for (let axis = 0; axis < AXIS_COUNT; axis++) point[axis] += from[axis];
    return point;
  }

  /** -1 where the plane is seen in a mirror, so that arcs turn the other way. */
  handedness(plane: Plane): 1 | -1 {
    return this.mapping && this.mapping.forward.area(plane) < 0 ? -1 : 1;
  }

  /** What a radius in the plane is multiplied by. Refuses where a circle would not stay one. */
  magnification(plane: Plane): number {
    const forward = this.mapping?.forward;
    if (!forward) return 1;
    if (forward.keepsCircles(plane)) return Math.sqrt(Math.abs(forward.area(plane)));
    throw new ProgramError(
      `an arc cannot be cut while the ${plane} plane is scaled unevenly, or tilted by a rotation. End that first.`,
    );
  }

  private resolveMapped(block: Block, steps: number, point: Float64Array, { forward, backward, kept }: Mapping): void {
    const words = block.words & AXIS_WORDS;
    const mixed = words & forward.mixedAxes;
    // A step counts from where the tool really is.
    const program = mixed & steps ? this.unplace(point) : this.programmed(point);
    for (let axis = 0; words >> axis; axis++)
      if ((words >> axis) & 1)
        program[axis] = block.values[axis] * this.scale[axis] + ((steps >> axis) & 1 ? program[axis] : 0);
    forward.map(program);
    const moved = mixed ? words | forward.mixedAxes : words;
    for (let axis = 0; moved >> axis; axis++) if ((moved >> axis) & 1) point[axis] = program[axis] + this.origin[axis];
    // The words may lead to just where the tool stands, and then no move will end the wait.
    if (kept && mixed && this.keptAt(point)) this.mapping = { forward, backward };
  }

  private unplace(position: Float64Array): Float64Array {
    const point = position.slice();
    for (let axis = 0; axis < AXIS_COUNT; axis++) point[axis] -= this.origin[axis];
    return this.mapping?.backward.map(point) ?? point;
  }

  private keptAt(position: Float64Array): boolean {
    const { forward, kept } = this.mapping as Required<Mapping>;
    return kept.at.every((value, axis) => !(forward.mixedAxes & (1 << axis)) || value === position[axis]);
  }

  private part(index: number): Float64Array {
    return this.state.subarray(index * AXIS_COUNT, (index + 1) * AXIS_COUNT);
  }
}
