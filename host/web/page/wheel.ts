// The handwheel: dragged round, scrolled, or stepped with the arrow keys.
import { MOST_CLICKS } from "../protocol.ts";
import type { Send } from "./contacts.ts";

const CLICKS_A_TURN = 100;
const SCROLL_PIXELS_A_CLICK = 50;
/** Near the hub a small slip of the pointer is a large angle. */
const HUB = 0.08;
const STEPS: Record<string, number> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
};

export class Wheel {
  #clicks = 0;
  /** The part of a click that has been turned. */
  #part = 0;

  constructor(
    private readonly face: HTMLElement,
    private readonly send: Send,
  ) {
    let last: number | undefined;
    face.onpointerdown = (event) => {
      face.setPointerCapture(event.pointerId);
      last = this.#turnsTo(event);
    };
    face.onpointermove = (event) => {
      if (!face.hasPointerCapture(event.pointerId)) return;
      const now = this.#turnsTo(event);
      if (now !== undefined && last !== undefined) this.turn((now - last - Math.round(now - last)) * CLICKS_A_TURN);
      last = now;
    };
    const scroll = (event: WheelEvent): void => {
      event.preventDefault();
      const clicks = event.deltaMode === event.DOM_DELTA_PIXEL ? -event.deltaY / SCROLL_PIXELS_A_CLICK : -event.deltaY;
      this.turn(Math.max(-1, Math.min(1, clicks)));
    };
    face.addEventListener("wheel", scroll, { passive: false });
    face.onkeydown = (event) => {
      if (event.altKey || !STEPS[event.key]) return;
      event.preventDefault();
      this.turn(STEPS[event.key]);
    };
  }

  /** Clockwise is plus. */
  turn(by: number): void {
    const clicks = Math.max(-MOST_CLICKS, Math.min(MOST_CLICKS, Math.round((this.#part += by))));
    if (clicks === 0) return;
    this.#part -= clicks;
    this.#clicks += clicks;
    this.face.style.setProperty("--turns", String(this.#clicks / CLICKS_A_TURN));
    this.face.ariaValueNow = String(this.#clicks);
    this.send({ type: "wheel", clicks });
  }

  #turnsTo({ clientX, clientY }: PointerEvent): number | undefined {
    const { left, top, width, height } = this.face.getBoundingClientRect();
    const [x, y] = [clientX - left - width / 2, clientY - top - height / 2];
    return Math.hypot(x, y) < HUB * width ? undefined : Math.atan2(y, x) / (2 * Math.PI);
  }
}
