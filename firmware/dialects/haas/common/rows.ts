// The codes that read alike on the mill and the lathe. Every M code is of one group, since a block may hold only one.
import type { ArcRules } from "../../../machining/arcs.ts";
import { endProgram, probe, setCoolant, standsIn } from "../../../machining/auxiliary.ts";
import type { Code, CodeTable, Task } from "../../../machining/codes.ts";
import { equipmentCode, isMapped, pulseAndWait, useEquipment } from "../../../machining/equipment.ts";
import { targetOf } from "../../../machining/moves.ts";
import { modeCode, plainCode, spindleCodes } from "../../../machining/rows.ts";
import type { Answer, Question } from "../../../machining/toolpath.ts";
import { AXIS_NAMES, MM_PER_INCH, type Units } from "../../../machine/machine.ts";
import type { Block } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import { AXIS_WORDS, P, Q } from "../../../program/letters.ts";
import { callLabel, callSubprogram, returnOrJump } from "./calls.ts";
import { goTo, labelOf } from "./labels.ts";
import * as machine from "./machine.ts";
import type { Haas, HaasModes } from "./modes.ts";
import { dwellSeconds } from "./numbers.ts";
import { clearOverridesIf } from "./panel.ts";
import { printPosition } from "./print.ts";
import { scratch } from "./runs.ts";
import { countPart, PROBED, workPosition } from "./system.ts";
import { writeVariable } from "./variables.ts";

export { dwellSeconds } from "./numbers.ts";

type Row = Code<HaasModes>;

/** The row of the work offset table that G154 P1 selects. */
export const FIRST_EXTRA_WORK = 7;
export const EXTRA_WORKS = 99;
/** The machine file's input on which a user relay's equipment says that it has finished. */
const FINISHED_INPUT = 9;
const ARC_TOLERANCE_MM = 0.001 * MM_PER_INCH + 1e-9;

export const HAAS_ARCS: ArcRules = { offCircleMm: () => ARC_TOLERANCE_MM, shortRadiusMm: ARC_TOLERANCE_MM };

export function mCode<M extends HaasModes>(words: string, summary: string, run: Code<M>["run"]): Code<M> {
  return { group: "m", words, summary, run };
}

export function workOffsetCode(row: number, summary = `Work offset ${row}`): Row {
  return plainCode("work", summary, (cnc) => cnc.selectWork(row));
}

function selectExtraWork(cnc: Haas, block: Block): void {
  block.need(P, "G154 needs the number of the work offset. Give it with P.");
  cnc.selectWork(FIRST_EXTRA_WORK - 1 + block.integer(P, 1, EXTRA_WORKS, "a work offset"));
}

function assertUnits(units: Units, code: string): Row {
  const word = units.toUpperCase();
  return plainCode("units", `Alarm unless setting 9 is ${word}`, (cnc) => {
    if (cnc.modes.units === units) return;
    throw new ProgramError(
      `${code} converts nothing, and the control is set to ${cnc.modes.units}. Make setting 9 ${word}, or post the program in ${cnc.modes.units}.`,
    );
  });
}

function dwell(cnc: Haas, block: Block): void {
  block.need(P, "G4 has no time. Give it with P: seconds with a point, milliseconds without.");
  cnc.act({ type: "dwell", seconds: dwellSeconds(block) });
}

/**
 * Feeds toward the block's axis words until the probe trips. Returns where it did, or else the end, in machine
 * coordinates. `correct` may move a trip point to the true surface; `from` is where the move began.
 */
export function* skipMove(
  cnc: Haas,
  to: Float64Array,
  correct?: (point: Float64Array, from: Float64Array) => void,
  sensor: "probe" | "toolSetter" = scratch(cnc, machine.SETTER_OUTPUT) ? "toolSetter" : "probe",
): Generator<Question, { point: Float64Array; offline?: boolean }, Answer> {
  const from = cnc.position.slice();
  const { value, tripped, position, offline } = yield* probe(cnc, to, true, sensor);
  const point = ((value && tripped) || position).slice();
  cnc.modes.tripped = value !== 0;
  if (value) correct?.(point, from);
  point.forEach((_, axis) => cnc.store(cnc.volatile, PROBED + AXIS_NAMES[axis], 0, workPosition(cnc, point, axis)));
  return { point, offline };
}

export function probeTarget(cnc: Haas, block: Block): Float64Array {
  if (block.words & AXIS_WORDS) return targetOf(cnc, block);
  throw new ProgramError("this probe move has no target. Give an axis word.");
}

function checkProbe(alarmIfTripped: boolean): Row {
  const what = alarmIfTripped ? "tripped" : "did not trip";
  return mCode("", `Alarm if the last probe move ${what}`, ({ modes }) => {
    if (modes.tripped === alarmIfTripped) throw new ProgramError(`the probe ${what}. Check the part and the probe.`);
  });
}

function limitLookAhead(cnc: Haas, block: Block): void {
  cnc.refuseUnderCompensation("G103");
  if (block.has(P)) block.integer(P, 0, 15, "a number of blocks");
}

function endCode(counts: boolean, summary: string): Row {
  return mCode("", summary, function* (cnc) {
    if (standsIn(cnc.flow.frame)) return endProgram(cnc);
    cnc.refuseUnderCompensation("the end of the program");
    // A part counts only once the tool has come this far.
    yield { type: "panel", line: cnc.flow.line, item: "run" };
    if (counts) {
      yield* clearOverridesIf(cnc, 83);
      countPart(cnc);
    }
    endProgram(cnc);
  });
}

