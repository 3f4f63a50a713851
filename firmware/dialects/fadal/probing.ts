// G31, G31.1 and the ten functions of L9101.
import { AXIS_NAMES } from "../../machine/machine.ts";
import { probe } from "../../machining/auxiliary.ts";
import type { Task } from "../../machining/codes.ts";
import type { Vector } from "../../machining/element.ts";
import {
  circleThrough,
  footOn,
  midpoint,
  type SecondTouch,
  skewDegrees,
  touchTwice,
} from "../../machining/measuring.ts";
import { TOOL_DIAMETER } from "../../machining/tables.ts";
import { PLANES } from "../../machining/toolpath.ts";
import { type Block, showNumber } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, D, F, firstOf, G, maskOf, P, X, Z } from "../../program/letters.ts";
import { type Fadal, type Row, row, type Rows } from "./modes.ts";
import { OFFSETS, pointAfter, takeUp } from "./position.ts";
import { diameterUnitMm } from "./settings.ts";
import { TOUCH } from "./variables.ts";
import { argument, needArgument, onlyCodes, onlyWords, parameter, setParameter } from "./words.ts";

/** The X of a point that was not touched. */
const MISSED = 1e8;
/** Rows of the table of points that hold function 9's corrections: X, Y and Z, and in X the radial one. */
const [STYLUS, RADIAL] = [4, 5];
const POINT_AXES = 5;
const LINEAR_WORDS = maskOf("XYZ");
/** 0.005 in, 0.1 in, F10 and F.5. */
const SECOND_TOUCH: SecondTouch = { overtravelMm: 0.127, searchMm: 2.54, backOffMmPerMin: 254, touchMmPerMin: 12.7 };

function coordinate(cnc: Fadal, point: number, axis: number): number {
  return cnc.volatile.getAxis(TOUCH, point, axis);
}

function store(cnc: Fadal, point: number, axis: number, value: number): void {
  cnc.store(cnc.volatile, TOUCH + AXIS_NAMES[axis], point, value);
}

function pointNumber(block: Block): number {
  block.values[P] = Math.round(block.need(P, "the number of the point is missing. Give P1, P2 or P3."));
  return block.integer(P, 1, 3, "a point");
}

function needAbsolute({ modes }: Fadal, name: string): void {
  if (modes.incremental) throw new ProgramError(`${name} needs G90. Give that first.`);
}

/** Where a probe move is aimed. */
function aim(cnc: Fadal, block: Block, name: string): Float64Array {
  const { modes } = cnc;
  needAbsolute(cnc, name);
  if (modes.cycle || modes.rotation || modes.mirroredAxes || modes.wrap || modes.shuttle)
    throw new ProgramError(`${name} cannot probe under a cycle, rotation, a mirror, cam wrap or M11. End that first.`);
  const axes = block.words & AXIS_WORDS;
  if (!axes) throw new ProgramError(`${name} has no target. Give an axis word.`);
  return takeUp(cnc, pointAfter(cnc, block, axes), axes);
}

function skipCode(code: number, contact: boolean, summary: string): Row {
  const name = `G${code}`;
  return row("nonModal", "XYZABP", summary, function* (cnc, block): Task {
    onlyCodes(block, name, G, [code, 1]);
    onlyWords(block, name, "GXYZABFP");
    const point = block.has(P) ? pointNumber(block) : 0;
    const answer = yield* probe(cnc, aim(cnc, block, name), contact, cnc.modes.sensor);
    cnc.modes.probedZ = cnc.position[Z];
    const words: string[] = [];
    for (let axis = 0; axis < POINT_AXES; axis++) {
      const value = axis === X && !answer.value ? MISSED : cnc.frame.toProgram(axis, answer.tripped ?? cnc.position);
      if (point) store(cnc, point, axis, value);
      if (block.has(axis) || value === MISSED) words.push(AXIS_NAMES[axis] + showNumber(value));
    }
    cnc.act({ type: "message", text: words.join(" "), serial: true });
  });
}

export const probeCodes: Rows = {
  G31: skipCode(31, true, "Feed until the probe touches, and store point P"),
  "G31.1": skipCode(31.1, false, "Feed until the probe comes free, and store point P"),
};

function needTouch(cnc: Fadal, point: number): void {
  if (coordinate(cnc, point, X) === MISSED)
    throw new ProgramError(`the probe touched nothing at point ${point}. Look for a broken tool or a missing part.`);
}

function inPlane(cnc: Fadal, point: number): Vector {
  const [u, v] = PLANES[cnc.modes.plane];
  needTouch(cnc, point);
  return { u: coordinate(cnc, point, u), v: coordinate(cnc, point, v) };
}

/** Into R1, R2 and so on. */
function results(cnc: Fadal, ...values: number[]): void {
  values.forEach((value, index) => setParameter(cnc, index + 1, value));
}

