// Collects a tool path in the order of its moves, each stroke with its tool and its line, for the 3D viewer.
import { type Action, ARC, type Move, PLANES, RAPID, type ToolPath } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { addBends } from "./drawing.ts";
import { NO_TOOL, type Route } from "./route.ts";
import type { Vector } from "./views.ts";

/** The viewer zooms, so a chord's gap from its arc is a length and not a share of the page. */
const SAG_MM = 0.003;
const WIDEST_CHORD_RADIANS = Math.PI / 12;
const NARROWEST_CHORD_RADIANS = Math.PI / 360;

export class Chain implements ToolPath {
  /** The names of the programs that moved, in order of use. */
  readonly programs: string[] = [];
  /** A, B or C moved, which a drawing in X, Y and Z cannot show. */
  turned = false;
  tool = 0;
  /** From the machine's position to the point that is drawn. */
  shift: Vector = [0, 0, 0];
  /** Where the last move ended. */
  readonly at: Float64Array;
  readonly #points: number[];
  readonly #tools: number[] = [];
  readonly #lines: number[] = [];
  readonly #programOf: number[] = [];

  constructor(
    start: Float64Array,
    private readonly mostStrokes: number,
  ) {
    this.at = start.slice();
    this.#points = [...start.subarray(0, 3)];
  }

  move(move: Move): void {
    const { at, programs } = this;
    const { to } = move;
    const points = this.#points;
    const chords = move.kind === ARC ? chordsOf(at, move) : 1;
    if (this.#tools.length + chords > this.mostStrokes)
      throw new ProgramError(`the path has more than the ${this.mostStrokes} strokes that a 3D view holds.`);
    const first = points.length;
    if (move.kind === ARC) addBends(points, at, move, chords);
    points.push(to[0], to[1], to[2]);
    for (let i = first; i < points.length; i++) points[i] += this.shift[i % 3];

    const known = programs.indexOf(move.program);
    const program = known >= 0 ? known : programs.push(move.program) - 1;
    for (let chord = 0; chord < chords; chord++) {
      this.#tools.push(move.kind === RAPID ? NO_TOOL : this.tool);
      this.#lines.push(move.line);
      this.#programOf.push(program);
    }
    this.turned ||= to[3] !== at[3] || to[4] !== at[4] || to[5] !== at[5];
    at.set(to);
  }

  act(action: Action): void {
    if (action.type === "tool") this.tool = action.tool;
  }

  /** `firstRows` has the listing's row for line 1 of each of `programs`. */
  route(firstRows: readonly number[] = []): Route {
    const rows = new Int32Array(this.#lines).map((line, i) => (firstRows[this.#programOf[i]] ?? 0) + line - 1);
    return { points: new Float32Array(this.#points), tools: new Int32Array(this.#tools), rows };
  }
}

/** A chord of angle a strays r·a²/8 from its arc. */
function chordsOf(from: Float64Array, { plane, centerU, centerV, sweep }: Move): number {
  const [u, v] = PLANES[plane];
  const radians = Math.sqrt((8 * SAG_MM) / Math.hypot(from[u] - centerU, from[v] - centerV));
  const chord = Math.max(NARROWEST_CHORD_RADIANS, Math.min(radians, WIDEST_CHORD_RADIANS));
  return Math.max(1, Math.ceil(Math.abs(sweep) / chord));
}
