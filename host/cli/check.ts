// xsmill check: reports every problem that can be found in programs without running them.
import type { Command } from "commander";
import { AXIS_NAMES, MM_PER_INCH } from "../../firmware/machine/machine.ts";
import { shownScale } from "../../firmware/machining/dialect.ts";
import { Inspection } from "../check/inspection.ts";
import { describeDiagnostic, harmless } from "./diagnostic.ts";
import { Failure, REFUSED } from "./failure.ts";
import { addOfflineOptions, type Context, loadContext, type OfflineOptions, openJob } from "./offline.ts";

export function addCheck(xsmill: Command): void {
  addOfflineOptions(xsmill.command("check"))
    .summary("find what is wrong with programs")
    .description("Find what is wrong with programs, before anything moves.")
    .argument("<files...>", "the programs; their subprograms are looked for beside them")
    .addHelpText(
      "after",
      `
Each problem is printed as FILE:LINE:COLUMN: message. With --machine, that includes moves
and arcs that leave its travel; give --setup too, so that the offsets are the real ones.
A refused block is skipped and the check goes on, so mend the first problem first: later
ones may follow from it. A program without problems gets one line, with its tools and its
extents in machine coordinates. The check knows neither the stock nor the clamps.

Exit status: 0 if there are warnings at most, 1 for a problem, 2 for an unreadable file.

Example:
  xsmill check *.nc --machine machine.yaml --setup vise.json`,
    )
    .action((files: string[], options: OfflineOptions) => {
      const context = loadContext(options);
      process.exitCode = files.reduce((worst, file) => Math.max(worst, checkFile(file, context)), 0);
    });
}

/** Returns the exit status. A file that cannot be read does not keep the others from being checked. */
function checkFile(file: string, context: Context): number {
  try {
    return report(file, context);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(error.message);
    return error.status;
  }
}

function report(file: string, context: Context): number {
  const job = openJob(file, context);
  const inspection = new Inspection(job);
  const { findings, unlisted } = inspection;
  for (const finding of findings) {
    if (finding.kind !== "warning") console.log(describeDiagnostic(finding, job.programs));
    else console.error(describeDiagnostic({ ...finding, message: `warning: ${finding.message}` }, job.programs));
  }

  const name = harmless(file);
  if (unlisted.warning > 0) console.error(`${name}: ${counted(unlisted.warning, "more warning")}.`);
  if (unlisted.travel > 0) console.log(`${name}: ${counted(unlisted.travel, "more move")} beyond the travel.`);
  if (!inspection.complete)
    console.log(
      `${name}: too many problems to go on. Check that the dialect is ${job.dialect.name}, or mend these first.`,
    );
  if (findings.some(({ kind }) => kind !== "warning")) return REFUSED;
  if (inspection.blocks === 0) console.error(`${name}:1:1: warning: the file holds no blocks.`);
  console.log(`${name}: ok, ${summary(inspection, context)}`);
  return 0;
}

function summary({ blocks, tools, extents }: Inspection, { dialect, machine, machineFile, setup }: Context): string {
  const inch = (setup.units ?? machine.units) === "inch";
  const spans = Array.from(AXIS_NAMES).flatMap((name, axis) => {
    const [min, max] = [extents.min[axis], extents.max[axis]].map((mm) => mm * shownScale(dialect, axis));
    if (axis > 2 && min === max) return [];
    const figure = (value: number): number =>
      Number(inch && axis < 3 ? (value / MM_PER_INCH).toFixed(4) : value.toFixed(3));
    return `${name} ${figure(min)} to ${figure(max)}${["", "", inch ? " in" : " mm"][axis] ?? " degrees"}`;
  });
  return [
    counted(blocks, "block"),
    tools.size > 0 && Array.from(tools, (tool) => `T${tool}`).join(" "),
    extents.empty ? "no moves" : spans.join(", "),
    !machineFile && !extents.empty && "travel not checked without --machine",
  ]
    .filter(Boolean)
    .join("; ");
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
