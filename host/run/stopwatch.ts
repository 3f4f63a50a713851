// A tool path's machine time: the firmware's own planner, with a ring that only adds up its segments, and the spindle's waits.
import type { PulseEngine } from "../../firmware/board/board.ts";
import type { Machine, Place } from "../../firmware/machine/machine.ts";
import { minutesOf } from "../../firmware/machining/moves.ts";
import { type Action, ARC, Move, type Question, RAPID, type SurfaceSpeed } from "../../firmware/machining/toolpath.ts";
import { rpmAt } from "../../firmware/machining/turning/surface.ts";
import { Engine, ENTRY, EXIT, IS_ROOM, LENGTH, PROGRAM_LANE } from "../../firmware/motion/engine.ts";
import { Motion } from "../../firmware/motion/motion.ts";

/** Planning takes time in proportion to a move's. One that is longer is planned faster, and the difference is added. */
const LONGEST_PLANNED_SECONDS = 20;
/** But no faster than this, in millimetres a minute, so that speeding up and braking still take no time to speak of. */
const CRAWL = 300;
/** Beside this, speeding up and braking are nothing at any feed, so such a move is only added up. */
const UNPLANNED_SECONDS = 600;
const SURFACE_SAMPLES = 8;

export class Stopwatch implements PulseEngine {
  seconds = 0;
  /** How often the tool has come to rest for something other than a move. */
  stops = 0;
  /** Taps, threads, probes and the like, whose time only a machine can tell exactly. */
  guesses = 0;
  onWake = undefined;
  readonly #engine: Engine;
  readonly #motion: Motion;
  #direction = "off";
  #rpm = 0;
  #surface: SurfaceSpeed | undefined;
  /** When the spindle has done as it was last told. */
  #readyAt = 0;

  constructor(
    private readonly machine: Machine,
    start: Float64Array,
  ) {
    this.#engine = new Engine(this, machine);
    this.#motion = new Motion(this.#engine, machine, PROGRAM_LANE);
    this.#motion.reset(start);
  }

  move(move: Move): void {
    const motion = this.#motion;
    if (move.geared) this.guesses++;
    else if (move.mmPerRev) move = this.#atRealSpeed(move);
    const seconds = this.#leastSeconds(move);
    if (seconds > UNPLANNED_SECONDS) {
      this.#rest();
      this.seconds += seconds;
      return motion.reset(move.to);
    }
    if (seconds > LONGEST_PLANNED_SECONDS && move.feed < CRAWL && move.kind !== RAPID) {
      const factor = Math.min(seconds / LONGEST_PLANNED_SECONDS, CRAWL / move.feed);
      move = Object.assign(move.copy(), { feed: move.feed * factor });
      this.seconds += seconds - seconds / factor;
    }
    // The planner would leave a thread's speed to the encoder.
    if (move.geared) move = Object.assign(move.copy(), { geared: false, mmPerRev: 0 });
    for (motion.move(move); !motion.hasRoom;) motion.fill();
  }

  act(action: Action): void {
    if (action.type === "spindle") this.#turn(action);
    else if (action.type === "tool") this.#changeTool();
    else if (action.type === "dwell" || action.type === "stop" || action.type === "end") this.stop();
    else this.#motion.split();
    if (action.type === "dwell") this.seconds += action.seconds;
  }

  asked(question: Question): void {
    const { spinUpSeconds, spinDownSeconds } = this.machine.spindle;
    this.stop();
    if (question.type === "spindle") this.seconds = Math.max(this.seconds, this.#readyAt);
    if (question.type === "probe" || question.type === "tap") this.guesses++;
    // It reverses at the bottom, and again at the top.
    if (question.type === "tap") this.seconds += 2 * (spinUpSeconds + spinDownSeconds);
  }

  stop(): void {
    this.stops++;
    this.#rest();
  }

  push(segment: Int32Array): number {
    const { lengthScale, speedScale } = this.#engine;
    this.seconds += (2 * segment[LENGTH] * speedScale) / ((segment[ENTRY] + segment[EXIT] || 1) * lengthScale);
    return 0;
  }

  /** Room for one segment at a time keeps look-ahead as full as it is on the mill. */
  status(into: Int32Array): void {
    into[IS_ROOM] = 1;
  }

  configure(): void {}

  command(): number {
    return 1;
  }

  #rest(): void {
    const motion = this.#motion;
    for (motion.stopAfter(motion.serial); !motion.idle;) motion.fill();
    motion.goOn();
  }

