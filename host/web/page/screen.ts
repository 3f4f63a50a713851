// The pendant's display, pixel for pixel.
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "../../../firmware/board/pendant.ts";

export class Screen {
  readonly #image = new ImageData(SCREEN_WIDTH, SCREEN_HEIGHT);
  readonly #original = new OffscreenCanvas(SCREEN_WIDTH, SCREEN_HEIGHT);

  constructor(private readonly canvas: HTMLCanvasElement) {
    // Enlarging by a whole number and letting the browser shrink that keeps all pixels the same size.
    new ResizeObserver(() => {
      const scale = Math.max(1, Math.ceil((canvas.clientWidth * devicePixelRatio) / SCREEN_WIDTH));
      canvas.width = scale * SCREEN_WIDTH;
      canvas.height = scale * SCREEN_HEIGHT;
      this.#paint();
    }).observe(canvas);
  }

  /** Whole rows of RGB565. */
  show(top: number, pixels: Uint16Array): void {
    const { data } = this.#image;
    for (let i = 0, at = 4 * top * SCREEN_WIDTH; i < pixels.length; i++) {
      data[at++] = ((pixels[i] >> 11) * 255) / 31;
      data[at++] = (((pixels[i] >> 5) & 63) * 255) / 63;
      data[at++] = ((pixels[i] & 31) * 255) / 31;
      data[at++] = 255;
    }
    this.#original.getContext("2d")!.putImageData(this.#image, 0, 0);
    this.#paint();
  }

  #paint(): void {
    const { canvas } = this;
    const context = canvas.getContext("2d")!;
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#original, 0, 0, canvas.width, canvas.height);
  }
}
