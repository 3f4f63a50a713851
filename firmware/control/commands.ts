// Everything that a panel or a link can tell the controller, and the states in which each is heard.
// Lengths are in millimetres and degrees, whatever units the operator sees.
import type { Point } from "../machine/setup.ts";
import { Refusal } from "./alarm.ts";
import type { Switches } from "./rig.ts";

export type State =
  | "idle"
  | "homing"
  | "jogging"
  | "checking"
  | "running"
  /** Braking for a hold. */
  | "holding"
  /** At rest in the middle of a job, for the reason that the prompt gives. */
  | "held"
  /** Jogging during a hold. */
  | "away"
  /** Starting the spindle again, and going back to the cut. */
  | "resuming"
  /** Braking for good: the job, jog or homing is over. */
  | "stopping"
  | "alarm";

export type Command =
  /** From a line, from a tool's change, or from the checkpoint; otherwise from the top. */
  /** An M99 on the line `onceAt` ends the program, where it would start it again. */
  | {
      readonly do: "run";
      readonly program: string;
      readonly fromLine?: number;
      readonly fromTool?: number;
      readonly onceAt?: number;
    }
  | { readonly do: "resumeCheckpoint" }
  | { readonly do: "mdi"; readonly text: string }
  | { readonly do: "check"; readonly program: string }
  /** Goes on from a hold, with the answer if the prompt wants one. */
  | { readonly do: "start"; readonly answer?: number }
  /** Also cancels a jog, homing or a check. */
  | { readonly do: "hold" }
  | { readonly do: "abort" }
  | { readonly do: "emergencyStop" }
  | { readonly do: "reset" }
  /** Some axes, such as "XY"; otherwise all. */
  | { readonly do: "home"; readonly axes?: string }
  /** Rapids to a machine position, clearing the work first: on a mill Z rises to its top. */
  | { readonly do: "goTo"; readonly position: Point }
  /** The operator vouches for the position, or gives it, in place of homing. */
  | { readonly do: "trust"; readonly position?: Point }
  /** By so much; with `continuous`, in that direction until a cancel. `feed` is a minute. */
  | { readonly do: "jog"; readonly by: Point; readonly feed?: number; readonly continuous?: boolean }
  | { readonly do: "cancelJog" }
  /** Without an axis, the wheel is off. */
  | { readonly do: "handwheel"; readonly axis?: string; readonly step?: number }
  | { readonly do: "override"; readonly feed?: number; readonly rapid?: number; readonly spindle?: number }
  | ({ readonly do: "switch" } & Partial<Switches>)
  | { readonly do: "spindle"; readonly direction: "cw" | "ccw" | "off"; readonly rpm?: number }
  | { readonly do: "coolant"; readonly flood: boolean; readonly mist: boolean }
  /** A numbered output, by hand. */
  | { readonly do: "output"; readonly output: number; readonly on: boolean }
  /** Sets a work offset, by default the active one, so that the tool's position reads as given. */
  | { readonly do: "touchWork"; readonly reads: Point; readonly work?: number }
  /** Sets a tool's length, by default the loaded one's, so that Z reads as given with that length applied. */
  | { readonly do: "touchTool"; readonly reads: number; readonly tool?: number }
  | { readonly do: "setWork"; readonly work: number; readonly offset: Point }
  | { readonly do: "setTool"; readonly tool: number; readonly length?: number; readonly diameter?: number }
  /** Measures the loaded tool on the tool setter, and applies its length. */
  | { readonly do: "measureTool" }
  /** A dialect's setting, which then takes the place of the machine file's. */
  | { readonly do: "setSetting"; readonly name: string; readonly value: number | string }
  | { readonly do: "clearParts" };

const IDLE = ["idle"] as const;
const AT_REST = ["idle", "held"] as const;
const BY_HAND = ["idle", "jogging", "held", "away"] as const;

/** A command that is not listed is heard in every state. */
export const HEARD_IN: Readonly<Partial<Record<Command["do"], readonly State[]>>> = {
  run: IDLE,
  resumeCheckpoint: IDLE,
  mdi: IDLE,
  check: IDLE,
  start: ["held"],
  reset: ["alarm", "idle"],
  home: IDLE,
  goTo: IDLE,
  trust: IDLE,
  output: IDLE,
  measureTool: IDLE,
  setSetting: IDLE,
  jog: BY_HAND,
  spindle: BY_HAND,
  coolant: [...BY_HAND, "running"],
  touchWork: AT_REST,
  touchTool: AT_REST,
  setWork: AT_REST,
  setTool: AT_REST,
};

export function refuseUnheard(command: Command["do"], state: State): void {
  if (!Object.hasOwn(HEARD_IN, command) || HEARD_IN[command]!.includes(state)) return;
  throw new Refusal(
    state === "alarm" ? "Clear the alarm first, with a reset." : `That cannot be done while the machine is ${state}.`,
  );
}
