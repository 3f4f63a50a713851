// What a coordinate counts from. To find out, the program is run twice more, with each offset, each tool length and the
// start displaced by an amount of its own: once, and then twice. How far a coordinate moves names what it depends on.
import { AXIS_NAMES } from "../../firmware/machine/machine.ts";
import type { Point } from "../../firmware/machine/setup.ts";
import { mmPer } from "../../firmware/machining/tables.ts";
import type { Job } from "../../firmware/trace/offline.ts";

/** Bases 1 to 6 are G54 to G59, the only work offsets that Grbl has. */
export const MACHINE = 0;
export const SLOTS = [1, 2, 3, 4, 5, 6];
/** Wherever the tool stands when the program begins. */
export const START = 7;

// Roots of primes, so that no sum of them passes for another. The work lies far below the start, as it does on a machine.
const BASE_MM = [0, ...[2, 3, 5, 7, 11, 13].map((prime) => -1000 - Math.sqrt(prime) / 10), -30 - Math.sqrt(17)];
const BY_AXIS = [Math.sqrt(19) / 4, Math.sqrt(23) / 4, 1];
const LENGTH_MM = -Math.sqrt(29) / 500;
const MOST_LENGTH_ROW = 9999;
const SAME_MM = 1e-8;

/** A point of the path. */
export interface Spot {
  /** In machine coordinates, with the offsets as the setup has them. */
  readonly at: Float64Array;
  /** For X, Y and Z. */
  readonly bases: readonly number[];
  /** The row of the tool table whose length is in Z; negative where it is subtracted. */
  readonly length: number;
}

export interface Plan {
  /** Which of G54 to G59 stands for each row of the work offset table. */
  readonly slots: ReadonlyMap<number, number>;
  /** The bases at the start. A slot in place of START takes the tool to stand where the setup says, in that offset. */
  readonly start: readonly number[];
  /** The rows of the tool table to tell apart. */
  readonly lengths: ReadonlySet<number>;
}

export function displaced(job: Job, { slots, start, lengths }: Plan, times: number): Job {
  const { setup } = job;
  const scale = times / mmPer(setup.units ?? job.machine.units);
  const moved = (point: Point | undefined, byMm: (axis: number) => number): Point => ({
    ...point,
    ...Object.fromEntries(
      BY_AXIS.map((share, axis) => {
        const name = AXIS_NAMES[axis] as keyof Point;
        return [name, (point?.[name] ?? 0) + scale * share * byMm(axis)];
      }),
    ),
  });
  const [work, tools] = [{ ...setup.work }, { ...setup.tools }];
  // Where the other rows count from row 0, they move with it.
  const homeMm = job.dialect.loadWork ? BASE_MM[slots.get(0) ?? MACHINE] : 0;
  for (const [row, slot] of slots) work[row] = moved(work[row], () => BASE_MM[slot] - (row === 0 ? 0 : homeMm));
  for (const row of lengths)
    tools[row] = { ...tools[row], length: (tools[row]?.length ?? 0) + scale * row * LENGTH_MM };
  return { ...job, setup: { ...setup, work, tools, start: moved(setup.start, (axis) => BASE_MM[start[axis]]) } };
}

/** From where a point is in the two runs. Undefined if it counts from no one base. */
export function spotOf(once: Float64Array, twice: Float64Array): Spot | undefined {
  const at = once.slice();
  const bases = [];
  let length = 0;
  for (let axis = 0; axis < 3; axis++) {
    const movedMm = (twice[axis] - once[axis]) / BY_AXIS[axis];
    const rowFor = (baseMm: number): number => (axis === 2 ? Math.round((movedMm - baseMm) / LENGTH_MM) + 0 : 0);
    const base = BASE_MM.findIndex(
      (mm) => Math.abs(rowFor(mm)) <= MOST_LENGTH_ROW && Math.abs(movedMm - mm - rowFor(mm) * LENGTH_MM) < SAME_MM,
    );
    if (base < 0) return undefined;
    bases.push(base);
    length = rowFor(BASE_MM[base]);
    at[axis] -= BASE_MM[base] * BY_AXIS[axis] + length * LENGTH_MM;
  }
  for (let axis = 3; axis < at.length; axis++) if (Math.abs(twice[axis] - once[axis]) > SAME_MM) return undefined;
  return { at, bases, length };
}

/** For telling a rise from a fall where the bases differ: the start and machine zero are taken to be above the work. */
export function likelyHeight({ at, bases }: Spot): number {
  return at[2] + Math.trunc(BASE_MM[bases[2]]);
}
