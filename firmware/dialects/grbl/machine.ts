// M codes, S and T: the spindle, coolant, tools, inputs, outputs and stops.
import { changeTool, endProgram, setCoolant } from "../../machining/auxiliary.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { modeCode, plainCode, speedCode, spindleCodes, toolCode } from "../../machining/rows.ts";
import { SPINDLE_TOOL } from "../../machining/tables.ts";
import type { Block } from "../../program/block.ts";
import { E, L, P, Q } from "../../program/letters.ts";
import { type Grbl, type GrblModes, MAX_TOOL } from "./modes.ts";
import { INPUT_RESULT, NUMBERED } from "./parameters.ts";

const MAX_PORT = 63;
const [READ, RISE, FALL, HIGH] = [0, 1, 2, 3];

function port(block: Block, what: string): number {
  block.need(P, `the number of the ${what} is missing. Give it with P.`);
  return block.integer(P, 0, MAX_PORT, `an ${what}`);
}

function outputCode(on: boolean, summary: string): Code<GrblModes> {
  return {
    group: "io",
    words: "P",
    summary,
    run: (cnc, block) => cnc.act({ type: "output", output: port(block, "output"), on }),
  };
}

function* waitForInput(cnc: Grbl, block: Block): Task {
  if (block.has(E)) throw block.error(E, "there are no analogue inputs. Give a digital one with P.");
  cnc.refuseUnderCompensation("M66");
  const input = port(block, "input");
  const mode = block.has(L) ? block.integer(L, 0, 4, "a way to wait") : READ;
  if (mode !== READ && !(block.get(Q, 0) > 0))
    throw block.error(Q, "this wait has no time limit. Give the seconds with Q.");
  const seconds = mode === READ ? 0 : block.values[Q];
  // An edge is a wait for one level, and then for the other.
  const levels = mode === RISE ? [false, true] : mode === FALL ? [true, false] : [mode === READ || mode === HIGH];
  let result = -1;
  for (const on of levels) {
    const { value } = yield { type: "input", line: cnc.flow.line, input, on, seconds };
    result = mode === READ || (value !== 0) === on ? value : -1;
    if (result < 0) break;
  }
  cnc.volatile.set(NUMBERED, INPUT_RESULT, result);
}

function declareTool(cnc: Grbl, block: Block): void {
  block.need(Q, "M61 needs the number of the tool. Give it with Q.");
  cnc.store(cnc.tables, SPINDLE_TOOL, 0, block.integer(Q, 0, MAX_TOOL, "a tool"));
}

export const machineCodes: CodeTable<GrblModes> = {
  M0: plainCode("stop", "Stop until Cycle Start", (cnc) => cnc.act({ type: "stop", optional: false })),
  M1: plainCode("stop", "Stop, if Optional Stop is on", (cnc) => cnc.act({ type: "stop", optional: true })),
  M2: plainCode("stop", "End the program", endProgram),
  ...spindleCodes,
  M6: plainCode("toolChange", "Stop the spindle and change to tool T", changeTool),
  M7: plainCode("coolant", "Mist on", (cnc) => setCoolant(cnc, cnc.modes.flood, true)),
  M8: plainCode("coolant", "Flood on", (cnc) => setCoolant(cnc, true, cnc.modes.mist)),
  M9: plainCode("coolant", "Mist and flood off", (cnc) => setCoolant(cnc, false, false)),
  M30: plainCode("stop", "The same as M2", endProgram),
  M48: modeCode("overrides", { overrides: true }, "Allow the feed override"),
  M49: modeCode("overrides", { overrides: false }, "Lock out the feed override"),
  M61: { group: "toolChange", words: "Q", summary: "Declare that tool Q is in the spindle", run: declareTool },
  M62: outputCode(true, "Output P on"),
  M63: outputCode(false, "Output P off"),
  M64: outputCode(true, "The same as M62"),
  M65: outputCode(false, "The same as M63"),
  M66: {
    group: "io",
    words: "PELQ",
    summary: "Read input P (L0), or wait up to Q seconds for a rise (L1), a fall (L2), on (L3) or off (L4)",
    run: waitForInput,
  },
  S: speedCode,
  T: toolCode(0, MAX_TOOL),
};
