// One line, arc or helix, measured along its length. A degree counts as a millimetre, so all axes share one length.
import { zeros } from "../machine/machine.ts";
import { PLANES } from "../machining/toolpath.ts";
import type { Drives } from "./drives.ts";
import { KIND_RAPID } from "./engine.ts";
import type { Stroke } from "./intake.ts";

/** The most that one parabola of an arc turns. Its speed then varies by a third of a percent. */
const WIDEST_TURN = 0.2;
/**
 * Where acceleration sets the speed, the tool can go faster between the quadrants, and shorter parabolas let it gain more
 * of that. They turn no less than this, and last no less than the time, since each costs the processor over a millisecond.
 */
const FINEST_TURN = 0.1;
const BRIEFEST_SECONDS = 0.005;
/** Parabolas stay this near to their arc, which is far less than any step. */
const ARC_ERROR_MM = 0.00005;

export class Element {
  length = 0;
  readonly to = zeros();
  /** The direction of travel at each end. For a line they are the same array. */
  readonly entering = zeros();
  leaving = this.entering;
  /** Units a second along the length. */
  speed = 0;
  /** The square of the highest speed at which the program can be read. */
  paceSquare = Infinity;
  speedKind = KIND_RAPID;
  serial = 0;
  line = 0;
  /** What is left of the tolerance for the corners. */
  toleranceMm = 0;
  exactStop = false;
  /** It stands for several short lines, and so most likely for part of a curve. */
  joined = false;
  mmPerRev = 0;
  startDegrees = 0;
  /** The longest stretch that one parabola may stand for; infinite on a line. */
  longestPiece = Infinity;

  private readonly arcLeaving = zeros();
  private u = 0;
  private v = 0;
  private centerU = 0;
  private centerV = 0;
  private endRadius = 0;
  private endAngle = 0;
  private radiusPerLength = 0;
  private anglePerLength = 0;

  constructor(private readonly drives: Drives) {}

  /** Returns false for a stroke that goes nowhere. */
  load(from: readonly number[], stroke: Stroke): boolean {
    const { count, perSpeed, topSpeed } = this.drives;
    const { entering, to } = this;
    const end = stroke.to;
    let linear = 0;
    let rotary = 0;
    for (let i = 0; i < count; i++) {
      const delta = (entering[i] = (to[i] = end[i]) - from[i]);
      if (i < 3) linear += delta * delta;
      else rotary += delta * delta;
    }
    const arc = stroke.plane;
    if (arc) linear = this.measureArc(from, stroke);
    const length = Math.sqrt(linear + rotary);
    if (length < 1e-9) return false;

    const perLength = 1 / length;
    for (let i = 0; i < count; i++) entering[i] *= perLength;
    this.length = length;
    this.leaving = entering;
    this.longestPiece = Infinity;

    // A feed counts along X, Y and Z if they move at all.
    const stretch = rotary && linear > 1e-18 ? length / Math.sqrt(linear) : 1;
    let speed = (stroke.feed * stretch) / 60;
    if (stroke.speedKind === KIND_RAPID) {
      let slowest = 0;
      for (let i = 0; i < count; i++) slowest = Math.max(slowest, Math.abs(entering[i]) * perSpeed[i]);
      if (speed === 0 || speed * slowest > 1) speed = 1 / slowest;
    }
    this.speed = speed < topSpeed ? speed : topSpeed;
    if (arc) this.aimArc();
    this.speedKind = stroke.speedKind;
    this.serial = stroke.serial;
    this.line = stroke.line;
    this.toleranceMm = stroke.toleranceMm;
    this.exactStop = stroke.exactStop;
    this.joined = stroke.moves > 1;
    this.mmPerRev = stroke.mmPerRev * stretch;
    if (this.mmPerRev) this.startDegrees = stroke.startDegrees;
    return true;
  }

  /** Writes the point that lies `before` the end. Counting from there makes the end exact. */
  pointAt(before: number, into: number[]): void {
    const { to, leaving } = this;
    for (let i = this.drives.count; i--;) into[i] = to[i] - leaving[i] * before;
    if (leaving === this.entering || !before) return;
    const radius = this.endRadius - this.radiusPerLength * before;
    const angle = this.endAngle - this.anglePerLength * before;
    into[this.u] = this.centerU + radius * Math.cos(angle);
    into[this.v] = this.centerV + radius * Math.sin(angle);
  }

  /** Returns the square of the length in X, Y and Z, and leaves the whole turn and growth in the per-length fields. */
  private measureArc(from: readonly number[], arc: Stroke): number {
    const [u, v, normal] = PLANES[arc.plane!];
    const { centerU, centerV, to, sweep } = arc;
    const startRadius = Math.hypot(from[u] - centerU, from[v] - centerV);
    const startAngle = Math.atan2(from[v] - centerV, from[u] - centerU);
    // Turn by what the two ends really span, in case the sweep was rounded.
    const miss = Math.atan2(to[v] - centerV, to[u] - centerU) - startAngle - sweep;
    this.u = u;
    this.v = v;
    this.centerU = centerU;
    this.centerV = centerV;
    this.endRadius = Math.hypot(to[u] - centerU, to[v] - centerV);
    this.radiusPerLength = this.endRadius - startRadius;
    this.anglePerLength = sweep + miss - 2 * Math.PI * Math.round(miss / (2 * Math.PI));
    this.endAngle = startAngle + this.anglePerLength;
    const around = (this.anglePerLength * (startRadius + this.endRadius)) / 2;
    return around ** 2 + this.radiusPerLength ** 2 + (to[normal] - from[normal]) ** 2;
  }

  private aimArc(): void {
    this.radiusPerLength /= this.length;
    this.anglePerLength /= this.length;
    this.leaving = this.arcLeaving;
    for (let i = this.drives.count; i--;) this.leaving[i] = this.entering[i];
    this.aim(this.length, this.entering);
    this.aim(0, this.leaving);
    // A parabola through the ends and the middle of a turn t misses the arc by r·t⁴/512.
    const { endRadius, drives } = this;
    let turn = Math.min(WIDEST_TURN, Math.sqrt(Math.sqrt((512 * ARC_ERROR_MM) / endRadius)));
    const perAccel = Math.max(drives.perAccel[this.u], drives.perAccel[this.v]);
    if (this.speed * this.speed * perAccel > endRadius)
      turn = Math.min(turn, Math.max(FINEST_TURN, BRIEFEST_SECONDS / Math.sqrt(endRadius * perAccel)));
    this.longestPiece = turn / Math.abs(this.anglePerLength);
  }

  private aim(before: number, direction: number[]): void {
    const angle = this.endAngle - this.anglePerLength * before;
    const around = (this.endRadius - this.radiusPerLength * before) * this.anglePerLength;
    direction[this.u] = this.radiusPerLength * Math.cos(angle) - around * Math.sin(angle);
    direction[this.v] = this.radiusPerLength * Math.sin(angle) + around * Math.cos(angle);
  }
}
