// The axes, by either of two lanes: the program's path, or single trips for jogs, probing, homing and the like.
// A program's path stays in its lane, untouched, while a trip uses the other.
import type { ChordGrower, PulseEngine } from "../board/board.ts";
import { AXIS_COUNT, type Machine } from "../machine/machine.ts";
import { LINE, Move, RAPID } from "../machining/toolpath.ts";
import { Engine, KIND, KIND_RAPID, KIND_THREAD, MANUAL_LANE, PROGRAM_LANE } from "../motion/engine.ts";
import { Motion } from "../motion/motion.ts";
import type { Procedure } from "./alarm.ts";

/** Inputs that end a trip as they change to `active`: the first of them to do so, or the last. */
export interface Latch {
  readonly inputs: number;
  readonly active: boolean;
  readonly holdAfter: "any" | "all";
}

interface Trip {
  readonly to: Float64Array;
  /** Undefined for a rapid. */
  readonly unitsPerSecond: number | undefined;
  readonly latch: Latch | undefined;
  /** A trip that a hold cut short is due again, from wherever the axes then are. */
  state: "due" | "moving" | "arrived" | "latched";
}

/** Motion keeps a path's last move back for the corner after it, so each stretch of a glide ends in a move this short. */
const TAIL_SHARE = 0.02;

export class Axes {
  readonly engine: Engine;
  readonly program: Motion;
  /** The factor for each kind of speed that has an override. */
  readonly overrides = [1, 1, 1];
  /** While set, the program's ring is left empty, so that look-ahead can fill before the tool sets off. */
  priming = false;
  /** The last move before the program's path began afresh. The tool may have left that move's end since. */
  restartSerial = 0;
  private lane: Motion;
  private trip: Trip | undefined;
  /** The engine holds because script told it to. */
  private braked = false;

  constructor(
    pulses: PulseEngine,
    private readonly machine: Machine,
    private readonly growChord?: ChordGrower,
  ) {
    this.engine = new Engine(pulses, machine);
    this.lane = this.program = new Motion(this.engine, machine, PROGRAM_LANE, growChord);
    this.brake();
  }

  /** Whether the hold button or the door has made the engine hold, however briefly it was active. */
  get interrupted(): boolean {
    return this.engine.holding && !this.braked && !this.latchDone;
  }

  get onProgram(): boolean {
    return this.lane === this.program;
  }

  /** Whether the tool is in a thread or a tap. */
  get geared(): boolean {
    const { engine } = this;
    return engine.queued > 0 && engine.word(engine.queued, KIND) >= KIND_THREAD;
  }

  /** Whether the tool is in one of the program's moves, and that is no rapid. */
  get feeding(): boolean {
    const { engine } = this;
    return this.onProgram && engine.moving && engine.queued > 0 && engine.word(engine.queued, KIND) !== KIND_RAPID;
  }

  get still(): boolean {
    return !this.engine.moving && !this.trip;
  }

  /** In machine coordinates. Within half a step of where the last move was aimed, it is that aim, so steps add up. */
  position(): Float64Array {
    const { engine } = this;
    return this.lane.position.map((aim, axis) => {
      const steps = engine.steps(axis);
      return Math.abs(engine.drives.toSteps(axis, aim) - steps) <= 0.501 ? aim : engine.drives.toPosition(axis, steps);
    });
  }

  /** Where the program's move that the tool is in will end, if that is known. */
  target(): Float64Array | undefined {
    const { engine, program } = this;
    return this.onProgram && engine.queued ? program.targets?.of(engine.serial) : undefined;
  }

  /** Where an axis was when a motor's switch, or for motors 0-5 the probe, was latched. */
  latched(axis: number, motor = axis): number {
    return this.engine.drives.toPosition(axis, this.engine.latchedSteps(motor));
  }

  /** Gives the place where the axis stands a new coordinate. */
  relabel(axis: number, position: number): void {
    const all = this.position();
    all[axis] = position;
    this.engine.setSteps(axis, Math.round(this.engine.drives.toSteps(axis, position)));
    this.lane.reset(all);
  }

  /** Call after reading the engine, in every state. */
  poll(): void {
    const { engine, lane, trip, overrides } = this;
    lane.follow(overrides);
    if (trip || (lane === this.program && !this.priming)) lane.fill();
    if (!trip || engine.moving || !(engine.holding || engine.halted || lane.idle)) return;

    trip.state = this.latchDone ? "latched" : lane.idle ? "arrived" : "due";
    this.braked ||= trip.state === "latched";
    this.trip = undefined;
    engine.latch(0, true, "any");
    this.dropPath();
  }

