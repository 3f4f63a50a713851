// Starting in the middle: where a job was cut short, at a line, or at a tool.
import { Refusal } from "../../control/alarm.ts";
import type { Command } from "../../control/commands.ts";
import { readNumber } from "../format.ts";
import type { Panel } from "../panel.ts";
import type { Screen } from "../screen.ts";
import { MenuScreen } from "../widgets/menu.ts";
import { RunScreen } from "./run.ts";

/** Nothing moves yet: the controller reads up to the place, describes its way there, and waits for START. */
export function restart(panel: Panel, command: Extract<Command, { do: "run" | "resumeCheckpoint" }>): void {
  const program = command.do === "run" ? command.program : panel.controller.memory.checkpoint?.program;
  panel.controller.command({ ...command, waits: true });
  panel.store.choose(program!);
  panel.goTo(() => new RunScreen(panel));
}

export function restartMenu(panel: Panel): Screen {
  const { memory } = panel.controller;
  const from = (label: string, key: "fromLine" | "fromTool") => (): void => {
    const program = panel.neededProgram;
    panel.ask(label, (text) => restart(panel, { do: "run", program, [key]: readNumber(text) }));
  };
  return new MenuScreen("Start midway", () => [
    {
      label: "Where the job stopped",
      value: memory.checkpoint ? `line ${memory.checkpoint.line}` : "none",
      hint: memory.checkpoint ? `Goes on with ${memory.checkpoint.program}. After a power cut, home first.` : "",
      choose() {
        if (!memory.checkpoint) throw new Refusal("No job was cut short.");
        restart(panel, { do: "resumeCheckpoint" });
      },
    },
    {
      label: "At a line",
      hint: "Counted from the top of the file, as the editor does.",
      choose: from("Line", "fromLine"),
    },
    { label: "At a tool", hint: "At the first change to that tool.", choose: from("Tool", "fromTool") },
  ]);
}
