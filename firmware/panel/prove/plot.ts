// Draws the selected program's path without moving. Nothing of it is kept: each picture reads the program again.
import type { Key } from "../../board/pendant.ts";
import { openProgram } from "../../control/launch.ts";
import type { Survey } from "../../control/survey.ts";
import { findLine, readLines } from "../../program/lines.ts";
import { TOP } from "../../program/reader.ts";
import type { Page } from "../draw/page.ts";
import { BAR, CAUTION, TINY, TITLE, WHITE } from "../draw/theme.ts";
import { readNumber } from "../format.ts";
import { helpForLine } from "../help/line.ts";
import type { Panel, Work } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { Lens, PLOT_HEIGHT, PLOT_WIDTH, viewsOf, type View } from "./lens.ts";
import { LEGEND_HEIGHT, Pen } from "./pen.ts";
import { Strokes, type Stroke } from "./strokes.ts";

const PANS: Partial<Record<Key, readonly [number, number]>> = {
  LEFT: [-1, 0],
  RIGHT: [1, 0],
  UP: [0, 1],
  DOWN: [0, -1],
};
const LONGEST_TEXT = 80;
/** What a picture yields while it waits for the operator's next step. */
const WAITING = "waiting";
const NOTHING_SHOWN = { program: "", place: TOP, text: "" };

export class PlotScreen implements Screen {
  private readonly strokes: Strokes | undefined;
  private readonly views: readonly View[];
  private view = 0;
  private lens: Lens | undefined;
  private picture: Work | undefined;
  private version = 0;
  private status = "";
  /** Blocks that move: how many are drawn, and how many are to be. */
  private drawn = 0;
  private wanted = Infinity;
  /** Stepping goes on by itself up to this line of the main program. */
  private wantedLine = 0;
  /** The last block shown, which the next is looked for from. */
  private shown = NOTHING_SHOWN;
  private programsVersion: number;

  /** `survey` is that of a clean check of the program, and saves reading it once for its size. */
  constructor(
    private readonly panel: Panel,
    private survey?: Survey,
    program = panel.program,
  ) {
    this.strokes = program === undefined ? undefined : new Strokes(panel.controller, program);
    this.views = viewsOf(panel.cnc);
    this.programsVersion = panel.controller.memory.version;
  }

  get title(): string {
    return `Plot · ${this.views[this.view].name}`;
  }

  get hint(): string {
    if (this.whyNot) return "";
    if (this.stepping) return "Wheel or DEL: back. A line number and ENTER: there.";
    return "Arrows pan. The wheel zooms. Rapids are dashed.";
  }

  private get stepping(): boolean {
    return this.wanted !== Infinity;
  }

  /** A second run beside a job's or a check's would take their time and their memory. */
  private get whyNot(): string | undefined {
    const { inJob, state } = this.panel.controller;
    if (inJob) return "A job is under way, and goes on. The plot is drawn once it has ended.";
    if (state !== "idle" && state !== "alarm") return "The plot is drawn once the machine is ready.";
    return this.strokes ? undefined : "No program is selected. Press PROG and choose one.";
  }

  paint(page: Page): void {
    const { whyNot, strokes, status } = this;
    if (whyNot) {
      this.drop();
      return void page.paragraph(1, whyNot, CAUTION);
    }
    if (page.canvas(0, 0, PLOT_WIDTH, PLOT_HEIGHT + LEGEND_HEIGHT, `${this.version}`)) {
      this.drop();
      this.picture = this.draw(strokes!);
    }
    const busy = `${this.survey ? "Drawing" : "Measuring"} ${Math.floor(100 * strokes!.share)} %`;
    const style = !status ? BAR : status === strokes!.trouble ? CAUTION : this.stepping ? TITLE : BAR;
    page.text(0, PLOT_HEIGHT + LEGEND_HEIGHT + 1, PLOT_WIDTH, ` ${status || busy}`, style | TINY, 13);
  }

  softKeys(): SoftKeys {
    const { stepping } = this;
    const close = { label: "CLOSE", press: () => this.panel.close() };
    if (this.whyNot) return [false, false, false, false, false, close];
    return [
      this.views.length > 1 && { label: "VIEW", press: () => this.fit((this.view + 1) % this.views.length) },
      { label: "ZOOM IN", press: () => this.zoom(2) },
      { label: "ZOOM OUT", press: () => this.zoom(1 / 2) },
      { label: "FIT", press: () => this.fit(this.view) },
      { label: "STEP", on: stepping, press: () => this.stepBy(1) },
      stepping ? { label: "WHOLE", press: () => this.showUpTo(Infinity) } : close,
    ];
  }

