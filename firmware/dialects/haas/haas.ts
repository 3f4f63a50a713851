// The haas dialect: a Haas mill, and what CAM writes for one or for a generic Fanuc.
import { Codes } from "../../machining/codes.ts";
import { SPINDLE_CODES, speedCode } from "../../machining/rows.ts";
import { OWN_SPEEDS } from "../../machining/toolpath.ts";
import { wrap } from "../../machining/wrap.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, G, J, L, M, maskOf, Q, R, ROTARY_WORDS } from "../../program/letters.ts";
import { haasControl } from "./common/control.ts";
import { numbering } from "./common/labels.ts";
import { readCornerWord } from "./corners.ts";
import { hasCode, removeCode } from "./common/modes.ts";
import { commonCodes, FIRST_EXTRA_WORK } from "./common/rows.ts";
import { choiceOf, isOn, isYasnac } from "./common/settings.ts";
import { cycleCodes, isCycle } from "./cycles.ts";
import { machineCodes } from "./equipment.ts";
import { layout } from "./layout.ts";
import { type Mill, MillModes } from "./modes.ts";
import { motionCodes, setMotion, setTolerance, VECTOR_WORDS } from "./motion.ts";
import { applyShifts, clearG52, G52_ROW, offsetCodes } from "./offsets.ts";
import { pocketCodes } from "./pockets.ts";
import { probingCodes } from "./probing.ts";
import { settings } from "./settings.ts";
import { signs } from "./signs.ts";
import { lengthRowInForce, selectCutter, selectLength, toolCodes } from "./tools.ts";
import { applyTransforms, transformCodes, UNROTATED, UNSCALED } from "./transforms.ts";
import { variables } from "./variables.ts";

// prettier-ignore
const ORDER = [
  "units", "feedMode", "feed", "speed", "tool", "cutterOff", "plane", "distance", "work", "scale", "rotation",
  "lengthRow", "length", "sizeRow", "cutter", "path", "exactStop", "retract", "cycle", "nonModal", "motion", "m",
];

const codes = new Codes<MillModes>(ORDER, {
  ...commonCodes,
  G9: { ...commonCodes.G9, group: "nonModal" },
  ...motionCodes,
  ...offsetCodes,
  ...toolCodes,
  ...transformCodes,
  ...cycleCodes,
  ...pocketCodes,
  ...probingCodes,
  ...machineCodes,
  S: speedCode,
});

const CYCLE_WORDS = AXIS_WORDS | maskOf("REQIJKPL");
/** The settings that can switch off A and B. */
const ROTARY_SETTINGS = ["30", "78"];

/** Whether the block's axis words belong to a code other than G0 to G3, or it has one that allows no move beside it. */
function hasOwnMove(block: Block): boolean {
  return block.all(G).some(({ value }) => value > 3 && (codes.find(G, value)?.wordMask ?? 0) & (AXIS_WORDS | (1 << L)));
}

function check(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  if (modes.feedMode === "inverseTime") modes.feed = 0;
  if (block.has(R)) modes.lastR = block.values[R];
  if (block.words & ROTARY_WORDS)
    ROTARY_SETTINGS.forEach((setting, index) => {
      if (block.has(3 + index) && cnc.setting(setting) === "OFF")
        throw block.error(
          3 + index,
          `this axis is switched off by setting ${setting}. Remove the word, or change that.`,
        );
    });
  if (hasCode(block, G, 52) && isYasnac(cnc)) {
    if (block.all(G).some(({ value }) => codes.find(G, value)?.code.group === "work"))
      throw block.error(G, "under setting 33 YASNAC, G52 is a work offset, and this block has another. Remove one.");
    removeCode(block, G, 52);
    cnc.selectWork(G52_ROW);
  }
  // In `G0 G28 Z0` or `G0 G81 X1.` the motion code only sets its mode.
  if (block.earlier.length > 0 && hasOwnMove(block)) {
    const motions = block.all(G).filter(({ value }) => codes.find(G, value)?.code.group === "motion");
    if (motions.length === 1) {
      removeCode(block, G, motions[0].value);
      setMotion(cnc, Math.round(motions[0].value));
    }
  }
  if (!modes.corner) return;
  const motion = [0, 1, 2, 3].find((code) => hasCode(block, G, code)) ?? (modes.cycle ? 0 : modes.motion);
  if (motion === 0 || !(block.words & AXIS_WORDS) || block.has(L) || hasOwnMove(block))
    throw new ProgramError(",C and ,R belong on a single feed move. Give G1 and an end point.");
}

function impliedCode({ modes }: Mill, unreadWords: number, block: Block): number | undefined {
  if (block.has(G) && hasOwnMove(block)) return undefined;
  if (modes.cycle && !hasCode(block, G, 80) && !hasCode(block, G, 53) && !hasMotion(block))
    return unreadWords & CYCLE_WORDS ? modes.cycle.code : undefined;
  return unreadWords & (modes.motion > 1 ? AXIS_WORDS | VECTOR_WORDS : AXIS_WORDS) ? modes.motion : undefined;
}

