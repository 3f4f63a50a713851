// Where moves enter motion: a short queue that joins runs of tiny lines into longer chords.
// That evens out a CAM file's rounding, and spares every later stage most of its work.
import { AXIS_COUNT } from "../machine/machine.ts";
import { ARC, LINE, MOVES_PER_STEP, Move, RAPID } from "../machining/toolpath.ts";
import { KIND_FEED, KIND_FIXED, KIND_PER_REV, KIND_RAPID, KIND_THREAD } from "./engine.ts";

const { sqrt } = Math;

/** The share of the tolerance that a chord may use. The corners at its ends get the rest. */
const CHORD_SHARE = 0.6;
/** A chord lasts no longer than this at its feed, so that slow, fine work is followed point by point. */
const CHORD_SECONDS = 0.025;

/** A move, or several joined. Its tolerance is what is left for chords and corners. */
export class Stroke extends Move {
  /** How far the joined points may lie from it, at most. */
  strayMm = 0;
  /** Moves are numbered from 1 as they arrive; a chord has its first move's number and line. */
  serial = 0;
  moves = 0;
  speedKind = KIND_RAPID;
}

export class Intake {
  /** The newest stroke, while further lines may still join it. */
  private open: Stroke | undefined;
  /** Where `open` starts. */
  private x = 0;
  private y = 0;
  private z = 0;
  /** And where it ends, from there. */
  private qx = 0;
  private qy = 0;
  private qz = 0;
  private qSquare = 0;
  private allowedMm = 0;
  private longestSquare = 0;
  /** The tolerance that its moves asked for. */
  private asked = -1;
  /** The number of the last move taken in. */
  serial = 0;
  /** Where that move ends. */
  position: Float64Array = new Float64Array(AXIS_COUNT);
  private first = 0;
  private count = 0;
  private readonly strokes: Stroke[];

  constructor(
    private readonly toleranceMm: number,
    /** What limiting jerk takes of any tolerance. */
    private readonly smoothingMm: number,
    private readonly rotary: boolean,
    /** With room for a step of the interpreter, or for one move at a time. */
    private readonly burst = MOVES_PER_STEP,
  ) {
    // One more for the open stroke, and one for the last stroke taken, which `position` may still point into.
    this.strokes = Array.from({ length: burst + 2 }, () => new Stroke());
  }

  get hasRoom(): boolean {
    return this.count + this.burst < this.strokes.length;
  }

  /** Whether any stroke numbered up to `lastSerial` is waiting. */
  holds(lastSerial: number): boolean {
    return this.count > 0 && this.strokes[this.first].serial <= lastSerial;
  }

  reset(position: Float64Array): void {
    this.open = undefined;
    this.count = 0;
    this.position = position.slice();
  }

  /** Returns false when the move only lengthened the open stroke, so that there is nothing new to take. */
  add(move: Move): boolean {
    this.serial++;
    const open = this.open;
    if (open && this.join(open, move)) return false;
    if (this.count + 1 >= this.strokes.length) throw new Error("too many moves came in one step");

    const stroke = this.strokes[(this.first + this.count++) % this.strokes.length];
    const from = this.position;
    const { to, kind, feed, toleranceMm } = move;
    const turns = this.rotary && (to[3] !== from[3] || to[4] !== from[4] || to[5] !== from[5]);
    stroke.to.set(to);
    stroke.kind = kind;
    stroke.line = move.line;
    stroke.feed = feed;
    stroke.exactStop = move.exactStop;
    stroke.toleranceMm = ((this.asked = toleranceMm) < 0 ? this.toleranceMm : toleranceMm) - this.smoothingMm;
    stroke.fixedFeed = move.fixedFeed;
    stroke.mmPerRev = move.mmPerRev;
    stroke.strayMm = 0;
    stroke.serial = this.serial;
    stroke.speedKind = speedKind(move);
    if (stroke.speedKind === KIND_THREAD) stroke.startDegrees = move.startDegrees;
    if (kind === ARC) {
      stroke.plane = move.plane;
      stroke.centerU = move.centerU;
      stroke.centerV = move.centerV;
      stroke.sweep = move.sweep;
    }

    this.open = kind === LINE && !move.exactStop && !turns && stroke.speedKind < KIND_THREAD ? stroke : undefined;
    this.position = stroke.to;
    if (!this.open) return true;
    const qx = (this.qx = to[0] - (this.x = from[0]));
    const qy = (this.qy = to[1] - (this.y = from[1]));
    const qz = (this.qz = to[2] - (this.z = from[2]));
    const longest = feed * (CHORD_SECONDS / 60);
    this.qSquare = qx * qx + qy * qy + qz * qz;
    this.longestSquare = longest * longest;
    this.allowedMm = CHORD_SHARE * stroke.toleranceMm;
    return true;
  }

  /** Lets nothing more join the newest stroke. */
  close(): void {
    this.open = undefined;
  }

  /** The oldest stroke, if it is complete and numbered no higher than `lastSerial`. It is valid until the next add. */
  take(lastSerial: number): Stroke | undefined {
    const stroke = this.strokes[this.first];
    if (stroke === this.open || !this.holds(lastSerial)) return undefined;
    this.first = (this.first + 1) % this.strokes.length;
    stroke.moves = (--this.count ? this.strokes[this.first].serial : this.serial + 1) - stroke.serial;
    return stroke;
  }

  /**
   * Swings the chord A-Q to A-P. No point of the old chord moves further than Q does, so adding up Q's distances from
   * each new chord bounds how far any joined point strays. Every short block comes through here, hence the scalars.
   */
  private join(open: Stroke, move: Move): boolean {
    const p = move.to;
    const px = p[0] - this.x;
    const py = p[1] - this.y;
    const pz = p[2] - this.z;
    const square = px * px + py * py + pz * pz;
    if (square > this.longestSquare) return false;
    const along = px * this.qx + py * this.qy + pz * this.qz;
    if (along < 0 || along >= square) return false;
    const away = this.qSquare - (along * along) / square;
    const stray = away > 0 ? open.strayMm + sqrt(away) : open.strayMm;
    if (stray > this.allowedMm || move.kind !== LINE || move.feed !== open.feed || move.exactStop) return false;
    if (move.toleranceMm !== this.asked || move.fixedFeed !== open.fixedFeed || move.mmPerRev !== open.mmPerRev)
      return false;
    const q = open.to;
    if (this.rotary && (p[3] !== q[3] || p[4] !== q[4] || p[5] !== q[5])) return false;

    open.strayMm = stray;
    this.qx = px;
    this.qy = py;
    this.qz = pz;
    this.qSquare = square;
    q.set(p);
    return true;
  }
}

function speedKind(move: Move): number {
  if (move.kind === RAPID) return KIND_RAPID;
  if (move.fixedFeed) return move.geared ? KIND_THREAD : KIND_FIXED;
  return move.mmPerRev ? KIND_PER_REV : KIND_FEED;
}
