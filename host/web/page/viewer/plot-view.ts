// A plot in the 3D view: its route over a grid, and the strokes of one line picked out.
import { type Box3, GridHelper, Vector3 } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { roundStep } from "../../../plot/markup.ts";
import type { PlotSheet, Route } from "../../../plot/route.ts";
import { discard } from "./discard.ts";
import { RouteLines } from "./route-lines.ts";
import type { Stage } from "./stage.ts";

const SQUARES_ACROSS = 14;
const REACH_PIXELS = 10;
/** A pointer that moves further between press and release has turned the view. */
const CLICK_PIXELS = 4;

export class PlotView {
  readonly lines: RouteLines;
  /** The side of the grid's squares, in the sheet's units. */
  readonly square: number;
  #marked: LineSegments2 | undefined;

  constructor(
    private readonly stage: Stage,
    route: Route,
    { turning, view }: PlotSheet,
    mmPerUnit: number,
    onClick: (stroke: number) => void,
  ) {
    const lines = (this.lines = new RouteLines(route, turning ? "turned" : "milled"));
    const box = lines.feeds.isEmpty() ? lines.all : lines.feeds;
    stage.turning = turning;
    stage.world.add(lines);
    stage.frame(box, view);
    this.square = roundStep(Math.max(1, ...box.getSize(new Vector3())) / SQUARES_ACROSS / mmPerUnit);
    stage.world.add(gridUnder(box, this.square * mmPerUnit, turning));

    const { canvas, camera } = stage;
    let pressed = [0, 0];
    canvas.addEventListener("pointerdown", ({ offsetX, offsetY }) => (pressed = [offsetX, offsetY]));
    canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      if (Math.hypot(offsetX - pressed[0], offsetY - pressed[1]) > CLICK_PIXELS) return;
      const stroke = lines.strokeAt(camera, canvas, offsetX, offsetY, REACH_PIXELS);
      if (stroke !== undefined) onClick(stroke);
    });
  }

  mark(strokes: readonly number[]): void {
    const { points } = this.lines.route;
    discard(this.#marked);
    const ends = strokes.flatMap((stroke) => [...points.subarray(3 * stroke, 3 * stroke + 6)]);
    const material = new LineMaterial({ color: "#fff", linewidth: 3, depthTest: false, transparent: true });
    this.#marked =
      ends.length > 0 ? new LineSegments2(new LineSegmentsGeometry().setPositions(ends), material) : undefined;
    if (this.#marked) this.stage.world.add(Object.assign(this.#marked, { renderOrder: 1 }));
    this.stage.redraw();
  }
}

/** In XY, or for a lathe in ZX, with its lines on round positions. */
function gridUnder(box: Box3, squareMm: number, turning: boolean): GridHelper {
  const squares = 2 * Math.ceil(Math.max(...box.getSize(new Vector3())) / squareMm / 2) + 4;
  const grid = new GridHelper(squares * squareMm, squares, "#2f3641", "#2f3641");
  box.getCenter(grid.position).divideScalar(squareMm).round().multiplyScalar(squareMm);
  if (!turning) grid.rotateX(Math.PI / 2).position.z = box.min.z;
  grid.material.depthWrite = false;
  grid.renderOrder = -1;
  return grid;
}
