// The locks, as a screen asks about them.
import * as locks from "../control/locks.ts";
import type { Lockable } from "../machining/dialect.ts";
import type { Panel } from "./panel.ts";

export function refuseLocked({ controller }: Panel, what: Lockable | "settings"): void {
  locks.refuseLocked(controller, what);
}
