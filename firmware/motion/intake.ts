// Where moves enter motion: a short queue that joins runs of tiny lines into longer chords.
// That evens out a CAM file's rounding, and spares every later stage most of its work.
import type { ChordGrower } from "../board/board.ts";
import { AXIS_COUNT } from "../machine/machine.ts";
import { ARC, LINE, RAPID, type Chord, type Move, type Plane } from "../machining/toolpath.ts";
import { ALLOWED_SQUARE, CHORD_NUMBERS, LONGEST_SQUARE, POINTS, STRAY_SQUARE } from "./chord.ts";
import { KIND_FEED, KIND_FIXED, KIND_PER_REV, KIND_RAPID, KIND_THREAD } from "./engine.ts";

const { sqrt } = Math;

/** The share of the tolerance that a chord may use. The corners at its ends get the rest. */
const CHORD_SHARE = 0.5;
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

export class Intake implements Chord {
  // XS finds a property by walking a list, so those of `extend` come first.
  private readonly grow: ChordGrower;
  /** The newest stroke, while further lines may still join it. */
  private open: Stroke | undefined = undefined;
  private readonly chord = new Float64Array(CHORD_NUMBERS);
  /** The number of the last move taken in. */
  serial = 0;
  /** No point that joins `open` is further than this from any other. */
  reachMm = 0;
  /** The tolerance that the moves of `open` asked for. */
  private asked = -1;
  private count = 0;
  private oldest: Stroke | undefined = undefined;
  /** Strokes are made as they are needed, since most programs never have more than three waiting. */
  private spare: Stroke | undefined = undefined;
  /** Even once it is spare, it says where the last move ends. */
  private newest = (this.spare = new Stroke());

  constructor(
    grow: ChordGrower,
    private readonly toleranceMm: number,
    /** What limiting jerk takes of any tolerance. */
    private readonly smoothingMm: number,
    private readonly rotary: boolean,
  ) {
    this.grow = grow;
  }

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
      const { chord } = this;
      const longest = move.feed * (CHORD_SECONDS / 60);
      const allowed = CHORD_SHARE * toleranceMm;
      chord.set(from);
      chord[LONGEST_SQUARE] = longest * longest;
      chord[ALLOWED_SQUARE] = allowed > 0 ? allowed * allowed : -1;
      chord[POINTS] = 0;
      this.reachMm = longest + allowed;
      if (this.grow(chord, stroke.to, to[0], to[1], to[2])) this.open = stroke;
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
    if (this.open) this.open.toleranceMm -= sqrt(this.chord[STRAY_SQUARE]);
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

  extend(x: number, y: number, z: number): boolean {
    if (this.open && this.grow(this.chord, this.open.to, x, y, z)) {
      this.serial++;
      return true;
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
