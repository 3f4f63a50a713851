// Script's side of the pulse engine. The numbers and units here mirror native/pulse_private.h and pulse_script.c.
import type { PulseEngine } from "../board/board.ts";
import { AXIS_COUNT, MOTOR_COUNT, type Machine } from "../machine/machine.ts";
import { BACKLASH_SHARE, Drives, TICKS_PER_SLICE } from "./drives.ts";

// What governs a segment's speed. The first three each have an override.
export const KIND_RAPID = 0;
export const KIND_FEED = 1;
export const KIND_PER_REV = 2;
export const KIND_FIXED = 3;
export const KIND_THREAD = 4;
export const KIND_TAP = 5;

// The words of a segment.
export const LENGTH = 0;
export const ENTRY = 1;
export const EXIT = 2;
export const ACCEL = 3;
export const CURVE = 4;
export const FEED = 5;
export const TOP = 6;
export const KIND = 7;
export const SERIAL = 8;
export const SOURCE_LINE = 9;
export const END = 10;
export const BOW = 16;
export const START_ANGLE = 22;
export const SEGMENT_WORDS = 24;

// Input bits. Bit m below these is the limit switch of motor m.
export const ALL_LIMITS = 0xff;
export const PROBE = 1 << 8;
export const TOOL_SETTER = 1 << 9;
export const EMERGENCY = 1 << 10;
export const HOLD_BUTTON = 1 << 11;
export const DOOR = 1 << 12;
/** A cause of a halt that is no input: a tap fell behind its spindle. */
export const LOST_SYNC = 1 << 15;

export const PROGRAM_LANE = 0;
export const MANUAL_LANE = 1;
export const LANE_SEGMENTS = [128, 32] as const;

export const WHOLE = 2 ** 30;
export const ONE_STEP = 4096;
export const ONE_TURN = 2 ** 24;
/** With less planned time than this in hand, the engine asks for more. It must outlast a garbage collection. */
export const LOW_WATER_SECONDS = 0.04;

const DO_HOLD = 0;
const DO_CLEAR = 1;
const DO_LANE = 2;
const DO_OVERRIDE = 3;
const DO_WATCH = 4;
const DO_LATCH = 5;
const DO_MOTORS = 6;
const DO_POSITION = 7;
const DO_BACKLASH = 8;
const DO_HALT = 9;
const DO_RECOVER = 10;
const DO_READ = 11;
const DO_RETIME = 12;
const LATCH_ANY = 1 << 16;

const IS_LATCHED = AXIS_COUNT;
const IS_MOVING = IS_LATCHED + MOTOR_COUNT;
const IS_HOLDING = IS_MOVING + 1;
const IS_HALTED = IS_MOVING + 2;
const IS_INPUTS = IS_MOVING + 3;
const IS_LATCH_DONE = IS_MOVING + 4;
const IS_QUEUED = IS_MOVING + 5;
export const IS_ROOM = IS_MOVING + 6;
const IS_SLACK = IS_MOVING + 7;
const IS_SERIAL = IS_MOVING + 8;
const IS_LINE = IS_MOVING + 9;
const IS_SPEED = IS_MOVING + 10;
const IS_UNDERRUNS = IS_MOVING + 11;
const IS_DIRECTIONS = IS_MOVING + 12;

const SENSE_US = 100;

export class Engine {
  private readonly status = new Int32Array(32);
  readonly drives: Drives;
  // The engine's integers for one unit of length, speed, acceleration, speed squared and slack.
  readonly lengthScale: number;
  readonly speedScale: number;
  readonly accelScale: number;
  readonly squareScale: number;
  readonly slackScale: number;

  constructor(
    readonly pulses: PulseEngine,
    machine: Machine,
  ) {
    const { tickUs, directionSetupUs } = machine.stepping;
    const { topSpeed, sliceSeconds: slice, smoothingSlices } = (this.drives = new Drives(machine));
    this.lengthScale = 2 ** 16 / (topSpeed * slice);
    this.speedScale = WHOLE / topSpeed;
    this.accelScale = this.speedScale * slice;
    this.squareScale = WHOLE / topSpeed ** 2;
    this.slackScale = 256 / slice;

    const mask = (has: (i: number) => unknown): number =>
      machine.axes.reduce((bits, _, i) => (has(i) ? bits | (1 << i) : bits), 0);
    const settings = new Int32Array(8);
    settings.set([
      mask((i) => machine.axes[i]),
      mask((i) => machine.axes[i]?.secondMotor),
      Math.ceil((directionSetupUs + tickUs) / (tickUs * TICKS_PER_SLICE)),
      Math.max(1, Math.floor(SENSE_US / tickUs)),
      LOW_WATER_SECONDS * this.slackScale,
      machine.spindle.encoderCounts ?? 0,
      smoothingSlices,
    ]);
    pulses.configure(settings);
    machine.axes.forEach((axis, i) => {
      if (!axis?.backlash) return;
      const accel = Math.floor(BACKLASH_SHARE * axis.unitsPerSecond2 * axis.stepsPerUnit * ONE_STEP * slice ** 2);
      pulses.command(DO_BACKLASH, i | (Math.max(1, accel) << 8), Math.round(axis.backlash * axis.stepsPerUnit));
    });
    this.read();
  }

