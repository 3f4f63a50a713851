// A trace by the firmware bundle on XS, a batch at a time as firmware/trace gives it on Node.
import { TraceEvents } from "../../firmware/trace/events.ts";
import type { Diagnostic } from "../cli/diagnostic.ts";
import type { FileJob } from "../cli/offline.ts";
import { rehearse } from "../run/rehearsal.ts";
import { loadPrograms } from "./load.ts";
import { VirtualMill } from "./mill.ts";
import { Operator } from "./operator.ts";

export class XsTrace {
  error: Diagnostic | undefined;
  readonly #mill = new VirtualMill({});
  #text = "";
  #done = false;

  /** `machineData` is what the machine file holds, if there is one. */
  constructor(job: FileJob, machineData: unknown, fromLine: number | undefined) {
    const mill = this.#mill;
    const operator = new Operator(mill);
    const { overrun, onceAt } = rehearse(job);
    job.source.close();
    if (overrun) {
      const events = new TraceEvents("mm", new Float64Array(), job.name);
      events.error((this.error = overrun));
      this.#text = events.take();
      this.#done = true;
      return;
    }
    // With no machine file of its own, the firmware starts only its service port.
    mill.flash.delete("machine.json");
    const program = loadPrograms(mill, job);
    operator.onEvent = ({ event }) => (this.#done ||= event === "traced");
    operator.onTrace = (line) => {
      this.#text += `${line}\n`;
      if (line.startsWith('{"type":"error"')) this.error = { program: job.name, column: 0, ...JSON.parse(line) };
    };
    mill.powerOn();
    const setup = { ...job.setup, programs: undefined };
    const { dialect, maxBlocks } = job;
    operator.request({
      do: "trace",
      program,
      dialect: dialect.name,
      setup,
      machine: machineData,
      fromLine,
      maxBlocks,
      onceAt,
    });
  }

  next(): string | undefined {
    if (!this.#done) this.#mill.advanceUntil(() => this.#done, 5);
    const text = this.#text;
    this.#text = "";
    return this.#done && !text ? undefined : text;
  }
}
