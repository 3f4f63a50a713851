// The system variables that the mill and the lathe share.
import type { Task } from "../../../machining/codes.ts";
import { TOOL_FEED_SECONDS, TOOL_LIFE_COUNT, TOOL_LIFE_LIMIT } from "../../../machining/tool-life.ts";
import type { PanelSwitch, PanelTimer } from "../../../machining/toolpath.ts";
import { ProgramError } from "../../../program/error.ts";
import { LETTERS } from "../../../program/letters.ts";
import { ARGUMENT_LETTERS } from "./arguments.ts";
import { commentOf, FIRST_OUTPUT, OUTPUTS, setOutput, stop } from "./machine.ts";
import { differences, type Haas, type Run } from "./modes.ts";
import { panelRules, setLockBits, suppressSingleBlock } from "./panel.ts";
import { axisRun, scratch, scratchRun, tableRun, workRun, zeroRun } from "./runs.ts";
import { parameterOf, settingValue } from "./settings.ts";

/** Row 0 of a volatile table of points: the last probe's result, less the work offset and shifts. */
export const PROBED = "probed";
/** Rows 1 and 2 count M30s. */
export const PART_COUNTS = "haasParts";
export const TOOL_TOTAL_SECONDS = "toolTotalSeconds";
export const TOOL_PEAK_LOAD = "toolPeakLoad";
export const TOOL_LOAD_LIMIT = "toolLoadLimit";
/** What a program's write has added to each timer, by variable. */
const TIMER_SHIFTS = "haasTimer";
export const TIMED_TOOLS = 100;

function one(first: number, read: Run["read"], write?: (cnc: Haas, value: number) => Task | void): Run {
  return { first, count: 1, read, write: write && ((cnc, _, value) => write(cnc, value)) };
}

/** A write shifts what this variable reads, and leaves the machine's own timer alone. */
function timer(first: number, item: PanelTimer, perSecond: number, kept: "tables" | "volatile"): Run {
  const tick = (seconds: number): number => (Math.floor(seconds * 50 + 1e-6) * perSecond) / 50;
  return one(
    first,
    (cnc) => tick(cnc.sense({ type: "panel", item })) + (cnc[kept].get(TIMER_SHIFTS, first) ?? 0),
    function* (cnc, value): Task {
      const answer = yield { type: "panel", line: cnc.flow.line, item };
      cnc.store(cnc[kept], TIMER_SHIFTS, first, value - tick(answer.value));
    },
  );
}

function panelSwitch(first: number, item: PanelSwitch): Run {
  return one(
    first,
    (cnc) => cnc.sense({ type: "panel", item }),
    function* (cnc, value) {
      const lock = value !== 0 && panelRules(cnc).locks[item];
      if (lock) throw new ProgramError(`the switch of #${first} is locked out by ${lock}. Turn that OFF first.`);
      yield { type: "panel", line: cnc.flow.line, item, set: value !== 0 };
    },
  );
}

function raiseAlarm(cnc: Haas, value: number): never {
  const number = Math.round(value);
  if (number < 1 || number > 999) throw new ProgramError(`#3000 cannot raise alarm ${number}. Give 1 to 999.`);
  throw new ProgramError(`alarm ${1000 + number}: ${commentOf(cnc).slice(0, 34) || "raised by the program"}`);
}

function stopWithMessage(cnc: Haas): void {
  const text = commentOf(cnc).slice(0, 15);
  if (text) cnc.act({ type: "message", text });
  stop(cnc, text || undefined);
}

const pairs = (a: number, b: number, c: number): number => (a % 100) * 10_000 + b * 100 + c;
const today = (now = new Date()): number => pairs(now.getFullYear(), now.getMonth() + 1, now.getDate());
const timeOfDay = (now = new Date()): number => pairs(now.getHours(), now.getMinutes(), now.getSeconds());

/** On a mill it follows the spindle and not the tip, so the tool's length is in it. On a lathe it is the tip's. */
export function workPosition({ frame, dialect }: Haas, position: Float64Array, axis: number): number {
  return position[axis] - frame.origin[axis] + (dialect.turning ? 0 : frame.tool[axis]);
}

