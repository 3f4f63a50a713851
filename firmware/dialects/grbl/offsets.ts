// Work offsets, shifts, stored positions, and tool length and radius.
import type { Code, CodeTable } from "../../machining/codes.ts";
import type { CompensationStyle } from "../../machining/compensation.ts";
import { compensate as compensateBy } from "../../machining/cutter.ts";
import { forEachAxis, targetOf } from "../../machining/moves.ts";
import { goHome } from "../../machining/positioning.ts";
import { needAxes, setToolLength, shiftToRead, useMachineCoordinates, workCode } from "../../machining/rows.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, D, firstOf, H, L, P, R, Z } from "../../program/letters.ts";
import { type Grbl, type GrblModes, HOME, KEPT_SHIFT, MAX_TOOL, WORK_CODES } from "./modes.ts";

const ROUND_CORNERS: CompensationStyle = { pointedUpToRadians: 0, entry: "joined" };

function setTable(cnc: Grbl, block: Block): void {
  const form = block.need(L, "G10 needs L to say what it sets. Give L1, L2, L10, L11 or L20.");
  block.need(P, "G10 needs P, the number of the offset or the tool. Add it.");
  if (form === 2 || form === 20) setWork(cnc, block, form === 20);
  else if (form === 1 || form === 10 || form === 11) setTool(cnc, block, form);
  else throw block.error(L, `G10 has no ${block.show(L)}. Give L1, L2, L10, L11 or L20.`);
}

function setWork(cnc: Grbl, block: Block, fromHere: boolean): void {
  const { frame, position, modes } = cnc;
  const row = block.integer(P, 0, WORK_CODES.length, "a work offset") || modes.work;
  if (block.has(R)) throw block.error(R, "a work offset cannot be rotated. Remove R, and rotate the part in CAM.");
  needAxes(block, "G10");
  if (row === modes.work) cnc.refuseUnderCompensation("a change to the active work offset");
  forEachAxis(cnc, block, (axis, value) =>
    cnc.storeAxis(WORK, row, axis, fromHere ? position[axis] - frame.shift[axis] - frame.tool[axis] - value : value),
  );
  if (row === modes.work) cnc.selectWork(row);
}

function setTool(cnc: Grbl, block: Block, form: number): void {
  const { frame, position, tables } = cnc;
  const tool = block.integer(P, 1, MAX_TOOL, "a tool");
  const others = block.words & AXIS_WORDS & ~(1 << Z);
  if (others) throw block.error(firstOf(others), "a tool has only a length (Z) and a radius (R). Remove this word.");
  if (!block.has(Z) && !block.has(R))
    throw new ProgramError("G10 has nothing to set. Give the tool's length with Z, or its radius with R.");
  if (block.has(R)) cnc.store(tables, TOOL_DIAMETER, tool, 2 * block.values[R] * cnc.unitMm);
  if (!block.has(Z)) return;
  const value = block.values[Z] * cnc.unitMm;
  const zero = form === 10 ? frame.work[Z] + frame.shift[Z] : tables.getAxis(WORK, WORK_CODES.length, Z);
  cnc.store(tables, TOOL_LENGTH, tool, form === 1 ? value : position[Z] - zero - value);
}

function homeCode(row: number): Code<GrblModes> {
  return {
    group: "nonModal",
    words: "XYZABC",
    summary: `Rapid by way of the given point to the G${row}.1 position; only the named axes, if any`,
    run(cnc, block) {
      cnc.refuseUnderCompensation(`G${row}`);
      const axes = block.words & AXIS_WORDS || cnc.fittedAxes;
      const home = cnc.position.map((_, axis) => cnc.tables.getAxis(HOME, row, axis));
      goHome(cnc, axes, block.words & AXIS_WORDS ? targetOf(cnc, block) : undefined, home);
    },
  };
}

function storeHomeCode(row: number): Code<GrblModes> {
  return {
    group: "nonModal",
    words: "",
    summary: `Store the present position for G${row}`,
    run: (cnc) => cnc.position.forEach((value, axis) => cnc.storeAxis(HOME, row, axis, value)),
  };
}

/** `change` alters `frame.shift`. With `keep`, G92.3 will bring the result back. */
function shiftCode(
  words: string,
  summary: string,
  keep: boolean,
  change: (cnc: Grbl, block: Block) => void,
): Code<GrblModes> {
  return {
    group: "nonModal",
    words,
    summary,
    run(cnc, block) {
      const { frame } = cnc;
      cnc.refuseUnderCompensation("a shift of coordinates");
      change(cnc, block);
      frame.update();
      if (keep) frame.shift.forEach((value, axis) => cnc.store(cnc.volatile, KEPT_SHIFT + AXIS_NAMES[axis], 0, value));
    },
  };
}

