// Turns runs of strokes into SVG paths.
import type { Runs } from "./drawing.ts";
import type { Page } from "./page.ts";

/** XML parsers refuse very long attributes. */
const POINTS_A_PATH = 4000;

/** Sorts strokes into layers by their height, and returns each layer's path elements. */
export function paths(page: Page, runs: Runs, layerAt: (z: number) => number = () => 0): string[] {
  const pens: Pen[] = [];
  for (const run of runs) {
    let from = page.point(run[0], run[1], run[2]);
    for (let i = 3; i < run.length; i += 3) {
      const to = page.point(run[i], run[i + 1], run[i + 2]);
      if (to !== from) (pens[layerAt((run[i - 1] + run[i + 2]) / 2)] ??= new Pen()).stroke(from, to);
      from = to;
    }
  }
  return Array.from(pens, (pen) => pen?.finish() ?? "");
}

class Pen {
  private done = "";
  private data: string[] = [];
  private at = "";

  stroke(from: string, to: string): void {
    if (this.data.length >= POINTS_A_PATH) this.finish();
    this.data.push(from === this.at ? `L${to}` : `M${from}L${to}`);
    this.at = to;
  }

  finish(): string {
    this.done += `<path d="${this.data.join("")}"/>\n`;
    this.data = [];
    this.at = "";
    return this.done;
  }
}

/** Where the tool feeds along the line of sight and nowhere else: a hole, which a line would not show. */
export function plunges(page: Page, runs: Runs): string[] {
  const places = new Set<string>();
  for (const run of runs) {
    const place = page.point(run[0], run[1], run[2]);
    let i = 3;
    while (i < run.length && page.point(run[i], run[i + 1], run[i + 2]) === place) i += 3;
    if (i === run.length) places.add(place);
  }
  return [...places];
}
