// A tool's life: its time in feed and its number of uses, each against a limit. A limit of 0 is none.
import type { Cnc } from "./cnc.ts";

export const TOOL_FEED_SECONDS = "toolFeedSeconds";
export const TOOL_LIFE_LIMIT = "toolLifeLimit";
export const TOOL_LIFE_COUNT = "toolLifeCount";
/** Not 0 for a tool that a program has declared worn out. */
export const TOOL_EXPIRED = "toolExpired";

/** Where a dialect keeps the times. */
export interface LifeColumns {
  readonly used: string;
  readonly allowed: string;
  readonly secondsPerUnit: number;
  /** Running time in seconds, feeding or not, where the dialect has it. */
  readonly total?: string;
  /** The row that is charged, where that is not the tool in the spindle. */
  row?(cnc: Cnc): number;
}

export const PLAIN_LIFE: LifeColumns = { used: TOOL_FEED_SECONDS, allowed: "toolAllowedSeconds", secondsPerUnit: 1 };

export interface Life {
  readonly seconds: number;
  readonly allowedSeconds: number;
  readonly uses: number;
  readonly allowedUses: number;
}

export function lifeColumns({ dialect }: Cnc): LifeColumns {
  return dialect.layout?.life ?? PLAIN_LIFE;
}

export function chargedTool(cnc: Cnc): number {
  return lifeColumns(cnc).row?.(cnc) ?? cnc.tool;
}

export function lifeOf(cnc: Cnc, tool: number): Life {
  const { tables } = cnc;
  const { used, allowed, secondsPerUnit } = lifeColumns(cnc);
  return {
    seconds: (tables.get(used, tool) ?? 0) * secondsPerUnit,
    allowedSeconds: (tables.get(allowed, tool) ?? 0) * secondsPerUnit,
    uses: tables.get(TOOL_LIFE_COUNT, tool) ?? 0,
    allowedUses: tables.get(TOOL_LIFE_LIMIT, tool) ?? 0,
  };
}

/** By whichever limit is nearer. */
export function lifeLeftPercent(cnc: Cnc, tool: number, life = lifeOf(cnc, tool)): number {
  const left = (used: number, limit: number): number => (limit ? Math.max(100 - (100 * used) / limit, 0) : 100);
  if (cnc.tables.get(TOOL_EXPIRED, tool)) return 0;
  return Math.min(left(life.seconds, life.allowedSeconds), left(life.uses, life.allowedUses));
}

/** For a control whose programs see a use counted at the tool change, and not at the first feed after it. */
export function countUseAhead(cnc: Cnc, tool: number): void {
  cnc.store(cnc.tables, TOOL_LIFE_COUNT, tool, (cnc.tables.get(TOOL_LIFE_COUNT, tool) ?? 0) + 1);
  cnc.countedAhead = tool;
}
