// The techno dialect: the G-code interface of Techno routers, and what today's CAM writes for them.
import { endProgram } from "../../machining/auxiliary.ts";
import { Codes } from "../../machining/codes.ts";
import type { Dialect, Statement } from "../../machining/dialect.ts";
import { SPINDLE_CODES, titleCode } from "../../machining/rows.ts";
import { Z_APART } from "../../machining/toolpath.ts";
import { type Block, showNumber } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, G, M, maskOf, P, Z } from "../../program/letters.ts";
import { startsNumber } from "../../program/scanner.ts";
import { cycleCodes } from "./cycles.ts";
import { layout } from "./layout.ts";
import { machineCodes } from "./machine.ts";
import { chooseRapidFeed, type Techno, TechnoModes } from "./modes.ts";
import { CENTER_WORDS, motionCodes, motionOf } from "./motion.ts";
import { signs } from "./signs.ts";

// prettier-ignore
const ORDER = [
  "title", "units", "feed", "speed", "tool", "toolChange", "io", "spindle", "coolant", "dwell", "plane", "compensation",
  "length", "work", "distance", "nonModal", "cancel", "motion", "stop",
];

/** Reads the number that comes next, for one of `codes` in the same block. */
function readOperand(cnc: Techno, block: Block, name: keyof TechnoModes["operands"], ...codes: number[]): Statement {
  const { modes, scanner } = cnc;
  const { column } = scanner;
  const value = scanner.number();
  return () => {
    if (modes.operands[name] !== undefined)
      throw new ProgramError(`this block has ${name} twice. Put them in separate blocks.`, column);
    if (codes.length > 0 && !codes.some((code) => block.hasCode(M, code)))
      throw new ProgramError(`this number belongs to M${codes.join(" or M")}. Add the code, or remove it.`, column);
    modes.operands = { ...modes.operands, [name]: value };
  };
}

/** Elsewhere a blank inside a number means nothing, so `G4 2` would be G42. */
function readDwell(cnc: Techno, block: Block): Statement | boolean {
  const { scanner } = cnc;
  const { reader, column } = scanner;
  const { offset } = reader;
  if ((scanner.accept("G4") || scanner.accept("G04")) && !startsNumber(reader.byte())) {
    block.add(G, 4, column, true);
    return scanner.accept("/") || startsNumber(scanner.peek()) ? readOperand(cnc, block, "G4") : true;
  }
  reader.seek(offset);
  return false;
}

/** The manual's own example has an M code that it never defines. */
function dropUnknownCodes(cnc: Techno, block: Block): Statement | undefined {
  const words = block.all(M);
  const unknown = words.filter(({ value }) => !cnc.dialect.codes.find(M, value));
  if (unknown.length === 0) return undefined;
  block.words &= ~(1 << M);
  block.earlier = block.earlier.filter(({ letter }) => letter !== M);
  for (const word of words) if (!unknown.includes(word)) block.add(M, word.value, word.column, word.whole);
  return () => {
    for (const { value } of unknown)
      cnc.act({ type: "warning", text: `M${showNumber(value)} is not a code of the techno dialect, and is skipped.` });
  };
}

export const techno: Dialect<TechnoModes> = {
  name: "techno",
  units: "inch",
  unitsCodes: { inch: "G70", mm: "G71" },
  comments: { brackets: true, toEndOfLine: ";" },
  codes: new Codes(ORDER, { ...motionCodes, ...cycleCodes, ...machineCodes, O: titleCode }),
  signs,
  layout,
  repeatableWords: 1 << Z,
  scaledWords: 0,
  slowWords: maskOf("BC"),
  rapidShape: Z_APART,
  // prettier-ignore

  modes: (units) => new TechnoModes(units),

  read(cnc, block) {
    // Only after the M word, since anywhere else it may be a decimal comma.
    const afterM =
      block.has(M) && block.columns.every((column, letter) => !block.has(letter) || column <= block.columns[M]);
    if (afterM && cnc.scanner.accept(",")) return readOperand(cnc, block, "M57", 57);
    return cnc.scanner.accept("OUT") ? readOperand(cnc, block, "OUT", 90, 91) : readDwell(cnc, block);
  },

  before(cnc, block) {
    cnc.modes.operands = {};
    chooseRapidFeed(cnc);
    const motion = motionOf(cnc, block);
    if (block.all(Z).length > 1 && (motion < 83 || block.hasCode(G, 92)))
      throw block.error(Z, "only G83 and G87 take a second Z word. Remove one, or split the block.");
    if (block.has(P) && block.hasCode(G, 4) && !block.hasCode(G, motion))
      throw block.error(P, "G4 takes no P here. Write the seconds after a slash, as in G4/2.");
    return dropUnknownCodes(cnc, block);
  },

  impliedCode: (cnc, unread, block) => (unread & (AXIS_WORDS | CENTER_WORDS) ? motionOf(cnc, block) : undefined),

  movesPlainly: (cnc) => cnc.modes.motion === 1 && !cnc.modes.cycle && !cnc.modes.setUpFeed,

  ranOut: endProgram,

  lengthRow: ({ modes }) => modes.lengthRow,

  reset(cnc) {
    const { rpm, nextTool, spindle, flood, lengthRow } = cnc.modes;
    Object.assign(cnc.modes, new TechnoModes(cnc.machine.units), { rpm, nextTool, spindle, flood, lengthRow });
    cnc.setUnits(cnc.modes.units);
  },

  activeCodes: ({ modes, frame }) => [
    `G${modes.cycle?.code ?? modes.motion}`,
    "G54",
    modes.units === "inch" ? "G70" : "G71",
    modes.incremental ? "G91" : "G90",
    frame.tool[Z] ? "G43" : "G49",
    SPINDLE_CODES[modes.spindle],
    modes.flood ? "M8" : "M9",
  ],
};
