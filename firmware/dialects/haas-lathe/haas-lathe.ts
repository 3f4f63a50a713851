// The haas-lathe dialect: the Haas control's syntax and macros, with the codes of its lathes.
import { Codes } from "../../machining/codes.ts";
import { COMPENSATION_CODES, PLANE_CODES, SPINDLE_CODES } from "../../machining/rows.ts";
import { OWN_SPEEDS } from "../../machining/toolpath.ts";
import { leavePolar } from "../../machining/turning/polar.ts";
import { maskOf, X } from "../../program/letters.ts";
import { haasControl } from "../haas/common/control.ts";
import { numbering } from "../haas/common/labels.ts";
import { commonCodes, FIRST_EXTRA_WORK } from "../haas/common/rows.ts";
import { isOn } from "../haas/common/settings.ts";
import { drillingCodes } from "./drilling.ts";
import { equipment } from "./equipment.ts";
import { layout } from "./layout.ts";
import { liveCodes } from "./live.ts";
import { type Lathe, LatheModes, NO_CYCLE, NO_SHIFT } from "./modes.ts";
import { motionCodes, usualToleranceMm } from "./motion.ts";
import { offsetCodes, updateFrame } from "./offsets.ts";
import { leaveProfile, profileCodes } from "./profiles.ts";
import { settings } from "./settings.ts";
import { signs } from "./signs.ts";
import { spindleCodes, updateSpindle } from "./spindle.ts";
import { setSide, toolCodes } from "./tools.ts";
import { turningCodes } from "./turning.ts";
import { variables } from "./variables.ts";
import { countWords, impliedCode, readItem, rewrite, TURRET_WAYS } from "./words.ts";

/** The M code acts last. */
// prettier-ignore
const ORDER = [
  "units", "feedMode", "feed", "spindles", "work", "tool", "speedMode", "speed", "polar", "plane", "compensation",
  "path", "accuracy", "exactStop", "cancel", "nonModal", "motion", "m",
];

function groupCodes({ modes }: Lathe): Record<number, number> {
  const extra = modes.work - FIRST_EXTRA_WORK;
  return {
    1: modes.motion,
    2: Number(PLANE_CODES[modes.plane].slice(1)),
    4: modes.polar ? 112 : 113,
    6: modes.units === "inch" ? 20 : 21,
    7: Number(COMPENSATION_CODES[modes.compensation].slice(1)),
    9: modes.cycle,
    10: modes.feedMode === "perMinute" ? 98 : 99,
    12: extra < 0 ? 53 + modes.work : extra < 20 && extra !== 2 && extra !== 3 ? 110 + extra : 154,
    13: modes.constantSurface ? 96 : 97,
    15: modes.exactStop ? 61 : 64,
    17: modes.secondSpindle ? 14 : 15,
  };
}

/** G112 pretends to a position, which no later run could take over. */
function dropPolar(cnc: Lathe): void {
  if (cnc.modes.polar) leavePolar(cnc, cnc.position);
  cnc.modes.polar = undefined;
}

/** The tables may have changed while nothing ran. */
function takeUpTables(cnc: Lathe): void {
  const { untaken } = cnc.modes;
  updateFrame(cnc);
  cnc.modes.untaken = untaken;
  updateSpindle(cnc);
}

function reset(cnc: Lathe): void {
  const { modes } = cnc;
  dropPolar(cnc);
  if (modes.compensation !== "off") setSide(cnc, "off");
  Object.assign(modes, { geometryRow: 0, wearRow: 0, noseRow: 0, untaken: NO_SHIFT, childShift: NO_SHIFT });
  Object.assign(modes, { cycle: NO_CYCLE, pass: undefined, corner: undefined, mirrored: undefined, toleranceMm: -1 });
  Object.assign(modes, { pullOut: true, secondSpindle: false, variation: undefined });
  if (isOn(cnc, 56)) {
    if (modes.feedMode !== "perRevolution") modes.feed = 0;
    Object.assign(modes, { motion: 0, plane: "ZX", work: 1, feedMode: "perRevolution", exactStop: false });
    modes.constantSurface = false;
  }
  takeUpTables(cnc);
}

export const haasLathe = haasControl<LatheModes>({
  name: "haas-lathe",
  turning: true,
  signs,
  layout,
  diameterX: true,
  toolWords: ({ tool, modes }) => `T${100 * tool + (modes.wearRow || tool)}`,
  numbering: numbering({ when: /G\+?0*7[0-3](?!\d)/, words: ["P", "Q"] }),
  rapidShape: OWN_SPEEDS,
  codes: new Codes(ORDER, {
    ...commonCodes,
    ...motionCodes,
    ...offsetCodes,
    ...toolCodes,
    ...spindleCodes,
    ...turningCodes,
    ...profileCodes,
    ...drillingCodes,
    ...liveCodes,
    ...equipment,
  }),
  settings,
  variables,
  dimensionWords: maskOf("XYZABCDEFHIJKQRUW"),
  degreeWords: maskOf("ACH"),
  argumentDegreeWords: maskOf("ABC"),
  axisOrder: [0, 2, 1, 3, 4, 5],
  axisUnit: (cnc, axis) => (axis === X ? cnc.frame.scale[X] : axis < 3 ? cnc.unitMm : 1),
  modes: (units) => new LatheModes(units),
  sharingM: TURRET_WAYS,
  countWords,
  groupCodes,
  readItem,
  check: rewrite,
  impliedCode,
  reset,

  begin(cnc) {
    dropPolar(cnc);
    takeUpTables(cnc);
    if (cnc.modes.toleranceMm < 0) cnc.modes.toleranceMm = usualToleranceMm(cnc);
  },

  after(cnc) {
    const { modes } = cnc;
    modes.corner = undefined;
    modes.computed = 0;
    if (modes.constantSurface) updateSpindle(cnc);
    leaveProfile(cnc);
  },

  // Every move may have an offset to take up, or a speed to follow.
  movesPlainly: () => false,

  activeCodes(cnc) {
    const { modes } = cnc;
    const codes = Object.values(groupCodes(cnc)).map((code) => `G${code}`);
    return [...codes, SPINDLE_CODES[modes.spindle], modes.flood ? "M8" : "M9", modes.pullOut ? "M23" : "M24"];
  },
});
