// Three arms in the view's corner that show which way each axis runs.
import { type Matrix4, Vector3 } from "three";

const SVG = "http://www.w3.org/2000/svg";
const ARM = 24;
const LETTER = 34;
/** An arm that is shorter than this on the screen points at the viewer. */
const END_ON = 0.2;

export class Triad {
  readonly element = document.createElementNS(SVG, "svg");
  readonly #arms = [..."XYZ"].map((name) => {
    const arm = this.element.appendChild(document.createElementNS(SVG, "g"));
    const [line, text] = ["line", "text"].map((tag) => arm.appendChild(document.createElementNS(SVG, tag)));
    arm.classList.add(name);
    text.textContent = name;
    return { arm, line, text };
  });

  constructor() {
    this.element.classList.add("triad");
    this.element.setAttribute("viewBox", "-42 -42 84 84");
    this.element.ariaHidden = "true";
  }

  turn(machineToCamera: Matrix4): void {
    this.#arms.forEach(({ arm, line, text }, axis) => {
      const { x, y } = new Vector3().setFromMatrixColumn(machineToCamera, axis);
      arm.setAttribute("opacity", Math.hypot(x, y) < END_ON ? "0" : "1");
      line.setAttribute("x2", String(x * ARM));
      line.setAttribute("y2", String(-y * ARM));
      text.setAttribute("x", String(x * LETTER));
      text.setAttribute("y", String(-y * LETTER));
    });
  }
}