  key(key: Key): boolean {
    const pan = PANS[key];
    if (pan) {
      this.lens?.pan(...pan);
      this.redraw();
    } else if (key === "DEL" && this.stepping) this.stepBy(-1);
    else return false;
    return true;
  }

  enter(text: string): void {
    if (text === "") return this.stepBy(1);
    const line = readNumber(text);
    this.showUpTo(1);
    this.wantedLine = line;
    this.redraw();
  }

  wheel(clicks: number): void {
    if (this.stepping) this.stepBy(clicks);
    else this.zoom(1.25 ** clicks);
  }

  help(): void {
    this.drop();
    helpForLine(this.panel, this.stepping ? this.shown.text : "");
  }

  step(): boolean {
    const { picture } = this;
    if (!picture || this.whyNot) return false;
    try {
      const { done, value } = picture.next();
      if (done) this.picture = undefined;
      return !done && value !== WAITING;
    } catch (error) {
      this.status = "Not drawn. FIT tries again.";
      throw error;
    }
  }

  release(): void {
    this.drop();
    this.version++;
  }

  close(): void {
    this.drop();
  }

  private drop(): void {
    this.picture?.return();
    this.picture = undefined;
  }

  /** While the program is still being measured, the picture is yet to come. */
  private redraw(): void {
    if (this.survey || !this.picture) this.version++;
  }

  private fit(view: number): void {
    this.view = view;
    this.lens = undefined;
    this.redraw();
  }

  private zoom(factor: number): void {
    this.lens?.zoom(factor);
    this.redraw();
  }

  private stepBy(blocks: number): void {
    this.showUpTo(this.stepping ? Math.max(1, this.wanted + blocks) : 1);
  }

  private showUpTo(blocks: number): void {
    if (blocks < this.drawn || blocks === Infinity || !this.stepping) this.redraw();
    else if (!this.picture) blocks = this.drawn;
    this.wanted = blocks;
    this.wantedLine = 0;
  }

  private *draw(strokes: Strokes): Work {
    const { display, units } = this.panel;
    const { version } = this.panel.controller.memory;
    if (version !== this.programsVersion) {
      this.programsVersion = version;
      this.survey = this.lens = undefined;
      this.shown = NOTHING_SHOWN;
    }
    this.status = "";
    this.drawn = 0;
    const survey = (this.survey ??= yield* strokes.measure());
    const pen = new Pen(display, (this.lens ??= new Lens(this.views[this.view], survey)), survey.tools);
    let last: Stroke | undefined;
    let lit = false;
    pen.legend(units);
    for (const stroke of strokes.read()) {
      yield;
      if (!stroke) continue;
      if (stroke.line !== last?.line || stroke.program !== last.program) {
        if (last && this.drawn >= this.wanted) yield* this.showBlock(last);
        while (this.drawn >= this.wanted) yield WAITING;
        this.status = "";
        this.drawn++;
        if (stroke.program === strokes.program && stroke.line >= this.wantedLine) this.wantedLine = 0;
        if (this.wantedLine) this.wanted = this.drawn + 1;
      }
      if (lit) yield* pen.draw(last!, pen.colourOf(last!));
      lit = this.drawn === this.wanted;
      yield* pen.draw((last = stroke), lit ? WHITE : pen.colourOf(stroke));
    }
    if (last && this.stepping) {
      this.wanted = this.drawn;
      this.wantedLine = 0;
      yield* this.showBlock(last, " · the last move");
    } else this.status = strokes.trouble || (last ? `${this.drawn} blocks move.` : "The program moves nothing.");
    this.panel.changed = true;
  }

  private *showBlock({ program, line }: Stroke, note = ""): Work {
    const source = openProgram(this.panel.controller.memory, program);
    try {
      const place = yield* findLine(source, line, program === this.shown.program ? this.shown.place : TOP);
      const text = readLines(source, place, LONGEST_TEXT).next().value?.text.replaceAll("\t", " ") ?? "";
      this.shown = { program, place, text };
      this.status = `${program === this.strokes!.program ? "" : `${program} `}${line}: ${text}${note}`;
      this.panel.changed = true;
    } finally {
      source.close();
    }
  }
}
