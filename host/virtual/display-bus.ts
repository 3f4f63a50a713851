// How long the board takes over a draw call. The bits are counted; the rest are estimates.
import { DISPLAY_MHZ } from "../../firmware/machine/wiring.ts";
import type { Box } from "./picture.ts";

const BITS_PER_PIXEL = 16;
/** Three commands and eight bytes of addresses open a window. */
const WINDOW_BITS = 88;
const WINDOW_TRANSFERS = 5;
/** The strip in native/esp32/raster.c. */
const PIXELS_PER_TRANSFER = 1024;
/** What ESP-IDF's driver takes over a polled transfer, apart from its bits. */
const TRANSFER_US = 10;
/** Some 12 instructions to look a glyph's pixel up and store it, at 150 million a second. */
const GLYPH_PIXEL_US = 0.08;

export class Bus {
  pixelsSent = 0;
  readonly #clockMhz: number;

  constructor(clockMhz = DISPLAY_MHZ) {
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
    const transfers = WINDOW_TRANSFERS + Math.ceil(pixels / PIXELS_PER_TRANSFER);
    return transfers * TRANSFER_US + (WINDOW_BITS + pixels * BITS_PER_PIXEL) / this.#clockMhz;
  }
}
