// The virtual mill's front panel: keys for the host to press, and a screen for it to read.
import { CELL_HEIGHT, CELL_WIDTH, KEYS, type Display, type Pendant } from "../../firmware/board/pendant.ts";
import { Bus } from "./display-bus.ts";
import { Lettering, type Cell } from "./lettering.ts";
import { Picture, type Box } from "./picture.ts";
import { encodePng } from "./png.ts";

export interface Clock {
  readonly nowUs: number;
  /** Lets ticks go on while script waits. */
  block(us: number): void;
}

export class VirtualPendant {
  /** The virtual time at the end of the last draw call. */
  changedMs = 0;

  readonly #clock: Clock;
  readonly #bus: Bus;
  readonly #picture = new Picture();
  readonly #lettering = new Lettering();
  readonly #down = new Set<number>();
  /** Down since before the board started. */
  readonly #stuck = new Set<number>();
  #presses: number[] = [];

  constructor(clock: Clock, clockMhz?: number) {
    this.#clock = clock;
    this.#bus = new Bus(clockMhz);
  }

  /** `key` is an index in KEYS. */
  down(key: number): void {
    if (!Number.isInteger(key) || !KEYS[key]) throw new RangeError(`there is no key ${key}`);
    this.#down.add(key);
    this.#stuck.delete(key);
    this.#presses.push(key);
  }

  up(key: number): void {
    this.#down.delete(key);
    this.#stuck.delete(key);
  }

  releaseAll(): void {
    this.#down.clear();
    this.#stuck.clear();
  }

  /** The text that shows: a string for each y at which glyphs stand, with one space for each run of blanks or gap. */
  lines(): string[] {
    return this.#lettering.lines();
  }

  /** The cells that show, blank ones too, from the top and then from the left. */
  cells(): Cell[] {
    return this.#lettering.cells();
  }

  /** RGB565, row by row. Reading this property, or `takeDirty`, brings the array up to date. */
  get pixels(): Uint16Array {
    return this.#picture.pixels;
  }

  /** The box that has been drawn in since the last call. */
  takeDirty(): Box | undefined {
    return this.#picture.takeDirty();
  }

  png(scale = 1): Buffer {
    return encodePng(this.pixels, scale);
  }

  /** Since the mill was made. */
  get pixelsSent(): number {
    return this.#bus.pixelsSent;
  }

  /** What a board that has just started gets. It reaches the screen only while `alive`. */
  boardEnd(alive: () => boolean): Pendant {
    this.#presses = [];
    for (const key of this.#down) this.#stuck.add(key);
    const held = (): number => {
      const keys = [...this.#down].filter((key) => !this.#stuck.has(key));
      return keys.length === 1 ? keys[0] : -1;
    };
    return {
      display: this.#display(alive),
      keypad: { take: () => (alive() ? (this.#presses.shift() ?? -1) : -1), held },
    };
  }

  goDark(): void {
    this.#picture.clear();
    this.#lettering.clear();
  }

  // Numbers are cut to integers, as the board's C takes them.
  #display(alive: () => boolean): Display {
    const wait = (us: number): void => {
      this.#clock.block(us);
      this.changedMs = this.#clock.nowUs / 1000;
    };
    return {
      fill: (x, y, width, height, colour) => {
        if (!alive()) return;
        const box = { x: x | 0, y: y | 0, width: width | 0, height: height | 0 };
        this.#lettering.cover(box);
        wait(this.#bus.fill(this.#picture.fill(box, colour & 0xffff)));
      },
      text: (x, y, text, font, ink, paper) => {
        if (!alive()) return;
        if (CELL_WIDTH[font] === undefined) throw new RangeError(`there is no font ${font}`);
        const run = { x: x | 0, y: y | 0, text, font, ink: ink & 0xffff, paper: paper & 0xffff };
        const box = { x: run.x, y: run.y, width: text.length * CELL_WIDTH[font], height: CELL_HEIGHT[font] };
        this.#lettering.write(box, run);
        wait(this.#bus.text(this.#picture.text(box, run)));
      },
      line: (x0, y0, x1, y1, colour) => {
        if (alive()) wait(this.#bus.line(this.#picture.line(x0 | 0, y0 | 0, x1 | 0, y1 | 0, colour & 0xffff)));
      },
    };
  }
}
