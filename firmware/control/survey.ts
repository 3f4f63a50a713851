// What a run without motion has seen so far: how far the path reaches, its tools and its warnings.
import { AXIS_COUNT } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import type { Frame } from "../machining/frame.ts";
import { ARC, RAPID, type Action, type Move } from "../machining/toolpath.ts";
import { visitBulges } from "../motion/travel.ts";
import type { Finding } from "./preflight.ts";

/** The cuts in work coordinates; the cuts at the tool's tip, as they lie on the table; every move in machine coordinates. */
export const [CUTS, TIPS, TRAVEL] = [0, 1, 2];
const MOST_TOOLS = 40;
const MOST_WARNINGS = 5;

export class Survey {
  /** For each of the three boxes and each axis, the least and then the greatest. */
  private readonly bounds = new Float64Array(6 * AXIS_COUNT).map((_, index) => (index & 1 ? -Infinity : Infinity));
  private cutting = false;
  private readonly axisCount: number;
  /** Where the last move ended, in machine coordinates. */
  readonly position: Float64Array;
  /** In the order of their first use. */
  readonly tools: number[] = [];
  /** The first few. */
  readonly warnings: Finding[] = [];
  /** Of the main program, from 0 to 1. */
  share = 0;

  constructor({ position, fittedAxes }: Cnc) {
    this.position = position.slice();
    this.axisCount = 32 - Math.clz32(fittedAxes);
  }

  /** Infinity while there has been no such move. */
  least(box: number, axis: number): number {
    return this.bounds[2 * (box * AXIS_COUNT + axis)];
  }

  greatest(box: number, axis: number): number {
    return this.bounds[2 * (box * AXIS_COUNT + axis) + 1];
  }

  move(move: Move, frame: Frame): void {
    const { position } = this;
    const { to, kind } = move;
    const begins = kind !== RAPID && !this.cutting;
    this.cutting = kind !== RAPID;
    const first = this.bounds[2 * TRAVEL * AXIS_COUNT] === Infinity;
    for (let axis = this.axisCount; axis--;) {
      if (begins) this.reach(axis, position[axis], frame);
      if (first || to[axis] !== position[axis]) this.reach(axis, to[axis], frame);
    }
    if (kind === ARC) visitBulges(position, move, (axis, at) => this.reach(axis, at, frame));
    position.set(to);
  }

  act(action: Action, program: string): void {
    const { tools, warnings } = this;
    if (action.type === "warning" && warnings.length < MOST_WARNINGS)
      warnings.push({ program, line: action.line, column: 0, message: action.text });
    if (action.type === "tool" && action.tool > 0 && !tools.includes(action.tool) && tools.length < MOST_TOOLS)
      tools.push(action.tool);
  }

  private reach(axis: number, at: number, frame: Frame): void {
    const { bounds } = this;
    for (let box = this.cutting ? CUTS : TRAVEL; box <= TRAVEL; box++) {
      const value = box === TRAVEL ? at : at - (box === TIPS ? frame.tool : frame.origin)[axis];
      const index = 2 * (box * AXIS_COUNT + axis);
      if (value < bounds[index]) bounds[index] = value;
      if (value > bounds[index + 1]) bounds[index + 1] = value;
    }
  }
}
