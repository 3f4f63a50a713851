// M codes, S and T: the spindle, coolant, tool changes, inputs and outputs.
import { changeTool, endProgram, setCoolant, setSpindle } from "../../machining/auxiliary.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { rapidTo } from "../../machining/drilling.ts";
import { line } from "../../machining/moves.ts";
import { plainCode, speedCode, startSpindle, toolCode } from "../../machining/rows.ts";
import { numberSetting, switchSetting } from "../../machining/settings.ts";
import { ProgramError } from "../../program/error.ts";
import { Z } from "../../program/letters.ts";
import { chooseFeed, type Techno, type TechnoModes } from "./modes.ts";
import { MAX_TOOL } from "./motion.ts";

const LAST_OUTPUT = 15;
const NO_TIME_OUT = 1000;
/** After a tool change, the tool feeds the last of the way back, since it may have stood in the work. */
const CLEARANCE_MM = 2;

function switchSpindle(cnc: Techno, on: boolean): void {
  if (!switchSetting(cnc, "Spindle Auto")) return;
  if (!on) return setSpindle(cnc, "off");
  startSpindle(cnc, "cw");
  const seconds = numberSetting(cnc, "Spindle Delay");
  if (seconds > 0) cnc.act({ type: "dwell", seconds });
}

function switchCoolant(cnc: Techno, on: boolean): void {
  if (switchSetting(cnc, "Coolant Auto")) setCoolant(cnc, on, false);
}

function* changeToolAndReturn(cnc: Techno): Task {
  const { modes, position, frame } = cnc;
  const { spindle, flood, setUpFeed } = modes;
  const back = position.slice();
  const origin = frame.origin.slice();
  if (flood) switchCoolant(cnc, false);
  yield* changeTool(cnc);
  modes.setUpFeed = setUpFeed;
  if (spindle !== "off") switchSpindle(cnc, true);
  if (flood) switchCoolant(cnc, true);

  // It is the tip that goes back: the new tool may have been measured, or touched off.
  origin.forEach((old, axis) => (back[axis] += frame.origin[axis] - old));
  const above = back.slice();
  above[Z] = Math.max(back[Z], Math.min(position[Z], back[Z] + CLEARANCE_MM));
  // Motors stand on whole steps, so a tool that has not left is still a little off.
  if (back.every((value, axis) => Math.abs(value - position[axis]) * (cnc.machine.axes[axis]?.stepsPerUnit ?? 0) < 1))
    return position.set(back);
  rapidTo(cnc, above);
  chooseFeed(cnc, "Plunge Speed");
  line(cnc, back);
}

function outputCode(on: boolean): Code<TechnoModes> {
  return plainCode("io", `Output ${on ? "on" : "off"}: \`OUT0\` to \`OUT${LAST_OUTPUT}\``, (cnc) => {
    const output = cnc.modes.operands.OUT;
    if (output === undefined || !Number.isInteger(output) || output > LAST_OUTPUT)
      throw new ProgramError(`M${on ? 91 : 90} needs an output from 0 to ${LAST_OUTPUT}. Name one, as in OUT3.`);
    cnc.act({ type: "output", output, on });
  });
}

/** The hundreds say what to do: 4 and 5 wait on a parallel port, 6 and 7 switch a serial one, 8 and 9 wait on it. */
function* workPort(cnc: Techno): Task {
  const { modes } = cnc;
  const number = modes.operands.M57;
  if (number === undefined || !Number.isInteger(number) || number < 400 || number > 1999)
    throw new ProgramError("M57 needs a comma and a whole number from 400 to 1999, as in M57,603. Check it.");
  if (number >= NO_TIME_OUT) {
    modes.waitSeconds = (number - NO_TIME_OUT) / 10 || Infinity;
    return;
  }
  const kind = Math.floor(number / 100);
  const on = kind % 2 === 0;
  const port = (number % 100) + (kind < 6 ? 0 : Math.round(numberSetting(cnc, "First Serial Port")));
  if (kind === 6 || kind === 7) return cnc.act({ type: "output", output: port, on });
  const seconds = modes.waitSeconds;
  const { value } = yield { type: "input", line: cnc.flow.line, input: port, on, seconds };
  if ((value !== 0) !== on)
    throw new ProgramError(`input ${port} did not go ${on ? "on" : "off"} in ${seconds} s. Check it and its wiring.`);
}

export const machineCodes: CodeTable<TechnoModes> = {
  M0: plainCode("stop", "Stop until Cycle Start", (cnc) => cnc.act({ type: "stop", optional: false })),
  M3: plainCode("spindle", "Spindle on, clockwise, then wait for Spindle Delay", (cnc) => switchSpindle(cnc, true)),
  M4: plainCode("spindle", "The same as M3", (cnc) => switchSpindle(cnc, true)),
  M5: plainCode("spindle", "Spindle off", (cnc) => switchSpindle(cnc, false)),
  M6: plainCode("toolChange", "Change to tool T, then restore spindle, coolant and position", changeToolAndReturn),
  M7: plainCode("coolant", "The same as M8", (cnc) => switchCoolant(cnc, true)),
  M8: plainCode("coolant", "Coolant on", (cnc) => switchCoolant(cnc, true)),
  M9: plainCode("coolant", "Coolant off", (cnc) => switchCoolant(cnc, false)),
  M30: plainCode("stop", "End the program", endProgram),
  M57: plainCode("io", "`M57,n`: wait for an input, switch an output, or set the time-out", workPort),
  M90: outputCode(false),
  M91: outputCode(true),
  S: speedCode,
  T: toolCode(0, MAX_TOOL),
};
