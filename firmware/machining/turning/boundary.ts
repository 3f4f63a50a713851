// The line that roughing may not cross. Strokes run toward +u, and the part lies below the line, toward -v.
// It is a list of legs, the first being its start. It never goes back in u, and no leg both rises and falls.
import { ProgramError } from "../../program/error.ts";
import { angleBetween, distance, minus, type Vector } from "../element.ts";
import { Contour } from "./contour.ts";
import { feedLeg, type Leg, SAME_MM, shifted } from "./legs.ts";

const QUARTER_TURN = Math.PI / 2;
/** A boundary is held in memory, in up to three copies. */
export const MAX_PIECES = 120;
const BISECTIONS = 40;

export interface Rules {
  /** Whether it may fall, and so have pockets. */
  readonly pockets: boolean;
  /** A step the wrong way of no more than this is evened out: rounding, or the end of nose compensation. */
  readonly slackMm: number;
  /** The names of the axes, for messages. */
  readonly along: string;
  readonly across: string;
}

/** Refuses a profile that is no boundary. */
export function boundaryOf(profile: Iterable<Leg>, { pockets, slackMm, along, across }: Rules): Contour {
  const line = new Contour();
  let from: Vector | undefined;
  let furthest = -Infinity;
  for (const leg of profile) {
    if (!from) {
      line.push((from = feedLeg(leg)));
      furthest = leg.u;
    }
    for (const piece of quarters(from, leg)) {
      const end = line.last;
      furthest = Math.max(furthest, piece.u);
      if (piece.u < furthest - slackMm)
        throw new ProgramError(`the profile turns back along ${along}. Rough an undercut with other moves.`);
      if (!pockets && piece.v < end.v - slackMm)
        throw new ProgramError(`the profile turns back along ${across}, which makes a pocket. Rough it as type II.`);
      const u = piece.v > end.v ? Math.max(piece.u, line.at(0).u) : Math.max(piece.u, end.u);
      const v = pockets ? piece.v : Math.max(piece.v, end.v);
      // What lies under an overhang cannot be reached, so a wall stands in for it.
      if (u < end.u) trim(line, (point) => point.u > u + SAME_MM / 2);
      const exact = u === piece.u && v === piece.v && distance(from, line.last) < SAME_MM;
      append(line, exact ? piece : { u, v });
      from = piece;
      if (line.length > MAX_PIECES)
        throw new ProgramError(`the profile has over ${MAX_PIECES} lines and quarters of arcs. Rough it in two parts.`);
    }
  }
  return line;
}

/**
 * The boundary moved by an allowance. A move back along the strokes leaves stock on rising walls, but takes it from
 * falling ones. Where that would cut into the part, the falling walls move only across.
 */
export function withAllowance(line: Contour, allowance: Vector): Contour {
  const result = new Contour();
  let gouging = false;
  for (let index = 1; index < line.length && allowance.u < 0; index++)
    gouging ||= gouges(line.at(index - 1), line.at(index), allowance);
  if (!gouging) {
    for (const leg of line) result.push(shifted(leg, allowance));
    return result;
  }
  const lift = { u: 0, v: allowance.v };
  result.push(shifted(line.at(0), allowance));
  result.push(shifted(line.at(0), lift));
  for (let index = 1; index < line.length; index++) {
    if (line.at(index).v > line.at(index - 1).v) {
      const from = shifted(line.at(index - 1), allowance);
      const wall = shifted(line.at(index), allowance);
      const buried = ({ u, v }: Vector): boolean => v <= wall.v && u >= atLevel(from, wall, v).u;
      trim(result, buried);
      const end = result.last;
      if (end.v < wall.v - SAME_MM) append(result, partOf(end, wall, wall));
      append(result, feedLeg(shifted(line.at(index), lift)));
    } else append(result, shifted(line.at(index), lift));
  }
  const last = line.last.u + allowance.u;
  trim(result, ({ u }) => u > last + SAME_MM / 2);
  return result;
}

/** Where a leg is at the level `v`, or its nearer end. */
export function atLevel(from: Vector, leg: Leg, v: number): Vector {
  const share = (v - from.v) / (leg.v - from.v);
  if (!(share > 0)) return from;
  if (share >= 1) return leg;
  const { center } = leg;
  if (!center) return { u: from.u + (leg.u - from.u) * share, v };
  const reach = Math.sqrt(Math.max(distance(from, center) ** 2 - (v - center.v) ** 2, 0));
  const u = center.u + reach * Math.sign(from.u + leg.u - 2 * center.u);
  return { u: Math.min(Math.max(u, from.u), leg.u), v };
}

/** The stretch of a leg between two of its points. */
export function partOf(from: Vector, to: Vector, { center }: Leg): Leg {
  if (!center || distance(from, to) < 1000 * SAME_MM) return feedLeg(to);
  return { u: to.u, v: to.v, center, sweep: angleBetween(minus(from, center), minus(to, center)) };
}

/** Cuts an arc wherever it turns round on either axis. */
function quarters(from: Vector, leg: Leg): Leg[] {
  const { center, sweep = 0 } = leg;
  if (!center) return [feedLeg(leg)];
  const way = Math.sign(sweep);
  const start = Math.atan2(from.v - center.v, from.u - center.u) * way;
  const margin = (1000 * SAME_MM) / distance(from, center);
  const pieces: Leg[] = [];
  let at = from;
  let angle = Math.ceil((start + margin) / QUARTER_TURN) * QUARTER_TURN;
  for (; angle < start + sweep * way - margin; angle += QUARTER_TURN)
    pieces.push((at = partOf(at, pointOn(from, leg, (angle - start) / (sweep * way)), leg)));
  return [...pieces, partOf(at, leg, leg)];
}

function pointOn(from: Vector, { u, v, center, sweep = 0 }: Leg, share: number): Vector {
  if (!center) return { u: from.u + (u - from.u) * share, v: from.v + (v - from.v) * share };
  const angle = Math.atan2(from.v - center.v, from.u - center.u) + sweep * share;
  const radius = distance(from, center) * (1 - share) + distance({ u, v }, center) * share;
  return { u: center.u + radius * Math.cos(angle), v: center.v + radius * Math.sin(angle) };
}

/** Whether the allowance moves any part of a leg into the part. An arc is steepest at one of its ends. */
function gouges(from: Vector, leg: Leg, allowance: Vector): boolean {
  const { center, sweep = 0 } = leg;
  if (leg.v >= from.v) return false;
  const tangents = center
    ? [from, leg].map(({ u, v }) => ({ u: (center.v - v) * sweep, v: (u - center.u) * sweep }))
    : [minus(leg, from)];
  return tangents.some(({ u, v }) => allowance.v * u - allowance.u * v < 0);
}

function append(line: Contour, leg: Leg): void {
  if (distance(line.last, leg) >= SAME_MM) line.push(leg);
}

/** Takes off the line's end, back to the last point that is not `beyond`. The start always stays. */
function trim(line: Contour, beyond: (point: Vector) => boolean): void {
  while (line.length > 1 && beyond(line.last)) {
    const leg = line.pop();
    const from = line.last;
    if (beyond(from)) continue;
    let share = 0;
    for (let count = 0, step = 0.5; count < BISECTIONS; count++, step /= 2)
      if (!beyond(pointOn(from, leg, share + step))) share += step;
    return append(line, partOf(from, pointOn(from, leg, share), leg));
  }
}