function hasMotion(block: Block): boolean {
  return block.has(G) && block.all(G).some(({ value }) => value <= 3);
}

function countWords({ modes }: Mill, block: Block): number {
  const given = block.has(G) ? block.all(G).find(({ value }) => isCycle(value))?.value : undefined;
  const cycle = given ?? (block.has(G) && (hasOwnMove(block) || hasMotion(block)) ? 0 : modes.cycle?.code);
  const countsQ = [46, 49, 96].some((code) => hasCode(block, M, code));
  return (cycle === 74 || cycle === 84 ? 1 << J : 0) | (countsQ ? 1 << Q : 0);
}

function groupCodes({ modes }: Mill): Record<number, number> {
  const extra = modes.work - FIRST_EXTRA_WORK;
  return {
    1: modes.motion,
    2: { XY: 17, ZX: 18, YZ: 19 }[modes.plane],
    3: modes.incremental ? 91 : 90,
    5: { inverseTime: 93, perMinute: 94, perRevolution: 95 }[modes.feedMode],
    6: modes.units === "inch" ? 20 : 21,
    7: modes.cutterCode,
    8: modes.lengthCode,
    9: modes.cycle?.code ?? 80,
    10: modes.retractToR ? 99 : 98,
    11: modes.scaling ? 51 : 50,
    12: modes.work === G52_ROW ? 52 : extra < 0 ? 53 + modes.work : extra < 20 ? 110 + extra : 154,
    15: modes.exactStop ? 61 : 64,
    16: modes.rotation ? 68 : 69,
  };
}

function begin(cnc: Mill, mdi: boolean): void {
  const { modes } = cnc;
  // Power-up clears a Fanuc-style G52, and so does the change from MDI to a program.
  if ((!mdi || !modes.begun) && choiceOf(cnc, 33) === "FANUC") clearG52(cnc);
  modes.begun = true;
  if (!mdi) modes.rotationDegrees = 0;
  applyShifts(cnc);
  applyTransforms(cnc);
  setTolerance(cnc);
}

function reset(cnc: Mill, cutShort = false): void {
  const { modes } = cnc;
  const restores = isOn(cnc, 56);
  selectLength(cnc, 49);
  if (choiceOf(cnc, 33) === "FANUC") clearG52(cnc);
  if (restores || cutShort) {
    wrap(cnc, undefined);
    selectCutter(cnc, 40);
    if (modes.feedMode === "inverseTime" || (restores && modes.feedMode !== "perMinute"))
      Object.assign(modes, { feedMode: "perMinute", feed: 0 });
  }
  if (restores) {
    setMotion(cnc, 0);
    Object.assign(modes, UNSCALED, UNROTATED, { mirrors: [], cycleR: undefined, lastR: undefined });
    Object.assign(modes, { plane: "XY", incremental: false, retractToR: false, exactStop: false });
    cnc.selectWork(1);
    applyTransforms(cnc);
  }
  Object.assign(modes, { smoothness: undefined, roundingMm: undefined, corner: undefined });
  setTolerance(cnc);
}

export const haas = haasControl<MillModes>({
  name: "haas",
  codes,
  signs,
  layout,
  settings,
  variables,
  rapidShape: OWN_SPEEDS,
  // Their feed depends on the diameter of the work.
  slowWords: ROTARY_WORDS,
  dimensionWords: maskOf("XYZABCEIJKUWQRV"),
  degreeWords: ROTARY_WORDS,
  argumentDegreeWords: 0,
  axisOrder: [0, 1, 2, 3, 4, 5],
  axisUnit: (cnc, axis) => (axis < 3 ? cnc.unitMm : 1),
  modes: (units) => new MillModes(units),
  readItem: readCornerWord,
  begin,
  check,
  countWords,
  impliedCode,
  groupCodes,
  reset,
  numbering: numbering(
    { when: /^(?!.*G0*65(?!\d)).*M\+?0*46(?!\d)/, words: ["P"] },
    { when: /G\+?0*150(?!\d)/, words: ["P"], orProgram: true },
  ),
  expectsLengths: true,
  lengthRow: lengthRowInForce,

  after(cnc) {
    if (cnc.modes.incremental && isOn(cnc, 29)) cnc.modes.incremental = false;
  },

  homed(cnc) {
    cnc.modes.shift = cnc.modes.wound = [];
    applyShifts(cnc);
  },

  movesPlainly: ({ modes }) =>
    !modes.cycle &&
    !modes.scaling &&
    modes.cutterCode !== 141 &&
    modes.lengthCode !== 143 &&
    !(modes.aside && modes.incremental),

  activeCodes(cnc) {
    const { spindle, flood, mist, work } = cnc.modes;
    const name = (code: number): string => (code === 154 ? `G154 P${work - FIRST_EXTRA_WORK + 1}` : `G${code}`);
    const coolant = [...(mist ? ["M7"] : []), ...(flood ? ["M8"] : [])];
    return [...Object.values(groupCodes(cnc)).map(name), SPINDLE_CODES[spindle], ...(coolant[0] ? coolant : ["M9"])];
  },
});
