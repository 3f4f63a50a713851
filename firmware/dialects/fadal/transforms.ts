// Planes, rotation, mirrors and cam wrap.
import { MM_PER_INCH } from "../../machine/machine.ts";
import { needAxes, planeCode } from "../../machining/rows.ts";
import { type Plane, PLANES } from "../../machining/toolpath.ts";
import { mirror, rotation } from "../../machining/transform.ts";
import { wrap } from "../../machining/wrap.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, LETTERS, P, Q, X, Y } from "../../program/letters.ts";
import { type Fadal, type FadalModes, type Row, row, type Rows } from "./modes.ts";
import { differ, plus, programmedPoint } from "./position.ts";
import { gearRatio, lacksAxis } from "./settings.ts";
import { needArgument } from "./words.ts";

/** One inch is this many degrees, times Q, over the table's gear ratio. */
const WRAP_DEGREES = 1800;

/** Nothing moves: the programmed point is worked out afresh from where the tool is. */
export function applyTransforms({ frame, modes, position }: Fadal): void {
  frame.transform(
    [modes.mirroredAxes ? mirror(modes.mirroredAxes, modes.mirrorAbout) : undefined, modes.rotation],
    position,
  );
}

export function refuseUnderRotation({ modes }: Fadal, name: string): void {
  if (modes.rotation) throw new ProgramError(`${name} is not possible under rotation. End that with G69 first.`);
}

function rotate(cnc: Fadal, block: Block): void {
  const { modes, frame } = cnc;
  const { intent, plane } = modes;
  const [u, v, normal] = PLANES[plane];
  cnc.refuseUnderCompensation("G68");
  if (block.has(normal)) throw block.error(normal, `G68 turns the ${plane} plane. Remove ${block.show(normal)}.`);
  const degrees = needArgument(cnc, "G68", 0, "the angle");
  const here = programmedPoint(cnc);
  const programmed = frame.programmed(here);
  const about = here.map((value, axis) => value - frame.origin[axis]);
  for (const axis of [u, v]) if (block.has(axis)) about[axis] = block.values[axis] * cnc.unitMm;
  modes.rotation = rotation(plane, degrees, about);
  applyTransforms(cnc);
  if (!modes.cycle) return;
  const there = frame.place(programmed);
  intent.step = plus(intent.step, (axis) => there[axis] - here[axis]);
  intent.forcesHole ||= differ(here, there);
}

function endRotation(cnc: Fadal): void {
  if (!cnc.modes.rotation) return;
  cnc.modes.rotation = undefined;
  applyTransforms(cnc);
}

function mirrorAxes(cnc: Fadal, block: Block): void {
  const { modes } = cnc;
  cnc.refuseUnderCompensation("G51.1");
  needAxes(block, "G51.1");
  const here = cnc.frame.programmed(programmedPoint(cnc));
  modes.mirrorAbout = modes.mirrorAbout.map((about, axis) => {
    if (!block.has(axis)) return about;
    return modes.mirroredAxes & (1 << axis) ? 2 * about - here[axis] : here[axis];
  });
  modes.mirroredAxes |= block.words & AXIS_WORDS;
  applyTransforms(cnc);
}

function endMirror(cnc: Fadal): void {
  cnc.refuseUnderCompensation("G50.1");
  cnc.modes.mirroredAxes = 0;
  applyTransforms(cnc);
}

export function endWrap(cnc: Fadal): void {
  if (!cnc.modes.wrap) return;
  cnc.refuseUnderCompensation("the end of cam wrap");
  wrap(cnc, undefined);
}

function startWrap(cnc: Fadal, block: Block): void {
  const alongX = block.has(P) && block.integer(P, 0, 1, "an axis for cam wrap") === 1;
  const [linear, rotary] = alongX ? [X, 4] : [Y, 3];
  const name = LETTERS[rotary];
  if (cnc.modes.shuttle)
    throw block.error(Q, "cam wrap cannot start while an axis goes back and forth. Give M10 first.");
  if (!(cnc.fittedAxes & (1 << rotary)) || lacksAxis(cnc, name))
    throw block.error(Q, `cam wrap needs the ${name} axis, which this machine lacks. Add it to the machine file.`);
  if (!(block.values[Q] > 0)) throw block.error(Q, "cam wrap needs a factor above zero. Q is ratio / (5 π diameter).");
  wrap(cnc, { linear, rotary, degreesPerMm: (WRAP_DEGREES * block.values[Q]) / gearRatio(cnc, name) / MM_PER_INCH });
}

function plane(name: Plane, yzaArcs = false): Row {
  const shared = planeCode<FadalModes>(name);
  return row("plane", "", shared.summary, (cnc, block) => {
    endWrap(cnc);
    shared.run(cnc, block);
    cnc.modes.yzaArcs = yzaArcs;
  });
}

const XY_PLANE = plane("XY");

export const transformCodes: Rows = {
  G15: { ...plane("YZ", true), summary: "YZ plane, with arcs that also turn A" },
  G17: row("plane", "", "XY plane. With Q, cam wrap: Y turns A, or with P1 X turns B", (cnc, block) => {
    XY_PLANE.run(cnc, block);
    if (cnc.modes.intent.wraps) startWrap(cnc, block);
  }),
  "G17.1": row("plane", "", "Swap the A and B words", ({ modes }) => void (modes.swapsAB = true)),
  "G17.2": row("plane", "", "End G17.1", ({ modes }) => void (modes.swapsAB = false)),
  G18: plane("ZX"),
  G19: plane("YZ"),
  "G50.1": row("mirror", "", "End all mirrors", endMirror),
  "G51.1": row("mirror", "XYZABC", "Mirror the named axes about where they are", mirrorAxes),
  "G51.3": row("mirror", "XYZABCIJKPR", "Scale axes (refused: the manuals give no syntax)", () => {
    throw new ProgramError("G51.3, axis scaling, is not supported. Scale the part in CAM.");
  }),
  G68: row("rotation", "XYZR", "Turn the plane by R0 degrees about the given centre", rotate),
  G69: row("rotation", "", "End rotation", endRotation),
};
