// The closed paths on which a tool keeps a set distance from a pocket's walls: one round the pocket, and one round
// each island. A straight bridge joins each to an earlier one, so the tool gets anywhere without leaving its depth.
import { ProgramError } from "../program/error.ts";
import { Curve, Curves } from "./curve.ts";
import { along, distance, dot, type Vector } from "./element.ts";
import type { Pen } from "./pen.ts";
import { type Region, SLACK_MM, type Work } from "./region.ts";

/** Pieces that come this near are joined, and what they then leave out is dropped. */
const JOIN_MM = 10 * SLACK_MM;
/** Rounding must not break a tie, or the path would change with the work offset. */
const TIE_MM = 1e-9;
const LEFT: Vector = { u: -1, v: 0 };

/** A place on the curve with this index. */
export interface Spot {
  readonly index: number;
  readonly place: number;
  readonly point: Vector;
}

interface Loop {
  /** Its curves, from `first` up to but not including `end`. */
  readonly first: number;
  readonly end: number;
  /** Its leftmost point, where its bridge starts. */
  readonly gate: Spot;
  /** Where the bridge ends; undefined for the outer loop. */
  landing?: Spot;
}

export class Track {
  readonly curves = new Curves();
  /** From left to right. */
  private readonly loops: Loop[] = [];

  private constructor(
    readonly region: Region,
    readonly clearance: number,
  ) {}

  static *of(region: Region, clearance: number): Work<Track> {
    const track = new Track(region, clearance);
    yield* track.chain(yield* region.inset(clearance));
    if (track.loops.length === 0)
      throw new ProgramError("the tool has no room in this pocket. Use a smaller one, or leave less stock.");
    yield* track.bridge();
    return track;
  }

  nearest(point: Vector): Spot {
    return this.best(
      0,
      this.curves.count,
      (curve) => [curve.placeOf(point)],
      (at) => distance(at, point),
    );
  }

  /** The spot that lies furthest along `way`. */
  furthest(way: Vector, first = 0, end = this.curves.count): Spot {
    return this.best(
      first,
      end,
      (curve) => [0, 1, curve.placeOf(along(curve.center, way, 1))],
      (at) => -dot(at, way),
    );
  }

  /** Where the line at `v` meets the track, from left to right. */
  spotsAt(v: number): Spot[] {
    const level = new Curve({ u: 0, v }, { u: 1, v });
    const spots: Spot[] = [];
    this.curves.forEach((curve, index) => {
      for (const crossing of level.crossings(curve)) {
        const place = curve.placeOf(crossing);
        const point = curve.at(place);
        if (distance(point, crossing) < JOIN_MM) spots.push({ index, place, point });
      }
    });
    return spots.sort((a, b) => a.point.u - b.point.u);
  }

  /** Goes once round every loop, the one that the tool is on first, and tells where it ended. */
  *lap(pen: Pen, start: Spot): Work<Spot> {
    let at = start;
    yield* this.walk(pen, at, at, 1, true);
    for (const loop of this.loops) {
      if (loop === this.loopOf(start)) continue;
      yield* this.travel(pen, at, loop.gate);
      at = loop.gate;
      yield* this.walk(pen, at, at, 1, true);
    }
    return at;
  }

  /** Straight if no wall is in the way, else along loops and bridges. */
  *travel(pen: Pen, start: Spot, goal: Spot): Work {
    if (this.region.isClear(start.point, goal.point, this.clearance)) return pen.lineTo(goal.point);
    // Both ends work their way toward the outer loop until they meet. The goal's half is then cut in reverse.
    const later: Spot[] = [];
    let [from, to] = [start, goal];
    for (;;) {
      const [here, there] = [this.loopOf(from), this.loopOf(to)];
      if (this.loops.indexOf(here) > this.loops.indexOf(there)) {
        yield* this.walk(pen, from, here.gate, this.shorterWay(from, here.gate));
        from = here.landing as Spot;
      } else if (here !== there) {
        later.push(to);
        to = there.landing as Spot;
        continue;
      } else {
        yield* this.walk(pen, from, to, this.shorterWay(from, to));
        if (later.length === 0) return;
        to = later.pop() as Spot;
        from = this.loopOf(to).gate;
      }
      pen.lineTo(from.point);
    }
  }

