// The modal state that all dialects share. A dialect extends it with its own.
import type { Units } from "../machine/machine.ts";
import type { Plane, SpindleDirection, SurfaceSpeed, Variation } from "./toolpath.ts";
import type { Wrap } from "./wrap.ts";

/** A refused block is undone from a shallow copy, so replace an object that is kept here; never change it in place. */
export class Modes {
  /** The G number that axis words obey: 0, 1, 2, 3, a cycle and so on. */
  motion = 0;
  /** Millimetres a minute, millimetres a turn, or moves a minute. 0 until an F is given. */
  feed = 0;
  feedMode: "perMinute" | "perRevolution" | "inverseTime" = "perMinute";
  /** Millimetres a minute that a rapid may not exceed; 0 for no limit but the axes'. */
  rapidFeed = 0;
  incremental = false;
  plane: Plane = "XY";
  exactStop = false;
  /** -1 for the machine's. */
  toleranceMm = -1;
  /** Whether the operator's feed override applies. */
  overrides = true;
  /** For this block only. */
  exactStopOnce = false;
  machineCoordinatesOnce = false;
  /** The side of the path that the cutter keeps to. */
  compensation: "off" | "left" | "right" = "off";
  /** While there is one, positions are those of the unrolled surface. Change it through `wrap`. */
  wrap: Wrap | undefined = undefined;
  /** The row of the work offset table; 1 is G54. */
  work = 1;
  spindle: SpindleDirection = "off";
  rpm = 0;
  /** Under constant surface speed. `rpm` is then the speed at the end of the last move. */
  surface: SurfaceSpeed | undefined = undefined;
  variation: Variation | undefined = undefined;
  flood = false;
  mist = false;
  /** The last T word. */
  nextTool = 0;
  /** Whether a cycle returns to its R plane, and not to the level where it began. */
  retractToR = false;
  /** Whether the exact stop modes have their effect. */
  heedsExactStop = true;
  /** Whether the operator's Single Block has. Change it only when the tool has caught up. */
  heedsSingleBlock = true;

  /** Change `units` through `Cnc.setUnits`, which also scales the frame. */
  constructor(public units: Units) {}
}
