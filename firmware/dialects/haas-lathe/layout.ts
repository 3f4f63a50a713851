// The lathe's tables as the operator sees them.
import type { Layout, ToolColumn } from "../../machining/layout.ts";
import { TOOL_TIP } from "../../machining/turning/clearance.ts";
import { X, Z } from "../../program/letters.ts";
import { commonLayout } from "../haas/common/layout.ts";
import { isYasnac } from "../haas/common/settings.ts";
import type { LatheModes } from "./modes.ts";
import { GEOMETRY, NOSE, OFFSET_ROWS, updateFrame, WEAR } from "./offsets.ts";
import { allSettings } from "./settings.ts";

const FANUC_COLUMNS: readonly ToolColumn[] = [
  { key: "x", title: "X", column: `${GEOMETRY}X`, axis: X },
  { key: "z", title: "Z", column: `${GEOMETRY}Z`, axis: Z },
  { key: "radius", title: "RADIUS", column: GEOMETRY + NOSE },
  { key: "tip", title: "TIP", column: TOOL_TIP, most: 9 },
  { key: "xWear", title: "X WEAR", column: `${WEAR}X`, axis: X, wear: true },
  { key: "zWear", title: "Z WEAR", column: `${WEAR}Z`, axis: Z, wear: true },
  { key: "radiusWear", title: "R WEAR", column: WEAR + NOSE, wear: true },
];

/** In the Yasnac style X and Z are shifts that G50 calls up from rows 51 on, and a T word does not apply them. */
const YASNAC_COLUMNS = FANUC_COLUMNS.map((column) => (column.wear ? column : { ...column, axis: undefined }));

export const layout: Layout<LatheModes> = {
  ...commonLayout,
  settings: allSettings,
  tools: (cnc) => (isYasnac(cnc) ? 2 : 1) * OFFSET_ROWS,
  toolColumns: (cnc) => (isYasnac(cnc) ? YASNAC_COLUMNS : FANUC_COLUMNS),

  reloadTool(cnc, tool) {
    const { modes } = cnc;
    const { untaken } = modes;
    if (tool !== undefined && !isYasnac(cnc))
      Object.assign(modes, { geometryRow: tool, wearRow: tool, noseRow: tool, homedAxes: 0 });
    updateFrame(cnc);
    modes.untaken = untaken;
  },
};
