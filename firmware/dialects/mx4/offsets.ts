// Coordinate systems, and tool length and radius.
import type { Code, CodeTable } from "../../machining/codes.ts";
import type { CompensationStyle } from "../../machining/compensation.ts";
import { compensate } from "../../machining/cutter.ts";
import { forEachAxis } from "../../machining/moves.ts";
import { needAxes, plainCode, setToolLength, shiftToRead, workCode } from "../../machining/rows.ts";
import { wordSetting } from "../../machining/settings.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { D, H, Z } from "../../program/letters.ts";
import type { Mx4, Mx4Modes } from "./modes.ts";

/** G52's row of the work offset table, beyond those of any other dialect. */
export const LOCAL_WORK = 952;
export const LAST_ROW = 50;
const STYLE: CompensationStyle = { pointedUpToRadians: 0, entry: "direct", exit: "direct", straightLeads: true };

function defineOrigin(cnc: Mx4, block: Block): void {
  if (wordSetting(cnc, "G92 Style") === "FANUC") {
    if (block.has(Z)) cnc.modes.lengthDueMm = 0;
    return shiftToRead(cnc, block);
  }
  needAxes(block, "G92");
  if (cnc.modes.work === LOCAL_WORK) cnc.refuseUnderCompensation("a change to the active work offset");
  forEachAxis(cnc, block, (axis, value) => cnc.storeAxis(WORK, LOCAL_WORK, axis, value));
  cnc.selectWork(cnc.modes.work);
}

export function applyLength(cnc: Mx4, sign: number): void {
  const { modes } = cnc;
  modes.lengthSign = modes.lengthRow && sign;
  const lengthMm = modes.lengthSign * (cnc.tables.get(TOOL_LENGTH, modes.lengthRow) ?? 0);
  modes.lengthDueMm += lengthMm - cnc.frame.tool[Z];
  setToolLength(cnc, lengthMm);
}

function selectLength(cnc: Mx4, block: Block, sign = cnc.modes.lengthSign): void {
  if (block.has(H)) cnc.modes.lengthRow = block.integer(H, 0, LAST_ROW, "a length row");
  else if (!cnc.modes.lengthRow)
    throw new ProgramError(`G${sign > 0 ? 43 : 44} has no length. Give its row with H, from 1 to ${LAST_ROW}.`);
  applyLength(cnc, sign);
}

function lengthCode(sign: 1 | -1, summary: string): Code<Mx4Modes> {
  return { group: "length", words: "H", summary, run: (cnc, block) => selectLength(cnc, block, sign) };
}

export function keepSide(cnc: Mx4, side: Mx4Modes["compensation"]): void {
  const row = cnc.modes.cutterRow;
  compensate(cnc, side, row && side !== "off" ? (cnc.tables.get(TOOL_DIAMETER, row) ?? 0) / 2 : 0, STYLE);
}

function selectCutter(cnc: Mx4, block: Block, side = cnc.modes.compensation): void {
  if (block.has(D)) cnc.modes.cutterRow = block.integer(D, 0, LAST_ROW, "a diameter row");
  else if (cnc.modes.cutterRow === undefined)
    throw new ProgramError(`G${side === "left" ? 41 : 42} has no cutter. Give its row with D.`);
  if (side !== "off") keepSide(cnc, side);
}

function sideCode(side: "left" | "right"): Code<Mx4Modes> {
  const summary = `Cutter to the ${side}, by half the diameter in row D`;
  return { group: "compensation", words: "D", summary, run: (cnc, block) => selectCutter(cnc, block, side) };
}

export const offsetCodes: CodeTable<Mx4Modes> = {
  G40: plainCode("compensation", "Cutter compensation off", (cnc) => keepSide(cnc, "off")),
  G41: sideCode("left"),
  G42: sideCode("right"),
  G43: lengthCode(1, "Add the length in row H"),
  G44: lengthCode(-1, "Subtract the length in row H"),
  G49: plainCode("length", "Tool length off", (cnc) => applyLength(cnc, 0)),
  G52: { ...workCode(LOCAL_WORK), summary: "The local system, which a Yasnac G92 sets" },
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((row) => [`G${53 + row}`, workCode(row)])),
  G92: { group: "nonModal", words: "XYZC", summary: "Define the origin, as G92 Style says", run: defineOrigin },
  D: { group: "cutterRow", words: "D", summary: "Diameter row, 0 to 50", run: selectCutter },
  H: { group: "lengthRow", words: "H", summary: "Length row, 0 to 50; H0 is G49", run: selectLength },
};
