// The area that a closed outline has on its left, and how near a tool may come to its walls.
// An outline that runs in to an island and back may touch or overlap itself, so the area is wherever it winds round at
// least once, and only the parts with no area on their right are walls.
import { ProgramError } from "../program/error.ts";
import { Curve, Curves } from "./curve.ts";
import { angleBetween, distance, type Vector } from "./element.ts";

/** Long work, which yields only to give others their turn. */
export type Work<T = void> = Generator<undefined, T, unknown>;

/** How far a path may come nearer to a wall than it should. */
export const SLACK_MM = 2e-4;
/** Points closer than this are one, and a side of a curve is tried at this distance. */
const TOUCH_MM = 1e-6;
/** Above the rounding of a distance, and below what the slightest corner takes from one. */
const ROUNDING_MM = 1e-9;

export class Region {
  private walls = new Curves();

  private constructor(private readonly outline: Curves) {}

  static *of(outline: Curves): Work<Region> {
    const region = new Region(outline);
    const { walls } = region;
    let [overlaps, overlapsAtWall] = [false, false];
    const isWall = (part: Curve): boolean => {
      const left = region.winding(part.beside(0.5, TOUCH_MM));
      const right = region.winding(part.beside(0.5, -TOUCH_MM));
      if (right < 0)
        throw new ProgramError(
          "the tool would be outside the pocket's outline. Check G41 or G42 against its direction, and that it is no figure of eight.",
        );
      if (left > 2) throw wrongIsland();
      overlaps ||= left === 2;
      overlapsAtWall ||= left === 2 && right === 0;
      const middle = part.at(0.5);
      return left > 0 && right === 0 && !walls.some((wall) => wall.distanceTo(middle) < TOUCH_MM);
    };
    for (let index = 0; index < outline.count; index++) yield* keepParts(outline.get(index), outline, isWall, walls);
    // The ways in to an island and back overlap from wall to wall. Any other double area was meant to be left standing.
    if (overlaps && !overlapsAtWall) throw wrongIsland();
    // Without islands the two are the same, and one copy will do.
    const differs = (wall: Curve, index: number): boolean => distance(wall.at(0.5), outline.get(index).at(0.5)) > 0;
    if (walls.count === outline.count && !walls.some(differs)) region.walls = outline;
    return region;
  }

  holds(point: Vector): boolean {
    return this.winding(point) > 0;
  }

  /** Whether no wall is nearer to the point than `clearance`. */
  hasRoom(point: Vector, clearance: number): boolean {
    return !this.walls.some((wall) => wall.distanceTo(point) < clearance);
  }

  /** Whether a straight move keeps its distance from every wall. */
  isClear(from: Vector, to: Vector, clearance: number): boolean {
    const least = clearance - SLACK_MM;
    const move = new Curve(from, to);
    if (move.length < TOUCH_MM) return this.hasRoom(from, least);
    return !this.walls.some((wall) => {
      // Two curves are nearest at an end, at a crossing, or where the line passes the arc's centre.
      const points = [wall.start, wall.end, wall.center, from, to, ...move.crossings(wall)];
      return points.some((point) => wall.distanceTo(move.at(move.placeOf(point))) < least);
    });
  }

  /** The pieces of the edge of the area that keeps `clearance` from the walls, in the order of the outline. */
  *inset(clearance: number): Work<Curves> {
    const { walls } = this;
    const raw = new Curves();
    for (let index = 0; index < walls.count; index++) {
      const wall = walls.get(index);
      const end = wall.beside(1, clearance);
      if (wall.sweep <= 0 || wall.radius > clearance + TOUCH_MM)
        raw.add(new Curve(wall.beside(0, clearance), end, wall.sweep, wall.center));
      walls.forEach((next) => {
        if (distance(next.start, wall.end) > 10 * TOUCH_MM) return;
        // The tool rolls round a corner that turns right. A reversal may have been rounded to either side.
        const turn = angleBetween(wall.normal(1), next.normal(0));
        const sweep = turn > Math.PI - 1e-6 ? turn - 2 * Math.PI : turn;
        if (sweep * clearance < -TOUCH_MM) raw.add(new Curve(end, next.beside(0, clearance), sweep, wall.end));
      });
      yield;
    }
    const pieces = new Curves();
    const fits = (part: Curve): boolean =>
      this.hasRoom(part.at(0.5), clearance - ROUNDING_MM) && this.holds(part.at(0.5));
    for (let index = 0; index < raw.count; index++) yield* keepParts(raw.get(index), raw, fits, pieces);
    return pieces;
  }

  private winding(point: Vector): number {
    let angle = 0;
    this.outline.forEach((curve) => (angle += curve.angleAbout(point)));
    return Math.round(angle / (2 * Math.PI));
  }
}

function wrongIsland(): ProgramError {
  return new ProgramError(
    "an island of the outline runs the same way round as the pocket, and would be cut away. Reverse the island.",
  );
}

/** Divides a curve wherever `others` meet it, and adds the stretches that pass the test to `kept`. */
function* keepParts(curve: Curve, others: Curves, passes: (part: Curve) => boolean, kept: Curves): Work {
  const places = [1];
  others.forEach((other) => {
    for (const point of [other.start, other.end, ...curve.crossings(other)])
      if (curve.distanceTo(point) < TOUCH_MM && other.distanceTo(point) < SLACK_MM) places.push(curve.placeOf(point));
  });
  places.sort((a, b) => a - b);
  let from = 0;
  let keptFrom: number | undefined;
  for (const place of places) {
    if ((place - from) * curve.length < TOUCH_MM) continue;
    if (passes(curve.part(from, place))) keptFrom ??= from;
    else if (keptFrom !== undefined) {
      kept.add(curve.part(keptFrom, from));
      keptFrom = undefined;
    }
    from = place;
    yield;
  }
  if (keptFrom !== undefined) kept.add(curve.part(keptFrom, 1));
}
