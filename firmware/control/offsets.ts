// The operator's entries in the work and tool tables, and the moments in a job at which they are safe.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import { shownScale } from "../machining/dialect.ts";
import { layoutOf, TOOL_KEYS, toolOffset, type ToolColumn } from "../machining/layout.ts";
import { WORK } from "../machining/tables.ts";
import { ProgramError } from "../program/error.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import { refuseUntrusted } from "./interlocks.ts";
import type { Job } from "./job.ts";
import type { Rig } from "./rig.ts";
import { axesOf, axisNamed, length, whole } from "./values.ts";

type WorkCommand = Extract<Command, { do: "touchWork" | "setWork" }>;
type ToolCommand = Extract<Command, { do: "touchTool" | "setTool" }>;

const Z = 2;
const LAST_ROW = 999;

/** Returns whether the tool's tip is no longer where the program last took it to be. */
export function enterOffset(rig: Rig, job: Job, command: WorkCommand | ToolCommand, inJob: boolean): boolean {
  const { cnc } = job.interpreter;
  const { frame } = cnc;
  const origin = frame.origin.slice();
  const ofAnother = command.do === "setTool" && command.tool !== loadedTool(rig, cnc) && !job.restarting;
  // Moves that have been read ahead keep the old value, so the new one would come in at a place that nobody can foresee.
  if (inJob && !job.caughtUp && !ofAnother)
    throw new Refusal(
      "The moves ahead already use the old offsets. Abort, make the change, then start from this line; " +
        "or make it at a program stop or a tool change.",
    );

  if (command.do === "touchWork" || command.do === "touchTool") refuseUntrusted(rig);
  let resized = false;
  if (command.do === "touchWork" || command.do === "setWork") enterWork(rig, cnc, command, inJob);
  else resized = enterTool(rig, cnc, command);
  if (!inJob || job.caughtUp) {
    layoutOf(cnc).reloadTool?.(cnc);
    job.takeUpOffsets();
  }
  return resized || frame.origin[Z] !== origin[Z] || (cnc.dialect.turning === true && frame.origin[0] !== origin[0]);
}

/** At a tool change, the one that is asked for. */
export function loadedTool(rig: Rig, cnc: Cnc): number {
  return rig.prompt?.tool ?? cnc.tool;
}

/** The offset that programs will add for the loaded tool. The end of the last one may have cancelled it. */
export function offsetToCome(rig: Rig, cnc: Cnc, axis: number, inJob: boolean): number {
  const { dialect, frame } = cnc;
  const tool = loadedTool(rig, cnc);
  const inForce = frame.tool[axis];
  // A lathe's T word may name any row, and a job that has done without lengths will go on without.
  const settled = dialect.turning ? inForce && tool === cnc.tool : inJob && !dialect.expectsLengths && !inForce;
  if (!tool || settled || dialect.lengthRow?.(cnc) === -1) return inForce;
  return toolOffset(cnc, tool, axis) ?? (dialect.expectsLengths ? 0 : inForce);
}

/** The entries that a command would make in its row of the work table, by axis. */
export function workEntries(rig: Rig, cnc: Cnc, command: WorkCommand, inJob: boolean): [number, number][] {
  const scaled = (axis: number, shown: number): number => shown / shownScale(cnc.dialect, axis);
  if (command.do === "setWork")
    return axesOf(command.offset, rig.machine).map(([axis, shown]) => [axis, scaled(axis, shown)]);
  const here = rig.axes.position();
  const shift = shiftUnder(cnc, workRow(cnc, command));
  return axesOf(command.reads, rig.machine).map(([axis, shown]) => {
    const tool = command.withTool ? offsetToCome(rig, cnc, axis, inJob) : cnc.frame.tool[axis];
    return [axis, here[axis] - scaled(axis, shown) - shift[axis] - tool];
  });
}

function workRow({ modes, dialect }: Cnc, { work }: WorkCommand): number {
  return whole(work ?? modes.work, dialect.firstWork ?? 1, LAST_ROW, "The work offset");
}

