// Live tools and the C axis.
import { setSpindle } from "../../machining/auxiliary.ts";
import type { CodeTable, Task } from "../../machining/codes.ts";
import { type Hole, rapidAlong, rapidTo } from "../../machining/drilling.ts";
import { isMapped, useEquipment } from "../../machining/equipment.ts";
import { feedAt, rapid, turnTo } from "../../machining/moves.ts";
import { plainCode } from "../../machining/rows.ts";
import { millFlats } from "../../machining/turning/flats.ts";
import { enterPolar, feedAround, leavePolar } from "../../machining/turning/polar.ts";
import { MM_PER_INCH } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { I, J, K, L, P, R, S, X, Z } from "../../program/letters.ts";
import { mCode } from "../haas/common/rows.ts";
import type { Lathe, LatheModes, Row } from "./modes.ts";
import { endOf } from "./motion.ts";
import { sizeMm } from "./turning.ts";
import { C } from "./words.ts";

const MAX_LIVE_RPM = 3000;
const MAX_C_RPM = 60;
const FLAT_RPM = 6;
const MOST_MM_PER_TURN = 14.77 * MM_PER_INCH;
const DRIVES = {
  cw: ["M133", "Live tool forward"],
  ccw: ["M134", "Live tool reverse"],
  off: ["M135", "Stop the live tool"],
} as const;

function driveLive(cnc: Lathe, direction: keyof typeof DRIVES): Task {
  cnc.modes.liveTool = direction !== "off";
  return useEquipment(cnc, DRIVES[direction][0], DRIVES[direction][1], direction === "off" ? "harmless" : "refused");
}

function driveCode(direction: "cw" | "ccw"): Row {
  return mCode("P", `${DRIVES[direction][1]} (refused unless mapped in \`codes\`)`, (cnc, block) => {
    if (block.has(P)) block.integer(P, 0, MAX_LIVE_RPM, "a live tool's speed");
    return driveLive(cnc, direction);
  });
}

export function leadMm({ modes }: Lathe): number {
  if (modes.feed === 0) throw new ProgramError("this tap has no lead. Give it with F.");
  if (modes.rpm === 0) throw new ProgramError("tapping needs a spindle speed. Give an S above zero first.");
  return modes.feed;
}

/** A live tool has no encoder, so the tap floats. */
export function* tapLive(cnc: Lathe, { axis, r, bottom, clear }: Hole, direction: "cw" | "ccw"): Task {
  if (cnc.modes.feedMode !== "perRevolution") throw new ProgramError("a live tap's F is its lead. Give G99 first.");
  const mmPerMin = leadMm(cnc) * cnc.modes.speed;
  const strokes = [
    [direction, bottom],
    [direction === "cw" ? "ccw" : "cw", r],
  ] as const;
  for (const [way, level] of strokes) {
    yield* driveLive(cnc, way);
    const move = feedAt(
      cnc,
      cnc.position.map((value, index) => (index === axis ? level : value)),
      mmPerMin,
    );
    move.exactStop = move.fixedFeed = true;
  }
  yield* driveLive(cnc, "off");
  rapidAlong(cnc, axis, clear);
}

function radialTap(direction: "cw" | "ccw", summary: string): Row {
  function run(cnc: Lathe, block: Block): Task {
    block.need(X, "this tap needs the bottom of its hole. Give it with X or U.");
    cnc.refuseUnderCompensation("tapping");
    const r = cnc.position[X];
    const over = endOf(cnc, block);
    const hole = { axis: X, r, bottom: over[X], clear: r };
    over[X] = r;
    rapidTo(cnc, over);
    return tapLive(cnc, hole, direction);
  }
  return { group: "nonModal", words: "XYZC", summary, run };
}

const hasC = ({ machine }: Lathe): boolean => machine.axes[C] !== undefined;

/** The spindle is then an axis, and no longer driven. */
function needC(cnc: Lathe, code: string): void {
  if (!hasC(cnc)) throw new ProgramError(`${code} needs a C axis. Add one to the machine file, or remove the code.`);
  if (cnc.modes.spindle !== "off") setSpindle(cnc, "off");
}

function* engage(cnc: Lathe): Task {
  needC(cnc, "M154");
  yield { type: "spindle", line: cnc.flow.line };
  if (isMapped(cnc, "M154")) yield* useEquipment(cnc, "M154", "Engage the C axis", "refused");
}

function release(cnc: Lathe): Task | void {
  if (isMapped(cnc, "M155")) return useEquipment(cnc, "M155", "Release the C axis", "harmless");
}

