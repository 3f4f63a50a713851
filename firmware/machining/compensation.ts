// Cutter radius compensation. A move is held until the next one in the plane shows how their corner must be cut.
import { AXIS_COUNT } from "../machine/machine.ts";
import { ProgramError } from "../program/error.ts";
import {
  along,
  angleBetween,
  beside,
  crossing,
  distance,
  dot,
  type Element,
  elementOf,
  inPlane,
  minus,
  type Vector,
} from "./element.ts";
import { type Action, ARC, LINE, Move, type Plane, PLANES, RAPID } from "./toolpath.ts";

/** Moves out of the plane and actions that may stand between two moves in it. */
export const MAX_BETWEEN = 32;
/** How far the cutter may stray into the contour where a corner is too slight to be worth a move. */
const GOUGE_MM = 0.0005;
const SLIGHT_TURN_RADIANS = 0.05;
/** A line that comes back this near to the last one retraces it, but for rounding. */
const RETRACE_MM = 0.01;
const NO_LENGTH_MM = 1e-7;

/** Where controls differ. */
export interface CompensationStyle {
  /** An outside corner that turns by no more than this is extended to a point. A sharper one gets an arc. */
  readonly pointedUpToRadians: number;
  /** In place of that arc: both moves go on by the radius, and a line joins them. */
  readonly blunt?: "arc" | "line";
  /** The entry move is offset and joined like any other, or goes straight to the start of the second move. */
  readonly entry: "joined" | "direct";
  /** Likewise for the move that leads out; direct if left out. */
  readonly exit?: "joined" | "direct";
  /** A mirror image swaps left and right too. */
  readonly swapsInMirror?: boolean;
  /** An arc may not lead in, nor change the side or the radius. */
  readonly straightLeads?: boolean;
  /** The first move leads in even if it goes nowhere in the plane: the cutter steps sideways. */
  readonly entersInPlace?: boolean;
  /** Only a move in the plane leads out. */
  readonly staysAside?: boolean;
  /** A rapid cuts straight across an outside corner. */
  readonly cutsRapidCorners?: boolean;
  /** Inside an arc the feed holds at the cutting edge, but the centre keeps at least this part of it. */
  readonly slowestArcFeed?: number;
}

/** An order to compensate from here on; a distance of 0 ends it. */
export class Offset {
  constructor(
    /** Negative to the right. */
    readonly leftMm: number,
    readonly plane: Plane,
    readonly style: CompensationStyle,
    /** From the cutter's centre to the point that is commanded. */
    readonly tip?: Vector,
  ) {}
}

interface Output {
  newMove(): Move;
  release(item: Move | Action): void;
}

interface Held {
  readonly move: Move;
  readonly element: Element;
  /** Where the cutter starts it. */
  readonly from: Vector;
  readonly isEntry: boolean;
}

export class Compensation {
  /** Where the last move was programmed to end. */
  readonly programmed = new Float64Array(AXIS_COUNT);
  private offset: Offset | undefined = undefined;
  private held: Held | undefined = undefined;
  private between: (Move | Action)[] = [];
  /** Where the cutter stands, between the end of compensation and the move that leads out. */
  private aside: Vector | undefined = undefined;

  constructor(private readonly output: Output) {}

  /** Moves pass straight through, and the tool is where it was programmed to be. */
  get idle(): boolean {
    return !this.offset && !this.aside;
  }

  get holding(): boolean {
    return this.held !== undefined;
  }

  /** Drops what is held. The next move in the plane is an entry. */
  restart(): void {
    this.held = this.aside = undefined;
    this.between = [];
  }

  change(offset: Offset): void {
    this.finish();
    this.offset = offset.leftMm === 0 ? undefined : offset;
  }

  /** Lets the held move go, ending square to its own end. */
  finish(): void {
    if (!this.held || !this.offset) return;
    const end = beside(this.held.element.end, this.offset.leftMm);
    this.releaseHeld(this.held, end, this.offset);
    this.aside = end;
  }

