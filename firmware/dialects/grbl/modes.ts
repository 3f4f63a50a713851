// The modal state that this dialect adds, and what its codes share.
import type { Cnc } from "../../machining/cnc.ts";
import { Modes } from "../../machining/modes.ts";
import { ProgramError } from "../../program/error.ts";

const FIRST_CYCLE = 73;
export const NO_MOTION = 80;
export const MAX_TOOL = 9999;
export const WORK_CODES = ["G54", "G55", "G56", "G57", "G58", "G59", "G59.1", "G59.2", "G59.3"];

/** A table of points: row 28 for G28 and row 30 for G30. */
export const HOME = "grblHome";
/** Volatile tables of points, in row 0: the shift that G92.3 brings back, and the last probe's result. */
export const KEPT_SHIFT = "keptShift";
export const PROBED = "probed";

/** A cycle's words, as written. They last while the same cycle is in force. */
export type CycleWords = Readonly<Partial<Record<string, number>>>;

export class GrblModes extends Modes {
  /** G90.1 */
  absoluteCenter = false;
  /** Which of G43, G43.1 and G49 is in force. */
  lengthCode = 49;
  /** The tool whose length G43 applied; 0 under G49, and -1 under G43.1. */
  lengthRow = 0;
  /** Whether the G92 shift applies. */
  shifted = false;
  cycleWords: CycleWords = {};
  /** The machine coordinate at which the present run of cycles began. */
  cycleLevel: number | undefined = undefined;
}

export type Grbl = Cnc<GrblModes>;

/** Any motion code but a cycle's ends a run of cycles. */
export function setMotion({ modes }: Grbl, code: number): void {
  if (modes.machineCoordinatesOnce && code > 1 && code !== NO_MOTION)
    throw new ProgramError(`G53 cannot be used with G${code}. Give G0 or G1 with it.`);
  modes.motion = code;
  if (code < FIRST_CYCLE || code === NO_MOTION) modes.cycleLevel = undefined;
}