  /** Along one loop. With `round`, a spot leads to itself the long way. */
  private *walk(pen: Pen, from: Spot, to: Spot, way: number, round = false): Work {
    const { first, end } = this.loopOf(from);
    const exit = way > 0 ? 1 : 0;
    let { index, place } = from;
    for (let leaving = round; leaving || index !== to.index || (to.place - place) * way < 0; leaving = false) {
      pen.follow(this.curves.get(index).part(place, exit));
      index = first + ((index - first + way + end - first) % (end - first));
      place = 1 - exit;
      yield;
    }
    pen.follow(this.curves.get(index).part(place, to.place));
  }

  private shorterWay(from: Spot, to: Spot): number {
    const { first, end } = this.loopOf(from);
    let [total, ahead] = [0, 0];
    for (let index = first; index < end; index++) {
      const { length } = this.curves.get(index);
      if (index === from.index) ahead -= total + from.place * length;
      if (index === to.index) ahead += total + to.place * length;
      total += length;
    }
    return (ahead + total) % total <= total / 2 + TIE_MM ? 1 : -1;
  }

  private loopOf({ index }: Spot): Loop {
    return this.loops.find(({ first, end }) => index >= first && index < end) as Loop;
  }

  /** Where several pieces could follow, as in a slot just as wide as the tool, the outline's order decides. */
  private *chain(pieces: Curves): Work {
    const { curves, region, clearance } = this;
    const used = new Uint8Array(pieces.count);
    for (let start = 0; start < pieces.count; start++) {
      if (used[start] || pieces.get(start).length < 2 * JOIN_MM) continue;
      const first = curves.count;
      let index = start;
      do {
        const piece = pieces.get(index);
        if (![piece.start, piece.end].every((end) => region.hasRoom(end, clearance - SLACK_MM))) throw tangled();
        if (piece.length > SLACK_MM) curves.add(piece);
        used[index] = 1;
        const follows = (next: number): boolean =>
          (next === start || !used[next]) && distance(pieces.get(next).start, piece.end) < JOIN_MM;
        for (let tries = 0; !follows((index = (index + 1) % pieces.count));)
          if (++tries === pieces.count) throw tangled();
        yield;
      } while (index !== start);
      this.loops.push({ first, end: curves.count, gate: this.furthest(LEFT, first) });
    }
    this.loops.sort((a, b) => Math.trunc((a.gate.point.u - b.gate.point.u) / TIE_MM));
  }

  /** From an island's leftmost point the way left is open as far as another loop. From a second chamber's it is not. */
  private *bridge(): Work {
    const { loops } = this;
    for (let index = 1; index < loops.length; index++) {
      const { point } = loops[index].gate;
      const landing = this.spotsAt(point.v)
        .filter((spot) => spot.point.u < point.u + JOIN_MM && loops.indexOf(this.loopOf(spot)) < index)
        .pop();
      if (!landing || !this.region.isClear(point, landing.point, this.clearance))
        throw new ProgramError(
          "the tool cannot get through a narrow place to all of this pocket. Use a smaller one, leave less stock, or make two pockets.",
        );
      loops[index].landing = landing;
      yield;
    }
  }

  private best(first: number, end: number, places: (curve: Curve) => number[], cost: (point: Vector) => number): Spot {
    let best: Spot | undefined;
    for (let index = first; index < end; index++) {
      const curve = this.curves.get(index);
      for (const place of places(curve)) {
        const point = curve.at(place);
        if (!best || cost(point) < cost(best.point) - TIE_MM) best = { index, place, point };
      }
    }
    return best as Spot;
  }
}

function tangled(): ProgramError {
  return new ProgramError(
    "no safe path follows this outline. Look for moves that nearly retrace each other, or a gap just as wide as the tool.",
  );
}
