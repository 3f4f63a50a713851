// Codes for hardware that a small mill lacks. The machine file's `codes` gives one an output or a stored program.
import type { CodeMapping } from "../machine/machine.ts";
import { ProgramError } from "../program/error.ts";
import { runStandIn } from "./auxiliary.ts";
import type { Cnc } from "./cnc.ts";
import type { Code, CodeTable, Task } from "./codes.ts";

/** What becomes of a code that the machine file leaves out: a warning, or a refusal. */
export type Unmapped = "harmless" | "refused";

export interface Equipment {
  readonly summary: string;
  readonly unmapped: Unmapped;
  readonly group?: string;
  /** Accepted with the code, and not used. */
  readonly words?: string;
}

const PULSE_SECONDS = 0.5;
const WAIT_SECONDS = 60;

export function equipmentCode(name: string, { summary, unmapped, group = "equipment", words = "" }: Equipment): Code {
  return {
    group,
    words,
    summary: `${summary} (${unmapped === "harmless" ? "only a warning" : "refused"} unless mapped in \`codes\`)`,
    run: (cnc) => useEquipment(cnc, name, summary, unmapped),
  };
}

export function equipmentCodes(
  group: string,
  rows: Readonly<Record<string, readonly [unmapped: Unmapped, summary: string, words?: string]>>,
): CodeTable {
  return Object.fromEntries(
    Object.entries(rows).map(([name, [unmapped, summary, words]]) => [
      name,
      equipmentCode(name, { summary, unmapped, group, words }),
    ]),
  );
}

/** A row that heeds the machine file says so in its summary, which is how the user learns of it too. */
export function isMappable({ summary }: Code): boolean {
  return summary.includes("`codes`");
}

/** Whether a program can do without the code's equipment. */
export function isHarmless({ summary }: Code): boolean {
  return summary.includes("only a warning");
}

export function isMapped(cnc: Cnc, name: string): boolean {
  return cnc.machine.codes?.[name] !== undefined;
}

export function* useEquipment(cnc: Cnc, name: string, summary: string, unmapped: Unmapped): Task {
  const { codes } = cnc.machine;
  if (!codes) return cnc.act({ type: "equipment", code: name, text: summary });
  if (codes[name]) return yield* obey(cnc, name, codes[name]);
  const what = `${name} (${summary[0].toLowerCase()}${summary.slice(1)})`;
  const remedy = `Give it an output or a program under "codes" in the machine file`;
  if (unmapped === "refused")
    throw new ProgramError(`${what} needs equipment that this machine lacks. ${remedy}, or remove it.`);
  if (cnc.warned.has(name)) return;
  cnc.assign(cnc.warned, name, 1);
  cnc.act({ type: "warning", text: `${what} does nothing on this machine. ${remedy}, if it should.` });
}

/** Switches the output on until the input answers. */
export function pulseAndWait(cnc: Cnc, output: number, input: number, seconds?: number): Task {
  return obey(cnc, `output ${output}`, { action: "pulse", output, input, seconds, program: undefined });
}

function* obey(cnc: Cnc, name: string, { program, output, action, input, seconds }: CodeMapping): Task {
  const { line } = cnc.flow;
  const momentary = action === "pulse" || undefined;
  const set = (on: boolean): void => {
    if (output !== undefined) cnc.act({ type: "output", output, on, momentary });
  };
  if (program === undefined && input === undefined && !momentary) return set(action !== "off");

  cnc.refuseUnderCompensation(name);
  // A lock-out holds the outputs back, so no answer would come, and a program would move with its clamps shut.
  if (!(yield { type: "equipment", line }).value) return;
  if (program !== undefined) return yield* runStandIn(cnc, name, program);
  set(action !== "off");
  const limit = seconds ?? WAIT_SECONDS;
  let answered = true;
  if (input === undefined) cnc.act({ type: "dwell", seconds: seconds ?? PULSE_SECONDS });
  else answered = (yield { type: "input", line, input, on: true, seconds: limit }).value !== 0;
  if (momentary) set(false);
  if (answered) return;
  // The release must go out before the refusal, which drops what is staged.
  yield;
  throw new ProgramError(`input ${input} did not answer ${name} in ${limit} s. Check the equipment and its wiring.`);
}
