// The tables as the operator sees them.
import { type Layout, PLAIN_LAYOUT, SIX_WORKS } from "../../machining/layout.ts";
import { LAST_ROW, LOCAL_WORK } from "./offsets.ts";

export const layout: Layout = {
  ...PLAIN_LAYOUT,
  works: [SIX_WORKS, { prefix: "G", from: 52, count: 1, row: LOCAL_WORK }],
  tools: () => LAST_ROW,
};
