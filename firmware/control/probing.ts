// Probe moves. The pulse engine notes the position in the very tick of the touch, and brakes by itself.
import { LINE, Move, type Answer } from "../machining/toolpath.ts";
import { PROBE, TOOL_SETTER } from "../motion/engine.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import type { Rig } from "./rig.ts";

export type Sensor = "probe" | "toolSetter";

/** Throws a ProgramError if a straight move from here to there would pass a soft limit. */
export function checkTravel(rig: Rig, to: Float64Array): void {
  const move = Object.assign(new Move(), { kind: LINE });
  move.to.set(to);
  rig.travel.check(rig.axes.position(), move);
}

/** Feeds toward `to` until the sensor changes to `contact`. The answer's value says whether it did. */
export function* probe(
  rig: Rig,
  to: Float64Array,
  mmPerSecond: number,
  sensor: Sensor,
  contact: boolean,
): Procedure<Answer> {
  const { axes, machine } = rig;
  // On a board without a pin of its own, the tool setter is wired in with the probe.
  const input = sensor === "toolSetter" && (!machine.wiring || machine.wiring.toolSetter) ? TOOL_SETTER : PROBE;
  const name = sensor === "probe" ? "probe" : "tool setter";
  if (machine.wiring && input === PROBE && !machine.wiring.probe)
    throw new Alarm("probe", `No ${name} is fitted. Give it a pin in the machine file.`);
  checkTravel(rig, to);
  if (((axes.engine.inputs & input) !== 0) === contact)
    throw new Alarm(
      "probe",
      contact
        ? `The ${name} is touching before the move. Jog it clear, or check its wiring and polarity.`
        : `The ${name} is not touching, so it has nothing to leave. Touch the work first, or check its wiring.`,
    );
  const from = axes.position();
  const touched = yield* axes.feed(to, mmPerSecond, { inputs: input, active: contact, holdAfter: "any" });
  const position = axes.position();
  if (!touched) return { value: 0, position };
  const tripped = position.map((at, axis) => (from[axis] === to[axis] ? at : axes.latched(axis)));
  return { value: 1, position, tripped };
}
