// Everything that a panel or a link can tell the controller, and the states in which each is heard.
// Lengths are in millimetres and degrees, whatever units the operator sees.
import type { Point } from "../machine/setup.ts";
import type { ToolKey } from "../machining/layout.ts";
import type { Life } from "../machining/tool-life.ts";
import { Refusal } from "./alarm.ts";
import type { Counters } from "./memory.ts";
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
      /** The job ends after this line of the main program. */
      readonly toLine?: number;
      readonly onceAt?: number;
      /** As in StartPoint. */
      readonly waits?: boolean;
    }
  | { readonly do: "resumeCheckpoint"; readonly waits?: boolean }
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
  /**
   * Sets a work offset, by default the active one, so that the tool's position reads as given. With `withTool` that is
   * so under the loaded tool's entry in the table, even if it is not in force.
   */
  | { readonly do: "touchWork"; readonly reads: Point; readonly work?: number; readonly withTool?: boolean }
  /**
   * Sets a tool's length, by default the loaded one's, so that Z reads as given with that length applied; on a lathe,
   * its offset on `axis`. With `inMachine` it reads so under no work offset.
   */
  | {
      readonly do: "touchTool";
      readonly reads: number;
      readonly tool?: number;
      readonly axis?: string;
      readonly inMachine?: boolean;
    }
  | { readonly do: "setWork"; readonly work: number; readonly offset: Point }
  | ({ readonly do: "setTool"; readonly tool: number } & Readonly<Partial<Record<ToolKey, number>>>)
  /** One row, or else all. */
  | { readonly do: "clearTable"; readonly table: "work" | "tools" | "variables" | "life"; readonly row?: number }
  /** Feels for the work each way in turn, such as "X+", and comes back each time. The rig's `touches` has the result. */
  | { readonly do: "probe"; readonly toward: readonly string[]; readonly distance: number }
  /** Changes to a tool, and leaves it at the top. Only with `measure` does it go to the tool setter. */
  | { readonly do: "loadTool"; readonly tool: number; readonly measure?: boolean }
  /** Measures the loaded tool on the tool setter, and applies its length. */
  | { readonly do: "measureTool" }
  /** A dialect's setting, which then takes the place of the machine file's. */
  | { readonly do: "setSetting"; readonly name: string; readonly value: number | string }
  | { readonly do: "clearSetting"; readonly name: string }
  /** By its name in a program, such as #100 or V1. Without a value it is emptied. */
  | { readonly do: "setVariable"; readonly name: string; readonly value?: number }
  | ({ readonly do: "setLife"; readonly tool: number } & Partial<Life>)
  | { readonly do: "clearCounter"; readonly name: Exclude<keyof Counters, "powerOnSeconds"> }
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
  probe: IDLE,
  loadTool: IDLE,
  clearTable: IDLE,
  setSetting: IDLE,
  clearSetting: IDLE,
  setVariable: AT_REST,
  setLife: AT_REST,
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
