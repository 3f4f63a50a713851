// Collects a tool path as straight strokes in space, sorted by tool, ready to be drawn from any side.
import { type Action, ARC, type Move, PLANES, RAPID, type ToolPath } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { Extents } from "./extents.ts";

/** A chord of 3 degrees strays 0.00034 radii from its arc: less than a fifth of a pixel on a full page. */
const CHORD_RADIANS = Math.PI / 60;
/** A short arc may be enlarged until it fills the page. */
const FEWEST_CHORDS = 8;
const MOST_STROKES = 5_000_000;

/** Runs of connected strokes, each as x, y, z, x, y, z and so on, in millimetres. */
export type Runs = number[][];

export class Drawing implements ToolPath {
  readonly rapids: Runs = [];
  /** By tool number, in order of use. Tool 0 is whatever was in the spindle at the start. */
  readonly cuts = new Map<number, Runs>();
  readonly cutExtents = new Extents();
  /** A, B or C moved, which a drawing in X, Y and Z cannot show. */
  turned = false;
  /** Where the last move ended. */
  readonly at: Float64Array;
  private tool = 0;
  private strokes = 0;
  private lastRuns: Runs | undefined;

  constructor(start: Float64Array) {
    this.at = start.slice();
  }

  move(move: Move): void {
    const { at } = this;
    const { to } = move;
    const chords = move.kind === ARC ? Math.max(FEWEST_CHORDS, Math.ceil(Math.abs(move.sweep) / CHORD_RADIANS)) : 1;
    this.strokes += chords;
    if (this.strokes > MOST_STROKES)
      throw new ProgramError(`the path has more than the ${MOST_STROKES} strokes that a plot holds. Plot it in parts.`);

    const runs = move.kind === RAPID ? this.rapids : this.toolRuns();
    if (runs !== this.lastRuns) runs.push([at[0], at[1], at[2]]);
    this.lastRuns = runs;
    const run = runs[runs.length - 1];
    if (move.kind === ARC) addBends(run, at, move, chords);
    run.push(to[0], to[1], to[2]);

    if (move.kind !== RAPID) this.cutExtents.add(at, move);
    this.turned ||= to[3] !== at[3] || to[4] !== at[4] || to[5] !== at[5];
    at.set(to);
  }

  act(action: Action): void {
    if (action.type === "tool") this.tool = action.tool;
  }

  private toolRuns(): Runs {
    if (!this.cuts.has(this.tool)) this.cuts.set(this.tool, []);
    return this.cuts.get(this.tool)!;
  }
}

/** Adds the points between an arc's ends. */
export function addBends(run: number[], from: Float64Array, arc: Move, chords: number): void {
  const [u, v, w] = PLANES[arc.plane];
  const startAngle = Math.atan2(from[v] - arc.centerV, from[u] - arc.centerU);
  const startRadius = Math.hypot(from[u] - arc.centerU, from[v] - arc.centerV);
  const endRadius = Math.hypot(arc.to[u] - arc.centerU, arc.to[v] - arc.centerV);
  const point = [0, 0, 0];
  for (let chord = 1; chord < chords; chord++) {
    const share = chord / chords;
    const angle = startAngle + arc.sweep * share;
    const radius = startRadius + (endRadius - startRadius) * share;
    point[u] = arc.centerU + radius * Math.cos(angle);
    point[v] = arc.centerV + radius * Math.sin(angle);
    point[w] = from[w] + (arc.to[w] - from[w]) * share;
    run.push(point[0], point[1], point[2]);
  }
}
