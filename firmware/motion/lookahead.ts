// Holds the coming pieces of the path, and finds the highest speed at which each may be left.
//
// Speeds are kept as squares, w. An axis moves at x'·v and accelerates at x'·a + x''·w, so a piece allows
// a = accel·(1 - w·bend) along it, where `accel` and `bend` are each set by the axis that is worst off.
// Braking over a length L then gives w0 = (w1 + 2·L·accel) / (1 + 2·L·accel·bend). The pulse engine keeps to that.
import { zeros } from "../machine/machine.ts";
import type { Drives } from "./drives.ts";
import type { Element } from "./element.ts";
import { KIND_THREAD } from "./engine.ts";

// A piece's numbers, in 32-bit words: single precision, but for its kind, serial and line. Its end point follows, in double.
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
/** The square of the speed that the program, its override and the axes allow. */
export const P_CAP = 9;
/** The same, or 0 where the tool must stop at the piece's end. */
const P_EXIT_CAP = 10;
export const P_MM_PER_REV = 11;
export const P_START_DEGREES = 12;
/** Where a curve is near its top speed: for speeding up, and two numbers further on for slowing down; see `across`. */
export const P_UP = 13;
export const P_DOWN = 15;
export const P_BOW = 17;

/** Single precision is out by less than this factor. */
export const ROUNDING = 1 + 2 ** -23;

/** A curve never takes all the acceleration: a hold needs some. */
const CURVE_SHARE = 0.995;
/** Below this share of its top square, a curve is not worth a closer look. */
const TIGHT = 0.5;
/** Reading goes on once no more than this share of the room is taken, since a batch of blocks costs less than each alone. */
const REFILL_SHARE = 0.85;

export class Lookahead {
  /** Three views of one buffer. A piece is at the same index in the first two, and its end point at half of that. */
  readonly data: Float32Array;
  readonly words: Int32Array;
  readonly ends: Float64Array;
  /** Where in `data` the oldest piece is. */
  first = 0;
  count = 0;
  /** Set when there is no room for an element's last piece and a corner, until there is room for a batch of them. */
  full = false;
  /** Where the next piece starts from. Write its end, and a curve's bow, here before adding it. */
  start = zeros();
  end = zeros();
  readonly bow = zeros();
  readonly stride: number;
  /** How many pieces the tool may run, when it is to stop short of the last; otherwise -1. */
  private horizon = -1;
  /** Where in `data` the next piece goes. */
  private tail = 0;
  private unplanned = 0;
  private readonly size: number;

  constructor(
    private readonly drives: Drives,
    /** By kind of speed. */
    private readonly overrides: readonly number[],
    readonly capacity: number,
  ) {
    const endWord = 2 * Math.ceil((P_BOW + drives.count) / 2);
    this.stride = endWord + 2 * drives.count;
    // One more, since the oldest piece starts at the end of the one before it.
    this.size = (capacity + 1) * this.stride;
    this.data = new Float32Array(this.size);
    this.words = new Int32Array(this.data.buffer);
    this.ends = new Float64Array(this.data.buffer, 4 * endWord);
  }

  /** How many pieces the tool may run. */
  get available(): number {
    return this.horizon < 0 ? this.count : this.horizon;
  }

  reset(position: Float64Array): void {
    for (let i = this.drives.count; i--;) this.ends[i] = this.start[i] = position[i];
    this.first = this.tail = this.stride;
    this.count = this.unplanned = 0;
    this.horizon = -1;
    this.full = false;
  }

  before(piece: number): number {
    return (piece || this.size) - this.stride;
  }

  addLine(length: number, owner: Element): void {
    const { count, perSpeed, perAccel } = this.drives;
    const { leaving } = owner;
    let slowest = 0;
    let weakest = 0;
    for (let i = 0, share, strain; i < count; i++) {
      if ((share = leaving[i]) < 0) share = -share;
      if ((strain = share * perSpeed[i]) > slowest) slowest = strain;
      if ((strain = share * perAccel[i]) > weakest) weakest = strain;
    }
    this.add(length, 1 / weakest, 0, 1 / (slowest * slowest), owner);
  }

