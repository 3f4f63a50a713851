// A list of legs, packed: 40 bytes each on XS, where an arc as objects takes five times that.
import type { Leg } from "./legs.ts";

/** u, v, the centre's u and v, and the sweep: 0 for a line, and NaN for a rapid. */
const WIDTH = 5;
const GROWTH = 16;

export class Contour {
  length = 0;
  private data = new Float64Array(0);

  constructor(legs: Iterable<Leg> = []) {
    for (const leg of legs) this.push(leg);
  }

  get last(): Leg {
    return this.at(this.length - 1);
  }

  at(index: number): Leg {
    const { data } = this;
    const first = index * WIDTH;
    const u = data[first];
    const v = data[first + 1];
    const sweep = data[first + 4];
    if (sweep) return { u, v, center: { u: data[first + 2], v: data[first + 3] }, sweep };
    return sweep === 0 ? { u, v } : { u, v, rapid: true };
  }

  push({ u, v, center, sweep = 0, rapid }: Leg): void {
    const { data } = this;
    const first = this.length++ * WIDTH;
    if (first === data.length) (this.data = new Float64Array(first + GROWTH * WIDTH)).set(data);
    this.data.set([u, v, center?.u ?? 0, center?.v ?? 0, rapid ? NaN : sweep], first);
  }

  pop(): Leg {
    return this.at(--this.length);
  }

  *[Symbol.iterator](): Generator<Leg> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}
