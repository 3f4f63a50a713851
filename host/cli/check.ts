// xsmill check: reports every problem that can be found in programs without cutting them, and gives each a set-up sheet.
import { type Command, InvalidArgumentError } from "commander";
import type { Machine } from "../../firmware/machine/machine.ts";
import { mmPer } from "../../firmware/machining/tables.ts";
import { type Finding, Findings, KINDS } from "../check/findings.ts";
import { Inspection } from "../check/inspection.ts";
import { measurer } from "../check/measure.ts";
import { describeSheet, type SetupSheet, setupSheet } from "../check/report.ts";
import type { StockBox } from "../check/stock.ts";
import { loadBenchLathe, loadBenchMill, type MachineFile } from "../files/machine.ts";
import { describeDiagnostic, harmless, locate } from "./diagnostic.ts";
import { Failure, REFUSED } from "./failure.ts";
import { addOfflineOptions, type Context, type FileJob, loadContext, type OfflineOptions, openJob } from "./offline.ts";
import { print } from "./output.ts";

interface CheckOptions extends OfflineOptions {
  readonly json?: boolean;
  readonly strict?: boolean;
  readonly measure?: boolean;
  /** In the user's units. */
  readonly stock?: StockBox;
}

interface Checked {
  readonly job: FileJob;
  readonly findings: Findings;
  readonly complete: boolean;
  readonly sheet: SetupSheet;
}

export function addCheck(xsmill: Command): void {
  addOfflineOptions(xsmill.command("check"), "unlimited travel, and a bench machine's speeds")
    .summary("find what is wrong with programs, and print set-up sheets")
    .description("Find what is wrong with programs before anything moves, and print a set-up sheet for each.")
    .argument("<files...>", "the programs, or - for standard input; their subprograms are looked for beside them")
    .option(
      "--stock <box>",
      "the stock from work zero, as in X0:100,Y0:60,Z-12:0 (default: all that is below Z0)",
      readStock,
    )
    .option("--measure", "time the whole of each program on the virtual mill, however long that takes")
    .option("--strict", "let a warning fail the check too")
    .option("--json", "print the problems and the sheets as one JSON object")
    .addHelpText(
      "after",
      `
Each problem is printed as FILE:LINE:COLUMN: message. An error is what the controller would
stop at: a refused block, a missing subprogram, or with --machine a move beyond the travel.
A warning is what it would run all the same: a rapid into the stock, a cut with the spindle
off or without the tool's length, or a number that lacks its decimal point. A refused block
is skipped, so mend the first error first: later ones may follow from it. Give --setup so
that the offsets are the real ones. The check knows nothing of clamps.

Exit status: 0 if there are warnings at most, 1 for an error, 2 for an unreadable file.

Example:
  xsmill check *.nc --machine machine.yaml --setup vise.json`,
    )
    .action(checkAll);
}

function readStock(text: string): StockBox {
  const box: [number, number][] = [];
  for (const part of text.trim().split(/[\s,]+/)) {
    const [, name = "?", ...ends] = /^([XYZ])([-+]?[\d.]+):([-+]?[\d.]+)$/i.exec(part) ?? [];
    const [axis, least, most] = ["XYZ".indexOf(name.toUpperCase()), ...ends.map(Number)];
    if (axis < 0 || box[axis] || !(least < most))
      throw new InvalidArgumentError(
        "Give each axis once, from its lower end to its upper, as in X0:100,Y0:60,Z-12:0.",
      );
    box[axis] = [least, most];
  }
  return box;
}

