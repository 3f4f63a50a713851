// An axis that goes to and fro at a feed of its own while the others follow the program, as on a surface grinder.
import { AXIS_NAMES } from "../machine/machine.ts";
import { ProgramError } from "../program/error.ts";
import { minutesOf } from "./moves.ts";
import { type Action, ARC, LINE, Move, PLANES } from "./toolpath.ts";

const NO_LENGTH = 1e-7;

/** Its `filter` cuts each feed move and each dwell at the turns of the stroke. During a rapid the axis waits. */
export class Shuttle {
  /** Where the program takes the tool to be. On the shuttling axis, that is always the stroke's end. */
  private readonly programmed: Float64Array;
  /** Where the axis is, and where it turns next. */
  private at: number;
  private toward: number;

  /** `feed` is in the axis's own unit a minute. */
  constructor(
    readonly axis: number,
    private readonly start: number,
    end: Float64Array,
    readonly feed: number,
    private readonly program: string,
  ) {
    this.programmed = end.slice();
    this.at = end[axis];
    this.toward = start;
  }

  *filter(item: Move | Action): Iterator<Move | Action> {
    const { axis, programmed } = this;
    if (item instanceof Move) {
      const inPlane = item.kind === ARC && PLANES[item.plane][2] !== axis && axis < 3;
      if (inPlane || Math.abs(item.to[axis] - programmed[axis]) > NO_LENGTH)
        throw new ProgramError(`${AXIS_NAMES[axis]} is going to and fro, so no move may use it. End that first.`);
      yield* this.pieces(item.copy(), minutesOf(programmed, item));
    } else if (item.type === "dwell" && item.seconds > 0) {
      const still = Object.assign(new Move(), { kind: LINE, line: item.line, program: this.program });
      still.to.set(programmed);
      yield* this.pieces(still, item.seconds / 60);
    } else yield item;
  }

  private *pieces(move: Move, minutes: number): Generator<Move> {
    const { axis, programmed } = this;
    const [u, v] = PLANES[move.plane];
    const piece = move.copy();
    piece.to.set(programmed);
    piece.to[axis] = this.at;
    let done = 0;
    do {
      const from = piece.to.slice();
      const strokeMinutes = Math.abs(this.toward - this.at) / this.feed;
      const taken = Math.min(strokeMinutes, minutes - done);
      done = minutes - done - taken < 1e-12 ? minutes : done + taken;
      const part = done === minutes ? 1 : done / minutes;
      piece.to.set(move.to.map((to, index) => (part === 1 ? to : programmed[index] + (to - programmed[index]) * part)));
      if (move.kind === ARC && part < 1) {
        const [du, dv] = [programmed[u] - move.centerU, programmed[v] - move.centerV];
        const [cos, sin] = [Math.cos(move.sweep * part), Math.sin(move.sweep * part)];
        piece.to[u] = move.centerU + du * cos - dv * sin;
        piece.to[v] = move.centerV + du * sin + dv * cos;
      }
      piece.to[axis] = this.at += Math.sign(this.toward - this.at) * taken * this.feed;
      if (Math.abs(this.toward - this.at) < NO_LENGTH) this.toward = this.start + programmed[axis] - this.toward;
      if (taken > 0) {
        piece.sweep = (move.sweep * taken) / minutes;
        piece.feed = 1;
        piece.feed = minutesOf(from, piece) / taken;
      }
      yield piece;
    } while (done < minutes);
    programmed.set(move.to);
  }
}