function* locate(cnc: Fadal, block: Block): Task {
  const { modes, frame } = cnc;
  const point = pointNumber(block);
  const to = aim(cnc, block, "L9101");
  const { feed } = modes;
  let touch;
  try {
    if (block.has(F)) modes.feed = Math.max(block.values[F], 0) * cnc.unitMm;
    touch = yield* touchTwice(cnc, to, modes.sensor, SECOND_TOUCH);
  } finally {
    modes.feed = feed;
  }
  if (!touch)
    throw new ProgramError(
      "the probe reached its target without touching, as it always does away from a machine. Check the probe, and aim further.",
    );
  for (let axis = 0; axis < POINT_AXES; axis++) {
    const correction = coordinate(cnc, STYLUS, axis) + coordinate(cnc, RADIAL, X) * touch.way[axis];
    store(cnc, point, axis, frame.toProgram(axis, touch.point) + correction);
  }
  const { u, v } = inPlane(cnc, point);
  results(cnc, u, v);
}

function findCircle(cnc: Fadal): void {
  const { center, radius } = circleThrough(inPlane(cnc, 1), inPlane(cnc, 2), inPlane(cnc, 3));
  results(cnc, center.u, center.v, radius);
}

function findCorner(cnc: Fadal): void {
  const [from, to] = [inPlane(cnc, 2), inPlane(cnc, 3)];
  const { u, v } = footOn(inPlane(cnc, 1), from, to);
  results(cnc, u, v, skewDegrees(from, to, argument(cnc, 2) ?? 0));
}

function findMiddle(cnc: Fadal): void {
  const [from, to] = [inPlane(cnc, 1), inPlane(cnc, 2)];
  const { u, v } = midpoint(from, to);
  results(cnc, u, v, skewDegrees(from, to, argument(cnc, 2) ?? 0));
}

function findHeight(cnc: Fadal, block: Block): void {
  needTouch(cnc, 1);
  results(cnc, coordinate(cnc, 1, Z) + block.get(Z, 0));
}

function compare(cnc: Fadal, block: Block): void {
  const axes = block.words & AXIS_WORDS;
  let holds = coordinate(cnc, 1, X) !== MISSED;
  if (axes) {
    const axis = firstOf(axes);
    if (axes !== 1 << axis) throw block.error(axis, "function 7 compares one axis. Remove the other axis words.");
    const way = Math.sign(needArgument(cnc, "function 7", 4, "the direction of the approach, +1 or -1"));
    holds = (coordinate(cnc, 1, axis) - block.values[axis]) * way >= -1e-9;
  }
  setParameter(cnc, 2, parameter(cnc, holds ? 3 : 2));
}

function findDiameter(cnc: Fadal, block: Block): void {
  const diameterMm = (Math.abs(inPlane(cnc, 1).v - inPlane(cnc, 2).v) - parameter(cnc, 2)) * cnc.unitMm;
  if (block.has(D)) cnc.store(cnc.tables, TOOL_DIAMETER, block.integer(D, 1, OFFSETS, "an offset"), diameterMm);
  store(cnc, 1, X, diameterMm / diameterUnitMm(cnc));
  results(cnc, coordinate(cnc, 1, X));
}

function calibrate(cnc: Fadal, block: Block): void {
  for (let axis = 0; (1 << axis) & LINEAR_WORDS; axis++) store(cnc, STYLUS, axis, block.get(axis, 0));
  store(cnc, RADIAL, X, argument(cnc, 2) ?? 0);
}

function setPoint(cnc: Fadal, block: Block): void {
  const point = pointNumber(block);
  for (let axis = 0; axis < POINT_AXES; axis++) if (block.has(axis)) store(cnc, point, axis, block.values[axis]);
}

/** Functions 1 to 10: the words that each reads, and what it does. */
const FUNCTIONS: readonly (readonly [words: string, run: Row["run"]])[] = [
  ["XYZFP", locate],
  ["", findCircle],
  ["", findCorner],
  ["", findMiddle],
  ["Z", findHeight],
  ["", (cnc) => needTouch(cnc, 1)],
  ["XYZAB", compare],
  ["D", findDiameter],
  ["XYZ", calibrate],
  ["XYZABP", setPoint],
];
export const PROBE_FUNCTION_WORDS = "XYZABDFP";

export function runProbeFunction(cnc: Fadal, block: Block): Task | void {
  const number = needArgument(cnc, "L9101", 1, "the number of the function");
  if (!FUNCTIONS[number - 1])
    throw new ProgramError(`L9101 has no function ${showNumber(number)}. Give R1 a whole number from 1 to 10.`);
  const [words, run] = FUNCTIONS[number - 1];
  const others = block.words & maskOf(PROBE_FUNCTION_WORDS) & ~maskOf(words);
  if (others)
    throw block.error(firstOf(others), `function ${number} has no use for ${block.show(firstOf(others))}. Remove it.`);
  needAbsolute(cnc, "L9101");
  return run(cnc, block);
}
