// Finds rapids into the stock. Unless it is described, the stock is whatever lies below work Z0 and has not been cut.
import type { Cnc } from "../../firmware/machining/cnc.ts";
import { TOOL_DIAMETER } from "../../firmware/machining/tables.ts";
import { ARC, type Move, PLANES } from "../../firmware/machining/toolpath.ts";
import { Entries } from "./entries.ts";
import type { Findings } from "./findings.ts";
import { Floor } from "./floor.ts";

const [X, Y, Z] = [0, 1, 2];
/** A quarter-inch cutter's, for a tool whose diameter is not known. */
const USUAL_RADIUS_MM = 3.175;
/** A smaller entry is wear, for a path that CAM has already offset. */
const LEAST_DIAMETER_MM = 0.5;
/** Above the rounding of a post, and below any cut that matters. */
const SKIN_MM = 0.02;
/** Further work offsets share their maps, which can hide a warning but never cause one. */
const MOST_FLOORS = 8;

/** The least and the greatest X, Y and Z, in millimetres from work zero. An axis that is left out is not known. */
export type StockBox = readonly (readonly [number, number] | undefined)[];

export class Stock {
  private readonly floors: Floor[] = [];
  private readonly entries = new Entries();
  /** The tool has been to machine Z0, whose height above the work no offset gives, and has only moved by steps since. */
  private adrift = false;
  /** The tool's tip from work zero, without G92 and G52. Z is Infinity while the tool is parked or just changed. */
  private readonly from = [0, 0, Infinity];
  private readonly to = [0, 0, Infinity];
  private radiusMm = USUAL_RADIUS_MM;
  private widestMm = 0;
  private cutBelowZero = false;
  /** The tool has fed down to its level, and "along" once it has also fed sideways there. */
  private engaged: "down" | "along" | undefined;

  constructor(
    private readonly cnc: Cnc,
    private readonly findings: Findings,
    private readonly box: StockBox = [],
  ) {}

  toolChanged(tool: number, at: Float64Array): void {
    const diameterMm = this.cnc.tables.get(TOOL_DIAMETER, tool) ?? 0;
    this.radiusMm = diameterMm > LEAST_DIAMETER_MM ? diameterMm / 2 : USUAL_RADIUS_MM;
    this.to[Z] = Infinity;
    this.adrift ||= at[Z] === 0;
    this.engaged = undefined;
    this.entries.endPass();
  }

  cut(start: Float64Array, move: Move): void {
    const { from, to } = this;
    if (!this.follow(start, move, false)) return;
    if (to[Z] === Infinity) to[Z] = this.tip(move.to, Z);
    if (from[Z] === Infinity) from[Z] = to[Z];
    this.entries.cut(from, to);
    this.widestMm = Math.max(this.widestMm, this.radiusMm);
    this.cutBelowZero ||= to[Z] < this.cnc.frame.shift[Z] + SKIN_MM;
    if (to[Z] !== from[Z]) this.engaged = to[Z] < from[Z] ? "down" : undefined;
    else if (this.engaged && (to[X] !== from[X] || to[Y] !== from[Y])) this.engaged = "along";

    const floor = (this.floors[this.cnc.modes.work % MOST_FLOORS] ??= new Floor(to[X], to[Y]));
    if (move.kind === ARC) return this.cutArc(floor, start, move);
    floor.cover(from[X], from[Y]);
    floor.cut(to[X], to[Y], to[Z]);
    const steps = Math.ceil(Math.hypot(to[X] - from[X], to[Y] - from[Y]) / floor.cellMm);
    for (let step = 0; step < steps; step++)
      floor.cut(this.along(X, step / steps), this.along(Y, step / steps), this.along(Z, step / steps));
  }

  /** `parks` is for a move in machine coordinates, whose height above the work is not known without the real offsets. */
  rapid(start: Float64Array, move: Move, parks: boolean): void {
    const { from, to, cnc } = this;
    if (!this.follow(start, move, parks)) return;
    this.entries.endPass();
    const sideways = to[X] !== from[X] || to[Y] !== from[Y];
    if (to[Z] !== from[Z]) this.engaged = undefined;
    if (to[Z] === Infinity || (!sideways && to[Z] >= from[Z])) return;
    // Where zero is on the table, all that is known of the top is that it lies above a cut.
    const stillInCut = this.engaged === "along" && !this.cutBelowZero;
    const top = this.box[Z] ? this.box[Z][1] : stillInCut ? Infinity : Math.min(0, cnc.frame.shift[Z]);
    const share = this.firstUncut(top);
    this.engaged = undefined;
    if (share === undefined) return;
    const level = `Z${cnc.showLength(Math.min(this.along(Z, share), to[Z]) - cnc.frame.shift[Z])}`;
    const cause = sideways ? `moves sideways at ${level}, into` : `goes down to ${level}, into`;
    const stock = this.box[Z]
      ? "the stock"
      : top === Infinity
        ? "stock at the depth of the last cut"
        : "stock below Z0";
    const remedy = sideways ? "Lift the tool first, or feed" : "Stop above the work, and feed down";
    const unsure = this.box.length === 0 ? " If nothing is there, describe the stock with --stock." : "";
    const withdraw = this.findings.note(
      "rapid",
      move,
      `this rapid ${cause} ${stock} that has not been cut. ${remedy}.${unsure}`,
    );
    if (!this.box[X] && !this.box[Y]) this.entries.suspect(from, to, withdraw);
  }

