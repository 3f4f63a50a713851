// The 3D view that both pages share: a camera to orbit, standard views, and a frame drawn only when something changed.
import { Box3, Group, Matrix4, PerspectiveCamera, Scene, Vector3, WebGLRenderer } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { element } from "../dom.ts";
import { Triad } from "./triad.ts";

/** From the work toward the camera, and the angle of view: a flat view is from so far off that it has no perspective. */
const VIEWS = {
  iso: { label: "3D", from: [0.52, -1, 0.78], degrees: 26 },
  top: { label: "Top", from: [0, -0.0001, 1], degrees: 1 },
  front: { label: "Front", from: [0, -1, 0], degrees: 1 },
  side: { label: "Side", from: [1, 0, 0], degrees: 1 },
} as const;
export type ViewName = keyof typeof VIEWS;

const MARGIN = 1.14;
const QUICK_FRAME_MS = 50;
const LONGEST_REST_MS = 2000;
const POLL_MS = 5;
/** A lathe is seen from the operator's place: Z to the right, and X up. */
const LATHE = new Matrix4().makeBasis(new Vector3(0, 0, 1), new Vector3(0, -1, 0), new Vector3(1, 0, 0));

export class Stage {
  readonly scene = new Scene();
  /** In machine coordinates. */
  readonly world = new Group();
  readonly camera = new PerspectiveCamera();
  /** Called before each frame is drawn. */
  onFrame = (): void => {};
  readonly #controls: OrbitControls;
  readonly #triad = new Triad();
  readonly #buttons = new Map<ViewName, HTMLElement>();
  readonly #box = new Box3(new Vector3(-50, -50, -50), new Vector3(50, 50, 50));
  #view: ViewName = "iso";
  /** The user has moved the camera since the last standard view. */
  #moved = false;
  #due = false;
  #resting = false;
  #owed = false;

  /** Without WebGL, says so in `holder` and returns undefined. The buttons for the views go in `bar`. */
  static open(holder: HTMLElement, bar: HTMLElement, without: string): Stage | undefined {
    const canvas = element("canvas", "");
    const context = canvas.getContext("webgl2", { antialias: true });
    if (context) return new Stage(holder, bar, new WebGLRenderer({ canvas, context, alpha: true }));
    holder.append(element("p", "no-view", `The 3D view needs WebGL 2, which is off in this browser. ${without}`));
    holder.parentElement!.classList.add("flat");
    return undefined;
  }

  private constructor(
    holder: HTMLElement,
    bar: HTMLElement,
    readonly renderer: WebGLRenderer,
  ) {
    const { camera, canvas } = this;
    camera.up.set(0, 0, 1);
    renderer.setClearAlpha(0);
    this.scene.add(this.world);
    canvas.role = "img";
    canvas.ariaLabel = "3D view. Drag to turn it, drag with the right button to move it, and scroll to zoom.";
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
    holder.append(canvas, this.#triad.element);

    this.#controls = new OrbitControls(camera, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.addEventListener("change", () => {
      this.#mark(true);
      this.redraw();
    });
    for (const name of Object.keys(VIEWS) as ViewName[]) {
      const button = bar.appendChild(element("button", "", VIEWS[name].label));
      button.onclick = () => this.look(name);
      this.#buttons.set(name, button);
    }
    new ResizeObserver(() => {
      if (!holder.clientWidth || !holder.clientHeight) return;
      renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
      renderer.setSize(holder.clientWidth, holder.clientHeight, false);
      camera.aspect = holder.clientWidth / holder.clientHeight;
      if (!this.#moved) this.look();
      this.redraw();
    }).observe(holder);
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  set turning(turning: boolean) {
    this.world.setRotationFromMatrix(turning ? LATHE : new Matrix4());
    this.world.updateMatrixWorld();
  }

  /** Makes the standard views show this box of the machine. */
  frame(box: Box3, view?: ViewName): void {
    this.#box.copy(box).expandByScalar(0.5).applyMatrix4(this.world.matrixWorld);
    this.look(view);
  }

  look(view = this.#view): void {
    const { camera } = this;
    const { from, degrees } = VIEWS[(this.#view = view)];
    const centre = this.#box.getCenter(this.#controls.target);
    const half = this.#box.getSize(new Vector3()).multiplyScalar(0.5);
    const back = new Vector3(...from).normalize();
    const right = new Vector3().crossVectors(camera.up, back).normalize();
    const up = new Vector3().crossVectors(back, right);
    const slope = Math.tan((degrees * Math.PI) / 360) / MARGIN;
    let distance = 0;
    for (let corner = 0; corner < 8; corner++) {
      const at = new Vector3(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1).multiply(half);
      const aside = Math.max(Math.abs(at.dot(right)) / camera.aspect, Math.abs(at.dot(up)));
      distance = Math.max(distance, aside / slope + at.dot(back));
    }
    camera.fov = degrees;
    camera.position.copy(centre).addScaledVector(back, distance);
    this.#controls.minDistance = distance / 500;
    this.#controls.maxDistance = distance * 30;
    this.#controls.update();
    this.#mark(false);
    this.redraw();
  }

  /** For a change that the user did not make. It waits for the last frame to be drawn, and paid for. */
  animate(): void {
    if (this.#resting) this.#owed = true;
    else this.redraw();
  }

  redraw(): void {
    if (this.#due) return;
    this.#due = true;
    requestAnimationFrame(() => {
      const { camera } = this;
      this.onFrame();
      this.#due = false;
      const distance = this.#controls.getDistance();
      const depth = 1500 + 4 * this.#box.min.distanceTo(this.#box.max);
      camera.near = Math.max(distance / 50, distance - depth);
      camera.far = distance + depth;
      camera.updateProjectionMatrix();
      this.renderer.render(this.scene, camera);
      this.#triad.turn(new Matrix4().multiplyMatrices(camera.matrixWorldInverse, this.world.matrixWorld));
      if (!this.#resting) void this.#rest();
    });
  }

  /** Without a graphics card a frame takes the processor from the mill, so it may have only a third of the time. */
  async #rest(): Promise<void> {
    const context = this.renderer.getContext() as WebGL2RenderingContext;
    const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
    const [fence, fromMs] = [context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0), performance.now()];
    this.#resting = true;
    context.flush();
    while (fence && context.getSyncParameter(fence, context.SYNC_STATUS) === context.UNSIGNALED) await sleep(POLL_MS);
    context.deleteSync(fence);
    const tookMs = performance.now() - fromMs;
    if (tookMs > QUICK_FRAME_MS) await sleep(Math.min(2 * tookMs, LONGEST_REST_MS));
    if (this.#owed) this.redraw();
    this.#resting = this.#owed = false;
  }

  #mark(moved: boolean): void {
    this.#moved = moved;
    for (const [name, button] of this.#buttons) button.ariaPressed = String(!moved && name === this.#view);
  }
}
