// The operator's entries that move no offset: settings, variables, tool life and counters. And the clearing of any table.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import { layoutOf, placeOfName, rowAt, type VariableRun } from "../machining/layout.ts";
import { accepts, wantedFor } from "../machining/settings.ts";
import { WORK, type Tables } from "../machining/tables.ts";
import { lifeColumns, TOOL_EXPIRED, TOOL_LIFE_COUNT, TOOL_LIFE_LIMIT } from "../machining/tool-life.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import type { Job } from "./job.ts";
import type { Memory } from "./memory.ts";
import { followLength, ifRoom, toolRow } from "./offsets.ts";
import { whole, within } from "./values.ts";

type Of<Name> = Extract<Command, { do: Name }>;

const LAST_ROW = 9999;
const LONGEST_SETTING = 40;
const LARGEST_VARIABLE = 1e12;
const LONGEST_LIFE_SECONDS = 6e6;
const MOST_USES = 99_999;
/** The time since the first power-up dates the alarms, so it is not among them. */
export const CLEARED_COUNTERS = [
  "parts",
  "runSeconds",
  "moveSeconds",
  "lastPartSeconds",
  "previousPartSeconds",
  "toolChanges",
] as const;

export function enterSetting(job: Job, command: Of<"setSetting" | "clearSetting">): void {
  const { cnc } = job.interpreter;
  const { name } = command;
  const short = (text: unknown): text is string => typeof text === "string" && text.length <= LONGEST_SETTING;
  if (!short(name) || !/^[A-Za-z0-9][\w ./-]*$/.test(name))
    throw new Refusal("Name the setting as the machine file does: by its Haas number or its Fadal name.");
  if (command.do === "clearSetting") for (const each of [name, name.toUpperCase()]) cnc.tables.clearSetting(each);
  else {
    const { value } = command;
    const { settings } = layoutOf(cnc);
    const known = Object.keys(settings).find((each) => each === name || each.toUpperCase() === name);
    if (!short(value) && !Number.isFinite(value))
      throw new Refusal(`A setting is a number, or a word of up to ${LONGEST_SETTING} letters.`);
    if (known && !accepts(cnc, settings[known], value))
      throw new Refusal(`The setting ${known} cannot be ${value}. Make it ${wantedFor(settings[known], cnc)}.`);
    ifRoom(() => cnc.tables.setSetting(name, value));
  }
  job.takeUpOffsets();
}

export function tablesOf(cnc: Cnc, run: VariableRun): Tables {
  return run.volatile ? cnc.volatile : cnc.tables;
}

export function enterVariable(job: Job, { name, value }: Of<"setVariable">, inJob: boolean): void {
  const { cnc } = job.interpreter;
  const { variables = [], partCounters = [] } = layoutOf(cnc);
  const runs = [...variables, ...partCounters];
  const place = typeof name === "string" ? placeOfName(runs, name) : -1;
  if (place < 0) throw new Refusal("There is no such variable to set. Name one as a program does, such as #100 or V1.");
  if (inJob && !job.caughtUp)
    throw new Refusal("The blocks ahead have been read with the old value. Change it at a program stop, or abort.");
  const { run, row } = rowAt(runs, place);
  const tables = tablesOf(cnc, run);
  if (value === undefined) return tables.clear(run.column, row, row);
  const checked = within(value, -LARGEST_VARIABLE, LARGEST_VARIABLE, "A variable");
  ifRoom(() => tables.set(run.column, row, checked));
}

/** A count of uses that is entered also ends a program's verdict that the tool is worn out. */
export function enterLife(cnc: Cnc, command: Of<"setLife">): void {
  const { tables } = cnc;
  const tool = toolRow(cnc, command.tool);
  const { used, allowed, secondsPerUnit } = lifeColumns(cnc);
  const time = (seconds: unknown): number | undefined =>
    seconds === undefined ? seconds : within(seconds, 0, LONGEST_LIFE_SECONDS, "A time in seconds") / secondsPerUnit;
  const count = (uses: unknown): number | undefined =>
    uses === undefined ? uses : whole(uses, 0, MOST_USES, "A number of uses");
  const pairs = [
    [used, time(command.seconds), allowed, time(command.allowedSeconds)],
    [TOOL_LIFE_COUNT, count(command.uses), TOOL_LIFE_LIMIT, count(command.allowedUses)],
  ] as const;
  ifRoom(() => {
    // A limit is worth nothing unless there is room to count toward it.
    for (const [column, value, limitColumn, limit] of pairs) {
      if (value !== undefined || limit) tables.set(column, tool, tables.get(column, tool) ?? 0);
      if (limit !== undefined) tables.makeRoom(limitColumn, tool);
    }
  });
  for (const [column, value, limitColumn, limit] of pairs) {
    if (value !== undefined) tables.set(column, tool, value);
    if (limit !== undefined) tables.set(limitColumn, tool, limit);
  }
  if (command.uses === undefined) return;
  tables.set(TOOL_EXPIRED, tool, undefined);
  if (cnc.countedAhead === tool) cnc.countedAhead = undefined;
}

export function clearCounter(memory: Memory, name: Of<"clearCounter">["name"]): void {
  if (!CLEARED_COUNTERS.includes(name)) throw new Refusal(`The counters are ${CLEARED_COUNTERS.join(", ")}. Name one.`);
  memory.counters[name] = 0;
  memory.saveCountersSoon();
}

/** Also gives the memory back. */
export function clearTable(job: Job, { table, row }: Of<"clearTable">): void {
  const { cnc } = job.interpreter;
  const layout = layoutOf(cnc);
  if (table === "variables") {
    if (row !== undefined) throw new Refusal("One variable is emptied by setVariable, without a value.");
    for (const run of layout.variables ?? []) tablesOf(cnc, run).clear(run.column, run.row, run.row + run.count - 1);
    return;
  }
  const columns = columnsOf(cnc, table);
  const only = row === undefined ? undefined : whole(row, 0, LAST_ROW, "The row");
  followLength(cnc, cnc.tool, () => {
    // A Fadal's home is no fixture, and goes only when it is named.
    for (const column of columns) cnc.tables.clear(column, only ?? 1, only);
  });
  if (only === undefined && table !== "life") for (const column of layout.entered ?? []) cnc.tables.clear(column);
  layout.reloadTool?.(cnc);
  job.takeUpOffsets();
}

function columnsOf(cnc: Cnc, table: unknown): string[] {
  const { used, allowed, total = used } = lifeColumns(cnc);
  if (table === "life") return [used, allowed, total, TOOL_LIFE_COUNT, TOOL_LIFE_LIMIT, TOOL_EXPIRED];
  if (table === "work") return Array.from(AXIS_NAMES, (name) => WORK + name);
  if (table !== "tools") throw new Refusal("The tables are work, tools, variables and life. Name one.");
  return layoutOf(cnc)
    .toolColumns(cnc)
    .map(({ column }) => column);
}
