// A chamfer or a round between two moves. The first is held until the second is known, and both are cut short.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import { type Compensation, type Heading, MAX_BETWEEN, Offset } from "./compensation.ts";
import {
  along,
  angleBetween,
  cross,
  crossing,
  distance,
  dot,
  elementOf,
  type End,
  inPlane,
  minus,
  place,
  type Vector,
} from "./element.ts";
import type { Piece } from "./offset-path.ts";
import { type Action, ARC, LINE, Move, type Plane, PLANES, RAPID } from "./toolpath.ts";

/** A corner may take this much more than the whole of a move, for the rounding of its words. */
const ROUNDING_MM = 0.002;
const STRAIGHT_RADIANS = 1e-6;

/** An order to break the corner at the end of the move that was staged just before it. */
export class Corner {
  constructor(
    readonly kind: "chamfer" | "round",
    /** A chamfer's length along each move, or the radius. */
    readonly sizeMm: number,
    readonly plane: Plane,
    /** The next move must set off this way. */
    readonly nextWay: Vector | undefined,
  ) {}
}

/** Call right after a line or an arc. `nextWay` is a programmed axis and direction that the next move must take. */
export function breakCorner(
  { frame, modes, outbox, position }: Cnc,
  kind: Corner["kind"],
  sizeMm: number,
  nextWay?: { readonly axis: number; readonly sign: number },
): void {
  if (sizeMm < 0) throw new ProgramError(`the size of a ${kind} cannot be negative. Remove its sign.`);
  if (sizeMm === 0) return;
  const magnification = frame.magnification(modes.plane);
  const way = nextWay && position.map((_, axis) => (axis === nextWay.axis ? nextWay.sign : 0));
  if (way) frame.mapping?.forward.turn(way);
  outbox.stage(new Corner(kind, sizeMm * magnification, modes.plane, way && inPlane(way, modes.plane)));
}

type Item = Move | Action | Offset | Heading;

export class Corners {
  private held: (Piece & { readonly corner: Corner }) | undefined = undefined;
  private between: Item[] = [];

  constructor(private readonly next: Compensation) {}

  get holding(): boolean {
    return this.held !== undefined;
  }

  /** `corner` is to end this item, which is then a move. */
  take(item: Item, corner: Corner | undefined): void {
    const { held, next } = this;
    if (held && !(item instanceof Move)) {
      if (this.between.push(item) > MAX_BETWEEN) this.finish();
      return;
    }
    if (held) this.join(held, held.corner, item as Move);
    if (!corner || !(item instanceof Move)) return next.take(item);
    this.held = { ...pieceOf(item, next.programmed, corner), corner };
  }

  /** No further move is coming. */
  finish(): void {
    if (!this.held) return;
    const { corner, move } = this.held;
    throw new ProgramError(`the ${corner.kind} on line ${move.line} has no move to lead into. Put one right after it.`);
  }

  /** Drops what is held, but for the changes of compensation, which the modes have already made. */
  restart(): void {
    for (const item of this.between) if (item instanceof Offset) this.next.change(item);
    this.held = undefined;
    this.between = [];
  }

  private join(first: Piece, corner: Corner, move: Move): void {
    const { kind, sizeMm, plane, nextWay } = corner;
    const what = `the ${kind} on line ${first.move.line}`;
    const second = pieceOf(move, first.move.to, corner, first.move.line);
    const before = first.element.end;
    const after = second.element.start;
    if (nextWay && (move.kind === ARC || Math.abs(angleBetween(nextWay, after.tangent)) > STRAIGHT_RADIANS))
      throw new ProgramError(
        `${what} needs a square corner that turns the way of its sign. Check the sign and this move.`,
      );

    const turn = angleBetween(before.tangent, after.tangent);
    if (Math.abs(turn) < STRAIGHT_RADIANS) this.next.take(first.move);
    else {
      const center = kind === "round" ? crossing(before, after, Math.sign(turn) * sizeMm, true) : undefined;
      const touch = (end: End, sense: number): Vector => (center ? nearest(end, center) : away(end, sense * sizeMm));
      const start = touch(before, -1);
      const end = touch(after, 1);
      if ((kind === "round" && !center) || !shorten(first, before, start, -1) || !shorten(second, after, end, 1))
        throw new ProgramError(`${what} does not fit between its two moves. Make it smaller.`);
      const link = place(first.move.copy(), end, plane);
      link.kind = center ? ARC : LINE;
      if (center) {
        const sweep = angleBetween(minus(start, center), minus(end, center));
        Object.assign(link, { plane, centerU: center.u, centerV: center.v, sweep });
        if (sweep * turn < 0) link.sweep += 2 * Math.PI * Math.sign(turn);
      }
      if (leftOf(first, before, start, -1) > ROUNDING_MM) this.next.take(place(first.move, start, plane));
      this.next.take(link);
      // What rounding leaves of a move would have any direction, which compensation would follow.
      if (leftOf(second, after, end, 1) <= ROUNDING_MM) place(move, end, plane).kind = LINE;
    }
    const between = this.between;
    this.held = undefined;
    this.between = [];
    for (const item of between) this.next.take(item);
  }
}

function pieceOf(move: Move, from: Float64Array, { kind, plane }: Corner, line = move.line): Piece {
  const element = elementOf(inPlane(from, plane), move, plane);
  const [u, v] = PLANES[plane];
  const leaves = from.some((value, axis) => axis !== u && axis !== v && value !== move.to[axis]);
  if (move.kind === RAPID || leaves || element.length === 0 || (move.kind === ARC && move.plane !== plane))
    throw new ProgramError(
      `the ${kind} on line ${line} must lie between two feed moves in the ${plane} plane. Check this move.`,
    );
  return { move, element };
}

/** The point of the line or circle that is nearest to `point`. */
function nearest({ at, tangent, center }: End, point: Vector): Vector {
  if (!center) return along(at, tangent, dot(minus(point, at), tangent));
  return along(center, minus(point, center), distance(at, center) / distance(point, center));
}

/** The point of the line or circle that is `byMm` ahead, as the crow flies. */
function away({ at, tangent, center }: End, byMm: number): Vector {
  if (!center) return along(at, tangent, byMm);
  const inward = (byMm / distance(at, center)) ** 2 / 2;
  return along(along(at, tangent, byMm * Math.sqrt(1 - inward / 2)), minus(center, at), inward);
}

/** How much of a move remains, once it is cut at `point`. `sense` is 1 at its start, and -1 at its end. */
function leftOf({ move, element }: Piece, { at, tangent, center }: End, point: Vector, sense: number): number {
  if (center) return move.sweep * distance(at, center) * Math.sign(cross(minus(at, center), tangent));
  return element.length - sense * dot(minus(point, at), tangent);
}

function shorten(piece: Piece, end: End, point: Vector, sense: number): boolean {
  if (end.center) piece.move.sweep -= sense * angleBetween(minus(end.at, end.center), minus(point, end.center));
  return leftOf(piece, end, point, sense) >= -ROUNDING_MM;
}