  /** At the feed or at the axes' top speeds, whichever is slower. */
  #leastSeconds(move: Move): number {
    const from = this.#motion.position;
    let square = 0;
    let seconds = 0;
    for (let axis = 0; axis < from.length; axis++) {
      const span = Math.abs(move.to[axis] - from[axis]);
      square += span * span;
      seconds = Math.max(seconds, span / (this.machine.axes[axis]?.maxUnitsPerSecond ?? Infinity));
    }
    const brief = move.kind !== ARC && Math.sqrt(square) * 60 < move.feed;
    return brief ? seconds : Math.max(seconds, 60 * minutesOf(from, move));
  }

  #realRpm(rpm: number): number {
    const { minRpm, maxRpm } = this.machine.spindle;
    return Math.min(maxRpm, Math.max(minRpm, rpm));
  }

  /** A feed per revolution follows the spindle, which has its limits and may itself follow X. */
  #atRealSpeed(move: Move): Move {
    const [from] = this.#motion.position;
    let minutesPerTurn = 0;
    for (let sample = 0.5; sample < SURFACE_SAMPLES; sample++) {
      const x = from + ((move.to[0] - from) * sample) / SURFACE_SAMPLES;
      const rpm = this.#surface ? rpmAt(this.#surface, x) : move.feed / move.mmPerRev;
      minutesPerTurn += 1 / this.#realRpm(rpm) / SURFACE_SAMPLES;
    }
    return Object.assign(move.copy(), { feed: move.mmPerRev / minutesPerTurn || move.feed });
  }

  #turn({ direction, rpm: asked, surface }: Extract<Action, { type: "spindle" }>): void {
    const { spinUpSeconds: up, spinDownSeconds: down, maxRpm, kind } = this.machine.spindle;
    const rpm = kind === "relay" ? maxRpm : asked && this.#realRpm(asked);
    if (!rpm) direction = "off";
    const same = direction === this.#direction;
    if (same && surface === this.#surface && (surface || rpm === this.#rpm)) return;
    this.stop();
    const share = (rpm - this.#rpm) / maxRpm;
    if (direction === "off") this.#readyAt = same ? this.#readyAt : this.seconds + down;
    else if (same) this.seconds += share > 0 ? share * up : -share * down;
    else if (this.#direction !== "off") this.seconds += down + up;
    else this.seconds = Math.max(this.seconds + up, this.#readyAt);
    this.#direction = direction;
    this.#rpm = rpm;
    this.#surface = surface;
  }

  /** The operator takes no time. The tool stays as high as it had to go, so its next move starts from there. */
  #changeTool(): void {
    const { position, setter } = this.machine.toolChange;
    this.stop();
    const [X, Y] = this.#motion.position;
    this.#goOver(position);
    this.seconds = Math.max(this.seconds, this.#readyAt);
    if (setter) this.#goOver(setter.position);
    this.#goOver({ X, Y });
    if (setter || Object.values(position).some((at) => at !== undefined)) this.guesses++;
  }

  #goOver(place: Place): void {
    const from = this.#motion.position.slice();
    const { X = from[0], Y = from[1], Z = from[2] } = place;
    const above = Math.max(Z, from[2]);
    for (const corner of [
      [from[0], from[1], above],
      [X, Y, above],
      [X, Y, Z],
    ]) {
      const move = new Move();
      move.to.set(from);
      move.to.set(corner);
      this.move(move);
      this.#rest();
    }
  }
}
