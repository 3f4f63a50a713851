// The modal state that the lathe adds to the Haas control's.
import type { Code } from "../../machining/codes.ts";
import type { Vector } from "../../machining/element.ts";
import type { Plane } from "../../machining/toolpath.ts";
import type { PolarPlane } from "../../machining/turning/polar.ts";
import type { CallFrame } from "../../program/flow.ts";
import { type Haas, HaasModes } from "../haas/common/modes.ts";

export const NO_CYCLE = 80;
/** A number for each axis. */
export const NO_SHIFT: readonly number[] = [0, 0, 0, 0, 0, 0];

/** What a drilling cycle remembers. Levels are machine coordinates, and sizes millimetres. */
export interface Drilling {
  readonly clear: number;
  readonly r: number;
  readonly bottom: number | undefined;
  readonly dwellSeconds: number | undefined;
  readonly pecks: readonly [first: number, less: number, least: number] | undefined;
}

/** The blocks from P to Q, while they run. */
export interface Profile {
  readonly frame: CallFrame;
  /** Where block Q starts. */
  readonly lastOffset: number;
  /** The blocks are only being read, for their shape. */
  readonly roughing: boolean;
  /** The axis words of the first block that has any. */
  readonly firstWords: number;
}

export class LatheModes extends HaasModes {
  override plane: Plane = "ZX";
  override feedMode: HaasModes["feedMode"] = "perRevolution";

  // Of this block only.
  /** A bit for each axis that was named by U, W or H. */
  steps = 0;
  /** A bit for each of A, D and Q whose value is an expression. */
  computed = 0;
  /** A, which is never an axis here. */
  angle: number | undefined = undefined;
  corner: { readonly shape: "chamfer" | "round"; readonly sizeMm: number } | undefined = undefined;

  /** The rows of the tool table that are in force; 0 for none. */
  geometryRow = 0;
  wearRow = 0;
  noseRow = 0;
  /** A bit for each axis on which G28 has cancelled the tool offset. */
  homedAxes = 0;
  /** The change of tool offset that each axis has not moved by yet. */
  untaken = NO_SHIFT;
  /** G50 and G52. */
  globalShift = NO_SHIFT;
  childShift = NO_SHIFT;
  /** A bit for each axis; undefined while settings 45 and 47 rule. */
  mirrored: number | undefined = undefined;

  /** G96, and its S. */
  constantSurface = false;
  surfaceMmPerMinute: number | undefined = undefined;
  /** The S of G97, before the cap. */
  speed = 0;
  /** G50 S; undefined while setting 164 rules. */
  capRpm: number | undefined = undefined;

  /** The drilling cycle's G number. */
  cycle = NO_CYCLE;
  drilling: Drilling | undefined = undefined;
  /** The last G90, G92 or G94 pass, in machine coordinates. */
  pass: { readonly end: Vector; readonly taperMm: number } | undefined = undefined;
  profile: Profile | undefined = undefined;
  /** M23 */
  pullOut = true;
  liveTool = false;
  /** G112 */
  polar: PolarPlane | undefined = undefined;
  /** G14 */
  secondSpindle = false;
}

export type Lathe = Haas<LatheModes>;
export type Row = Code<LatheModes>;
