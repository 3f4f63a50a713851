// Reads the outline of a pocket by running its routine with the moves caught, so that it may use all of the dialect.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { Curve, Curves, leftOf } from "./curve.ts";
import { along, distance, inPlane, minus, type Vector } from "./element.ts";
import { type Action, type Answer, ARC, Move, type Question, RAPID } from "./toolpath.ts";

export const MAX_OUTLINE_MOVES = 40;
/** Two of an inch program's last digit. */
const CLOSED_MM = 0.0051;
const SAME_POINT_MM = 1e-6;

export interface Outline {
  /** The machine position where the tool goes down. */
  readonly entry: Float64Array;
  /** Closed, in machine coordinates, without the move that leads to it. No arc is over a half circle by much. */
  readonly curves: Curves;
}

/** `call` calls the routine, whose first move leads from `entry` to the wall. Nothing moves, and the modes stay. */
export function* readOutline(
  cnc: Cnc,
  entry: Float64Array,
  call: () => Task | void,
): Generator<Question | undefined, Outline, Answer> {
  const { outbox, modes, position } = cnc;
  const sketch = new Sketch(cnc, entry.slice());
  cnc.refuseUnderCompensation("a pocket");
  // What the block has done so far goes out first.
  yield;
  const start = position.slice();
  const { motion, feed, incremental } = modes;
  const { filter } = outbox;
  const search = call();
  if (search) yield* search;
  try {
    outbox.filter = (item) => sketch.take(item).values();
    cnc.sketching = true;
    position.set(sketch.entry);
    modes.motion = 1;
    yield;
  } finally {
    outbox.filter = filter;
    cnc.sketching = false;
    Object.assign(modes, { motion, feed, incremental });
    position.set(start);
    outbox.dropAll(start, modes.wrap);
  }
  // A refusal goes back to the last yield, which must not be inside the outline.
  yield;
  return { entry: sketch.entry, curves: sketch.close() };
}

class Sketch {
  private readonly curves = new Curves();
  private moves = 0;
  private first: Vector | undefined;
  private at: Vector;
  /** Held back, since the last curve is bent to end exactly at `first`. */
  private last: Curve | undefined;

  constructor(
    private readonly cnc: Cnc,
    readonly entry: Float64Array,
  ) {
    this.at = inPlane(entry, "XY");
  }

  /** Returns what is still to be sent. */
  take(item: Move | Action): Action[] {
    if (item instanceof Move) this.add(item);
    else if (item.type === "message" || item.type === "warning") return [item];
    else throw new ProgramError("a pocket's outline holds only moves, and ends with a return. Take this out of it.");
    return [];
  }

  close(): Curves {
    const { first, last, cnc } = this;
    if (!first || !last)
      throw new ProgramError("the pocket's outline is empty. Give a move to the wall, and then the moves round it.");
    const gap = distance(first, last.end);
    if (gap > CLOSED_MM)
      throw new ProgramError(
        `the pocket's outline is open by ${cnc.showLength(gap)}. End it where its first move ended, not at the entry point.`,
      );
    this.push(new Curve(last.start, first, last.sweep, last.center));
    return this.curves;
  }

  private add({ kind, to, plane, centerU, centerV, sweep }: Move): void {
    const flat = to.every((value, axis) => axis < 2 || Math.abs(value - this.entry[axis]) < SAME_POINT_MM);
    if (kind === RAPID || !flat || (kind === ARC && plane !== "XY"))
      throw new ProgramError("a pocket's outline is made of G1, G2 and G3 in X and Y alone. Change this move.");
    this.cnc.refuseUnderCompensation("a pocket's outline");
    const end = inPlane(to, "XY");
    const curve = kind === ARC ? new Curve(this.at, end, sweep, { u: centerU, v: centerV }) : new Curve(this.at, end);
    if (!this.first) this.first = end;
    else if (++this.moves > MAX_OUTLINE_MOVES)
      throw new ProgramError(`this outline has over ${MAX_OUTLINE_MOVES} moves. Divide the pocket, or simplify it.`);
    else if (curve.length < SAME_POINT_MM) return;
    else {
      if (this.last) this.push(this.last);
      this.last = curve;
    }
    this.at = end;
  }

  private push(curve: Curve): void {
    const { start, end, sweep, center } = curve;
    if (Math.abs(sweep) > 1.001 * Math.PI) {
      this.push(curve.part(0, 0.5));
      return this.push(new Curve(curve.at(0.5), end, sweep / 2, center));
    }
    const chord = distance(start, end);
    if (chord < SAME_POINT_MM) return;
    if (!sweep) return this.curves.add(curve);
    // Rounded words leave an arc's end off its circle. The nearest centre on the chord's bisector mends that.
    const middle = along(start, minus(end, start), 0.5);
    const left = leftOf(minus(end, start));
    const rise = ((center.u - middle.u) * left.u + (center.v - middle.v) * left.v) / chord;
    const sign = Math.sign(sweep);
    this.curves.add(Curve.bent(start, end, 2 * sign * Math.atan2(chord / 2, sign * rise)));
  }
}
