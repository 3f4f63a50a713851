// What is measured on this computer: the virtual mill's meter and speed, and the interpreter's on Node.
import { createRequire } from "node:module";
import { findDialect } from "../firmware/dialects/registry.ts";
import { unlimitedMachine } from "../firmware/machine/read.ts";
import { textSource } from "../firmware/program/text-source.ts";
import { OfflineRun } from "../firmware/trace/offline.ts";
import { VirtualMill } from "../host/virtual/mill.ts";
import { Operator } from "../host/virtual/operator.ts";

/** Runs a program to its end, with the pendant on its run screen. */
export function runOnMill(
  machine: unknown,
  program: string,
): { instructions: number; underruns: number; timesRealTime: number } {
  const mill = new VirtualMill(machine);
  const operator = new Operator(mill);
  mill.flash.put("programs/part.nc", program);
  mill.powerOn();
  operator.request({ do: "trust" });
  const before = { instructions: mill.processor.instructions, ms: mill.nowMs, usage: process.cpuUsage() };
  operator.request({ do: "run", program: "part.nc" });
  operator.settle(3_600_000);
  const instructions = mill.processor.instructions - before.instructions;
  // Processor time, so that other work on this computer does not count.
  const { user, system } = process.cpuUsage(before.usage);
  const timesRealTime = (1000 * (mill.nowMs - before.ms)) / (user + system);
  const { state, alarm, prompt, underruns } = operator.status();
  if (state !== "idle") throw new Error(`the benchmark's program did not end: ${alarm?.message ?? prompt?.text}`);
  return { instructions, underruns, timesRealTime };
}

interface Toolpath {
  loadFromStringSync(text: string): unknown;
}

/** How many times as fast as gcode-toolpath the interpreter reads a program: the best of five turns each. */
export function traceSpeedup(program: string): number {
  const loaded = createRequire(import.meta.url)("gcode-toolpath");
  const Peer: new (receiver: object) => Toolpath = loaded.default ?? loaded;
  const moves = [0, 0];
  const ours = (): void => {
    const programs = { open: () => undefined, names: () => [] };
    const job = { dialect: findDialect("grbl")!, machine: unlimitedMachine(), setup: {}, programs, name: "part.nc" };
    const run = new OfflineRun({ ...job, source: textSource(program) }, { move: () => moves[0]++, act() {} });
    while (run.run(1000));
  };
  const theirs = (): unknown =>
    new Peer({ addLine: () => moves[1]++, addArcCurve: () => moves[1]++ }).loadFromStringSync(program);
  const best = [Infinity, Infinity];
  for (let turn = 0; turn < 10; turn++) {
    const started = performance.now();
    [ours, theirs][turn % 2]();
    best[turn % 2] = Math.min(best[turn % 2], performance.now() - started);
  }
  if (Math.abs(moves[0] / moves[1] - 1) > 0.001)
    throw new Error(`the two interpreters made ${moves.join(" and ")} moves`);
  return best[1] / best[0];
}
