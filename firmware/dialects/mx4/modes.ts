// The modal state that this dialect adds.
import type { Cnc } from "../../machining/cnc.ts";
import { Modes } from "../../machining/modes.ts";

export class Mx4Modes extends Modes {
  /** 1 under G43, -1 under G44 and 0 under G49. */
  lengthSign = 0;
  /** The last H and D. */
  lengthRow = 0;
  cutterRow: number | undefined = undefined;
  /** A change of length that Z has not made yet. */
  lengthDueMm = 0;
}

export type Mx4 = Cnc<Mx4Modes>;
