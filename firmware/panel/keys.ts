// What each key and the start button do, before and after the top screen has had its say.
import type { Key } from "../board/pendant.ts";
import { Refusal } from "../control/alarm.ts";
import { refuseUnheard } from "../control/commands.ts";
import { refuseToCut } from "../control/interlocks.ts";
import { HelpScreen } from "./help/help.ts";
import { PAGES } from "./pages.ts";
import type { Panel } from "./panel.ts";
import { provingSwitches } from "./run/options.ts";
import { PromptScreen } from "./run/prompt.ts";
import { reset } from "./run/reset.ts";
import { RunScreen } from "./run/run.ts";

const SOFT_KEYS = ["F1", "F2", "F3", "F4", "F5", "F6"];

export function pressKey(panel: Panel, key: Key, repeated: boolean): void {
  panel.changed = true;
  if (key === "SHIFT") return;
  panel.closeDone();
  const { top, input, jogging } = panel;
  panel.message = undefined;
  if (key === "RESET") return reset(panel);
  if (key === "HELP" && top.help) return top.help();
  if (Object.hasOwn(PAGES, key)) return (key === "HELP" ? openHelp : goTo)(panel, key as keyof typeof PAGES);
  if (key === "JOG-" || key === "JOG+") {
    if (!top.jogs) throw new Refusal("Nothing jogs from this screen. Press JOG first.");
    return jogging.press(key, panel.store.board.nowMs());
  }
  if (input.active && input.edit(key)) return;
  if (key === "ENTER" && input.question) return panel.submit(input.question.use);
  if (input.question && !SOFT_KEYS.includes(key)) return;
  // What was typed for one question must not pass for the answer to another.
  if (input.question) input.clear();

  if (repeated && top.jogs && (key === "LEFT" || key === "RIGHT")) return;
  if (top.key?.(key) || (top.jogs && jogging.pick(key))) return;
  if (SOFT_KEYS.includes(key)) {
    const soft = top.softKeys?.()[SOFT_KEYS.indexOf(key)];
    if (soft) soft.press();
  } else if (key === "ENTER" && top.enter) panel.submit((text) => top.enter!(text));
  else if (key === "BACK") panel.back();
  else if (key.length === 1 && (top.enter || top.types)) input.edit(key);
}

function goTo(panel: Panel, key: keyof typeof PAGES): void {
  panel.goTo(PAGES[key]);
}

function openHelp(panel: Panel): void {
  if (!panel.shows((screen) => screen instanceof HelpScreen)) panel.open(PAGES.HELP(panel));
}

export function pressStart(panel: Panel): void {
  const { controller, store } = panel;
  panel.changed = true;
  panel.message = undefined;
  panel.closeDone();
  if (!panel.task && panel.top.start?.()) return;
  if (controller.state === "held") {
    const { prompt } = controller;
    return prompt?.wants ? panel.open(new PromptScreen(panel, prompt)) : controller.command({ do: "start" });
  }
  if (controller.state === "running" || controller.state === "resuming") return;
  if (panel.task) throw new Refusal(`${panel.task.label} is not finished. Wait, or press BACK.`);
  if (panel.input.active) throw new Refusal("What you typed has not been entered. Press ENTER or BACK, then START.");
  if (controller.state === "idle" && panel.shows((screen) => screen.unsaved))
    throw new Refusal("There are changes that are not saved. Save them or leave them, then START.");
  const program = panel.neededProgram;
  // The operator must have picked what runs, and a file that has just arrived makes itself the active one.
  if (controller.state === "idle" && store.chosen !== program) {
    const question = `${program} has just arrived or been named over a port, and nobody has selected it here. Select it? START then runs it.`;
    return panel.confirm(question, "SELECT", () => store.choose(program));
  }
  const run = (): void => {
    if (panel.program !== program) throw new Refusal("Another program has become the active one. Press START again.");
    controller.command({ do: "run", program });
    if (!(panel.top instanceof RunScreen)) panel.goTo(PAGES.RUN);
  };
  const proving = provingSwitches(panel).join(", ");
  if (panel.top instanceof RunScreen || (panel.top.runs && !proving)) return run();
  // On any other screen the operator may mean something else by START, such as the line or the item under the cursor.
  refuseUnheard("run", controller.state);
  refuseToCut(controller.rig);
  panel.offer("Run", `${program} will run from its top.${proving && `\n\nStill on: ${proving}.`}`, run);
}
