// The operator's entries in the work, tool and settings tables, and the moments in a job at which they are safe.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Cnc } from "../machining/cnc.ts";
import { shownScale } from "../machining/dialect.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../machining/tables.ts";
import { ProgramError } from "../program/error.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import { refuseUntrusted } from "./interlocks.ts";
import type { Job } from "./job.ts";
import type { Rig } from "./rig.ts";
import { axesOf, length, whole } from "./values.ts";

type OffsetCommand = Extract<Command, { do: "touchWork" | "setWork" | "touchTool" | "setTool" }>;

const Z = 2;
const LAST_ROW = 999;
const LONGEST_SETTING = 40;

/** Returns whether the tool's tip is no longer where the program last took it to be. */
export function enterOffset(rig: Rig, job: Job, command: OffsetCommand, inJob: boolean): boolean {
  const { cnc } = job.interpreter;
  const { tables, frame, modes } = cnc;
  const loaded = rig.prompt?.tool ?? cnc.tool;
  const here = rig.axes.position();
  const origin = frame.origin.slice();
  // Moves that have been read ahead keep the old value, so the new one would come in at a place that nobody can foresee.
  if (inJob && !job.caughtUp && (command.do !== "setTool" || command.tool === loaded || job.restarting))
    throw new Refusal(
      "The moves ahead already use the old offsets. Abort, make the change, then start from this line; " +
        "or make it at a program stop or a tool change.",
    );

  if (command.do === "touchWork" || command.do === "touchTool") refuseUntrusted(rig);
  let resized = false;
  if (command.do === "touchWork" || command.do === "setWork") {
    const row = whole(command.work ?? modes.work, cnc.dialect.firstWork ?? 1, LAST_ROW, "The work offset");
    const shift = shiftUnder(cnc, row);
    const given = axesOf(command.do === "setWork" ? command.offset : command.reads, rig.machine);
    for (const [axis] of given) ifRoom(() => tables.makeRoom(WORK + AXIS_NAMES[axis], row));
    for (const [axis, shown] of given) {
      const value = shown / shownScale(cnc.dialect, axis);
      const touched = here[axis] - value - shift[axis] - frame.tool[axis];
      tables.setAxis(WORK, row, axis, command.do === "setWork" ? value : touched);
    }
  } else {
    if (cnc.dialect.turning)
      throw new Refusal("A lathe's tool has offsets in X and Z, and no length. Enter them from MDI, with G10 L10.");
    const touching = command.do === "touchTool";
    const tool = whole(touching ? (command.tool ?? loaded) : command.tool, 1, LAST_ROW, "The tool");
    const old = tables.get(TOOL_LENGTH, tool);
    const size = (value: unknown): number | undefined => (value === undefined ? value : length(value, "A tool's size"));
    const diameter = touching ? undefined : size(command.diameter);
    const long = touching
      ? here[Z] - length(command.reads, "Z") - frame.work[Z] - frame.shift[Z]
      : size(command.length);
    if (long !== undefined) ifRoom(() => tables.makeRoom(TOOL_LENGTH, tool));
    if (diameter !== undefined) ifRoom(() => tables.set(TOOL_DIAMETER, tool, diameter));
    if (long !== undefined) tables.set(TOOL_LENGTH, tool, long);
    resized = long !== undefined && long !== old && tool === loaded;
    // A length that is in force follows its entry. Otherwise the entry waits for the program to ask for it.
    if (resized && old && frame.tool[Z] === old) frame.tool[Z] = long!;
  }
  if (!inJob || job.caughtUp) job.takeUpOffsets();
  return resized || frame.origin[Z] !== origin[Z] || (cnc.dialect.turning === true && frame.origin[0] !== origin[0]);
}

/** The shift that would be in force with this row. */
function shiftUnder(cnc: Cnc, row: number): Float64Array {
  const { work } = cnc.modes;
  cnc.dialect.loadWork?.(cnc, row);
  const shift = cnc.frame.shift.slice();
  cnc.dialect.loadWork?.(cnc, work);
  return shift;
}

export function enterSetting(job: Job, name: unknown, value: unknown): void {
  const short = (text: unknown): text is string => typeof text === "string" && text.length <= LONGEST_SETTING;
  if (!short(name) || !/^[A-Za-z0-9][\w .-]*$/.test(name))
    throw new Refusal("Name the setting as the machine file does: by its Haas number or its Fadal name.");
  if (!short(value) && !Number.isFinite(value))
    throw new Refusal(`A setting is a number, or a word of up to ${LONGEST_SETTING} letters.`);
  ifRoom(() => job.interpreter.cnc.tables.setSetting(name, value as number | string));
  job.takeUpOffsets();
}

/** Words full tables as a Refusal. */
export function ifRoom(entry: () => void): void {
  try {
    entry();
  } catch (error) {
    throw error instanceof ProgramError ? new Refusal(`That was not entered: ${error.message}`) : error;
  }
}
