// Why a job waits, when that takes more than two lines to say or wants an answer. Only START goes on.
import { Refusal } from "../../control/alarm.ts";
import type { Prompt } from "../../control/rig.ts";
import { CAUTION } from "../draw/theme.ts";
import { readNumber } from "../format.ts";
import type { Panel } from "../panel.ts";
import { TextScreen } from "../widgets/text.ts";

const HINTS = { number: "Type a number, then press START.", key: "Type one character, then press START." };

export class PromptScreen extends TextScreen {
  readonly explains = true;
  readonly hint: string;
  readonly types: boolean;

  constructor(
    panel: Panel,
    private readonly prompt: Prompt,
  ) {
    super(panel, prompt.wants ? "The program asks" : "Waiting", prompt.text, CAUTION);
    this.hint = prompt.wants ? HINTS[prompt.wants] : "START goes on. RESET gives the job up.";
    this.types = prompt.wants !== undefined;
  }

  get done(): boolean {
    return this.panel.controller.prompt !== this.prompt;
  }

  start(): boolean {
    const { panel, prompt } = this;
    if (!prompt.wants) return false;
    panel.submit((text) => {
      if (prompt.wants === "key" && text.length !== 1) throw new Refusal(HINTS.key);
      panel.controller.command({ do: "start", answer: prompt.wants === "key" ? text.charCodeAt(0) : readNumber(text) });
    });
    return true;
  }
}
