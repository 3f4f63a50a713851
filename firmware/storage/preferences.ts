// What the operator last chose at the panel, such as the selected program. Nothing here changes how a program cuts.
import type { Files } from "../board/board.ts";
import type { Point } from "../machine/setup.ts";
import { StorageError } from "./error.ts";
import { StoredRecord } from "./record.ts";

/** Every key is optional, and one that a release does not know is kept. Lengths are in millimetres. */
export interface Preferences {
  readonly program?: string;
  /** The blocks on the MDI page. */
  readonly mdi?: readonly string[];
  /** In machine coordinates. */
  readonly park?: Point;
  /** For the guides: whether a probe makes the touches, how far it may go, and two diameters. */
  readonly probing?: boolean;
  readonly reach?: number;
  readonly finder?: number;
  readonly stylus?: number;
  /** What lies between: under a tool, beside a finder, under a probing tool, and under a tool that is being set. */
  readonly gauge?: number;
  readonly paper?: number;
  readonly plate?: number;
  readonly block?: number;
  readonly blockInMachine?: boolean;
}

const NAME = "panel";

/** A record that cannot be read counts as empty; saving then says why. */
export function loadPreferences(files: Files): Preferences {
  try {
    return new StoredRecord<Preferences>(files, NAME).load() ?? {};
  } catch (error) {
    if (error instanceof StorageError) return {};
    throw error;
  }
}

/** A damaged record is set aside first. Throws a StorageError. */
export function savePreferences(files: Files, preferences: Preferences): void {
  const record = new StoredRecord<Preferences>(files, NAME);
  record.setAside();
  record.save(preferences);
}
