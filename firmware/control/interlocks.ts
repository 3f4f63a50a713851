// The conditions under which the machine may move, must hold, or has been stopped dead, each in the operator's words.
import type { Modes } from "../machining/modes.ts";
import { ALL_LIMITS, DOOR, EMERGENCY, HOLD_BUTTON, LOST_SYNC } from "../motion/engine.ts";
import { Alarm, Refusal } from "./alarm.ts";
import type { Memory } from "./memory.ts";
import type { Prompt, Rig } from "./rig.ts";

/** Also marks the position as in doubt. */
export function haltAlarm({ axes, limits }: Rig): Alarm {
  const { halted } = axes.engine;
  const then = "The motors may have slipped, so home the machine before it cuts again.";
  limits.noteHalt(halted);
  if (halted & EMERGENCY) return new Alarm("emergency", `Emergency stop. Release it and reset. ${then}`);
  if (halted & LOST_SYNC)
    return new Alarm(
      "lostSync",
      `The tap could not follow the spindle. Loosen it, reset, and check spindle.spinDown. ${then}`,
    );
  return new Alarm("limit", `${limits.namesOf(halted)} hit a limit switch. Reset, then jog off it. ${then}`);
}

export function holdCause({ axes, accessories }: Rig, inJob: boolean, jogging: boolean): Prompt | undefined {
  const { inputs } = axes.engine;
  const { fault } = accessories.spindle;
  if (inJob && fault && accessories.sign && !jogging) return { reason: "spindle", text: fault };
  if (inputs & DOOR && !jogging) return { reason: "door", text: "The door is open. Close it, then start." };
  if (inputs & HOLD_BUTTON || axes.interrupted) return { reason: "hold", text: "Feed hold. Start goes on." };
  return undefined;
}

/** Stops the spindle for an open door. Outside a job that is for good, as is a fault, so that no later start revives it. */
export function guardSpindle(rig: Rig, modes: Modes, inJob: boolean, jogging: boolean): void {
  const { axes, accessories, machine } = rig;
  const { fault } = accessories.spindle;
  const door = machine.door.stopsSpindle && axes.engine.inputs & DOOR;
  if (inJob) {
    // In a cut, the spindle turns on until the axes have stopped.
    if (door && (axes.still || jogging) && !rig.tapping) accessories.suspend();
  } else if (door || (fault && accessories.sign)) {
    if (fault && accessories.sign) rig.notify({ type: "warning", text: fault });
    accessories.stopAll(false);
    modes.spindle = "off";
    modes.flood = modes.mist = false;
  }
}

/** A hold waits for a thread's end, which comes only as the spindle turns. Nor can a thread be picked up halfway. */
export function guardThread({ accessories, axes, tapping }: Rig): void {
  const { fault, rpm } = accessories.spindle;
  if (fault && !rpm && !tapping && axes.geared) throw new Alarm("thread", `The spindle stopped in a thread. ${fault}`);
}

/** `inputs` are those that would hold the move at once. */
export function refuseToMove({ axes }: Rig, inputs: number): void {
  const active = axes.engine.inputs & inputs;
  if (active & DOOR) throw new Refusal("The door is open. Close it first.");
  if (active & HOLD_BUTTON) throw new Refusal("The hold button is pressed. Release it, or check its wiring.");
}

export function refuseUntrusted({ limits }: Rig): void {
  if (limits.untrusted)
    throw new Refusal(`The position of ${limits.namesOf(limits.untrusted)} is not known. Home the machine first.`);
}

export function refuseToMeasure(rig: Rig, tool: number): void {
  if (!rig.machine.toolChange.setter) throw new Refusal("There is no tool setter. Describe it in the machine file.");
  if (!tool) throw new Refusal("No tool is loaded. Name it first, with a tool change.");
  if (rig.switches.lockZ) throw new Refusal("Z is locked. Switch the lock off first.");
  refuseToCut(rig);
}

export function refuseToCut(rig: Rig): void {
  const { axes, limits, accessories } = rig;
  const pressed = axes.engine.inputs & ALL_LIMITS;
  refuseToMove(rig, DOOR | HOLD_BUTTON);
  refuseUntrusted(rig);
  if (pressed && rig.machine.hardLimits)
    throw new Refusal(`${limits.namesOf(pressed)} is on a limit switch. Jog off it first.`);
  if (accessories.spindle.fault && accessories.sign) throw new Refusal(accessories.spindle.fault);
}

export function refuseToResume({ limits }: Rig, memory: Memory): void {
  memory.lookForCard();
  if (!memory.checkpoint) throw new Refusal("There is no checkpoint: the last job came to its end.");
  if (memory.checkpointIsOld && limits.unlocated)
    throw new Refusal(
      `The position of ${limits.namesOf(limits.unlocated)} was lost with the power. Home the machine first, ` +
        "and give the position of any axis that has no switch.",
    );
}

/** Leaves the halt, if it may. */
export function refuseToReset({ axes, limits }: Rig, memory: Memory): void {
  if (axes.engine.inputs & EMERGENCY) throw new Refusal("The emergency stop is still pressed. Release it first.");
  memory.recover();
  if (memory.trouble) throw new Refusal(memory.trouble.message);
  limits.excusePressed();
  limits.poll(false);
  if (!axes.engine.recover()) throw new Refusal("An emergency stop or a limit has tripped again. Reset once more.");
}