  /** False while the height is not known, or a rotary axis has turned the work from where the map has it. */
  private follow(start: Float64Array, { to: end }: Move, parks: boolean): boolean {
    const { from, to } = this;
    for (let axis = X; axis < Z; axis++) {
      from[axis] = this.tip(start, axis);
      to[axis] = this.tip(end, axis);
    }
    // A change of length offset moves nothing, so the height is what it was when Z last moved.
    from[Z] = to[Z];
    if (end[Z] !== start[Z]) to[Z] = parks ? Infinity : this.tip(end, Z);
    else if (parks && end[X] === start[X] && end[Y] === start[Y] && end[Z] === 0) to[Z] = Infinity;
    const { work, tool } = this.cnc.frame;
    if (parks && end[Z] === 0) this.adrift = true;
    else if (!this.cnc.modes.incremental && end[Z] !== start[Z]) this.adrift = false;
    if (this.adrift && work[Z] + tool[Z] === 0) return false;
    for (let axis = 3; axis < end.length; axis++)
      if (end[axis] !== work[axis] || start[axis] !== end[axis]) return false;
    return true;
  }

  private tip(point: Float64Array, axis: number): number {
    const { work, tool } = this.cnc.frame;
    return point[axis] - work[axis] - tool[axis];
  }

  private along(axis: number, share: number): number {
    return share === 1 ? this.to[axis] : this.from[axis] + (this.to[axis] - this.from[axis]) * share;
  }

  private cutArc(floor: Floor, start: Float64Array, { plane, centerU, centerV, sweep }: Move): void {
    const [u, v, normal] = PLANES[plane];
    const radius = Math.hypot(start[u] - centerU, start[v] - centerV);
    const angle = Math.atan2(start[v] - centerV, start[u] - centerU);
    const [aboutU, aboutV] = [this.from[u] - start[u] + centerU, this.from[v] - start[v] + centerV];
    // The last turn of a helix is the one that counts.
    const span = Math.min(1, (2 * Math.PI) / Math.abs(sweep));
    const point = [0, 0, 0];
    for (let share = 1 - span; share < 1; share += Math.max(floor.cellMm / radius / Math.abs(sweep), span / 4096)) {
      point[u] = aboutU + radius * Math.cos(angle + sweep * share);
      point[v] = aboutV + radius * Math.sin(angle + sweep * share);
      point[normal] = this.along(normal, share);
      floor.cut(point[X], point[Y], point[Z]);
    }
    floor.cut(this.to[X], this.to[Y], this.to[Z]);
  }

  /** How far along the rapid the tool first meets stock, from 0 to 1. */
  private firstUncut(top: number): number | undefined {
    const { from, to } = this;
    if (Math.min(from[Z], to[Z]) >= top - SKIN_MM) return undefined;
    const floor = this.floors[this.cnc.modes.work % MOST_FLOORS];
    const lengthMm = from[Z] === Infinity ? 0 : Math.hypot(to[X] - from[X], to[Y] - from[Y]);
    const steps = Math.min(Math.ceil((2 * lengthMm) / (this.widestMm || USUAL_RADIUS_MM)), 1024) || 1;
    for (let step = 1; step <= steps; step++) {
      const [x, y, z] = [X, Y, Z].map((axis) => this.along(axis, step / steps));
      if (z >= top - SKIN_MM || this.beside(X, x) || this.beside(Y, y)) continue;
      if (!floor?.reaches(x, y, z + SKIN_MM, this.widestMm)) return step / steps;
    }
    return undefined;
  }

  private beside(axis: number, at: number): boolean {
    const [least, most] = this.box[axis] ?? [-Infinity, Infinity];
    return at + this.radiusMm < least + SKIN_MM || at - this.radiusMm > most - SKIN_MM;
  }
}
