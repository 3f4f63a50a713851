// Rapids, lines and arcs, and the modes that say how they are read and how closely they are followed.
import { arc } from "../../machining/arcs.ts";
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { breakCorner } from "../../machining/corners.ts";
import { feedAlong, line, rapid, targetOf } from "../../machining/moves.ts";
import { approachFromPlus } from "../../machining/positioning.ts";
import { distanceCodes, feedCode, feedModeCode, notNegative, plainCode, planeCode } from "../../machining/rows.ts";
import { type Move, type Plane, PLANES } from "../../machining/toolpath.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, E, firstOf, G, I, L, maskOf, P, ROTARY_WORDS } from "../../program/letters.ts";
import { repeatsOf } from "./common/calls.ts";
import { hasCode } from "./common/modes.ts";
import { HAAS_ARCS } from "./common/rows.ts";
import { isSet, lengthOf, settingValue } from "./common/settings.ts";
import type { Mill, MillModes } from "./modes.ts";
import { keepHalfCircle, roundedTarget } from "./scaled.ts";
import { DIAMETER_SETTINGS } from "./settings.ts";

export const VECTOR_WORDS = maskOf("IJK");
const ARC_WORDS = AXIS_WORDS | maskOf("IJKR");
const RADIANS = Math.PI / 180;
/** What rough, medium and finish do to the tolerance. */
const SMOOTHNESS_FACTORS = [4, 1, 1 / 4];

/** A motion code that is written out ends a canned cycle. */
export function setMotion({ modes }: Mill, code: number): void {
  modes.motion = code;
  modes.cycle = undefined;
}

/** From the tip toward the spindle, with the head at this position: A turns about X, and B then about Y. */
export function toolAxis({ frame }: Mill, position: Float64Array): number[] {
  const [a, b] = [3, 4].map((axis) => (position[axis] - frame.origin[axis]) * RADIANS);
  return [Math.cos(a) * Math.sin(b), -Math.sin(a), Math.cos(a) * Math.cos(b)];
}

/** Where a straight move ends, with G143 and G141 applied. */
export function endOf(cnc: Mill, block: Block): Float64Array {
  const { modes, frame, position } = cnc;
  if (modes.machineCoordinatesOnce) return targetOf(cnc, block);
  if (modes.lengthCode === 143) {
    if (modes.incremental) throw new ProgramError("G143 does not work under G91. Give G90 first.");
    frame.tool.set(toolAxis(cnc, targetOf(cnc, block)).map((part) => part * modes.lengthMm));
    frame.update();
  }
  const to = roundedTarget(cnc, block);
  const { aside } = modes;
  if (modes.cutterCode !== 141 && !aside) return to;
  const size = modes.cutterCode === 141 ? modes.radiusMm : 0;
  const vector = frame.step(new Float64Array(to.length), block.get(I, 0), block.get(I + 1, 0), block.get(I + 2, 0));
  // G51 scales the vector, and must not scale the tool.
  const shrink = Math.hypot(...[0, 1, 2].map((axis) => block.get(I + axis, 0))) / Math.hypot(...vector) || 0;
  const by = [0, 1, 2].map((axis) => {
    const old = aside?.at[axis] === position[axis] ? aside.by[axis] : 0;
    if (!block.has(axis)) return old;
    const now = size * shrink * vector[axis];
    to[axis] += modes.incremental ? now - old : now;
    return now;
  });
  modes.aside = by.some((value) => value !== 0) ? { by, at: to.slice() } : undefined;
  return to;
}

/** F is a speed on the surface of the work, where a setting gives its diameter. */
function feedTo(cnc: Mill, to: Float64Array, turns: number): Move {
  if (!turns || cnc.modes.feedMode === "inverseTime") return line(cnc, to);
  const steps = Array.from(to, (value, axis) => value - cnc.position[axis]);
  const surface = DIAMETER_SETTINGS.map((setting, index) => (steps[3 + index] * RADIANS * lengthOf(cnc, setting)) / 2);
  const move = line(cnc, to);
  if (surface.every((value) => value === 0)) return move;
  const straight = Math.hypot(...steps.slice(0, 3));
  move.feed = (feedAlong(cnc, 0) * (straight || Math.hypot(...steps.slice(3)))) / Math.hypot(straight, ...surface);
  move.mmPerRev &&= move.feed / cnc.modes.rpm;
  return move;
}

