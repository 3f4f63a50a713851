// Brings what the controller has to say before the operator: alarms, prompts, warnings and a program's messages.
import type { Alarm } from "../control/alarm.ts";
import type { Notice, Prompt } from "../control/rig.ts";
import { ACCENT, CAUTION, TINY_COLUMNS } from "./draw/theme.ts";
import { wrap } from "./format.ts";
import type { Panel } from "./panel.ts";
import { AlarmScreen } from "./run/alarm.ts";
import { PromptScreen } from "./run/prompt.ts";

export class Attention {
  due = true;
  private alarm: Alarm | undefined;
  private prompt: Prompt | undefined;
  private news: Notice | undefined;

  constructor(private readonly panel: Panel) {}

  notice(notice: Notice | { readonly type: "state" }): void {
    this.due = true;
    // A message never hides a warning that has not been shown. The log has both.
    if (notice.type === "state" || notice.serial || (notice.type === "message" && this.news?.type === "warning"))
      return;
    this.news = notice;
  }

  follow(): void {
    const { panel, news } = this;
    const { alarm, prompt } = panel.controller;
    this.due = false;
    this.news = undefined;
    panel.changed = true;
    panel.closeDone();
    if (news) {
      // Nobody is at the keys for this, so it never takes the screen. The log has all of a long one.
      const warns = news.type === "warning";
      const text = news.line && warns ? `Line ${news.line}: ${news.text}` : news.text;
      panel.message = { text, style: warns ? CAUTION : ACCENT, untilMs: Infinity };
    } else if (prompt !== this.prompt || alarm !== this.alarm) panel.message = undefined;
    if (alarm && alarm !== this.alarm && !(panel.top instanceof AlarmScreen || panel.top.staysInAlarm))
      panel.open(new AlarmScreen(panel));
    const long = prompt && (wrap(prompt.text, TINY_COLUMNS).length > 2 || (panel.message && prompt.reason !== "hold"));
    if (prompt && prompt !== this.prompt && !prompt.serial && (prompt.wants || long))
      panel.open(new PromptScreen(panel, prompt));
    this.alarm = alarm;
    this.prompt = prompt;
  }
}
