// Fixtures, tool lengths, shifts of zero, the ways home, and G10.
import { AXIS_COUNT, AXIS_NAMES } from "../../machine/machine.ts";
import { forEachAxis, rapid, turnTo } from "../../machining/moves.ts";
import { comeBack, goHome } from "../../machining/positioning.ts";
import { needAxes } from "../../machining/rows.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../../machining/tables.ts";
import type { Block } from "../../program/block.ts";
import { AXIS_WORDS, E, firstOf, G, H, L, P, Q, X, Y, Z } from "../../program/letters.ts";
import { selectDiameter } from "./cutter.ts";
import { type Fadal, type Row, row, type Rows, ZEROS } from "./modes.ts";
import {
  FIXTURES,
  HOME_ROW,
  OFFSETS,
  plus,
  pointAfter,
  programmedPoint,
  settle,
  takeUp,
  turnedTo,
} from "./position.ts";
import { diameterUnitMm } from "./settings.ts";
import { refuseUnderRotation } from "./transforms.ts";
import { lengthMm, needArgument, onlyCodes, parameter, setParameter } from "./words.ts";

const Z_WORD = 1 << Z;

function shiftBy({ frame }: Fadal, amount: (axis: number) => number): void {
  for (let axis = 0; axis < AXIS_COUNT; axis++) frame.shift[axis] += amount(axis);
  frame.update();
}

/** Nothing moves. Fixtures are measured from home, and E0's own row is home. */
export function loadFixture(cnc: Fadal, fixture: number): void {
  const { modes } = cnc;
  const home = plus(ZEROS, (axis) => (fixture === HOME_ROW ? 0 : cnc.tables.getAxis(WORK, HOME_ROW, axis)));
  shiftBy(cnc, (axis) => home[axis] - modes.homeShift[axis]);
  modes.homeShift = home;
  cnc.selectWork(fixture);
}

function selectFixture(cnc: Fadal, fixture: number): void {
  const { modes, frame } = cnc;
  const old = frame.origin.slice();
  loadFixture(cnc, fixture);
  const waits = (axis: number): boolean => modes.format === 2 || (axis === Z && modes.zSuspended);
  const change = (axis: number): number => (cnc.fittedAxes & (1 << axis) ? frame.origin[axis] - old[axis] : 0);
  modes.lag = plus(modes.lag, (axis) => (waits(axis) ? change(axis) : 0));
  modes.intent.step = plus(modes.intent.step, (axis) => (waits(axis) ? 0 : change(axis)));
}

/** Nothing moves. Returns by how much the program's zero has risen. */
export function loadLength({ modes, frame, tables }: Fadal, offset: number): number {
  const old = frame.tool[Z];
  modes.lengthRow = offset;
  frame.tool[Z] = offset === 0 ? 0 : modes.lengthSign * (tables.get(TOOL_LENGTH, offset) ?? 0);
  frame.update();
  return frame.tool[Z] - old;
}

function selectLength(cnc: Fadal, offset: number): void {
  const { modes } = cnc;
  const rise = loadLength(cnc, offset);
  modes.intent.step = plus(modes.intent.step, (axis) => (axis === Z ? rise : 0));
  if (offset === 0) modes.cycle = undefined;
}

function selectTool(cnc: Fadal, block: Block): void {
  const { modes, tables } = cnc;
  const offset = block.integer(H, 0, OFFSETS, "a tool offset");
  if (modes.intent.overridesDiameter) return selectDiameter(cnc, lengthMm(cnc, block, Q));
  if (modes.mirroredAxes & Z_WORD) throw block.error(H, "H cannot be used while Z is mirrored. Give G50.1 first.");
  if (modes.zSuspended) {
    const fixtureZ = modes.lag[Z];
    modes.intent.step = plus(modes.intent.step, (axis) => (axis === Z ? fixtureZ : 0));
    modes.lag = plus(modes.lag, (axis) => (axis === Z ? -fixtureZ : 0));
    modes.zSuspended = false;
  }
  selectLength(cnc, offset);
  if (modes.format === 1) selectDiameter(cnc, offset === 0 ? undefined : (tables.get(TOOL_DIAMETER, offset) ?? 0));
}

