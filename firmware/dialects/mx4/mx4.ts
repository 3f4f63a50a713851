// The mx4 dialect: the Mx4 NC Executive, on which G20 is millimetres and S is a percentage.
import { endProgram } from "../../machining/auxiliary.ts";
import { type Code, Codes } from "../../machining/codes.ts";
import type { Dialect } from "../../machining/dialect.ts";
import { COMPENSATION_CODES, PLANE_CODES, SPINDLE_CODES, titleCode } from "../../machining/rows.ts";
import { OWN_SPEEDS } from "../../machining/toolpath.ts";
import { ProgramError } from "../../program/error.ts";
import { firstOf, G, maskOf } from "../../program/letters.ts";
import { layout } from "./layout.ts";
import { machineCodes } from "./machine.ts";
import { Mx4Modes } from "./modes.ts";
import { AXES, motionCodes } from "./motion.ts";
import { applyLength, keepSide, LOCAL_WORK, offsetCodes } from "./offsets.ts";
import { signs } from "./signs.ts";

// prettier-ignore
const ORDER = [
  "refused", "title", "units", "feed", "speed", "tool", "toolChange", "io", "spindle", "dwell", "plane", "compensation",
  "cutterRow", "length", "lengthRow", "work", "path", "exactStop", "distance", "nonModal", "motion", "spindleOff", "stop",
];
const MOVE_WORDS = AXES | maskOf("IJK");

/** The manual names these codes and says no more. They take any words, so that this is the error shown. */
function undefinedCode(name: string, meaning: string): [string, Code] {
  const run = (): never => {
    throw new ProgramError(`the Mx4 manual does not define ${name} (${meaning}). Write its moves out.`);
  };
  return [name, { group: "refused", words: "IJKLPQR", summary: `Refused: ${meaning}`, run }];
}

const undefinedCodes = Object.fromEntries([
  undefinedCode("G45", "tool offset increase"),
  undefinedCode("G46", "tool offset decrease"),
  undefinedCode("G47", "double tool offset increase"),
  undefinedCode("G48", "double tool offset decrease"),
  undefinedCode("G70", "holes on a circle"),
  undefinedCode("G71", "holes on an arc"),
  undefinedCode("G72", "holes on a line"),
]);

export const mx4: Dialect<Mx4Modes> = {
  name: "mx4",
  units: "inch",
  unitsCodes: { inch: "G21", mm: "G20" },
  comments: { brackets: true, toEndOfLine: "" },
  codes: new Codes<Mx4Modes>(ORDER, {
    ...motionCodes,
    ...offsetCodes,
    ...machineCodes,
    ...undefinedCodes,
    O: titleCode,
  }),
  signs,
  layout,
  repeatableWords: 0,
  scaledWords: 0,
  slowWords: maskOf("ABC"),
  rapidShape: OWN_SPEEDS,

  modes: (units) => new Mx4Modes(units),

  impliedCode({ modes }, unread, block) {
    if (!(unread & MOVE_WORDS)) return undefined;
    // Elsewhere G52 X1 is a shift, and here it would be a move.
    if (block.hasCode(G, 52))
      throw block.error(firstOf(unread), "G52 takes no offset here. Set it with G92, or give G0 or G1 for a move.");
    return modes.motion;
  },

  movesPlainly: ({ modes }) => modes.lengthDueMm === 0,

  ranOut: endProgram,

  expectsLengths: true,
  lengthRow: ({ modes }) => (modes.lengthSign === 0 ? 0 : modes.lengthRow),

  reset(cnc) {
    const { rpm, nextTool, spindle } = cnc.modes;
    keepSide(cnc, "off");
    applyLength(cnc, 0);
    Object.assign(cnc.modes, new Mx4Modes(cnc.machine.units), { rpm, nextTool, spindle });
    cnc.setUnits(cnc.modes.units);
    cnc.selectWork(1);
  },

  activeCodes: ({ modes }) => [
    `G${modes.motion}`,
    `G${modes.work === LOCAL_WORK ? 52 : 53 + modes.work}`,
    PLANE_CODES[modes.plane],
    modes.units === "mm" ? "G20" : "G21",
    modes.incremental ? "G91" : "G90",
    COMPENSATION_CODES[modes.compensation],
    ["G44", "G49", "G43"][modes.lengthSign + 1],
    modes.exactStop ? "G61" : "G64",
    SPINDLE_CODES[modes.spindle],
  ],
};
