// Tool management: a group of like tools, from which the control takes one that is not worn out.
import { lifeLeftPercent } from "../../machining/tool-life.ts";
import { ProgramError } from "../../program/error.ts";
import type { Mill } from "./modes.ts";

export const FIRST_GROUP = 1000;

/** The setting `GROUP 1000` lists its tools, in the order of use. */
export function toolsOf(cnc: Mill, group: number): number[] {
  const list = `${cnc.setting(`GROUP ${group}`) ?? ""}`.trim();
  if (/^[1-9]\d{0,2}([ ,]+[1-9]\d{0,2})*$/.test(list)) return list.split(/[ ,]+/).map(Number);
  throw new ProgramError(
    `there is no tool group ${group}. List its tools in the setting "GROUP ${group}", as "3 4 5".`,
  );
}

export function nextOfGroup(cnc: Mill, group: number): number | undefined {
  return toolsOf(cnc, group).find((tool) => lifeLeftPercent(cnc, tool) > 0);
}

/** With `loaded`, the one in the spindle counts even if this use was its last. */
export function toolOfGroup(cnc: Mill, group: number, loaded: boolean): number {
  const tool = loaded && toolsOf(cnc, group).includes(cnc.tool) ? cnc.tool : nextOfGroup(cnc, group);
  if (tool !== undefined) return tool;
  throw new ProgramError(`every tool of group ${group} is worn out. Renew one, and clear its count and its expiry.`);
}