function stretchCode(code: number, times: number, summary: string): Row {
  return row("length", "H", summary, (cnc, block) => {
    refuseUnderRotation(cnc, `G${code}`);
    block.need(H, `G${code} needs H, the offset that holds the amount. Add it to this block.`);
    cnc.modes.intent.stretchMm =
      times * (cnc.tables.get(TOOL_LENGTH, block.integer(H, 0, OFFSETS, "a tool offset")) ?? 0);
  });
}

/** With `adding`, the words add to the shift, and do not replace it. */
function setG52(cnc: Fadal, block: Block, adding: boolean): void {
  const { modes } = cnc;
  refuseUnderRotation(cnc, "G52");
  const g52 = modes.g52.slice();
  forEachAxis(cnc, block, (axis, value) => (g52[axis] = adding ? g52[axis] + value : value));
  shiftBy(cnc, (axis) => g52[axis] - modes.g52[axis]);
  modes.g52 = g52;
}

function shiftZero(cnc: Fadal, block: Block): void {
  onlyCodes(block, "G52", G, [52]);
  needAxes(block, "G52");
  setG52(cnc, block, false);
}

function preset(cnc: Fadal, block: Block): void {
  onlyCodes(block, "G92", G, [92]);
  needAxes(block, "G92");
  cnc.refuseUnderCompensation("G92");
  const here = programmedPoint(cnc);
  const named = here.slice();
  cnc.frame.resolve(block, false, named);
  shiftBy(cnc, (axis) => here[axis] - named[axis]);
}

/** A point for these axes, which rotary ones reach by the shorter way. */
export function nearest(from: Float64Array, place: (axis: number) => number): Float64Array {
  return from.map((value, axis) => (axis < 3 ? place(axis) : turnTo(value, place(axis), 0)));
}

function moveInMachine(cnc: Fadal, block: Block): void {
  const { position } = cnc;
  const axes = block.words & AXIS_WORDS;
  onlyCodes(block, "G53", G, [53, 0, 90]);
  if (axes !== Z_WORD) cnc.refuseUnderCompensation("G53");
  const to = axes ? position.slice() : nearest(position, () => 0);
  forEachAxis(cnc, block, (axis, value) => {
    to[axis] = axis < 3 ? value : turnedTo(block, axis, position[axis], Math.abs(value), false);
  });
  settle(cnc, axes || AXIS_WORDS);
  rapid(cnc, to);
}

function returnToZero(cnc: Fadal, block: Block): void {
  const { modes, frame } = cnc;
  const named = block.words & AXIS_WORDS;
  const axes = modes.format === 1 ? cnc.fittedAxes : named;
  cnc.refuseUnderCompensation("G28");
  modes.cycle = undefined;
  if (!axes) return;
  const via = named ? takeUp(cnc, pointAfter(cnc, block, named), named) : undefined;
  const stays = modes.zSuspended ? Z_WORD : 0;
  const zero = nearest(via ?? cnc.position, (axis) => frame.work[axis] + modes.homeShift[axis]);
  goHome(cnc, axes & ~stays, via, zero);
  settle(cnc, axes & ~stays);
  modes.rotatedHome = modes.rotation && cnc.position.slice();
  if (axes & Z_WORD) loadLength(cnc, 0);
}

function returnFromZero(cnc: Fadal, block: Block): void {
  const named = block.words & AXIS_WORDS;
  cnc.refuseUnderCompensation("G29");
  cnc.modes.cycle = undefined;
  comeBack(cnc, named || cnc.fittedAxes);
  settle(cnc, named || cnc.fittedAxes);
  if (named) rapid(cnc, takeUp(cnc, pointAfter(cnc, block, named), named));
}