export const systemVariables: readonly Run[] = [
  axisRun(5001, (cnc, axis) => cnc.frame.toProgram(axis, cnc.position) * differences(cnc).axisUnit(cnc, axis)),
  axisRun(5021, (cnc, axis) => cnc.position[axis]),
  axisRun(5041, (cnc, axis) => workPosition(cnc, cnc.position, axis)),
  axisRun(5061, (cnc, axis) => cnc.volatile.getAxis(PROBED, 0, axis)),
  zeroRun(5067, 3),
  axisRun(5081, (cnc, axis) => cnc.frame.tool[axis]),
  workRun(5221, 1, 6),
  workRun(7001, 7, 20),
  workRun(14001, 7, 99),

  { first: 4001, count: 21, read: (cnc, index) => differences(cnc).groupCodes(cnc)[index + 1] ?? 0 },
  {
    first: 4101,
    count: 26,
    read: (cnc, index) =>
      ARGUMENT_LETTERS[index] === "G" ? 0 : cnc.lastWords[LETTERS.indexOf(ARGUMENT_LETTERS[index])],
  },

  { first: 1000, count: 64, read: (cnc, input) => cnc.sense({ type: "input", input, on: true, seconds: 0 }) },
  zeroRun(1064, 5),
  zeroRun(1080, 8),
  zeroRun(1090, 9),
  zeroRun(1264, 5),
  {
    ...scratchRun(FIRST_OUTPUT, OUTPUTS),
    write: (cnc, index, value) => setOutput(cnc, FIRST_OUTPUT + index, value !== 0),
  },

  one(3000, () => 0, raiseAlarm),
  timer(3001, "clock", 1000, "volatile"),
  timer(3002, "powerOn", 1 / 3600, "tables"),
  one(3003, (cnc) => Number(!cnc.modes.heedsSingleBlock), suppressSingleBlock),
  one(3004, (cnc) => cnc.modes.lockBits, setLockBits),
  one(3006, () => 0, stopWithMessage),
  one(3011, () => today()),
  one(3012, () => timeOfDay()),
  { ...timer(3020, "powerOn", 1, "tables"), write: undefined },
  timer(3021, "run", 1, "tables"),
  timer(3022, "move", 1, "tables"),
  timer(3023, "job", 1, "volatile"),
  timer(3024, "lastPart", 1, "volatile"),
  timer(3025, "lastPart", 1, "volatile"),
  one(3026, (cnc) => cnc.tool),
  one(3027, ({ modes }) => (modes.spindle === "off" ? 0 : modes.rpm)),
  panelSwitch(3030, "singleBlock"),
  // A program must not end the dry run that is there to prove it.
  { ...panelSwitch(3031, "dryRun"), write: undefined },
  panelSwitch(3032, "blockSkip"),
  panelSwitch(3033, "optionalStop"),
  tableRun(3901, 2, PART_COUNTS, false),

  tableRun(5401, TIMED_TOOLS, TOOL_FEED_SECONDS, false),
  tableRun(5501, TIMED_TOOLS, TOOL_TOTAL_SECONDS, false),
  tableRun(5601, TIMED_TOOLS, TOOL_LIFE_LIMIT, false),
  tableRun(5701, TIMED_TOOLS, TOOL_LIFE_COUNT, false),
  tableRun(5801, TIMED_TOOLS, TOOL_PEAK_LOAD, false),
  tableRun(5901, TIMED_TOOLS, TOOL_LOAD_LIMIT, false),

  { first: 6001, count: 277, read: (cnc, index) => settingValue(cnc, index + 1) },
  scratchRun(6996, 2),
  one(6998, (cnc) => parameterOf(cnc, scratch(cnc, 6996))),
  one(6999, (cnc) => (parameterOf(cnc, scratch(cnc, 6996)) >> scratch(cnc, 6997)) & 1),
  { first: 6501, count: 495, read: (cnc, index) => parameterOf(cnc, index + 1) },
];

export function countPart(cnc: Haas): void {
  for (const row of [1, 2]) cnc.store(cnc.tables, PART_COUNTS, row, (cnc.tables.get(PART_COUNTS, row) ?? 0) + 1);
}
