// The first reading of a program to convert: whether it can be, and which offsets it uses.
import type { Units } from "../../firmware/machine/machine.ts";
import { RAPID } from "../../firmware/machining/toolpath.ts";
import { Travel } from "../../firmware/motion/travel.ts";
import { type Job, startOf } from "../../firmware/trace/offline.ts";
import { workName } from "../check/sheet.ts";
import { Items } from "./items.ts";

export interface Survey {
  /** Those of the first move. */
  readonly units: Units;
  /** The names of the work offsets, by row. */
  readonly works: ReadonlyMap<number, string>;
  /** The work offset of the first cut. */
  readonly firstRow: number | undefined;
  /** The rows of the tool table whose lengths apply. */
  readonly lengths: ReadonlySet<number>;
  /** A bit for each rotary axis that turns. */
  readonly rotaryAxes: number;
  readonly onceAt: number | undefined;
}

/** Throws the program's refusal. */
export function survey(job: Job): Survey {
  const works = new Map<number, string>();
  const lengths = new Set<number>();
  const travel = new Travel(job.machine);
  const at = startOf(job);
  let units: Units | undefined;
  let firstRow: number | undefined;
  let rotaryAxes = 0;
  const items = new Items(job, (cnc, move) => {
    const { work } = cnc.modes;
    const cuts = move !== undefined && move.kind !== RAPID;
    // Row 0 is a control's home. Unless the program cuts from there, it is only where the machine parks.
    if (!works.has(work) && (cuts || work > 0)) works.set(work, workName(cnc));
    if (cuts) firstRow ??= work;
    const length = job.dialect.lengthRow?.(cnc) ?? 0;
    if (length > 0) lengths.add(length);
    if (!move) return;
    units ??= cnc.modes.units;
    travel.check(at, move);
    for (let axis = 3; axis < at.length; axis++) if (move.to[axis] !== at[axis]) rotaryAxes |= 1 << axis;
    at.set(move.to);
  });
  try {
    while (items.next());
  } finally {
    items.close();
  }
  return { units: units ?? items.cnc.modes.units, works, firstRow, lengths, rotaryAxes, onceAt: items.onceAt };
}
