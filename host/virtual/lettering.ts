// The characters that show on the virtual screen, kept as text so that nobody has to read pixels.
import { CELL_HEIGHT, CELL_WIDTH, EXTRA_GLYPHS, SCREEN_HEIGHT, SCREEN_WIDTH } from "../../firmware/board/pendant.ts";
import { BOX } from "./glyphs.ts";
import type { Box, TextRun } from "./picture.ts";

/** A run of one character. One that the fonts lack is "□", as it looks. */
export type Cell = TextRun;

const LACKING = new RegExp(`[^ -~${EXTRA_GLYPHS}]`, "g");

/** The cells of a run, from one index up to another, whose centres lie between two values of x. */
function within({ x, text, font }: TextRun, left: number, right: number): [number, number] {
  const before = (edge: number): number =>
    Math.max(0, Math.min(text.length, Math.ceil((edge - x) / CELL_WIDTH[font] - 0.5)));
  return [before(left), before(right)];
}

function part(run: TextRun, from: number, to?: number): TextRun {
  return { ...run, x: run.x + from * CELL_WIDTH[run.font], text: run.text.slice(from, to) };
}

const middleOf = ({ y, font }: TextRun): number => y + CELL_HEIGHT[font] / 2;

/** A cell shows while its centre does, so an underline or a frame leaves it readable. */
export class Lettering {
  #runs: TextRun[] = [];

  clear(): void {
    this.#runs = [];
  }

  cover({ x, y, width, height }: Box): void {
    const runs = this.#runs;
    for (let index = runs.length - 1; index >= 0; index--) {
      const run = runs[index];
      const middle = middleOf(run);
      if (middle < y || middle >= y + height) continue;
      const [from, to] = within(run, x, x + width);
      if (from < to) runs.splice(index, 1, ...[part(run, 0, from), part(run, to)].filter(({ text }) => text));
    }
  }

  write(box: Box, run: TextRun): void {
    this.cover(box);
    const [from, to] = within(run, 0, SCREEN_WIDTH);
    if (from < to && middleOf(run) >= 0 && middleOf(run) < SCREEN_HEIGHT) this.#runs.push(part(run, from, to));
  }

  cells(): Cell[] {
    return this.#inOrder().flatMap((run) => Array.from(run.text, (_, index) => part(run, index, index + 1)));
  }

  lines(): string[] {
    const lines = new Map<number, string>();
    let endX = 0;
    for (const { x, y, text, font } of this.#inOrder()) {
      lines.set(y, (lines.get(y) ?? "") + (x > endX ? " " : "") + text);
      endX = x + text.length * CELL_WIDTH[font];
    }
    return [...lines.values()].map((line) => line.replace(/ +/g, " ").trim()).filter((line) => line);
  }

  #inOrder(): TextRun[] {
    const runs = this.#runs.map((run) => ({ ...run, text: run.text.replace(LACKING, BOX) }));
    return runs.sort((a, b) => a.y - b.y || a.x - b.x);
  }
}
