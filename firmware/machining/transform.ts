// Scaling, rotation and mirroring, as maps from a program's millimetres to the work system's.
import { AXIS_COUNT } from "../machine/machine.ts";
import { type Plane, PLANES } from "./toolpath.ts";

/** p' = matrix × p + offset. It never changes, so the modes may hold one. */
export class Transform {
  constructor(
    /** Three rows for X, Y and Z, then a factor each for A, B and C. */
    private readonly matrix: Float64Array,
    readonly offset: Float64Array,
    /** A bit for each axis that a rotation mixes with another. */
    readonly mixedAxes: number,
  ) {}

  /** How far `axis` goes for each unit of its own word. */
  factor(axis: number): number {
    return this.matrix[axis < 3 ? 4 * axis : 6 + axis];
  }

  /** Turns a vector, in place. */
  turn(vector: Float64Array): Float64Array {
    const m = this.matrix;
    const x = vector[0];
    const y = vector[1];
    const z = vector[2];
    for (let axis = 0; axis < 3; axis++) {
      vector[axis] = m[3 * axis] * x + m[3 * axis + 1] * y + m[3 * axis + 2] * z;
      vector[3 + axis] *= m[9 + axis];
    }
    return vector;
  }

  /** Maps a point, in place. */
  map(point: Float64Array): Float64Array {
    this.turn(point);
    for (let axis = 0; axis < AXIS_COUNT; axis++) point[axis] += this.offset[axis];
    return point;
  }

  followedBy(next: Transform): Transform {
    const [a, b] = [next.matrix, this.matrix];
    const product = a.map((value, at) => {
      const column = at % 3;
      const row = at - column;
      return at < 9 ? a[row] * b[column] + a[row + 1] * b[3 + column] + a[row + 2] * b[6 + column] : value * b[at];
    });
    return new Transform(product, next.map(this.offset.slice()), this.mixedAxes | next.mixedAxes);
  }

  inverse(): Transform {
    const m = this.matrix;
    const entry = (row: number, column: number): number => m[3 * (row % 3) + (column % 3)];
    const cofactor = (row: number, column: number): number =>
      entry(row + 1, column + 1) * entry(row + 2, column + 2) - entry(row + 1, column + 2) * entry(row + 2, column + 1);
    const determinant = m[0] * cofactor(0, 0) + m[1] * cofactor(0, 1) + m[2] * cofactor(0, 2);
    const matrix = m.map((value, at) => (at < 9 ? cofactor(at % 3, Math.floor(at / 3)) / determinant : 1 / value));
    const offset = this.offset.map((value) => -value);
    const inverse = new Transform(matrix, offset, this.mixedAxes);
    inverse.turn(offset);
    return inverse;
  }

  /** The area that a unit square of the plane takes there: negative in a mirror image. */
  area(plane: Plane): number {
    const [u, v] = PLANES[plane];
    const m = this.matrix;
    return m[4 * u] * m[4 * v] - m[3 * u + v] * m[3 * v + u];
  }

  /** Whether a circle in the plane stays a circle in that plane. */
  keepsCircles(plane: Plane): boolean {
    const [u, v, normal] = PLANES[plane];
    const m = this.matrix;
    const hand = Math.sign(this.area(plane));
    const tilt = Math.hypot(m[3 * normal + u], m[3 * normal + v], m[3 * u + normal], m[3 * v + normal]);
    return tilt + Math.hypot(m[4 * u] - hand * m[4 * v], m[3 * u + v] + hand * m[3 * v + u]) < 1e-9;
  }
}

/** A factor for each axis from X on, none of them zero. `about` stays where it is. */
export function scaling(factors: ArrayLike<number>, about: ArrayLike<number>): Transform {
  return fixing(about, diagonal(factors), 0);
}

export function mirror(axes: number, about: ArrayLike<number>): Transform {
  return scaling(
    new Float64Array(AXIS_COUNT).map((_, axis) => (axes & (1 << axis) ? -1 : 1)),
    about,
  );
}

/** Positive from the plane's first axis toward its second. */
export function rotation(plane: Plane, degrees: number, about: ArrayLike<number>): Transform {
  const [u, v] = PLANES[plane];
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
  const matrix = diagonal([]);
  matrix[4 * u] = matrix[4 * v] = exact(Math.cos((degrees * Math.PI) / 180));
  matrix[3 * v + u] = exact(Math.sin((degrees * Math.PI) / 180));
  matrix[3 * u + v] = -matrix[3 * v + u];
  return fixing(about, matrix, (1 << u) | (1 << v));
}

function diagonal(factors: ArrayLike<number>): Float64Array {
  const matrix = new Float64Array(12);
  for (let axis = 0; axis < AXIS_COUNT; axis++) matrix[axis < 3 ? 4 * axis : 6 + axis] = factors[axis] ?? 1;
  return matrix;
}

function fixing(about: ArrayLike<number>, matrix: Float64Array, mixedAxes: number): Transform {
  const offset = new Float64Array(AXIS_COUNT).map((_, axis) => about[axis] ?? 0);
  const transform = new Transform(matrix, offset, mixedAxes);
  transform.turn(offset).forEach((value, axis) => (offset[axis] = (about[axis] ?? 0) - value));
  return transform;
}
