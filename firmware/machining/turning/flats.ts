// Flats on a round part: the spindle turns evenly, and X follows so that a live cutter's edge runs straight.
import { ProgramError } from "../../program/error.ts";
import { X } from "../../program/letters.ts";
import type { Cnc } from "../cnc.ts";
import type { Task } from "../codes.ts";
import { rapidAlong } from "../drilling.ts";
import { feedAt, turnTo } from "../moves.ts";
import { C } from "./polar.ts";

const RADIANS = Math.PI / 180;

export interface Flats {
  /** 1, or 3 and more for a polygon. */
  readonly count: number;
  /** From the centre to a flat. */
  readonly acrossMm: number;
  readonly toolRadiusMm: number;
  /** Of the stock around a single flat. */
  readonly stockRadiusMm: number | undefined;
  /** The middle of the first flat. Without it, that flat starts at zero. */
  readonly firstDegrees: number | undefined;
  readonly rpm: number;
}

/** The tool starts clear of the stock at its depth, and ends at the same X. */
export function* millFlats(cnc: Cnc, job: Flats): Task {
  const { count, acrossMm, toolRadiusMm, stockRadiusMm, rpm } = job;
  const { position, frame, machine } = cnc;
  if (stockRadiusMm !== undefined && stockRadiusMm <= acrossMm)
    throw new ProgramError("this flat lies outside the stock. Check its distance from the centre, and the diameter.");
  const offsetMm = acrossMm + toolRadiusMm;
  const half = stockRadiusMm ? Math.acos(offsetMm / (stockRadiusMm + toolRadiusMm)) : Math.PI / count;
  const cornerMm = acrossMm / Math.cos(half);
  const straight = stockRadiusMm ? half : Math.atan((cornerMm * Math.sin(half)) / offsetMm);
  // The cutter's centre, at an angle from the middle of a flat: on the offset line, or on an arc about the corner.
  const radiusAt = (angle: number): number =>
    angle <= straight
      ? offsetMm / Math.cos(angle)
      : cornerMm * Math.cos(half - angle) + Math.sqrt(toolRadiusMm ** 2 - (cornerMm * Math.sin(half - angle)) ** 2);
  const startX = position[X];
  const side = startX < frame.origin[X] ? -1 : 1;
  const outerMm = radiusAt(half);
  if (Math.abs(startX - frame.origin[X]) < outerMm - 1e-6)
    throw new ProgramError(
      `the cutter starts inside the flats. Start at a diameter of ${cnc.showLength(2 * outerMm)} or more.`,
    );

  const begin = job.firstDegrees === undefined ? 0 : job.firstDegrees - half / RADIANS;
  rapidAlong(cnc, C, turnTo(position[C], frame.origin[C] + begin, 0));
  const startC = position[C];
  const to = position.slice();
  to[X] = frame.origin[X] + side * outerMm;
  // In no faster than the cutter will go round.
  feedAt(cnc, to, 2 * Math.PI * outerMm * rpm).exactStop = true;
  const steps = 2 * Math.ceil(half / (Math.sqrt(machine.toleranceMm * Math.min(toolRadiusMm, offsetMm)) / outerMm));
  for (let step = 1; step <= steps * count; step++) {
    const turned = (2 * half * step) / steps;
    to[X] = frame.origin[X] + side * radiusAt(Math.abs((2 * half * (step % steps)) / steps - half));
    to[C] = startC + turned / RADIANS;
    feedAt(cnc, to, (Math.abs(to[X] - position[X]) * Math.PI * rpm * steps) / half || 360 * rpm);
    yield;
  }
  rapidAlong(cnc, X, startX);
}
