// The four jog steps with the chosen one marked, and the rate of a held key, for every screen that jogs.
import type { Page } from "../draw/page.ts";
import { BAR, CENTRE, CURSOR, DIM, RIGHT, TINY } from "../draw/theme.ts";
import { showFeed, unitName } from "../format.ts";
import { STEPS } from "../jogging.ts";
import type { Panel } from "../panel.ts";

/** 16 pixels high. */
export function paintJogStrip(page: Page, { jogging, units }: Panel, y: number): void {
  const rotary = jogging.axis >= 3;
  const shown = rotary ? "mm" : units;
  page.text(4, y, 30, "STEP", DIM | TINY, 16);
  STEPS[shown].forEach((step, index) => {
    page.text(34 + 46 * index, y, 44, String(step), (index === jogging.step ? CURSOR : BAR) | TINY | CENTRE, 16);
  });
  const rate = `${showFeed(jogging.feedMmPerMinute, shown)} ${rotary ? "°" : unitName(units)}/min`;
  page.text(220, y, 96, rate, DIM | TINY | RIGHT, 16);
}
