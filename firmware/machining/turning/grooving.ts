// Peck grooving: a row of plunges, on a face or on a diameter.
import type { Vector } from "../element.ts";
import { checkCount, type Leg, Quadrant, rapidLeg, SAME_MM, type StrokeAxis } from "./legs.ts";

export interface Grooving {
  readonly start: Vector;
  /** The bottom of the last plunge. */
  readonly end: Vector;
  /** The axis that plunges. */
  readonly axis: StrokeAxis;
  /** 0 for one stroke. */
  readonly peckMm: number;
  /** 0 for a plunge at each end only. */
  readonly spacingMm: number;
  readonly backOffMm: number;
  /** The tool leaves the wall by this before it comes out. */
  readonly reliefMm: number;
}

export function grooving(job: Grooving): Iterable<Leg> {
  const quadrant = new Quadrant(job.axis);
  const start = quadrant.into(job.start);
  const end = quadrant.into(job.end);
  if (job.peckMm) checkCount(Math.abs(end.u - start.u), job.peckMm, "pecks");
  if (job.spacingMm) checkCount(Math.abs(end.v - start.v), job.spacingMm, "plunges");
  return quadrant.outOf(plunges({ ...job, start, end }));
}

function* plunges({ start, end, peckMm, spacingMm, backOffMm, reliefMm }: Grooving): Generator<Leg> {
  const inward = Math.sign(end.u - start.u);
  const onward = Math.sign(end.v - start.v);
  const depth = Math.abs(end.u - start.u);
  const width = Math.abs(end.v - start.v);
  for (let count = 0, last = false; !last; count++) {
    const across = count && count * (spacingMm || width);
    last = across > width - SAME_MM;
    const v = last ? end.v : start.v + onward * across;
    yield rapidLeg({ u: start.u, v });
    for (let peck = 1; peckMm && peck * peckMm < depth - SAME_MM; peck++) {
      yield { u: start.u + inward * peck * peckMm, v };
      yield rapidLeg({ u: start.u + inward * (peck * peckMm - backOffMm), v });
    }
    yield { u: end.u, v };
    // The first plunge has stock on both sides.
    const clear = count ? v - onward * reliefMm : v;
    yield rapidLeg({ u: end.u, v: clear });
    yield rapidLeg({ u: start.u, v: clear });
  }
  yield rapidLeg(start);
}
