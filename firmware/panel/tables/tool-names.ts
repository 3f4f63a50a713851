// The rows of a table that has one for each tool.
import type { Column } from "../widgets/table.ts";

export function toolNames(count: number): Column {
  return { title: "T", width: count > 999 ? 6 : 4 };
}

/** Among `count` tools, from T1; -1 for any other name. */
export function placeOfTool(name: string, count: number): number {
  const tool = Number(/^\s*[THD]?\s*(\d+)\s*$/.exec(name)?.[1]);
  return tool <= count ? tool - 1 : -1;
}
