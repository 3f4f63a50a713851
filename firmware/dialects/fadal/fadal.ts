// The Fadal CNC 88, in its Format 1 and its Format 2.
import { Codes } from "../../machining/codes.ts";
import type { Dialect } from "../../machining/dialect.ts";
import { COMPENSATION_CODES, PLANE_CODES, SPINDLE_CODES } from "../../machining/rows.ts";
import { OWN_SPEEDS, Z_APART } from "../../machining/toolpath.ts";
import type { Numbering } from "../../program/labels.ts";
import { ROTARY_WORDS } from "../../program/letters.ts";
import { after, before, read, readsAfter } from "./block.ts";
import { callCodes, hasModalCall } from "./calls.ts";
import { cutterCodes } from "./cutter.ts";
import { cycleCodes } from "./cycles.ts";
import { ranOut, reset, start } from "./ends.ts";
import { equipmentCodes } from "./equipment.ts";
import { grammar } from "./grammar.ts";
import { layout } from "./layout.ts";
import { machineCodes } from "./machine.ts";
import { MACRO_COMMENTS } from "./macros.ts";
import { type Fadal, FadalModes, ZEROS } from "./modes.ts";
import { motionCodes } from "./motion.ts";
import { loadFixture, offsetCodes } from "./offsets.ts";
import { differ, HOME_ROW } from "./position.ts";
import { probeCodes } from "./probing.ts";
import { entersRadius } from "./settings.ts";
import { format1Signs, format2Signs } from "./signs.ts";
import { shuttleCodes } from "./shuttle.ts";
import { transformCodes } from "./transforms.ts";
import { DIMENSION_WORDS } from "./words.ts";

/** The move comes after all of these. A code that acts later still keeps its order among its like. */
// prettier-ignore
const ORDER = [
  "units", "distance", "motion", "ramps", "retract", "cycle", "feedMode", "feed", "speed", "tool", "overrides", "work",
  "length", "toolOffset", "diameter", "corners", "compensation", "plane", "mirror", "rotation", "modalCall",
  "approach", "hole", "dwell", "toolChange", "spindle", "coolant", "equipment", "nonModal", "stop", "call",
];

const CODES = new Codes(ORDER, {
  ...motionCodes,
  ...offsetCodes,
  ...transformCodes,
  ...cutterCodes,
  ...cycleCodes,
  ...callCodes,
  ...probeCodes,
  ...machineCodes,
  ...shuttleCodes,
  ...equipmentCodes,
});

const NUMBERING: Numbering = {
  last: 99_999.999,
  places: 3,
  jumps: [
    { when: /^[^#]*M\+?0*99(?!\d)/, words: ["P"] },
    { when: /#(.*THEN)?GOTON/, words: ["GOTON"] },
  ],
  // An M code from a parameter may be M99.
  computed: /^(?!.*#)(?=.*M[-+]R).*P/,
  statements: { when: /^[\s/,]*(N[\d.\s]+)?[\s/,]*#/i, comments: MACRO_COMMENTS },
};

function movesPlainly(cnc: Fadal): boolean {
  const { begun, cycle, lag, zSuspended } = cnc.modes;
  if (cnc.outbox.meter) return false;
  // Only a block that names a rotary axis makes good its lag, and no such block takes the quick route.
  return begun && !cycle && !zSuspended && (lag === ZEROS || !differ(lag, ZEROS, ~ROTARY_WORDS)) && !hasModalCall(cnc);
}

function activeCodes({ modes }: Fadal): string[] {
  return [
    `G${modes.motion}`,
    `G${modes.ramps}`,
    modes.yzaArcs ? "G15" : PLANE_CODES[modes.plane],
    COMPENSATION_CODES[modes.compensation],
    modes.lengthRow === 0 ? "G49" : modes.lengthSign > 0 ? "G43" : "G44",
    modes.mirroredAxes ? "G51.1" : "G50.1",
    modes.modalCall ? "G66" : "G67",
    modes.rotation ? "G68" : "G69",
    modes.cycle?.code ?? "G80",
    modes.fastBlocks ? "G91.1" : modes.incremental ? "G91" : "G90",
    modes.feedMode === "inverseTime" ? "G93" : "G94",
    modes.retractToR ? "G99" : "G98",
    `E${modes.work}`,
    `H${modes.lengthRow}`,
    SPINDLE_CODES[modes.spindle],
    modes.flood ? "M8" : modes.mist ? "M7" : "M9",
    modes.approachMm > 0 ? "M46" : "M47",
    modes.overrides ? "M48" : "M49",
    modes.sharpCorners ? "M97" : "M96",
  ];
}

function fadal(format: 1 | 2): Dialect<FadalModes> {
  return {
    name: `fadal${format}`,
    units: "inch",
    comments: { brackets: false, toEndOfLine: "(*" },
    grammar,
    codes: CODES,
    layout,
    signs: format === 1 ? format1Signs : format2Signs,
    repeatableWords: 0,
    scaledWords: DIMENSION_WORDS,
    slowWords: ROTARY_WORDS,
    rapidShape: Z_APART | OWN_SPEEDS,
    modes: (units) => new FadalModes(units, format),
    numbering: NUMBERING,
    signedAngles: true,
    firstWork: HOME_ROW,
    loadWork: loadFixture,
    entersRadius,
    expectsLengths: true,
    lengthRow: ({ modes }) => modes.lengthRow,
    start,
    read,
    before,
    readsAfter,
    after,
    movesPlainly,
    ranOut,
    reset,
    activeCodes,
  };
}

export const fadal1 = fadal(1);
export const fadal2 = fadal(2);
