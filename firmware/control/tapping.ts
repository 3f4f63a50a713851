// A rigid tap: the pulse engine gears the axes to the spindle, and script reverses the spindle at depth.
import type { Question } from "../machining/toolpath.ts";
import { pushTap } from "../motion/tap.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import { checkTravel } from "./probing.ts";
import type { Rig } from "./rig.ts";

/** Room past the bottom for a spindle that is slower to stop than the machine file says. */
const OVERRUN_TURNS = 2;
/** The axis must be able to go this much faster than the spindle should need. */
export const SYNC_HEADROOM = 1.15;

export function* tap(rig: Rig, question: Extract<Question, { type: "tap" }>): Procedure {
  const { axes, accessories, machine } = rig;
  const { engine } = axes;
  const { spindle } = accessories;
  const { to, mmPerRev, rpm, outRpm, direction } = question;
  const sign = direction === "cw" ? 1 : -1;
  const from = axes.position();
  const distance = (a: Float64Array): number => Math.hypot(...a.map((at, axis) => at - from[axis]));
  const depth = distance(to);
  const turnsToStop = (speed: number): number =>
    (speed ** 2 * machine.spindle.spinDownSeconds) / (120 * machine.spindle.maxRpm);
  const room = depth + mmPerRev * (OVERRUN_TURNS + turnsToStop(rpm) / 2);
  const end = to.map((at, axis) => from[axis] + ((at - from[axis]) * room) / depth);
  checkTravel(rig, end);

  // The overrides do not apply. If a hold gets in before the gears engage, start over once it is lifted.
  for (let engaged = false; !engaged; engaged = rig.tapping) {
    for (spindle.run(sign, rpm); !spindle.ready; spindle.run(sign, rpm)) {
      if (spindle.fault) yield* rig.ask({ reason: "spindle", text: spindle.fault });
      else yield;
    }
    if (!spindle.targetRpm) throw new Alarm("tap", "A tap needs a turning spindle. Give it a speed with S.");
    const fastest = (Math.max(spindle.targetRpm, outRpm) * mmPerRev * SYNC_HEADROOM) / 60;
    axes.takeManualLane();
    const refusal = pushTap(engine, from, end, sign * mmPerRev, fastest, question.line);
    if (refusal) throw new Alarm("tap", refusal);
    rig.tapping = true;
    do yield;
    while (!engine.moving && !engine.holding);
    rig.tapping = engine.moving;
    if (!rig.tapping) yield;
  }

  let deepest = 0;
  while (engine.queued) {
    deepest = Math.max(deepest, distance(axes.position()));
    // Reverse early by what the spindle will turn as it stops, and as this poll ends.
    const turnsToCome = turnsToStop(spindle.rpm) + Math.abs(spindle.rpm) / 60 / 400;
    if (spindle.direction === sign && deepest + turnsToCome * mmPerRev >= depth)
      spindle.run(sign === 1 ? -1 : 1, outRpm, true);
    if (!spindle.direction && spindle.rpm === 0)
      throw new Alarm("tap", "The spindle stopped with the tap in the work. Loosen the tap before you move any axis.");
    yield;
  }
  while (engine.moving) yield;
  rig.tapping = false;
  spindle.stop();
  if (Math.abs(deepest - depth) > mmPerRev)
    rig.notify({
      type: "warning",
      line: question.line,
      text: `The tap went ${deepest.toFixed(2)} mm, not ${depth.toFixed(2)}. Set spindle.spinDown to the time that the spindle takes to stop from maxRpm.`,
    });
  yield;
  yield* accessories.restore();
}
