// Teach: jog to a place, and a key proposes the block that goes there, to be added below the editor's cursor.
import { Refusal } from "../../control/alarm.ts";
import { refuseUntrusted } from "../../control/interlocks.ts";
import { teach } from "../../control/teach.ts";
import { insert } from "../../storage/editing/edits.ts";
import { search } from "../../storage/editing/search.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, CAUTION, DIM, TINY, TINY_COLUMNS } from "../draw/theme.ts";
import { unitName, wrap } from "../format.ts";
import type { Panel, Work } from "../panel.ts";
import { workName } from "../run/modes.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { paintJogStrip } from "../widgets/jog-strip.ts";
import { paintReadout } from "../widgets/readout.ts";
import type { Session } from "./session.ts";

const TEACHING = "Teaching";
/** An axis word or a call. One in a comment counts too, which only makes the taught block more careful. */
const MOVE = "[XYZABCUW] *[-+]?[\\d.#[]|[XYZ][-+]R|M *9[78]|G *65|L\\d{3}|CALL";

export class TeachScreen implements Screen {
  readonly jogs = true;
  private readonly panel: Panel;
  private middle: Float64Array | undefined;
  private above = "";

  constructor(private readonly session: Session) {
    this.panel = session.panel;
    this.refuseUnready();
    this.readCursor();
  }

  get title(): string {
    return `Teach · ${workName(this.panel)} · ${unitName(this.panel.units)}`;
  }

  get hint(): string {
    return this.middle
      ? "Jog to the arc's end, then press ARC END."
      : "Jog to a place, then press RAPID, FEED or ARC MID.";
  }

  /** The editor then says what has become of the program. */
  get done(): boolean {
    return this.session.document.stale;
  }

  paint(page: Page): void {
    const { panel, session, above } = this;
    const { input, jogging } = panel;
    const y = paintReadout(page, panel, 0, jogging.axis);
    paintJogStrip(page, panel, y + 2);
    // The input line is too short for a first block.
    const [text, more = ""] = wrap(input.question ? input.text : above, TINY_COLUMNS, 2);
    const last =
      above === "" && this.line === 1 ? "The program is empty." : `The next block goes below line ${this.line - 1}:`;
    page.text(4, y + 22, 312, input.question ? `ENTER adds this to ${session.name}:` : last, DIM | TINY);
    page.text(4, y + 34, 312, text, (input.question ? CAUTION : ACCENT) | TINY);
    page.text(4, y + 46, 312, more, (input.question ? CAUTION : ACCENT) | TINY);
  }

  softKeys(): SoftKeys {
    const { session, middle } = this;
    const { document } = session;
    return [
      { label: "RAPID", press: () => this.propose(true) },
      { label: "FEED", press: () => this.propose(false) },
      middle
        ? { label: "ARC END", on: true, press: () => this.propose(false, middle) }
        : { label: "ARC MID", press: () => (this.middle = this.here()) },
      document.canUndo && { label: "UNDO", press: () => session.undo(() => this.readCursor()) },
      document.changed && { label: "SAVE", press: () => session.save() },
      { label: "DONE", press: () => this.panel.close() },
    ];
  }

  /** A typed block, such as M3 S1000. */
  enter(text: string): void {
    if (text.trim() !== "") this.add(text);
  }

  start(): void {
    if (!this.panel.controller.inJob)
      throw new Refusal("Nothing runs from here. Press DONE, SAVE, and select the program.");
  }

  /** The number that the next block's line will have. */
  private get line(): number {
    const { lines, view } = this.session;
    return lines.end > lines.top.offset ? view.cursor.line + 1 : 1;
  }

  private refuseUnready(): void {
    const { controller } = this.panel;
    if (controller.inJob) throw new Refusal("Teach when the job has ended.");
    this.session.refuseChange();
    refuseUntrusted(controller.rig);
  }

  private here(): Float64Array {
    const { controller } = this.panel;
    this.refuseUnready();
    if (controller.state !== "idle") throw new Refusal("Teach a place while the machine stands ready.");
    return controller.rig.axes.position().slice();
  }

  private propose(rapid: boolean, middle?: Float64Array): void {
    const to = this.here();
    this.middle = undefined;
    this.panel.input.clear();
    this.session.do(TEACHING, this.proposing(rapid, to, middle));
  }

  private *proposing(rapid: boolean, to: Float64Array, middle: Float64Array | undefined): Work {
    const { panel, line } = this;
    const { lines, view, name, document: source } = this.session;
    const followed = (yield* search(lines, MOVE, yield* lines.endOf(view.cursor.offset), lines.end)) !== undefined;
    const lesson = {
      live: panel.cnc,
      programs: panel.controller.memory,
      name,
      source,
      line,
      followed,
      rapid,
      to,
      middle,
    };
    const { block, motionBefore } = yield* teach(lesson);
    const warning = `The moves below were in G${motionBefore}. See that the next has its own G code and F.`;
    panel.ask("Add", (text) => this.add(text, followed ? warning : undefined), block);
  }

  private add(text: string, warning?: string): void {
    const { session } = this;
    session.change(TEACHING, insert(session.lines, session.view.cursor, text), () => {
      this.readCursor();
      if (warning) this.panel.warn(warning);
    });
  }

  private readCursor(): void {
    this.above = this.session.view.cursorText();
  }
}
