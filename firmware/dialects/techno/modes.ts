// The modal state that this dialect adds, and the choice between F and the Set-Up speeds.
import type { Cnc } from "../../machining/cnc.ts";
import type { Hole } from "../../machining/drilling.ts";
import { Modes } from "../../machining/modes.ts";
import { numberSetting, switchSetting } from "../../machining/settings.ts";

export interface Cycle {
  readonly code: number;
  /** The machine Z at which the cycle began. */
  readonly level: number;
  /** Whether Z is the bottom's coordinate, as in the letter format, and not a depth. */
  readonly lettered: boolean;
  readonly hole: Hole;
  readonly firstPeckMm: number | undefined;
  readonly laterPeckMm: number | undefined;
  readonly backOffMm: number;
  readonly dwellSeconds: number | undefined;
}

export class TechnoModes extends Modes {
  /** Whether `feed` is a Set-Up speed, and not the program's F. */
  setUpFeed = false;
  /** The F of the last G0 that had one, in millimetres a minute; 0 before it. */
  givenRapidFeed = 0;
  /** While there is one, `motion` keeps the mode that G80 goes back to. */
  cycle: Cycle | undefined = undefined;
  /** Of the last G4. */
  dwellSeconds: number | undefined = undefined;
  waitSeconds = Infinity;
  /** The tool whose length G43 applied; 0 under G49. */
  lengthRow = 0;
  /** This block's numbers that follow no address letter. */
  operands: Readonly<Partial<Record<"G4" | "M57" | "OUT", number>>> = {};
}

export type Techno = Cnc<TechnoModes>;

export function ignoresF(cnc: Techno): boolean {
  return switchSetting(cnc, "Override Program Speed");
}

export function chooseFeed(cnc: Techno, speed: "Cutting Speed" | "Plunge Speed"): void {
  const { modes } = cnc;
  modes.setUpFeed ||= modes.feed === 0 || ignoresF(cnc);
  if (modes.setUpFeed) modes.feed = numberSetting(cnc, speed);
}

export function chooseRapidFeed(cnc: Techno): void {
  cnc.modes.rapidFeed = (!ignoresF(cnc) && cnc.modes.givenRapidFeed) || numberSetting(cnc, "Rapid Speed");
}
