// The RUN page: position, feed and speed with their overrides, the modes, the running blocks, and how far the job is.
import type { Page } from "../draw/page.ts";
import { unitName } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { FRAMES, paintReadout } from "../widgets/readout.ts";
import { coolantKey } from "./manual.ts";
import { workName } from "./modes.ts";
import { flip, optionsMenu } from "./options.ts";
import { restartMenu } from "./restart.ts";

export class RunScreen implements Screen {
  readonly runs = true;
  private frame = 0;

  constructor(private readonly panel: Panel) {}

  get title(): string {
    return `${[workName(this.panel), "Machine", "To go"][this.frame]} · ${unitName(this.panel.units)}`;
  }

  paint(page: Page): void {
    paintReadout(page, this.panel, this.frame);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const { inJob, rig } = panel.controller;
    return [
      { label: "POSITION", press: () => (this.frame = (this.frame + 1) % FRAMES.length) },
      { label: "SINGLE", on: rig.switches.singleBlock, press: () => flip(panel, "singleBlock") },
      { label: "OPTIONS", press: () => panel.open(optionsMenu(panel)) },
      false,
      coolantKey(panel, "flood"),
      !inJob && { label: "MIDWAY", press: () => panel.open(restartMenu(panel)) },
    ];
  }
}
