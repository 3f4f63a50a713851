// Gives each piece its speed profile, and cuts it into the pulse engine's segments: one even ramp each.
import {
  ACCEL,
  BOW,
  CURVE,
  END,
  ENTRY,
  EXIT,
  FEED,
  KIND,
  KIND_THREAD,
  LENGTH,
  ONE_STEP,
  ONE_TURN,
  SEGMENT_WORDS,
  SERIAL,
  SOURCE_LINE,
  START_ANGLE,
  TOP,
  WHOLE,
  type Engine,
} from "./engine.ts";
import {
  P_ACCEL,
  P_BEND,
  P_BOW,
  P_CAP,
  P_EXIT,
  P_KIND,
  P_LENGTH,
  P_LINE,
  P_MM_PER_REV,
  P_SERIAL,
  P_SPEED,
  P_START_DEGREES,
  P_TOP,
  P_UP,
  ROUNDING,
  type Lookahead,
} from "./lookahead.ts";

const { sqrt } = Math;

/** A piece that is over this soon gets one ramp, since a peak inside it would gain next to nothing. */
const BRIEF_SECONDS = 0.004;
/** The least that is worth a segment of its own. */
const SLIVER = 1e-6;
const MOST_ACCEL = WHOLE / 4;
const MOST_CURVE = 2 * WHOLE - 1;

export class Interpolator {
  /** The speed at the end of the ring, and its square. */
  private speed = 0;
  private square = 0;
  /** How much of the oldest piece is in the ring already. */
  private done = 0;
  /** Whether `segment` still holds a curve's bow. */
  private bowed = false;
  private readonly segment = new Int32Array(SEGMENT_WORDS);
  /** 1 while the spindle turns clockwise, else -1: which way a thread's encoder counts. */
  spindleSign = 1;

  constructor(
    private readonly ahead: Lookahead,
    private readonly engine: Engine,
    /** About the longest that a segment lasts. */
    private readonly segmentSeconds: number,
  ) {}

  reset(): void {
    this.speed = this.square = this.done = 0;
  }

  /** The square of the speed at the ring's end, and the highest that look-ahead would allow there. */
  get reached(): number {
    return this.square;
  }

  get ceiling(): number {
    const { ahead } = this;
    if (!ahead.available) return 0;
    return Math.min(ahead.ceiling(ahead.data[ahead.first + P_LENGTH] - this.done), ahead.data[ahead.first + P_CAP]);
  }

  /** Whether the tool, at the speed that it has at the ring's end, can still keep to look-ahead's plan. */
  get canBrake(): boolean {
    const { ahead } = this;
    if (!ahead.available) return this.square === 0;
    return this.square <= ahead.ceiling(ahead.data[ahead.first + P_LENGTH] - this.done) * ROUNDING ** 2;
  }

  /** Goes on from a ring whose speeds were raised. */
  raise(square: number): void {
    this.square = square;
    this.speed = Math.sqrt(square);
  }

