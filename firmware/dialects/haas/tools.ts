// The tool table: T, H and D, groups of tools, length and cutter compensation, and the tool change.
import { changeTool, isToolChange, setCoolant, stopSpindleAndCoolant } from "../../machining/auxiliary.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { compensate } from "../../machining/cutter.ts";
import { rapidAlong } from "../../machining/drilling.ts";
import { plainCode } from "../../machining/rows.ts";
import { switchSetting } from "../../machining/settings.ts";
import { TOOL_DIAMETER, TOOL_LENGTH } from "../../machining/tables.ts";
import { countUseAhead } from "../../machining/tool-life.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, D, G, H, maskOf, T, Z } from "../../program/letters.ts";
import { TIMED_TOOLS } from "./common/system.ts";
import { cutterStyle } from "./corners.ts";
import { stop } from "./common/machine.ts";
import { hasCode } from "./common/modes.ts";
import { clearOverridesIf } from "./common/panel.ts";
import { mCode } from "./common/rows.ts";
import { choiceOf, isOn, lengthOf } from "./common/settings.ts";
import { FIRST_GROUP, toolOfGroup } from "./groups.ts";
import type { Mill, MillModes } from "./modes.ts";

export const TOOLS = 200;
export const LENGTH_WEAR = "toolLengthWear";
export const DIAMETER_WEAR = "toolDiameterWear";
const ARC_WORDS = AXIS_WORDS | maskOf("IJKR");

/** A group's number stands for one of its tools. */
function rowOf(cnc: Mill, block: Block, letter: number, what: string): number {
  const number = block.values[letter];
  if (number >= FIRST_GROUP) return toolOfGroup(cnc, number, letter !== T);
  return block.integer(letter, 0, letter === T ? FIRST_GROUP - 1 : TOOLS, what);
}

function worn({ tables }: Mill, geometry: string, wear: string, row: number): number {
  return row === 0 ? 0 : (tables.get(geometry, row) ?? 0) + (tables.get(wear, row) ?? 0);
}

/** Nothing moves until an axis is next named. */
function setLength({ frame }: Mill, lengthMm: number): void {
  frame.tool.fill(0);
  frame.tool[Z] = lengthMm;
  frame.update();
}

export function selectLength(cnc: Mill, code: number): void {
  const { modes } = cnc;
  const extra = code === 143 && modes.lengthRow !== 0 ? lengthOf(cnc, 117) : 0;
  modes.lengthCode = code;
  modes.loadedLengthRow = undefined;
  modes.lengthMm = code === 49 ? 0 : worn(cnc, TOOL_LENGTH, LENGTH_WEAR, modes.lengthRow) + extra;
  setLength(cnc, code === 44 ? -modes.lengthMm : modes.lengthMm);
}

function chooseLength(cnc: Mill, block: Block): void {
  const { modes, tool } = cnc;
  const row = (modes.lengthRow = rowOf(cnc, block, H, "a tool offset"));
  if (row !== 0 && row !== tool && isOn(cnc, 15))
    throw block.error(
      H,
      `alarm 332: ${block.show(H)} is not the tool in the spindle, which is ${tool}. Change the tool first, or turn setting 15 OFF.`,
    );
  selectLength(cnc, row === 0 && modes.lengthCode === 143 ? 49 : modes.lengthCode);
}

function lengthCode(code: number, summary: string): Code<MillModes> {
  return plainCode("length", summary, (cnc, block) => {
    if (code === 143 && !block.has(H)) throw new ProgramError("G143 needs the tool's offset. Give it with H.");
    selectLength(cnc, code === 143 && cnc.modes.lengthRow === 0 ? 49 : code);
  });
}

/** Of the D that was last given. */
export function toolRadiusMm(cnc: Mill): number {
  return worn(cnc, TOOL_DIAMETER, DIAMETER_WEAR, cnc.modes.sizeRow) / (choiceOf(cnc, 40) === "DIAMETER" ? 2 : 1);
}