  /** Slows to a stop on the path. A thread or a tap runs to its end first, unless `evenGeared`. */
  brake(evenGeared = false): void {
    this.braked = true;
    this.engine.hold(evenGeared);
  }

  /** Lets the program's path run. */
  runProgram(): void {
    if (this.lane === this.program && !this.braked) return;
    this.use(this.program);
    this.release();
  }

  /** At rest: forgets the program's path, and starts a new one from here. Returns that place. */
  restartProgram(): Float64Array {
    const position = this.position();
    this.use(this.program);
    this.engine.clear();
    this.program.reset(position);
    this.restartSerial = this.program.serial;
    return position;
  }

  /** At rest: readies the manual lane for segments that the caller pushes itself. */
  takeManualLane(): void {
    const position = this.position();
    // The manual lane takes heap only while it is in use.
    if (this.onProgram) this.use(new Motion(this.engine, this.machine, MANUAL_LANE, this.growChord));
    this.engine.clear();
    this.lane.reset(position);
    this.release();
  }

  *rapid(to: Float64Array): Procedure {
    yield* this.travel({ to, unitsPerSecond: undefined, latch: undefined, state: "due" });
  }

  /** Goes in a straight line, which no override affects. Returns whether the latch ended it. */
  feed(to: Float64Array, unitsPerSecond: number, latch?: Latch): Procedure<boolean> {
    return this.travel({ to, unitsPerSecond, latch, state: "due" });
  }

  /** Whether there is room for another stretch. */
  get mayGlide(): boolean {
    return !this.trip || this.lane.hasRoom;
  }

  /** Adds a stretch to a trip that need not stop between them, or begins one. */
  glide(to: Float64Array, unitsPerSecond: number): void {
    if (!this.trip) {
      this.takeManualLane();
      this.trip = { to, unitsPerSecond, latch: undefined, state: "moving" };
    }
    const beforeTail = this.lane.position.map((from, axis) => to[axis] + (from - to[axis]) * TAIL_SHARE);
    this.addMove(beforeTail, unitsPerSecond, false);
    this.addMove(to, unitsPerSecond, false);
    this.poll();
  }

  /** Lets a glide run to its end. Call until the axes are still. */
  endGlide(): void {
    if (!this.onProgram) this.lane.flush();
  }

  /** The present position, with some axes changed. */
  changed(changes: Readonly<Partial<Record<number, number>>>): Float64Array {
    const to = this.position();
    for (let axis = 0; axis < AXIS_COUNT; axis++) if (this.machine.axes[axis]) to[axis] = changes[axis] ?? to[axis];
    return to;
  }

  private *travel(trip: Trip): Procedure<boolean> {
    while (trip.state === "due" || trip.state === "moving") {
      if (trip.state === "due") this.begin(trip);
      yield;
    }
    return trip.state === "latched";
  }

  private begin(trip: Trip): void {
    const { engine } = this;
    const { latch, unitsPerSecond } = trip;
    this.takeManualLane();
    trip.state = "moving";
    this.trip = trip;
    if (latch) engine.latch(latch.inputs, latch.active, latch.holdAfter);
    this.addMove(trip.to, unitsPerSecond, true);
    this.lane.stopAfter(this.lane.serial);
    this.poll();
  }

  private addMove(to: Float64Array, unitsPerSecond: number | undefined, exactStop: boolean): void {
    const move = new Move();
    move.to.set(to);
    move.fixedFeed = true;
    move.kind = unitsPerSecond === undefined ? RAPID : LINE;
    move.feed = 60 * (unitsPerSecond ?? 0);
    move.exactStop = exactStop;
    this.lane.move(move);
    this.lane.split();
  }

  private get latchDone(): boolean {
    const latch = this.trip?.latch;
    return !!latch && (latch.holdAfter === "any" ? this.engine.latched !== 0 : this.engine.latched === latch.inputs);
  }

  private dropPath(): void {
    const position = this.position();
    this.engine.clear();
    this.lane.reset(position);
  }

  private use(lane: Motion): void {
    if (lane === this.lane) return;
    this.brake();
    this.engine.useLane(lane === this.program ? PROGRAM_LANE : MANUAL_LANE);
    this.lane = lane;
  }

  /** If an input still holds the engine, `interrupted` will say so. */
  private release(): void {
    this.braked = false;
    this.engine.resume();
  }
}
