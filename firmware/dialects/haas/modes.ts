// The modal state that the mill adds to the Haas control's.
import type { Transform } from "../../machining/transform.ts";
import { type Haas, HaasModes } from "./common/modes.ts";

/** A canned cycle in force. Lengths are in millimetres. */
export interface Cycle {
  readonly code: number;
  /** The machine's Z when the run of cycles began. */
  readonly level: number;
  /** Above the frame's origin, so that it follows a change of work offset. */
  readonly bottom?: number;
  readonly dwellSeconds?: number;
  /** E, I, J, K and Q, as written. */
  readonly words: Readonly<Partial<Record<string, number>>>;
}

/** By axis. */
export type Point = ArrayLike<number>;

export class MillModes extends HaasModes {
  cycle: Cycle | undefined = undefined;
  /** The last cycle's R plane, above the frame's origin. It outlasts the cycle. */
  cycleR: number | undefined = undefined;
  /** The last R of any block, for G150. */
  lastR: number | undefined = undefined;
  /** The block's `,C` or `,R`, until its move takes it. */
  corner: { readonly kind: "chamfer" | "round"; readonly sizeMm: number } | undefined = undefined;
  /** 40, 41, 42 or 141, as programmed: under D0 `compensation` is off all the same. */
  cutterCode = 40;
  /** 43, 44, 49 or 143. */
  lengthCode = 49;
  /** The rows of the tool table that D and H chose. */
  sizeRow = 0;
  lengthRow = 0;
  /** The tool whose length M6 applied by itself, until a code chooses another. */
  loadedLengthRow: number | undefined = undefined;
  /** What that D and H stood for when they were chosen. */
  radiusMm = 0;
  lengthMm = 0;
  /** How far G141 put the tool off its programmed point, and where that was. */
  aside: { readonly by: Point; readonly at: Point } | undefined = undefined;
  /** G92's shift, and the whole turns that G28 did not unwind. */
  shift: Point = [];
  wound: Point = [];
  scaling: Transform | undefined = undefined;
  scaledPerAxis = false;
  rotation: Transform | undefined = undefined;
  rotationDegrees = 0;
  /** G101: the line about which each axis is mirrored. */
  mirrors: readonly (number | undefined)[] = [];
  /** The last diameter given to G107. */
  wrapDiameterMm = 0;
  /** G187's P and E. */
  smoothness: number | undefined = undefined;
  roundingMm: number | undefined = undefined;
  /** Machine positions: the last probe's result, and the one that M75 kept. */
  probed: Point | undefined = undefined;
  firstProbed: Point | undefined = undefined;
  /** Whether anything has run since power-up. */
  begun = false;
}

export type Mill = Haas<MillModes>;
