// Rows and handlers that read alike on most controls. A dialect takes them into its table, and writes what differs.
import type { Units } from "../machine/machine.ts";
import type { Block } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { AXIS_WORDS, F, P, S, T, Z } from "../program/letters.ts";
import { setSpeed, setSpindle } from "./auxiliary.ts";
import type { Cnc } from "./cnc.ts";
import type { Code, CodeTable } from "./codes.ts";
import type { Modes } from "./modes.ts";
import { number, type NumberSetting, numberSetting } from "./settings.ts";
import type { Plane } from "./toolpath.ts";

const USUAL_TOP_RPM = 24_000;

export const PLANE_CODES = { XY: "G17", ZX: "G18", YZ: "G19" } as const;
export const COMPENSATION_CODES = { off: "G40", left: "G41", right: "G42" } as const;
export const SPINDLE_CODES = { cw: "M3", ccw: "M4", off: "M5" } as const;

/** The value of a word that is present. `what` says what it stands for. */
export function notNegative(block: Block, letter: number, what: string): number {
  if (block.values[letter] >= 0) return Math.abs(block.values[letter]);
  throw block.error(letter, `${what} cannot be negative. Remove the sign of ${block.show(letter)}.`);
}

export function needAxes(block: Block, code: string): void {
  if (!(block.words & AXIS_WORDS)) throw new ProgramError(`${code} has nothing to set. Give an axis word.`);
}

/** A code that reads no words. */
export function plainCode<M extends Modes>(group: string, summary: string, run: Code<M>["run"]): Code<M> {
  return { group, words: "", summary, run };
}

/** A code that only sets modes. */
export function modeCode<M extends Modes>(group: string, change: NoInfer<Partial<M>>, summary: string): Code<M> {
  return plainCode(group, summary, (cnc) => void Object.assign(cnc.modes, change));
}

/** `alsoSets` is for the modes that a change of plane makes stale. */
export function planeCode<M extends Modes>(plane: Plane, alsoSets?: NoInfer<Partial<M>>): Code<M> {
  return plainCode("plane", `${plane} plane`, (cnc) => {
    if (plane === cnc.modes.plane) return;
    cnc.refuseUnderCompensation("a change of plane");
    Object.assign(cnc.modes, alsoSets, { plane });
  });
}

/** `alsoSets` is for the modes that a change of units makes stale. */
export function unitsCode<M extends Modes>(units: Units, alsoSets?: NoInfer<Partial<M>>): Code<M> {
  return plainCode("units", units === "inch" ? "Inches" : "Millimetres", (cnc) => {
    if (units !== cnc.modes.units) Object.assign(cnc.modes, alsoSets);
    cnc.setUnits(units);
  });
}

/** The old F would mean another speed in the new mode, so it is forgotten. */
export function feedModeCode(feedMode: Modes["feedMode"], summary: string): Code {
  return plainCode("feedMode", summary, ({ modes }) => {
    if (feedMode !== modes.feedMode) modes.feed = 0;
    modes.feedMode = feedMode;
  });
}

export function workCode(row: number): Code {
  return plainCode("work", `Work offset ${row}`, (cnc) => {
    if (row !== cnc.modes.work) cnc.refuseUnderCompensation("a change of work offset");
    cnc.selectWork(row);
  });
}

export function toolCode(first: number, last: number): Code {
  return {
    group: "tool",
    words: "T",
    summary: "Select the tool for M6",
    run: (cnc, block) => void (cnc.modes.nextTool = block.integer(T, first, last, "a tool")),
  };
}

export const feedCode: Code = {
  group: "feed",
  words: "F",
  summary: "Feed rate",
  run(cnc, block) {
    cnc.modes.feed = notNegative(block, F, "a feed") * (cnc.modes.feedMode === "inverseTime" ? 1 : cnc.unitMm);
  },
};

export const speedCode: Code = {
  group: "speed",
  words: "S",
  summary: "Spindle speed, in rpm",
  run: (cnc, block) => setSpeed(cnc, notNegative(block, S, "a speed")),
};

export const dwellCode: Code = {
  group: "nonModal",
  runsAt: "dwell",
  words: "P",
  summary: "Dwell for P seconds",
  run(cnc, block) {
    block.need(P, "G4 has no time. Give the seconds with P.");
    cnc.act({ type: "dwell", seconds: notNegative(block, P, "a dwell") });
  },
};

/** For a control that has no program numbers, since CAM writes one all the same. */
export const titleCode: Code = { group: "title", words: "O", summary: "The program's number; ignored", run() {} };

export const distanceCodes: CodeTable = {
  G90: modeCode("distance", { incremental: false }, "Absolute positions"),
  G91: modeCode("distance", { incremental: true }, "Incremental positions"),
};

export const spindleCodes: CodeTable = {
  M3: plainCode("spindle", "Spindle clockwise", (cnc) => setSpindle(cnc, "cw")),
  M4: plainCode("spindle", "Spindle counter-clockwise", (cnc) => setSpindle(cnc, "ccw")),
  M5: plainCode("spindle", "Spindle off", (cnc) => setSpindle(cnc, "off")),
};

/** A trace has no machine, and so no top speed. */
export function topRpm({ machine }: Cnc): number {
  return Number.isFinite(machine.spindle.maxRpm) ? machine.spindle.maxRpm : USUAL_TOP_RPM;
}

export const SPINDLE_SPEED: NumberSetting = {
  ...number("Rpm until there is an S", 0, 1, 1e6, "The spindle's top speed, unless a lower one is given."),
  byMachine: topRpm,
  most: ({ machine }) => machine.spindle.maxRpm,
};

/** For a control whose spindle needs no S: until there is one, it turns at the Spindle Speed setting. */
export function startSpindle(cnc: Cnc, direction: "cw" | "ccw"): void {
  cnc.modes.rpm ||= numberSetting(cnc, "Spindle Speed");
  setSpindle(cnc, direction);
}

/** Nothing moves until the next Z word. */
export function setToolLength(cnc: Cnc, lengthMm: number): void {
  if (lengthMm !== cnc.frame.tool[Z]) cnc.refuseUnderCompensation("a change of tool length");
  cnc.frame.tool[Z] = lengthMm;
  cnc.frame.update();
}

/** G92: shifts every work offset so that the present position reads as the block's axis words. */
export function shiftToRead(cnc: Cnc, block: Block): void {
  const { frame, position } = cnc;
  cnc.refuseUnderCompensation("a shift of coordinates");
  needAxes(block, "G92");
  frame.shiftToRead(block, position);
}

/** G53, where it governs only its own block's move. */
export function useMachineCoordinates(cnc: Cnc): void {
  cnc.refuseUnderCompensation("G53");
  cnc.modes.machineCoordinatesOnce = true;
}