  addCurve(length: number, owner: Element): void {
    const { count, perSpeed, perAccel } = this.drives;
    const { data, start, end, bow } = this;
    const at = this.tail + P_BOW;
    let slowest = 0;
    let weakest = 0;
    let bent = 0;
    let strained = 0;
    for (let i = 0, arch, share, strain; i < count; i++) {
      // Over a length L, x' is at most (|chord| + |bow|) / L, and x'' is 2·bow / L².
      if ((arch = data[at + i] = bow[i]) < 0) arch = -arch;
      share = (share = end[i] - start[i]) < 0 ? arch - share : arch + share;
      if ((strain = share * perSpeed[i]) > slowest) slowest = strain;
      if ((strain = share * perAccel[i]) > weakest) weakest = strain;
      if ((strain = arch * perAccel[i]) > bent) {
        bent = strain;
        strained = i;
      }
    }
    const square = length * length;
    const bend = (2 * bent) / square;
    let top = square / (slowest * slowest);
    if (top * bend > CURVE_SHARE) top = CURVE_SHARE / bend;
    if (owner.speed * owner.speed * bend < TIGHT) data[this.tail + P_UP] = data[this.tail + P_DOWN] = 0;
    else this.lookCloser(length, weakest, strained, top);
    this.add(length, length / weakest, bend, top, owner);
  }

  /** Speeding up adds to an axis's strain only where it moves the way that the curve pulls it; slowing down, the other way. */
  private lookCloser(length: number, weakest: number, strained: number, top: number): void {
    const { count, perAccel } = this.drives;
    const { data, tail, start, end, bow } = this;
    const pull = (2 * top) / (length * length);
    let up = weakest;
    let down = weakest;
    for (let i = 0, arch, along, per; i < count; i++) {
      along = (arch = bow[i]) < 0 ? start[i] - end[i] : end[i] - start[i];
      if (arch < 0) arch = -arch;
      if (i === strained) {
        per = weakest / 1000;
        data[tail + P_UP] = length / Math.max(per, (arch + along) * perAccel[i]);
        data[tail + P_DOWN] = length / Math.max(per, (arch - along) * perAccel[i]);
      } else {
        per = perAccel[i] / (1 - arch * perAccel[i] * pull);
        if ((arch + along) * per > up) up = (arch + along) * per;
        if ((arch - along) * per > down) down = (arch - along) * per;
      }
    }
    data[tail + P_UP + 1] = (1 - weakest / up) / top;
    data[tail + P_DOWN + 1] = (1 - weakest / down) / top;
  }

  /** The tool stops at the end of the newest piece. */
  stop(): void {
    this.data[this.before(this.tail) + P_EXIT_CAP] = 0;
  }

  /** Drops the oldest piece. */
  shift(): void {
    this.first = (this.first + this.stride) % this.size;
    if (--this.count < this.capacity * REFILL_SHARE - 2) this.full = false;
    if (this.horizon > 0) this.horizon--;
  }

  /** The highest square at `length` before the oldest piece's end. */
  ceiling(length: number): number {
    return this.across(this.first, P_DOWN, length, this.data[this.first + P_EXIT]);
  }

  /**
   * The highest square at one end of a stretch of a piece that has `square` at the other. In a tight curve the formula
   * above is too timid, since the axis that the curve strains is seldom the one that does the speeding up or slowing down.
   * So that axis gets a limit of its own there: its `accel`, stored at `way`, and the others' `bend`, after it.
   */
  across(piece: number, way: number, length: number, square: number): number {
    const { data } = this;
    const bend = data[piece + P_BEND];
    const gain = 2 * length * data[piece + P_ACCEL];
    if (!bend) return square + gain;
    const own = 2 * length * data[piece + way];
    if (!own) return (square + gain) / (1 + gain * bend);
    const strained = (square + own) / (1 + own * bend);
    const others = (square + gain) / (1 + gain * data[piece + way + 1]);
    return strained < others ? strained : others;
  }

