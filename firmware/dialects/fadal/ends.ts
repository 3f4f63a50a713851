// How a program starts and ends, and the modes that each format restores then.
import { endProgram, standsIn, stopSpindleAndCoolant } from "../../machining/auxiliary.ts";
import type { Task } from "../../machining/codes.ts";
import { minutesOf, rapid } from "../../machining/moves.ts";
import { WORK } from "../../machining/tables.ts";
import { ProgramError } from "../../program/error.ts";
import { findProgram } from "./calls.ts";
import { setSide } from "./cutter.ts";
import { type Fadal, Intent, ZEROS } from "./modes.ts";
import { loadFixture, loadLength, nearest } from "./offsets.ts";
import { differ, HOME_ROW } from "./position.ts";
import { closeLines } from "./printing.ts";
import { checkSettings, choice, defaults, timersOn } from "./settings.ts";
import { dropShuttle, endShuttle } from "./shuttle.ts";
import { loadTables } from "./table-lines.ts";
import { applyTransforms, endWrap, refuseUnderRotation } from "./transforms.ts";
import { countToolTime } from "./variables.ts";

/** What both formats restore. Nothing moves. */
function restoreCommon(cnc: Fadal): void {
  const { modes } = cnc;
  if (modes.compensation !== "off") setSide(cnc, "off");
  endWrap(cnc);
  dropShuttle(cnc);
  Object.assign(modes, {
    ramps: modes.format === 1 ? 9 : 8,
    rampLine: -1,
    fastBlocks: false,
    modalCall: undefined,
    cycle: undefined,
    rotation: undefined,
    rotatedHome: undefined,
    mirroredAxes: 0,
    lag: ZEROS,
    zSuspended: false,
    openLines: ["", ""],
    lastPrinted: "",
    intent: new Intent(),
  });
  applyTransforms(cnc);
}

/** What Format 2 restores only at power-up. The defaults that the settings give follow when a program starts. */
function restoreAll(cnc: Fadal): void {
  const { modes, frame } = cnc;
  Object.assign(modes, { motion: 0, incremental: false, plane: "XY", yzaArcs: false, swapsAB: false, arcDirection: 0 });
  Object.assign(modes, { feed: 0, rotaryFeed: 0, feedMode: "perMinute", overrides: true, retractToR: false });
  Object.assign(modes, { approachMm: 0, lengthSign: 1, diameterMm: undefined, g52: ZEROS, homeShift: ZEROS });
  modes.started = false;
  frame.shift.fill(0);
  loadLength(cnc, 0);
  loadFixture(cnc, HOME_ROW);
}

/** The HO command: every mode, in either format. */
export function resetModes(cnc: Fadal): void {
  restoreCommon(cnc);
  restoreAll(cnc);
}

export function reset(cnc: Fadal): void {
  restoreCommon(cnc);
  loadLength(cnc, 0);
  if (cnc.modes.format === 1) restoreAll(cnc);
}

export function* start(cnc: Fadal, byHand: boolean): Task {
  const { modes } = cnc;
  checkSettings(cnc);
  if (!byHand) {
    stopSpindleAndCoolant(cnc);
    restoreCommon(cnc);
    if (modes.format === 1) restoreAll(cnc);
    Object.assign(modes, { radians: false, roundingPlaces: 4, serialLines: [] });
  }
  if (!byHand || !modes.started) modes.sharpCorners = choice(cnc, "CRC MODE") === "M97";
  if (!modes.started) {
    const entries = defaults(cnc);
    modes.motion = Number(entries.includes("G1"));
    modes.incremental = entries.includes("G91");
    modes.plane = entries.includes("G18") ? "ZX" : entries.includes("G19") ? "YZ" : "XY";
    modes.ramps = modes.format === 1 ? 9 : 8;
  }
  Object.assign(modes, { started: true, begun: false, layout: undefined });
  loadFixture(cnc, modes.work);
  cnc.outbox.meter =
    timersOn(cnc) && !cnc.timed ? (from, move) => countToolTime(cnc, minutesOf(from, move)) : undefined;
  if (!byHand) yield* loadTables(cnc);
}

/** M2 and M30. */
export function* finish(cnc: Fadal): Task {
  if (standsIn(cnc.flow.frame)) return endProgram(cnc);
  // The manuals forbid it, yet their own bolt circle ends with G28 and M2, and no G69.
  const { rotatedHome } = cnc.modes;
  if (!rotatedHome || differ(rotatedHome, cnc.position)) refuseUnderRotation(cnc, "the end of the program");
  yield* endShuttle(cnc);
  closeLines(cnc);
  if (cnc.modes.format === 1) {
    restoreCommon(cnc);
    const home = nearest(cnc.position, (axis) => cnc.tables.getAxis(WORK, HOME_ROW, axis));
    if (differ(cnc.position, home)) rapid(cnc, home);
  }
  endProgram(cnc);
}

/** The text has ended without M2 or M99. Nothing moves. */
export function* ranOut(cnc: Fadal): Task {
  const { flow } = cnc;
  if (flow.callers.length > 0 && !standsIn(flow.frame)) {
    const { program } = flow.frame;
    flow.frame.repeats = 1;
    flow.return();
    throw new ProgramError(`the subprogram in ${program.name} ends without M99. Add one.`);
  }
  yield* endShuttle(cnc);
  closeLines(cnc);
  endProgram(cnc);
}

/** The macro statement START. */
export function* startProgram(cnc: Fadal, number: number): Task {
  const { program, place } = yield* findProgram(cnc, number);
  yield* endShuttle(cnc);
  closeLines(cnc);
  stopSpindleAndCoolant(cnc);
  cnc.act({ type: "stop", optional: false, text: `Program O${number} is now the main program. Start runs it.` });
  cnc.flow.replaceMain(program, place);
  yield* start(cnc, false);
}
