// One lane of motion: moves in, segments out. Intake → blender → look-ahead → interpolator → the pulse engine's ring.
import { AXIS_COUNT, type Machine } from "../machine/machine.ts";
import type { Chord, Move } from "../machining/toolpath.ts";
import { Blender } from "./blender.ts";
import { growChord } from "./chord.ts";
import {
  KIND_FIXED,
  KIND_TAP,
  KIND_THREAD,
  LANE_SEGMENTS,
  LOW_WATER_SECONDS,
  PROGRAM_LANE,
  SERIAL,
  type Engine,
} from "./engine.ts";
import { Intake } from "./intake.ts";
import { Interpolator } from "./interpolator.ts";
import { Lookahead, P_LINE, P_SERIAL } from "./lookahead.ts";
import { LONGEST_MOVE, Pace } from "./pace.ts";
import { retime } from "./retime.ts";
import { Targets } from "./targets.ts";

/** The ring is filled until the tool has this much planned time before it would have to brake. */
const HIGH_WATER_SECONDS = 2 * LOW_WATER_SECONDS;
/** It is topped up once this much has gone. */
const BATCH_SECONDS = 0.03;
const TURNS_IN_HAND = 4;
const HIGHEST_WATER_SECONDS = 1;
/** Short, because a raised override waits for the running segment. */
const SEGMENT_SECONDS = 0.02;
/** Fewer than the ring holds, so that the ring always has room for a whole stop. */
const PROGRAM_PIECES = 112;
const MANUAL_PIECES = 8;
/** A few long moves give reading the time to fill look-ahead. */
const PRIMED_SECONDS = 0.5;
/** A thread is planned faster than any override could turn the spindle; the encoder then holds it back. */
const THREAD_HEADROOM = 2.5;

export class Motion {
  private readonly intake: Intake;
  private readonly blender: Blender;
  private readonly ahead: Lookahead;
  private readonly pace = new Pace();
  private readonly interpolator: Interpolator;
  private readonly overrides = new Array<number>(KIND_TAP).fill(1);
  /** The tool stops after this move, and later ones wait. */
  private lastSerial = Infinity;
  private highWaterSeconds = HIGH_WATER_SECONDS;
  /** The first pieces came in on a guess from a few moves, or on none. They are capped again as the tool sets off. */
  private paceDue = true;
  /** Only for the program's lane. */
  readonly targets: Targets | undefined;

  constructor(
    private readonly engine: Engine,
    machine: Machine,
    lane: number,
    grow = growChord,
  ) {
    const { drives } = engine;
    const program = lane === PROGRAM_LANE;
    // On a machine that is slow to stop, longer segments keep the stop within half the ring.
    const segmentSeconds = Math.max(SEGMENT_SECONDS, (2 * drives.stopSeconds) / LANE_SEGMENTS[lane]);
    this.overrides[KIND_THREAD] = THREAD_HEADROOM;
    this.intake = new Intake(grow, machine.toleranceMm, drives.smoothingMm, drives.count > 3);
    this.ahead = new Lookahead(drives, this.overrides, program ? PROGRAM_PIECES : MANUAL_PIECES);
    this.targets = program ? new Targets(drives.count) : undefined;
    this.blender = new Blender(this.intake, this.ahead, drives, this.pace, this.targets);
    this.interpolator = new Interpolator(this.ahead, engine, segmentSeconds);
    this.reset(new Float64Array(AXIS_COUNT));
  }

  /** The number of the last move given, and where it ends. */
  get serial(): number {
    return this.intake.serial;
  }

  get position(): Float64Array {
    return this.intake.position;
  }

  /** Whether there is room for what one step of the interpreter may send. */
  get hasRoom(): boolean {
    return this.intake.hasRoom;
  }

  /** Whether look-ahead holds enough for the tool to set off while reading goes on. */
  get primed(): boolean {
    const { ahead } = this;
    return ahead.count > ahead.capacity / 3 || ahead.lastsLongerThan(PRIMED_SECONDS);
  }

  /** Whether the tool has done all that it may, and stands still. As of the engine's last reading. */
  get idle(): boolean {
    const { engine } = this;
    const planning = this.ahead.count > 0 || this.blender.holds(Infinity) || this.intake.holds(this.lastSerial);
    return !engine.moving && !engine.queued && !planning;
  }

  /** Whether the tool stands at the end of a block because of stopAfterBlock. */
  get atBlockEnd(): boolean {
    return this.ahead.count > 0 && !this.ahead.available && !this.engine.queued && !this.engine.moving;
  }

