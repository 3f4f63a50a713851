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
  elementOf,
  inPlane,
  minus,
  place,
  type Vector,
} from "./element.ts";
import { bendEntry, checkArc, GOUGE_MM, offsetLength, type Piece, turnBetween } from "./offset-path.ts";
import { type Action, ARC, LINE, Move, OWN_SPEEDS, type Plane, RAPID } from "./toolpath.ts";

/** Moves out of the plane and actions that may stand between two moves in it. */
export const MAX_BETWEEN = 32;
const NO_LENGTH_MM = 1e-7;
const SAME_ANGLE_RADIANS = 1e-7;
/** Beyond this turn, two offset lines meet over four radii from their corner. */
const FAR_MITRE_RADIANS = 2.64;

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

/** An order to end the held move as if the next went along `way`, which has length 1. */
export class Heading {
  constructor(readonly way: Vector) {}
}

interface Output {
  newMove(): Move;
  release(item: Move | Action): void;
}

interface Held extends Piece {
  /** Where the cutter's centre starts it. */
  readonly from: Vector;
  /** It leads in, so it is no part of the contour. */
  readonly isEntry: boolean;
  /** It goes straight to where the next move starts. */
  readonly direct: boolean;
}

export class Compensation {
  /** Where the last move was programmed to end. */
  readonly programmed = new Float64Array(AXIS_COUNT);
  private offset: Offset | undefined = undefined;
  private held: Held | undefined = undefined;
  /** Takes over from `offset` once the held move's corner is cut. */
  private coming: Offset | undefined = undefined;
  private between: (Move | Action)[] = [];
  /** Where the tool stands, between the end of compensation and the move that leads out. */
  private aside: Vector | undefined = undefined;
  /** The order that last ended compensation. */
  private ending: Offset | undefined = undefined;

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
    if (this.coming) this.adopt(this.coming);
  }

  standAt(position: Float64Array): void {
    this.programmed.set(position);
    this.aside = undefined;
  }

  change(next: Offset): void {
    const { offset, held } = this;
    if (held && offset?.plane === next.plane && (next.leftMm !== 0 || next.style.exit === "joined")) {
      const same = next.leftMm === offset.leftMm && next.tip?.u === offset.tip?.u && next.tip?.v === offset.tip?.v;
      if (!same && (held.element.length >= NO_LENGTH_MM || next.leftMm === 0)) return void (this.coming = next);
    } else this.finish();
    this.adopt(next);
  }

  /** Lets the held move go. It ends square to its own end, or where a move along `way` would start. */
  finish(way?: Vector): void {
    const { held, offset } = this;
    if (!held || !offset) return;
    const { leftMm } = offset;
    const { end, length } = held.element;
    let to = length < NO_LENGTH_MM ? held.from : beside(end, leftMm);
    if (way) {
      const turn = -Math.sign(leftMm) * angleBetween(end.tangent, way);
      const after = { at: end.at, tangent: way, center: undefined };
      if (Math.abs(turn) < FAR_MITRE_RADIANS) to = crossing(end, after, leftMm, turn < 0) ?? to;
    }
    this.releaseHeld(held, to, offset);
    this.aside = commanded(to, offset);
    if (this.coming) this.adopt(this.coming);
  }

  /** Stops waiting for a move that leads out. */
  finishIfEnded(): void {
    if (this.coming?.leftMm === 0) this.finish();
  }

  take(item: Move | Action | Offset | Heading): void {
    if (item instanceof Move) this.move(item);
    else if (item instanceof Offset) this.change(item);
    else if (item instanceof Heading) this.finish(item.way);
    else this.act(item);
  }

  private act(action: Action): void {
    if (this.between.length === MAX_BETWEEN) this.finishIfEnded();
    if (this.held) this.wait(action);
    else this.output.release(action);
  }

  move(move: Move): void {
    const { offset, held, coming } = this;
    if (move.kind === ARC && (this.aside || coming?.leftMm === 0))
      throw new ProgramError(
        "the move that leads out of cutter compensation must be straight. Put a G0 or G1 move before this arc.",
      );
    if (!offset) return this.pass(move);

    const { plane, style } = offset;
    const start = inPlane(this.programmed, plane);
    const element = elementOf(start, move, plane);
    const still = move.kind !== ARC && element.length < NO_LENGTH_MM;
    if (still && (held || !style.entersInPlace)) {
      this.finishIfEnded();
      if (!this.offset) return this.pass(move);
      this.programmed.set(move.to);
      return held ? this.wait(move) : this.output.release(place(move, this.aside ?? start, plane));
    }
    if (move.kind === ARC) {
      if (style.straightLeads && (!held || coming))
        throw new ProgramError("cutter compensation cannot start or change on an arc. Do that in a straight move.");
      checkArc(move, element, offset.leftMm, plane);
      if (coming) checkArc(move, element, coming.leftMm, plane);
    }

    if (held) {
      const from = this.turnCorner(held, { move, element }, offset);
      if (coming) this.adopt(coming);
      if (!this.offset) return this.pass(move);
      const crossesOver = this.offset.leftMm * offset.leftMm < 0;
      this.held = { move, element, from, isEntry: crossesOver, direct: crossesOver };
    } else {
      const stands = this.aside ?? start;
      const from = offset.tip ? minus(stands, offset.tip) : stands;
      const direct = still || style.entry === "direct";
      if (!direct && distance(stands, element.end.at) <= Math.abs(offset.leftMm))
        throw new ProgramError(
          "the move that leads into cutter compensation is no longer than the cutter's radius. Start further away.",
        );
      const entry = move.kind === ARC ? bendEntry(move, element, offset.leftMm) : element;
      this.held = { move, element: entry, from, isEntry: true, direct };
    }
    this.aside = undefined;
    this.programmed.set(move.to);
  }

  private adopt(offset: Offset): void {
    if (this.offset && offset.leftMm === 0) this.ending = offset;
    this.offset = offset.leftMm === 0 ? undefined : offset;
    this.coming = undefined;
  }

  private pass(move: Move): void {
    const { aside, ending } = this;
    const stays =
      aside &&
      ending?.style.staysAside &&
      distance(inPlane(this.programmed, ending.plane), inPlane(move.to, ending.plane)) < NO_LENGTH_MM;
    this.programmed.set(move.to);
    if (stays) place(move, aside, ending.plane);
    else this.aside = undefined;
    this.output.release(move);
  }

  private wait(item: Move | Action): void {
    if (this.between.length === MAX_BETWEEN)
      throw new ProgramError(
        `cutter compensation has met over ${MAX_BETWEEN} other commands since its last move in the plane. End it with G40 first.`,
      );
    this.between.push(item);
  }

  /** Releases the held move and the corner, and returns where the next move starts. */
  private turnCorner(held: Held, next: Piece, offset: Offset): Vector {
    const { leftMm, style } = offset;
    const before = held.element.end;
    const after = next.element.start;
    const start = beside(after, leftMm);
    if (held.direct && held.move.kind !== ARC) return this.releaseHeld(held, start, offset);

    const end = beside(before, leftMm);
    const turn = turnBetween(held, next, leftMm);
    if (turn === 0) return this.releaseHeld(held, end, offset);
    if (turn < 0 || turn <= style.pointedUpToRadians + SAME_ANGLE_RADIANS) {
      const point = crossing(before, after, leftMm, turn < 0);
      if (point) return this.releaseHeld(held, point, offset);
      if (turn < 0) throw tooTight(held);
    }

    const blunt = style.blunt === "line";
    if (!blunt && next.move.kind !== RAPID) {
      this.releaseHeld(held, end, offset);
      const arc = this.cornerMove(next.move, ARC, offset);
      arc.centerU = before.at.u;
      arc.centerV = before.at.v;
      arc.sweep = -Math.sign(leftMm) * turn;
      this.send(arc, start, offset);
      return start;
    }
    // A rapid cannot curve, so it goes round by three tangents of the arc.
    const reach = Math.abs(leftMm) * Math.tan(blunt ? Math.min(turn / 2, Math.PI / 4) : turn / 4);
    const points = [end, along(end, before.tangent, reach), along(start, after.tangent, -reach), start];
    if (blunt && !after.center) points.pop();
    if (blunt && !before.center) points.shift();
    if (!blunt && style.cutsRapidCorners) points.splice(1, 2);
    this.releaseHeld(held, points[0], offset);
    for (let index = 1; index < points.length; index++)
      this.send(this.cornerMove(next.move, next.move.kind === RAPID ? RAPID : LINE, offset), points[index], offset);
    return points[points.length - 1];
  }

  private cornerMove(like: Move, kind: Move["kind"], { plane }: Offset): Move {
    const move = this.output.newMove();
    Object.assign(move, like, { to: move.to, kind, plane, exactStop: false, shape: 0 });
    move.to.set(this.programmed);
    return move;
  }

  private releaseHeld(held: Held, to: Vector, offset: Offset): Vector {
    const { move, element, from } = held;
    const center = element.start.center;
    if (center) {
      const late = angleBetween(minus(element.start.at, center), minus(from, center));
      const early = angleBetween(minus(to, center), minus(element.end.at, center));
      const sweep = move.sweep - late - early;
      const length = sweep * Math.sign(move.sweep) * distance(to, center);
      if (length < -GOUGE_MM) throw tooTight(held);
      const ratio = offsetLength(move, element, offset.leftMm) / element.length;
      // An inside arc of just the cutter's radius shrinks to a point.
      if (length < NO_LENGTH_MM || ratio * element.length < NO_LENGTH_MM) move.kind = LINE;
      const slowing = Math.min(Math.max(ratio, offset.style.slowestArcFeed ?? 1, NO_LENGTH_MM), 1);
      move.feed *= slowing;
      move.mmPerRev *= slowing;
      move.sweep = sweep;
    } else if (!held.isEntry && dot(minus(to, from), element.end.tangent) < -GOUGE_MM) throw tooTight(held);

    // A dog-leg would leave the contour.
    if (!held.isEntry) move.shape &= ~OWN_SPEEDS;
    this.send(move, to, offset);
    for (const item of this.between) {
      if (item instanceof Move) this.send(item, to, offset);
      else this.output.release(item);
    }
    if (this.between.length > 0) this.between = [];
    this.held = undefined;
    return to;
  }

  private send(move: Move, to: Vector, offset: Offset): void {
    if (offset.tip) {
      move.centerU += offset.tip.u;
      move.centerV += offset.tip.v;
    }
    this.output.release(place(move, commanded(to, offset), offset.plane));
  }
}

function commanded(center: Vector, { tip }: Offset): Vector {
  return tip ? along(center, tip, 1) : center;
}

function tooTight({ move }: Held): ProgramError {
  return new ProgramError(
    `the cutter does not fit the inside corner at the move on line ${move.line}, and would gouge. Use a smaller cutter, or ease the corner.`,
  );
}
