// Carries out a program's actions, once the tool has come to their place on the path.
import type { Cnc } from "../machining/cnc.ts";
import { SPINDLE_TOOL, TOOL_LENGTH } from "../machining/tables.ts";
import type { Action } from "../machining/toolpath.ts";
import type { Procedure } from "./alarm.ts";
import type { Rig } from "./rig.ts";
import { changeTool, changeTurningTool } from "./toolchange.ts";

/** What needs no stop. */
export function pass({ accessories, notify }: Rig, action: Action): void {
  if (action.type === "coolant") accessories.setCoolant(action.flood, action.mist);
  else if (action.type === "output") accessories.setOutput(action.output, action.on, action.momentary);
  else if (action.type === "message" || action.type === "warning") notify(action);
}

/** What the tool has stopped for. `onLoaded` is told as soon as a new tool is in the spindle. */
export function* perform(rig: Rig, cnc: Cnc, action: Action, onLoaded: (tool: number) => void): Procedure {
  const { accessories, axes, switches } = rig;
  switch (action.type) {
    case "dwell":
      return yield* rig.wait(action.seconds);
    case "spindle":
      accessories.surface = action.surface;
      accessories.variation = action.variation;
      accessories.setSpindle(action.direction, action.rpm);
      axes.program.setSpindleSign(accessories.sign);
      if (accessories.sign) yield* accessories.settle();
      return;
    case "tool": {
      const { tool } = action;
      const loaded = (): void => {
        cnc.tables.set(SPINDLE_TOOL, 0, tool);
        onLoaded(tool);
      };
      const length = yield* cnc.dialect.turning
        ? changeTurningTool(rig, tool, loaded, cnc)
        : changeTool(rig, tool, loaded);
      if (length !== undefined) cnc.tables.set(TOOL_LENGTH, tool, length);
      axes.restartProgram();
      return yield* accessories.restore();
    }
    case "stop": {
      const { optional, text = `Stopped at line ${action.line}. Start goes on.`, staysUp } = action;
      if (optional && !switches.optionalStop) return;
      yield* rig.ask({ reason: "stop", text, staysUp });
      if (staysUp) axes.restartProgram();
      return;
    }
    case "end":
      return accessories.stopAll(false);
  }
}
