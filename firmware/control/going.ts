// A rapid to a place of the operator's choice, such as the park position, by a way that clears the work first.
import type { Point } from "../machine/setup.ts";
import type { Cnc } from "../machining/cnc.ts";
import { wayClear } from "../machining/turning/clearance.ts";
import { ProgramError } from "../program/error.ts";
import { Refusal, type Procedure } from "./alarm.ts";
import { refuseToCut } from "./interlocks.ts";
import { checkTravel } from "./probing.ts";
import type { Rig } from "./rig.ts";
import { axesOf } from "./values.ts";

const X = 0;
const Z = 2;

/** The corners of the way to a machine position. Throws a Refusal. */
export function wayTo(rig: Rig, cnc: Cnc, position: Point): Float64Array[] {
  const { axes, machine, switches } = rig;
  refuseToCut(rig);
  if (switches.lockZ) throw new Refusal("Z is locked. Switch the lock off first.");
  const given = Object.fromEntries(axesOf(position, machine));
  const here = axes.position();
  const to = axes.changed(given);
  // A mill's tool leaves upward, and a lathe's outward. That axis stays there unless the position names it.
  const out = cnc.dialect.turning ? X : Z;
  const limit = machine.axes[out]?.max ?? here[out];
  const clear = Number.isFinite(limit) ? limit : Math.max(here[out], to[out]);
  const at = (point: Float64Array): Float64Array => point.map((value, axis) => (axis === out ? clear : value));
  const leave = cnc.dialect.turning ? wayClear(cnc.tables, cnc.tool, here, clear, cnc.frame.origin[Z]) : [at(here)];
  if (!leave) throw new Refusal("No way out of the work is known for this tool. Jog it clear first.");
  const way = [...leave, at(to), ...(out in given ? [to] : [])];
  try {
    for (const corner of way) checkTravel(rig, corner);
  } catch (error) {
    throw error instanceof ProgramError ? new Refusal(`Nothing moved: ${error.message}`) : error;
  }
  return way;
}

export function* follow({ axes }: Rig, way: readonly Float64Array[]): Procedure {
  for (const corner of way) yield* axes.rapid(corner);
}
