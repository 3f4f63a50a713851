// A display's memory, which takes pixels into the window that was last opened.
export class Screen {
  pixels = new Uint16Array(320 * 240).fill(0xa5a5);
  windows = 0;
  pixelsSent = 0;
  #box = { width: 0, height: 0 };
  #filled = 0;

  window(x, y, width, height) {
    if (this.#filled !== this.#box.width * this.#box.height) throw new Error("a window got too much or too little");
    if (x < 0 || y < 0 || width < 1 || height < 1 || x + width > 320 || y + height > 240) throw new Error("bad window");
    this.#box = { x, y, width, height };
    this.#filled = 0;
    this.windows++;
  }

  send(bytes) {
    const { x, y, width } = this.#box;
    for (let at = 0; at < bytes.byteLength; at += 2, this.#filled++, this.pixelsSent++)
      this.pixels[(y + Math.floor(this.#filled / width)) * 320 + x + (this.#filled % width)] = bytes.getUint16(at);
  }
}
