// A line or an arc as a figure in the plane, and a list of them that takes little memory.
import { along, angleBetween, circleCrossings, cross, distance, dot, lineCrossings, minus } from "./element.ts";
import type { Vector } from "./element.ts";

/** A place along a curve is a fraction, from 0 at its start to 1 at its end. */
export class Curve {
  readonly radius: number;
  readonly length: number;

  /** `sweep` is in radians, positive to the left, and 0 for a line. */
  constructor(
    readonly start: Vector,
    readonly end: Vector,
    readonly sweep = 0,
    readonly center = start,
  ) {
    this.radius = distance(start, center);
    this.length = sweep ? this.radius * Math.abs(sweep) : distance(start, end);
  }

  /** The arc that turns through `sweep`, which is less than a full turn, between two points. */
  static bent(start: Vector, end: Vector, sweep: number): Curve {
    if (!sweep) return new Curve(start, end);
    const chord = minus(end, start);
    return new Curve(start, end, sweep, along(along(start, chord, 0.5), leftOf(chord), 0.5 / Math.tan(sweep / 2)));
  }

  at(place: number): Vector {
    const { start, end, center, sweep } = this;
    if (place === 0 || place === 1) return place ? end : start;
    if (!sweep) return along(start, minus(end, start), place);
    const spoke = minus(start, center);
    return along(along(center, spoke, Math.cos(sweep * place)), leftOf(spoke), Math.sin(sweep * place));
  }

  /** The direction square to the curve, toward its left, of length 1. */
  normal(place: number): Vector {
    const way = this.sweep ? minus(this.center, this.at(place)) : leftOf(minus(this.end, this.start));
    const size = this.sweep ? this.radius * Math.sign(this.sweep) : this.length;
    return { u: way.u / size, v: way.v / size };
  }

  beside(place: number, left: number): Vector {
    return along(this.at(place), this.normal(place), left);
  }

  /** It runs backward if `to` comes before `from`. */
  part(from: number, to: number): Curve {
    return new Curve(this.at(from), this.at(to), this.sweep * (to - from), this.center);
  }

  /** The place of the nearest point. */
  placeOf(point: Vector): number {
    const { start, sweep, center } = this;
    // Measured from an arc's middle, the nearer end is the one on the same side.
    const place = sweep
      ? 0.5 + angleBetween(minus(this.at(0.5), center), minus(point, center)) / sweep
      : dot(minus(point, start), minus(this.end, start)) / this.length ** 2;
    return place > 0 ? Math.min(place, 1) : 0;
  }

  distanceTo(point: Vector): number {
    return distance(point, this.at(this.placeOf(point)));
  }

  /** Where the two would cross if lines had no ends and arcs were whole circles. */
  crossings(other: Curve): Vector[] {
    if (this.sweep)
      return other.sweep
        ? circleCrossings(this.center, this.radius, other.center, other.radius)
        : other.crossings(this);
    const { start, end, length } = this;
    const way = { u: (end.u - start.u) / length, v: (end.v - start.v) / length };
    if (other.sweep) return lineCrossings(start, way, other.center, other.radius);
    const otherWay = minus(other.end, other.start);
    const sine = cross(way, otherWay);
    return Math.abs(sine) < 1e-12 ? [] : [along(start, way, cross(minus(other.start, start), otherWay) / sine)];
  }

  /** The angle through which the curve goes round `point`. For arcs of less than a full turn. */
  angleAbout(point: Vector): number {
    const { sweep } = this;
    const angle = angleBetween(minus(this.start, point), minus(this.end, point));
    // Seen from inside its circle, an arc always goes round the way that it turns.
    const wraps = angle * sweep < 0 && distance(point, this.center) < this.radius;
    return wraps ? angle + 2 * Math.PI * Math.sign(sweep) : angle;
  }
}

export function leftOf({ u, v }: Vector): Vector {
  return { u: -v, v: u };
}

const NUMBERS = 7;
const SPARE_CURVES = 8;

/** Seven numbers a curve, which on XS is a fraction of what its objects take. */
export class Curves {
  count = 0;
  private numbers = new Float64Array(0);

  add(curve: Curve): void {
    const offset = this.count * NUMBERS;
    if (offset === this.numbers.length) {
      const old = this.numbers;
      (this.numbers = new Float64Array(offset + SPARE_CURVES * NUMBERS)).set(old);
    }
    this.set(this.count++, curve);
  }

  set(index: number, { start, end, sweep, center }: Curve): void {
    this.numbers.set([start.u, start.v, end.u, end.v, sweep, center.u, center.v], index * NUMBERS);
  }

  get(index: number): Curve {
    const { numbers } = this;
    const at = index * NUMBERS;
    return new Curve(
      { u: numbers[at], v: numbers[at + 1] },
      { u: numbers[at + 2], v: numbers[at + 3] },
      numbers[at + 4],
      { u: numbers[at + 5], v: numbers[at + 6] },
    );
  }

  some(test: (curve: Curve, index: number) => unknown): boolean {
    for (let index = 0; index < this.count; index++) if (test(this.get(index), index)) return true;
    return false;
  }

  forEach(visit: (curve: Curve, index: number) => void): void {
    for (let index = 0; index < this.count; index++) visit(this.get(index), index);
  }
}