  /** The lowest square that braking over `length` of the oldest piece can reach. */
  braked(length: number, square: number): number {
    const { data, first } = this;
    const bend = data[first + P_BEND];
    const accel = data[first + P_ACCEL];
    const own = bend && data[first + P_DOWN];
    const left = own
      ? Math.min(own * (1 - square * bend), accel * (1 - square * data[first + P_DOWN + 1]))
      : accel * (1 - square * bend);
    return square - 2 * length * left;
  }

  /** Even at the top speed of each piece. */
  lastsLongerThan(seconds: number): boolean {
    const { data } = this;
    for (let n = this.count, piece = this.first; n-- && seconds >= 0; piece = (piece + this.stride) % this.size)
      seconds -= data[piece + P_LENGTH] / Math.sqrt(data[piece + P_CAP]);
    return seconds < 0;
  }

  /** Lets the tool run only so many pieces, or with -1 all. */
  setHorizon(pieces: number): void {
    this.horizon = pieces;
    this.unplanned = this.count;
    this.plan();
  }

  /** Lowers the top square of the pieces up to this length. */
  limit(length: number, square: number): void {
    const { data } = this;
    for (let n = this.count, piece = this.first; n--; piece = (piece + this.stride) % this.size) {
      const short = data[piece + P_LENGTH] <= length && this.words[piece + P_KIND] !== KIND_THREAD;
      if (short && square < data[piece + P_TOP]) data[piece + P_TOP] = square;
    }
    this.replan();
  }

  /** Plans every piece afresh, as after a change of override. */
  replan(): void {
    const { data } = this;
    for (let n = this.count, piece = this.first; n--; piece = (piece + this.stride) % this.size) {
      const speed = data[piece + P_SPEED] * this.overrides[this.words[piece + P_KIND]];
      data[piece + P_CAP] = Math.min(speed * speed, data[piece + P_TOP]);
      data[piece + P_EXIT_CAP] &&= data[piece + P_CAP];
    }
    this.setHorizon(this.horizon);
  }

  /** Works back from a stop after the last piece, as far as the new pieces make a difference. */
  plan(): void {
    let fresh = this.unplanned;
    if (!fresh) return;
    this.unplanned = 0;
    const { data, stride, size } = this;
    let n = this.available;
    let piece = (this.first + n * stride) % size;
    for (let square = 0, cap; n--;) {
      piece = (piece || size) - stride;
      if (square > (cap = data[piece + P_EXIT_CAP])) square = cap;
      if (--fresh < 0 && square <= data[piece + P_EXIT] * ROUNDING) return;
      data[piece + P_EXIT] = square;
      // Braking can only raise it, so a piece that may be left at its cap may be entered at it.
      if (cap && square === cap) continue;
      square = this.across(piece, P_DOWN, data[piece + P_LENGTH], square);
      if (square > (cap ||= data[piece + P_CAP])) square = cap;
    }
  }

  private add(length: number, accel: number, bend: number, top: number, owner: Element): void {
    const { data, words, ends, tail, end } = this;
    const kind = owner.speedKind;
    const speed = (data[tail + P_SPEED] = owner.speed) * this.overrides[kind];
    if (top > owner.paceSquare) top = owner.paceSquare;
    data[tail + P_LENGTH] = length;
    data[tail + P_ACCEL] = accel;
    data[tail + P_BEND] = bend;
    data[tail + P_TOP] = top;
    data[tail + P_CAP] = data[tail + P_EXIT_CAP] = speed * speed < top ? speed * speed : top;
    words[tail + P_KIND] = kind;
    words[tail + P_SERIAL] = owner.serial;
    words[tail + P_LINE] = owner.line;
    if (kind === KIND_THREAD) {
      data[tail + P_MM_PER_REV] = owner.mmPerRev;
      data[tail + P_START_DEGREES] = owner.startDegrees;
    }
    for (let i = this.drives.count; i--;) ends[(tail >> 1) + i] = end[i];
    this.end = this.start;
    this.start = end;
    this.tail = (tail + this.stride) % this.size;
    this.unplanned++;
    if (++this.count + 3 > this.capacity) this.full = true;
  }
}