function enterWork(rig: Rig, cnc: Cnc, command: WorkCommand, inJob: boolean): void {
  const { tables, frame } = cnc;
  const row = workRow(cnc, command);
  const entries = workEntries(rig, cnc, command, inJob);
  for (const [axis] of entries) ifRoom(() => tables.makeRoom(WORK + AXIS_NAMES[axis], row));
  for (const [axis, value] of entries) tables.setAxis(WORK, row, axis, value);
  if (command.do !== "touchWork" || !command.withTool || inJob) return;
  // What was counted goes into force, so that the position reads as given, and MDI agrees with it.
  const { reloadTool } = layoutOf(cnc);
  for (const [axis] of entries) {
    const counted = offsetToCome(rig, cnc, axis, inJob);
    if (counted === frame.tool[axis]) continue;
    if (reloadTool) reloadTool(cnc, cnc.tool);
    else frame.tool[axis] = counted;
  }
}

/** The entries that a command would make in its row of the tool table. A touch also clears the wear. */
export function toolEntries(rig: Rig, cnc: Cnc, command: ToolCommand): [ToolColumn, number][] {
  const { frame, dialect } = cnc;
  const columns = layoutOf(cnc).toolColumns(cnc);
  if (command.do === "setTool")
    return TOOL_KEYS.filter((key) => command[key] !== undefined).map((key) => {
      const column = columns.find((each) => each.key === key);
      if (!column) throw new Refusal(`A tool has no ${key} here. It has ${columns.map(({ key }) => key).join(", ")}.`);
      if (column.most) return [column, whole(command[key], 0, column.most, `The ${key}`)];
      return [column, length(command[key], "A tool's size") / toolScale(cnc, column)];
    });
  const axis = command.axis === undefined ? Z : axisNamed(command.axis, rig.machine);
  const along = columns.filter((column) => column.axis === axis);
  if (along.every(({ wear }) => wear))
    throw new Refusal(`No tool offset here is touched off in ${AXIS_NAMES[axis]}. Type its value in the tool table.`);
  const zero = command.inMachine ? 0 : frame.work[axis] + frame.shift[axis];
  const value = rig.axes.position()[axis] - length(command.reads, AXIS_NAMES[axis]) / shownScale(dialect, axis) - zero;
  return along.map((column) => [column, column.wear ? 0 : value]);
}

/** What a stored value is multiplied by in a command: a lathe's X is a diameter. */
export function toolScale({ dialect }: Cnc, { key }: ToolColumn): number {
  return key[0] === "x" ? shownScale(dialect, 0) : 1;
}

export function toolRow(cnc: Cnc, tool: unknown): number {
  return whole(tool, 1, Math.max(LAST_ROW, layoutOf(cnc).tools(cnc)), "The tool");
}

function enterTool(rig: Rig, cnc: Cnc, command: ToolCommand): boolean {
  const { tables } = cnc;
  const loaded = loadedTool(rig, cnc);
  const tool = toolRow(cnc, command.do === "touchTool" ? (command.tool ?? loaded) : command.tool);
  const entries = toolEntries(rig, cnc, command).filter(
    ([{ column, wear }, value]) => !wear || value !== (tables.get(column, tool) ?? 0),
  );
  for (const [{ column }] of entries) ifRoom(() => tables.makeRoom(column, tool));
  return followLength(cnc, loaded, () => {
    for (const [{ column }, value] of entries) tables.set(column, tool, value);
  });
}

/**
 * A length that is in force follows a change to its entry. Any other waits for the program to ask for it.
 * Returns whether the loaded tool's has changed.
 */
export function followLength(cnc: Cnc, loaded: number, change: () => void): boolean {
  const { frame } = cnc;
  const old = toolOffset(cnc, loaded, Z);
  change();
  const now = toolOffset(cnc, loaded, Z);
  if (old && frame.tool[Z] === old) frame.tool[Z] = now ?? 0;
  return now !== old;
}

/** The shift that would be in force with this row. */
function shiftUnder(cnc: Cnc, row: number): Float64Array {
  const { work } = cnc.modes;
  cnc.dialect.loadWork?.(cnc, row);
  const shift = cnc.frame.shift.slice();
  cnc.dialect.loadWork?.(cnc, work);
  return shift;
}

/** Words full tables as a Refusal. */
export function ifRoom(entry: () => void): void {
  try {
    entry();
  } catch (error) {
    throw error instanceof ProgramError ? new Refusal(`That was not entered: ${error.message}`) : error;
  }
}