function* jumpOnInput(cnc: Haas, block: Block): Task {
  const label = labelOf(block, P);
  block.need(Q, "M96 needs the number of the input. Give it with Q.");
  const input = block.integer(Q, 0, 63, "an input");
  const { value } = yield { type: "input", line: cnc.flow.line, input, on: true, seconds: 0 };
  if (!value) yield* goTo(cnc, label);
}

function* askForKey(cnc: Haas, block: Block): Task {
  block.need(P, "M109 needs the variable for the answer. Give its number with P.");
  const variable = block.integer(P, 500, 599, "a variable for an answer");
  const text = machine.commentOf(cnc);
  cnc.act({ type: "message", text });
  const { value } = yield { type: "prompt", line: cnc.flow.line, text, wants: "key" };
  writeVariable(cnc, variable, value);
}

function outputCode(on: boolean): Row {
  return mCode("P", `Output P ${on ? "on" : "off"}`, (cnc, block) => {
    const { FIRST_OUTPUT, OUTPUTS } = machine;
    block.need(P, "the number of the output is missing. Give it with P.");
    machine.setOutput(cnc, block.integer(P, FIRST_OUTPUT, FIRST_OUTPUT + OUTPUTS - 1, "an output"), on);
  });
}

/** Eight codes from M`first`, one for each user relay. The machine file may map any of them to something else. */
export function relayCodes(first: number, action: "on" | "off" | "wait"): CodeTable<HaasModes> {
  const row = (_: unknown, index: number): [string, Row] => {
    const name = `M${first + index}`;
    const output = machine.FIRST_RELAY + index;
    const summary = `Relay ${index + 1} ${action === "wait" ? `on until input ${FINISHED_INPUT} answers` : action}`;
    const run = (cnc: Haas): Task | void => {
      if (isMapped(cnc, name)) return useEquipment(cnc, name, summary, "refused");
      if (action === "wait") return pulseAndWait(cnc, machine.boardOutput(output), FINISHED_INPUT);
      machine.setOutput(cnc, output, action === "on");
    };
    return [name, mCode("", `${summary}, unless mapped in \`codes\``, run)];
  };
  return Object.fromEntries(Array.from({ length: machine.RELAYS }, row));
}

export function coolantCode(summary: string, change: { flood?: boolean; mist?: boolean }): Row {
  return mCode("", summary, (cnc) => {
    const { flood, mist } = { ...cnc.modes, ...change };
    if (!(flood || mist) || machine.coolantAllowed(cnc)) setCoolant(cnc, flood, mist);
  });
}

const throughCoolant = equipmentCode("M88", {
  group: "m",
  unmapped: "harmless",
  summary: "Through-spindle coolant on",
});

export const commonCodes: CodeTable<HaasModes> = {
  G4: { group: "nonModal", words: "P", summary: "Dwell: seconds with a point, milliseconds without", run: dwell },
  G9: modeCode("exactStop", { exactStopOnce: true }, "Exact stop at the end of this block"),
  G20: assertUnits("inch", "G20"),
  G21: assertUnits("mm", "G21"),
  G31: {
    group: "nonModal",
    words: "XYZABC",
    summary: "Feed until the probe trips",
    *run(cnc, block) {
      yield* skipMove(cnc, probeTarget(cnc, block));
    },
  },
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((row) => [`G${53 + row}`, workOffsetCode(row)])),
  G61: modeCode("path", { exactStop: true }, "Exact stop after every move"),
  G64: modeCode("path", { exactStop: false }, "End G61"),
  G65: {
    group: "nonModal",
    words: "PL",
    summary: "Call macro P, L times; other letters are its arguments",
    // The call is taken out of its block before the codes are looked up, since its letters are not words.
    run() {},
  },
  G102: {
    group: "nonModal",
    words: "XYZABC",
    summary: "Send the named axes' position to the serial port",
    run: printPosition,
  },
  G103: { group: "nonModal", words: "P", summary: "Limit look-ahead; never needed here", run: limitLookAhead },
  G154: { group: "work", words: "P", summary: "Extra work offset P, 1 to 99", run: selectExtraWork },

  M0: mCode("", "Stop, with the spindle and coolant off", (cnc) => machine.stop(cnc)),
  M1: mCode("", "The same as M0, if Optional Stop is on", machine.optionalStop),
  M2: endCode(false, "End the program"),
  ...Object.fromEntries(Object.entries(spindleCodes).map(([name, code]) => [name, { ...code, group: "m" }])),
  M8: coolantCode("Flood on", { flood: true }),
  M9: coolantCode("Coolant off", { flood: false, mist: false }),
  M30: endCode(true, "End the program, and count a part"),
  ...relayCodes(51, "on"),
  M59: outputCode(true),
  ...relayCodes(61, "off"),
  M69: outputCode(false),
  M76: mCode("", "Freeze the display; no effect here", () => {}),
  M77: mCode("", "Resume the display; no effect here", () => {}),
  M78: checkProbe(true),
  M79: checkProbe(false),
  M88: {
    ...throughCoolant,
    run: (cnc, block) => (machine.coolantAllowed(cnc) ? throughCoolant.run(cnc, block) : undefined),
  },
  M89: equipmentCode("M89", { group: "m", unmapped: "harmless", summary: "Through-spindle coolant off" }),
  M95: mCode("", "Sleep for the (hh:mm) in the comment", machine.sleep),
  M96: mCode("PQ", "Jump to block P if input Q is off", jumpOnInput),
  M97: mCode("PL", "Call block P of this program, L times", callLabel),
  M98: mCode("PL", "Call program P, L times", callSubprogram),
  M99: mCode("P", "Return, or start the main program again; with P, jump to that block", returnOrJump),
  M109: mCode("P", "Show the comment, and put the code of the key pressed in variable P", askForKey),
  ...relayCodes(121, "wait"),
};
