// The present alarm with its way out, the alarms of the past, and the last messages.
import type { AlarmCode } from "../../control/alarm.ts";
import type { Page } from "../draw/page.ts";
import { ACCENT, DANGER, DIM, GOOD, PLAIN, ROWS } from "../draw/theme.ts";
import { capitalised, showTime } from "../format.ts";
import type { Panel, Work } from "../panel.ts";
import { editKey } from "../programs/editor.ts";
import type { Screen, SoftKeys } from "../screen.ts";
import { TextScreen } from "../widgets/text.ts";
import { homeMenu } from "./home.ts";
import { JogScreen } from "./jog.ts";

const HEADINGS: Record<AlarmCode, string> = {
  emergency: "Emergency stop",
  limit: "Limit switch",
  lostSync: "Tap out of step",
  homing: "Homing failed",
  program: "Error in the program",
  probe: "Probing failed",
  tap: "Tapping failed",
  thread: "Threading failed",
  output: "Output not fitted",
  storage: "Storage fault",
};
const PAST_PER_PAGE = 4;

export class AlarmScreen implements Screen {
  readonly title = "Alarm";
  readonly explains = true;
  /** One that came up by itself goes with its alarm, unless the machine has yet to be homed. */
  private readonly raised: boolean;

  constructor(private readonly panel: Panel) {
    this.raised = panel.controller.alarm !== undefined;
  }

  get done(): boolean {
    const { alarm, rig } = this.panel.controller;
    return this.raised && !alarm && !rig.limits.untrusted;
  }

  get hint(): string {
    return this.panel.controller.alarm ? "RESET clears the alarm, once its cause has gone." : "";
  }

  paint(page: Page): void {
    const { alarm, rig, memory } = this.panel.controller;
    if (alarm) {
      const { place } = alarm;
      page.row(0, ` ${HEADINGS[alarm.code]}`, DANGER);
      if (place)
        page.row(
          1,
          `Line ${place.line}${place.column ? `, column ${place.column}` : ""} of ${place.program || "MDI"}`,
          ACCENT,
        );
      return void page.paragraph(2, capitalised(alarm.message));
    }
    page.row(0, "There is no alarm.", GOOD);
    const { untrusted } = rig.limits;
    const next = untrusted
      ? `The position of ${rig.limits.namesOf(untrusted)} is in doubt. JOG off a switch if need be, then HOME.`
      : "";
    const row = page.paragraph(2, next, PLAIN, 3);
    if (memory.unsaved) page.paragraph(row + 1, `Changes are not being stored. ${memory.unsaved}`, DIM, ROWS - row - 1);
  }

  softKeys(): SoftKeys {
    const { panel } = this;
    const { alarm, rig } = panel.controller;
    const lost = !alarm && rig.limits.untrusted !== 0;
    return [
      alarm && { label: "RESET", press: () => panel.controller.command({ do: "reset" }) },
      lost && { label: "HOME", press: () => panel.open(homeMenu(panel)) },
      lost && { label: "JOG", press: () => panel.open(new JogScreen(panel)) },
      editKey(panel, alarm?.place),
      { label: "MESSAGES", press: () => panel.open(messages(panel)) },
      { label: "HISTORY", press: () => panel.work("Reading the history", history(panel, 0)) },
    ];
  }
}

function messages(panel: Panel): Screen {
  const lines = panel.links.service.messages.map(({ type, line, text }) => {
    return `${line ? `Line ${line}` : "Note"}${type === "warning" ? ", warning" : ""}: ${text}`;
  });
  return new TextScreen(panel, "Messages", lines.reverse().join("\n\n") || "There have been no messages.");
}

/** Newest first, a few at a time. */
function* history(panel: Panel, first: number): Work {
  const { history, counters } = panel.controller.memory;
  const entries: string[] = [];
  let count = 0;
  for (const { seconds, message, program, line } of history.entries()) {
    if (++count > first + PAST_PER_PAGE) break;
    const ago = showTime(Math.max(0, counters.powerOnSeconds - seconds));
    if (count > first)
      entries.push(`${count}. ${ago} ago${line ? `, ${program || "MDI"}:${line}` : ""}\n${capitalised(message)}`);
    yield;
  }
  if (panel.top instanceof HistoryScreen) panel.close();
  panel.open(new HistoryScreen(panel, entries, first, count > first + PAST_PER_PAGE));
}

class HistoryScreen extends TextScreen {
  readonly hint = "Times count only while the power is on.";

  constructor(
    panel: Panel,
    entries: readonly string[],
    private readonly first: number,
    private readonly more: boolean,
  ) {
    super(panel, "Past alarms", entries.join("\n\n") || "There have been no alarms.");
  }

  override softKeys(): SoftKeys {
    const { panel, first } = this;
    const turn = (to: number) => (): void => panel.work("Reading the history", history(panel, to));
    return [
      first > 0 && { label: "NEWER", press: turn(first - PAST_PER_PAGE) },
      this.more && { label: "OLDER", press: turn(first + PAST_PER_PAGE) },
      ...super.softKeys().slice(2),
    ];
  }
}
