// What the mill's and the lathe's tables share, as the operator sees them.
import { type Layout, SIX_WORKS, type VariableRun } from "../../../machining/layout.ts";
import { PLAIN_LIFE } from "../../../machining/tool-life.ts";
import type { HaasModes } from "./modes.ts";
import { EXTRA_WORKS, FIRST_EXTRA_WORK } from "./rows.ts";
import { lengthOf, unitsOf } from "./settings.ts";
import { PART_COUNTS, TOOL_TOTAL_SECONDS } from "./system.ts";
import { GLOBALS } from "./variables.ts";

const globals = (from: number, count: number): VariableRun => ({
  prefix: "#",
  from,
  count,
  row: from,
  column: GLOBALS,
});

export const commonLayout: Omit<Layout<HaasModes>, "tools" | "toolColumns" | "settings"> = {
  works: [SIX_WORKS, { prefix: "G154 P", from: 1, count: EXTRA_WORKS, row: FIRST_EXTRA_WORK }],
  variables: [globals(100, 100), globals(500, 200), globals(800, 200)],
  keepsEmpty: true,
  partCounters: [{ prefix: "#", from: 3901, count: 2, row: 1, column: PART_COUNTS }],
  life: { ...PLAIN_LIFE, total: TOOL_TOTAL_SECONDS },
  settingUnits: unitsOf,
  largeChangeMm: (cnc) => lengthOf(cnc, 142),
};
