// Stock removal down to a profile: in parallel strokes, or by repeating the profile itself.
import { ProgramError } from "../../program/error.ts";
import { Z } from "../../program/letters.ts";
import type { Vector } from "../element.ts";
import { atLevel, boundaryOf, partOf, withAllowance } from "./boundary.ts";
import { checkCount, feedLeg, type Leg, Quadrant, rapidLeg, SAME_MM, shifted, type StrokeAxis } from "./legs.ts";

/** What words rounded to their last digit may make a profile turn back. */
const ROUNDING_MM = 0.006;

export interface Roughing {
  /** Where the cycle starts and ends. The stock reaches no further than this. */
  readonly start: Vector;
  /** Its first leg leads in from the start. */
  readonly profile: readonly Leg[];
  readonly axis: StrokeAxis;
  readonly depthMm: number;
  readonly backOffMm: number;
  /** The profile is shifted by this, for the finishing tool. */
  readonly allowance: Vector;
  /** The strokes leave this much more, for a pass of its own. */
  readonly semiFinish: Vector;
  /** Type II: the profile may dip, and each stroke ends by following it. */
  readonly pockets: boolean;
  /** The nose radius for which the profile is compensated. */
  readonly noseMm: number;
}

/** A point of the boundary, on the leg with this index. */
interface Spot extends Vector {
  readonly index: number;
}

/** Where one level runs above the boundary. */
interface Stroke {
  readonly level: number;
  readonly entry: Spot;
  readonly exit: Spot;
}

/** Refuses a bad profile at once; the legs are worked out as they are taken. */
export function roughing(job: Roughing): Iterable<Leg> {
  const { profile, axis, pockets } = job;
  const [along, across] = axis === Z ? "ZX" : "XZ";
  const upright = new Quadrant(axis);
  const origin = upright.into(job.start);
  const points = profile.map((leg) => upright.into(feedLeg(leg)));
  const length = points[points.length - 1].u - points[0].u;
  if (Math.abs(length) < SAME_MM)
    throw new ProgramError(`the profile has no length along ${along}. Check the blocks from P to Q.`);
  const depths = points.slice(0, -1).map(({ v }) => origin.v - v);
  const deepest = pockets ? depths.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)) : depths[0];
  if (Math.abs(deepest) < SAME_MM)
    throw new ProgramError(`block P must move ${across} from the start to the profile. Start clear of the stock.`);
  const slackMm = ROUNDING_MM + 2 * job.noseMm;
  if (pockets && depths.some((depth) => depth * Math.sign(deepest) < -slackMm))
    throw new ProgramError(`only the profile's last block may pass the ${across} of the start. Start further out.`);
  checkCount(Math.abs(deepest), job.depthMm, "passes");

  const quadrant = new Quadrant(axis, Math.sign(length), Math.sign(deepest));
  const local = {
    ...job,
    start: quadrant.into(job.start),
    profile: profile.map((leg) => quadrant.into(leg)),
    allowance: quadrant.into(job.allowance),
    semiFinish: quadrant.into(job.semiFinish),
  };
  const { start } = local;
  const [first] = local.profile;
  // A lead-in that cuts on its way along shapes the part. One that is a rapid passes through air.
  if (first.u > start.u + slackMm) local.profile.unshift(first.rapid ? { u: start.u, v: first.v } : start);
  const shape = boundaryOf(local.profile, { pockets, slackMm, along, across });
  return quadrant.outOf(new Rougher({ ...local, profile: shape }, first.rapid === true).legs());
}

class Rougher {
  /** The boundary of the strokes, with a wall at each end that reaches the start's level. */
  private walled: Leg[] = [];
  private at: Vector;

  constructor(
    private readonly job: Roughing,
    private readonly rapidIn: boolean,
  ) {
    this.at = job.start;
  }

  *legs(): Generator<Leg> {
    const { start, profile, allowance, semiFinish } = this.job;
    const rough = (): Leg[] => withAllowance(withAllowance(profile, allowance), semiFinish);
    const line = (this.walled = rough());
    const clearance = Math.min(start.u + allowance.u + semiFinish.u, line[0].u);
    line.unshift({ u: clearance, v: start.v }, { u: clearance, v: line[0].v });
    line.push({ u: line[line.length - 1].u, v: Math.max(start.v, line[line.length - 1].v) });

    // A stack, so that a pocket is finished before the next is begun.
    const pending = this.strokesAt(1, 0, line.length - 1);
    for (let stroke; (stroke = pending.pop());) {
      yield* this.stroke(stroke);
      pending.push(...this.strokesAt(stroke.level + 1, stroke.entry.index - 1, stroke.exit.index));
    }
    if (semiFinish.u || semiFinish.v) yield* this.follow(rough());
    yield* this.follow(withAllowance(profile, allowance));
    yield* this.crossTo(start.u, start.v);
    yield rapidLeg(start);
  }

