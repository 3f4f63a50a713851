// What the mill's and the lathe's tables share, as the operator sees them.
import { type Layout, SIX_WORKS } from "../../../machining/layout.ts";
import type { HaasModes } from "./modes.ts";
import { EXTRA_WORKS, FIRST_EXTRA_WORK } from "./rows.ts";
import { lengthOf } from "./settings.ts";

export const commonLayout: Omit<Layout<HaasModes>, "tools" | "toolColumns"> = {
  works: [SIX_WORKS, { prefix: "G154 P", from: 1, count: EXTRA_WORKS, row: FIRST_EXTRA_WORK }],
  largeChangeMm: (cnc) => lengthOf(cnc, 142),
};
