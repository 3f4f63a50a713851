// Subprograms and macros: M97, M98, M99, G65 and the codes that are aliases of a macro.
import { endProgram, endsEndlessProgram, standsIn } from "../../../machining/auxiliary.ts";
import type { Task } from "../../../machining/codes.ts";
import { afterCodes, type Statement } from "../../../machining/dialect.ts";
import type { Block } from "../../../program/block.ts";
import { ProgramError } from "../../../program/error.ts";
import type { CallOptions } from "../../../program/flow.ts";
import { G, L, M, N, O, P } from "../../../program/letters.ts";
import { findNumbered, type Found } from "../../../program/numbered.ts";
import { argumentsOf } from "./arguments.ts";
import { goTo, labelOf, localLabel, needLabel } from "./labels.ts";
import type { Haas } from "./modes.ts";
import { isOn, parameterOf } from "./settings.ts";
import { countPart } from "./system.ts";

export const MAX_REPEATS = 32_767;
const MAX_MACRO_DEPTH = 9;
const MACRO = "G65";

export function repeatsOf(block: Block): number {
  return block.has(L) ? block.integer(L, 0, MAX_REPEATS, "a number of repeats") : 1;
}

export function* needProgram(cnc: Haas, number: number): Generator<undefined, Found, unknown> {
  const found = yield* findNumbered(cnc.flow, cnc.scanner, number);
  if (found) return found;
  throw new ProgramError(`alarm 314: there is no program O${number}. Store it, or add it to the end of this file.`);
}

function* callProgram(cnc: Haas, number: number, options: CallOptions): Task {
  const { program, place } = yield* needProgram(cnc, number);
  if (options.repeats !== 0) cnc.flow.call(program, place, { label: `O${number}`, ...options });
}

export function callSubprogram(cnc: Haas, block: Block): Task {
  return callProgram(cnc, labelOf(block, P), { repeats: repeatsOf(block) });
}

export function* callLabel(cnc: Haas, block: Block): Task {
  const label = labelOf(block, P);
  const repeats = repeatsOf(block);
  const place = yield* needLabel(cnc, label);
  if (repeats > 0) cnc.flow.call(cnc.flow.frame.program, place, { label: localLabel(label), repeats });
}

export function* returnOrJump(cnc: Haas, block: Block): Task {
  const { flow } = cnc;
  const label = block.has(P) ? labelOf(block, P) : undefined;
  if (yield* endsEndlessProgram(cnc, label === undefined ? label : yield* needLabel(cnc, label))) return;
  if (label !== undefined) return yield* goTo(cnc, label);
  if (flow.callers.length === 0) {
    flow.frame.repeats++;
    if (isOn(cnc, 118)) countPart(cnc);
  }
  flow.return();
}

/** The text has run out, or the next program in the file begins. */
export function ranOut(cnc: Haas): void {
  const { flow } = cnc;
  if (flow.callers.length === 0 || standsIn(flow.frame)) return endProgram(cnc);
  const { label, program } = flow.frame;
  flow.frame.repeats = 1;
  flow.return();
  const error = new ProgramError(`alarm 312: the program ends inside the call of ${label}. End that with M99.`);
  throw Object.assign(error, { program: program.name });
}

/** Parameters 81-90 hold the M codes of O9000-O9009, and 91-100 the G codes of O9010-O9019. */
export function readAliases(cnc: Haas): Record<string, number> | undefined {
  let aliases: Record<string, number> | undefined;
  for (let parameter = 100; parameter > 80; parameter--) {
    const number = parameterOf(cnc, parameter);
    if (number === 0) continue;
    const isG = parameter > 90;
    if (!Number.isInteger(number) || number < 0 || (isG && (number > 255 || (number >= 65 && number <= 67))))
      throw new ProgramError(`parameter ${parameter} cannot alias code ${number}. Correct the setting P${parameter}.`);
    (aliases ??= {})[`${isG ? "G" : "M"}${number}`] = 9000 + parameter - 81;
  }
  return aliases;
}

/** The macro that a code calls. Inside that macro, the code has its own meaning. */
function aliasOf({ modes, flow }: Haas, code: string): number | undefined {
  const number = modes.aliases?.[code];
  return number && ![...flow.callers, flow.frame].some(({ label }) => label === code) ? number : undefined;
}

/** The G code of this block that passes arguments, if there is one. */
export function macroCodeOf(cnc: Haas, block: Block): number | undefined {
  if (!block.has(G) || (!cnc.modes.aliases && block.earlier.length === 0 && block.values[G] !== 65)) return undefined;
  return block.all(G).find(({ value }) => value === 65 || aliasOf(cnc, `G${value}`))?.value;
}

/** If the block calls a macro, takes the call's words out of it and returns the call. Other G codes act first. */
export function takeMacroCall(cnc: Haas, block: Block): Statement | undefined {
  const code = macroCodeOf(cnc, block);
  if (code === undefined) return undefined;
  const label = `G${code}`;
  const number = label === MACRO ? labelOf(block, P) : (aliasOf(cnc, label) as number);
  if (block.has(O)) throw block.error(O, "O cannot be an argument. Use another letter.");
  const options = {
    label: label === MACRO ? undefined : label,
    repeats: repeatsOf(block),
    locals: argumentsOf(cnc, block),
  };
  const kept = [...block.all(G).filter(({ value }) => value !== code), ...block.all(N)];
  block.clear();
  for (const { letter, value, column, whole } of kept) block.add(letter, value, column, whole);
  return afterCodes(() => callMacro(cnc, number, { ...options, label: options.label ?? `O${number}` }));
}

/** An M alias passes no arguments: the macro finds the block's other words in #4101-#4126. */
export function takeAliasedM(cnc: Haas, block: Block, actingWords: number): Statement | undefined {
  const label = `M${block.get(M, 0)}`;
  const number = aliasOf(cnc, label);
  if (number === undefined) return undefined;
  block.words &= actingWords & ~(1 << M);
  return afterCodes(() => callMacro(cnc, number, { label, locals: new Map() }));
}

function callMacro(cnc: Haas, number: number, options: CallOptions): Task {
  const { callers, frame } = cnc.flow;
  if (new Set([...callers, frame].map(({ locals }) => locals)).size > MAX_MACRO_DEPTH)
    throw new ProgramError(`macros nest over ${MAX_MACRO_DEPTH} deep. Look for a call without an M99.`);
  return callProgram(cnc, number, options);
}
