// M codes, S and T: the spindle, tools, outputs and stops.
import { changeTool, endProgram, setSpeed, setSpindle } from "../../machining/auxiliary.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { plainCode, startSpindle, toolCode, topRpm } from "../../machining/rows.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { S } from "../../program/letters.ts";
import type { Mx4, Mx4Modes } from "./modes.ts";

const OUTPUTS = 32;
const LAST_TOOL = 16;

function setPercent(cnc: Mx4, block: Block): void {
  const percent = block.values[S];
  if (percent < 1 || percent > 100)
    throw block.error(S, `${block.show(S)} is not a percentage of top speed. Use a number from 1 to 100.`);
  setSpeed(cnc, (topRpm(cnc) * percent) / 100);
}

function* stopSpindle(cnc: Mx4): Task {
  setSpindle(cnc, "off");
  // Compensation holds a move back until it has seen the next, so there the program cannot wait.
  if (cnc.modes.compensation === "off") yield { type: "spindle", line: cnc.flow.line };
}

function* stop(cnc: Mx4, optional: boolean): Task {
  if (cnc.modes.spindle !== "off") {
    if (optional) cnc.refuseUnderCompensation("M1 with the spindle turning");
    if (!optional || (yield { type: "panel", line: cnc.flow.line, item: "optionalStop" }).value) setSpindle(cnc, "off");
  }
  cnc.act({ type: "stop", optional });
}

function loadTool(cnc: Mx4): Task {
  if (!cnc.modes.nextTool) throw new ProgramError(`M6 has no tool. Give one with T, from 1 to ${LAST_TOOL}.`);
  return changeTool(cnc);
}

function outputCodes(first: number, on: boolean): CodeTable<Mx4Modes> {
  const row = (output: number): Code<Mx4Modes> => ({
    ...plainCode("io", `Output ${output} ${on ? "on" : "off"}`, (cnc) => cnc.act({ type: "output", output, on })),
    mixes: true,
  });
  return Object.fromEntries(Array.from({ length: OUTPUTS }, (_, index) => [`M${first + index}`, row(index + 1)]));
}

export const machineCodes: CodeTable<Mx4Modes> = {
  M0: plainCode("stop", "Stop the spindle, and wait for Cycle Start", (cnc) => stop(cnc, false)),
  M1: plainCode("stop", "As M0, if Optional Stop is on", (cnc) => stop(cnc, true)),
  M2: plainCode("stop", "End the program", endProgram),
  M3: plainCode("spindle", "Spindle clockwise", (cnc) => startSpindle(cnc, "cw")),
  M4: plainCode("spindle", "Spindle counter-clockwise", (cnc) => startSpindle(cnc, "ccw")),
  M5: {
    ...plainCode("spindle", "After the move, spindle off; wait until it stands", stopSpindle),
    runsAt: "spindleOff",
  },
  M6: plainCode("toolChange", "Stop the spindle and change to tool T", loadTool),
  M30: plainCode("stop", "The same as M2", endProgram),
  ...outputCodes(60, true),
  ...outputCodes(60 + OUTPUTS, false),
  S: { group: "speed", words: "S", summary: "Spindle speed, in percent of the top speed", run: setPercent },
  T: toolCode(1, LAST_TOOL),
};
