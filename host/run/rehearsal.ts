// Runs a job on Node before XS does. XS would take many minutes to find that it never ends.
import { ProgramError } from "../../firmware/program/error.ts";
import { borrowed } from "../../firmware/program/source.ts";
import { Overrun } from "../../firmware/trace/headway.ts";
import { type Job, OfflineRun } from "../../firmware/trace/offline.ts";

const STEPS_AT_A_TIME = 1000;

/** Any other refusal is left for the real run to meet. The job's source stays open. */
export function rehearse(job: Job): { overrun?: Overrun; onceAt?: number } {
  const run = new OfflineRun({ ...job, source: borrowed(job.source) }, { move() {}, act() {} });
  try {
    while (run.run(STEPS_AT_A_TIME));
  } catch (error) {
    if (error instanceof Overrun) return { overrun: error };
    if (!(error instanceof ProgramError)) throw error;
  } finally {
    run.interpreter.abort();
  }
  return { onceAt: run.onceAt };
}
