// From a command that starts a job to that job's procedure, or to the reason why it cannot start.
import type { StartPoint } from "../machining/start-point.ts";
import { whyNotText } from "../program/soundness.ts";
import type { Source } from "../program/source.ts";
import { textSource } from "../program/text-source.ts";
import { quoted } from "../storage/names.ts";
import { Refusal, type Procedure } from "./alarm.ts";
import type { Command } from "./commands.ts";
import { follow, wayTo } from "./going.ts";
import { refuseToCut, refuseToMeasure, refuseToResume } from "./interlocks.ts";
import type { Job } from "./job.ts";
import type { Memory } from "./memory.ts";
import type { Rig } from "./rig.ts";
import { startLoading, startProbing } from "./setting-up.ts";
import { measureLoaded } from "./toolchange.ts";
import { whole } from "./values.ts";

type Launch = Extract<
  Command,
  { do: "run" | "resumeCheckpoint" | "mdi" | "measureTool" | "probe" | "loadTool" | "goTo" }
>;

export function launch(rig: Rig, job: Job, memory: Memory, command: Launch): Procedure {
  const run = (name: string, from: StartPoint | undefined): Procedure => {
    refuseToCut(rig);
    // The checkpoint goes to the card only if one is in now.
    memory.lookForCard();
    const waits = "waits" in command && command.waits === true;
    return job.start(name, openProgram(memory, name), from && { ...from, waits });
  };
  const { cnc } = job.interpreter;
  const onceAt = command.do === "run" && command.onceAt;
  if (onceAt) cnc.goesRound = () => cnc.flow.line !== onceAt;
  else delete cnc.goesRound;
  switch (command.do) {
    case "run": {
      const { fromLine, fromTool } = command;
      const line = fromLine === undefined ? undefined : { line: whole(fromLine, 1, 2 ** 31, "The line") };
      const lastLine =
        command.toLine === undefined ? 0 : whole(command.toLine, line?.line ?? 1, 2 ** 31, "The last line");
      const procedure = run(
        command.program,
        fromTool === undefined ? line : { tool: whole(fromTool, 0, 999, "The tool") },
      );
      job.lastLine = lastLine;
      return procedure;
    }
    case "resumeCheckpoint":
      refuseToResume(rig, memory);
      return run(memory.checkpoint!.program, memory.checkpoint);
    case "mdi":
      refuseToCut(rig);
      return job.start(undefined, textSource(String(command.text)));
    case "measureTool":
      refuseToMeasure(rig, cnc.tool);
      // An empty MDI line makes it a job, which can be held and aborted like any other.
      job.start(undefined, textSource(""));
      return measureLoaded(rig, job.interpreter);
    case "probe":
      return startProbing(rig, job, command);
    case "loadTool":
      return startLoading(rig, job, command);
    case "goTo": {
      const way = wayTo(rig, job.interpreter.cnc, command.position);
      job.start(undefined, textSource(""));
      return follow(rig, way);
    }
  }
}

export function openProgram(memory: Memory, name: unknown): Source {
  const source = typeof name === "string" ? memory.open(name) : undefined;
  if (!source) throw new Refusal("There is no program of that name. Check it against the list.");
  try {
    const why = whyNotText(source);
    if (why) throw new Refusal(`${quoted(name as string)}: ${why}`);
  } catch (error) {
    source.close();
    throw error;
  }
  return source;
}
