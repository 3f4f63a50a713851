// Moves, returns to machine zero, and the modes that say how a move's words are read.
import { arc, ARC_RULES } from "../../machining/arcs.ts";
import type { Cnc } from "../../machining/cnc.ts";
import type { Code, CodeTable } from "../../machining/codes.ts";
import { line, rapid, targetOf } from "../../machining/moves.ts";
import { approachFromPlus, comeBack, goHome } from "../../machining/positioning.ts";
import { distanceCodes, dwellCode, feedCode, modeCode, plainCode, planeCode, unitsCode } from "../../machining/rows.ts";
import { numberSetting } from "../../machining/settings.ts";
import type { Move } from "../../machining/toolpath.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { G, LETTERS, maskOf, Z } from "../../program/letters.ts";
import type { Mx4, Mx4Modes } from "./modes.ts";

const C = LETTERS.indexOf("C");
export const AXES = maskOf("XYZC");

/** An incremental Z does not count from the origin, so it takes up a change of length here. */
function target(cnc: Mx4, block: Block): Float64Array {
  const { modes } = cnc;
  const to = targetOf(cnc, block);
  if (!block.has(Z)) return to;
  if (modes.incremental) to[Z] += modes.lengthDueMm;
  modes.lengthDueMm = 0;
  return to;
}

/** F holds along the helix that the tool draws on a cylinder of the Rotary Diameter. */
function feedTo(cnc: Cnc, to: Float64Array): Move {
  const from = cnc.position;
  const degrees = Math.abs(to[C] - from[C]);
  const straightMm = Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  const aroundMm = degrees && (Math.PI * numberSetting(cnc, "Rotary Diameter") * degrees) / 360;
  const move = line(cnc, to);
  if (aroundMm > 0) move.feed = (cnc.modes.feed * (straightMm || degrees)) / Math.hypot(straightMm, aroundMm);
  return move;
}

function straightCode(code: 0 | 1, summary: string, send: typeof feedTo): Code<Mx4Modes> {
  return {
    group: "motion",
    words: "XYZC",
    summary,
    run(cnc, block) {
      cnc.modes.motion = code;
      if (!(block.words & AXES)) return;
      const to = target(cnc, block);
      if (!block.hasCode(G, 60)) send(cnc, to);
      else approachFromPlus(cnc, to, numberSetting(cnc, "G60 Distance"), send);
    },
  };
}

function arcCode(code: 2 | 3, turn: string): Code<Mx4Modes> {
  return {
    group: "motion",
    words: "XYZCIJK",
    summary: `${turn} arc or helix`,
    run(cnc, block) {
      if (block.hasCode(G, 60)) throw new ProgramError("G60 cannot be used with an arc. Give G0 or G1 with it.");
      if (!(block.words & maskOf("IJK"))) throw new ProgramError("this arc has no centre. Give it with I, J or K.");
      cnc.modes.motion = code;
      const words = { direction: code === 2 ? -1 : 1, turns: 1, absoluteCenter: false } as const;
      arc(cnc, block, target(cnc, block), words, ARC_RULES);
    },
  };
}

function returnHome(cnc: Mx4, block: Block): void {
  const named = block.words & AXES;
  cnc.refuseUnderCompensation("G28");
  if (named) return goHome(cnc, named, target(cnc, block));
  // With no axis word there is no point to keep for G29.
  cnc.modes.lengthDueMm = 0;
  rapid(
    cnc,
    cnc.position.map((value, axis) => (AXES & (1 << axis) ? 0 : value)),
  );
}

function leaveHome(cnc: Mx4, block: Block): void {
  const named = block.words & AXES;
  cnc.refuseUnderCompensation("G29");
  if (!named) throw new ProgramError("G29 has nowhere to go. Give an axis word.");
  comeBack(cnc, named);
  rapid(cnc, target(cnc, block));
}

export const motionCodes: CodeTable<Mx4Modes> = {
  G0: straightCode(0, "Rapid, each axis at its own top speed", rapid),
  G1: straightCode(1, "Straight feed", feedTo),
  G2: arcCode(2, "Clockwise"),
  G3: arcCode(3, "Counter-clockwise"),
  G4: dwellCode,
  G9: modeCode("exactStop", { exactStopOnce: true }, "Exact stop at the end of this block"),
  G17: planeCode("XY"),
  G18: planeCode("ZX"),
  G19: planeCode("YZ"),
  G20: unitsCode("mm"),
  G21: unitsCode("inch"),
  G28: {
    group: "nonModal",
    words: "XYZC",
    summary: "Rapid to machine zero: the named axes by way of the given point, or else all",
    run: returnHome,
  },
  G29: { group: "nonModal", words: "XYZC", summary: "Rapid by way of G28's point to the given one", run: leaveHome },
  G60: plainCode("nonModal", "This block's move arrives from the plus side", (cnc) =>
    cnc.refuseUnderCompensation("G60"),
  ),
  G61: modeCode("path", { exactStop: true }, "Exact stop after every move"),
  G64: modeCode("path", { exactStop: false }, "Blend corners"),
  ...distanceCodes,
  F: feedCode,
};