  private heightOf(level: number): number {
    return this.job.start.v - level * this.job.depthMm;
  }

  /** Those between two corners of the boundary, the last one first. */
  private strokesAt(level: number, first: number, last: number): Stroke[] {
    const line = this.walled;
    const v = this.heightOf(level);
    const strokes: Stroke[] = [];
    let entry: Spot | undefined;
    for (let index = first + 1; index <= last; index++) {
      const below = line[index].v < v - SAME_MM;
      if (below === (entry !== undefined) || (below && line[index - 1].v < v - SAME_MM)) continue;
      const spot = { u: atLevel(line[index - 1], line[index], v).u, v, index };
      if (entry) strokes.unshift({ level, entry, exit: spot });
      entry = entry ? undefined : spot;
    }
    return strokes;
  }

  private *stroke({ level, entry, exit }: Stroke): Generator<Leg> {
    const { pockets, backOffMm, start } = this.job;
    const above = this.heightOf(level - 1);
    const overStock = Math.min(above + backOffMm, start.v);
    if (entry.index === 1) {
      yield* this.crossTo(entry.u, -Infinity);
      yield this.to(this.rapidIn ? rapidLeg(entry) : feedLeg(entry));
    } else {
      const top = this.climb(entry, -1, above);
      yield* this.crossTo(top.u, overStock);
      yield this.to(rapidLeg({ u: top.u, v: Math.min(this.at.v, overStock) }));
      yield this.to(feedLeg(top));
      yield* this.along(top, entry);
    }
    yield this.to(feedLeg(exit));
    if (pockets) yield* this.along(exit, this.climb(exit, 1, above));
    yield this.to({ u: this.at.u - (pockets ? 0 : backOffMm), v: this.at.v + backOffMm });
  }

  /** Up the boundary, forward or back, as far as `ceiling` or the next crest. */
  private climb(from: Spot, way: 1 | -1, ceiling: number): Spot {
    const line = this.walled;
    let top = from;
    for (let index = from.index; index > 1 && index < line.length; index += way) {
      const { u, v } = line[way > 0 ? index : index - 1];
      if (v < top.v - SAME_MM) break;
      if (v >= ceiling - SAME_MM) return { ...feedLeg(atLevel(line[index - 1], line[index], ceiling)), index };
      top = { u, v, index };
    }
    return top;
  }

  private *along(from: Spot, to: Spot): Generator<Leg> {
    for (let index = from.index; index <= to.index; index++)
      yield this.to(partOf(this.at, index === to.index ? to : this.walled[index], this.walled[index]));
  }

  /** One pass along the whole line. It ends high enough to go back over all of it. */
  private *follow(line: readonly Leg[]): Generator<Leg> {
    const { start, pockets } = this.job;
    const [first] = line;
    yield* this.crossTo(first.u, pockets ? start.v : -Infinity);
    this.walled = [];
    yield this.to(this.rapidIn ? rapidLeg(first) : first);
    for (const leg of line) yield this.to(leg);
    yield this.to({ u: this.at.u, v: line.reduce((most, { v }) => Math.max(most, v), start.v) });
  }

  /** Rises to `least` and over every crest on the way, and then goes along. */
  private *crossTo(u: number, least: number): Generator<Leg> {
    let v = Math.max(this.at.v, least);
    for (const corner of this.walled)
      if (corner.u > Math.min(u, this.at.u) + SAME_MM && corner.u < Math.max(u, this.at.u) - SAME_MM)
        v = Math.max(v, corner.v);
    yield this.to(rapidLeg({ u: this.at.u, v }));
    yield this.to(rapidLeg({ u, v: this.at.v }));
  }

  private to(leg: Leg): Leg {
    return (this.at = leg);
  }
}

/** Runs the profile `passes` times, closing in on the allowance from `stock` beyond it. */
export function* repeatedProfile(
  start: Vector,
  profile: readonly Leg[],
  passes: number,
  allowance: Vector,
  stock: Vector,
): Generator<Leg> {
  for (let left = passes - 1; left >= 0; left--) {
    const share = left && left / (passes - 1);
    const shift = { u: allowance.u + stock.u * share, v: allowance.v + stock.v * share };
    yield shifted(rapidLeg(start), shift);
    for (const leg of profile) yield shifted(leg, shift);
  }
  yield rapidLeg(start);
}
