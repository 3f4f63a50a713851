// The mill's tables as the operator sees them.
import { DIAMETER_COLUMN, type Layout, LENGTH_COLUMN, type ToolColumn } from "../../machining/layout.ts";
import { commonLayout } from "./common/layout.ts";
import { choiceOf } from "./common/settings.ts";
import type { MillModes } from "./modes.ts";
import { allSettings } from "./settings.ts";
import { DIAMETER_WEAR, LENGTH_WEAR, TOOLS } from "./tools.ts";

/** Setting 40 changes what the numbers mean, and not the numbers. */
const [BY_DIAMETER, BY_RADIUS] = ["DIAMETER", "RADIUS"].map((title): ToolColumn[] => [
  LENGTH_COLUMN,
  { key: "lengthWear", title: "WEAR", column: LENGTH_WEAR, axis: 2, wear: true },
  { ...DIAMETER_COLUMN, title },
  { key: "diameterWear", title: `${title[0]} WEAR`, column: DIAMETER_WEAR, wear: true },
]);

export const layout: Layout<MillModes> = {
  ...commonLayout,
  settings: allSettings,
  tools: () => TOOLS,
  toolColumns: (cnc) => (choiceOf(cnc, 40) === "RADIUS" ? BY_RADIUS : BY_DIAMETER),
};