async function checkAll(files: string[], options: CheckOptions): Promise<void> {
  const context = loadContext(options);
  const { dialect, machine, machineFile, setup } = context;
  const timer = machineFile ?? (dialect.turning ? loadBenchLathe : loadBenchMill)(setup.units ?? machine.units);
  const standIn = machineFile ? undefined : `a typical bench ${dialect.turning ? "lathe" : "mill"}`;
  const entries = [];
  let worst = 0;
  // The check goes on if the reader has gone, so that the exit status still covers every file.
  for (const file of files) {
    try {
      const checked = check(file, context, timer, options);
      const { findings } = checked;
      const ok = findings.count("error") + (options.strict ? findings.count("warning") : 0) === 0;
      if (!ok) worst = Math.max(worst, REFUSED);
      if (options.json) entries.push({ file, ok, ...asData(checked) });
      else await describe(checked, ok, standIn);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      // A file that cannot be read does not keep the others from being checked.
      console.error(error.message);
      entries.push({ file, ok: false, unreadable: error.message });
      worst = Math.max(worst, error.status);
    }
  }
  if (options.json) await print(`${JSON.stringify({ ok: worst === 0, files: entries })}\n`);
  process.exitCode = worst;
}

function check(file: string, context: Context, timer: MachineFile, options: CheckOptions): Checked {
  const findings = new Findings();
  const job = openJob(file, context, (warning) => findings.note("other", warning, warning.message));
  const units = job.setup.units ?? job.machine.units;
  const stock = options.stock?.map((ends) => ends && ([ends[0] * mmPer(units), ends[1] * mmPer(units)] as const));
  const machine = context.machineFile ? job.machine : withSpeedsOf(timer.machine, job.machine);
  const inspection = new Inspection({ ...job, machine }, findings, {
    stock,
    timedOn: { ...timer.machine, axes: machine.axes },
  });
  if (inspection.blocks === 0 && findings.listed.length === 0)
    findings.note("other", { program: job.name, line: 1 }, "the file holds no blocks.");
  // The virtual mill would only stop at the first error.
  const runs = findings.count("error") === 0 && inspection.blocks > 0;
  const measure = runs ? measurer({ ...job, onceAt: inspection.onceAt }, timer) : undefined;
  return {
    job,
    findings,
    complete: inspection.complete,
    sheet: setupSheet(inspection, job.dialect, units, measure, options.measure),
  };
}

function withSpeedsOf(bench: Machine, unlimited: Machine): Machine {
  const axes = unlimited.axes.map((axis, index) => ({
    ...(bench.axes[index] ?? axis!),
    min: -Infinity,
    max: Infinity,
  }));
  return { ...unlimited, axes };
}

async function describe({ job, findings, complete, sheet }: Checked, ok: boolean, standIn?: string): Promise<void> {
  const name = harmless(job.programs.shownName(job.name));
  const say = async (kind: Finding["kind"], text: string): Promise<unknown> =>
    KINDS[kind].severity === "error" ? print(`${text}\n`) : console.error(text);
  for (const finding of findings.listed) {
    const label = KINDS[finding.kind].severity === "error" ? "" : "warning: ";
    await say(finding.kind, describeDiagnostic({ ...finding, message: label + finding.message }, job.programs));
  }
  for (const [kind, count] of findings.unlisted)
    if (kind !== "refusal")
      await say(kind, `${name}: ${counted(count, `more ${KINDS[kind].noun}`)}${KINDS[kind].more}.`);
  if (!complete) {
    const remedy = `Check that the dialect is ${job.dialect.name}, or mend these first.`;
    return void (await print(`${name}: too many problems to go on. ${remedy}\n`));
  }
  const [errors, warnings] = [findings.count("error"), findings.count("warning")];
  const verdict = [ok && "ok", errors && counted(errors, "error"), warnings && counted(warnings, "warning")];
  const head = `${name}: ${[...verdict.filter(Boolean), counted(sheet.blocks, "block")].join(", ")}`;
  await print(`${[head, ...describeSheet(sheet, standIn)].join("\n")}\n`);
}

function asData({ job, findings, complete, sheet }: Checked): object {
  const problems = findings.listed.map((finding) => ({
    severity: KINDS[finding.kind].severity,
    kind: finding.kind,
    ...locate(finding, job.programs),
    message: finding.message,
  }));
  const counts = { errors: findings.count("error"), warnings: findings.count("warning") };
  return { dialect: job.dialect.name, ...counts, complete, problems, ...sheet };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
