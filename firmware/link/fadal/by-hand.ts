// The Fadal commands that set home, go there, and run typed blocks. Each move waits for the operator's start.
import { Refusal } from "../../control/alarm.ts";
import { refuseUntrusted } from "../../control/interlocks.ts";
import { resetModes } from "../../dialects/fadal/ends.ts";
import type { Fadal } from "../../dialects/fadal/modes.ts";
import { HOME_ROW } from "../../dialects/fadal/position.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import type { Cnc } from "../../machining/cnc.ts";
import type { CommandLine, FadalCommand, FadalCommands, Output } from "./command-line.ts";

const MDI_PROMPT = "MDI";

export function isFadal({ dialect }: Cnc): boolean {
  return dialect.name.startsWith("fadal");
}

function fadalOf({ cnc }: CommandLine): Fadal {
  if (isFadal(cnc)) return cnc as Fadal;
  throw new Refusal("Only a Fadal has a home to set and go to. Choose its dialect in the machine file.");
}

export function fittedAxes({ cnc }: CommandLine): string[] {
  return [...AXIS_NAMES].filter((_, axis) => cnc.machine.axes[axis]);
}

/** Without `only`, for every axis. */
function setHome(summary: string, atMachineZero: boolean, only?: string): FadalCommand {
  return {
    fields: "",
    summary,
    run(line) {
      const { controller } = line;
      fadalOf(line);
      if (!atMachineZero) refuseUntrusted(controller.rig);
      const here = controller.rig.axes.position();
      const offset: Record<string, number> = {};
      for (const name of only ? [only] : fittedAxes(line))
        offset[name] = atMachineZero ? 0 : here[[...AXIS_NAMES].indexOf(name as "X")];
      controller.command({ do: "setWork", work: HOME_ROW, offset });
    },
  };
}

/** A rapid raises Z first and lowers it last. G28 turns a rotary axis the shorter way. */
function* goHome(line: CommandLine): Output {
  const cnc = fadalOf(line);
  const zeros = (names: string): string =>
    fittedAxes(line).reduce((words, name) => (names.includes(name) ? `${words}${name}0` : words), "");
  line.refuseToRun();
  resetModes(cnc);
  line.controller.job.takeUpOffsets();
  yield line.offer(`G90G0${zeros("XYZ")}${zeros("ABC") && `\nG91G28${zeros("ABC")}\nG90`}`);
}

function* takeBlock(line: CommandLine, text: string): Output {
  if (text.trim().toUpperCase() === "BYE") return yield* line.run(text);
  line.divert((next) => takeBlock(line, next));
  yield text.trim() === "" ? MDI_PROMPT : line.offer(text);
}

export const BY_HAND: FadalCommands = {
  HO: { fields: "", summary: "Reset the modes, and go home once START is pressed", run: goHome },
  MD: { fields: "", summary: "Run typed blocks, each once START is pressed", run: (line) => takeBlock(line, "") },
  SETCS: setHome("Put home back at machine zero", true),
  SETH: setHome("Make this position home", false),
  ...Object.fromEntries([..."XYZAB"].map((name) => [`SET${name}`, setHome(`Make this ${name} home`, false, name)])),
};