function shiftBy(cnc: Grbl, block: Block): void {
  needAxes(block, "G52");
  forEachAxis(cnc, block, (axis, value) => (cnc.frame.shift[axis] = value));
  cnc.modes.shifted = true;
}

function shiftHere(cnc: Grbl, block: Block): void {
  shiftToRead(cnc, block);
  cnc.modes.shifted = true;
}

function unshift({ frame, modes }: Grbl): void {
  frame.shift.fill(0);
  modes.shifted = false;
}

function reshift({ frame, modes, volatile }: Grbl): void {
  frame.shift.forEach((_, axis) => (frame.shift[axis] = volatile.getAxis(KEPT_SHIFT, 0, axis)));
  modes.shifted = true;
}

function setLength(cnc: Grbl, code: number, row: number, lengthMm: number): void {
  setToolLength(cnc, lengthMm);
  cnc.modes.lengthCode = code;
  cnc.modes.lengthRow = row;
}

/** The tool that a word names, or else the one in the spindle. */
function toolOf(cnc: Grbl, block: Block, letter: number): number {
  return block.has(letter) ? block.integer(letter, 0, MAX_TOOL, "a tool") : cnc.tool;
}

function useTableLength(cnc: Grbl, block: Block): void {
  const tool = toolOf(cnc, block, H);
  setLength(cnc, 43, tool, cnc.tables.get(TOOL_LENGTH, tool) ?? 0);
}

function useGivenLength(cnc: Grbl, block: Block): void {
  if ((block.words & AXIS_WORDS) !== 1 << Z)
    throw new ProgramError("G43.1 takes a length on Z, and no other axis. Give Z alone.");
  setLength(cnc, 43.1, -1, block.values[Z] * cnc.unitMm);
}

export function compensate(cnc: Grbl, side: GrblModes["compensation"], diameterMm: number): void {
  compensateBy(cnc, side, diameterMm / 2, ROUND_CORNERS);
}

function sideCode(side: "left" | "right", fromTable: boolean): Code<GrblModes> {
  return {
    group: "compensation",
    words: "D",
    summary: `Cutter to the ${side}, by the radius of ${fromTable ? "tool D or the one in the spindle" : "a cutter of diameter D"}`,
    run(cnc, block) {
      cnc.refuseUnderCompensation("a change of side or cutter");
      if (fromTable) compensate(cnc, side, cnc.tables.get(TOOL_DIAMETER, toolOf(cnc, block, D)) ?? 0);
      else compensate(cnc, side, block.need(D, "the cutter's diameter is missing. Give it with D.") * cnc.unitMm);
    },
  };
}

export const offsetCodes: CodeTable<GrblModes> = {
  G10: {
    group: "nonModal",
    words: "XYZABCLPR",
    summary: "Set work offset P (L2, L20) or tool P (L1, L10, L11)",
    run: setTable,
  },
  G28: homeCode(28),
  "G28.1": storeHomeCode(28),
  G30: homeCode(30),
  "G30.1": storeHomeCode(30),
  G40: {
    group: "compensation",
    words: "",
    summary: "Cutter compensation off",
    run: (cnc) => compensate(cnc, "off", 0),
  },
  G41: sideCode("left", true),
  "G41.1": sideCode("left", false),
  G42: sideCode("right", true),
  "G42.1": sideCode("right", false),
  G43: {
    group: "length",
    words: "H",
    summary: "Add the length of tool H, or of the one in the spindle",
    run: useTableLength,
  },
  "G43.1": { group: "length", words: "XYZABC", summary: "Add the length given by Z", run: useGivenLength },
  G49: { group: "length", words: "", summary: "Tool length off", run: (cnc) => setLength(cnc, 49, 0, 0) },
  G52: shiftCode("XYZABC", "Shift every work offset by the given amounts", true, shiftBy),
  G53: {
    group: "nonModal",
    words: "",
    summary: "This block's G0 or G1 is in machine coordinates",
    run: useMachineCoordinates,
  },
  ...Object.fromEntries(WORK_CODES.map((name, index) => [name, workCode(index + 1)])),
  G92: shiftCode("XYZABC", "Shift every work offset so that the present position reads as given", true, shiftHere),
  "G92.1": shiftCode("", "Clear the shift", true, unshift),
  "G92.2": shiftCode("", "Suspend the shift", false, unshift),
  "G92.3": shiftCode("", "Restore the shift", false, reshift),
};
