// The boundary between a program's meaning and the machine: moves, actions and questions, all in machine
// coordinates, millimetres and degrees. Above it nobody knows a motor; below it nobody knows a G code.
import { AXIS_COUNT } from "../machine/machine.ts";

export const RAPID = 0;
export const LINE = 1;
export const ARC = 2;

/** Bits of a rapid's shape. Each axis runs at its own top speed, and stops when it arrives. */
export const OWN_SPEEDS = 1;
/** Z moves alone: first when it rises, and last when it falls. */
export const Z_APART = 2;

/** The first and second axis of each plane, then the axis normal to it. */
export const PLANES = {
  XY: [0, 1, 2],
  ZX: [2, 0, 1],
  YZ: [1, 2, 0],
} as const;
export type Plane = keyof typeof PLANES;

/**
 * One move, from wherever the last one ended. The sender reuses the record, so a receiver copies what it keeps.
 * XS finds a property by walking a list, so the fields that every block touches come first.
 */
export class Move {
  readonly to = new Float64Array(AXIS_COUNT);
  kind: typeof RAPID | typeof LINE | typeof ARC = RAPID;
  line = 0;
  /** Millimetres a minute along X, Y and Z; degrees a minute when only A, B and C move. On a rapid, a limit or 0. */
  feed = 0;
  /** Come to rest at the end. */
  exactStop = false;
  /** The program's own path tolerance (G64 P), or -1 for the machine's. */
  toleranceMm = -1;
  /** Feed override does not apply. */
  fixedFeed = false;
  /** Above zero, the feed follows the spindle: `feed` is this times the programmed speed. */
  mmPerRev = 0;
  /** A thread, which also has `fixedFeed`: the move follows the encoder at `mmPerRev`, from one angle on every pass. */
  geared = false;
  /** That angle. It counts only on the first of a run of geared moves. */
  startDegrees = 0;
  program = "";
  /** OWN_SPEEDS and Z_APART. The outbox sends each leg as a move of its own, so a receiver sees only 0. */
  shape = 0;

  // Arcs only. The radius and every axis outside the plane change evenly with the angle.
  plane: Plane = "XY";
  centerU = 0;
  centerV = 0;
  /** Radians, positive from the plane's first axis toward its second; any number of turns. */
  sweep = 0;

  /** For a receiver that keeps the move. */
  copy(): Move {
    return Object.assign(new Move(), this, { to: this.to.slice() });
  }
}

export type SpindleDirection = "cw" | "ccw" | "off";

/** The spindle follows X, so that the work passes the tool at this speed. */
export interface SurfaceSpeed {
  readonly mmPerMinute: number;
  /** The machine X at which the tool is on the spindle's axis. */
  readonly axisX: number;
  readonly maxRpm: number;
}

/** The spindle swings by `rpm` either way, once in `seconds`, so that chatter cannot build up. */
export interface Variation {
  readonly rpm: number;
  readonly seconds: number;
  readonly maxRpm: number;
}

/** What happens at a place on the path, between two moves. */
export type Action = { readonly line: number } & (
  | { readonly type: "dwell"; readonly seconds: number }
  | {
      readonly type: "spindle";
      readonly direction: SpindleDirection;
      readonly rpm: number;
      readonly surface?: SurfaceSpeed;
      readonly variation?: Variation;
    }
  | { readonly type: "coolant"; readonly flood: boolean; readonly mist: boolean }
  /** A momentary output also goes off when the program is stopped. */
  | { readonly type: "output"; readonly output: number; readonly on: boolean; readonly momentary?: true }
  /** Only without a machine file: a code whose hardware is taken to be there. */
  | { readonly type: "equipment"; readonly code: string; readonly text: string }
  | { readonly type: "tool"; readonly tool: number }
  /** With `serial`, the text is for the serial port and not for the screen. */
  | { readonly type: "message"; readonly text: string; readonly serial?: boolean }
  | { readonly type: "warning"; readonly text: string }
  /** With `staysUp`, a tool that was jogged away is not brought down again. A "position" question must follow. */
  | { readonly type: "stop"; readonly optional: boolean; readonly text?: string; readonly staysUp?: boolean }
  | { readonly type: "end" }
);