  act(action: Action): void {
    if (this.held) this.wait(action);
    else this.output.release(action);
  }

  move(move: Move): void {
    const { offset, held } = this;
    if (this.aside && move.kind === ARC)
      throw new ProgramError(
        "the move that leads out of cutter compensation must be straight. Put a G0 or G1 move before this arc.",
      );
    if (!offset) {
      this.aside = undefined;
      this.programmed.set(move.to);
      return this.output.release(move);
    }

    const start = inPlane(this.programmed, offset.plane);
    const element = elementOf(start, move, offset.plane);
    if (move.kind !== ARC && element.length < NO_LENGTH_MM) {
      this.programmed.set(move.to);
      if (held) return this.wait(move);
      return this.output.release(place(move, this.aside ?? start, offset.plane));
    }
    if (move.kind === ARC) checkArc(move, element, offset);
    const from = held ? this.turnCorner(held, move, element, offset) : (this.aside ?? start);
    if (!held && distance(from, element.end.at) <= Math.abs(offset.leftMm) && offset.style.entry === "joined")
      throw new ProgramError(
        "the move that leads into cutter compensation is no longer than the cutter's radius. Start further away.",
      );
    this.held = {
      move,
      element: held || move.kind !== ARC ? element : bendEntry(move, element, offset),
      from,
      isEntry: !held,
    };
    this.aside = undefined;
    this.programmed.set(move.to);
  }

  private wait(item: Move | Action): void {
    if (this.between.length === MAX_BETWEEN)
      throw new ProgramError(
        `cutter compensation has met over ${MAX_BETWEEN} other commands since its last move in the plane. End it with G40 first.`,
      );
    this.between.push(item);
  }

  /** Releases the held move and the corner, and returns where the next move starts. */
  private turnCorner(held: Held, next: Move, element: Element, offset: Offset): Vector {
    const { leftMm, plane, style } = offset;
    const radius = Math.abs(leftMm);
    const before = held.element.end;
    const after = element.start;
    const end = beside(before, leftMm);
    const start = beside(after, leftMm);
    if (held.isEntry && style.entry === "direct" && held.move.kind !== ARC)
      return this.releaseHeld(held, start, offset);

    // Positive at an outside corner. Where the path doubles back, the curves decide which side is outside.
    let turn = -Math.sign(leftMm) * angleBetween(before.tangent, after.tangent);
    if (Math.PI - Math.abs(turn) < SLIGHT_TURN_RADIANS) {
      const bend = Math.sign(leftMm) * (curvature(held.move, before.at) + curvature(next, after.at));
      const gap = (Math.PI + turn) * Math.min(held.element.length, element.length);
      if (bend < -1e-9) turn = -Math.abs(turn);
      else if (turn < 0 && (bend > 1e-9 || gap < RETRACE_MM)) turn += 2 * Math.PI;
    }
    const slight = Math.abs(turn) < SLIGHT_TURN_RADIANS && (radius * turn * turn) / 2 < GOUGE_MM;
    const roomy = turn > -1e-9 || offsetLength(next, element, leftMm) > -2 * radius * turn;
    if (slight && roomy) return this.releaseHeld(held, end, offset);

    if (turn <= style.pointedUpToRadians) {
      const point = crossing(before, after, leftMm, turn < 0);
      if (point) return this.releaseHeld(held, point, offset);
      if (turn < 0) throw tooTight(held);
    }
    this.releaseHeld(held, end, offset);
    if (next.kind === RAPID) {
      // A rapid cannot curve, so it goes round by three tangents of the arc.
      const reach = radius * Math.tan(turn / 4);
      for (const point of [along(end, before.tangent, reach), along(start, after.tangent, -reach), start])
        this.output.release(this.cornerMove(next, point, plane));
    } else {
      const arc = this.cornerMove(next, start, plane);
      arc.kind = ARC;
      arc.centerU = before.at.u;
      arc.centerV = before.at.v;
      arc.sweep = -Math.sign(leftMm) * turn;
      this.output.release(arc);
    }
    return start;
  }

