// A pocket of any outline. At each level: a lap that leaves the finish stock, then a raster. Last, the finish lap.
// The tool goes down only at the entry point, which may have been drilled for it, and never lifts inside the pocket.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { Curve } from "./curve.ts";
import { rapidAlong, rapidTo } from "./drilling.ts";
import { distance, type Vector } from "./element.ts";
import { feedAlong } from "./moves.ts";
import type { Outline } from "./outline.ts";
import { ORIGIN, Pen } from "./pen.ts";
import { countSteps } from "./pockets.ts";
import { Region, SLACK_MM, type Work } from "./region.ts";
import { type Spot, Track } from "./track.ts";

const Z = 2;
/** A tool of no size is given this radius, since a path on the wall itself would have no inside. */
const LEAST_RADIUS_MM = 0.001;

export interface GeneralPocket {
  readonly toolRadiusMm: number;
  /** Of the outline as programmed, where the tool is. */
  readonly side: "left" | "right";
  /** Levels, in machine coordinates. The depth steps count from `r`. */
  readonly r: number;
  readonly bottom: number;
  readonly depthStepMm: number;
  /** From one raster line to the next, which lie square to `stepAlong`. */
  readonly stepMm: number;
  readonly stepAlong: "X" | "Y";
  /** Left on the walls for the finish lap. Without any there is no such lap. */
  readonly stockMm: number;
}

/**
 * Refuses before it moves. It ends at the bottom, beside the wall, with a clear straight way to the entry point.
 * To save memory it works in the outline's own curves, so an outline serves only once.
 */
export function* generalPocket(cnc: Cnc, outline: Outline, pocket: GeneralPocket): Task {
  const { r, bottom, depthStepMm, stepMm, stockMm, toolRadiusMm } = pocket;
  const levels = check(cnc, pocket);
  // As the pen sees it, the entry point is the origin, the pocket is on the outline's left, and the raster runs across.
  const pen = new Pen(cnc, "a pocket", outline.entry);
  if (pocket.stepAlong === "X") pen.turn(-Math.PI / 2);
  if (pocket.side === "right") pen.flip();
  const { curves } = outline;
  curves.forEach(({ start, end, sweep, center }, index) =>
    curves.set(
      index,
      new Curve(pen.fromMachine(start), pen.fromMachine(end), sweep * pen.hand, pen.fromMachine(center)),
    ),
  );

  const radius = Math.max(toolRadiusMm, LEAST_RADIUS_MM);
  const region = yield* Region.of(curves);
  if (!region.holds(ORIGIN))
    throw new ProgramError("the entry point is outside the pocket, or on an island. Give X and Y inside it.");
  const rough = yield* Track.of(region, Math.max(toolRadiusMm + stockMm, radius));
  const finish = stockMm > 0 ? yield* Track.of(region, radius) : undefined;
  const dock = dockOf(rough, curves.get(0).start, radius);
  const finishDock = finish && dockOf(finish, curves.get(0).start, radius);
  if (finish && levels > 1 && toolRadiusMm > 0) yield* checkFinish(rough, finish);
  const front = rough.furthest({ u: 0, v: -1 }).point.v;
  const lines = countSteps(rough.furthest({ u: 0, v: 1 }).point.v - front, stepMm) - 1;
  if (toolRadiusMm > 0 && stepMm > 2 * toolRadiusMm + SLACK_MM)
    cnc.act({ type: "warning", text: "the step is wider than the tool, so ridges will be left in the pocket." });

  rapidAlong(cnc, Z, Math.max(r, cnc.position[Z]));
  rapidTo(cnc, pen.target(ORIGIN));
  rapidAlong(cnc, Z, r);
  for (let level = 1; level <= levels; level++) {
    pen.lineTo(ORIGIN);
    pen.plunge(level < levels ? r - level * depthStepMm : bottom);
    pen.lineTo(dock.point);
    const at = yield* raster(pen, rough, yield* rough.lap(pen, dock), front, stepMm, lines);
    if ((level < levels || finish) && region.isClear(at.point, ORIGIN, rough.clearance)) pen.lineTo(ORIGIN);
    else yield* rough.travel(pen, at, dock);
    yield;
  }
  if (!finish || !finishDock) return;
  pen.lineTo(ORIGIN);
  pen.lineTo(finishDock.point);
  yield* finish.travel(pen, yield* finish.lap(pen, finishDock), finishDock);
}

