// Divides an arc into pieces that Grbl and LinuxCNC both take for what they are.
import { type Move, PLANES } from "../../firmware/machining/toolpath.ts";

/** Grbl refuses an end that is off the circle by over 0.005 mm and 0.1 % of the radius, or by 0.5 mm. These leave room for rounding. */
const OFF_CIRCLE = { mm: 0.004, share: 0.0008, mostMm: 0.4 };
/** Below these, rounding or Grbl's single precision could turn a sliver into a full circle, and LinuxCNC finds no radius. */
const LEAST_MM = 0.002;
const LEAST_RADIANS = 1e-5;

export interface Piece {
  readonly to: Float64Array;
  /** Along the plane's two axes. Undefined where a straight line is the safer way to say it. */
  readonly center?: readonly [number, number];
}

/** `closes` says whether the ends are one point as they will be written. */
export function* piecesOf(from: Float64Array, to: Float64Array, arc: Move, closes: boolean): Generator<Piece> {
  const { centerU, centerV, sweep } = arc;
  const [u, v] = PLANES[arc.plane];
  const radiusAt = (point: Float64Array): number => Math.hypot(point[u] - centerU, point[v] - centerV);
  const [first, last] = [radiusAt(from), radiusAt(to)];
  const allowedMm = Math.max(OFF_CIRCLE.mm, Math.min(OFF_CIRCLE.share * first, OFF_CIRCLE.mostMm));
  const halves = Math.abs(sweep) / Math.PI;
  const nearlyCloses = !closes && Math.hypot(to[u] - from[u], to[v] - from[v]) < 2 * LEAST_MM;
  const whole = halves < 1.5 || (halves < 2 + 1e-6 && !nearlyCloses && Math.abs(last - first) <= allowedMm);
  const count = whole ? 1 : Math.ceil(halves - 1e-6);

  const startAngle = Math.atan2(from[v] - centerV, from[u] - centerU);
  const offMm = Math.abs(last - first) / count;
  for (let index = 1, start = from; index <= count; index++) {
    const share = index / count;
    const end = index === count ? to : from.map((value, axis) => value + (to[axis] - value) * share);
    if (index < count) {
      end[u] = centerU + (first + (last - first) * share) * Math.cos(startAngle + sweep * share);
      end[v] = centerV + (first + (last - first) * share) * Math.sin(startAngle + sweep * share);
    }
    const [chordU, chordV] = [end[u] - start[u], end[v] - start[v]];
    const chord = Math.hypot(chordU, chordV);
    const sliver = halves / count < 1.5 && (chord < LEAST_MM || Math.abs(sweep) < LEAST_RADIANS);
    if (sliver || Math.min(first, last) < LEAST_MM || (offMm > allowedMm && chord < 3 * offMm)) yield { to: end };
    else if (offMm <= allowedMm) yield { to: end, center: [centerU, centerV] };
    else {
      // The nearest centre that is as far from one end as from the other.
      const along = ((centerU - start[u]) * chordU + (centerV - start[v]) * chordV) / chord ** 2 - 0.5;
      yield { to: end, center: [centerU - along * chordU, centerV - along * chordV] };
    }
    start = end;
  }
}
