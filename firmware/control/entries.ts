// The commands that only enter a value: offsets, overrides, switches, spindle and coolant. And the checks on any value.
import { AXIS_NAMES, type Machine } from "../machine/machine.ts";
import type { Point } from "../machine/setup.ts";
import type { Interpreter } from "../machining/interpreter.ts";
import { TOOL_DIAMETER, TOOL_LENGTH, WORK } from "../machining/tables.ts";
import { DOOR, KIND_FEED, KIND_RAPID } from "../motion/engine.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import type { Rig, Switches } from "./rig.ts";

const Z = 2;
const FARTHEST = 1e6;
const LAST_ROW = 999;
/** These change what has been read ahead, so they cannot change during a job. */
const PROVING = ["dryRun", "lockZ", "lockMST"];

export function within(value: unknown, low: number, high: number, name: string): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  throw new Refusal(`${name} must be a number from ${low} to ${high}.`);
}

export function whole(value: unknown, low: number, high: number, name: string): number {
  if (Number.isInteger(within(value, low, high, name))) return value as number;
  throw new Refusal(`${name} must be a whole number.`);
}

export function axisNamed(name: unknown, machine: Machine): number {
  const axis = [...AXIS_NAMES].indexOf(name as string);
  if (machine.axes[axis]) return axis;
  throw new Refusal(
    `This machine's axes are ${[...AXIS_NAMES].filter((_, i) => machine.axes[i]).join(", ")}. Name one of them.`,
  );
}

export function axesOf(point: Point | undefined, machine: Machine): [axis: number, value: number][] {
  const entries = typeof point === "object" && point ? Object.entries(point) : [];
  if (entries.length === 0) throw new Refusal("Give a value for at least one axis.");
  return entries.map(([name, value]) => [axisNamed(name, machine), within(value, -FARTHEST, FARTHEST, name)]);
}

/** Returns false for a command of another kind. A change to a table counts from the next block that is read. */
export function enter(rig: Rig, interpreter: Interpreter, command: Command, inJob: boolean): boolean {
  const { axes, accessories, machine } = rig;
  const { cnc } = interpreter;
  const { tables, frame, modes } = cnc;
  const length = (value: unknown, name: string): number => within(value, -FARTHEST, FARTHEST, name);
  switch (command.do) {
    case "override": {
      const [feed, rapid, spindle] = [
        within(command.feed ?? axes.overrides[KIND_FEED], 0.01, 2, "The feed override"),
        within(command.rapid ?? axes.overrides[KIND_RAPID], 0.01, 1, "The rapid override"),
        within(command.spindle ?? accessories.override, 0.1, 2, "The spindle override"),
      ];
      if (spindle !== accessories.override && axes.geared)
        throw new Refusal("The spindle's speed cannot change in a thread or a tap. Wait for the pass to end.");
      axes.overrides[KIND_FEED] = feed;
      axes.overrides[KIND_RAPID] = rapid;
      if (spindle !== accessories.override) accessories.setOverride(spindle);
      return true;
    }
    case "switch": {
      const changes = Object.entries(command).filter(([name]) => name !== "do");
      for (const [name, on] of changes) {
        if (!Object.hasOwn(rig.switches, name) || typeof on !== "boolean")
          throw new Refusal(`The switches are ${Object.keys(rig.switches).join(", ")}, and each is true or false.`);
        if (inJob && PROVING.includes(name) && on !== rig.switches[name as keyof Switches])
          throw new Refusal("Dry run and the lock-outs cannot change during a job. Let it end, or abort it.");
      }
      Object.assign(rig.switches, Object.fromEntries(changes));
      return true;
    }
    case "spindle": {
      const { direction } = command;
      const rpm = within(command.rpm ?? accessories.rpm, 0, FARTHEST, "The spindle speed");
      if (!["cw", "ccw", "off"].includes(direction)) throw new Refusal("The spindle's direction is cw, ccw or off.");
      if (direction !== "off") refuseUnsafeSpindle(rig);
      // During a hold the program's wish stands, and comes back on a start.
      if (inJob && direction === "off") accessories.spindle.stop();
      else if (inJob) accessories.spindle.run(direction === "cw" ? 1 : -1, rpm);
      else accessories.setSpindle((modes.spindle = direction), (modes.rpm = rpm));
      return true;
    }
    case "coolant":
      if (inJob) accessories.switchCoolant(!!command.flood, !!command.mist);
      else accessories.setCoolant((modes.flood = !!command.flood), (modes.mist = !!command.mist));
      return true;
    case "touchWork":
    case "setWork": {
      const row = whole(command.work ?? modes.work, 1, LAST_ROW, "The work offset");
      const here = axes.position();
      for (const [axis, value] of axesOf(command.do === "setWork" ? command.offset : command.reads, machine)) {
        const touched = here[axis] - value - frame.shift[axis] - frame.tool[axis];
        tables.setAxis(WORK, row, axis, command.do === "setWork" ? value : touched);
      }
      interpreter.refresh();
      return true;
    }
    case "touchTool": {
      const tool = whole(command.tool ?? rig.prompt?.tool ?? cnc.tool, 1, LAST_ROW, "The tool");
      tables.set(TOOL_LENGTH, tool, axes.position()[Z] - length(command.reads, "Z") - frame.work[Z] - frame.shift[Z]);
      return true;
    }
    case "setTool": {
      const tool = whole(command.tool, 1, LAST_ROW, "The tool");
      const sizes = [command.length, command.diameter].map((size) =>
        size === undefined ? size : length(size, "A tool's size"),
      );
      [TOOL_LENGTH, TOOL_DIAMETER].forEach((column, i) =>
        tables.set(column, tool, sizes[i] ?? tables.get(column, tool)),
      );
      return true;
    }
    default:
      return false;
  }
}

function refuseUnsafeSpindle({ axes, accessories, machine }: Rig): void {
  if (accessories.spindle.fault) throw new Refusal(accessories.spindle.fault);
  if (machine.door.stopsSpindle && axes.engine.inputs & DOOR) throw new Refusal("The door is open. Close it first.");
}
