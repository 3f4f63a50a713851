// What the commands do about a file that is no program, or may not be all of one: refuse, or warn.
import { findLine } from "../../firmware/program/lines.ts";
import { findDoubt, whyNotText } from "../../firmware/program/soundness.ts";
import type { Source } from "../../firmware/program/source.ts";
import { bytesSource } from "../../firmware/program/text-source.ts";
import { finish } from "../files/finish.ts";
import { describeDiagnostic, type Diagnostic, harmless } from "./diagnostic.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";

export function refuseBinary(shownName: string, source: Source): void {
  const why = whyNotText(source);
  if (why) throw new Failure(`${harmless(shownName)}: ${why}`, WRONG_USAGE);
}

export function doubtAbout(program: string, source: Source): Diagnostic | undefined {
  const doubt = finish(findDoubt(source));
  return (
    doubt && { program, line: doubt.line ?? finish(findLine(source, Infinity)).line, column: 0, message: doubt.message }
  );
}

/** For a file that goes to a machine. One that is only stored as it is may be anything. */
export function vetFile(file: string, bytes: Uint8Array, onlyStored: boolean): void {
  const source = bytesSource(bytes);
  if (!onlyStored) refuseBinary(file, source);
  const why = whyNotText(source);
  const doubt = why ? undefined : doubtAbout(file, source);
  if (why) console.error(`${harmless(file)}: warning: ${why}`);
  const programs = { open: () => source, shownName: () => file };
  if (doubt) console.error(describeDiagnostic({ ...doubt, message: `warning: ${doubt.message}` }, programs));
}
