// Soft limits: how far a move reaches, an arc's bulge included, and whether the machine can go there.
import { AXIS_NAMES, MM_PER_INCH, zeros, type Machine } from "../machine/machine.ts";
import { ARC, PLANES, type Move } from "../machining/toolpath.ts";
import { ProgramError } from "../program/error.ts";

const QUARTER_TURN = Math.PI / 2;
/** A limit written in inches and a move to it differ by rounding. */
const ROUNDING = 1e-6;

/** Calls `visit` for each place between an arc's ends where an axis of its plane turns round. */
export function visitBulges(from: Float64Array, arc: Move, visit: (axis: number, position: number) => void): void {
  const [u, v] = PLANES[arc.plane];
  const startRadius = Math.hypot(from[u] - arc.centerU, from[v] - arc.centerV);
  const endRadius = Math.hypot(arc.to[u] - arc.centerU, arc.to[v] - arc.centerV);
  const start = Math.atan2(from[v] - arc.centerV, from[u] - arc.centerU);
  const first = Math.ceil(Math.min(start, start + arc.sweep) / QUARTER_TURN);
  const last = Math.floor(Math.max(start, start + arc.sweep) / QUARTER_TURN);
  for (let quarter = first; quarter <= last; quarter++) {
    // The radius changes evenly, so only the first and the last turn can be the widest.
    if (quarter === first + 4) quarter = Math.max(quarter, last - 3);
    const radius = startRadius + ((endRadius - startRadius) * (quarter * QUARTER_TURN - start)) / (arc.sweep || 1);
    const reach = quarter & 2 ? -radius : radius;
    if (quarter & 1) visit(v, arc.centerV + reach);
    else visit(u, arc.centerU + reach);
  }
}

export class Travel {
  private readonly min = zeros();
  private readonly max = zeros();
  private readonly axisCount: number;

  constructor(private readonly machine: Machine) {
    let count = 0;
    machine.axes.forEach((axis, i) => {
      this.min[i] = axis ? axis.min - ROUNDING : -Infinity;
      this.max[i] = axis ? axis.max + ROUNDING : Infinity;
      if (axis) count = i + 1;
    });
    this.axisCount = count;
  }

  /** Throws when any part of the move is beyond a soft limit. Returns how far its end is from those of X, Y and Z. */
  check(from: Float64Array, move: Move): number {
    let clearance = Infinity;
    for (let i = this.axisCount, position, room, above; i--;) {
      room = (position = move.to[i]) - this.min[i];
      if ((above = this.max[i] - position) < room) room = above;
      if (!(room >= 0)) this.refuse("the move ends at", i, position);
      if (room < clearance && i < 3) clearance = room;
    }
    if (move.kind === ARC) this.checkBulges(from, move);
    return clearance;
  }

  private checkBulges(from: Float64Array, arc: Move): void {
    visitBulges(from, arc, (i, position) => {
      if (!(position >= this.min[i] && position <= this.max[i])) this.refuse("the arc swings out to", i, position);
    });
  }

  private refuse(what: string, axis: number, position: number): never {
    const inch = axis < 3 && this.machine.units === "inch";
    const show = (value: number): number => Number(inch ? (value / MM_PER_INCH).toFixed(4) : value.toFixed(3));
    const limit = position < this.min[axis] ? this.min[axis] + ROUNDING : this.max[axis] - ROUNDING;
    const name = AXIS_NAMES[axis];
    const unit = axis > 2 ? "degrees" : inch ? "in" : "mm";
    throw new ProgramError(
      `${what} machine ${name}${show(position)}, ${show(Math.abs(position - limit))} ${unit} past the soft limit at ` +
        `${name}${show(limit)}. Check the work offset, the tool length and the units, or move the work on the table.`,
    );
  }
}
