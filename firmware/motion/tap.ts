// A rigid tap's one segment, which the pulse engine runs forward and back as the spindle turns.
import {
  ACCEL,
  END,
  ENTRY,
  EXIT,
  FEED,
  KIND,
  KIND_TAP,
  LENGTH,
  ONE_STEP,
  SEGMENT_WORDS,
  SOURCE_LINE,
  TOP,
  WHOLE,
  type Engine,
} from "./engine.ts";

/** A negative pitch is a left-hand thread. Returns why the tap cannot be done, if it cannot. */
export function pushTap(
  engine: Engine,
  from: Float64Array,
  to: Float64Array,
  pitch: number,
  neededSpeed: number,
  line: number,
): string | undefined {
  const { drives } = engine;
  const chord = to.map((at, axis) => Math.abs(at - from[axis]));
  const length = Math.hypot(...chord);
  const speed = length / Math.max(...chord.map((along, axis) => along * drives.perSpeed[axis]));
  const accel = length / Math.max(...chord.map((along, axis) => along * drives.perAccel[axis]));
  if (neededSpeed > speed) return "The axis cannot keep up with this tap. Lower the spindle speed.";
  // A segment's length, duration and chords must each fit in 30 bits.
  const slices = (length * engine.lengthScale * drives.topSpeed) / speed;
  if (slices >= WHOLE || chord.some((along, axis) => along * drives.stepsPerUnit[axis] * ONE_STEP >= 2 * WHOLE))
    return "This tap is too deep for one stroke. Start nearer to the work.";

  const segment = new Int32Array(SEGMENT_WORDS);
  segment[LENGTH] = Math.round(length * engine.lengthScale);
  segment[ENTRY] = segment[EXIT] = segment[TOP] = Math.min(WHOLE, speed * engine.speedScale);
  segment[ACCEL] = accel * engine.accelScale;
  segment[FEED] = Math.round(pitch * engine.lengthScale);
  segment[KIND] = KIND_TAP;
  segment[SOURCE_LINE] = line;
  to.forEach((at, axis) => (segment[END + axis] = drives.toSteps(axis, at) * ONE_STEP));
  engine.pulses.push(segment);
  engine.read();
  return undefined;
}
