// What a clean check has learnt of a program: how far it reaches, its time and its tools.
import { CUTS, TRAVEL, type Survey } from "../../control/survey.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { shownScale } from "../../machining/dialect.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, BAR, CENTRE, DIM, PLAIN, ROWS, TINY } from "../draw/theme.ts";
import { showLength, showTime, unitName } from "../format.ts";
import type { Panel } from "../panel.ts";

/** From the page's second row down. */
export function paintSummary(page: Page, { cnc, units }: Panel, survey: Survey, seconds: number): void {
  const range = (box: number, axis: number): string => {
    const show = (mm: number): string => showLength(mm * shownScale(cnc.dialect, axis), units, axis).padStart(10);
    const least = survey.least(box, axis);
    return least === Infinity ? "none" : `${show(least)} ${show(survey.greatest(box, axis))}`;
  };
  page.cell(1, 0, 3, unitName(units), BAR | TINY);
  page.cell(1, 3, 18, "CUTS, WORK", BAR | TINY | CENTRE);
  page.cell(1, 21, 18, "ALL MOVES, MACHINE", BAR | TINY | CENTRE);
  let row = 2;
  cnc.machine.axes.forEach((fitted, axis) => {
    if (!fitted) return;
    page.cell(row, 0, 3, AXIS_NAMES[axis], ACCENT);
    page.cell(row, 3, 18, range(CUTS, axis), PLAIN | TINY | CENTRE);
    page.cell(row++, 21, 18, range(TRAVEL, axis), DIM | TINY | CENTRE);
  });
  if (row < 7) row++;
  page.row(row++, `Time: about ${showTime(Math.ceil(seconds))}${survey.tools.length ? ", and tool changes" : ""}`);
  const tools = survey.tools.map((tool) => `T${tool}`).join(" ");
  page.paragraph(row, `Tools: ${tools || "the one in the spindle"}`, PLAIN, ROWS - row);
}
