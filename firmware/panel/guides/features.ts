// What can be found on the work: the touches that each takes, and the zero that follows from them.
import { Refusal } from "../../control/alarm.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";

export type Feature = "surface" | "edge" | "midpoint" | "corner" | "bore" | "boss";

/** The way that the tool moves to make a touch. A circle's touches by hand may be made from any side. */
export interface Stroke {
  readonly axis: number;
  readonly sign: number;
}

export interface Found {
  /** Pairs of an axis and its machine position. */
  readonly at: readonly (readonly [axis: number, mm: number])[];
  /** Its width or diameter. */
  readonly sizeMm?: number;
  /** From the farthest to the nearest of four touches on a circle. */
  readonly outOfRoundMm?: number;
}

const X = 0;
const Y = 1;
/** Touches must spread this far round a circle for its centre to be trusted; three at 120° give 1, and at 30° apart 0.08. */
const LEAST_SPREAD = 0.1;

export const ROUND: readonly Stroke[] = [
  { axis: X, sign: 1 },
  { axis: X, sign: -1 },
  { axis: Y, sign: 1 },
  { axis: Y, sign: -1 },
];

export function wayOf({ axis, sign }: Stroke): string {
  return AXIS_NAMES[axis] + (sign > 0 ? "+" : "-");
}

/** `standOffMm` is from the spindle's position at a touch to the surface: a radius, and any gauge. */
export function locate(
  feature: Feature,
  strokes: readonly Stroke[],
  touches: readonly Float64Array[],
  standOffMm: number,
): Found {
  if (feature === "bore" || feature === "boss") {
    const { x, y, radius, outOfRoundMm } = fitCircle(touches);
    const sizeMm = 2 * (radius + (feature === "bore" ? standOffMm : -standOffMm));
    if (sizeMm <= 0) throw new Refusal("The touches lie closer than the finder is wide. Check its diameter.");
    return {
      at: [
        [X, x],
        [Y, y],
      ],
      sizeMm,
      outOfRoundMm,
    };
  }
  const faces = strokes.map(({ axis, sign }, index): [number, number] => [
    axis,
    touches[index][axis] + sign * standOffMm,
  ]);
  if (feature !== "midpoint") return { at: faces };
  const [[axis, one], [, other]] = faces;
  if (touches[0][axis] === touches[1][axis]) throw new Refusal("Both touches are at one place. Jog to the other face.");
  return { at: [[axis, (one + other) / 2]], sizeMm: Math.abs(one - other) };
}

/** Least squares on x² + y² = 2ax + 2by + c, about the points' mean. It is exact for three. */
function fitCircle(points: readonly Float64Array[]): { x: number; y: number; radius: number; outOfRoundMm?: number } {
  const mean = (of: (point: Float64Array) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [meanX, meanY] = [mean((point) => point[X]), mean((point) => point[Y])];
  const moment = (of: (u: number, v: number) => number): number =>
    mean((point) => of(point[X] - meanX, point[Y] - meanY));
  const [uu, uv, vv] = [moment((u) => u * u), moment((u, v) => u * v), moment((_, v) => v * v)];
  const [ur, vr] = [moment((u, v) => u * (u * u + v * v)), moment((u, v) => v * (u * u + v * v))];
  const determinant = uu * vv - uv * uv;
  if (!(4 * determinant > LEAST_SPREAD * (uu + vv) ** 2))
    throw new Refusal("The touches lie too nearly in a line. Spread them round the circle; UNDO takes one back.");
  const x = meanX + (ur * vv - vr * uv) / (2 * determinant);
  const y = meanY + (vr * uu - ur * uv) / (2 * determinant);
  const radii = points.map((point) => Math.hypot(point[X] - x, point[Y] - y));
  const radius = radii.reduce((sum, each) => sum + each) / radii.length;
  return { x, y, radius, outOfRoundMm: radii.length > 3 ? Math.max(...radii) - Math.min(...radii) : undefined };
}
