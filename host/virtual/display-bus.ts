// How long the board takes over a draw call. The bits are counted; the rest are estimates.
import type { Box } from "./picture.ts";

const BITS_PER_PIXEL = 16;
/** Three commands and eight bytes of addresses open a window. */
const WINDOW_BITS = 88;
/** They go as five transfers, and the pixels as one more, at about 10 µs each. */
const WINDOW_US = 60;
/** Some 12 instructions to look a glyph's pixel up and store it, at 150 million a second. */
const GLYPH_PIXEL_US = 0.08;

export class Bus {
  pixelsSent = 0;
  readonly #clockMhz: number;

  constructor(clockMhz = 40) {
    this.#clockMhz = clockMhz;
  }

  /** Each takes what is left after clipping, and returns whole microseconds. */
  fill(box: Box | undefined): number {
    return Math.ceil(this.#window(box));
  }

  text(box: Box | undefined): number {
    return Math.ceil(this.#window(box) + (box ? box.width * box.height * GLYPH_PIXEL_US : 0));
  }

  line(runs: readonly Box[]): number {
    return Math.ceil(runs.reduce((us, run) => us + this.#window(run), 0));
  }

  #window(box: Box | undefined): number {
    if (!box) return 0;
    const pixels = box.width * box.height;
    this.pixelsSent += pixels;
    return WINDOW_US + (WINDOW_BITS + pixels * BITS_PER_PIXEL) / this.#clockMhz;
  }
}
