// Cuts a figure that is drawn in its own coordinates: true millimetres from an origin, turned and mirrored as the
// program's X and Y are. The frame's scale is left to the caller, since it applies to sizes and not to the tool.
import { ProgramError } from "../program/error.ts";
import { arcAbout } from "./arcs.ts";
import type { Cnc } from "./cnc.ts";
import { type Curve, leftOf } from "./curve.ts";
import { along, cross, dot, inPlane, minus, type Vector } from "./element.ts";
import { line } from "./moves.ts";

export const ORIGIN: Vector = { u: 0, v: 0 };
const Z = 2;
const SAME_POINT_MM = 1e-7;

export class Pen {
  /** True millimetres for each programmed one. */
  readonly scale: number;
  private readonly origin: Vector;
  // The figure's axes, in machine coordinates.
  private across: Vector;
  private up: Vector;

  /** `what` names the figure in a refusal. */
  constructor(
    private readonly cnc: Cnc,
    what: string,
    origin = cnc.position,
  ) {
    const { plane, feedMode } = cnc.modes;
    cnc.refuseUnderCompensation(what);
    if (plane !== "XY") throw new ProgramError(`${what} needs the XY plane. Select it with G17 first.`);
    if (~cnc.fittedAxes & 0b111) throw new ProgramError(`${what} needs X, Y and Z. Add them to the machine file.`);
    if (feedMode === "inverseTime")
      throw new ProgramError(`${what} is not possible under inverse time. Select feed a minute with G94 first.`);
    const zero = new Float64Array(origin.length);
    this.scale = cnc.frame.magnification("XY");
    this.origin = inPlane(origin, "XY");
    this.across = inPlane(cnc.frame.step(zero, 1 / this.scale, 0), "XY");
    this.up = inPlane(cnc.frame.step(zero, 0, 1 / this.scale), "XY");
  }

  /** -1 when the figure is cut as its mirror image. */
  get hand(): number {
    return Math.sign(cross(this.across, this.up));
  }

  /** Turns the figure to the left. */
  turn(radians: number): void {
    const { across, up, hand } = this;
    this.across = along(along(ORIGIN, across, Math.cos(radians)), up, Math.sin(radians));
    this.up = along(ORIGIN, leftOf(this.across), hand);
  }

  /** Mirrors the figure in its first axis. */
  flip(): void {
    this.up = minus(ORIGIN, this.up);
  }

  fromMachine(point: Vector): Vector {
    const way = minus(point, this.origin);
    return { u: dot(way, this.across), v: dot(way, this.up) };
  }

  /** The machine position of a point, at the tool's level. It is `cnc.target`, so the next call overwrites it. */
  target(point: Vector): Float64Array {
    const { target, position } = this.cnc;
    const { u, v } = this.toMachine(point);
    target.set(position);
    target[0] = u;
    target[1] = v;
    return target;
  }

  lineTo(point: Vector): void {
    const { position } = this.cnc;
    const to = this.target(point);
    if (Math.hypot(to[0] - position[0], to[1] - position[1]) > SAME_POINT_MM) line(this.cnc, to);
  }

  /** The tool is at the curve's start. */
  follow({ end, sweep, center, length }: Curve): void {
    // An arc with hardly any length could be taken for a full circle by whoever reads the path.
    if (!sweep || length < 1e-3) return this.lineTo(end);
    const { u, v } = this.toMachine(center);
    arcAbout(this.cnc, this.target(end), u, v, sweep * this.hand);
  }

  /** Feeds straight up or down to a level in machine coordinates. */
  plunge(level: number): void {
    const { target, position } = this.cnc;
    target.set(position);
    target[Z] = level;
    line(this.cnc, target).exactStop = true;
  }

  private toMachine({ u, v }: Vector): Vector {
    return along(along(this.origin, this.across, u), this.up, v);
  }
}
