// What the key switch and a dialect's settings keep an operator from changing. A program may still change it.
import type { Lockable } from "../machining/dialect.ts";
import { Refusal } from "./alarm.ts";
import type { Controller } from "./controller.ts";

export function refuseLocked({ rig, job }: Controller, what: Lockable | "settings"): void {
  const { cnc } = job.interpreter;
  if (rig.hardware.input("lock")) throw new Refusal(`The key switch locks the ${what}. Turn it first.`);
  const lock = what !== "settings" && cnc.dialect.panelRules?.(cnc).locks[what];
  if (lock) throw new Refusal(`The ${what} are locked by ${lock}. Turn that off first.`);
}
