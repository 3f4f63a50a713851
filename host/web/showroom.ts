// What the bench mill and lathe are given for a visitor who brings no machine and no setup.
import type { Machine } from "../../firmware/machine/machine.ts";
import type { Setup } from "../../firmware/machine/setup.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { mmPer } from "../../firmware/machining/tables.ts";

/** The work lies clear of machine zero, where the tool starts and where G28 takes it. */
export function showroomSetup({ turning }: Dialect): Setup {
  return { units: "mm", work: { 1: turning ? { X: -100, Z: -40 } : { Z: -30 } } };
}

/** Keys for the machine file. The pad is midway down the search, at Z0, so a tool that has no length measures none. */
export function showroomSetter({ turning }: Dialect, { units }: Machine): object {
  if (turning) return {};
  const [X, Y, Z, depth, seekRate, locateRate] = [-85, 45, 8, 16, 400, 60].map((mm) => mm / mmPer(units));
  return { toolChange: { setter: { position: { X, Y, Z }, depth, seekRate, locateRate } } };
}
