// Switching cutter compensation on and off, for any dialect.
import type { Cnc } from "./cnc.ts";
import { type CompensationStyle, Heading, Offset } from "./compensation.ts";
import type { Vector } from "./element.ts";
import type { Modes } from "./modes.ts";
import { PLANES } from "./toolpath.ts";

/** For each of a lathe tool's directions 0-9. */
const TIP_Z = [0, 1, -1, -1, 1, 1, 0, -1, 0, 0];
const TIP_X = [0, 1, 1, -1, -1, 0, 1, 0, -1, 0];

/** While it is on, this changes the side, the radius or the style. A negative radius swaps the side. */
export function compensate(
  cnc: Cnc,
  side: Modes["compensation"],
  radiusMm: number,
  style: CompensationStyle,
  tipDirection = 0,
): void {
  const { modes, frame } = cnc;
  const left = side === "off" ? 0 : side === "left" ? 1 : -1;
  const hand = style.swapsInMirror ? frame.handedness(modes.plane) : 1;
  const tip = left !== 0 && modes.plane === "ZX" && tipDirection ? tipOf(cnc, tipDirection, radiusMm) : undefined;
  modes.compensation = side;
  cnc.outbox.stage(new Offset(left * hand * radiusMm, modes.plane, style, tip));
}

/** Call before compensation ends: the last move stops as if one that goes this way, as programmed, came next. */
export function endToward({ frame, modes, outbox, position }: Cnc, u: number, v: number): void {
  const axes = PLANES[modes.plane];
  const way = new Float64Array(position.length);
  way[axes[0]] = u;
  way[axes[1]] = v;
  frame.mapping?.forward.turn(way);
  const length = Math.hypot(...way);
  if (length > 0) outbox.stage(new Heading({ u: way[axes[0]] / length, v: way[axes[1]] / length }));
}

/** From the centre of a lathe tool's nose to the point that its offsets measure: u is Z, and v is X as a radius. */
export function tipOf({ frame }: Cnc, direction: number, radiusMm: number): Vector {
  const along = (axis: number): number => Math.abs(radiusMm) * Math.sign(frame.mapping?.forward.factor(axis) ?? 1);
  return { u: (TIP_Z[direction] ?? 0) * along(2), v: (TIP_X[direction] ?? 0) * along(0) };
}
