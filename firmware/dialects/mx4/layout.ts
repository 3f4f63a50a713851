// The tables as the operator sees them.
import { type Layout, PLAIN_LAYOUT, SIX_WORKS } from "../../machining/layout.ts";
import { SPINDLE_SPEED } from "../../machining/rows.ts";
import { choice, size } from "../../machining/settings.ts";
import { LAST_ROW, LOCAL_WORK } from "./offsets.ts";

export const layout: Layout = {
  ...PLAIN_LAYOUT,
  works: [SIX_WORKS, { prefix: "G", from: 52, count: 1, row: LOCAL_WORK }],
  tools: () => LAST_ROW,
  settings: {
    "G92 Style": choice(
      "What G92 does",
      ["FANUC", "YASNAC"],
      "FANUC shifts every system. YASNAC stores its words as G52's offset.",
    ),
    "G60 Distance": size("G60 overshoot", 0.254, "length", "How far G60 goes past a target that it nears from below."),
    "Rotary Diameter": size(
      "Diameter for feed on C",
      0,
      "length",
      "At 0, F counts along X, Y and Z, or in degrees if only C moves.",
    ),
    "Spindle Speed": SPINDLE_SPEED,
    ...PLAIN_LAYOUT.settings,
  },
};