function useTables(cnc: Fadal, block: Block): void {
  const { tables, unitMm } = cnc;
  const { incremental } = cnc.modes;
  const form = block.need(L, "G10 needs L to say what it does. Give L2, L10, L12 to L15, or L100 to L109.");
  const p = block.need(P, "G10 needs P, the row of the table or the value. Add it.");
  const index = (first: number, last: number): number => {
    block.values[P] = Math.round(p);
    return block.integer(P, first, last, "a row of this table");
  };
  const write = (column: string, at: number, value: number): void =>
    cnc.store(tables, column, at, value + (incremental ? (tables.get(column, at) ?? 0) : 0));
  const [column, unit] = form === 12 || form === 15 ? [TOOL_DIAMETER, diameterUnitMm(cnc)] : [TOOL_LENGTH, unitMm];
  const axes = block.words & AXIS_WORDS;
  if (axes && form !== 2)
    throw block.error(firstOf(axes), `G10 ${block.show(L)} has no use for ${block.show(firstOf(axes))}. Remove it.`);

  if (form === 2) {
    const fixture = index(0, FIXTURES);
    needAxes(block, "G10 L2");
    if (fixture === 0) setG52(cnc, block, incremental);
    else forEachAxis(cnc, block, (axis, value) => write(WORK + AXIS_NAMES[axis], fixture, value));
  } else if (form === 10 || form === 12)
    write(column, index(1, OFFSETS), needArgument(cnc, `G10 L${form}`, 0, "the value") * unit);
  else if (form === 13)
    [Z, X, Y].forEach((axis, r) => setParameter(cnc, r, tables.getAxis(WORK, index(1, FIXTURES), axis) / unitMm));
  else if (form === 14 || form === 15) setParameter(cnc, 0, (tables.get(column, index(1, OFFSETS)) ?? 0) / unit);
  else if (Number.isInteger(form) && form >= 100 && form <= 109)
    setParameter(cnc, form - 100, p + (incremental ? parameter(cnc, form - 100) : 0));
  else throw block.error(L, `G10 has no ${block.show(L)}. Give L2, L10, L12 to L15, or L100 to L109.`);
}

export const offsetCodes: Rows = {
  G10: row("nonModal", "XYZABLPR", "Write or read a fixture, a tool offset or a parameter", useTables),
  G28: row("nonModal", "XYZABC", "Rapid by way of the given point to the fixture's zero", returnToZero),
  "G28.1": row("nonModal", "", "Return from a jog away (nothing to do: a resume has already returned)", () => {}),
  G29: row("nonModal", "XYZABC", "Rapid back to G28's point, and on to the given one", returnFromZero),
  G43: row("length", "", "H adds its length", ({ modes }) => void (modes.lengthSign = 1)),
  G44: row("length", "", "H subtracts its length", ({ modes }) => void (modes.lengthSign = -1)),
  G45: stretchCode(45, 1, "Lengthen this move by the length of H"),
  G46: stretchCode(46, -1, "Shorten this move by the length of H"),
  G47: stretchCode(47, 2, "Lengthen this move by twice the length of H"),
  G48: stretchCode(48, -2, "Shorten this move by twice the length of H"),
  G49: row("length", "", "Length offset off; Z moves by it", (cnc) => {
    cnc.modes.lengthSign = 1;
    selectLength(cnc, 0);
  }),
  G52: row("nonModal", "XYZABC", "Shift the program's zero", shiftZero),
  G53: row("nonModal", "XYZABC", "Rapid to machine coordinates", moveInMachine),
  ...Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((n) => [`G${53 + n}`, row("work", "", `The same as E${n}`, (cnc) => selectFixture(cnc, n))]),
  ),
  G92: row("nonModal", "XYZABC", "Make the present position read as given", preset),
  E: row("work", "E", "Fixture 1 to 48; E0 is home", (cnc, block) =>
    selectFixture(cnc, block.integer(E, 0, FIXTURES, "a fixture")),
  ),
  H: row(
    "toolOffset",
    "H",
    "Length offset 1 to 99, at once; in Format 1 its diameter too. H99 Q gives a diameter",
    selectTool,
  ),
};
