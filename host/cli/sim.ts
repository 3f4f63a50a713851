// xsmill sim: a virtual mill that keeps real time, with its pendant on a page and its serial port on TCP.
import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Command } from "commander";
import { findDialect } from "../../firmware/dialects/registry.ts";
import { MACHINE_FILE } from "../../firmware/storage/machine-file.ts";
import { nameProblem } from "../../firmware/storage/names.ts";
import { RECORDS_FOLDER } from "../../firmware/storage/record-file.ts";
import { loadBenchLathe, loadBenchMill } from "../files/machine.ts";
import { LiveMill } from "../virtual/live.ts";
import { setUp } from "../virtual/load.ts";
import { VirtualMill } from "../virtual/mill.ts";
import { Bench } from "../web/bench.ts";
import { openBrowser } from "../web/browser.ts";
import { Preview } from "../web/preview.ts";
import { servePage } from "../web/server.ts";
import { showroomSetter, showroomSetup } from "../web/showroom.ts";
import { onFile, readBytes, wholeNumber } from "./connection.ts";
import { harmless } from "./diagnostic.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";
import { addOfflineOptions, type Context, loadContext, type OfflineOptions, openJob } from "./offline.ts";

const FLASH_BYTES = 64 << 20;

interface SimOptions extends OfflineOptions {
  readonly listen?: number;
  readonly pagePort?: number;
  readonly state?: string;
  readonly open?: boolean;
}

export function addSim(xsmill: Command): void {
  const port = wholeNumber(0, 65_535);
  addOfflineOptions(xsmill.command("sim"), "the one in --state, or a typical bench mill or lathe")
    .summary("work a virtual mill from its pendant, in a browser")
    .description("Start a virtual mill, homed and idle, with its pendant on a page. It runs until Ctrl-C.")
    .argument("[file]", "a program to store and select; its subprograms are looked for beside it")
    .option("--page-port <port>", "serve the page on this TCP port of 127.0.0.1 (default: any free one)", port)
    .option("--listen <port>", "offer its RS-232 port on this TCP port of 127.0.0.1; 0 picks one", port)
    .option("--state <folder>", "keep its flash in this folder")
    .option("--no-open", "open no browser")
    .addHelpText(
      "after",
      `
Examples:
  xsmill sim examples/knob.nc
  xsmill sim examples/haas-lathe/handle-stud.nc --dialect haas-lathe
  xsmill sim --listen 2323 --state flash --no-open`,
    )
    .action(sim);
}

async function sim(file: string | undefined, options: SimOptions): Promise<void> {
  const { listen, pagePort = 0 } = options;
  const bench = startBench(file, options);
  const { live } = bench;
  const serial = listen === undefined ? undefined : await live.listen(listen).catch(portRefused(listen));
  try {
    const page = await servePage(bench, pagePort).catch(portRefused(pagePort));
    const stop = new AbortController();
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
    const { protocol } = live.mill.machine.serial;
    const cable = serial && `tcp://127.0.0.1:${(serial.address() as AddressInfo).port}`;
    console.log(`${cable ? `The serial port speaks ${protocol} at ${cable}\n` : ""}The pendant is at ${page.address}`);
    if (options.open) openBrowser(page.address, () => console.error("No browser would start. Open that address."));
    await live.run(stop.signal).finally(page.close);
  } finally {
    serial?.close().emit("close");
  }
}

/** A mill that is switched on, with the program selected. Time stands still until it is run. */
export function startBench(file: string | undefined, options: SimOptions): Bench {
  const { live, context } = build(options);
  const bench = new Bench(live, context.dialect, context.maxBlocks);
  const program = file === undefined ? undefined : store(bench, file, context);
  live.powerOn();
  live.mill.serial.read();
  if (context.setup.blockDelete) live.operator.request({ do: "switch", blockSkip: true });
  if (program !== undefined) bench.select(program);
  return bench;
}

function build(options: SimOptions): { live: LiveMill; context: Context } {
  const { state, setup, dialect, listen, maxBlocks } = options;
  const kept = state !== undefined && existsSync(join(state, MACHINE_FILE)) ? join(state, MACHINE_FILE) : undefined;
  const machine = options.machine ?? kept;
  const loaded = loadContext(
    { dialect, setup, machine, maxBlocks },
    findDialect(dialect ?? "")?.turning ? loadBenchLathe : loadBenchMill,
  );
  // A sender or a setup counts on the bench machine as xsmill run has it.
  const showroom = [machine, setup, listen].every((option) => option === undefined);
  const context = {
    ...loaded,
    dialectNamed: loaded.dialectNamed || machine !== undefined,
    setup: showroom ? showroomSetup(loaded.dialect) : loaded.setup,
  };
  const mill = new VirtualMill({
    ...context.machineFile!.data,
    ...(showroom && showroomSetter(context.dialect, context.machine)),
    dialect: context.dialect.name,
  });
  const live = new LiveMill(mill);
  mill.flash.capacityBytes = FLASH_BYTES;
  setUp(mill, context);
  const given = [
    ...((options.machine ?? dialect) ? [MACHINE_FILE] : []),
    ...(setup ? [`${RECORDS_FOLDER}/tables`] : []),
  ];
  if (state !== undefined) onFile(state, () => live.mirror(state, given));
  return { live, context };
}

/** Stores the program, and those that it is seen to call. Returns its name. */
function store(bench: Bench, file: string, context: Context): string {
  const job = openJob(file, context);
  const { programs, name: main } = job;
  const problem = nameProblem(main);
  if (problem) throw new Failure(harmless(`${file} cannot name a program: ${problem}. Rename it.`), WRONG_USAGE);
  const preview = new Preview(job, bench);
  while (!preview.done) preview.advance(1000);
  const ran = new Set(Array.from(preview.programs, (name) => name.toLowerCase()));
  for (const name of new Set([...programs.names(), main])) {
    const text = programs.textOf(name);
    if (text !== undefined || name === main || ran.has(name.toLowerCase()))
      bench.shelf.put(name, text ?? readBytes(programs.pathOf(name)!));
  }
  return main;
}

function portRefused(port: number): (error: NodeJS.ErrnoException) => never {
  return ({ code }) => {
    throw new Failure(`Port ${port} cannot be opened (${code}). Choose another.`, WRONG_USAGE);
  };
}
