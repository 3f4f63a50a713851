// Between a program's coordinates and the machine's: machine = word × scale + origin, on each axis.
// Every conversion goes through `resolve`, `toMachine` and `toProgram`, so a rotation or a mirror has one place to go.
import { AXIS_COUNT } from "../machine/machine.ts";
import type { Block } from "../program/block.ts";
import { AXIS_WORDS } from "../program/letters.ts";

export class Frame {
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

  /** Moves `point`, in machine coordinates, to where the block's axis words say. Other axes stay. */
  resolve(block: Block, incremental: boolean, point: Float64Array): void {
    const { scale, origin, carry } = this;
    const values = block.values;
    for (let axis = 0, words = block.words & AXIS_WORDS; words !== 0; axis++, words >>= 1) {
      if ((words & 1) === 0) continue;
      if (incremental) {
        const step = values[axis] * scale[axis] + carry[axis];
        const sum = point[axis] + step;
        carry[axis] = step - (sum - point[axis]);
        point[axis] = sum;
      } else point[axis] = values[axis] * scale[axis] + origin[axis];
    }
  }

  toMachine(axis: number, word: number): number {
    return word * this.scale[axis] + this.origin[axis];
  }

  /** The word that would name this machine position. */
  toProgram(axis: number, position: Float64Array): number {
    return (position[axis] - this.origin[axis]) / this.scale[axis];
  }

  private part(index: number): Float64Array {
    return this.state.subarray(index * AXIS_COUNT, (index + 1) * AXIS_COUNT);
  }
}
