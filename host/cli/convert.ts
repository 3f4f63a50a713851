// xsmill convert: prints a mill program as plain G-code that Grbl and LinuxCNC accept.
import type { Command } from "commander";
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { ProgramError } from "../../firmware/program/error.ts";
import type { Programs } from "../../firmware/program/source.ts";
import { convert, type ConvertOptions } from "../convert/convert.ts";
import { DraftFile } from "../convert/draft.ts";
import { refuseToOverwrite, writing } from "../files/writing.ts";
import { describeDiagnostic, harmless } from "./diagnostic.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";
import { addOfflineOptions, loadContext, type OfflineOptions, openJob } from "./offline.ts";
import { print } from "./output.ts";

export function addConvert(xsmill: Command): void {
  addOfflineOptions(xsmill.command("convert"))
    .summary("rewrite a mill program as plain G-code")
    .description("Rewrite a mill program as plain G-code that Grbl and LinuxCNC accept.")
    .argument("<file>", "the program, or - for standard input; its subprograms are looked for beside it")
    .option("-o, --output <file>", "write here, and not to standard output")
    .option("--m6", "change tools with M6, which Grbl lacks (default: a message and M0)")
    .option(
      "--g43",
      "take lengths from the control's table with G43 H, which Grbl lacks (default: the setup's, with G43.1)",
    )
    .addHelpText(
      "after",
      `
Cycles, cutter compensation, macros and subprograms are expanded into lines and arcs, so
give the cutters' diameters with --setup. G54 to G59 stay as they are wherever that is
exact. A program that depends on a probe or an input is refused, and then nothing is
written. Read the warnings: they say what the other control or its operator must do.

Exit status: 0 if it was converted, 1 if it was refused, 2 for an unreadable file.

Examples:
  xsmill convert bracket.nc --dialect haas --setup vise.json -o bracket.gcode
  xsmill convert bracket.nc --dialect haas --m6 --g43 -o bracket.ngc    # for LinuxCNC`,
    )
    .action(run);
}

async function run(file: string, options: OfflineOptions & ConvertOptions & { output?: string }): Promise<void> {
  const { m6, g43 } = options;
  const output = options.output === "-" ? undefined : options.output;
  const context = loadContext(options);
  if (context.dialect.turning)
    throw new Failure(
      `${context.dialect.name} is a lathe's dialect, and only a mill's program can be converted.`,
      WRONG_USAGE,
    );
  const job = openJob(file, context);
  const inputs = new Set([job.programs.pathOf(job.name), options.setup, options.machine]);
  const programs: Programs = {
    names: () => job.programs.names(),
    open(name) {
      if (job.programs.textOf(name) === undefined) inputs.add(job.programs.pathOf(name));
      return job.programs.open(name);
    },
  };
  const draft = new DraftFile();
  try {
    const warnings = convert({ ...job, programs }, draft, { m6, g43, trustsSetup: options.setup !== undefined });
    for (const warning of warnings)
      console.error(describeDiagnostic({ ...warning, message: `warning: ${warning.message}` }, job.programs));
    if (output !== undefined) return save(draft, output, [...inputs]);
    for (const chunk of draft.chunks()) if (!(await print(chunk))) return;
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    const stale =
      output !== undefined && existsSync(output)
        ? `\n${harmless(output)} is as it was before, and is not this program.`
        : "";
    throw new Failure(describeDiagnostic(error, job.programs) + stale, REFUSED);
  } finally {
    draft.close();
    job.source.close();
  }
}

/** Under another name first, so that a full disk or a crash leaves no half program under this one. */
function save(draft: DraftFile, output: string, inputs: (string | undefined)[]): void {
  const real = (path: string | undefined): string | undefined => (path && existsSync(path) ? realpathSync(path) : path);
  const isDevice = existsSync(output) && !statSync(output).isFile();
  const path = isDevice ? output : real(output)!;
  if (!isDevice)
    refuseToOverwrite(
      path,
      inputs.map((input) => (input?.startsWith("/dev/") ? input : real(input))),
    );
  const part = isDevice ? path : `${path}.${process.pid}.part`;
  writing(output, () => {
    const descriptor = openSync(part, "w");
    try {
      try {
        for (const chunk of draft.chunks()) writeFileSync(descriptor, chunk);
        if (!isDevice) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      if (!isDevice) renameSync(part, path);
    } finally {
      if (!isDevice) rmSync(part, { force: true });
    }
  });
}
