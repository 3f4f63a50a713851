// The tables as the operator sees them.
import { type Layout, PLAIN_LAYOUT, SIX_WORKS } from "../../machining/layout.ts";
import { MAX_TOOL } from "./motion.ts";

export const layout: Layout = { ...PLAIN_LAYOUT, works: [{ ...SIX_WORKS, count: 1 }], tools: () => MAX_TOOL };
