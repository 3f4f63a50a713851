// A stored program's trace, worked out by the firmware itself: what `xsmill trace --engine xs` prints.
import { Refusal } from "../control/alarm.ts";
import { findDialect } from "../dialects/registry.ts";
import { describeProblem } from "../machine/problem.ts";
import { readMachine, unlimitedMachine } from "../machine/read.ts";
import { readSetup } from "../machine/setup-keys.ts";
import type { Programs } from "../program/source.ts";
import { Trace } from "../trace/trace.ts";

const STEPS_PER_TURN = 16;

export interface TraceRequest {
  readonly do: "trace";
  readonly program: string;
  readonly dialect: string;
  /** What a setup file and a machine file hold. Without a machine, travel is unlimited. */
  readonly setup?: unknown;
  readonly machine?: unknown;
  readonly fromLine?: number;
  /** As in Job. */
  readonly maxBlocks?: number;
  readonly onceAt?: number;
}

/** Batches of event lines, and last `{"event":"traced"}`. */
export function traceEvents(request: TraceRequest, programs: Programs): Iterator<string> {
  const { program: name, fromLine, maxBlocks, onceAt } = request;
  const dialect = findDialect(request.dialect);
  if (!dialect) throw new Refusal("There is no such dialect.");
  const { setup, errors } = readSetup(request.setup ?? {});
  if (!setup) throw new Refusal(describeProblem(errors[0]));
  const given = request.machine === undefined ? undefined : readMachine(request.machine);
  if (given && !given.machine) throw new Refusal(describeProblem(given.errors[0]));
  const machine = given?.machine ?? unlimitedMachine(dialect.name, setup.units ?? dialect.units);
  const source = typeof name === "string" ? programs.open(name) : undefined;
  if (!source) throw new Refusal("There is no program of that name. Check it against the list.");
  const from = fromLine === undefined ? undefined : { line: fromLine };
  return batches(new Trace({ dialect, machine, setup, programs, name, source, from, maxBlocks, onceAt }));
}

function* batches(trace: Trace): Generator<string> {
  for (let text; (text = trace.next(STEPS_PER_TURN)) !== undefined;) yield text;
  yield '{"event":"traced"}\n';
}
