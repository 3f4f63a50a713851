// Lays out panels of values against time as one SVG page.
import { FIRST_COLOURS, heading, roundStep, text } from "./markup.ts";
import { FRAME_LEFT, FRAME_RIGHT, tenths } from "./page.ts";

/** A column's least and greatest value. */
export type Range = [low: number, high: number];

export interface Panel {
  readonly title: string;
  readonly series: readonly { readonly name: string; readonly columns: readonly Range[] }[];
  /** Drawn as a dashed line. */
  readonly limit?: number;
}

const TOP = 76;
const PANEL_HEIGHT = 160;
const PANEL_PITCH = PANEL_HEIGHT + 62;
const WIDTH = FRAME_RIGHT - FRAME_LEFT;

export function toChart(title: string, panels: readonly Panel[], secondsPerColumn: number): string {
  const drawn = panels.flatMap((panel, i) => drawPanel(panel, TOP + i * PANEL_PITCH, secondsPerColumn));
  return [...heading(title, TOP + panels.length * PANEL_PITCH - 26), ...drawn, "</svg>\n"].join("\n");
}

function marks(end: number, step: number): number[] {
  return Array.from({ length: Math.floor(end / step + 1e-9) + 1 }, (_, i) => Number((i * step).toPrecision(6)));
}

function drawPanel({ title, series, limit }: Panel, top: number, secondsPerColumn: number): string[] {
  const peak = Math.max(0, ...series.flatMap(({ columns }) => columns.map(([, high]) => high)));
  const step = roundStep((Math.max(peak, limit ?? 0) || 1) / 4);
  const ceiling = step * (Math.floor(Math.max(peak, limit ?? 0) / step) + 1);
  const seconds = Math.max(1, series[0].columns.length) * secondsPerColumn;
  const x = (time: number): number => tenths(FRAME_LEFT + (WIDTH * time) / seconds);
  const y = (value: number): number => tenths(top + PANEL_HEIGHT * (1 - value / ceiling));
  const [times, values] = [marks(seconds, roundStep(seconds / 10)), marks(ceiling, step)];
  const grid = [
    ...times.map((time) => `M${x(time)} ${top}V${y(0)}`),
    ...values.map((value) => `M${FRAME_LEFT} ${y(value)}H${FRAME_RIGHT}`),
  ];
  return [
    text(FRAME_LEFT, top - 10, `${title}; at most ${Number(peak.toPrecision(3))}`, 'font-weight="bold"'),
    `<path d="${grid.join("")}" stroke="#e8eaed"/>`,
    ...times.map((time) => text(x(time), y(0) + 18, `${time} s`, 'text-anchor="middle"')),
    ...values.map((value) => text(FRAME_LEFT - 8, y(value) + 4, String(value), 'text-anchor="end"')),
    ...series.flatMap(({ name, columns }, i) => {
      // Out along the greatest values and back along the least, so that no peak hides between two columns.
      const edge = (side: number): string[] =>
        columns.map((range, column) => `${x((column + 0.5) * secondsPerColumn)} ${y(range[side])}`);
      const colour = FIRST_COLOURS[i];
      return [
        columns.length > 0
          ? `<path d="M${[...edge(1), ...edge(0).reverse()].join(" ")}Z" fill="${colour}" fill-opacity="0.3" stroke="${colour}" stroke-width="0.7" stroke-linejoin="round"/>`
          : "",
        text(
          FRAME_RIGHT - 24 * (series.length - 1 - i),
          top - 10,
          name,
          `text-anchor="end" font-weight="bold" fill="${colour}"`,
        ),
      ];
    }),
    limit === undefined
      ? ""
      : `<path d="M${FRAME_LEFT} ${y(limit)}H${FRAME_RIGHT}" stroke="#b3261e" stroke-dasharray="5 4"/>`,
  ];
}
