// The grbl dialect: RS274/NGC as hobby CAM writes it, with cycles, compensation and o-words as LinuxCNC reads them.
import { endProgram, standsIn } from "../../machining/auxiliary.ts";
import { Codes } from "../../machining/codes.ts";
import type { Dialect } from "../../machining/dialect.ts";
import { COMPENSATION_CODES, PLANE_CODES, SPINDLE_CODES } from "../../machining/rows.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, firstOf, G, maskOf } from "../../program/letters.ts";
import { cycleCodes } from "./cycles.ts";
import { grammar } from "./grammar.ts";
import { layout } from "./layout.ts";
import { machineCodes } from "./machine.ts";
import { type Grbl, GrblModes, NO_MOTION, setMotion, WORK_CODES } from "./modes.ts";
import { motionCodes } from "./motion.ts";
import { compensate, offsetCodes } from "./offsets.ts";
import { readOWord } from "./owords.ts";
import { normalName, parameter, readAssignment } from "./parameters.ts";
import { signs } from "./signs.ts";
import { threadCodes } from "./threads.ts";

/** RS274/NGC's order, except that units come before F, as on Grbl. */
// prettier-ignore
const ORDER = [
  "feedMode", "units", "feed", "speed", "tool", "toolChange", "io", "spindle", "coolant", "overrides", "dwell", "plane",
  "compensation", "length", "work", "path", "exactStop", "distance", "arcDistance", "retract", "nonModal", "cancel",
  "motion", "stop",
];

const CENTER_WORDS = maskOf("IJK");
const HASH = 35;
const LETTER_O = 79;

/** `(MSG, …)` shows its text. `(DEBUG, …)` and `(PRINT, …)` also put in the values of parameters. */
function showMessages(cnc: Grbl): void {
  for (const { text, opener } of cnc.scanner.comments) {
    const [, kind, message] = (opener === "(" && /^\s*(msg|debug|print)\s*,\s*(.*)/is.exec(text)) || [];
    if (!kind) continue;
    const valueOf = (_: string, number?: string, name = ""): string =>
      parameter(cnc, number ? Number(number) : normalName(name))?.toFixed(6) ?? "######";
    const shown = kind.toLowerCase() === "msg" ? message : message.replace(/#(?:(\d{1,4})|<([^>]*)>)/g, valueOf);
    cnc.act({ type: "message", text: shown });
  }
}

export const grbl: Dialect<GrblModes> = {
  name: "grbl",
  units: "mm",
  unitsCodes: { inch: "G20", mm: "G21" },
  comments: { brackets: true, toEndOfLine: ";" },
  grammar,
  codes: new Codes(ORDER, { ...motionCodes, ...cycleCodes, ...threadCodes, ...offsetCodes, ...machineCodes }),
  signs,
  layout,
  repeatableWords: 0,
  scaledWords: 0,

  // Grbl starts in G21 whatever the machine displays.
  modes: () => new GrblModes("mm"),

  read(cnc, block, next) {
    if (next === HASH) return readAssignment(cnc.evaluator!);
    return next === LETTER_O && readOWord(cnc.evaluator!, block);
  },

  before(cnc) {
    if (cnc.modes.feedMode === "inverseTime") cnc.modes.feed = 0;
    // After the line's assignments, so that a message shows their values.
    return cnc.scanner.comments.length > 0 ? () => showMessages(cnc) : undefined;
  },

  impliedCode({ modes }, unreadWords, block) {
    const isArc = modes.motion === 2 || modes.motion === 3;
    if (!(unreadWords & (isArc ? AXIS_WORDS | CENTER_WORDS : AXIS_WORDS))) return undefined;
    const cancels = block.has(G) && block.all(G).some(({ value }) => value === NO_MOTION);
    if (modes.motion !== NO_MOTION && !cancels) return modes.motion;
    throw block.error(firstOf(unreadWords), "after G80 there is no motion mode for this word. Give G0 or G1 with it.");
  },

  movesPlainly: () => true,

  lengthRow: ({ modes }) => modes.lengthRow,

  ranOut(cnc) {
    const { flow } = cnc;
    const { label, constructs } = flow.frame;
    const unclosed = constructs.pop();
    if (unclosed)
      throw new ProgramError(
        `the "${unclosed.label} ${unclosed.kind}" of line ${unclosed.place.line} is never closed. Add its end.`,
      );
    if (flow.callers.length === 0 || standsIn(flow.frame)) return endProgram(cnc);
    flow.return();
    throw new ProgramError(`the text ends inside a subroutine. Add "${label} endsub".`);
  },

  reset(cnc) {
    const { modes } = cnc;
    setMotion(cnc, 1);
    compensate(cnc, "off", 0);
    if (modes.feedMode !== "perMinute") modes.feed = 0;
    Object.assign(modes, { plane: "XY", incremental: false, feedMode: "perMinute", overrides: true });
    cnc.selectWork(1);
  },

  activeCodes({ modes }) {
    const coolant = [...(modes.mist ? ["M7"] : []), ...(modes.flood ? ["M8"] : [])];
    return [
      `G${modes.motion}`,
      WORK_CODES[modes.work - 1],
      PLANE_CODES[modes.plane],
      modes.units === "inch" ? "G20" : "G21",
      modes.incremental ? "G91" : "G90",
      modes.absoluteCenter ? "G90.1" : "G91.1",
      { inverseTime: "G93", perMinute: "G94", perRevolution: "G95" }[modes.feedMode],
      COMPENSATION_CODES[modes.compensation],
      `G${modes.lengthCode}`,
      modes.exactStop ? "G61" : "G64",
      modes.retractToR ? "G99" : "G98",
      SPINDLE_CODES[modes.spindle],
      ...(coolant.length > 0 ? coolant : ["M9"]),
      modes.overrides ? "M48" : "M49",
    ];
  },
};
