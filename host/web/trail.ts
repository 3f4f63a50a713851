// Where the motors have taken the tool's tip: the latest corners of its way, in a ring of fixed size.
import type { Triple } from "../virtual/solids.ts";
import { type Cutter, MOST_TRAIL_POINTS, TRAIL_FLOATS } from "./protocol.ts";

/** How far the tip may stray from a straight line before that line ends. */
const STRAY_MM = 0.02;
export const IN_AIR: Cutter = { radius: 0, rise: 0 };

export class Trail {
  /** All that were ever added. */
  count = 0;
  readonly #ring: Float32Array;
  #corner: Triple;
  #last: Triple;
  #cutter = IN_AIR;
  /** The line's direction, and the length over which that was taken. */
  #heading: Triple = [0, 0, 0];
  #sightedMm = 0;
  #furthestMm = 0;

  constructor(
    start: Triple,
    private readonly capacity = MOST_TRAIL_POINTS,
  ) {
    this.#ring = new Float32Array(capacity * TRAIL_FLOATS);
    this.#corner = this.#last = start;
    this.#turn();
  }

  /** The tip has come here with this cutter. */
  add(tip: Triple, cutter: Cutter): void {
    if (cutter !== this.#cutter || !this.#goesOn(tip)) {
      if (this.#last !== this.#corner) this.#turn();
      this.#cutter = cutter;
      this.#goesOn(tip);
    }
    this.#last = tip;
  }

  /** The points from number `first` on, or from the oldest that is kept. */
  since(first: number): Float32Array {
    const { count, capacity } = this;
    const from = Math.max(first, count - capacity);
    const points = new Float32Array((count - from) * TRAIL_FLOATS);
    const head = this.#ring.subarray((from % capacity) * TRAIL_FLOATS).subarray(0, points.length);
    points.set(head);
    points.set(this.#ring.subarray(0, points.length - head.length), head.length);
    return points;
  }

  #goesOn(tip: Triple): boolean {
    const [x, y, z] = [tip[0] - this.#corner[0], tip[1] - this.#corner[1], tip[2] - this.#corner[2]];
    const squared = x * x + y * y + z * z;
    const along = x * this.#heading[0] + y * this.#heading[1] + z * this.#heading[2];
    if (this.#sightedMm > 0 && (squared - along * along > STRAY_MM ** 2 || along < this.#furthestMm - STRAY_MM))
      return false;
    this.#furthestMm = Math.max(this.#furthestMm, along);
    // Steps are coarse, so the direction is taken anew each time that the line has doubled.
    const length = Math.sqrt(squared);
    if (length > Math.max(2 * this.#sightedMm, STRAY_MM)) {
      this.#heading = [x / length, y / length, z / length];
      this.#sightedMm = this.#furthestMm = length;
    }
    return true;
  }

  #turn(): void {
    const { radius, rise } = this.#cutter;
    this.#ring.set([...this.#last, radius, rise], (this.count++ % this.capacity) * TRAIL_FLOATS);
    this.#corner = this.#last;
    this.#sightedMm = this.#furthestMm = 0;
  }
}
