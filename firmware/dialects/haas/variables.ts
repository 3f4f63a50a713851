// The system variables that only the mill has: its tool table, G52, pallets and tool management.
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import { lifeLeftPercent, TOOL_EXPIRED, TOOL_FEED_SECONDS, TOOL_LIFE_COUNT } from "../../machining/tool-life.ts";
import { ProgramError } from "../../program/error.ts";
import type { Run } from "./common/modes.ts";
import { axisRun, scratch, scratchRun, tableRun } from "./common/runs.ts";
import { TIMED_TOOLS, TOOL_TOTAL_SECONDS } from "./common/system.ts";
import { readVariable, writeVariable } from "./common/variables.ts";
import { LOADED_PALLET, PALLET_STATUS, PALLETS } from "./equipment.ts";
import { FIRST_GROUP, nextOfGroup, toolOfGroup, toolsOf } from "./groups.ts";
import type { Mill, MillModes } from "./modes.ts";
import { G52_ROW, storeOffset } from "./offsets.ts";
import { DIAMETER_WEAR, LENGTH_WEAR, TOOLS } from "./tools.ts";

const CHOSEN_GROUP = 8500;
const CHOSEN_TOOL = 8550;
/** What #8551-#8564 stand for, less the tool's number. */
const TOOL_VARIABLES = [1600, 1800, 2000, 2200, 2400, 2600, 3200, 3400, 5400, 5500, 5600, 5700, 5800, 5900];
/** After the life that is left: uses, holes, feed time and total time. Holes are not counted. */
const USE_COLUMNS = [TOOL_LIFE_COUNT, undefined, TOOL_FEED_SECONDS, TOOL_TOTAL_SECONDS];

function toolVariable(cnc: Mill, index: number): number {
  const chosen = scratch(cnc, CHOSEN_TOOL);
  const tool = chosen >= FIRST_GROUP ? toolOfGroup(cnc, chosen, true) : chosen;
  const base = TOOL_VARIABLES[index];
  if (Number.isInteger(tool) && tool >= 1 && tool <= (base < 5400 ? TOOLS : TIMED_TOOLS)) return base + tool;
  throw new ProgramError(`there is no such entry for tool ${tool}. Put a tool's number in #${CHOSEN_TOOL} first.`);
}

function useOf(cnc: Mill, tools: number[], index: number): number {
  const sum = (of: (tool: number) => number): number => tools.reduce((total, tool) => total + of(tool), 0);
  if (index === 0) return sum((tool) => lifeLeftPercent(cnc, tool)) / (tools.length || 1);
  const column = USE_COLUMNS[index - 1];
  return column ? sum((tool) => cnc.tables.get(column, tool) ?? 0) : 0;
}

function nextTools(cnc: Mill): number[] {
  const tool = nextOfGroup(cnc, scratch(cnc, CHOSEN_GROUP));
  return tool === undefined ? [] : [tool];
}

export const variables: readonly Run<MillModes>[] = [
  tableRun(1601, TOOLS, "toolFlutes", false),
  tableRun(1801, TOOLS, "toolVibration", false),
  tableRun(2001, TOOLS, TOOL_LENGTH, true),
  tableRun(2201, TOOLS, LENGTH_WEAR, true),
  tableRun(2401, TOOLS, TOOL_DIAMETER, true),
  tableRun(2601, TOOLS, DIAMETER_WEAR, true),
  tableRun(3201, TOOLS, "toolActualDiameter", true),
  tableRun(3401, TOOLS, "toolNozzle", false),
  tableRun(8001, TOOLS, TOOL_EXPIRED, false),
  axisRun<MillModes>(
    5201,
    (cnc, axis) => cnc.tables.getAxis(WORK, G52_ROW, axis),
    (cnc, axis, value) => storeOffset(cnc, G52_ROW, axis, value),
  ),
  scratchRun(LOADED_PALLET, 1),
  ...[7501, PALLET_STATUS, 7701, 7801].map((first) => scratchRun(first, PALLETS)),
  scratchRun(CHOSEN_GROUP, 1),
  { first: 8501, count: 5, read: (cnc, index) => useOf(cnc, toolsOf(cnc, scratch(cnc, CHOSEN_GROUP)), index) },
  { first: 8510, count: 1, read: (cnc) => nextTools(cnc)[0] ?? 0 },
  { first: 8511, count: 5, read: (cnc, index) => useOf(cnc, nextTools(cnc), index) },
  scratchRun(CHOSEN_TOOL, 1),
  {
    first: 8551,
    count: TOOL_VARIABLES.length,
    read: (cnc, index) => readVariable(cnc, toolVariable(cnc, index)),
    write: (cnc, index, value) => writeVariable(cnc, toolVariable(cnc, index), value),
  },
];
