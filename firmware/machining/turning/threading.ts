// Single-point threads: one pass, and the series of passes that makes a whole thread.
import { ProgramError } from "../../program/error.ts";
import type { Cnc } from "../cnc.ts";
import type { Vector } from "../element.ts";
import { readyToThread } from "../moves.ts";
import { checkCount, type Leg, rapidLeg, SAME_MM } from "./legs.ts";

const RADIANS = Math.PI / 180;

export interface Thread {
  /** Where each pass starts from and comes back to. */
  readonly start: Vector;
  /** The end of the thread, at its full depth. */
  readonly end: Vector;
  /** What is added to the end's radius at the start's Z. */
  readonly taperMm: number;
  readonly leadMm: number;
  readonly startDegrees: number;
  /** The tool leaves the thread this far before the end, at this angle to the Z axis. */
  readonly pullOutMm: number;
  readonly pullOutDegrees: number;
}

export interface Infeed {
  readonly heightMm: number;
  readonly firstMm: number;
  /** Every pass takes the same chip area, and not the same depth. */
  readonly constantArea: boolean;
  readonly leastStepMm: number;
  /** Left for a last pass. */
  readonly finishMm: number;
  /** The tool's included angle, or 0 to feed straight in. */
  readonly toolDegrees: number;
  /** The passes take the two flanks in turn. */
  readonly alternate: boolean;
}

/** Call before anything moves. */
export function checkThread(cnc: Cnc, { start, end }: Thread): void {
  readyToThread(cnc);
  if (Math.abs(end.u - start.u) < SAME_MM)
    throw new ProgramError("this thread has no length. Give its end with Z or W.");
  if (Math.abs(end.v - start.v) < SAME_MM)
    throw new ProgramError("the tool would come back through the thread. Start at an X that is clear of it.");
}

/** A pass that stays `shallowMm` short of the full depth, and starts `lateMm` further along. */
export function* threadPass(thread: Thread, shallowMm = 0, lateMm = 0): Generator<Leg> {
  const { start, end, taperMm, leadMm, startDegrees } = thread;
  const length = Math.abs(end.u - start.u);
  const onward = Math.sign(end.u - start.u);
  const outward = Math.sign(start.v - end.v);
  const before = (mm: number): Vector => ({
    u: end.u - onward * mm,
    v: end.v + outward * shallowMm + (taperMm * mm) / length,
  });
  const pullOut = Math.min(thread.pullOutMm, length - lateMm);
  const leave = before(pullOut);
  yield rapidLeg(before(length - lateMm));
  yield { ...leave, leadMm, startDegrees };
  yield { u: end.u, v: leave.v + outward * pullOut * Math.tan(thread.pullOutDegrees * RADIANS), leadMm, startDegrees };
  yield rapidLeg({ u: end.u, v: start.v });
  yield rapidLeg(start);
}

/** Refuses at once what cannot be cut. */
export function threadPasses(thread: Thread, infeed: Infeed): Iterable<Leg> {
  const { heightMm, firstMm, constantArea, leastStepMm, toolDegrees, alternate } = infeed;
  const slope = Math.tan((toolDegrees / 2) * RADIANS);
  checkCount(heightMm, Math.max(constantArea ? firstMm ** 2 / heightMm : firstMm, leastStepMm), "passes");
  if (heightMm * slope * (alternate ? 2 : 1) >= Math.abs(thread.end.u - thread.start.u))
    throw new ProgramError("this thread is shorter than its infeed along the flank. Check its end and its height.");

  function* passes(): Generator<Leg> {
    let trailing = false;
    for (const depth of depths(infeed)) {
      // The finished groove is centred height × slope along. At a lesser depth the tool touches either of its flanks.
      const play = (heightMm - depth) * slope;
      yield* threadPass(thread, heightMm - depth, heightMm * slope + (trailing ? play : -play));
      trailing = alternate && !trailing;
    }
  }
  return passes();
}

function* depths({ heightMm, firstMm, constantArea, leastStepMm, finishMm }: Infeed): Generator<number> {
  const rough = heightMm - finishMm;
  for (let pass = 1, depth = 0; depth < rough; pass++) {
    depth = Math.max(firstMm * (constantArea ? Math.sqrt(pass) : pass), depth + leastStepMm);
    if (depth > rough - SAME_MM) depth = rough;
    yield depth;
  }
  if (finishMm > 0) yield heightMm;
}
