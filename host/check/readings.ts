// Reads a program in two dialects, and finds where they would move the tool differently.
import { findDialect } from "../../firmware/dialects/registry.ts";
import type { Units } from "../../firmware/machine/machine.ts";
import { unlimitedMachine } from "../../firmware/machine/read.ts";
import { RAPID } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { borrowed } from "../../firmware/program/source.ts";
import { type Job, OfflineRun, startOf } from "../../firmware/trace/offline.ts";

const STEPS_AT_A_TIME = 100;
/** Of millimetres, degrees, seconds, or millimetres a minute. */
const SAME_WITHIN = 0.002;

/** A move or a dwell. */
interface Deed {
  readonly line: number;
  readonly figures: number[];
}

/**
 * The first line at which the dialect `name` differs from the job's. Undefined if it agrees to the end, or if it
 * is no plausible reading: it refuses the program on an inch and on a metric machine.
 */
export function firstDifference(job: Job, name: string): number | undefined {
  const dialect = findDialect(name)!;
  const own = job.setup.units ?? dialect.units;
  const both: Units[] = job.setup.units ? [own] : [own, own === "inch" ? "mm" : "inch"];
  for (const units of both) {
    const rival = { ...job, dialect, machine: unlimitedMachine(name, units) };
    const ours = deedsOf(job);
    const theirs = deedsOf(rival);
    let line: number | undefined;
    for (let next = theirs.next(); ; next = theirs.next()) {
      if (next.done && next.value) break;
      const { value: deed } = next;
      if (line === undefined) {
        const mine = ours.next().value;
        if (!same(mine, deed)) line = Math.min(mine?.line ?? Infinity, deed?.line ?? Infinity);
      }
      if (!next.done) continue;
      ours.return(undefined);
      return line;
    }
    ours.return(undefined);
  }
  return undefined;
}

function same(a: Deed | ProgramError | undefined, b: Deed | ProgramError | undefined): boolean {
  if (!a || !b || a instanceof ProgramError || b instanceof ProgramError) return a === b;
  return (
    a.figures.length === b.figures.length &&
    a.figures.every((figure, index) => Math.abs(figure - b.figures[index]) < SAME_WITHIN)
  );
}

/** Returns the refusal, if there is one. The legs of one block's rapid count as one move. */
function* deedsOf(job: Job): Generator<Deed, ProgramError | undefined> {
  const deeds: Deed[] = [];
  const at = startOf(job);
  let rapid: Deed | undefined;
  const run = new OfflineRun(
    // The main program stays open for whoever runs the job.
    { ...job, source: borrowed(job.source) },
    {
      move({ to, kind, feed, line }) {
        if (kind === RAPID && to.every((value, axis) => Math.abs(value - at[axis]) < SAME_WITHIN)) return;
        at.set(to);
        if (kind === RAPID && rapid?.line === line) deeds.pop();
        deeds.push({ line, figures: kind === RAPID ? [...to] : [...to, feed] });
        rapid = kind === RAPID ? deeds.at(-1) : undefined;
      },
      act(action) {
        if (action.type !== "dwell") return;
        deeds.push({ line: action.line, figures: [action.seconds] });
        rapid = undefined;
      },
    },
  );
  try {
    // The last may be a rapid with a leg still to come.
    while (run.run(STEPS_AT_A_TIME)) yield* deeds.splice(0, deeds.length - 1);
    yield* deeds;
    return undefined;
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    yield* deeds;
    return error;
  } finally {
    run.interpreter.abort();
  }
}
