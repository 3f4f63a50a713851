// How far the tool is from the programmed path in X, Y and Z. It reads the program only as far as the tool has come.
import { ARC, PLANES, type Move, type ToolPath } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { OfflineRun, startOf, type Job } from "../../firmware/trace/offline.ts";
import { addBends } from "../plot/drawing.ts";

/** Arcs become chords that miss them by no more than this. */
const SAG_MM = 0.0001;
/** The search goes on this far past the nearest chord yet. */
const CHORDS_AHEAD = 24;

export class Deviation implements ToolPath {
  /** X, Y and Z of each point from the start of the chord that the tool is on. */
  #points: number[];
  #first = 0;
  #more = true;
  readonly #end: Float64Array;
  readonly #run: OfflineRun;

  /** `nearMm` is how far the tool may be from a chord that it is following. */
  constructor(
    job: Job,
    private readonly nearMm: number,
  ) {
    this.#end = startOf(job);
    this.#points = [...this.#end.subarray(0, 3), ...this.#end.subarray(0, 3)];
    this.#run = new OfflineRun(job, this);
  }

  move(move: Move): void {
    const from = this.#end;
    if (move.kind === ARC) {
      const [u, v] = PLANES[move.plane];
      const radius = Math.hypot(from[u] - move.centerU, from[v] - move.centerV);
      addBends(this.#points, from, move, Math.ceil(Math.abs(move.sweep) * Math.sqrt(radius / (8 * SAG_MM))));
    }
    this.#points.push(...move.to.subarray(0, 3));
    from.set(move.to);
  }

  act(): void {}

  /** Give it the tool's positions in order. */
  at(position: readonly number[]): number {
    let least = Infinity;
    let near = -1;
    if (this.#first > 3000) [this.#points, this.#first] = [this.#points.slice(this.#first), 0];
    for (let chord = this.#first, best = chord; chord <= best + 3 * CHORDS_AHEAD && this.#has(chord); chord += 3) {
      const distance = this.#toChord(position, chord);
      if (distance < least) [least, best] = [distance, chord];
      // The first that is near, and not the nearest, since a path may come back over itself.
      if (distance <= this.nearMm && near < 0) near = chord;
    }
    this.#first = Math.max(this.#first, near);
    return least;
  }

  /** Reads on as far as this chord, if the program goes so far. */
  #has(chord: number): boolean {
    try {
      while (this.#more && this.#points.length < chord + 6) this.#more = this.#run.run(8);
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      this.#more = false;
    }
    return this.#points.length >= chord + 6;
  }

  #toChord([x, y, z]: readonly number[], at: number): number {
    const p = this.#points;
    const [dx, dy, dz] = [p[at + 3] - p[at], p[at + 4] - p[at + 1], p[at + 5] - p[at + 2]];
    const [px, py, pz] = [x - p[at], y - p[at + 1], z - p[at + 2]];
    const t = Math.min(1, Math.max(0, (px * dx + py * dy + pz * dz) / (dx * dx + dy * dy + dz * dz) || 0));
    return Math.sqrt((px - t * dx) ** 2 + (py - t * dy) ** 2 + (pz - t * dz) ** 2);
  }
}
