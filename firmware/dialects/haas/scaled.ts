// Under G51 an absolute point is rounded to the least increment, after scaling and before any rotation.
import { targetOf } from "../../machining/moves.ts";
import { PLANES } from "../../machining/toolpath.ts";
import type { Block } from "../../program/block.ts";
import { R } from "../../program/letters.ts";
import { incrementsPerUnit, roundTo } from "./common/numbers.ts";
import type { Mill } from "./modes.ts";

const SAME_PLACE_MM = 1e-7;

/** The word that scales to a whole number of increments, nearest to what this one scales to. */
export function roundedWord(cnc: Mill, axis: number, word: number): number {
  const { scaling } = cnc.modes;
  if (!scaling) return word;
  const [factor, offset] = [scaling.factor(axis), scaling.offset[axis] / cnc.unitMm];
  return (roundTo(word * factor + offset, incrementsPerUnit(cnc)) - offset) / factor;
}

/** As `targetOf`. Steps are not rounded, since their errors would add up. */
export function roundedTarget(cnc: Mill, block: Block): Float64Array {
  const { modes, position } = cnc;
  const { values } = block;
  const exact = targetOf(cnc, block);
  if (!modes.scaling || modes.incremental || modes.machineCoordinatesOnce) return exact;
  const written = values.slice(0, 3);
  // A full circle that begins between two increments must end there too.
  const [u, v] = PLANES[modes.plane];
  const stays = Math.hypot(exact[u] - position[u], exact[v] - position[v]) < SAME_PLACE_MM;
  for (let axis = 0; axis < 3; axis++)
    if (block.has(axis) && !(stays && (axis === u || axis === v))) values[axis] = roundedWord(cnc, axis, values[axis]);
  const rounded = targetOf(cnc, block);
  written.forEach((value, axis) => (values[axis] = value));
  return rounded;
}

/** Fits the R of a half circle to its rounded ends. A chord one increment short would move its centre by a hundred. */
export function keepHalfCircle(cnc: Mill, block: Block, to: Float64Array): void {
  const { modes, position, unitMm } = cnc;
  if (!modes.scaling || !block.has(R)) return;
  const [u, v] = PLANES[modes.plane];
  const factor = modes.scaling.factor(u);
  const half = Math.hypot(to[u] - position[u], to[v] - position[v]) / (2 * unitMm);
  if (Math.abs(Math.abs(block.values[R]) * factor - half) < 0.75 / incrementsPerUnit(cnc))
    block.values[R] = (Math.sign(block.values[R]) * half) / factor;
}
