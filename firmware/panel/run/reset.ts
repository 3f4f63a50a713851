// The RESET key: it clears an alarm, stops whatever moves or turns, and asks before it throws a job away.
import type { Panel } from "../panel.ts";
import { ConfirmScreen, OfferScreen } from "../widgets/text.ts";
import { RPM_QUESTION } from "./manual.ts";

class AbortQuestion extends ConfirmScreen {
  constructor(panel: Panel, name: string) {
    const question = `Abort ${name}? The spindle and the coolant stop, and the program goes back to its top.\n\nRESET again aborts it. START goes on with it.`;
    super(panel, question, "ABORT", () => panel.controller.command({ do: "abort" }));
  }

  get done(): boolean {
    const { state } = this.panel.controller;
    return state !== "holding" && state !== "held" && state !== "away";
  }
}

export function reset(panel: Panel): void {
  const { controller, top } = panel;
  const { job, state } = controller;
  if (top instanceof AbortQuestion) return top.yes();
  // Nothing that was about to move or spin may be left one key away.
  if (top instanceof OfferScreen) panel.close();
  if (panel.input.question?.label === RPM_QUESTION) panel.input.clear();
  if (state === "alarm") return controller.command({ do: "reset" });
  if (!controller.inJob || job.name === undefined || state === "stopping") return controller.command({ do: "abort" });
  controller.command({ do: "hold" });
  panel.open(new AbortQuestion(panel, job.name));
}
