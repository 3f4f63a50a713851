// Where the program takes the tool to be, and where a block's words lead. The two positions differ while a change of
// offset waits to be made good.
import { AXIS_COUNT } from "../../machine/machine.ts";
import type { Task } from "../../machining/codes.ts";
import { turnTo } from "../../machining/moves.ts";
import type { Block } from "../../program/block.ts";
import { AXIS_WORDS, ROTARY_WORDS, Z } from "../../program/letters.ts";
import { type Fadal, ZEROS } from "./modes.ts";

export const FIXTURES = 48;
export const OFFSETS = 99;
/** The row of the work offset table that holds home, which is the zero of E0. */
export const HOME_ROW = 0;
const MAX_TURN_DEGREES = 1080;
const SAME_PLACE = 1e-7;

/** Millimetres or degrees in one unit of the axis's words. */
export function unitOf(cnc: Fadal, axis: number): number {
  return axis < 3 ? cnc.unitMm : 1;
}

export function differ(a: ArrayLike<number>, b: ArrayLike<number>, axes = AXIS_WORDS): boolean {
  for (let axis = 0; axis < AXIS_COUNT; axis++)
    if (axes & (1 << axis) && Math.abs(a[axis] - b[axis]) > SAME_PLACE) return true;
  return false;
}

export function isNegative(word: number): boolean {
  return word < 0 || Object.is(word, -0);
}

/** In machine coordinates. */
export function programmedPoint({ position, modes }: Fadal): Float64Array {
  const { lag, intent } = modes;
  return lag === ZEROS && intent.step === ZEROS
    ? position.slice()
    : position.map((value, axis) => value + lag[axis] + intent.step[axis]);
}

/** The programmed point after these axis words of the block. */
export function pointAfter(cnc: Fadal, block: Block, axes: number): Float64Array {
  const { frame } = cnc;
  const { incremental } = cnc.modes.intent;
  const from = programmedPoint(cnc);
  const to = from.slice();
  if (axes === 0) return to;
  // A cycle's Z, for one, is not the move's.
  const { words } = block;
  block.words &= axes | ~AXIS_WORDS;
  frame.resolve(block, incremental & AXIS_WORDS, to);
  block.words = words;
  for (let axis = 3; axes & ROTARY_WORDS && axis < AXIS_COUNT; axis++) {
    if (!(axes & (1 << axis))) continue;
    const size = Math.abs(block.values[axis]);
    if (!(incremental & (1 << axis))) {
      const mirrored = (cnc.modes.mirroredAxes & (1 << axis)) !== 0;
      to[axis] = turnedTo(block, axis, from[axis], frame.toMachine(axis, size), mirrored);
    } else if (size > MAX_TURN_DEGREES)
      throw block.error(axis, `one block turns at most ${MAX_TURN_DEGREES} degrees. Split ${block.show(axis)}.`);
  }
  return to;
}

/** An absolute rotary word's size is the angle, and its sign the way to turn. */
export function turnedTo(block: Block, axis: number, from: number, angle: number, mirrored: boolean): number {
  if (Math.abs(block.values[axis]) > 360)
    throw block.error(axis, `${block.show(axis)} is not an angle from 0 to 360. For more than a turn, use G91.`);
  return turnTo(from, angle, isNegative(block.values[axis]) === mirrored ? 1 : -1);
}

/** Turns a programmed point into the end of a move that names `axes`. The others keep their lag. */
export function takeUp(cnc: Fadal, point: Float64Array, axes: number): Float64Array {
  settle(cnc, axes);
  const { modes } = cnc;
  modes.intent.step = ZEROS;
  if (modes.lag !== ZEROS) modes.lag.forEach((lag, axis) => (point[axis] -= lag));
  return point;
}

/** These axes are about to go where the program says, so nothing is left to make good on them. */
export function settle({ modes }: Fadal, axes: number): void {
  if (axes & (1 << Z)) modes.zSuspended = false;
  modes.lag = without(modes.lag, axes);
  modes.intent.step = without(modes.intent.step, axes);
}

function without(offsets: readonly number[], axes: number): readonly number[] {
  return offsets === ZEROS ? ZEROS : plus(offsets, (axis) => (axes & (1 << axis) ? -offsets[axis] : 0));
}

/** Gives ZEROS itself for a result of all zeros, which makes that cheap to test for. */
export function plus(offsets: readonly number[], more: (axis: number) => number): readonly number[] {
  const sum = offsets.map((value, axis) => value + more(axis));
  return differ(sum, ZEROS) ? sum : ZEROS;
}

/** Holds the reading of the program until the tool has caught up. Compensation must read ahead, so it cannot wait. */
export function* waitForMachine(cnc: Fadal): Task {
  if (cnc.modes.compensation === "off") yield { type: "position", line: cnc.flow.line };
}
