// The programs' text beside a plot. Only the rows in sight are made, so that a long program costs nothing.
import type { PlotSheet } from "../../plot/route.ts";
import { element } from "./dom.ts";

const ROW_PIXELS = 20;
/** Browsers cannot make an element much taller. Past this, the scroll bar moves further for each pixel. */
const MOST_PIXELS = 8_000_000;

export class Listing {
  readonly count: number;
  readonly #rows = element("div", "rows");
  readonly #height: number;
  #chosen = -1;

  constructor(
    private readonly holder: HTMLElement,
    private readonly programs: PlotSheet["programs"],
    onChoice: (row: number) => void,
  ) {
    this.count = programs.reduce((sum, { lines }) => sum + lines.length, 0);
    this.#height = Math.min(this.count * ROW_PIXELS, MOST_PIXELS);
    const track = holder.appendChild(element("div", "track", this.#rows));
    track.style.height = `${this.#height}px`;
    holder.onscroll = () => this.#paint();
    holder.onclick = ({ target }) => {
      const row = (target as HTMLElement).closest<HTMLElement>("[data-row]")?.dataset.row;
      if (row) onChoice(Number(row));
    };
    new ResizeObserver(() => this.#paint()).observe(holder);
  }

  lineAt(row: number): { program: string; line: number; text: string } | undefined {
    for (const { name, lines } of this.programs) {
      if (row < lines.length) return { program: name, line: row + 1, text: lines[row] };
      row -= lines.length;
    }
    return undefined;
  }

  choose(row: number): void {
    const { holder } = this;
    const top = (this.#chosen = row) * ROW_PIXELS - holder.scrollTop * this.#gearing;
    if (top < 0 || top > holder.clientHeight - ROW_PIXELS)
      holder.scrollTop = (row * ROW_PIXELS - holder.clientHeight / 2) / this.#gearing;
    this.#paint();
  }

  get #gearing(): number {
    const { clientHeight } = this.holder;
    return this.#height < MOST_PIXELS ? 1 : (this.count * ROW_PIXELS - clientHeight) / (this.#height - clientHeight);
  }

  #paint(): void {
    const { scrollTop, clientHeight } = this.holder;
    const top = Math.max(0, scrollTop * this.#gearing);
    const first = Math.floor(top / ROW_PIXELS);
    const length = Math.min(this.count - first, Math.ceil(clientHeight / ROW_PIXELS) + 1);
    const rows = Array.from({ length }, (_, i) => {
      const { line, text } = this.lineAt(first + i)!;
      const row = element("div", first + i === this.#chosen ? "chosen" : "", element("span", "", String(line)), text);
      row.dataset.row = String(first + i);
      return row;
    });
    this.#rows.style.top = `${scrollTop - (top % ROW_PIXELS)}px`;
    this.#rows.replaceChildren(...rows);
  }
}
