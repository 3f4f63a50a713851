// What the controller's procedures share: the machine's parts, the operator's switches, and the way to ask for help.
import type { Board, Hardware } from "../board/board.ts";
import type { Machine } from "../machine/machine.ts";
import type { PanelTimer } from "../machining/toolpath.ts";
import { Travel } from "../motion/travel.ts";
import { Accessories } from "./accessories.ts";
import type { Procedure } from "./alarm.ts";
import { Axes } from "./axes.ts";
import { Limits } from "./limits.ts";

export interface Switches {
  singleBlock: boolean;
  optionalStop: boolean;
  blockSkip: boolean;
  /** Every feed and rapid runs at the machine's dry-run rate. */
  dryRun: boolean;
  /** Z stays where it is. */
  lockZ: boolean;
  /** Spindle, coolant, outputs and tool changes are left out. */
  lockMST: boolean;
}

/** Why a job waits for the operator. A start goes on, after an answer if `wants` is set. */
export interface Prompt {
  readonly reason: "hold" | "door" | "spindle" | "block" | "stop" | "tool" | "input" | "dialect" | "file";
  readonly text: string;
  readonly wants?: "number" | "key";
  /** The answer is to come from the serial port. */
  readonly serial?: boolean;
  /** The tool to load. */
  readonly tool?: number;
  /** After a jog, the tool does not go back down. */
  readonly staysUp?: boolean;
  answer?: number;
}

/** Something that a panel or a link may want to show. */
export type Notice = {
  readonly type: "message" | "warning";
  readonly text: string;
  readonly line?: number;
  readonly serial?: boolean;
};

export class Rig {
  readonly axes: Axes;
  readonly accessories: Accessories;
  readonly limits: Limits;
  readonly travel: Travel;
  readonly switches: Switches = {
    singleBlock: false,
    optionalStop: false,
    blockSkip: false,
    dryRun: false,
    lockZ: false,
    lockMST: false,
  };
  /** Set by a job that wants to wait, and cleared when the operator starts it again. */
  prompt: Prompt | undefined;
  /** A tap is in the work, and its procedure must go on through a hold or an abort. */
  tapping = false;
  /** Where the probe tripped in each stroke of the last `probe` command, once all have succeeded. */
  touches: readonly Float64Array[] | undefined;
  /** Set to have the next poll come at once. */
  busy = false;
  /** Set from a key until its answer is all on the display. Reading then waits, for as long as look-ahead has plenty. */
  answering = false;
  /** In seconds, for a program that reads them. The bookkeeper keeps them. */
  timers: (timer: PanelTimer) => number = () => 0;
  /** As of this poll, and since the one before. */
  nowMs = 0;
  elapsedMs = 0;
  /** How much of that the timer's polls were left out for. */
  restedMs = 0;

  constructor(
    readonly board: Board,
    readonly hardware: Hardware,
    readonly machine: Machine,
    readonly notify: (notice: Notice) => void,
  ) {
    this.axes = new Axes(hardware.pulses, machine, board.growChord);
    this.accessories = new Accessories(machine, hardware);
    this.limits = new Limits(machine, this.axes.engine);
    this.travel = new Travel(machine);
  }

  /** Holds the job until the operator starts it again. Returns the answer, if one was wanted. */
  *ask(prompt: Prompt): Procedure<number> {
    this.prompt = prompt;
    while (this.prompt === prompt) yield;
    return prompt.answer ?? 0;
  }

  /** Waits for so much running time, or until `done`. Time spent in a hold does not count. */
  *wait(seconds: number, done = (): boolean => false): Procedure {
    for (let leftMs = 1000 * seconds; leftMs > 0 && !done(); leftMs -= this.elapsedMs) yield;
  }
}
