// The commands that change no state: overrides, switches, spindle and coolant, the position, and requests for jogs.
import { AXIS_COUNT } from "../machine/machine.ts";
import type { Modes } from "../machining/modes.ts";
import { DOOR, HOLD_BUTTON, KIND_FEED, KIND_RAPID } from "../motion/engine.ts";
import { Refusal } from "./alarm.ts";
import type { Command } from "./commands.ts";
import { refuseToMove } from "./interlocks.ts";
import type { Jogger } from "./jog.ts";
import type { Rig, Switches } from "./rig.ts";
import { axesOf, axisNamed, whole, within } from "./values.ts";

const FASTEST = 1e6;
/** How far a continuous jog goes where no soft limit ends it. */
const ENDLESS = 10_000;
/** These change what has been read ahead, so they cannot change during a job. */
export const PROVING = ["dryRun", "lockZ", "lockMST"];

/** Returns false for a command of another kind. */
export function enter(rig: Rig, jogger: Jogger, modes: Modes, command: Command, inJob: boolean): boolean {
  const { axes, accessories, limits, machine } = rig;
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
      const rpm = within(command.rpm ?? accessories.rpm, 0, FASTEST, "The spindle speed");
      if (!["cw", "ccw", "off"].includes(direction)) throw new Refusal("The spindle's direction is cw, ccw or off.");
      if (direction !== "off") refuseUnsafeSpindle(rig);
      // During a hold the program's wish stands, and comes back on a start.
      if (inJob) accessories.turn(direction, rpm);
      else accessories.setSpindle((modes.spindle = direction), (modes.rpm = rpm));
      return true;
    }
    case "coolant":
      if (inJob) accessories.switchCoolant(!!command.flood, !!command.mist);
      else accessories.setCoolant((modes.flood = !!command.flood), (modes.mist = !!command.mist));
      return true;
    case "output": {
      const output = whole(command.output, 0, 99, "The output");
      if (rig.hardware.isOn(`output${output}`) === undefined)
        throw new Refusal(`Output ${output} is not fitted. Give it a pin in the machine file.`);
      accessories.setOutput(output, command.on === true);
      return true;
    }
    case "trust":
      for (const [axis, at] of command.position ? axesOf(command.position, machine) : []) axes.relabel(axis, at);
      limits.untrusted = limits.unlocated = 0;
      return true;
    case "jog": {
      const by = new Float64Array(AXIS_COUNT);
      for (const [axis, distance] of axesOf(command.by, machine)) by[axis] = distance;
      const longest = Math.max(...by.map(Math.abs));
      const scale = longest > ENDLESS || (command.continuous && longest) ? ENDLESS / longest : 1;
      const feed = within(command.feed ?? 60 * machine.jog.mmPerSecond, 0.01, FASTEST, "The feed");
      refuseToMove(rig, HOLD_BUTTON);
      jogger.add({ by: by.map((distance) => distance * scale), unitsPerSecond: feed / 60 });
      return true;
    }
    case "handwheel": {
      const axis = command.axis === undefined ? -1 : axisNamed(command.axis, machine);
      jogger.giveWheel(axis, axis < 0 ? 0 : within(command.step, 0.0001, 1, "The step"));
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
