// The tables as the operator sees them.
import { DIAMETER_COLUMN, type Layout, LENGTH_COLUMN, PLAIN_LAYOUT } from "../../machining/layout.ts";
import type { FadalModes } from "./modes.ts";
import { FIXTURES, HOME_ROW, OFFSETS } from "./position.ts";
import { entersRadius, settings } from "./settings.ts";
import { LOADED } from "./table-lines.ts";
import { LAST_V, TIME_ALLOWED, TIME_USED, V_COLUMN } from "./variables.ts";
import { PARAMETERS } from "./words.ts";

const BY_DIAMETER = [LENGTH_COLUMN, DIAMETER_COLUMN];
const BY_RADIUS = [LENGTH_COLUMN, { ...DIAMETER_COLUMN, title: "RADIUS", shown: 0.5 }];

export const layout: Layout<FadalModes> = {
  ...PLAIN_LAYOUT,
  works: [
    { prefix: "HOME E", from: 0, count: 1, row: HOME_ROW },
    { prefix: "E", from: 1, count: FIXTURES, row: 1 },
  ],
  entered: [LOADED],
  tools: () => OFFSETS,
  toolColumns: (cnc) => (entersRadius(cnc) ? BY_RADIUS : BY_DIAMETER),
  variables: [
    { prefix: "V", from: 1, count: LAST_V, row: 1, column: V_COLUMN },
    { prefix: "R", from: 0, count: 10, row: 0, column: PARAMETERS, volatile: true },
  ],
  // Time goes to the H number in force.
  life: {
    used: TIME_USED,
    allowed: TIME_ALLOWED,
    secondsPerUnit: 60,
    row: ({ modes }) => (modes as FadalModes).lengthRow,
  },
  settings,
};