  private cornerMove(like: Move, to: Vector, plane: Plane): Move {
    const move = this.output.newMove();
    Object.assign(move, like, { to: move.to, plane, exactStop: false });
    move.to.set(this.programmed);
    return place(move, to, plane);
  }

  private releaseHeld(held: Held, to: Vector, { leftMm, plane }: Offset): Vector {
    const { move, element, from } = held;
    const center = element.start.center;
    if (center) {
      const late = angleBetween(minus(element.start.at, center), minus(from, center));
      const early = angleBetween(minus(to, center), minus(element.end.at, center));
      const sweep = move.sweep - late - early;
      const length = sweep * Math.sign(move.sweep) * distance(to, center);
      if (length < -GOUGE_MM) throw tooTight(held);
      // An inside arc of just the cutter's radius shrinks to a point.
      if (length < NO_LENGTH_MM || offsetLength(move, element, leftMm) < NO_LENGTH_MM) move.kind = LINE;
      move.sweep = sweep;
    } else if (!held.isEntry && dot(minus(to, from), element.end.tangent) < -GOUGE_MM) throw tooTight(held);

    this.output.release(place(move, to, plane));
    for (const item of this.between) this.output.release(item instanceof Move ? place(item, to, plane) : item);
    if (this.between.length > 0) this.between = [];
    this.held = undefined;
    return to;
  }
}

function place(move: Move, at: Vector, plane: Plane): Move {
  move.to[PLANES[plane][0]] = at.u;
  move.to[PLANES[plane][1]] = at.v;
  return move;
}

/** Positive when the move bends to the left. */
function curvature(move: Move, at: Vector): number {
  return move.kind === ARC ? Math.sign(move.sweep) / Math.hypot(at.u - move.centerU, at.v - move.centerV) : 0;
}

function offsetLength(move: Move, element: Element, leftMm: number): number {
  return element.length * (1 - leftMm * curvature(move, element.start.at));
}

function checkArc(move: Move, element: Element, { leftMm, plane }: Offset): void {
  if (move.plane !== plane)
    throw new ProgramError("this arc is not in the plane of cutter compensation. End that with G40 first.");
  if (leftMm * move.sweep < 0) return;
  const center = element.start.center as Vector;
  if (Math.min(distance(element.start.at, center), distance(element.end.at, center)) < Math.abs(leftMm) - GOUGE_MM)
    throw new ProgramError(
      "this inside arc is smaller than the cutter, which would gouge. Use a smaller cutter or a larger radius.",
    );
}

/** An entry arc keeps its direction at the offset end, and takes the radius that passes through its start. */
function bendEntry(move: Move, element: Element, { leftMm }: Offset): Element {
  const { start, end } = element;
  const oldCenter = end.center as Vector;
  const to = beside(end, leftMm);
  const inward = { u: -end.tangent.v * Math.sign(move.sweep), v: end.tangent.u * Math.sign(move.sweep) };
  const chord = minus(start.at, to);
  const radius = dot(chord, chord) / (2 * dot(chord, inward));
  if (!(radius > Math.max(dot(minus(end.at, to), inward), 0) && radius < 1e6))
    throw new ProgramError("this arc cannot lead into cutter compensation. Lead in with a straight move.");
  const center = along(to, inward, radius);
  move.centerU = center.u;
  move.centerV = center.v;
  move.sweep -= angleBetween(minus(start.at, oldCenter), minus(start.at, center));
  return { start: { ...start, center }, end: { ...end, center }, length: element.length };
}

function tooTight({ move }: Held): ProgramError {
  return new ProgramError(
    `the cutter does not fit the inside corner at the move on line ${move.line}, and would gouge. Use a smaller cutter, or ease the corner.`,
  );
}
