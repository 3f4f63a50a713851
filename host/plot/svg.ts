// Lays a drawing out as one SVG page: title, grid, tool path, scale and key.
import { AXIS_NAMES, MM_PER_INCH, type Units } from "../../firmware/machine/machine.ts";
import { shownScale } from "../../firmware/machining/dialect.ts";
import type { Drawing } from "./drawing.ts";
import { FIRST_COLOURS, heading, roundStep, text } from "./markup.ts";
import { FRAME_LEFT, FRAME_RIGHT, FRAME_TOP, Page, tenths } from "./page.ts";
import { paths, plunges } from "./strokes.ts";
import type { View } from "./views.ts";

const GOLDEN_ANGLE = 137.5;
const RAPID_STYLE = 'stroke="#8a8f98" stroke-width="0.8" stroke-dasharray="5 4"';
const DEPTH_SHADES = 12;
const PALEST = 0.35;
const GRID_PIXELS = 60;
const KEY = { columnWidth: 100, columns: 7, rowHeight: 22 };

export interface Sheet {
  readonly title: string;
  readonly view: View;
  readonly units: Units;
  readonly diameterX?: boolean;
  /** Said in red under the frame. */
  readonly note?: string;
}

export function toSvg(drawing: Drawing, sheet: Sheet): string {
  const page = new Page(sheet.view, [drawing.rapids, ...drawing.cuts.values()].flat());
  const ruler = new Ruler(page, sheet);
  const keyTop = page.frameBottom + 52;
  const noteTop = keyTop + Math.ceil((drawing.cuts.size + 1) / KEY.columns) * KEY.rowHeight;
  const height = noteTop + (sheet.note ? KEY.rowHeight : 0);
  return [
    ...heading(sheet.title, height),
    text(FRAME_LEFT, 54, caption(drawing, sheet.view, ruler)),
    `<path d="M${FRAME_LEFT} ${FRAME_TOP}H${FRAME_RIGHT}V${page.frameBottom}H${FRAME_LEFT}Z" fill="none" stroke="#c4c8ce"/>`,
    ...(sheet.view.edges ? grid(page, ruler, sheet.view.edges) : triad(page)),
    '<g fill="none" stroke-linejoin="round">',
    `<g class="rapids" ${RAPID_STYLE}>\n${paths(page, drawing.rapids).join("")}</g>`,
    ...cuts(page, drawing),
    "</g>",
    ...key(drawing, keyTop),
    ...scaleBar(page, ruler, keyTop),
    ...(sheet.note ? [text(FRAME_LEFT, noteTop + 4, sheet.note, 'fill="#b3261e"')] : []),
    "</svg>\n",
  ].join("\n");
}

/** Lengths as the user reads them, and a round step that suits the page. */
class Ruler {
  readonly unit: string;
  readonly stepMm: number;
  private readonly mmPerUnit: number;

  constructor(
    page: Page,
    private readonly sheet: Sheet,
  ) {
    [this.unit, this.mmPerUnit] = sheet.units === "inch" ? ["in", MM_PER_INCH] : ["mm", 1];
    this.stepMm = roundStep(GRID_PIXELS / page.pixelsPerMm / this.mmPerUnit) * this.mmPerUnit;
  }

  figure(mm: number): string {
    return String(Number((mm / this.mmPerUnit).toFixed(this.unit === "mm" ? 2 : 3)));
  }

  position(axis: number, mm: number): string {
    return this.figure(mm * shownScale(this.sheet, axis));
  }

  marks([min, max]: [number, number]): number[] {
    const first = Math.ceil(min / this.stepMm);
    return Array.from({ length: Math.floor(max / this.stepMm) - first + 1 }, (_, i) => (first + i) * this.stepMm);
  }
}

function caption({ cutExtents: { empty, min, max } }: Drawing, view: View, ruler: Ruler): string {
  if (empty) return `${view.title}. Nothing is cut.`;
  const spans = [0, 1, 2].map((i) => `${AXIS_NAMES[i]} ${ruler.position(i, min[i])} to ${ruler.position(i, max[i])}`);
  return `${view.title}. Feeds span ${spans.join(", ")} ${ruler.unit}, in machine coordinates.`;
}

