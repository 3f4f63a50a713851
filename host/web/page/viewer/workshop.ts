// The virtual mill in the 3D view: its table, stock and tool, the programmed path and the way that the motors went.
import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  DirectionalLight,
  DynamicDrawUsage,
  Group,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  Vector3,
} from "three";
import type { Route } from "../../../plot/route.ts";
import type { Triple } from "../../../virtual/solids.ts";
import { type Cutter, MOST_TRAIL_POINTS, type Scene, type ToolState, TRAIL_FLOATS } from "../../protocol.ts";
import { discard } from "./discard.ts";
import { chuck, latheTool, millBed, millTool } from "./parts.ts";
import { RouteLines } from "./route-lines.ts";
import type { Stage } from "./stage.ts";
import { Bar, Block, type Workpiece } from "./stock.ts";

/** Red, green and blue as light, and opacity, out of 255. */
const CUTTING = [255, 60, 8, 255];
const TRAVELLING = [255, 110, 40, 70];
const HEADROOM_MM = 34;

export class Workshop {
  readonly programmed = new Group();
  /** A ring of strokes. The one after the last corner runs to the tool. */
  readonly trail: LineSegments;
  readonly #ends = new BufferAttribute(new Float32Array(6 * MOST_TRAIL_POINTS), 3).setUsage(DynamicDrawUsage);
  readonly #colours = new BufferAttribute(new Uint8Array(8 * MOST_TRAIL_POINTS), 4, true).setUsage(DynamicDrawUsage);
  readonly #sun = new DirectionalLight("#fff6e8", 2.1);
  #strokes = 0;
  #uploaded = 0;
  #corner: Triple | undefined;
  /** How far the stock has been cut. */
  #cutTo: Triple | undefined;
  #scene: Scene | undefined;
  #bed: Group | undefined;
  #stock: Workpiece | undefined;
  #tool: Group | undefined;
  #wide = false;

  constructor(private readonly stage: Stage) {
    const geometry = new BufferGeometry().setAttribute("position", this.#ends).setAttribute("color", this.#colours);
    const material = new LineBasicMaterial({ vertexColors: true, transparent: true, depthWrite: false });
    this.trail = Object.assign(new LineSegments(geometry, material), { frustumCulled: false, renderOrder: 1 });
    const sky = new HemisphereLight("#dfe9ff", "#30343c", 1.25);
    const fill = new DirectionalLight("#b9ccff", 0.7);
    sky.position.set(0, 0, 1);
    fill.position.set(1, -0.3, 0.25);
    stage.renderer.shadowMap.enabled = this.#sun.castShadow = true;
    this.#sun.shadow.mapSize.setScalar(1024);
    this.#sun.shadow.radius = 3;
    this.#sun.shadow.normalBias = 0.6;
    stage.scene.add(sky, fill, this.#sun, this.#sun.target);
    stage.world.add(this.programmed, this.trail);
    stage.onFrame = () => this.#upload();
  }

  /** Whether the views take in the whole table. */
  set wide(wide: boolean) {
    this.#wide = wide;
    this.#frame();
  }

  setScene(scene: Scene): void {
    const { stage } = this;
    const { min, max } = scene.stock;
    const moved = String([min, max]) !== String([this.#scene?.stock.min, this.#scene?.stock.max]);
    this.#scene = scene;
    this.#strokes = this.#uploaded = 0;
    this.#corner = this.#cutTo = undefined;
    discard(this.#bed);
    discard(this.#stock);
    this.#bed = scene.turning ? chuck(scene) : millBed(scene);
    this.#stock = scene.turning ? new Bar(scene.stock) : new Block(scene.stock);
    stage.turning = scene.turning;
    stage.world.add(this.#bed, this.#stock);

    const box = new Box3(new Vector3(...min), new Vector3(...max)).applyMatrix4(stage.world.matrixWorld);
    const span = box.min.distanceTo(box.max) + 120;
    const { position, target, shadow } = this.#sun;
    position.copy(box.getCenter(target.position)).addScaledVector(new Vector3(-0.55, -0.6, 1), span);
    Object.assign(shadow.camera, { left: -span, right: span, bottom: -span, top: span, far: 4 * span });
    shadow.camera.updateProjectionMatrix();
    if (moved) this.#frame();
    stage.redraw();
  }

  setRoute(route: Route | undefined): void {
    discard(this.programmed.children[0]);
    if (route) this.programmed.add(new RouteLines(route, "inStock"));
    this.stage.redraw();
  }

  addTrail(points: Float32Array): void {
    for (let i = 0; i < points.length; i += TRAIL_FLOATS) {
      const point = [points[i], points[i + 1], points[i + 2]] as const;
      this.#reach(point, { radius: points[i + 3], rise: points[i + 4] });
      this.#corner = point;
      this.#strokes++;
    }
  }

  setTool(state: ToolState): void {
    const { tip, cutter, spinning, probe } = state;
    const turning = this.#scene?.turning;
    const name = JSON.stringify([turning, cutter, probe]);
    if (this.#tool?.name !== name) {
      discard(this.#tool);
      this.#tool = Object.assign(turning ? latheTool() : millTool(state), { name });
      this.stage.world.add(this.#tool);
    }
    this.#tool.position.set(...tip);
    this.#reach(tip, spinning && !probe ? cutter : { radius: 0, rise: 0 });
  }

  #reach(point: Triple, cutter: Cutter): void {
    const from = this.#corner ?? point;
    const { min, max } = this.#scene!.stock;
    const within = (at: Triple): boolean =>
      at[2] < max[2] && [0, 1].every((i) => at[i] > min[i] - cutter.radius && at[i] < max[i] + cutter.radius);
    const colour = cutter.radius > 0 && within(from) && within(point) ? CUTTING : TRAVELLING;
    const slot = this.#strokes % MOST_TRAIL_POINTS;
    this.#ends.set([...from, ...point], 6 * slot);
    this.#colours.set([...colour, ...colour], 8 * slot);
    if (cutter.radius > 0) this.#stock!.cut(this.#cutTo ?? point, point, cutter);
    this.#cutTo = point;
    this.stage.animate();
  }

  #upload(): void {
    this.#stock?.refresh();
    const [first, count] = [this.#uploaded % MOST_TRAIL_POINTS, this.#strokes + 1 - this.#uploaded];
    for (const attribute of [this.#ends, this.#colours]) {
      attribute.clearUpdateRanges();
      // Without a range, all of it goes.
      if (first + count <= MOST_TRAIL_POINTS)
        attribute.addUpdateRange(2 * first * attribute.itemSize, 2 * count * attribute.itemSize);
      attribute.needsUpdate = this.trail.visible;
    }
    if (this.trail.visible) this.#uploaded = this.#strokes;
    this.trail.geometry.setDrawRange(0, 2 * Math.min(this.#strokes + 1, MOST_TRAIL_POINTS));
  }

  #frame(): void {
    if (!this.#scene) return;
    const { stock, turning, table } = this.#scene;
    const box = new Box3(new Vector3(...stock.min), new Vector3(...stock.max));
    if (turning) box.expandByScalar(this.#wide ? 150 : 14);
    else box.max.z += this.#wide ? 5 * HEADROOM_MM : HEADROOM_MM;
    if (this.#wide && !turning)
      box
        .expandByPoint(new Vector3(table[0], table[1], box.min.z))
        .expandByPoint(new Vector3(table[2], table[3], box.min.z));
    this.stage.frame(box);
  }
}
