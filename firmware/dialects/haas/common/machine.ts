// Stops, coolant and outputs, which both codes and variables work.
import { stopSpindleAndCoolant } from "../../../machining/auxiliary.ts";
import type { Task } from "../../../machining/codes.ts";
import { ProgramError } from "../../../program/error.ts";
import type { Haas } from "./modes.ts";
import { SCRATCH } from "./runs.ts";
import { choiceOf } from "./settings.ts";

export const FIRST_OUTPUT = 1100;
export const OUTPUTS = 56;
/** User relay 1. */
export const FIRST_RELAY = 1132;
export const RELAYS = 8;
/** With the usual probe kit these select the tool setter, and wake the probe. */
export const SETTER_OUTPUT = 1133;
const PROBE_OUTPUT = 1134;

/** The board has 32 outputs, so the numbers go round: relay 1 is output 0. */
export function boardOutput(output: number): number {
  return (output - FIRST_OUTPUT) % 32;
}

export function setOutput(cnc: Haas, output: number, on: boolean): void {
  cnc.store(cnc.volatile, SCRATCH, output, Number(on));
  const { wiring } = cnc.machine;
  // A probe on a wire needs no waking, so its machine need not have these.
  if ((output === SETTER_OUTPUT || output === PROBE_OUTPUT) && wiring && !wiring.outputs[boardOutput(output)]) return;
  cnc.act({ type: "output", output: boardOutput(output), on });
}

/** The block's first comment, which some codes take as data. */
export function commentOf({ scanner }: Haas): string {
  return scanner.comments[0]?.text.trim() ?? "";
}

/** Neither the spindle nor the coolant starts again by itself. */
export function stop(cnc: Haas, text?: string): void {
  cnc.refuseUnderCompensation("a program stop");
  stopSpindleAndCoolant(cnc);
  cnc.act({ type: "stop", optional: false, text });
}

/** The switch is read when the tool gets here, since a stop leaves the spindle off for the blocks after it. */
export function* optionalStop(cnc: Haas): Task {
  cnc.refuseUnderCompensation("an optional stop");
  if ((yield { type: "panel", line: cnc.flow.line, item: "optionalStop" }).value) stopSpindleAndCoolant(cnc);
  cnc.act({ type: "stop", optional: true });
}

/** Whether setting 32 lets a code turn coolant on. */
export function coolantAllowed(cnc: Haas): boolean {
  const rule = choiceOf(cnc, 32);
  if (rule === "OFF") cnc.act({ type: "message", text: "The coolant is locked off by setting 32." });
  return rule === "NORMAL";
}

export function sleep(cnc: Haas): void {
  const [, hours, minutes] = /^(\d+):(\d\d?)$/.exec(commentOf(cnc)) ?? [];
  if (!hours) throw new ProgramError("M95 has no time. Give hours and minutes in a comment, such as (01:30).");
  cnc.act({ type: "dwell", seconds: 3600 * Number(hours) + 60 * Number(minutes) });
}
