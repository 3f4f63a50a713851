// The virtual screen's pixels. They are painted only when somebody looks, or when much is waiting.
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Colour, type Font } from "../../firmware/board/pendant.ts";
import { paintText } from "./glyphs.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface TextRun {
  readonly x: number;
  readonly y: number;
  readonly text: string;
  readonly font: Font;
  readonly ink: Colour;
  readonly paper: Colour;
}

const SCREEN: Box = { x: 0, y: 0, width: SCREEN_WIDTH, height: SCREEN_HEIGHT };
const MOST_WAITING = 4096;

function clip(box: Box): Box | undefined {
  const [x, y] = [Math.max(box.x, 0), Math.max(box.y, 0)];
  const width = Math.min(box.x + box.width, SCREEN_WIDTH) - x;
  const height = Math.min(box.y + box.height, SCREEN_HEIGHT) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

function around(a: Box, b: Box): Box {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

/** A line as level or upright runs: along the longer axis, each pixel is the nearest to the true line. */
function runsOf(x0: number, y0: number, x1: number, y1: number): Box[] {
  const steep = Math.abs(y1 - y0) > Math.abs(x1 - x0);
  let [a0, b0, a1, b1] = steep ? [y0, x0, y1, x1] : [x0, y0, x1, y1];
  if (a0 > a1) [a0, b0, a1, b1] = [a1, b1, a0, b0];
  const [length, rise] = [a1 - a0 || 1, Math.abs(b1 - b0)];
  const across = (a: number): number =>
    b0 + Math.sign(b1 - b0) * Math.floor((2 * (a - a0) * rise + length) / (2 * length));
  const last = Math.min(a1, (steep ? SCREEN_HEIGHT : SCREEN_WIDTH) - 1);
  const runs: Box[] = [];
  for (let from = Math.max(a0, 0), to = from; from <= last; from = to) {
    const b = across(from);
    while (to <= last && across(to) === b) to++;
    runs.push(steep ? { x: b, y: from, width: 1, height: to - from } : { x: from, y: b, width: to - from, height: 1 });
  }
  return runs;
}

/** The drawing calls return what is left after clipping. */
export class Picture {
  readonly #pixels = new Uint16Array(SCREEN_WIDTH * SCREEN_HEIGHT);
  /** Oldest first, by box: paint is opaque, so a screen that is redrawn in the same places never piles up. */
  readonly #waiting = new Map<number, [Box, Colour | TextRun]>();
  #dirty: Box | undefined;

  get pixels(): Uint16Array {
    this.#paint();
    return this.#pixels;
  }

  takeDirty(): Box | undefined {
    this.#paint();
    const dirty = this.#dirty;
    this.#dirty = undefined;
    return dirty;
  }

  clear(): void {
    this.#waiting.clear();
    this.fill(SCREEN, 0);
  }

  fill(box: Box, colour: Colour): Box | undefined {
    return this.#add(box, colour);
  }

  text(box: Box, run: TextRun): Box | undefined {
    return this.#add(box, run);
  }

  line(x0: number, y0: number, x1: number, y1: number, colour: Colour): Box[] {
    return runsOf(x0, y0, x1, y1).flatMap((run) => this.#add(run, colour) ?? []);
  }

  #add(whole: Box, paint: Colour | TextRun): Box | undefined {
    const box = clip(whole);
    if (!box) return undefined;
    const key = ((box.x * 256 + box.y) * 512 + box.width) * 256 + box.height;
    this.#waiting.delete(key);
    this.#waiting.set(key, [box, paint]);
    if (this.#waiting.size > MOST_WAITING) this.#paint();
    return box;
  }

  #paint(): void {
    for (const [box, paint] of this.#waiting.values()) {
      this.#dirty = around(box, this.#dirty ?? box);
      if (typeof paint !== "number") paintText(this.#pixels, box, paint);
      else
        for (let y = box.y; y < box.y + box.height; y++)
          this.#pixels.fill(paint, y * SCREEN_WIDTH + box.x, y * SCREEN_WIDTH + box.x + box.width);
    }
    this.#waiting.clear();
  }
}
