// The position in large digits, with the other ways of counting it beside them, for every screen that shows one.
import { AXIS_NAMES, zeros } from "../../machine/machine.ts";
import { shownScale } from "../../machining/dialect.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, CAUTION, CENTRE, CURSOR, DIM, HUGE, PLAIN, RIGHT, TINY } from "../draw/theme.ts";
import { showLength } from "../format.ts";
import type { Panel } from "../panel.ts";

export const FRAMES = ["WORK", "MACH", "TO GO"] as const;
const LARGE_ROWS = 3;
const LARGE_HEIGHT = 32;

export function fittedAxes({ cnc }: Panel): number[] {
  return cnc.machine.axes.flatMap((axis, index) => (axis ? [index] : []));
}

/** Where each axis is, as the operator reads it, in each of the FRAMES. */
export function readings({ controller, cnc }: Panel): number[][] {
  const { axes } = controller.rig;
  const position = axes.position();
  const { origin } = controller.job;
  const frames = [zeros(), zeros(), zeros()];
  const target = controller.inJob ? axes.target() : undefined;
  for (let axis = 0; axis < position.length; axis++) {
    if (!cnc.machine.axes[axis]) continue;
    const scale = shownScale(cnc.dialect, axis);
    frames[0][axis] = (position[axis] - origin[axis]) * scale;
    frames[1][axis] = position[axis] * scale;
    frames[2][axis] = target ? (target[axis] - position[axis]) * scale : 0;
  }
  return frames;
}

/**
 * From the top of the page; returns the y below it. A position that is in doubt is amber. Beyond three axes, the rest
 * share one row, unless one of them is `selected`, which then takes the third large one.
 */
export function paintReadout(page: Page, panel: Panel, frame = 0, selected = -1): number {
  const { units } = panel;
  const { untrusted } = panel.controller.rig.limits;
  const frames = readings(panel);
  const fitted = fittedAxes(panel);
  if (fitted.indexOf(selected) >= LARGE_ROWS)
    fitted.splice(LARGE_ROWS - 1, 0, ...fitted.splice(fitted.indexOf(selected), 1));
  const ink = (axis: number): number => (untrusted & (1 << axis) ? CAUTION : PLAIN);
  let y = 0;
  for (const axis of fitted.slice(0, LARGE_ROWS)) {
    page.text(2, y + 1, 26, AXIS_NAMES[axis], (axis === selected ? CURSOR : ACCENT) | HUGE | CENTRE, LARGE_HEIGHT);
    page.text(30, y + 1, 180, showLength(frames[frame][axis], units, axis), ink(axis) | HUGE | RIGHT);
    for (let other = 0, top = y + 5; other < FRAMES.length; other++) {
      if (other === frame) continue;
      page.text(
        220,
        top,
        96,
        FRAMES[other].padEnd(6) + showLength(frames[other][axis], units, axis).padStart(10),
        DIM | TINY,
      );
      top += 12;
    }
    y += LARGE_HEIGHT;
  }
  y += 2;
  fitted.slice(LARGE_ROWS).forEach((axis, index) => {
    page.text(
      4 + 104 * index,
      y,
      104,
      `${AXIS_NAMES[axis]} ${showLength(frames[frame][axis], units, axis)}`,
      ink(axis),
    );
  });
  return fitted.length > LARGE_ROWS ? y + 16 : y;
}

/** The same in one of the page's rows, for a screen that needs its room: work coordinates, with the jog's axis marked. */
export function paintPositionRow(page: Page, panel: Panel, row: number, frame = 0): void {
  const values = readings(panel)[frame];
  const { axis: selected } = panel.jogging;
  const fitted = fittedAxes(panel);
  if (fitted.indexOf(selected) >= LARGE_ROWS) fitted[LARGE_ROWS - 1] = selected;
  fitted.slice(0, LARGE_ROWS).forEach((axis, index) => {
    const text = ` ${AXIS_NAMES[axis]}${showLength(values[axis], panel.units, axis).padStart(10)}`;
    page.cell(row, 13 * index, 13, text, axis === selected && panel.top.jogs ? CURSOR : PLAIN);
  });
}
