// What the commands do about a program that looks like another dialect's: warn, or refuse when none was named.
import { describeSuspicion, type Evidence, findEvidence, strongest } from "../../firmware/dialects/detect.ts";
import type { Job } from "../../firmware/trace/offline.ts";
import { firstDifference } from "../check/readings.ts";
import { finish } from "../files/finish.ts";
import { describeDiagnostic, type Diagnostic } from "./diagnostic.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";
import type { FileJob } from "./offline.ts";

export function suspicionOf(job: Job): Diagnostic | undefined {
  const evidence = strongest(evidenceIn(job));
  return evidence && at(job, evidence, describeSuspicion(evidence, job.dialect));
}

/** A telltale sign is enough to refuse. A hint is not, unless that dialect would run the program, and differently. */
export function refuseToGuess(job: FileJob): void {
  const all = evidenceIn(job);
  const firm = strongest(all);
  if (firm) throw refusal(job, firm, firm.dialects, `so this looks like a program for ${firm.dialects.join(" or ")}`);
  for (const hint of all) {
    const rivals = hint.dialects.flatMap((name) => {
      const line = firstDifference(job, name);
      return line === undefined ? [] : [{ name, line }];
    });
    if (rivals.length === 0) continue;
    const [{ name, line }] = rivals;
    const names = rivals.map((rival) => rival.name);
    const cause = `so this may be a program for ${names.join(" or ")}; ${name} and ${job.dialect.name} part ways at line ${line}`;
    throw refusal(job, hint, names, cause);
  }
}

function refusal(job: FileJob, evidence: Evidence, names: readonly string[], cause: string): Failure {
  const flags = [...names, job.dialect.name].map((name) => `--dialect ${name}`).join(" or ");
  const message = `${evidence.word} is ${evidence.sign.means}, ${cause}. No dialect is named, so give ${flags}.`;
  return new Failure(describeDiagnostic(at(job, evidence, message), job.programs), WRONG_USAGE);
}

function evidenceIn({ source, dialect }: Job): Evidence[] {
  return finish(findEvidence(source, dialect));
}

function at(job: Job, { line }: Evidence, message: string): Diagnostic {
  return { program: job.name, line, column: 0, message };
}
