// What every screen has round it: the state and the title above; the input line, or a message, and the soft keys below.
import { SCREEN_WIDTH, SHIFTED_KEYS } from "../board/pendant.ts";
import type { State } from "../control/commands.ts";
import type { Glass } from "./draw/glass.ts";
import {
  ACCENT,
  BAR,
  CENTRE,
  CURSOR,
  DANGER,
  DIM,
  HEADER_HEIGHT,
  LINE_TOP,
  LIT,
  MARGIN,
  PLAIN,
  RAISED,
  RIGHT,
  SOFT_KEY_HEIGHT,
  SOFT_KEY_TOP,
  TINY,
  TINY_COLUMNS,
  TITLE,
  WARNING,
  CAUTION,
  BAD,
  COLUMNS,
  type Style,
} from "./draw/theme.ts";
import { wrap } from "./format.ts";
import type { InputLine } from "./input-line.ts";
import type { Panel } from "./panel.ts";
import type { SoftKeys } from "./screen.ts";

const STATES: Record<State, readonly [string, Style]> = {
  idle: ["READY", RAISED],
  homing: ["HOMING", CURSOR],
  jogging: ["JOG", CURSOR],
  checking: ["CHECK", CURSOR],
  running: ["RUN", LIT],
  holding: ["HOLD", WARNING],
  held: ["HOLD", WARNING],
  away: ["AWAY", WARNING],
  resuming: ["START", LIT],
  stopping: ["STOP", WARNING],
  alarm: ["ALARM", DANGER],
};
const NOT_HOMED = ["NO HOME", WARNING] as const;
const SOFT_KEY_WIDTH = 53;
const LINE_WIDTH = SCREEN_WIDTH - 2 * MARGIN;

/** The same number of fields each time, so that a change in one band never moves the others in the frame's list. */
export function paintChrome(glass: Glass, panel: Panel, shifted: boolean): void {
  const { controller, top } = panel;
  const [state, style] =
    controller.state === "idle" && controller.rig.limits.untrusted ? NOT_HOMED : STATES[controller.state];
  const program = (controller.inJob ? (controller.job.name ?? "MDI") : panel.program) ?? "";
  glass.field(0, 0, 64, HEADER_HEIGHT, state, style | CENTRE);
  glass.field(64, 0, 148, HEADER_HEIGHT, ` ${top.title}`, TITLE);
  glass.field(212, 0, 108, HEADER_HEIGHT, `${program} `, BAR | TINY | RIGHT);
  paintLine(glass, panel);
  paintSoftKeys(glass, top.softKeys?.() ?? [], shifted);
}

function paintLine(glass: Glass, panel: Panel): void {
  const { input, message, controller, top } = panel;
  const { alarm, prompt } = controller;
  if (message) paintText(glass, message.text, message.style);
  else if (input.active) paintInput(glass, input);
  else if (alarm && !top.explains) paintText(glass, alarm.message, BAD);
  else if (prompt && !top.explains) paintText(glass, prompt.text, CAUTION);
  else paintText(glass, top.hint ?? "", DIM);
}

function paintText(glass: Glass, text: string, style: Style): void {
  const lines = text.length > TINY_COLUMNS ? wrap(text, TINY_COLUMNS, 2) : undefined;
  glass.field(MARGIN, LINE_TOP, LINE_WIDTH, 12, lines?.[0] ?? "", style | TINY);
  glass.field(MARGIN, LINE_TOP + 12, LINE_WIDTH, 12, lines?.[1] ?? text, style | TINY);
  glass.field(MARGIN, LINE_TOP + 24, 0, 0, "", PLAIN);
}

/** A long text slides, so that the cursor stays in view. */
function paintInput(glass: Glass, { text, cursor, question, suggested }: InputLine): void {
  const label = `${question?.label ?? ""}>`;
  const labelWidth = 8 * (label.length + 1);
  const first = Math.max(0, cursor - (COLUMNS - label.length - 3));
  glass.field(MARGIN, LINE_TOP + 4, labelWidth, 16, label, ACCENT);
  glass.field(
    MARGIN + labelWidth,
    LINE_TOP + 4,
    LINE_WIDTH - labelWidth,
    16,
    text.slice(first),
    suggested ? DIM : PLAIN,
  );
  glass.field(MARGIN + labelWidth + 8 * (cursor - first), LINE_TOP + 20, 8, 2, "", CURSOR);
}

function paintSoftKeys(glass: Glass, keys: SoftKeys, shifted: boolean): void {
  for (let index = 0; index < 6; index++) {
    const key = keys[index];
    const label = shifted ? SHIFTED_KEYS[index] : key ? key.label : "";
    const style = shifted ? WARNING : !key ? BAR : key.on ? LIT : RAISED;
    const x = 2 + index * SOFT_KEY_WIDTH;
    glass.field(x, SOFT_KEY_TOP, SOFT_KEY_WIDTH - 2, SOFT_KEY_HEIGHT, label, style | TINY | CENTRE);
  }
}
