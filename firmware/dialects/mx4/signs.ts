// What tells an Mx4 program from the others. It has little syntax of its own, but its speeds give it away.
import type { Sign } from "../../machining/signs.ts";

const IN_RPM = / S0*(10[1-9]|1[1-9]\d|[2-9]\d\d|[1-9]\d{3})\d*/;
const SPINDLE_ON = / M0[34] /;
/** A low S is also a tap's speed or a laser's power, but those programs have some of these. */
const ELSEWHERE = `${IN_RPM.source}| M0?[789] | M30 | G(80|84|9[4-9]) | T\\d{3}`;

export const signs: readonly Sign[] = [
  {
    pattern: / G20 /,
    means: "millimetres on an Mx4, whose S is a percentage as in this file",
    with: [/ S[1-9]/, SPINDLE_ON],
    unless: new RegExp(ELSEWHERE),
  },
  {
    pattern: / G21 /,
    means: "inches on an Mx4, whose S is a percentage as in this file",
    with: [/ S[1-9]/, SPINDLE_ON],
    unless: new RegExp(`${ELSEWHERE}| F[1-9]\\d\\d`),
  },
  { pattern: / M98 /, means: "an Mx4 output that goes off", with: [/ M66 /], unless: / M(66|98) P/ },
  { pattern: IN_RPM, means: "a speed in rpm, where an Mx4 takes a percentage (and G21 for inches)", suggests: "grbl" },
];
