// What a screen gives the panel. Any of its methods may throw a Refusal or a StorageError, which the panel shows.
import type { Key } from "../board/pendant.ts";
import type { Page } from "./draw/page.ts";

export interface SoftKey {
  /** Up to eight capitals. */
  readonly label: string;
  /** Lights the key. */
  readonly on?: boolean;
  press(): void;
}

/** F1 to F6. Nothing destructive goes on F1, since that is where a question's yes is. */
export type SoftKeys = readonly (SoftKey | undefined | false)[];

export interface Screen {
  /** Up to 17 characters. */
  readonly title: string;
  /** A line of up to 52 characters on what the keys do, shown while there is nothing more pressing to say. */
  readonly hint?: string;
  /** Gives the screen the jog keys and the handwheel. An axis letter then picks the axis, and ← → the step. */
  readonly jogs?: boolean;
  /** Characters go to the input line. That is so anyway for a screen that has `enter`. */
  readonly types?: boolean;
  /** The screen shows the alarm or the prompt itself, so the line below need not. */
  readonly explains?: boolean;
  /** An alarm that comes does not cover it. */
  readonly staysInAlarm?: boolean;
  /** START runs the selected program at once, as on RUN, unless dry run or a lock-out is on. Otherwise it first says which. */
  readonly runs?: boolean;
  /** While this is true of any open screen, START runs no program. */
  readonly unsaved?: boolean;
  /** The panel closes the screen once this is true. */
  readonly done?: boolean;
  /** Called after every key, and several times a second. It must read no file, and take under 3 ms on the chip. */
  paint(page: Page): void;
  softKeys?(): SoftKeys;
  /** Sees a key that the input line has no use for, before the panel does. Returns true if it was taken. */
  key?(key: Key): boolean | void;
  /** ENTER, with the input line's text. That stays in the line if this throws. */
  enter?(text: string): void;
  /** The handwheel, on a screen that does not jog. */
  wheel?(clicks: number): void;
  /** The start button, which otherwise resumes a job or runs the selected program. Returns true if it was taken. */
  start?(): boolean | void;
  /** What HELP explains here. */
  help?(): void;
  /** About a millisecond of the screen's own work, while it is on top and drawn. Returns true if more is due at once. */
  step?(): boolean | void;
  /** For a screen that has something to lose: it asks, then calls `leave` or does not. */
  mayLeave?(leave: () => void): void;
  /** Another screen covers it, or a job or a check begins: it lets go of whatever large it can make again. */
  release?(): void;
  /** The screen is off the stack for good. */
  close?(): void;
}
