// xsmill sim: a virtual mill that keeps real time, for senders, DNC software and the other commands to talk to.
import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import type { Command } from "commander";
import { nameProblem } from "../../firmware/storage/names.ts";
import { loadMachine } from "../files/machine.ts";
import { LiveMill } from "../virtual/live.ts";
import { VirtualMill } from "../virtual/mill.ts";
import { onFile, readBytes, wholeNumber } from "./connection.ts";
import { Failure, WRONG_USAGE } from "./failure.ts";

export function addSim(xsmill: Command): void {
  xsmill
    .command("sim")
    .description("Start a virtual mill, homed and idle, and run it until Ctrl-C.")
    .argument("[file]", "a program to store on it")
    .option("--machine <file>", "its machine file (default: the one in --state, or a typical bench mill)")
    .option(
      "--listen <port>",
      "offer its RS-232 port on this TCP port of 127.0.0.1; 0 picks one",
      wholeNumber(0, 65_535),
    )
    .option("--state <folder>", "keep its flash in this folder")
    .option("--no-open", "open no browser")
    .action(sim);
}

async function sim(
  file: string | undefined,
  { machine, listen, state }: { machine?: string; listen?: number; state?: string },
): Promise<void> {
  const kept = state !== undefined && existsSync(join(state, "machine.json")) ? join(state, "machine.json") : undefined;
  const mill = new VirtualMill(loadMachine(machine ?? kept).data);
  const live = new LiveMill(mill);
  mill.flash.capacityBytes = 64 << 20;
  if (state !== undefined) onFile(state, () => live.mirror(state, machine !== undefined));
  if (file !== undefined) {
    const problem = nameProblem(basename(file));
    if (problem) throw new Failure(`${file} cannot name a program: ${problem}. Rename it.`, WRONG_USAGE);
    mill.flash.put(`programs/${basename(file)}`, readBytes(file));
    mill.flash.changes++;
  }
  live.powerOn();
  mill.serial.read();
  const server = await (listen === undefined ? undefined : live.listen(listen))?.catch(
    (error: NodeJS.ErrnoException) => {
      throw new Failure(`Port ${listen} cannot be opened (${error.code}). Choose another.`, WRONG_USAGE);
    },
  );
  if (server)
    console.log(
      `The serial port speaks ${mill.machine.serial.protocol} at tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    );
  else console.error("The virtual mill is running. Add --listen PORT to talk to it.");
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  try {
    await live.run(stop.signal);
  } finally {
    server?.close().emit("close");
  }
}
