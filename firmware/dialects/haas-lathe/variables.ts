// The system variables in which the lathe differs from the mill: its tool table, and G52.
import { TOOL_FEED_SECONDS, TOOL_LIFE_COUNT, TOOL_LIFE_LIMIT } from "../../machining/tool-life.ts";
import { TOOL_TIP } from "../../machining/turning/clearance.ts";
import { ProgramError } from "../../program/error.ts";
import type { Run } from "../haas/common/modes.ts";
import { axisRun, scratch, scratchRun, tableRun, zeroRun } from "../haas/common/runs.ts";
import * as system from "../haas/common/system.ts";
import type { Lathe, LatheModes } from "./modes.ts";
import { GEOMETRY, NOSE, OFFSET_ROWS, setChildShift, updateFrame, WEAR } from "./offsets.ts";
import { toolOf } from "./tools.ts";

type LatheRun = Run<LatheModes>;
const CHOSEN_TOOL = 8550;

/** The tables hold X as a radius, so it reads `scale` times what is there. A write applies from the next move. */
function offsetRun(first: number, column: string, scale = 1): LatheRun {
  const run = tableRun(first, OFFSET_ROWS, column, column !== TOOL_TIP);
  return {
    ...run,
    read: (cnc, index) => run.read(cnc, index)! * scale,
    write(cnc, index, value) {
      if (column === TOOL_TIP && !(Number.isInteger(value) && value >= 0 && value <= 9))
        throw new ProgramError(`${value} is not a tip direction. Use a whole number from 0 to 9.`);
      run.write!(cnc, index, value / scale);
      updateFrame(cnc);
    },
  };
}

const offsets = [
  offsetRun(2001, `${GEOMETRY}X`, 2),
  offsetRun(2101, `${GEOMETRY}Z`),
  offsetRun(2201, GEOMETRY + NOSE),
  offsetRun(2301, TOOL_TIP),
  offsetRun(2701, `${WEAR}X`, 2),
  offsetRun(2801, `${WEAR}Z`),
  offsetRun(2901, WEAR + NOSE),
];

const records = [
  TOOL_FEED_SECONDS,
  system.TOOL_TOTAL_SECONDS,
  TOOL_LIFE_LIMIT,
  TOOL_LIFE_COUNT,
  system.TOOL_PEAK_LOAD,
  system.TOOL_LOAD_LIMIT,
].map((column) => tableRun(0, OFFSET_ROWS, column, false));

/** One column's entry for the tool or group in #8550. An offset goes by the offset's number, if it names one. */
function chosen(first: number, run: LatheRun, byOffset: boolean): LatheRun {
  const indexOf = (cnc: Lathe): number => {
    const [station, offset] = toolOf(cnc, scratch(cnc, CHOSEN_TOOL));
    const row = (byOffset && offset) || station;
    if (row >= 1 && row <= OFFSET_ROWS) return row - 1;
    throw new ProgramError(`#${first} belongs to the tool in #${CHOSEN_TOOL}. Put a tool's number there first.`);
  };
  return {
    first,
    count: 1,
    read: (cnc) => run.read(cnc, indexOf(cnc)),
    write: (cnc, _, value) => run.write!(cnc, indexOf(cnc), value),
  };
}

export const variables: readonly LatheRun[] = [
  ...offsets,
  axisRun<LatheModes>(5201, ({ modes }, axis) => modes.childShift[axis], setChildShift),
  scratchRun(CHOSEN_TOOL, 1),
  zeroRun(8551, 2),
  ...offsets.map((run, index) => chosen(index < 4 ? 8553 + index : 8555 + index, run, true)),
  ...records.map((run, index) => chosen(8562 + index, run, false)),
  zeroRun(749, 3),
];