  /** Takes the snapshot from which the getters answer. */
  read(): void {
    this.pulses.status(this.status);
  }

  steps(axis: number): number {
    return this.status[axis];
  }

  /** The axis's step count when this motor's switch, or for motors 0-5 the probe, was latched. */
  latchedSteps(motor: number): number {
    return this.status[IS_LATCHED + motor];
  }

  /** The way that the axis last went: 1 or -1. */
  direction(axis: number): number {
    return this.status[IS_DIRECTIONS] & (1 << axis) ? -1 : 1;
  }

  get moving(): boolean {
    return this.status[IS_MOVING] !== 0;
  }

  get holding(): boolean {
    return this.status[IS_HOLDING] !== 0;
  }

  /** The input bits that stopped the pulses dead; 0 when none did. */
  get halted(): number {
    return this.status[IS_HALTED];
  }

  get inputs(): number {
    return this.status[IS_INPUTS];
  }

  get latched(): number {
    return this.status[IS_LATCH_DONE];
  }

  /** Segments in the ring, the running one included. */
  get queued(): number {
    return this.status[IS_QUEUED];
  }

  get room(): number {
    return this.status[IS_ROOM];
  }

  /** Planned time, times slackScale, before the tool would have to brake for the ring's end. */
  get slack(): number {
    return this.status[IS_SLACK];
  }

  /** The number of the move, and its line, that the tool is in or last left. */
  get serial(): number {
    return this.status[IS_SERIAL];
  }

  get line(): number {
    return this.status[IS_LINE];
  }

  get unitsPerSecond(): number {
    return this.status[IS_SPEED] / this.speedScale;
  }

  /** How often the tool had to brake because the ring ran low. */
  get underruns(): number {
    return this.status[IS_UNDERRUNS];
  }

  /** A thread or a tap runs to its end first, unless `evenGeared`. */
  hold(evenGeared = false): void {
    this.command(DO_HOLD, 1, Number(evenGeared));
  }

  /** False while a watched hold or door input forbids it. */
  resume(): boolean {
    return this.command(DO_HOLD, 0);
  }

  clear(): void {
    this.atRest(DO_CLEAR, 0);
  }

  useLane(lane: number): void {
    this.atRest(DO_LANE, lane);
  }

  override(kind: number, factor: number): void {
    this.command(DO_OVERRIDE, kind, Math.round(factor * 2 ** 16));
  }

  watch(limitsThatHalt: number, inputsThatHold: number): void {
    this.command(DO_WATCH, limitsThatHalt, inputsThatHold);
  }

  /** Latches each of the inputs as it comes to `active`, and holds after any one of them or after all. */
  latch(inputs: number, active: boolean, holdAfter: "any" | "all"): void {
    this.command(DO_LATCH, inputs | (holdAfter === "any" ? LATCH_ANY : 0), active ? inputs : 0);
  }

  useMotors(motors: number): void {
    this.atRest(DO_MOTORS, motors);
  }

  setSteps(axis: number, steps: number): void {
    this.atRest(DO_POSITION, axis, steps);
  }

  halt(): void {
    this.command(DO_HALT, 0);
  }

  /** False while the emergency stop or a watched limit is still active. */
  recover(): boolean {
    return this.command(DO_RECOVER, 0);
  }

  /** A word of a queued segment; `back` is 1 for the newest. */
  word(back: number, word: number): number {
    return this.pulses.command(DO_READ, back, word);
  }

  retime(back: number, entry: number, exit: number): void {
    this.pulses.command(DO_RETIME | (back << 8), entry, exit);
  }

  private command(command: number, a: number, b = 0): boolean {
    const obeyed = this.pulses.command(command, a, b) !== 0;
    this.read();
    return obeyed;
  }

  private atRest(command: number, a: number, b = 0): void {
    if (!this.command(command, a, b)) throw new Error(`pulse engine command ${command} came while an axis was moving`);
  }
}
