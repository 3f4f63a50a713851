// Stock removal down to a profile: in parallel strokes, or by repeating the profile itself.
import { ProgramError } from "../../program/error.ts";
import { Z } from "../../program/letters.ts";
import type { Vector } from "../element.ts";
import { atLevel, boundaryOf, partOf, withAllowance } from "./boundary.ts";
import type { Contour } from "./contour.ts";
import { checkCount, feedLeg, type Leg, Quadrant, rapidLeg, SAME_MM, shifted, type StrokeAxis } from "./legs.ts";

/** What words rounded to their last digit may make a profile turn back. */
const ROUNDING_MM = 0.006;

export interface Roughing {
  /** Where the cycle starts and ends. The stock reaches no further than this. */
  readonly start: Vector;
  /** Its first leg leads in from the start. */
  readonly profile: Contour;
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
  /** The corner of the boundary at which the pocket of the level above ends. */
  readonly last: number;
}

/** Refuses a bad profile at once; the legs are worked out as they are taken. */
export function roughing({ profile, ...job }: Roughing): Iterable<Leg> {
  const { axis, pockets } = job;
  const [along, across] = axis === Z ? "ZX" : "XZ";
  const upright = new Quadrant(axis);
  const length = upright.into(profile.last).u - upright.into(profile.at(0)).u;
  if (Math.abs(length) < SAME_MM)
    throw new ProgramError(`the profile has no length along ${along}. Check the blocks from P to Q.`);
  let [least, most] = [0, 0];
  for (let index = 0; index < (pockets ? profile.length - 1 : 1); index++) {
    const depth = upright.into(job.start).v - upright.into(profile.at(index)).v;
    [least, most] = [Math.min(least, depth), Math.max(most, depth)];
  }
  if (most - least < SAME_MM)
    throw new ProgramError(`block P must move ${across} from the start to the profile. Start clear of the stock.`);
  const slackMm = ROUNDING_MM + 2 * job.noseMm;
  if (Math.min(most, -least) > slackMm)
    throw new ProgramError(`only the profile's last block may pass the ${across} of the start. Start further out.`);
  checkCount(most - least, job.depthMm, "passes");

  const quadrant = new Quadrant(axis, Math.sign(length), most > -least ? 1 : -1);
  const [start, allowance, semiFinish] = [job.start, job.allowance, job.semiFinish].map((at) => quadrant.into(at));
  const first = quadrant.into(profile.at(0));
  function* legs(): Generator<Leg> {
    // A lead-in that cuts on its way along shapes the part. One that is a rapid passes through air.
    if (first.u > start.u + slackMm) yield first.rapid ? { u: start.u, v: first.v } : start;
    for (const leg of profile) yield quadrant.into(leg);
  }
  const finish = withAllowance(boundaryOf(legs(), { pockets, slackMm, along, across }), allowance);
  return quadrant.outOf(
    new Rougher({ ...job, start, allowance, semiFinish, profile: finish }, first.rapid === true).legs(),
  );
}

/** Its job's profile is the boundary of the last pass. */
class Rougher {
  private readonly rough: Contour;
  private readonly clearance: number;
  /** The number of the last corner. */
  private readonly end: number;
  private at: Vector;

  constructor(
    private readonly job: Roughing,
    private readonly rapidIn: boolean,
  ) {
    const { start, profile, allowance, semiFinish } = job;
    this.rough = semiFinish.u || semiFinish.v ? withAllowance(profile, semiFinish) : profile;
    this.clearance = Math.min(start.u + allowance.u + semiFinish.u, this.rough.at(0).u);
    this.end = this.rough.length + 2;
    this.at = start;
  }

  *legs(): Generator<Leg> {
    const { start, profile } = this.job;
    // A stack, so that a pocket is finished before the next is begun.
    const pending = this.strokeAt(1, 0, this.end);
    for (let stroke; (stroke = pending.pop());) {
      const { level, entry, exit, last } = stroke;
      yield* this.stroke(stroke);
      pending.push(...this.strokeAt(level, exit.index, last), ...this.strokeAt(level + 1, entry.index - 1, exit.index));
    }
    if (this.rough !== profile) yield* this.follow(this.rough);
    yield* this.follow(profile);
    yield rapidLeg({ u: start.u, v: this.at.v });
    yield rapidLeg(start);
  }

  /** Of the strokes' boundary, with a wall at each end that reaches the start's level. */
  private corner(index: number): Leg {
    const { rough, clearance, job } = this;
    if (index < 2) return { u: clearance, v: index === 0 ? job.start.v : rough.at(0).v };
    return index < this.end ? rough.at(index - 2) : { u: rough.last.u, v: Math.max(job.start.v, rough.last.v) };
  }

  private heightOf(level: number): number {
    return this.job.start.v - level * this.job.depthMm;
  }

  /** The first between two corners, if there is one. */
  private strokeAt(level: number, first: number, last: number): Stroke[] {
    const v = this.heightOf(level);
    let entry: Spot | undefined;
    for (let index = first + 1; index <= last; index++) {
      const leg = this.corner(index);
      if (leg.v < v - SAME_MM === (entry !== undefined)) continue;
      const spot = { u: atLevel(this.corner(index - 1), leg, v).u, v, index };
      if (entry) return [{ level, entry, exit: spot, last }];
      entry = spot;
    }
    return [];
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
    let top = from;
    for (let index = from.index; index > 1 && index <= this.end; index += way) {
      const { u, v } = this.corner(way > 0 ? index : index - 1);
      if (v < top.v - SAME_MM) break;
      if (v >= ceiling - SAME_MM)
        return { ...feedLeg(atLevel(this.corner(index - 1), this.corner(index), ceiling)), index };
      top = { u, v, index };
    }
    return top;
  }

  private *along(from: Spot, to: Spot): Generator<Leg> {
    for (let index = from.index; index <= to.index; index++)
      yield this.to(partOf(this.at, index === to.index ? to : this.corner(index), this.corner(index)));
  }

  /** One pass along the whole line. It ends high enough to go back over all of it. */
  private *follow(line: Contour): Generator<Leg> {
    const { start, pockets } = this.job;
    const first = line.at(0);
    yield* this.crossTo(first.u, pockets ? start.v : -Infinity);
    yield this.to(this.rapidIn ? rapidLeg(first) : first);
    let highest = start.v;
    for (const leg of line) {
      highest = Math.max(highest, leg.v);
      yield this.to(leg);
    }
    yield this.to({ u: this.at.u, v: highest });
  }

  /** Rises to `least` and over every crest on the way, and then goes along. */
  private *crossTo(u: number, least: number): Generator<Leg> {
    let v = Math.max(this.at.v, least);
    for (const corner of this.rough)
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
  profile: Contour,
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
