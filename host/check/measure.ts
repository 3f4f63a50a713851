// Times a job on the virtual mill, as `xsmill run --fast` does, but in silence and only as far as asked.
import type { FileJob } from "../cli/offline.ts";
import type { MachineFile } from "../files/machine.ts";
import { FirmwareCrash } from "../virtual/crash.ts";
import { makeReady } from "../virtual/load.ts";
import { VirtualMill } from "../virtual/mill.ts";
import { Operator, Refused } from "../virtual/operator.ts";
import type { Measure, Reading } from "./cycle-time.ts";

/** Telling its status takes some of the processor's time, so the mill is seldom asked. */
const READING_EVERY_MS = 3000;

export function measurer(job: FileJob, { data, machine }: MachineFile): Measure {
  return (blocks, mostSeconds) => {
    try {
      return run({ ...job, machine }, new VirtualMill({ ...data, dialect: job.dialect.name }), blocks, mostSeconds);
    } catch (error) {
      if (error instanceof Refused || error instanceof FirmwareCrash) return undefined;
      throw error;
    }
  };
}

function run(job: FileJob, mill: VirtualMill, mostBlocks: number, mostSeconds: number): ReturnType<Measure> {
  const operator = new Operator(mill);
  const inputs = [...(job.setup.inputs ?? [])];
  const program = makeReady(operator, job);
  operator.request({ do: "run", program, onceAt: job.onceAt });
  const startMs = mill.nowMs;
  const readings: Reading[] = [];
  for (let seconds = 0; seconds < mostSeconds;) {
    const settled = operator.settle(READING_EVERY_MS);
    seconds = (mill.nowMs - startMs) / 1000;
    const { state, blocks, prompt } = operator.status();
    if (state === "alarm" || prompt?.reason === "spindle") return undefined;
    readings.push({ blocks, seconds });
    if ((settled && state === "idle") || blocks >= mostBlocks) return { readings, ended: settled && state === "idle" };
    if (state === "held") operator.request({ do: "start", answer: prompt?.wants && inputs.shift() });
  }
  return undefined;
}
