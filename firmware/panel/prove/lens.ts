// From the machine's space to the plot's pixels: the views, and the fit, zoom and pan.
import { SCREEN_WIDTH } from "../../board/pendant.ts";
import { TIPS, TRAVEL, type Survey } from "../../control/survey.ts";
import type { Cnc } from "../../machining/cnc.ts";

export const PLOT_WIDTH = SCREEN_WIDTH;
export const PLOT_HEIGHT = 148;
const FILLED = 0.88;
const LEAST_SPAN_MM = 1;
const [LEAST_ZOOM, MOST_ZOOM] = [1 / 16, 1024];

/** `right` and `up` are unit vectors in X, Y and Z. */
export interface View {
  readonly name: string;
  readonly axes: string;
  readonly right: readonly number[];
  readonly up: readonly number[];
}

const [HALF, SIXTH] = [Math.sqrt(1 / 2), Math.sqrt(1 / 6)];
/** Each with a bit for each axis that it needs. */
const MILL_VIEWS: readonly (readonly [number, View])[] = [
  [0b011, { name: "top", axes: "X→ Y↑", right: [1, 0, 0], up: [0, 1, 0] }],
  [0b101, { name: "front", axes: "X→ Z↑", right: [1, 0, 0], up: [0, 0, 1] }],
  [0b110, { name: "side", axes: "Y→ Z↑", right: [0, 1, 0], up: [0, 0, 1] }],
  [0b111, { name: "isometric", axes: "Z↑", right: [HALF, HALF, 0], up: [-SIXTH, SIXTH, 2 * SIXTH] }],
];
const LATHE_VIEW: View = { name: "ZX", axes: "Z→ X↑", right: [0, 0, 1], up: [1, 0, 0] };

export function viewsOf({ dialect, fittedAxes }: Cnc): View[] {
  if (dialect.turning) return [LATHE_VIEW];
  const views = MILL_VIEWS.filter(([needs]) => (fittedAxes & needs) === needs).map(([, view]) => view);
  return views.length > 0 ? views : [MILL_VIEWS[3][1]];
}

export class Lens {
  pixelsPerMm: number;
  private readonly fitted: number;
  /** The middle of the plot, in millimetres along the view's own axes. */
  private across = 0;
  private upward = 0;

  /** Fits the cuts, since a rapid to a tool change would dwarf them. */
  constructor(
    readonly view: View,
    survey: Survey,
  ) {
    const box = [0, 1, 2].some((axis) => survey.least(TIPS, axis) < Infinity) ? TIPS : TRAVEL;
    let [width, height] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const [least, greatest] = [survey.least(box, axis), survey.greatest(box, axis)];
      if (least === Infinity) continue;
      this.across += (view.right[axis] * (least + greatest)) / 2;
      this.upward += (view.up[axis] * (least + greatest)) / 2;
      width += Math.abs(view.right[axis]) * (greatest - least);
      height += Math.abs(view.up[axis]) * (greatest - least);
    }
    this.fitted = FILLED * Math.min(PLOT_WIDTH / width, PLOT_HEIGHT / Math.max(height, LEAST_SPAN_MM));
    this.pixelsPerMm = this.fitted;
  }

  x(point: readonly number[]): number {
    const { right } = this.view;
    const mm = point[0] * right[0] + point[1] * right[1] + point[2] * right[2];
    return PLOT_WIDTH / 2 + (mm - this.across) * this.pixelsPerMm;
  }

  y(point: readonly number[]): number {
    const { up } = this.view;
    const mm = point[0] * up[0] + point[1] * up[1] + point[2] * up[2];
    return PLOT_HEIGHT / 2 - (mm - this.upward) * this.pixelsPerMm;
  }

  zoom(factor: number): void {
    const { fitted } = this;
    this.pixelsPerMm = Math.max(fitted * LEAST_ZOOM, Math.min(fitted * MOST_ZOOM, this.pixelsPerMm * factor));
  }

  /** In quarters of the plot. */
  pan(right: number, up: number): void {
    this.across += (right * PLOT_WIDTH) / 4 / this.pixelsPerMm;
    this.upward += (up * PLOT_HEIGHT) / 4 / this.pixelsPerMm;
  }
}
