// Empties a row of a table, or all of it, and gives its memory back.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import { layoutOf } from "../machining/layout.ts";
import { WORK } from "../machining/tables.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import type { Job } from "./job.ts";
import { followLength } from "./offsets.ts";
import { whole } from "./values.ts";

const LAST_ROW = 9999;

export function clearTable(job: Job, { table, row }: Extract<Command, { do: "clearTable" }>): void {
  const { cnc } = job.interpreter;
  const layout = layoutOf(cnc);
  if (table !== "work" && table !== "tools") throw new Refusal("The tables are work and tools. Name one.");
  const only = row === undefined ? undefined : whole(row, 0, LAST_ROW, "The row");
  followLength(cnc, cnc.tool, () => {
    // A Fadal's home is no fixture, and goes only when it is named.
    for (const column of columnsOf(cnc, table)) cnc.tables.clear(column, only ?? 1, only);
  });
  if (only === undefined) for (const column of layout.entered ?? []) cnc.tables.clear(column);
  layout.reloadTool?.(cnc);
  job.takeUpOffsets();
}

function columnsOf(cnc: Cnc, table: "work" | "tools"): string[] {
  if (table === "work") return Array.from(AXIS_NAMES, (name) => WORK + name);
  return layoutOf(cnc)
    .toolColumns(cnc)
    .map(({ column }) => column);
}
