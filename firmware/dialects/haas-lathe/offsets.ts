// Where the program's zero is: work offsets, the shifts of G50 and G52, the tool's offset, mirrors and G10.
import type { CodeTable } from "../../machining/codes.ts";
import { forEachAxis } from "../../machining/moves.ts";
import { modeCode, notNegative, plainCode } from "../../machining/rows.ts";
import { WORK } from "../../machining/tables.ts";
import { mirror } from "../../machining/transform.ts";
import { TOOL_TIP } from "../../machining/turning/clearance.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, L, P, Q, R, S, X, Z } from "../../program/letters.ts";
import { EXTRA_WORKS, FIRST_EXTRA_WORK, workOffsetCode } from "../haas/common/rows.ts";
import { isOn, isYasnac } from "../haas/common/settings.ts";
import { type Lathe, type LatheModes, NO_SHIFT, type Row } from "./modes.ts";
import { updateSpindle } from "./spindle.ts";

/** Tables of points, with X as a radius. Each also has a column for the nose, such as toolRadius. */
export const GEOMETRY = "tool";
export const WEAR = "toolWear";
export const NOSE = "Radius";
export const OFFSET_ROWS = 50;
/** The row of the work offset table that is added to every other. */
const COMMON = 0;

/** Call after a change to any offset. Nothing moves. */
export function updateFrame(cnc: Lathe): void {
  const { frame, modes, tables } = cnc;
  const before = frame.tool.slice();
  frame.tool.forEach((_, axis) => {
    const offset = tables.getAxis(GEOMETRY, modes.geometryRow, axis) + tables.getAxis(WEAR, modes.wearRow, axis);
    frame.tool[axis] = modes.homedAxes & (1 << axis) ? 0 : offset;
    frame.shift[axis] = modes.globalShift[axis] + modes.childShift[axis] + tables.getAxis(WORK, COMMON, axis);
  });
  modes.untaken = modes.untaken.map((value, axis) => value + frame.tool[axis] - before[axis]);
  cnc.selectWork(modes.work);
  const axes = mirroredAxes(cnc) ^ (modes.secondSpindle ? 1 << Z : 0);
  frame.transform([axes ? mirror(axes, NO_SHIFT) : undefined], cnc.position);
}

function mirroredAxes(cnc: Lathe): number {
  return cnc.modes.mirrored ?? (Number(isOn(cnc, 45)) << X) | (Number(isOn(cnc, 47)) << Z);
}

function mirrorCode(on: boolean): Row {
  return {
    group: "nonModal",
    words: "XZ",
    summary: on ? "Mirror the named axes about the work zero" : "End the mirror of the named axes",
    run(cnc, block) {
      const axes = block.words & AXIS_WORDS;
      if (axes) cnc.refuseUnderCompensation("a change of mirror");
      cnc.modes.mirrored = on ? mirroredAxes(cnc) | axes : mirroredAxes(cnc) & ~axes;
      updateFrame(cnc);
    },
  };
}

function shiftGlobally(cnc: Lathe, block: Block): void {
  const { modes, frame, position } = cnc;
  const shift = [...modes.globalShift];
  const named = position.slice();
  frame.resolve(block, false, named);
  forEachAxis(cnc, block, (axis, mm) => (shift[axis] += modes.steps & (1 << axis) ? mm : position[axis] - named[axis]));
  // An axis that is told where it stands has no offset left to take up.
  modes.untaken = modes.untaken.map((mm, axis) => (block.words & ~modes.steps & (1 << axis) ? 0 : mm));
  modes.globalShift = shift;
  if (block.has(S)) modes.capRpm = notNegative(block, S, "a speed");
  updateFrame(cnc);
  updateSpindle(cnc);
}

function cancelShifts(cnc: Lathe): void {
  if (!isYasnac(cnc)) throw new ProgramError("G51 needs setting 33 at YASNAC. Cancel an offset with a T word instead.");
  Object.assign(cnc.modes, { wearRow: 0, globalShift: NO_SHIFT });
  updateFrame(cnc);
}

export function setChildShift(cnc: Lathe, axis: number, mm: number): void {
  cnc.modes.childShift = cnc.modes.childShift.map((old, index) => (index === axis ? mm : old));
  updateFrame(cnc);
}

function shiftChild(cnc: Lathe, block: Block): void {
  const { steps, childShift } = cnc.modes;
  forEachAxis(cnc, block, (axis, mm) => setChildShift(cnc, axis, steps & (1 << axis) ? childShift[axis] + mm : mm));
}

function placeOf(block: Block): [table: string, row: number] {
  const kind = block.need(L, "G10 needs to know its table. Give L2, L20, L10, L1 or L11.");
  block.need(P, "G10 needs the number of the offset. Give it with P.");
  if (kind === 2) return [WORK, block.integer(P, COMMON, 6, "a work offset")];
  if (kind === 20) return [WORK, FIRST_EXTRA_WORK - 1 + block.integer(P, 1, EXTRA_WORKS, "a work offset")];
  if (kind === 10) return [GEOMETRY, block.integer(P, 1, 2 * OFFSET_ROWS, "a tool offset")];
  if (kind === 1 || kind === 11) return [WEAR, block.integer(P, 1, OFFSET_ROWS, "a tool offset")];
  throw block.error(L, `G10 has no table ${block.show(L)}. Give L2, L20, L10, L1 or L11.`);
}

function writeOffset(cnc: Lathe, block: Block): void {
  const { tables, modes } = cnc;
  const [table, row] = placeOf(block);
  if (table === WORK && (block.has(R) || block.has(Q)))
    throw block.error(block.has(R) ? R : Q, "a work offset has no nose radius or tip. Remove the word.");
  forEachAxis(cnc, block, (axis, mm) => {
    const old = modes.steps & (1 << axis) ? tables.getAxis(table, row, axis) : 0;
    cnc.store(tables, table + AXIS_NAMES[axis], row, old + mm);
  });
  if (block.has(R)) cnc.store(tables, table + NOSE, row, block.values[R] * cnc.unitMm);
  if (block.has(Q)) cnc.store(tables, TOOL_TIP, row, block.integer(Q, 0, 9, "a tip direction"));
  updateFrame(cnc);
}

/** G112 and G113 are taken, so G154 P3 and P4 have no short code. */
const SHORT_WORK_CODES = [110, 111, ...Array.from({ length: 16 }, (_, index) => 114 + index)];

export const offsetCodes: CodeTable<LatheModes> = {
  G10: { group: "nonModal", words: "XYZBCLPRQ", summary: "Write an offset; U and W add to it", run: writeOffset },
  G50: {
    group: "nonModal",
    words: "XYZCS",
    summary: "Make the position read as X and Z, shift the zero by U and W, or cap the spindle at S",
    run: shiftGlobally,
  },
  G51: plainCode("nonModal", "Yasnac: cancel the wear offset and the shift", cancelShifts),
  G52: { group: "nonModal", words: "XYZC", summary: "Child offset", run: shiftChild },
  G53: modeCode("nonModal", { machineCoordinatesOnce: true }, "This block moves in machine coordinates"),
  G100: mirrorCode(false),
  G101: mirrorCode(true),
  ...Object.fromEntries(
    SHORT_WORK_CODES.map((code) => [
      `G${code}`,
      workOffsetCode(FIRST_EXTRA_WORK + code - 110, `The same as G154 P${code - 109}`),
    ]),
  ),
};
