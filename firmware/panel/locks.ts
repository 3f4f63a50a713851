// What the key switch and a dialect's settings keep an operator from changing. A program may still change it.
import { Refusal } from "../control/alarm.ts";
import type { Lockable } from "../machining/dialect.ts";
import type { Panel } from "./panel.ts";

export function refuseLocked({ controller, cnc }: Panel, what: Lockable | "settings"): void {
  if (controller.rig.hardware.input("lock")) throw new Refusal(`The key switch locks the ${what}. Turn it first.`);
  const lock = what !== "settings" && cnc.dialect.panelRules?.(cnc).locks[what];
  if (lock) throw new Refusal(`The ${what} are locked by ${lock}. Turn that off first.`);
}
