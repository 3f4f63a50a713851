// Rounds corners within the tolerance, and hands the smooth path to look-ahead as lines and parabolas.
//
// Where the direction jumps by J, the path within d of the corner is pushed aside by J·(d - |s|)²/4d, s being the
// distance from the corner. That takes out the jump, whatever meets there, and misses the corner by exactly |J|·d/4.
import { zeros } from "../machine/machine.ts";
import type { Drives } from "./drives.ts";
import { Element } from "./element.ts";
import { KIND_THREAD } from "./engine.ts";
import type { Intake } from "./intake.ts";
import type { Lookahead } from "./lookahead.ts";
import type { Pace } from "./pace.ts";
import type { Targets } from "./targets.ts";

/** Below this jump a junction counts as tangent. */
const TANGENT = 2e-4;
/** Above this one (a turn of about 172°) the tool goes back the way it came, as at the bottom of a hole: it stops. */
const REVERSAL = 1.995;
/** A corner is made wide enough for twice the feed, the highest override, and no wider. */
const WIDEST_OVERRIDE = 2;
/** But it lasts at least twice this, so that a slight corner is no blow. */
const GENTLE_SECONDS = 0.005;
/** The least that is worth a piece of its own. */
const SLIVER = 1e-7;

export class Blender {
  /** The element whose far end still waits for the corner after it, and the element beyond that corner. */
  private held: Element;
  private next: Element;
  private holding = false;
  private cornered = false;
  /** How much of `held` has not been handed on. */
  private left = 0;
  /** The corner's d; 0 when tangent, and -1 for a stop. */
  private reach = 0;
  private readonly jump = zeros();
  private readonly middle = zeros();

  constructor(
    private readonly intake: Intake,
    private readonly ahead: Lookahead,
    private readonly drives: Drives,
    private readonly pace: Pace,
    private readonly targets: Targets | undefined,
  ) {
    this.held = new Element(drives);
    this.next = new Element(drives);
  }

  /** Whether it still has any part of a move numbered up to `serial`. */
  holds(serial: number): boolean {
    return this.holding && this.held.serial <= serial;
  }

  reset(position: Float64Array): void {
    this.holding = this.cornered = false;
    position.forEach((at, axis) => (this.held.to[axis] = at));
  }

  /** Hands on what there is room for, up to the move numbered `lastSerial`. With `finish`, stops after the last. */
  run(lastSerial: number, finish: boolean): void {
    const { ahead } = this;
    while (!ahead.full) {
      const { held, next } = this;
      if (this.cornered) {
        if (this.handOnBody()) this.turnCorner();
        continue;
      }
      if (!this.holding || !held.exactStop) {
        const stroke = this.intake.take(lastSerial);
        if (stroke) {
          if (!next.load(held.to, stroke)) {
            held.exactStop ||= stroke.exactStop;
            continue;
          }
          this.targets?.note(next.serial, next.to);
          if (next.speedKind < KIND_THREAD) next.paceSquare = this.pace.highestSquare(next.length, stroke.moves);
          else next.paceSquare = Infinity;
          if (this.holding) this.planCorner();
          else this.advance(0);
          continue;
        }
        if (!this.holding || !finish) return;
      }
      held.exactStop = true;
      this.reach = -1;
      if (this.handOnBody()) this.holding = false;
    }
  }

  private planCorner(): void {
    const { held, next, jump } = this;
    const { leaving } = held;
    const { entering } = next;
    let square = 0;
    for (let i = this.drives.count, change; i--;) square += (change = jump[i] = entering[i] - leaving[i]) * change;
    this.cornered = true;
    const size = Math.sqrt(square);
    if (size > REVERSAL || (held.speedKind === KIND_THREAD) !== (next.speedKind === KIND_THREAD)) this.reach = -1;
    else if (size < TANGENT) this.reach = 0;
    else {
      const chords = held.joined && next.joined;
      const wanted = chords ? Infinity : this.wantedReach();
      const allowed = (4 * (held.toleranceMm < next.toleranceMm ? held.toleranceMm : next.toleranceMm)) / size;
      const reach = Math.min(wanted, allowed, this.left, held.longestPiece, next.longestPiece);
      // Half of the next element belongs to its other corner. A little more saves a piece between the two.
      const fitted = reach <= next.length * (chords ? 0.6 : 0.505) ? reach : next.length / 2;
      this.reach = fitted < 1e-5 ? -1 : fitted;
    }
  }

  /** What the speed needs. Between two chords there is no such limit: the corners meet, and make one curve again. */
  private wantedReach(): number {
    const { held, next, jump } = this;
    const { count, perAccel } = this.drives;
    let hardest = 0;
    for (let i = count, strain; i--;) {
      if ((strain = jump[i] * perAccel[i]) < 0) strain = -strain;
      if (strain > hardest) hardest = strain;
    }
    const speed = held.speed < next.speed ? held.speed : next.speed;
    const seconds = speed * hardest * ((WIDEST_OVERRIDE * WIDEST_OVERRIDE) / 2);
    return speed * (seconds > GENTLE_SECONDS ? seconds : GENTLE_SECONDS);
  }

  /** Hands on one piece of `held`, up to its corner. Returns true when none is left. */
  private handOnBody(): boolean {
    const { held, ahead, left } = this;
    const keep = this.reach > 0 ? this.reach : 0;
    const body = left - keep;
    if (body > SLIVER || !keep) {
      if (held.leaving === held.entering) {
        held.pointAt(keep, ahead.end);
        ahead.addLine(body, held);
      } else {
        const pieces = Math.ceil(body / held.longestPiece);
        this.left = pieces > 1 ? left - body / pieces : keep;
        this.handOnCurve(held, left, this.left, 0, 0, held);
        if (pieces > 1) return false;
      }
    }
    if (this.reach < 0) ahead.stop();
    return true;
  }

  private turnCorner(): void {
    const { held, next, ahead, reach } = this;
    this.cornered = false;
    if (reach <= 0) return this.advance(0);
    // The corner goes at the slower speed, under the stricter kind of override.
    if (next.speed < held.speed) held.speed = next.speed;
    if (next.speedKind > held.speedKind) held.speedKind = next.speedKind;

    if (held.leaving === held.entering && next.leaving === next.entering) {
      // Between two lines, both halves are one parabola.
      const { bow } = ahead;
      const { jump } = this;
      next.pointAt(next.length - reach, ahead.end);
      for (let i = this.drives.count; i--;) bow[i] = jump[i] * reach;
      ahead.addCurve(2 * reach, held);
    } else {
      this.handOnCurve(held, reach, 0, reach / 16, reach / 4, held);
      this.handOnCurve(next, next.length, next.length - reach, reach / 16, 0, held);
    }
    this.advance(reach);
  }

  /** Hands on the parabola through a stretch's middle and end, each pushed aside by so many jumps. */
  private handOnCurve(shape: Element, from: number, to: number, atMiddle: number, atEnd: number, owner: Element): void {
    const { ahead, jump, middle } = this;
    const { start, end, bow } = ahead;
    shape.pointAt((from + to) / 2, middle);
    shape.pointAt(to, end);
    for (let i = this.drives.count; i--;) {
      const last = (end[i] += jump[i] * atEnd);
      bow[i] = 2 * (start[i] + last) - 4 * (middle[i] + jump[i] * atMiddle);
    }
    ahead.addCurve(from - to, owner);
  }

  private advance(used: number): void {
    const { held, next } = this;
    this.held = next;
    this.next = held;
    this.holding = true;
    this.left = next.length - used;
  }
}
