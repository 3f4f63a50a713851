// The tables as the operator sees them.
import { DIAMETER_COLUMN, type Layout, LENGTH_COLUMN } from "../../machining/layout.ts";
import type { FadalModes } from "./modes.ts";
import { FIXTURES, HOME_ROW, OFFSETS } from "./position.ts";
import { entersRadius } from "./settings.ts";
import { LOADED } from "./table-lines.ts";

const BY_DIAMETER = [LENGTH_COLUMN, DIAMETER_COLUMN];
const BY_RADIUS = [LENGTH_COLUMN, { ...DIAMETER_COLUMN, title: "RADIUS", shown: 0.5 }];

export const layout: Layout<FadalModes> = {
  works: [
    { prefix: "HOME E", from: 0, count: 1, row: HOME_ROW },
    { prefix: "E", from: 1, count: FIXTURES, row: 1 },
  ],
  entered: [LOADED],
  tools: () => OFFSETS,
  toolColumns: (cnc) => (entersRadius(cnc) ? BY_RADIUS : BY_DIAMETER),
};
