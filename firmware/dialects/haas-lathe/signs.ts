// What tells a lathe's program from a mill's.
import type { Sign } from "../../machining/signs.ts";
import { haasSigns } from "../haas/signs.ts";

const MILLING = / M0?6 | Y[-\d.]/;

export const signs: readonly Sign[] = [
  ...haasSigns,
  { pattern: / T\d{3,4} /, means: "a lathe's tool and offset in one word", unless: MILLING },
  { pattern: / G96 S[\d.]+/, means: "a lathe's constant surface speed" },
  { pattern: / G97 S[\d.]+/, means: "a lathe's fixed spindle speed", unless: MILLING },
  { pattern: / G50 S[\d.]+/, means: "a lathe's limit on spindle speed" },
  { pattern: / G7[0-3] P\d+ Q\d+/, means: "a lathe's roughing or finishing cycle", unless: MILLING },
  { pattern: /(^| G0?[0-3]| G28)( [XZ][-\d.]+)? [UW][-\d.]+/, means: "a lathe's incremental move", unless: MILLING },
  { pattern: / M0?6 | G43 /, means: "a mill's way to change or measure a tool", suggests: "haas" },
  {
    pattern: / G90(?= G(0?[01]|17|2[01]|40|80|94) | $)| G(0?[01]|17|2[01]|40|80) G90/,
    means: "absolute mode on a mill, and a turning cycle here",
    suggests: "grbl",
  },
];