function moveStraight(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  if (modes.cutterCode !== 141 && block.words & VECTOR_WORDS) {
    const letter = firstOf(block.words & VECTOR_WORDS);
    throw block.error(letter, `a straight move has no use for ${block.show(letter)}. Remove it, or give G2 or G3.`);
  }
  if (!(block.words & AXIS_WORDS)) return;
  const to = endOf(cnc, block);
  const oneWay = hasCode(block, G, 60);
  if (modes.motion === 0) return oneWay ? approachFromPlus(cnc, to.slice(), lengthOf(cnc, 35)) : void rapid(cnc, to);
  const turns = block.words & ROTARY_WORDS;
  if (oneWay) {
    const beyond = to.map((value, axis) => (value > cnc.position[axis] ? value + lengthOf(cnc, 35) : value));
    if (beyond.some((value, axis) => value !== to[axis])) feedTo(cnc, beyond, turns).exactStop = true;
  }
  feedTo(cnc, to, turns);
  takeCorner(cnc);
}

function moveRound(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  if (!(block.words & ARC_WORDS)) return;
  const normal = I + PLANES[modes.plane][2];
  if (block.has(normal))
    throw block.error(normal, `${block.show(normal)} is not in the ${modes.plane} plane. Remove it, or change plane.`);
  const barred = modes.machineCoordinatesOnce ? 53 : modes.cutterCode === 141 ? 141 : modes.lengthCode === 143 && 143;
  if (barred) throw new ProgramError(`G${barred} does not work with an arc. Give G0 or G1.`);
  if (modes.scaledPerAxis)
    throw new ProgramError("alarm 467: an arc cannot be cut while each axis has its own scale. Give G51 a P.");
  const words = { direction: modes.motion === 2 ? -1 : 1, turns: 1, absoluteCenter: false } as const;
  const to = roundedTarget(cnc, block);
  keepHalfCircle(cnc, block, to);
  arc(cnc, block, to, words, HAAS_ARCS);
  takeCorner(cnc);
}

function takeCorner(cnc: Mill): void {
  const { corner } = cnc.modes;
  cnc.modes.corner = undefined;
  if (corner) breakCorner(cnc, corner.kind, corner.sizeMm);
}

function* repeat(cnc: Mill, block: Block, move: typeof moveRound): Task {
  for (let left = repeatsOf(block); left > 0; left--) {
    move(cnc, block);
    yield;
  }
}

function motionCode(code: number, words: string, summary: string): Code<MillModes> {
  const move = code < 2 ? moveStraight : moveRound;
  return {
    group: "motion",
    words: `XYZABCIJK${words}`,
    summary,
    run(cnc, block) {
      if (hasCode(block, G, code)) setMotion(cnc, code);
      return block.has(L) ? repeat(cnc, block, move) : move(cnc, block);
    },
  };
}

function plane(name: Plane): Code<MillModes> {
  const code = planeCode<MillModes>(name);
  return plainCode("plane", code.summary, (cnc, block) => {
    if (name !== cnc.modes.plane && cnc.modes.rotation && !hasCode(block, G, 69))
      throw new ProgramError("the plane cannot change under G68. Give G69 first.");
    return code.run(cnc, block);
  });
}

/** The control's usual corner rounding is far coarser than a machine file's, so it counts only where it is given. */
export function setTolerance(cnc: Mill): void {
  const { modes } = cnc;
  const factor = SMOOTHNESS_FACTORS[modes.smoothness ?? (settingValue(cnc, 191) as number)];
  const mostMm = modes.roundingMm ?? lengthOf(cnc, 85);
  const given = modes.roundingMm !== undefined || isSet(cnc, 85);
  const mm = Math.min(mostMm, factor * (given ? mostMm : cnc.machine.toleranceMm));
  modes.toleranceMm = given || factor !== 1 ? mm : -1;
}

function setAccuracy(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  if (block.has(P)) modes.smoothness = block.integer(P, 1, 3, "a smoothness") - 1;
  if (block.has(E)) modes.roundingMm = notNegative(block, E, "a corner rounding") * cnc.unitMm;
  if (!block.has(P) && !block.has(E)) modes.smoothness = modes.roundingMm = undefined;
  setTolerance(cnc);
}

export const motionCodes: CodeTable<MillModes> = {
  G0: motionCode(0, "", "Rapid, each axis at its own speed"),
  G1: motionCode(1, "L", "Straight feed; `,C` or `,R` breaks the corner at its end"),
  G2: motionCode(2, "RL", "Clockwise arc or helix, L times"),
  G3: motionCode(3, "RL", "Counter-clockwise arc or helix, L times"),
  G17: plane("XY"),
  G18: plane("ZX"),
  G19: plane("YZ"),
  // The block's move looks for this code.
  G60: plainCode("nonModal", "Arrive from the plus side, overshooting by setting 35", () => {}),
  ...distanceCodes,
  G93: feedModeCode("inverseTime", "Inverse time: a move takes 1/F minutes"),
  G94: feedModeCode("perMinute", "Feed per minute"),
  G95: feedModeCode("perRevolution", "Feed per revolution"),
  G187: {
    group: "nonModal",
    words: "PE",
    summary: "Smoothness P (1 rough, 2 medium, 3 finish) and corner rounding E",
    run: setAccuracy,
  },
  F: feedCode,
};
