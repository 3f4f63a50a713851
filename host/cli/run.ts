// xsmill run: runs a program on the virtual mill, from bytes to step pulses.
import type { Command } from "commander";
import { findDialect } from "../../firmware/dialects/registry.ts";
import { writeFileSync } from "node:fs";
import type { Job } from "../../firmware/trace/offline.ts";
import { loadBenchLathe, loadBenchMill } from "../files/machine.ts";
import { refuseToOverwrite, writing } from "../files/writing.ts";
import { toChart } from "../plot/chart.ts";
import { estimateSeconds } from "../run/estimate.ts";
import { rehearse } from "../run/rehearsal.ts";
import { describeSummary, place, Progress, summarise } from "../run/report.ts";
import { sampleWriter } from "../run/samples.ts";
import { Session } from "../run/session.ts";
import { Telemetry } from "../run/telemetry.ts";
import { makeReady } from "../virtual/load.ts";
import { VirtualMill } from "../virtual/mill.ts";
import { Operator } from "../virtual/operator.ts";
import { describeDiagnostic } from "./diagnostic.ts";
import { Failure, REFUSED } from "./failure.ts";
import { addOfflineOptions, fromLineOption, loadContext, openJob, type OfflineOptions } from "./offline.ts";

interface RunOptions extends OfflineOptions {
  readonly fast?: boolean;
  readonly json?: boolean;
  readonly samples?: string;
  readonly plot?: string;
  readonly fromLine?: number;
}

export function addRun(xsmill: Command): void {
  addOfflineOptions(xsmill.command("run"), "a typical bench mill or lathe")
    .summary("run a program on the virtual mill")
    .description("Run a program on the virtual mill: the real firmware and pulse engine, turning simulated motors.")
    .argument("<file>", "the program, or - for standard input; its subprograms are looked for beside it")
    .option("--fast", "run as fast as this computer can, and go on at once from stops and tool changes")
    .option("--json", "print the result as one JSON object")
    .option("--samples <out.csv>", "write each motor's position, in steps, for every millisecond")
    .option("--plot <out.svg>", "chart speed, acceleration and distance from the path against time, for tuning")
    .addOption(fromLineOption())
    .addHelpText(
      "after",
      `
The mill starts homed, at machine zero or the setup's start. The run takes as long as the
cut would, unless --fast. It ends with the machine time and how far each axis went, counted
from the step pulses. Ctrl-C brakes to a stop on the path.

Exit status: 0 at the program's end, 1 if it was refused or stopped, 2 for an unreadable file.

Examples:
  xsmill run bracket.nc --fast
  xsmill run bracket.nc --machine machine.yaml --setup vise.json --from-line 120`,
    )
    .action(run);
}

async function run(file: string, options: RunOptions): Promise<void> {
  const { fast = false, json, samples, plot, fromLine } = options;
  const context = loadContext(options, findDialect(options.dialect ?? "")?.turning ? loadBenchLathe : loadBenchMill);
  const job = { ...openJob(file, context), from: fromLine === undefined ? undefined : { line: fromLine } };
  const units = job.setup.units ?? job.machine.units;
  const { overrun, onceAt } = rehearse(job);
  if (overrun && fast) throw new Failure(describeDiagnostic(overrun, job.programs), REFUSED);
  // In real time an endless program goes on until Ctrl-C, as it would on a machine.
  const again = (): Job => ({ ...job, onceAt, source: job.programs.open(job.name)! });
  const progress = json && !process.stderr.isTTY ? undefined : new Progress(estimateSeconds(again()), units);
  job.source.close();

  for (const output of [samples, plot]) refuseToOverwrite(output, [file, options.machine, options.setup]);
  const addSamples = samples === undefined ? undefined : sampleWriter(samples, job.machine);
  const telemetry = plot === undefined ? undefined : new Telemetry({ ...again(), onceAt: fast ? onceAt : 0 });
  const mill = new VirtualMill({ ...context.machineFile!.data, dialect: job.dialect.name });
  const operator = new Operator(mill);
  const session = new Session(operator, fast, job.setup.inputs ?? [], progress);
  const program = makeReady(operator, job);

  operator.request({ do: "run", program, fromLine, onceAt: fast ? onceAt : undefined });
  if (addSamples || telemetry)
    mill.sample((_, steps) => {
      addSamples?.(steps);
      telemetry?.add(steps);
    });
  const startMs = Math.floor(mill.nowMs);
  await session.attend();
  mill.advance(1 - (mill.nowMs % 1));
  const seconds = (Math.floor(mill.nowMs) - startMs) / 1000;
  mill.sample(undefined);
  if (telemetry)
    writing(plot!, () => writeFileSync(plot!, toChart(job.name, telemetry.panels(units), telemetry.secondsPerColumn)));

  const status = operator.status();
  const summary = summarise(mill, status, seconds, units, job.dialect);
  const { alarm } = status;
  if (json) console.log(JSON.stringify({ ...summary, alarm, stopped: session.abortedFor && true }));
  else if (!alarm) console.log(describeSummary(summary));
  if (alarm) {
    const { line = status.line, column = 0, message } = alarm;
    const where = alarm.program ?? status.program;
    const diagnostic = { program: where === program ? job.name : where, line: line || 1, column, message };
    throw new Failure(describeDiagnostic(diagnostic, job.programs), REFUSED);
  }
  if (session.abortedFor) throw new Failure(`${session.abortedFor} at ${place(status, units)}, on the path.`, REFUSED);
}
