// Holds the coming pieces of the path, and finds the highest speed at which each may be left.
//
// Speeds are kept as squares, w. An axis moves at x'·v and accelerates at x'·a + x''·w, so a piece allows
// a = accel·(1 - w·bend) along it, where `accel` and `bend` are each set by the axis that is worst off.
// Braking over a length L then gives w0 = (w1 + 2·L·accel) / (1 + 2·L·accel·bend).
import type { Drives } from "./drives.ts";
import type { Element } from "./element.ts";
import { KIND_THREAD } from "./engine.ts";

// A piece's numbers, followed by its end point and its bow.
export const P_LENGTH = 0;
export const P_ACCEL = 1;
export const P_BEND = 2;
/** The square of the highest speed that the axes allow. */
export const P_TOP = 3;
export const P_SPEED = 4;
export const P_KIND = 5;
export const P_SERIAL = 6;
export const P_LINE = 7;
/** The highest square at the piece's end. */
export const P_EXIT = 8;
/** 1 where the tool must stop at the piece's end. */
const P_STOP = 9;
export const P_MM_PER_REV = 10;
export const P_START_DEGREES = 11;
export const P_END = 12;

/** A curve never takes all the acceleration: a hold needs some. */
const CURVE_SHARE = 0.98;

export class Lookahead {
  readonly data: Float64Array;
  readonly stride: number;
  /** Where in `data` the next piece starts from, and where to write its end and bow before adding it. */
  start = 0;
  end = 0;
  bow = 0;
  /** Where in `data` the oldest piece is. */
  first = 0;
  count = 0;
  /** How many pieces the tool may run, when it is to stop short of the last; otherwise -1. */
  private horizon = -1;
  /** Where the next piece goes. */
  private tail = 0;
  private unplanned = 0;

  constructor(
    private readonly drives: Drives,
    /** By kind of speed. */
    private readonly overrides: Float64Array,
    readonly capacity: number,
  ) {
    this.stride = P_END + 2 * drives.count;
    // One more, since the oldest piece starts at the end of the one before it.
    this.data = new Float64Array((capacity + 1) * this.stride);
  }

  /** For an element's last piece and a corner of two. */
  get hasRoom(): boolean {
    return this.count + 3 <= this.capacity;
  }

  /** How many pieces the tool may run. */
  get available(): number {
    return this.horizon < 0 ? this.count : this.horizon;
  }

  reset(position: Float64Array): void {
    this.data.set(position.subarray(0, this.drives.count), P_END);
    this.count = this.unplanned = this.tail = 0;
    this.horizon = -1;
    this.moveTail();
    this.first = this.tail;
  }

  before(piece: number): number {
    return (piece || this.data.length) - this.stride;
  }

  addLine(length: number, owner: Element): void {
    const { count, perSpeed, perAccel } = this.drives;
    const { leaving } = owner;
    let slowest = 0;
    let weakest = 0;
    for (let i = 0; i < count; i++) {
      const share = Math.abs(leaving[i]);
      if (share * perSpeed[i] > slowest) slowest = share * perSpeed[i];
      if (share * perAccel[i] > weakest) weakest = share * perAccel[i];
    }
    this.add(length, 1 / weakest, 0, 1 / (slowest * slowest), owner);
  }

  addCurve(length: number, owner: Element): void {
    const { count, perSpeed, perAccel } = this.drives;
    const { data, start, end, bow } = this;
    let slowest = 0;
    let weakest = 0;
    let bent = 0;
    for (let i = 0; i < count; i++) {
      // Over a length L, x' is at most (|chord| + |bow|) / L, and x'' is 2·bow / L².
      const arch = Math.abs(data[bow + i]);
      const share = Math.abs(data[end + i] - data[start + i]) + arch;
      const per = perAccel[i];
      if (share * perSpeed[i] > slowest) slowest = share * perSpeed[i];
      if (share * per > weakest) weakest = share * per;
      if (arch * per > bent) bent = arch * per;
    }
    const square = length * length;
    const bend = (2 * bent) / square;
    this.add(length, length / weakest, bend, Math.min(square / (slowest * slowest), CURVE_SHARE / bend), owner);
  }

  /** The tool stops at the end of the newest piece. */
  stop(): void {
    this.data[this.before(this.tail) + P_STOP] = 1;
  }

  /** Drops the oldest piece. */
  shift(): void {
    this.first = (this.first + this.stride) % this.data.length;
    this.count--;
    if (this.horizon > 0) this.horizon--;
  }

  /** The square of the speed that the program, its override and the axes allow in a piece. */
  cap(piece: number): number {
    const { data } = this;
    const speed = data[piece + P_SPEED] * this.overrides[data[piece + P_KIND]];
    return Math.min(speed * speed, data[piece + P_TOP]);
  }

  /** The highest square at `length` before the oldest piece's end. */
  ceiling(length: number): number {
    const { data, first } = this;
    const gain = 2 * length * data[first + P_ACCEL];
    return (data[first + P_EXIT] + gain) / (1 + gain * data[first + P_BEND]);
  }

  /** Lets the tool run only so many pieces, or with -1 all. */
  setHorizon(pieces: number): void {
    this.horizon = pieces;
    this.replan();
  }

  /** Plans every piece afresh, as after a change of override. */
  replan(): void {
    this.unplanned = this.count;
    this.plan();
  }

  /** Works back from a stop after the last piece, as far as the new pieces make a difference. */
  plan(): void {
    let fresh = this.unplanned;
    if (!fresh) return;
    this.unplanned = 0;
    const { data, stride } = this;
    const size = data.length;
    const pieces = this.available;
    let piece = (this.first + pieces * stride) % size;
    let square = 0;
    for (let n = pieces; n--;) {
      piece = (piece || size) - stride;
      const cap = this.cap(piece);
      if (data[piece + P_STOP]) square = 0;
      else if (square > cap) square = cap;
      if (--fresh < 0 && data[piece + P_EXIT] === square) return;
      data[piece + P_EXIT] = square;
      const gain = 2 * data[piece + P_LENGTH] * data[piece + P_ACCEL];
      square = (square + gain) / (1 + gain * data[piece + P_BEND]);
      if (square > cap) square = cap;
    }
  }

  private add(length: number, accel: number, bend: number, top: number, owner: Element): void {
    const { data, tail } = this;
    const kind = owner.speedKind;
    data[tail + P_LENGTH] = length;
    data[tail + P_ACCEL] = accel;
    data[tail + P_BEND] = bend;
    data[tail + P_TOP] = top;
    data[tail + P_SPEED] = owner.speed;
    data[tail + P_KIND] = kind;
    data[tail + P_SERIAL] = owner.serial;
    data[tail + P_LINE] = owner.line;
    data[tail + P_STOP] = 0;
    if (kind === KIND_THREAD) {
      data[tail + P_MM_PER_REV] = owner.mmPerRev;
      data[tail + P_START_DEGREES] = owner.startDegrees;
    }
    this.count++;
    this.unplanned++;
    this.moveTail();
  }

  private moveTail(): void {
    this.start = this.tail + P_END;
    this.tail = (this.tail + this.stride) % this.data.length;
    this.end = this.tail + P_END;
    this.bow = this.end + this.drives.count;
  }
}