  /** Pushes the next segment, and returns the engine's slack. */
  next(): number {
    const { ahead, square, speed } = this;
    const { data, first } = ahead;
    const whole = data[first + P_LENGTH];
    const rest = whole - this.done;
    const accel = data[first + P_ACCEL];
    const bend = data[first + P_BEND];
    const exit = data[first + P_EXIT];
    // At its cap from end to end, as most pieces are, there is nothing to work out.
    const cruising = square === exit && exit === data[first + P_CAP];
    const fastest = cruising ? exit : ahead.across(first, P_UP, rest, square);

    // One ramp to the piece's end. After an override is lowered, braking may not get down to `exit` so soon.
    let length = rest;
    let end = fastest;
    if (fastest > exit) {
      const slowest = ahead.braked(rest, square);
      // A stop must be exactly 0, or a raised override would take it for a junction and run through it.
      end = exit > 0 && slowest > exit + (ROUNDING - 1) * 2 * square ? slowest : exit;
    }
    let endSpeed = end === square ? speed : sqrt(end);

    if (2 * rest > BRIEF_SECONDS * (speed + endSpeed)) {
      if (fastest > exit) {
        // Or the first side of a trapezoid: up to the peak, down to a lowered cap, or level until it is time to brake.
        const cap = data[first + P_CAP];
        const gain = 2 * rest * accel;
        const peak = Math.min(cap, (square + exit + gain) / (2 + gain * bend));
        const rising = peak > square * 1.0001;
        const level = rising || square > cap * 1.0001 ? (rising ? peak : cap) : square;
        const rate = 2 * accel * (1 - (rising ? peak : square) * bend);
        const side = level === square ? rest - (square - exit) / rate : Math.abs(level - square) / rate;
        if (side < rest - SLIVER && (level !== square || side > speed * (BRIEF_SECONDS / 4))) {
          length = side;
          end = level;
          endSpeed = sqrt(level);
        }
      }
      const seconds = (2 * length) / (speed + endSpeed);
      if (seconds > this.segmentSeconds * 1.25) {
        endSpeed = speed + ((endSpeed - speed) * this.segmentSeconds) / seconds;
        length = ((speed + endSpeed) * this.segmentSeconds) / 2;
        end = endSpeed * endSpeed;
      }
    }
    this.square = end;
    this.speed = endSpeed;
    this.place(length === rest ? 1 : (this.done += length) / whole, length / whole, bend);
    return this.push(length, length === rest, speed, accel, bend);
  }

  /** The part of a parabola that ends at s is a parabola again, whose bow shrinks with the square of its share. */
  private place(s: number, share: number, bend: number): void {
    const { ahead, segment } = this;
    const { data, ends, first } = ahead;
    const { drives } = this.engine;
    const { count, stepsPerUnit, reached } = drives;
    const shrink = share * share;
    const to = first >> 1;
    for (let i = 0, bow = 0, position, scale; i < count; i++) {
      scale = stepsPerUnit[i] * ONE_STEP;
      position = ends[to + i];
      if (bend) segment[BOW + i] = (bow = data[first + P_BOW + i]) * shrink * scale;
      else if (this.bowed) segment[BOW + i] = 0;
      if (s < 1) position += (position - ends[(ahead.before(first) >> 1) + i] + bow * s) * (s - 1);
      segment[END + i] = reached[i] ? drives.toSteps(i, position) * ONE_STEP : position * scale;
    }
    this.bowed = bend !== 0;
  }

  private push(length: number, last: boolean, entry: number, accel: number, bend: number): number {
    const { ahead, engine, segment } = this;
    const { data, words, first } = ahead;
    const { speedScale } = engine;
    const kind = (segment[KIND] = words[first + P_KIND]);
    const gain = accel * engine.accelScale + 1;
    const curve = bend && engine.squareScale / bend + 1;
    const top = sqrt(data[first + P_TOP]) * speedScale;
    segment[LENGTH] = length * engine.lengthScale + 0.5;
    segment[ENTRY] = entry * speedScale;
    segment[EXIT] = this.speed * speedScale;
    segment[ACCEL] = gain < MOST_ACCEL ? gain : MOST_ACCEL;
    segment[CURVE] = curve < MOST_CURVE ? curve : MOST_CURVE;
    segment[TOP] = top < WHOLE ? top : WHOLE;
    segment[SERIAL] = words[first + P_SERIAL];
    segment[SOURCE_LINE] = words[first + P_LINE];
    if (kind === KIND_THREAD) {
      segment[FEED] = Math.round(data[first + P_MM_PER_REV] * engine.lengthScale) * this.spindleSign;
      segment[START_ANGLE] = (data[first + P_START_DEGREES] / 360) * ONE_TURN;
    } else segment[FEED] = data[first + P_SPEED] * speedScale + 1;
    if (last) {
      this.done = 0;
      ahead.shift();
    }
    return engine.pulses.push(segment);
  }
}
