// Where moves enter motion: a short queue that joins runs of tiny lines into longer chords.
// That evens out a CAM file's rounding, and spares every later stage most of its work.
import { AXIS_COUNT } from "../machine/machine.ts";
import { ARC, LINE, RAPID, type Move, type Plane } from "../machining/toolpath.ts";
import { KIND_FEED, KIND_FIXED, KIND_PER_REV, KIND_RAPID, KIND_THREAD } from "./engine.ts";

const { sqrt } = Math;

/** The share of the tolerance that a chord may use. The corners at its ends get the rest. */
const CHORD_SHARE = 0.6;
/** A chord lasts no longer than this at its feed, so that slow, fine work is followed point by point. */
const CHORD_SECONDS = 0.025;

/** A move, or several joined. The fields that it shares with Move mean the same. */
export class Stroke {
  readonly to = new Float64Array(AXIS_COUNT);
  /** The next in the queue, or among the spare ones. */
  after: Stroke | undefined = undefined;
  /** Moves are numbered from 1 as they arrive; a chord has its first move's number and line. */
  serial = 0;
  moves = 0;
  line = 0;
  speedKind = KIND_RAPID;
  feed = 0;
  exactStop = false;
  /** What is left of it for the corners. */
  toleranceMm = 0;
  mmPerRev = 0;
  startDegrees = 0;
  /** Only an arc has a plane. */
  plane: Plane | undefined = undefined;
  centerU = 0;
  centerV = 0;
  sweep = 0;
}

export class Intake {
  // XS finds a property by walking a list, so those of `extend` come first.
  /** The newest stroke, while further lines may still join it. */
  private open: Stroke | undefined = undefined;
  /** Where `open` starts. */
  private x = 0;
  private y = 0;
  private z = 0;
  /** And where it ends, from there. */
  private qx = 0;
  private qy = 0;
  private qz = 0;
  private qSquare = 0;
  private longestSquare = 0;
  /** How far the joined points lie from it at most, and how far they may. */
  private strayMm = 0;
  private allowedMm = 0;
  /** The number of the last move taken in. */
  serial = 0;
  /** The tolerance that the moves of `open` asked for. */
  private asked = -1;
  private count = 0;
  private oldest: Stroke | undefined = undefined;
  /** Strokes are made as they are needed, since most programs never have more than three waiting. */
  private spare: Stroke | undefined = undefined;
  /** Even once it is spare, it says where the last move ends. */
  private newest = (this.spare = new Stroke());

  constructor(
    private readonly toleranceMm: number,
    /** What limiting jerk takes of any tolerance. */
    private readonly smoothingMm: number,
    private readonly rotary: boolean,
  ) {}

  /** Where the last move ends. */
  get position(): Float64Array {
    return this.newest.to;
  }

  /** Whether nothing waits but a stroke that may yet grow. */
  get hasRoom(): boolean {
    return this.count < 2;
  }

  /** Whether any stroke numbered up to `lastSerial` is waiting. */
  holds(lastSerial: number): boolean {
    return this.oldest !== undefined && this.oldest.serial <= lastSerial;
  }

  reset(position: Float64Array): void {
    this.open = this.oldest = undefined;
    this.count = 0;
    this.spare = this.newest = new Stroke();
    this.newest.to.set(position);
  }

  /** Returns false when the move only lengthened the open stroke, so that there is nothing new to take. */
  add(move: Move): boolean {
    const to = move.to;
    const from = this.newest.to;
    const kind = speedKind(move);
    const joins =
      move.kind === LINE &&
      !move.exactStop &&
      kind < KIND_THREAD &&
      !(this.rotary && (to[3] !== from[3] || to[4] !== from[4] || to[5] !== from[5]));
    const open = this.open;
    if (open) {
      const alike = joins && move.feed === open.feed && kind === open.speedKind && move.mmPerRev === open.mmPerRev;
      if (alike && move.toleranceMm === this.asked && this.extend(to[0], to[1], to[2])) return false;
      this.close();
    }

    const stroke = this.spare ?? new Stroke();
    const toleranceMm = ((this.asked = move.toleranceMm) < 0 ? this.toleranceMm : this.asked) - this.smoothingMm;
    if (joins) {
      const qx = (this.qx = to[0] - (this.x = from[0]));
      const qy = (this.qy = to[1] - (this.y = from[1]));
      const qz = (this.qz = to[2] - (this.z = from[2]));
      const longest = move.feed * (CHORD_SECONDS / 60);
      this.qSquare = qx * qx + qy * qy + qz * qz;
      this.longestSquare = longest * longest;
      this.allowedMm = CHORD_SHARE * toleranceMm;
      this.strayMm = 0;
      this.open = stroke;
    }
    this.spare = stroke.after;
    stroke.after = undefined;
    if (this.count++) this.newest.after = stroke;
    else this.oldest = stroke;
    this.newest = stroke;

    stroke.to.set(to);
    stroke.serial = ++this.serial;
    stroke.line = move.line;
    stroke.speedKind = kind;
    stroke.feed = move.feed;
    stroke.exactStop = move.exactStop;
    stroke.toleranceMm = toleranceMm;
    if ((stroke.mmPerRev = move.mmPerRev)) stroke.startDegrees = move.startDegrees;
    if ((stroke.plane = move.kind === ARC ? move.plane : undefined)) {
      stroke.centerU = move.centerU;
      stroke.centerV = move.centerV;
      stroke.sweep = move.sweep;
    }
    return true;
  }

  /** Lets nothing more join the newest stroke. */
  close(): void {
    if (this.open) this.open.toleranceMm -= this.strayMm;
    this.open = undefined;
  }

  /** The oldest stroke, if it is complete and numbered no higher than `lastSerial`. It is valid until the next add. */
  take(lastSerial: number): Stroke | undefined {
    const stroke = this.oldest;
    if (!stroke || stroke === this.open || stroke.serial > lastSerial) return undefined;
    this.count--;
    stroke.moves = ((this.oldest = stroke.after)?.serial ?? this.serial + 1) - stroke.serial;
    stroke.after = this.spare;
    return (this.spare = stroke);
  }

  /**
   * Swings the chord A-Q to A-P. No point of the old chord moves further than Q does, so adding up Q's distances from
   * each new chord bounds how far any joined point strays. Every short block comes through here, hence the scalars.
   */
  extend(x: number, y: number, z: number): boolean {
    if (!this.open) return false;
    const px = x - this.x;
    const py = y - this.y;
    const pz = z - this.z;
    const square = px * px + py * py + pz * pz;
    const along = px * this.qx + py * this.qy + pz * this.qz;
    if (square <= this.longestSquare && along >= 0 && along < square) {
      const away = this.qSquare - (along * along) / square;
      const stray = away > 0 ? this.strayMm + sqrt(away) : this.strayMm;
      if (stray <= this.allowedMm) {
        const to = this.open.to;
        to[0] = x;
        to[1] = y;
        to[2] = z;
        this.qx = px;
        this.qy = py;
        this.qz = pz;
        this.qSquare = square;
        this.strayMm = stray;
        this.serial++;
        return true;
      }
    }
    this.close();
    return false;
  }
}

function speedKind(move: Move): number {
  if (move.kind === RAPID) return KIND_RAPID;
  if (move.fixedFeed) return move.geared ? KIND_THREAD : KIND_FIXED;
  return move.mmPerRev ? KIND_PER_REV : KIND_FEED;
}