/** The operator's switches, which read 1 or 0. */
export type PanelSwitch = "singleBlock" | "optionalStop" | "blockSkip" | "dryRun";
/** In seconds: since power-up; all time switched on, running and moving; this job and the last finished one. */
export type PanelTimer = "clock" | "powerOn" | "run" | "move" | "job" | "lastPart";

/** What the program cannot go on without. The machine finishes every move sent so far, then answers. */
export type Question = {
  readonly line: number;
  /** An expression reads the answer, so the path may depend on it. */
  readonly sensed?: true;
} & (
  | {
      /** Feed toward `to` until the sensor changes to `contact`. The answer's value is 1 if it did, else 0. */
      readonly type: "probe";
      readonly to: Float64Array;
      readonly feed: number;
      readonly sensor: "probe" | "toolSetter";
      readonly contact: boolean;
    }
  | {
      /** Wait up to `seconds` (0: not at all) for an input to be `on`. The value is its last state, 1 or 0. */
      readonly type: "input";
      readonly input: number | "probe";
      readonly on: boolean;
      readonly seconds: number;
    }
  | {
      /** The value is the number that the operator types, or the ASCII code of one key. */
      readonly type: "prompt";
      readonly text: string;
      readonly wants: "number" | "key";
      /** The answer is to come from the serial port. */
      readonly serial?: boolean;
      /** It may be asked while cutter compensation still holds back the move before it. */
      readonly early?: boolean;
    }
  | {
      /** Tap rigidly to `to` and back. The spindle is then left as the program had it. */
      readonly type: "tap";
      readonly to: Float64Array;
      readonly mmPerRev: number;
      readonly direction: "cw" | "ccw";
      readonly rpm: number;
      readonly outRpm: number;
    }
  | {
      /** A tool change comes next. The value is 1 if the machine's changer program may make it, else 0. */
      readonly type: "changer";
      readonly tool: number;
    }
  | {
      /** The tool change is over, by hand or by program. Tell where it has left the machine. */
      readonly type: "changed";
    }
  | {
      /** A code is about to work other equipment. The value is 1 if it may, and 0 under a lock-out. */
      readonly type: "equipment";
    }
  | {
      /** Put the operator's overrides back to 100%. A restart that passes this leaves them. */
      readonly type: "clearOverrides";
    }
  | {
      /** Only wait for the spindle to do as it was last told. */
      readonly type: "spindle";
    }
  | {
      /** The value is a timer's or a switch's. A switch is first put to `set`, if that is given. */
      readonly type: "panel";
      readonly item: PanelSwitch | PanelTimer;
      readonly set?: boolean;
    }
  | {
      /** Only wait, and tell where the machine is. */
      readonly type: "position";
    }
);

export interface Answer {
  readonly value: number;
  /** Where the machine stands; the next move starts here. */
  readonly position: Float64Array;
  /** After a probe: where the sensor changed, a little before `position`. */
  readonly tripped?: Float64Array;
  /** No machine was there to ask, as in a trace: a probe that must trip is then a warning, and the program goes on. */
  readonly offline?: boolean;
}

/** The receiver of a tool path. Either method may refuse by throwing a ProgramError. */
export interface ToolPath {
  move(move: Move): void;
  act(action: Action): void;
  /** Read after a move. A short cut for the lines that follow it, until any other move or action. */
  readonly chord?: Chord;
}

/** Joins short lines into one. */
export interface Chord {
  /** Takes a move that is like the last but for its X, Y and Z, and is from the next line; or returns false. */
  extend(x: number, y: number, z: number): boolean;
}

/** One step of the interpreter sends at most this many moves, so a receiver knows how much room to keep. */
export const MOVES_PER_STEP = 8;
