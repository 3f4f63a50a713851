// Fits a view of a drawing onto the page, and turns places in the machine into pixels.
import type { Runs } from "./drawing.ts";
import { along, type View } from "./views.ts";

export const PAGE_WIDTH = 1000;
export const FRAME_LEFT = 70;
export const FRAME_RIGHT = PAGE_WIDTH - 30;
export const FRAME_TOP = 70;
const FRAME_HEIGHTS = { least: 200, most: 720 };
const PADDING = 30;
/** What an empty or tiny path is shown within. */
const LEAST_SPAN_MM = 1;

export class Page {
  readonly pixelsPerMm: number;
  readonly frameBottom: number;
  private readonly originX: number;
  private readonly originY: number;

  constructor(
    readonly view: View,
    runs: Runs,
  ) {
    const [across, upward] = [view.right, view.up].map((direction) => {
      let [min, max] = runs.length > 0 ? [Infinity, -Infinity] : [0, 0];
      for (const run of runs)
        for (let i = 0; i < run.length; i += 3) {
          const place = along(direction, run[i], run[i + 1], run[i + 2]);
          min = Math.min(min, place);
          max = Math.max(max, place);
        }
      return { middle: (min + max) / 2, span: Math.max(max - min, LEAST_SPAN_MM) };
    });
    this.pixelsPerMm = Math.min(
      (FRAME_RIGHT - FRAME_LEFT - 2 * PADDING) / across.span,
      (FRAME_HEIGHTS.most - 2 * PADDING) / upward.span,
    );
    this.frameBottom =
      FRAME_TOP + Math.max(FRAME_HEIGHTS.least, Math.round(upward.span * this.pixelsPerMm) + 2 * PADDING);
    this.originX = (FRAME_LEFT + FRAME_RIGHT) / 2 - across.middle * this.pixelsPerMm;
    this.originY = (FRAME_TOP + this.frameBottom) / 2 + upward.middle * this.pixelsPerMm;
  }

  /** The pixel column that lies so far to the right of machine zero. */
  column(rightMm: number): number {
    return tenths(this.originX + rightMm * this.pixelsPerMm);
  }

  row(upMm: number): number {
    return tenths(this.originY - upMm * this.pixelsPerMm);
  }

  /** As an SVG path writes a point. */
  point(x: number, y: number, z: number): string {
    return `${this.column(along(this.view.right, x, y, z))} ${this.row(along(this.view.up, x, y, z))}`;
  }

  /** What the frame shows, in millimetres from machine zero: from left to right, and from bottom to top. */
  get shown(): [min: number, max: number][] {
    const { originX, originY, pixelsPerMm } = this;
    return [
      [(FRAME_LEFT - originX) / pixelsPerMm, (FRAME_RIGHT - originX) / pixelsPerMm],
      [(originY - this.frameBottom) / pixelsPerMm, (originY - FRAME_TOP) / pixelsPerMm],
    ];
  }
}

export function tenths(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}
