// The xsmill command: one subcommand a file, and one place that turns a failure into an exit status.
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { FirmwareCrash } from "../virtual/crash.ts";
import { Refused } from "../virtual/operator.ts";
import { addBuild } from "./build.ts";
import { addCheck } from "./check.ts";
import { addConfig } from "./config.ts";
import { addConsole } from "./console.ts";
import { addConvert } from "./convert.ts";
import { addDoctor } from "./doctor.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";
import { addFlash } from "./flash.ts";
import { addInit } from "./init.ts";
import { guardOutput } from "./output.ts";
import { addPlot } from "./plot.ts";
import { addPorts } from "./ports.ts";
import { addRun } from "./run.ts";
import { addSim } from "./sim.ts";
import { addTrace } from "./trace.ts";
import { addTransfers } from "./transfers.ts";

const { version } = createRequire(import.meta.url)("xsmill/package.json") as { version: string };

const xsmill = new Command("xsmill")
  .version(version, "--version", "print xsmill's version")
  .description("Run, check, plot and convert G-code on a virtual mill, and set up an xsmill controller.")
  .showHelpAfterError("(add --help to see the usage)")
  .exitOverride();

addRun(xsmill);
addCheck(xsmill);
addPlot(xsmill);
addConvert(xsmill);
addTrace(xsmill);
addInit(xsmill);
addBuild(xsmill);
addFlash(xsmill);
addSim(xsmill);
addTransfers(xsmill);
addConsole(xsmill);
addConfig(xsmill);
addPorts(xsmill);
addDoctor(xsmill);

guardOutput();
try {
  await xsmill.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else if (error instanceof Failure) {
    console.error(error.message);
    process.exitCode = error.status;
  } else if (error instanceof Refused || error instanceof FirmwareCrash) {
    console.error(error.message);
    process.exitCode = REFUSED;
  } else throw error;
}
