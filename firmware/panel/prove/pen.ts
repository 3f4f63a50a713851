// Draws strokes within the plot's canvas, and under them the scale and the tools' colours.
import { SMALL, type Colour, type Display } from "../../board/pendant.ts";
import type { Units } from "../../machine/machine.ts";
import { mmPer } from "../../machining/tables.ts";
import { RAPID } from "../../machining/toolpath.ts";
import { AMBER, BLACK, BODY_TOP, colour, CYAN, GREEN, GREY, MARGIN, PINK } from "../draw/theme.ts";
import { unitName } from "../format.ts";
import { PLOT_HEIGHT, PLOT_WIDTH, type Lens } from "./lens.ts";
import type { Stroke } from "./strokes.ts";

export const LEGEND_HEIGHT = 14;
export const RAPID_COLOUR = colour(0x66788a);
export const TOOL_COLOURS: readonly Colour[] = [
  CYAN,
  AMBER,
  GREEN,
  PINK,
  ...[0xb090ff, 0xf0f060, 0x5080ff, 0xff70e0].map(colour),
];
const DASH_PIXELS = 3;
/** How far a chord may lie from its arc. */
const SAG_PIXELS = 0.15;
const CHORDS_PER_STEP = 4;
const LONGEST_SCALE_PIXELS = 70;

export class Pen {
  /** The pixel at which the last line ended. Fine programs have many moves within one. */
  private last = -1;
  private ink: Colour = BLACK;
  /** Where the feed began, while the tool has stayed over one place. A rapid below it would hide the hole. */
  private holeTop = -Infinity;

  constructor(
    private readonly display: Display,
    private readonly lens: Lens,
    private readonly tools: readonly number[],
  ) {}

  colourOf({ kind, tool }: Stroke): Colour {
    if (kind === RAPID) return RAPID_COLOUR;
    const index = this.tools.indexOf(tool);
    return TOOL_COLOURS[(index < 0 ? this.tools.length : index) % TOOL_COLOURS.length];
  }

  *draw(stroke: Stroke, ink: Colour): Generator<undefined, void, void> {
    const { lens } = this;
    const { kind, arc } = stroke;
    let { from, to } = stroke;
    if (arc || to[0] !== from[0] || to[1] !== from[1] || lens.view.right[2]) this.holeTop = -Infinity;
    else if (kind !== RAPID) this.holeTop = Math.max(this.holeTop, from[2]);
    else [from, to] = [from, to].map(([x, y, z]) => [x, y, Math.max(z, this.holeTop)]);
    if (ink !== this.ink) this.last = -1;
    this.ink = ink;
    let x = lens.x(from);
    let y = lens.y(from);
    if (!arc) {
      const toX = lens.x(to);
      const toY = lens.y(to);
      const towardEye = toX === x && toY === y && to[2] !== from[2];
      return towardEye && kind !== RAPID ? this.cross(x, y) : this.line(x, y, toX, toY, kind === RAPID);
    }
    const [u, v, normal] = arc.axes;
    const start = Math.atan2(from[v] - arc.v, from[u] - arc.u);
    const radius = Math.hypot(from[u] - arc.u, from[v] - arc.v);
    const growth = Math.hypot(to[u] - arc.u, to[v] - arc.v) - radius;
    // A chord of angle a sags by r a² / 8.
    const chordAngle = Math.min(1, Math.sqrt((8 * SAG_PIXELS) / (radius * lens.pixelsPerMm)));
    const chords = Math.ceil(Math.abs(arc.sweep) / chordAngle);
    const point = [0, 0, 0];
    for (let chord = 1; chord <= chords; chord++) {
      const share = chord / chords;
      point[u] = arc.u + (radius + growth * share) * Math.cos(start + arc.sweep * share);
      point[v] = arc.v + (radius + growth * share) * Math.sin(start + arc.sweep * share);
      point[normal] = from[normal] + (to[normal] - from[normal]) * share;
      this.line(x, y, (x = lens.x(point)), (y = lens.y(point)), false);
      if (chord % CHORDS_PER_STEP === 0) yield;
    }
  }

  /** The scale is 1, 2 or 5 times a power of ten. */
  legend(units: Units): void {
    const { display, lens, tools } = this;
    const top = BODY_TOP + PLOT_HEIGHT + 2;
    const pixelsPerUnit = lens.pixelsPerMm * mmPer(units);
    const most = LONGEST_SCALE_PIXELS / pixelsPerUnit;
    const decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((digit) => digit * decade <= most) ?? 1);
    const end = MARGIN + Math.round(length * pixelsPerUnit);
    display.fill(MARGIN, top + 8, end - MARGIN, 1, GREY);
    for (const x of [MARGIN, end]) display.fill(x, top + 3, 1, 6, GREY);
    const label = `${Number(length.toPrecision(1))} ${unitName(units)}  ${lens.view.axes}`;
    display.text(end + 5, top, label, SMALL, GREY, BLACK);
    const names = tools.slice(0, TOOL_COLOURS.length).map((tool) => ` T${tool}`);
    const room = (PLOT_WIDTH - MARGIN - end - 5) / 6 - label.length;
    while (names.join("").length > room) names.pop();
    let x = PLOT_WIDTH - MARGIN - 6 * names.join("").length;
    names.forEach((name, index) => {
      display.text(x, top, name, SMALL, TOOL_COLOURS[index], BLACK);
      x += 6 * name.length;
    });
  }

  /** Marks a hole or a plunge, which would otherwise be one pixel. */
  private cross(x: number, y: number): void {
    this.line(x - 2, y, x + 2, y, false);
    this.line(x, y - 2, x, y + 2, false);
  }

  /** Clipped as Liang and Barsky do it: `enter` and `leave` are shares of the line. */
  private line(x: number, y: number, toX: number, toY: number, dashed: boolean): void {
    const dx = toX - x;
    const dy = toY - y;
    const right = PLOT_WIDTH - 1;
    const bottom = PLOT_HEIGHT - 1;
    if (dx === 0 && (x < 0 || x > right)) return;
    if (dy === 0 && (y < 0 || y > bottom)) return;
    const enter = Math.max(0, dx && ((dx > 0 ? 0 : right) - x) / dx, dy && ((dy > 0 ? 0 : bottom) - y) / dy);
    const leave = Math.min(1, dx ? ((dx > 0 ? right : 0) - x) / dx : 1, dy ? ((dy > 0 ? bottom : 0) - y) / dy : 1);
    const dash = dashed ? Math.min(1, DASH_PIXELS / Math.hypot(dx, dy)) : 1;
    for (let at = enter; at < leave; at += 2.5 * dash) {
      const end = Math.min(leave, at + dash);
      const x0 = Math.round(x + dx * at);
      const y0 = Math.round(y + dy * at);
      const x1 = Math.round(x + dx * end);
      const y1 = Math.round(y + dy * end);
      if (x0 === x1 && y0 === y1 && this.last === y1 * PLOT_WIDTH + x1) continue;
      this.last = y1 * PLOT_WIDTH + x1;
      this.display.line(x0, BODY_TOP + y0, x1, BODY_TOP + y1, this.ink);
    }
  }
}
