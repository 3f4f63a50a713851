// Where the last moves were programmed to end, for a display of the distance to go. Motion itself keeps only the rounded path.
import { AXIS_COUNT } from "../machine/machine.ts";

/** Those in look-ahead, and in the ring unless each lasts only a few milliseconds. */
const MOVES = 160;

export class Targets {
  /** Each move's number, and then its end in single precision, which is finer than any display. */
  private readonly ends: Float32Array;
  private readonly serials: Int32Array;
  private next = 0;

  constructor(private readonly axisCount: number) {
    this.ends = new Float32Array(MOVES * (axisCount + 1));
    this.serials = new Int32Array(this.ends.buffer);
  }

  note(serial: number, to: readonly number[]): void {
    const { ends, next, axisCount } = this;
    this.serials[next] = serial;
    for (let i = axisCount; i--;) ends[next + 1 + i] = to[i];
    this.next = (next + axisCount + 1) % ends.length;
  }

  of(serial: number): Float64Array | undefined {
    const { serials, next, axisCount } = this;
    const placeOf = (index: number): number => (next + index * (axisCount + 1)) % serials.length;
    // From the oldest on, the numbers rise.
    let low = 0;
    for (let step = 128; step > 0; step >>= 1)
      if (low + step < MOVES && serials[placeOf(low + step)] <= serial) low += step;
    const at = placeOf(low);
    if (serials[at] !== serial) return undefined;
    const end = new Float64Array(AXIS_COUNT);
    end.set(this.ends.subarray(at + 1, at + 1 + axisCount));
    return end;
  }
}
