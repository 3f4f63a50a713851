// xsmill trace: interprets a program without motion, and prints its tool path as JSON.
import { type Command, Option } from "commander";
import { setFlagsFromString } from "node:v8";
import { Trace } from "../../firmware/trace/trace.ts";
import { XsTrace } from "../virtual/trace.ts";
import { describeDiagnostic } from "./diagnostic.ts";
import { Failure, REFUSED } from "./failure.ts";
import { addOfflineOptions, fromLineOption, loadContext, type OfflineOptions, openJob } from "./offline.ts";
import { print } from "./output.ts";

const STEPS_PER_WRITE = 200;

export function addTrace(xsmill: Command): void {
  addOfflineOptions(xsmill.command("trace"))
    .summary("print a program's tool path as JSON")
    .description("Print a program's tool path, one JSON object a line.")
    .argument("<file>", "the program, or - for standard input; its subprograms are looked for beside it")
    .addOption(
      new Option("--engine <name>", "who interprets: Node, or the firmware bundle on XS")
        .choices(["node", "xs"])
        .default("node"),
    )
    .addOption(fromLineOption())
    .addHelpText(
      "after",
      `
Positions are machine coordinates with every offset and compensation applied, in the
setup's units or else the machine's. Stops resume at once, and a probe never trips.
A refused program ends with an "error" event and exit status 1.

Example:
  xsmill trace bracket.nc --setup vise.json`,
    )
    .action(async (file: string, options: OfflineOptions & { engine: string; fromLine?: number }) => {
      const { engine, fromLine } = options;
      const context = loadContext(options);
      const job = openJob(file, context);
      const from = fromLine === undefined ? undefined : { line: fromLine };
      const trace =
        engine === "xs" ? new XsTrace(job, context.machineFile?.data, fromLine) : new Trace({ ...job, from });
      // Nothing is kept, but V8 would let 50 MB of printed numbers pile up over a long file before it collected them.
      setFlagsFromString("--semi-space-growth-factor=1 --heap-growing-percent=20");
      for (let text; (text = trace.next(STEPS_PER_WRITE)) !== undefined;) if (!(await print(text))) return;
      if (trace.error) throw new Failure(describeDiagnostic(trace.error, job.programs), REFUSED);
    });
}
