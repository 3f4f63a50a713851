// What tells a Haas program from the others.
import { PROGRAM_NUMBER, type Sign, SUBPROGRAM_CALL, WHOLE_DIMENSION } from "../../machining/signs.ts";

/** Of the mill and the lathe alike. */
export const haasSigns: readonly Sign[] = [
  { pattern: /^ (IF|WHILE|WH)\[\]| GOTO[\d#[]\S*/, means: "a Haas macro statement" },
  { pattern: / G65 P\d+/, means: "a Haas macro call" },
  { pattern: / M97 P\d+/, means: "a Haas call of a local subprogram" },
  { pattern: / G(103|154|187) /, means: "a code of Haas controls" },
  SUBPROGRAM_CALL,
  WHOLE_DIMENSION,
  ...PROGRAM_NUMBER,
];

export const signs: readonly Sign[] = [
  ...haasSigns,
  { pattern: / G(1[23](?=.* I)|150) /, means: "a Haas pocket" },
  { pattern: / G47 P\d+/, means: "Haas engraving" },
];
