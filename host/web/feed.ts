// Keeps one page up to date. It is sent only what has changed, and nothing while it lags.
import type { WebSocket } from "ws";
import { SCREEN_WIDTH } from "../../firmware/board/pendant.ts";
import type { Bench } from "./bench.ts";
import { ROUTE, type Scene, SCREEN, type ToPage, TRAIL } from "./protocol.ts";

const MOST_UNSENT_BYTES = 1 << 18;

export class Feed {
  readonly #said = new Map<string, string>();
  #scene: Scene | undefined;
  #route: Uint8Array | undefined;
  #trailCount = 0;
  /** The screen's rows that the page lacks. */
  #rows: [top: number, bottom: number] | undefined = [0, Infinity];

  constructor(
    private readonly socket: WebSocket,
    private readonly bench: Bench,
  ) {}

  redraw(top: number, bottom: number): void {
    const [from, to] = this.#rows ?? [top, bottom];
    this.#rows = [Math.min(from, top), Math.max(to, bottom)];
  }

  send(): void {
    if (this.socket.bufferedAmount > MOST_UNSENT_BYTES) return;
    const { scene, route, trail, panel, tool, live } = this.bench;
    if (this.#rows) {
      const { pendant } = live.mill;
      const [top, bottom] = this.#rows;
      this.#pour([SCREEN, top], pendant.pixels.subarray(top * SCREEN_WIDTH, bottom * SCREEN_WIDTH));
      this.#say({ type: "lines", lines: pendant.lines() });
      this.#rows = undefined;
    }
    this.#say({ type: "panel", ...panel });
    if (route !== this.#route) this.#pour([ROUTE], (this.#route = route) ?? new Uint8Array(0));
    if (scene !== this.#scene) {
      this.#said.delete("scene");
      this.#said.delete("tool");
      this.#say({ type: "scene", ...(this.#scene = scene) });
      this.#trailCount = 0;
    }
    if (trail.count > this.#trailCount) this.#pour([TRAIL], trail.since(this.#trailCount));
    this.#trailCount = trail.count;
    this.#say({ type: "tool", ...tool });
  }

  #say(message: ToPage): void {
    const text = JSON.stringify(message);
    if (this.#said.get(message.type) !== text) this.socket.send(text);
    this.#said.set(message.type, text);
  }

  #pour(head: number[], { buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const parts = [new Uint8Array(Uint32Array.from(head).buffer), new Uint8Array(buffer, byteOffset, byteLength)];
    this.socket.send(Buffer.concat(parts));
  }
}