function grid(page: Page, ruler: Ruler, [right, up]: readonly [number, number]): string[] {
  const [across, upward] = page.shown.map((range) => ruler.marks(range));
  const bottom = page.frameBottom;
  const lines = [
    ...across.map((mm) => `M${page.column(mm)} ${FRAME_TOP}V${bottom}`),
    ...upward.map((mm) => `M${FRAME_LEFT} ${page.row(mm)}H${FRAME_RIGHT}`),
  ];
  const label = (axis: number, mm: number): string => AXIS_NAMES[axis] + ruler.position(axis, mm);
  return [
    `<path d="${lines.join("")}" stroke="#e8eaed"/>`,
    ...across.map((mm) => text(page.column(mm), bottom + 18, label(right, mm), 'text-anchor="middle"')),
    ...upward.map((mm) => text(FRAME_LEFT - 8, page.row(mm) + 4, label(up, mm), 'text-anchor="end"')),
  ];
}

/** Three arms in the frame's corner that show which way each axis runs. */
function triad({ view, frameBottom }: Page): string[] {
  const [x, y] = [FRAME_LEFT + 20, frameBottom - 42];
  return [0, 1, 2].flatMap((axis) => {
    const tip = (length: number): [number, number] => [
      tenths(x + view.right[axis] * length),
      tenths(y - view.up[axis] * length),
    ];
    return [
      `<path d="M${x} ${y}L${tip(32).join(" ")}" stroke="#30343a"/>`,
      text(...tip(43), AXIS_NAMES[axis], 'text-anchor="middle" dy="4"'),
    ];
  });
}

/** From above, one level hides the next, so deeper cuts are drawn stronger. That also brings out a relief. */
function cuts(page: Page, drawing: Drawing): string[] {
  const fromAbove = page.view.up[2] === 0 && page.view.right[2] === 0;
  const [top, depth] = [drawing.cutExtents.max[2], drawing.cutExtents.max[2] - drawing.cutExtents.min[2]];
  const deepest = DEPTH_SHADES - 1;
  const layerAt = (z: number): number => (fromAbove && depth > 0 ? Math.round((deepest * (top - z)) / depth) : deepest);
  return Array.from(drawing.cuts, ([tool, runs], index) => {
    const layers = paths(page, runs, layerAt).map((layer, shade) => {
      const strength = PALEST + ((1 - PALEST) * shade) / deepest;
      return layer && `<g stroke-opacity="${strength.toFixed(2)}">\n${layer}</g>\n`;
    });
    const holes = plunges(page, runs).map((place) => `M${place}h0`);
    const dots = holes.length > 0 ? `<path stroke-width="7" stroke-linecap="round" d="${holes.join("")}"/>\n` : "";
    return `<g class="tool-${tool}" stroke="${colour(index)}" stroke-width="1.2">\n${layers.join("")}${dots}</g>`;
  });
}

function key(drawing: Drawing, top: number): string[] {
  const tools = Array.from(drawing.cuts.keys(), (tool, index) => [
    tool === 0 ? "Feed" : `T${tool}`,
    `stroke="${colour(index)}" stroke-width="3"`,
  ]);
  return [["Rapid", RAPID_STYLE], ...tools].flatMap(([label, style], index) => {
    const x = FRAME_LEFT + (index % KEY.columns) * KEY.columnWidth;
    const y = top + Math.floor(index / KEY.columns) * KEY.rowHeight;
    return [`<path d="M${x} ${y - 4}h32" ${style}/>`, text(x + 39, y, label)];
  });
}

function scaleBar(page: Page, ruler: Ruler, top: number): string[] {
  const left = tenths(FRAME_RIGHT - ruler.stepMm * page.pixelsPerMm);
  return [
    `<path class="scale" d="M${left} ${top - 9}v6H${FRAME_RIGHT}v-6" fill="none" stroke="#30343a" stroke-width="1.5"/>`,
    text(left - 8, top, `${ruler.figure(ruler.stepMm)} ${ruler.unit}`, 'text-anchor="end"'),
  ];
}

function colour(index: number): string {
  return FIRST_COLOURS[index] ?? `hsl(${(index * GOLDEN_ANGLE) % 360},65%,35%)`;
}
