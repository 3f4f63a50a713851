// The tables as the operator sees them.
import { type Layout, PLAIN_LAYOUT, SIX_WORKS } from "../../machining/layout.ts";
import { SPINDLE_SPEED } from "../../machining/rows.ts";
import { flag, number, size } from "../../machining/settings.ts";
import { MAX_TOOL } from "./motion.ts";

export const layout: Layout = {
  ...PLAIN_LAYOUT,
  works: [{ ...SIX_WORKS, count: 1 }],
  tools: () => MAX_TOOL,
  settings: {
    "Override Program Speed": flag("Ignore every F", false, "The three speeds below are used in its place."),
    "Rapid Speed": size("Rapid rate", 0, "speed", "Until a G0 has an F. At 0 it is the axes' own."),
    "Cutting Speed": size("Feed until there is an F", 500, "speed"),
    "Plunge Speed": size("The same, for drilling", 125, "speed"),
    "Spindle Auto": flag("M3, M4 and M5 act", true),
    "Coolant Auto": flag("M7, M8 and M9 act", true),
    "Spindle Delay": number(
      "Seconds to wait after M3",
      0,
      0,
      600,
      "Beyond the spindle's own time to come up to speed.",
    ),
    "Spindle Speed": SPINDLE_SPEED,
    "First Serial Port": number(
      "Added to a serial port",
      0,
      0,
      99,
      "At 0, serial and parallel ports of one number are one pin.",
    ),
    ...PLAIN_LAYOUT.settings,
  },
};