function* orient(cnc: Lathe, block: Block): Task {
  const { position, frame } = cnc;
  const degrees = block.has(P) ? block.integer(P, 0, 360, "an angle") : block.get(R, 0);
  if (cnc.modes.spindle !== "off") setSpindle(cnc, "off");
  if (isMapped(cnc, "M19") || !hasC(cnc)) return yield* useEquipment(cnc, "M19", "Orient the spindle", "refused");
  yield* engage(cnc);
  rapidAlong(cnc, C, turnTo(position[C], degrees + frame.origin[C], 0));
}

function turnAndMove(cnc: Lathe, block: Block): void {
  const { position, frame, modes } = cnc;
  const degrees = block.need(R, "G5 needs the spindle's turn. Give its degrees with R.");
  needC(cnc, "G5");
  if (modes.feed === 0 || modes.feedMode !== "perMinute")
    throw new ProgramError("G5 needs a feed per minute. Give G98 and F.");
  const from = position.slice();
  const to = endOf(cnc, block);
  to[C] += degrees;
  if (Math.max(Math.abs(to[X] - from[X]), Math.abs(to[Z] - from[Z])) > (MOST_MM_PER_TURN * Math.abs(degrees)) / 360)
    throw block.error(R, `G5 moves at most ${cnc.showLength(MOST_MM_PER_TURN)} a turn. Turn further, or use G1.`);
  const radiusMm = Math.max(Math.abs(from[X] - frame.origin[X]), Math.abs(to[X] - frame.origin[X]));
  feedAround(feedAt(cnc, to, modes.feed), from, radiusMm, modes.feed);
}

function flats(cnc: Lathe, block: Block): Task {
  if (block.has(K) === block.has(L))
    throw new ProgramError("G77 needs K, the stock's diameter, for one flat, or else L flats. Give one of the two.");
  cnc.refuseUnderCompensation("G77");
  needC(cnc, "G77");
  const rpm = block.get(S, FLAT_RPM);
  if (!(rpm > 0 && rpm <= MAX_C_RPM)) throw block.error(S, `the C axis turns at up to ${MAX_C_RPM} rpm. Check S.`);
  const count = block.has(L) ? block.integer(L, 3, 360, "a number of flats") : 1;
  return millFlats(cnc, {
    count,
    rpm,
    acrossMm: sizeMm(cnc, block, J, "the distance from the centre to a flat"),
    toolRadiusMm: sizeMm(cnc, block, R, "the tool's radius"),
    stockRadiusMm: count === 1 ? sizeMm(cnc, block, K, "the stock's diameter") / 2 : undefined,
    firstDegrees: block.has(I) ? block.values[I] : undefined,
  });
}

function* setPolar(cnc: Lathe, polar: boolean): Task {
  if (polar === (cnc.modes.polar !== undefined)) return;
  cnc.refuseUnderCompensation(polar ? "G112" : "G113");
  if (polar) needC(cnc, "G112");
  if (!cnc.outbox.compensation.idle) rapid(cnc, cnc.position).shape = 0;
  yield;
  if (cnc.modes.polar) leavePolar(cnc, cnc.modes.polar.real);
  cnc.modes.polar = polar ? enterPolar(cnc) : undefined;
}

export const liveCodes: CodeTable<LatheModes> = {
  G5: { group: "nonModal", words: "XZR", summary: "Turn the spindle by R degrees during the move", run: turnAndMove },
  G77: { group: "nonModal", words: "IJKLRS", summary: "Mill one flat, or L of them, at J from the centre", run: flats },
  G112: plainCode("polar", "X and Y are a plane on the face, cut with X and C", (cnc) => setPolar(cnc, true)),
  G113: plainCode("polar", "End G112", (cnc) => setPolar(cnc, false)),
  G195: radialTap("cw", "Tap right-hand along X with the live tool"),
  G196: radialTap("ccw", "Tap left-hand along X with the live tool"),
  M19: mCode("PR", "Orient the spindle to P or R degrees, with the C axis or as mapped in `codes`", orient),
  M133: driveCode("cw"),
  M134: driveCode("ccw"),
  M135: mCode("", `${DRIVES.off[1]} (only a warning unless mapped in \`codes\`)`, (cnc) => driveLive(cnc, "off")),
  M154: mCode("", "Stop the spindle and engage the C axis (may be mapped in `codes` too)", engage),
  M155: mCode("", "Release the C axis (may be mapped in `codes` too)", release),
};
