// The run screen's row of real feed, real speed and tool, with the three overrides and the keys that change them.
import type { Key } from "../../board/pendant.ts";
import { KIND_FEED, KIND_RAPID } from "../../motion/engine.ts";
import type { Page } from "../draw/page.ts";
import { BAR, CENTRE, CURSOR, PLAIN, RIGHT, TINY, WARNING, type Style } from "../draw/theme.ts";
import { showFeed } from "../format.ts";
import type { Panel } from "../panel.ts";

const NAMES = ["feed", "spindle", "rapid"] as const;
/** The percentages that the arrows step through. */
const TENS = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200];
const STEPS = [[1, 5, ...TENS], TENS, [5, 25, 50, 100]];

export class Overrides {
  private chosen = 0;

  constructor(private readonly panel: Panel) {}

  paint(page: Page, y: number): void {
    const { controller, units, cnc } = this.panel;
    const { axes, accessories } = controller.rig;
    const percents = this.percents();
    const style = (index: number): Style =>
      (index === this.chosen ? CURSOR : percents[index] === 100 ? BAR : WARNING) | TINY | CENTRE;
    page.text(4, y, 56, `F${showFeed(60 * Math.abs(axes.engine.unitsPerSecond), units)}`, PLAIN);
    page.text(60, y + 1, 36, `${percents[0]}%`, style(0), 14);
    page.text(108, y, 56, `S${Math.round(Math.abs(accessories.spindle.rpm))}`, PLAIN);
    page.text(164, y + 1, 36, `${percents[1]}%`, style(1), 14);
    page.text(212, y, 24, "G0", PLAIN);
    page.text(236, y + 1, 36, `${percents[2]}%`, style(2), 14);
    page.text(276, y, 40, `T${cnc.tool}`, PLAIN | RIGHT);
  }

  key(key: Key): boolean {
    const { chosen } = this;
    const now = this.percents()[chosen];
    let percent: number | undefined;
    if (key === "LEFT" || key === "RIGHT") this.chosen = Math.max(0, Math.min(2, chosen + (key === "LEFT" ? -1 : 1)));
    else if (key === "F" || key === "S" || key === "R") this.chosen = "FSR".indexOf(key);
    else if (key === "UP") percent = STEPS[chosen].find((step) => step > now);
    else if (key === "DOWN") percent = STEPS[chosen].filter((step) => step < now).pop();
    else if (key === "0") percent = 100;
    else return false;
    if (percent) this.panel.controller.command({ do: "override", [NAMES[chosen]]: percent / 100 });
    return true;
  }

  private percents(): number[] {
    const { axes, accessories } = this.panel.controller.rig;
    return [axes.overrides[KIND_FEED], accessories.override, axes.overrides[KIND_RAPID]].map((factor) =>
      Math.round(100 * factor),
    );
  }
}
