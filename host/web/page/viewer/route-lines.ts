// A programmed path in the 3D view: rapids dashed, and a colour for each tool.
import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  type Camera,
  Color,
  GreaterDepth,
  Group,
  LineBasicMaterial,
  LineDashedMaterial,
  LineSegments,
  Matrix4,
  Vector3,
} from "three";
import { NO_TOOL, type Route } from "../../../plot/route.ts";

/** Okabe and Ito's hues, lightened for a dark ground. */
const COLOURS = ["#56b4e9", "#f5a623", "#2fd6a3", "#e58fc0", "#f0e442", "#ff7f50"];
const RAPID_COLOUR = "#98a2b0";
const GOLDEN_ANGLE = 137.5;
const DASHES_ACROSS = 120;
const PALEST = 0.42;
/** A path that is longer than this many times its own width is drawn fainter. */
const DENSE = 60;
const FAINTEST = 0.08;

/** In stock, a path has one colour, to tell it from the trail, and shows faintly through whatever hides it. */
export type RouteStyle = "milled" | "turned" | "inStock";

export class RouteLines extends Group {
  /** By tool, in order of use; the rapids are under NO_TOOL. */
  readonly byTool = new Map<number, { readonly colour: string; readonly lines: Group }>();
  readonly feeds = new Box3();
  readonly all = new Box3();

  constructor(
    readonly route: Route,
    style: RouteStyle,
  ) {
    super();
    const { points, tools } = route;
    const strokesOf = new Map<number, number[]>([[NO_TOOL, []]]);
    tools.forEach((tool, stroke) => (strokesOf.get(tool) ?? strokesOf.set(tool, []).get(tool)!).push(stroke));
    this.all.setFromArray(points);
    const geometries = Array.from(strokesOf, ([tool, strokes]) => {
      const ends = new Float32Array(6 * strokes.length);
      strokes.forEach((stroke, i) => ends.set(points.subarray(3 * stroke, 3 * stroke + 6), 6 * i));
      if (tool !== NO_TOOL) this.feeds.union(new Box3().setFromArray(ends));
      return [tool, new BufferGeometry().setAttribute("position", new BufferAttribute(ends, 3))] as const;
    });

    const { min, max } = this.feeds.isEmpty() ? this.all : this.feeds;
    const across = min.distanceTo(max);
    const dashSize = across / DASHES_ACROSS;
    // A dense path would hide the stock, and dense rapids the cuts.
    const [from, to] = [new Vector3(), new Vector3()];
    const lengthOf = (i: number): number => from.fromArray(points, 3 * i).distanceTo(to.fromArray(points, 3 * i + 3));
    const strength = Math.max(
      FAINTEST,
      Math.min(1, (DENSE * across) / (tools.reduce((sum, _, i) => sum + lengthOf(i), 0) || 1)),
    );
    geometries.forEach(([tool, geometry], index) => {
      const hue = COLOURS[style === "inStock" ? 0 : index - 1] ?? `hsl(${index * GOLDEN_ANGLE}, 70%, 65%)`;
      const colour = tool === NO_TOOL ? RAPID_COLOUR : hue;
      const common = { color: new Color(colour), transparent: true, depthWrite: false };
      const lines = new Group();
      if (tool === NO_TOOL) {
        const material = new LineDashedMaterial({
          ...common,
          opacity: 0.6 * strength,
          dashSize,
          gapSize: 0.8 * dashSize,
        });
        lines.add(new LineSegments(geometry, material).computeLineDistances());
      } else if (style === "inStock") {
        const bare = new LineBasicMaterial({ ...common, opacity: strength });
        const buried = new LineBasicMaterial({ ...common, opacity: 0.4 * strength, depthFunc: GreaterDepth });
        lines.add(new LineSegments(geometry, bare), new LineSegments(geometry, buried));
      } else {
        const vertexColors = style === "milled";
        if (vertexColors) this.#shade(geometry);
        lines.add(new LineSegments(geometry, new LineBasicMaterial({ color: common.color, vertexColors })));
      }
      this.byTool.set(tool, { colour, lines });
      this.add(lines);
    });
  }

  /** The stroke that passes nearest to a pixel, within `reach`. Of several in line, the one in front. */
  strokeAt(camera: Camera, canvas: HTMLElement, x: number, y: number, reach: number): number | undefined {
    const { points, tools } = this.route;
    const toScreen = new Matrix4()
      .multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse)
      .multiply(this.matrixWorld);
    const [halfWidth, halfHeight] = [canvas.clientWidth / 2, canvas.clientHeight / 2];
    const project = (point: Vector3, index: number): Vector3 => {
      point.fromArray(points, 3 * index).applyMatrix4(toScreen);
      return point.set((1 + point.x) * halfWidth - x, (1 - point.y) * halfHeight - y, point.z);
    };
    let [a, b] = [new Vector3(), project(new Vector3(), 0)];
    let best: { stroke?: number; gap: number; depth: number } = { gap: reach, depth: Infinity };
    for (let stroke = 0; stroke < tools.length; stroke++) {
      [a, b] = [b, project(a, stroke + 1)];
      if (Math.abs(a.z) > 1 || Math.abs(b.z) > 1 || !this.byTool.get(tools[stroke])!.lines.visible) continue;
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const share = Math.max(0, Math.min(1, -(a.x * dx + a.y * dy) / (dx * dx + dy * dy || 1)));
      const gap = Math.round(Math.hypot(a.x + share * dx, a.y + share * dy));
      const depth = a.z + share * (b.z - a.z);
      if (gap < best.gap || (gap === best.gap && depth < best.depth)) best = { stroke, gap, depth };
    }
    return best.stroke;
  }

  /** Deeper cuts are darker, which brings out a relief. */
  #shade(geometry: BufferGeometry): void {
    const ends = geometry.getAttribute("position").array;
    const { min, max } = this.feeds;
    const shades = new Uint8Array(ends.length).map((_, i) => {
      const height = max.z > min.z ? (ends[i - (i % 3) + 2] - min.z) / (max.z - min.z) : 1;
      return 255 * (PALEST + (1 - PALEST) * height) ** 2;
    });
    geometry.setAttribute("color", new BufferAttribute(shades, 3, true));
  }
}