export function selectCutter(cnc: Mill, code: number): void {
  const { modes } = cnc;
  const sideways = code === 41 || code === 42;
  if (sideways && modes.plane !== "XY") throw new ProgramError(`G${code} works only in the XY plane. Give G17 first.`);
  modes.cutterCode = code;
  modes.radiusMm = code === 40 ? 0 : toolRadiusMm(cnc);
  const side = !sideways || modes.sizeRow === 0 ? "off" : code === 41 ? "left" : "right";
  if (side !== "off" || modes.compensation !== "off") compensate(cnc, side, modes.radiusMm, cutterStyle(cnc));
}

/** As `selectCutter`, for a block that may also hold an arc. */
function changeCutter(cnc: Mill, block: Block, code: number): void {
  const { modes } = cnc;
  const { compensation, radiusMm } = modes;
  selectCutter(cnc, code);
  const given = [0, 1, 2, 3].find((motion) => hasCode(block, G, motion));
  const changed = compensation !== modes.compensation || (compensation !== "off" && radiusMm !== modes.radiusMm);
  if (changed && (given ?? modes.motion) > 1 && block.words & ARC_WORDS)
    throw new ProgramError("cutter compensation cannot start, change or end on an arc. Do that on a G1 move.");
}

function cutterCode(code: number, summary: string): Code<MillModes> {
  return plainCode("cutter", summary, (cnc, block) => {
    // G150 takes the side for itself.
    if (code === 40 || !hasCode(block, G, 150)) changeCutter(cnc, block, code);
  });
}

function chooseSize(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  modes.sizeRow = rowOf(cnc, block, D, "a tool offset");
  if (modes.cutterCode !== 40) changeCutter(cnc, block, modes.cutterCode);
}

function* change(cnc: Mill): Task {
  const { modes, flow } = cnc;
  const { nextTool: tool, mist } = modes;
  // The machine file's program for M6 has been through all the rest already.
  if ([...flow.callers, flow.frame].some(isToolChange)) return yield* changeTool(cnc);
  cnc.refuseUnderCompensation("a tool change");
  yield* clearOverridesIf(cnc, 87);
  if (tool !== cnc.tool || !isOn(cnc, 49)) {
    stopSpindleAndCoolant(cnc);
    rapidAlong(cnc, Z, 0);
    yield* changeTool(cnc);
    if (tool > 0 && tool <= TIMED_TOOLS) countUseAhead(cnc, tool);
    if (isOn(cnc, 42)) stop(cnc, `Tool ${tool} is loaded. Start goes on.`);
    if (mist) setCoolant(cnc, false, true);
  }
  if (!switchSetting(cnc, "LENGTH AT M6")) return;
  setLength(cnc, worn(cnc, TOOL_LENGTH, LENGTH_WEAR, tool));
  modes.loadedLengthRow = tool;
}

export function lengthRowInForce({ modes }: Mill): number {
  return modes.loadedLengthRow ?? (modes.lengthCode === 49 ? 0 : modes.lengthRow);
}

export const toolCodes: CodeTable<MillModes> = {
  G40: { ...cutterCode(40, "Cutter compensation off"), runsAt: "cutterOff" },
  G41: cutterCode(41, "Cutter to the left, by the size in D"),
  G42: cutterCode(42, "Cutter to the right, by the size in D"),
  G43: lengthCode(43, "Add the length in H"),
  G44: lengthCode(44, "Subtract the length in H"),
  G49: lengthCode(49, "Tool length off"),
  G141: cutterCode(141, "Shift each end point by the size in D, along the block's I, J and K"),
  G143: lengthCode(143, "Add the length in H along the tool, which A and B tilt"),
  M6: mCode("", "Stop the spindle and coolant, lift Z to machine zero, and change to tool T", change),
  M16: mCode("", "The same as M6", change),
  D: { group: "sizeRow", words: "D", summary: "Select a tool's size", run: chooseSize },
  H: { group: "lengthRow", words: "H", summary: "Select a tool's length", run: chooseLength },
  T: {
    group: "tool",
    words: "T",
    summary: "Select the tool for M6",
    run(cnc, block) {
      cnc.modes.nextTool = rowOf(cnc, block, T, "a tool");
    },
  },
};
