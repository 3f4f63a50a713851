// A block of stock as a grid of heights, which a cutter lowers.
import type { Stock, Triple } from "../../../virtual/solids.ts";
import { BALL, type Cutter } from "../../protocol.ts";

const CELLS = 150_000;
const MOST_ACROSS = 1200;
/** A wall slopes over this many cells, so that it does not show the grid. */
const WALL_CELLS = 1.8;

export class Heights {
  readonly columns: number;
  readonly rows: number;
  readonly pitch: readonly [x: number, y: number];
  readonly z: Float32Array;
  #dirty: [left: number, front: number, right: number, back: number] | undefined;

  constructor(readonly stock: Stock) {
    const { min, max, bore } = stock;
    const [width, depth] = [max[0] - min[0], max[1] - min[1]];
    const cell = Math.max(Math.sqrt((width * depth) / CELLS), width / MOST_ACROSS, depth / MOST_ACROSS);
    [this.columns, this.rows] = [Math.ceil(width / cell) + 1, Math.ceil(depth / cell) + 1];
    this.pitch = [width / (this.columns - 1), depth / (this.rows - 1)];
    this.z = new Float32Array(this.columns * this.rows).fill(max[2]);
    this.#dirty = [0, 0, this.columns - 1, this.rows - 1];
    if (bore) this.cut([bore.x, bore.y, max[2]], [bore.x, bore.y, min[2]], { radius: bore.diameterMm / 2, rise: 0 });
  }

  /** The cells that have changed since the last call, with both ends. */
  takeDirty(): readonly [left: number, front: number, right: number, back: number] | undefined {
    const dirty = this.#dirty;
    this.#dirty = undefined;
    return dirty;
  }

  cut(from: Triple, to: Triple, cutter: Cutter): void {
    const top = this.stock.max[2];
    if (Math.min(from[2], to[2]) > top - 0.005) return;
    // Short pieces keep a slanting move's box small, and a ramp near to its true floor.
    const piece = Math.max(this.pitch[0], cutter.radius * (Math.abs(to[2] - from[2]) > 0.05 ? 0.25 : 4));
    const pieces = Math.max(1, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / piece));
    const at = (i: number): number[] => from.map((start, axis) => start + ((to[axis] - start) * i) / pieces);
    for (let i = 0; i < pieces; i++) this.#sweep(at(i), at(i + 1), cutter);
  }

  #sweep([ax, ay, az]: number[], [bx, by, bz]: number[], { radius, rise }: Cutter): void {
    const { columns, rows, pitch, z } = this;
    const { min, max } = this.stock;
    const wall = WALL_CELLS * pitch[0];
    const full = Math.max(radius - 0.25 * wall, 0.3 * wall);
    const reach = full + wall;
    const left = Math.max(0, Math.ceil((Math.min(ax, bx) - reach - min[0]) / pitch[0]));
    const right = Math.min(columns - 1, Math.floor((Math.max(ax, bx) + reach - min[0]) / pitch[0]));
    const front = Math.max(0, Math.ceil((Math.min(ay, by) - reach - min[1]) / pitch[1]));
    const back = Math.min(rows - 1, Math.floor((Math.max(ay, by) + reach - min[1]) / pitch[1]));
    if (left > right || front > back) return;
    const [dx, dy] = [bx - ax, by - ay];
    const squared = dx * dx + dy * dy;
    const steep = squared < pitch[0] ** 2;
    for (let row = front; row <= back; row++)
      for (let column = left; column <= right; column++) {
        const x = min[0] + column * pitch[0] - ax;
        const y = min[1] + row * pitch[1] - ay;
        const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (squared || 1)));
        const gap = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
        if (gap >= reach) continue;
        const out = Math.min(gap, full, radius);
        const edge = rise === BALL ? radius - Math.sqrt(radius * radius - out * out) : rise * out;
        const floor = Math.max(min[2], (steep ? Math.min(az, bz) : az + share * (bz - az)) + edge);
        const height = floor + ((max[2] - floor) * Math.max(0, gap - full)) / wall;
        if (height < z[row * columns + column]) z[row * columns + column] = height;
      }
    const [l, f, r, b] = this.#dirty ?? [left, front, right, back];
    this.#dirty = [Math.min(l, left), Math.min(f, front), Math.max(r, right), Math.max(b, back)];
  }
}
