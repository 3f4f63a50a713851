// What the guides share: a form of choices, then steps with the position showing and the jog keys live.
import { Refusal } from "../../control/alarm.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, DIM, GOOD, PLAIN, TINY, TINY_COLUMNS, type Style } from "../draw/theme.ts";
import { readLength, showLength, wrap } from "../format.ts";
import { refuseLocked } from "../locks.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { FormScreen, type Field } from "../widgets/fields.ts";
import { paintJogStrip } from "../widgets/jog-strip.ts";
import { paintPositionRow } from "../widgets/readout.ts";

/** A length that cannot be negative. */
export function sizeField({ units }: Panel, label: string, mm: number, hint: string, set: (mm: number) => void): Field {
  const type = (text: string): void => {
    const typed = readLength(text, units);
    if (typed < 0) throw new Refusal("A size cannot be negative. Type it without the sign.");
    set(typed);
  };
  return { label, value: showLength(mm, units), hint, type };
}

/** The first screen of a guide. */
export abstract class GuideForm extends FormScreen {
  protected abstract readonly purpose: string;
  protected abstract steps(): Screen;

  protected paintBelow(page: Page, row: number): void {
    wrap(this.purpose, TINY_COLUMNS - 1).forEach((line, index) =>
      page.text(10, 16 * row + 10 + 12 * index, 306, line, DIM | TINY),
    );
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const begin = (): void => {
      if (panel.input.text) panel.submit((text) => this.enter(text));
      refuseLocked(panel, "offsets");
      panel.open(this.steps());
    };
    return [{ label: "BEGIN", press: begin }];
  }

  start(): void {
    if (!this.panel.controller.inJob) throw new Refusal("Press BEGIN for the first step.");
  }
}

/** The steps. Its jog keys are live, and START never runs a program from it. */
export abstract class GuideSteps implements Screen {
  abstract readonly title: string;
  readonly jogs = true;
  readonly types = true;

  constructor(protected readonly panel: Panel) {}

  /** What to do now, or what was stored. */
  protected abstract get text(): string;
  protected abstract get heading(): string;
  protected abstract get finished(): boolean;
  /** START has set a job of the guide's own going. */
  protected working = false;
  /** START, at rest. Returns false if it has nothing to do. */
  protected abstract go(): boolean;

  paint(page: Page): void {
    const { panel, finished } = this;
    const style: Style = finished ? GOOD : PLAIN;
    page.row(0, this.heading, finished ? GOOD : ACCENT);
    page.paragraph(2, this.text, style, 7);
    paintPositionRow(page, panel, 9);
    paintJogStrip(page, panel, 160);
  }

  start(): boolean {
    const { controller } = this.panel;
    if (controller.inJob && this.working) return false;
    if (controller.inJob) throw new Refusal("A job is under way. Press RUN to go on with it, or RESET to give it up.");
    if (!this.go()) throw new Refusal("START has nothing to do in this step. To run a program, press RUN first.");
    return true;
  }

  /** Leaves the steps and their form. */
  protected leave(): void {
    this.panel.close();
    this.panel.close();
  }

  /** A position is taken only once the axes have stopped. */
  protected refuseInMotion(): void {
    const { state, rig } = this.panel.controller;
    if (state === "alarm") throw new Refusal("Clear the alarm first, with a reset.");
    if ((state !== "idle" && state !== "held") || !rig.axes.still)
      throw new Refusal("The machine is still moving. Wait for it to stop, then press the key again.");
  }
}
