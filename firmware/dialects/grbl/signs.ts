// What tells a Grbl or LinuxCNC program from the others.
import type { Sign } from "../../machining/signs.ts";

export const signs: readonly Sign[] = [
  { pattern: /^ O(\d+|<>) (SUB|CALL|IF|WHILE|DO|REPEAT)\b/, means: "an o-word of LinuxCNC" },
  { pattern: /#<>/, means: "a named parameter of LinuxCNC" },
  { pattern: / G(38\.[2-5]|43\.1|59\.[1-3]|90\.1|92\.[1-3]) /, means: "a code of RS274/NGC" },
  { pattern: / G64 P[\d.]+/, means: "a path tolerance of LinuxCNC" },
];
