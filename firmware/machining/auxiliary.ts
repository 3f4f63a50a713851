// Spindle, coolant, tool change, probing and the end of a program, as every dialect needs them.
import { ProgramError } from "../program/error.ts";
import type { CallFrame } from "../program/flow.ts";
import { type Place, TOP } from "../program/reader.ts";
import type { Cnc } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { straightFeed } from "./moves.ts";
import { SPINDLE_TOOL, TOOL_LENGTH } from "./tables.ts";
import type { Answer, Question, SpindleDirection } from "./toolpath.ts";

/** Starts the label of the call frame of a program that stands in for a code. */
const STAND_IN = "the program for ";

export function setSpindle(cnc: Cnc, direction: SpindleDirection): void {
  const { rpm, surface, variation } = cnc.modes;
  cnc.modes.spindle = direction;
  cnc.act({ type: "spindle", direction, rpm, ...(surface && { surface }), ...(variation && { variation }) });
}

export function setSpeed(cnc: Cnc, rpm: number): void {
  const modes = cnc.modes;
  if (rpm === modes.rpm) return;
  modes.rpm = rpm;
  if (modes.spindle !== "off") setSpindle(cnc, modes.spindle);
}

export function setCoolant(cnc: Cnc, flood: boolean, mist: boolean): void {
  cnc.modes.flood = flood;
  cnc.modes.mist = mist;
  cnc.act({ type: "coolant", flood, mist });
}

export function isToolChange(frame: CallFrame): boolean {
  return frame.label === `${STAND_IN}M6`;
}

/** Whether this is the machine file's program for M6, or for another code. Its end is only a return. */
export function standsIn(frame: CallFrame): boolean {
  return frame.label.startsWith(STAND_IN);
}

/** Stops the spindle and loads the next tool, by the user's program if there is one. Inside that, M6 is the plain one. */
export function* changeTool(cnc: Cnc): Task {
  const { flow, modes, frame, toolChangeProgram } = cnc;
  const { nextTool: tool } = modes;
  const { line } = flow;
  cnc.refuseUnderCompensation("a tool change");
  if (modes.spindle !== "off") setSpindle(cnc, "off");
  const mayRun = standAt(cnc, yield { type: "changer", line, tool });
  const inChanger = [...flow.callers, flow.frame].some(isToolChange);
  if (mayRun && toolChangeProgram !== undefined && !inChanger) {
    yield* runStandIn(cnc, "M6", toolChangeProgram);
    cnc.store(cnc.tables, SPINDLE_TOOL, 0, tool);
    return void standAt(cnc, yield { type: "changed", line });
  }
  cnc.act({ type: "tool", tool });
  // The rest of the block waits for the change, which may leave the tool higher up and with a new length.
  standAt(cnc, yield { type: inChanger ? "position" : "changed", line });
  cnc.store(cnc.tables, SPINDLE_TOOL, 0, tool);
  if (!cnc.machine.toolChange.setter) return;
  // A measured length applies at once, since many programs have no G43.
  frame.tool[2] = cnc.tables.get(TOOL_LENGTH, tool) ?? 0;
  frame.update();
}

/** Takes over the answer's position, and returns its value. */
function standAt(cnc: Cnc, { position, value }: Answer): number {
  cnc.position.set(position);
  cnc.outbox.standAt(position);
  return value;
}

/** Calls the stored program `name` in place of a code. */
export function* runStandIn(cnc: Cnc, code: string, name: string): Task {
  const { flow, modes } = cnc;
  const program = flow.open(name);
  const role = code === "M6" ? "tool change" : code;
  if (!program) throw new ProgramError(`the ${role} program ${name} is missing. Store it, or name another.`);
  const { motion, feed, feedMode, incremental, plane, units, work } = modes;
  flow.call(program, TOP, { label: STAND_IN + code, locals: new Map() });
  try {
    yield;
  } finally {
    // Even after an abort, the modes are the part program's again, whatever this one used.
    Object.assign(modes, { motion, feed, feedMode, incremental, plane });
    cnc.setUnits(units);
    cnc.selectWork(work);
  }
}

export type Sensor = "probe" | "toolSetter";

/** Feeds toward `to` until the probe's state becomes `contact`. */
export function* probe(
  cnc: Cnc,
  to: Float64Array,
  contact: boolean,
  sensor: Sensor = "probe",
): Generator<Question, Answer, Answer> {
  cnc.refuseUnderCompensation("probing");
  if (to.every((value, axis) => value === cnc.position[axis]))
    throw new ProgramError("this probe move has no length. Give a target away from where the tool is.");
  const feed = straightFeed(cnc, to);
  return yield { type: "probe", line: cnc.flow.line, to: to.slice(), feed, sensor, contact };
}

/** Ends the program, with the spindle and coolant off. In a program that stands in for a code it only returns. */
export function endProgram(cnc: Cnc): void {
  if (standsIn(cnc.flow.frame)) return cnc.flow.return();
  stopSpindleAndCoolant(cnc);
  cnc.dialect.reset(cnc);
  cnc.act({ type: "end" });
  cnc.ended = true;
}

/** For an M99 that goes back to `place`, or to the top. A run that must finish ends the program there, and this is true. */
export function* endsEndlessProgram(cnc: Cnc, place?: Place): Generator<undefined, boolean, unknown> {
  const { flow } = cnc;
  if (!cnc.goesRound || flow.callers.length > 0 || (place && place.line > flow.line)) return false;
  let again;
  while ((again = cnc.goesRound(!place)) === undefined) yield;
  if (again) return false;
  cnc.act({ type: "warning", text: "this M99 repeats the program without end, so it has been run only once." });
  endProgram(cnc);
  return true;
}

export function stopSpindleAndCoolant(cnc: Cnc): void {
  const { spindle, flood, mist } = cnc.modes;
  if (spindle !== "off") setSpindle(cnc, "off");
  if (flood || mist) setCoolant(cnc, false, false);
}
