// Reads a program's three runs side by side, and gives its path with what each coordinate counts from. Every cut is checked
// against the run with the setup's own offsets, so a path that depends on them in any other way is found out.
import { ARC, type Move, PLANES, RAPID } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, startOf } from "../../firmware/trace/offline.ts";
import { displaced, type Plan, type Spot, spotOf } from "./bases.ts";
import { type Deed, type Item, Items, type MoveItem, type Place } from "./items.ts";

const SAME_MM = 1e-5;
const NO_LENGTH_MM = 1e-7;

/** The plan cannot give this program exactly. */
export class Inexact {
  constructor(readonly place: Place) {}
}

export interface Step extends Omit<MoveItem, "zero"> {
  readonly to: Spot;
  /** For X, Y and Z: the work offset's value where the program itself has set it. */
  readonly given: readonly (number | undefined)[];
}

/** A step's `move` has its centre as `to.at` has its end: with the setup's offsets. */
export function* lockstep(job: Job, plan: Plan): Generator<Step | Deed> {
  const runs: Items[] = [];
  let place: Place = { program: job.name, line: 1 };
  try {
    for (const each of [job, displaced(job, plan, 1), displaced(job, plan, 2)]) runs.push(new Items(each));
    const [real, once, twice] = runs;
    let from = startOf(job);
    let displacedFrom = once.cnc.position.slice();
    let realFrom = from;
    let realAt = from;
    /** Rapids may differ, as when a cycle returns to the higher of two levels. */
    const nextReal = (): Item | undefined => {
      for (;;) {
        const item = real.next();
        if (item?.type !== "move") return item;
        [realFrom, realAt] = [realAt, item.move.to];
        if (isCut(realFrom, item.move, realAt)) return item;
      }
    };

    for (let item; (item = once.next());) {
      const other = twice.next();
      place = item;
      if (item.type !== "move") {
        const deed = nextReal();
        if (!sameDeed(item, other) || !sameDeed(item, deed)) throw new Inexact(place);
        yield deed as Deed;
        continue;
      }
      const { move, zero } = item;
      const to = other?.type === "move" && other.move.kind === move.kind && spotOf(move.to, other.move.to);
      if (!to) throw new Inexact(place);
      if (move.kind === ARC) {
        const [u, v] = PLANES[move.plane];
        move.centerU += from[u] - displacedFrom[u];
        move.centerV += from[v] - displacedFrom[v];
      }
      if (isCut(from, move, to.at)) {
        const cut = nextReal();
        if (cut?.type !== "move" || !near(from, realFrom) || !near(to.at, realAt) || !sameCurve(move, cut.move))
          throw new Inexact(place);
        move.feed = cut.move.feed;
      }
      const given = [0, 1, 2].map((axis) => (zero[axis] === other.zero[axis] ? zero[axis] : undefined));
      yield { ...item, to, given };
      [from, displacedFrom] = [to.at, move.to];
    }
    if (twice.next() || nextReal()) throw new Inexact(place);
  } catch (error) {
    // The survey has met every refusal that the setup's own offsets give.
    throw error instanceof ProgramError ? new Inexact(error.line ? error : place) : error;
  } finally {
    for (const run of runs) run.close();
  }
}

function isCut(from: Float64Array, { kind }: Move, to: Float64Array): boolean {
  return kind === ARC || (kind !== RAPID && !near(from, to, NO_LENGTH_MM));
}

function near(a: Float64Array, b: Float64Array, within = SAME_MM): boolean {
  for (let axis = 0; axis < a.length; axis++) if (!(Math.abs(a[axis] - b[axis]) <= within)) return false;
  return true;
}

function sameCurve(a: Move, b: Move): boolean {
  if (a.kind !== ARC || b.kind !== ARC) return a.kind === b.kind;
  // The centre of an arc that is nearly straight, or nearly half a circle by R, is sensitive to rounding.
  const within = 100 * SAME_MM;
  const apart = Math.hypot(a.centerU - b.centerU, a.centerV - b.centerV) * Math.min(1, Math.abs(a.sweep));
  return a.plane === b.plane && apart < within && Math.abs(a.sweep - b.sweep) < within;
}

/** A text may show an offset, so it need not be the same. */
function sameDeed(a: Deed, b: Item | undefined): boolean {
  if (b?.type !== a.type) return false;
  return Object.entries(a).every(([key, value]) => key === "text" || value === b[key as keyof Item]);
}
