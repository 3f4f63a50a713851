// Work offsets and shifts, the tables that G10 writes, and the ways to and from machine zero.
import type { Code, CodeTable } from "../../machining/codes.ts";
import { forEachAxis, rapid, targetOf } from "../../machining/moves.ts";
import { comeBack, goHome } from "../../machining/positioning.ts";
import { needAxes, plainCode, useMachineCoordinates } from "../../machining/rows.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import { AXIS_COUNT } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { AXIS_WORDS, firstOf, L, P, R } from "../../program/letters.ts";
import { EXTRA_WORKS, FIRST_EXTRA_WORK, workOffsetCode } from "./common/rows.ts";
import { storeWork } from "./common/runs.ts";
import { isOn, isYasnac } from "./common/settings.ts";
import type { Mill, MillModes } from "./modes.ts";
import { DIAMETER_WEAR, LENGTH_WEAR, selectLength, TOOLS } from "./tools.ts";

/** G52's values are this row of the work offset table. In the Yasnac style it is a work offset like the others. */
export const G52_ROW = 0;

/** By G10's L. */
const TOOL_COLUMNS: Readonly<Record<number, string>> = {
  1: LENGTH_WEAR,
  10: TOOL_LENGTH,
  11: LENGTH_WEAR,
  12: TOOL_DIAMETER,
  13: DIAMETER_WEAR,
};

export function applyShifts(cnc: Mill): void {
  const { frame, modes, tables } = cnc;
  const adds = !isYasnac(cnc);
  for (let axis = 0; axis < AXIS_COUNT; axis++)
    frame.shift[axis] =
      (modes.shift[axis] ?? 0) + (modes.wound[axis] ?? 0) + (adds ? tables.getAxis(WORK, G52_ROW, axis) : 0);
  frame.update();
}

export function storeOffset(cnc: Mill, row: number, axis: number, value: number): void {
  if (value !== cnc.tables.getAxis(WORK, row, axis)) storeWork(cnc, row, axis, value);
  if (row === G52_ROW) applyShifts(cnc);
}

export function clearG52(cnc: Mill): void {
  for (let axis = 0; axis < AXIS_COUNT; axis++) storeOffset(cnc, G52_ROW, axis, 0);
}

function setTable(cnc: Mill, block: Block): void {
  const { tables, modes } = cnc;
  const form = block.need(L, "G10 needs L to say what it sets. Give L1, L2, L10 to L13, or L20.");
  block.need(P, "G10 needs the number of the offset. Give it with P.");
  const column = TOOL_COLUMNS[form];
  if (!column && form !== 2 && form !== 20)
    throw block.error(L, `G10 has no ${block.show(L)}. Give L1, L2, L10 to L13, or L20.`);
  const stray = block.words & (column ? AXIS_WORDS : 1 << R);
  if (stray)
    throw block.error(firstOf(stray), `G10 L${form} takes ${column ? "R" : "axis words"}. Remove the other word.`);
  if (column) {
    const row = block.integer(P, 1, TOOLS, "a tool offset");
    const mm = block.need(R, "G10 has nothing to set. Give the value with R.") * cnc.unitMm;
    return cnc.store(tables, column, row, mm + (modes.incremental ? (tables.get(column, row) ?? 0) : 0));
  }
  needAxes(block, "G10");
  const row =
    form === 2
      ? block.integer(P, 0, FIRST_EXTRA_WORK - 1, "a work offset")
      : block.integer(P, 1, EXTRA_WORKS, "a work offset") + FIRST_EXTRA_WORK - 1;
  forEachAxis(cnc, block, (axis, value) =>
    storeOffset(cnc, row, axis, value + (modes.incremental ? tables.getAxis(WORK, row, axis) : 0)),
  );
}

function shiftToRead(cnc: Mill, block: Block): void {
  const { frame, modes } = cnc;
  const yasnac = isYasnac(cnc);
  needAxes(block, "G92");
  if (yasnac) cnc.selectWork(G52_ROW);
  else forEachAxis(cnc, block, (axis) => storeOffset(cnc, G52_ROW, axis, 0));
  const before = frame.shift.slice();
  frame.shiftToRead(block, cnc.position);
  const by = frame.shift.map((value, axis) => value - before[axis]);
  if (yasnac) by.forEach((value, axis) => storeOffset(cnc, G52_ROW, axis, frame.work[axis] + value));
  else modes.shift = by.map((value, axis) => value + (modes.shift[axis] ?? 0));
  applyShifts(cnc);
}

function home(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  cnc.refuseUnderCompensation("G28");
  const named = block.words & AXIS_WORDS;
  const axes = named || cnc.fittedAxes;
  const via = named ? targetOf(cnc, block).slice() : undefined;
  // With setting 108 the whole turns stay wound on, and the axis reads zero all the same.
  const wound = (via ?? cnc.position).map((value, axis) => {
    if (!(axes & (1 << axis))) return modes.wound[axis] ?? 0;
    return axis > 2 && isOn(cnc, 108) ? 360 * Math.trunc(value / 360) + 0 : 0;
  });
  goHome(cnc, axes, via, wound);
  modes.wound = wound;
  applyShifts(cnc);
  selectLength(cnc, 49);
}

function returnFromHome(cnc: Mill, block: Block): void {
  cnc.refuseUnderCompensation("G29");
  if (!(block.words & AXIS_WORDS)) throw block.error(0, "G29 has no target. Give an axis word.");
  comeBack(cnc, block.words & AXIS_WORDS);
  rapid(cnc, targetOf(cnc, block));
}

function axisCode(summary: string, run: Code<MillModes>["run"]): Code<MillModes> {
  return { group: "nonModal", words: "XYZABC", summary, run };
}

export const offsetCodes: CodeTable<MillModes> = {
  G10: {
    group: "nonModal",
    words: "XYZABCLPR",
    summary: "Set work offset P (L2, L20), or tool P's length (L10), size (L12) or their wear (L1 or L11, L13)",
    run: setTable,
  },
  G28: axisCode("Rapid by way of the given point to machine zero, and cancel the tool length", home),
  G29: axisCode("Rapid by way of G28's point to the given one", returnFromHome),
  G52: axisCode("Shift every work offset; under setting 33 YASNAC, select one more", (cnc, block) =>
    forEachAxis(cnc, block, (axis, value) => storeOffset(cnc, G52_ROW, axis, value)),
  ),
  G53: plainCode("nonModal", "This block's G0 or G1 is in machine coordinates", useMachineCoordinates),
  G92: axisCode("Shift the work offsets so that the present position reads as given", shiftToRead),
  ...Object.fromEntries(
    Array.from({ length: 20 }, (_, index) => [
      `G${110 + index}`,
      workOffsetCode(FIRST_EXTRA_WORK + index, `The same as G154 P${index + 1}`),
    ]),
  ),
};