/** Returns the number of levels. */
function check(cnc: Cnc, { r, bottom, depthStepMm, stockMm, toolRadiusMm }: GeneralPocket): number {
  if (!(bottom < r)) throw new ProgramError("the bottom of the pocket is not below its R plane. Check Z and R.");
  if (toolRadiusMm < 0) throw new ProgramError("a pocket needs a tool whose size is not negative. Check its entry.");
  if (stockMm < 0 || (toolRadiusMm > 0 && stockMm > toolRadiusMm))
    throw new ProgramError(
      `one finish pass cannot take ${cnc.showLength(stockMm)} of stock. Leave between none and the tool's radius.`,
    );
  feedAlong(cnc, r - bottom);
  return Math.max(countSteps(r - bottom, depthStepMm), 1);
}

/** Where the tool joins a track from the entry point: beside the outline's start if it can, else at the nearest spot. */
function dockOf(track: Track, outlineStart: Vector, toolRadius: number): Spot {
  const { region, clearance } = track;
  const wanted = track.nearest(outlineStart);
  if (region.isClear(ORIGIN, wanted.point, clearance)) return wanted;
  const nearest = track.nearest(ORIGIN);
  if (region.isClear(ORIGIN, nearest.point, toolRadius)) return nearest;
  throw new ProgramError("at the entry point the tool would cut into a wall. Give X and Y further inside the pocket.");
}

/** The finish lap is at full depth, so it must not enter a recess that the stock kept the roughing out of. */
function* checkFinish(rough: Track, finish: Track): Work {
  for (let index = 0; index < finish.curves.count; index++) {
    const curve = finish.curves.get(index);
    for (const point of [curve.start, curve.at(0.5)])
      if (distance(point, rough.nearest(point).point) > rough.clearance)
        throw new ProgramError(
          "a recess is too narrow to rough, so the finish pass would cut it at full depth. Leave less stock, or use a smaller tool.",
        );
    yield;
  }
}

/**
 * Cuts the first run of every line, then the second run of those that have one, and so on. So the tool goes round an
 * island once and not for each line, and nothing has to be remembered. Returns where it ended.
 */
function* raster(pen: Pen, track: Track, start: Spot, front: number, stepMm: number, lines: number): Work<Spot> {
  let at = start;
  let [first, last] = [1, lines];
  for (let rank = 0; first <= last; rank++) {
    const [from, to] = [first, last];
    [first, last] = [Infinity, 0];
    const backward = at.point.v > front + ((from + to) / 2) * stepMm + SLACK_MM;
    for (let count = 0; count <= to - from; count++) {
      const line = backward ? to - count : from + count;
      const runs = yield* runsOf(track, front + line * stepMm);
      if (runs.length > rank + 1) [first, last] = [Math.min(first, line), Math.max(last, line)];
      if (runs.length <= rank) continue;
      const [left, right] = runs[rank];
      const rightIsNearer = distance(right.point, at.point) < distance(left.point, at.point) - SLACK_MM;
      const [near, far] = rightIsNearer ? [right, left] : [left, right];
      yield* track.travel(pen, at, near);
      pen.lineTo(far.point);
      at = far;
    }
  }
  return at;
}

/** The stretches of the line at `v` where the tool has room, from left to right. */
function* runsOf(track: Track, v: number): Work<Spot[][]> {
  const { region, clearance } = track;
  const spots = track.spotsAt(v);
  const runs: Spot[][] = [];
  yield;
  for (let index = 1; index < spots.length; index++) {
    const [left, right] = [spots[index - 1], spots[index]];
    if (right.point.u - left.point.u < SLACK_MM) continue;
    if (region.isClear(left.point, right.point, clearance)) runs.push([left, right]);
    yield;
  }
  return runs;
}
