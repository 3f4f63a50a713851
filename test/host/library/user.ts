// A user's program, which the test and .ci/install type-check and run against the built package. It needs no Node types.
import { DIALECTS, InputError, ProgramError, type Setup, trace, type TraceEvent, traceFile } from "xsmill";

declare const process: { argv: string[] };

function expectSame(got: unknown, wanted: unknown): void {
  if (JSON.stringify(got) !== JSON.stringify(wanted)) throw new Error(`got ${JSON.stringify(got)}`);
}

const setup: Setup = { work: { 1: { X: -10 } } };
const events: TraceEvent[] = [...trace("G0 X1.\nG2 X3. I1. F10.\nM30\n", { dialect: "haas", setup })];
expectSame(
  events.flatMap((event) => (event.type === "arc" ? [event.to.X, event.center.X, event.sweep] : [])),
  [-7, -8, -180],
);

let depth = 0;
for (const event of traceFile(process.argv[2], { dialect: DIALECTS[0] }))
  if (event.type === "line") depth = Math.min(depth, event.to.Z);
expectSame(depth < 0, true);

function failureOf(run: Iterable<TraceEvent>): unknown {
  try {
    return [...run];
  } catch (error) {
    return error instanceof ProgramError ? [error.line, error.column] : error instanceof InputError;
  }
}

expectSame(failureOf(trace("G0 X1\nG0 G123\nM2\n", { dialect: "grbl" })), [2, 4]);
// @ts-expect-error There is no such dialect.
expectSame(failureOf(trace("M2\n", { dialect: "fanuc" })), true);
console.log("The library works.");
