// What tells a Fadal program from the others, and one of its formats from the other.
import { PROGRAM_NUMBER, type Sign, SUBPROGRAM_CALL, WHOLE_DIMENSION } from "../../machining/signs.ts";

const either: readonly Sign[] = [
  { pattern: /^ #( [A-Z]+\d*|: ?[A-Z\d]+)/, means: "a Fadal macro line" },
  { pattern: / R\d[-+]([\d.]+| R\d)/, means: "a Fadal parameter" },
  { pattern: / [A-Z][-+] R\d/, means: "a value taken from a Fadal parameter" },
  { pattern: / E\d\d? /, means: "a Fadal fixture offset", unless: / G(47|65|187) | M6[678] | T\d{3}/ },
  {
    pattern: / H0?[1-9]\d?(?=( [DM]\d+)* Z)/,
    means: "a Fadal tool length, which needs no G43",
    unless: / G(4[34]|65) /,
  },
  { pattern: /^ L\d{3,4} /, means: "a Fadal subroutine" },
  { pattern: /^ \* /, means: "the start of a Fadal comment" },
  { pattern: / G(7[346]|8[1-9])(?= .*R(?!0\.)-?\d*\.\d+ )/, means: "a cycle whose R is not R0", suggests: "haas" },
  SUBPROGRAM_CALL,
  WHOLE_DIMENSION,
];

export const format1Signs: readonly Sign[] = [
  ...either,
  { pattern: /^ :\d+ /, means: "a program number as only Format 2 writes it", suggests: "fadal2" },
];

export const format2Signs: readonly Sign[] = [
  ...either,
  {
    pattern: / G4[12] /,
    means: "compensation with no D, since in Format 1 H gives the diameter",
    with: [/ H0?[1-9]/, / M0?2 /],
    unless: / D\d/,
    suggests: "fadal1",
  },
  ...PROGRAM_NUMBER,
];
