// What tells a Techno program from the others.
import type { Sign } from "../../machining/signs.ts";

export const signs: readonly Sign[] = [
  { pattern: / G0?4[/ ][\d.]+/, means: "a Techno dwell" },
  { pattern: / M57,\d+/, means: "a Techno input or output command" },
  { pattern: / M9[01] OUT\d+/, means: "a Techno output command" },
  { pattern: / G8[37] .*Z[-\d.]+ Z[-\d.]+/, means: "a Techno depth and peck" },
  { pattern: / G79( G\d+)* Z[-\d.]+/, means: "a Techno move in machine coordinates" },
  { pattern: / G2[01] /, means: "a choice of units, which a Techno makes with G70 and G71", suggests: "grbl" },
];