  /** Forgets the path, and starts a new one at `position`, which is within half a step of the axes. */
  reset(position: Float64Array): void {
    this.lastSerial = Infinity;
    this.highWaterSeconds = HIGH_WATER_SECONDS;
    this.pace.reset(this.serial);
    this.paceDue = true;
    this.intake.reset(position);
    this.blender.reset(position);
    this.ahead.reset(position);
    this.interpolator.reset();
  }

  /** Returns false if this used up the room for a further step. */
  move(move: Move): boolean {
    if (!this.intake.add(move)) return true;
    if (!this.ahead.full) this.blend();
    return this.intake.hasRoom;
  }

  /** A short cut for the lines after the last move, if none that it takes can end further than this from there. */
  chordWithin(clearanceMm: number): Chord | undefined {
    return this.intake.reachMm < clearanceMm ? this.intake : undefined;
  }

  /** Whether the tool has left the move numbered `serial` behind. As of the engine's last reading. */
  hasPassed(serial: number): boolean {
    const { engine, ahead } = this;
    if (engine.queued) return engine.word(engine.queued, SERIAL) > serial;
    if (ahead.count) return ahead.words[ahead.first + P_SERIAL] > serial;
    return !this.blender.holds(serial) && !this.intake.holds(serial);
  }

  /** Lets the last move run to a stop, when no further one seems to be coming. */
  flush(): void {
    this.split();
    this.blender.run(this.lastSerial, true);
  }

  /** The moves given since the last call took this long to read. */
  spent(ms: number): void {
    this.pace.spent(ms, this.serial);
  }

  /** Script was this long between two turns. Where turns are long, the ring is kept fuller. */
  waited(ms: number): void {
    const wanted = (ms * TURNS_IN_HAND) / 1000;
    if (wanted > this.highWaterSeconds) this.highWaterSeconds = Math.min(wanted, HIGHEST_WATER_SECONDS);
  }

  /** Keeps the next move apart from the last, so that something can happen between them. */
  split(): void {
    this.intake.close();
  }

  /** Stops exactly at the end of the move numbered `serial`, which is the last one given or was split from the next. */
  stopAfter(serial: number): void {
    if (serial === this.serial) this.split();
    this.lastSerial = serial;
    this.blend();
  }

  goOn(): void {
    this.lastSerial = Infinity;
    this.blend();
  }

  /** Stops at the first end of a block for which there is still room to brake. False when look-ahead holds none. */
  stopAfterBlock(): boolean {
    const { ahead } = this;
    const { words, stride } = ahead;
    for (let pieces = 1, piece = ahead.first; pieces < ahead.count; pieces++) {
      const next = (piece + stride) % words.length;
      if (words[next + P_LINE] !== words[piece + P_LINE] && words[next + P_SERIAL] !== words[piece + P_SERIAL]) {
        ahead.setHorizon(pieces);
        if (this.interpolator.canBrake) return true;
      }
      piece = next;
    }
    this.passBlockEnds();
    return false;
  }

  passBlockEnds(): void {
    this.ahead.setHorizon(-1);
  }

  setSpindleSign(sign: number): void {
    this.interpolator.spindleSign = sign;
  }

  /** Takes up the factor of each kind of speed that has an override. Call only while the engine is on this lane. */
  follow(wanted: readonly number[]): void {
    for (let kind = KIND_FIXED; kind--;) if (wanted[kind] !== this.overrides[kind]) this.override(kind, wanted[kind]);
  }

  override(kind: number, factor: number): void {
    const { engine, interpolator, overrides } = this;
    const raised = factor > overrides[kind];
    overrides[kind] = factor;
    engine.override(kind, factor);
    this.ahead.replan();
    if (!raised || engine.queued < 2) return;
    interpolator.raise(Math.max(interpolator.reached, retime(engine, overrides, interpolator.ceiling)));
    engine.read();
  }

  /** Tops up the ring. Call only while the engine is on this lane, and after reading its status. */
  fill(): void {
    const { ahead, engine, interpolator } = this;
    const highWater = this.highWaterSeconds * engine.slackScale;
    let { slack, room } = engine;
    if (slack > highWater - BATCH_SECONDS * engine.slackScale || engine.halted) return;
    if (this.paceDue && this.pace.known) {
      this.paceDue = false;
      ahead.limit(LONGEST_MOVE, this.pace.highestSquare(0, 0));
    }
    while (slack < highWater && slack >= 0 && room-- > 0) {
      if (ahead.count < ahead.capacity / 2) this.blend();
      if (!ahead.available) break;
      ahead.plan();
      slack = interpolator.next();
    }
    this.blend();
    engine.read();
  }

  private blend(): void {
    this.blender.run(this.lastSerial, this.lastSerial !== Infinity);
  }
}
