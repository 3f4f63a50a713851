// A restart's way onto the path, on a lathe: clear of the work, along the bed, and in again.
import { ProgramError } from "../../program/error.ts";
import { X, Z } from "../../program/letters.ts";
import type { Cnc } from "../cnc.ts";
import { distance } from "../element.ts";
import { CLEARANCE_MM, wayClear } from "./clearance.ts";
import { flat } from "./legs.ts";

export interface Approach {
  /** Rapids before the tool change, and after it. */
  readonly out: readonly Float64Array[];
  readonly across: readonly Float64Array[];
  /** Rapids with the spindle on. The rest of the way is a feed. */
  readonly inward: readonly Float64Array[];
}

/** What the program did before its start point. */
export interface Reach {
  readonly outerX: number;
  /** The highest Z that a feed passed. */
  readonly frontZ: number;
}

/** Before a tool change, the tool stays out. */
export function turningApproach(
  cnc: Cnc,
  loadedTool: number,
  from: Float64Array,
  to: Float64Array,
  reach: Reach,
  changing: boolean,
): Approach {
  const { tables, machine, frame, tool } = cnc;
  const limit = machine.axes[X]?.max ?? 0;
  const outerX = Number.isFinite(limit) ? limit : reach.outerX;
  const frontZ = Math.max(frame.origin[Z], reach.frontZ);
  // Machine zero is where a program sends the tool to be clear.
  const out = wayClear(tables, loadedTool, from, outerX, from[X] === 0 && from[Z] === 0 ? -Infinity : frontZ);
  if (!out)
    throw new ProgramError(
      `tool ${loadedTool} has no tip direction, so the way out of the work is not known. Jog it clear to machine Z ${cnc.showLength(frontZ)} or beyond first.`,
    );
  if (changing)
    return { out: out.slice(1), across: [to.map((value, axis) => (axis === X ? outerX : value))], inward: [] };
  const way = wayClear(tables, tool, to, outerX, frontZ)?.reverse();
  if (!way)
    throw new ProgramError(
      `tool ${tool} has no tip direction, so it is not known whether it works in a bore. Give it one, or start at the tool.`,
    );
  const last = way[Math.max(0, way.length - 2)];
  const share = Math.min(1, CLEARANCE_MM / distance(flat(last), flat(to)));
  const near = to.map((value, axis) => value + (last[axis] - value) * share);
  return { out: out.slice(1), across: way.slice(0, 1), inward: [...way.slice(1, -1), near] };
}
