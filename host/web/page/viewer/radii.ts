// A bar in a lathe as slices, each with an outer and an inner radius.
import type { Stock, Triple } from "../../../virtual/solids.ts";

const SLICES = 400;
/** The tool clears this much behind its point, toward the tailstock. */
const WIDTH_MM = 1;
const DRILL_RADIUS_MM = 2.5;

export class Radii {
  readonly outer: Float32Array;
  readonly inner = new Float32Array(SLICES);
  readonly pitch: number;
  readonly axisX: number;
  #dirty = true;

  constructor(readonly stock: Stock) {
    const { min, max } = stock;
    this.outer = new Float32Array(SLICES).fill(max[1]);
    this.pitch = (max[2] - min[2]) / (SLICES - 1);
    this.axisX = (min[0] + max[0]) / 2;
  }

  takeDirty(): boolean {
    const dirty = this.#dirty;
    this.#dirty = false;
    return dirty;
  }

  /** The tool is taken to come from the nearer surface, and one that feeds along the axis to be a drill. */
  cut(from: Triple, to: Triple): void {
    const { outer, inner, pitch, axisX } = this;
    const drilling = Math.abs(from[0] - axisX) < 0.02 && Math.abs(to[0] - axisX) < 0.02 && from[2] !== to[2];
    const steps = Math.ceil(Math.hypot(to[0] - from[0], to[2] - from[2]) / pitch);
    for (let step = 1; step <= steps; step++) {
      const radius = Math.abs(from[0] + ((to[0] - from[0]) * step) / steps - axisX);
      const z = from[2] + ((to[2] - from[2]) * step) / steps - this.stock.min[2];
      const last = Math.min(SLICES - 1, (z + WIDTH_MM) / pitch);
      for (let slice = Math.max(0, Math.ceil(z / pitch + 0.1)); slice <= last; slice++) {
        if (drilling) inner[slice] = Math.max(inner[slice], Math.min(DRILL_RADIUS_MM, outer[slice] / 2));
        else if (radius >= outer[slice]) continue;
        else if (inner[slice] > 0 && radius < (inner[slice] + outer[slice]) / 2)
          inner[slice] = Math.max(inner[slice], radius);
        else outer[slice] = radius < pitch ? 0 : radius;
        this.#dirty = true;
      }
    }
  }
}
