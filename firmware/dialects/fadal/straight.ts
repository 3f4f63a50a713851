// A straight move in the modal way: a rapid or a line, at the linear or the rotary feed.
import { line, rapid } from "../../machining/moves.ts";
import type { Move } from "../../machining/toolpath.ts";
import { ROTARY_WORDS } from "../../program/letters.ts";
import type { Fadal } from "./modes.ts";
import { differ } from "./position.ts";

export function straight(cnc: Fadal, to: Float64Array): Move {
  const { modes, position } = cnc;
  if (modes.motion === 0 || modes.intent.rapid) return rapid(cnc, to);
  modes.motion = 1;
  if (modes.feedMode !== "perMinute" || !differ(position, to, ROTARY_WORDS)) return line(cnc, to);

  // F counts degrees, and the other axes keep pace.
  const { feed } = modes;
  const span = (first: number): number =>
    Math.hypot(...to.subarray(first, first + 3).map((at, i) => at - position[first + i]));
  const degreesPerMin = modes.rotaryFeed || feed / cnc.unitMm;
  modes.feed = degreesPerMin * (span(0) > 0 ? span(0) / span(3) : cnc.unitMm);
  const move = line(cnc, to);
  modes.feed = feed;
  return move;
}
