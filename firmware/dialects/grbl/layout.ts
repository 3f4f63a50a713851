// The tables as the operator sees them.
import { type Layout, PLAIN_LAYOUT, SIX_WORKS } from "../../machining/layout.ts";
import { MAX_TOOL } from "./modes.ts";
import { LAST_USER, LOCALS, NUMBERED } from "./parameters.ts";

export const layout: Layout = {
  ...PLAIN_LAYOUT,
  works: [SIX_WORKS, { prefix: "G59.", from: 1, count: 3, row: 7 }],
  tools: () => MAX_TOOL,
  variables: [
    { prefix: "#", from: LOCALS + 1, count: LAST_USER - LOCALS, row: LOCALS + 1, column: NUMBERED, volatile: true },
  ],
};
