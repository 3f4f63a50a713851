// Scaling, rotation, mirroring, and wrapping round a cylinder.
import type { CodeTable } from "../../machining/codes.ts";
import { forEachAxis } from "../../machining/moves.ts";
import { notNegative, plainCode } from "../../machining/rows.ts";
import { PLANES } from "../../machining/toolpath.ts";
import { mirror, rotation, scaling } from "../../machining/transform.ts";
import { wrap } from "../../machining/wrap.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, firstOf, LETTERS, maskOf, P, Q, R, ROTARY_WORDS } from "../../program/letters.ts";
import { isOn, lengthOf, numberOf } from "./common/settings.ts";
import type { Mill, MillModes } from "./modes.ts";
import { DIAMETER_SETTINGS, MIRROR_SETTINGS } from "./settings.ts";

const [LEAST_SCALE, MOST_SCALE] = [0.001, 8383];
const WRAP_WORDS = maskOf("XYZABQR");

export function applyTransforms(cnc: Mill): void {
  const { modes } = cnc;
  const lines = MIRROR_SETTINGS.map((setting, axis) => modes.mirrors[axis] ?? (isOn(cnc, setting) ? 0 : undefined));
  const axes = lines.reduce<number>((mask, line, axis) => (line === undefined ? mask : mask | (1 << axis)), 0);
  const about = lines.map((line) => line ?? 0);
  cnc.frame.transform([modes.scaling, modes.rotation, axes ? mirror(axes, about) : undefined], cnc.position);
}

function change(cnc: Mill, modes: Partial<MillModes>): void {
  Object.assign(cnc.modes, modes);
  applyTransforms(cnc);
}

/** The block's axis words, absolute in G91 too, and else the last programmed position. */
function centerOf(cnc: Mill, block: Block): Float64Array {
  const center = cnc.frame.programmed(cnc.position);
  forEachAxis(cnc, block, (axis, value) => (center[axis] = value));
  return center;
}

function scale(cnc: Mill, block: Block): void {
  const factor = block.get(P, numberOf(cnc, 71));
  const scaledPerAxis = factor === 0 && !block.has(P);
  if (!scaledPerAxis && !(factor >= LEAST_SCALE && factor <= MOST_SCALE))
    throw block.error(P, `a scale of ${factor} is out of range. Give ${LEAST_SCALE} to ${MOST_SCALE}.`);
  const [x, y, z] = [188, 189, 190].map((setting) => (scaledPerAxis ? numberOf(cnc, setting) : factor));
  change(cnc, { scaledPerAxis, scaling: scaling([x, y, z], centerOf(cnc, block)) });
}

function rotate(cnc: Mill, block: Block): void {
  const { modes } = cnc;
  const normal = PLANES[modes.plane][2];
  if (block.has(normal))
    throw block.error(normal, `G68 turns the ${modes.plane} plane, and ${LETTERS[normal]} is not in it. Remove it.`);
  const degrees = block.get(R, numberOf(cnc, 72));
  if (Math.abs(degrees) > 360) throw block.error(R, `${block.show(R)} is out of range. Give -360 to 360 degrees.`);
  const rotationDegrees = degrees + (modes.incremental && isOn(cnc, 73) ? modes.rotationDegrees : 0);
  // The rotation works on points that have been scaled, so its centre is scaled too.
  const center = centerOf(cnc, block);
  modes.scaling?.map(center);
  change(cnc, { rotationDegrees, rotation: rotation(modes.plane, rotationDegrees, center) });
}

function setMirrors(cnc: Mill, block: Block, on: boolean): void {
  const mirrors = on || block.words & AXIS_WORDS ? [...cnc.modes.mirrors] : [];
  cnc.refuseUnderCompensation("a change of mirror");
  forEachAxis(cnc, block, (axis, value) => (mirrors[axis] = on ? value : undefined));
  change(cnc, { mirrors });
}

function mapCylinder(cnc: Mill, block: Block): void {
  const { modes, frame } = cnc;
  cnc.refuseUnderCompensation("G107");
  if (!(block.words & WRAP_WORDS)) return wrap(cnc, undefined);
  const linears = block.words & AXIS_WORDS & ~ROTARY_WORDS;
  const rotaries = block.words & ROTARY_WORDS;
  if (!rotaries || rotaries & (rotaries - 1) || linears & (linears - 1) || (block.has(Q) && block.has(R)))
    throw new ProgramError("G107 takes one of A and B, with one of X, Y and Z and one of Q and R. Correct its words.");
  if (block.has(Q)) modes.wrapDiameterMm = notNegative(block, Q, "a diameter") * cnc.unitMm;
  if (block.has(R)) modes.wrapDiameterMm = 2 * notNegative(block, R, "a radius") * cnc.unitMm;
  if (!linears) return;
  const [linear, rotary] = [firstOf(linears), firstOf(rotaries)];
  const setting = DIAMETER_SETTINGS[rotary - 3];
  const diameterMm = modes.wrapDiameterMm || lengthOf(cnc, setting);
  if (diameterMm === 0) throw new ProgramError(`G107 has no diameter. Give Q or R, or setting ${setting}.`);
  const [linearAt, rotaryAt] = [linear, rotary].map(
    (axis) => block.values[axis] * frame.scale[axis] + frame.origin[axis],
  );
  wrap(cnc, { linear, rotary, degreesPerMm: 360 / (Math.PI * diameterMm), linearAt, rotaryAt });
}

export const UNSCALED = { scaling: undefined, scaledPerAxis: false };
export const UNROTATED = { rotation: undefined, rotationDegrees: 0 };

export const transformCodes: CodeTable<MillModes> = {
  G50: plainCode("scale", "Scaling off", (cnc) => change(cnc, UNSCALED)),
  G51: { group: "scale", words: "XYZP", summary: "Scale by P about the given point", run: scale },
  G68: { group: "rotation", words: "XYZR", summary: "Rotate by R degrees about the given point", run: rotate },
  G69: plainCode("rotation", "Rotation off", (cnc) => change(cnc, UNROTATED)),
  G100: {
    group: "nonModal",
    words: "XYZABC",
    summary: "Mirror off, for the named axes or for all",
    run: (cnc, block) => setMirrors(cnc, block, false),
  },
  G101: {
    group: "nonModal",
    words: "XYZABC",
    summary: "Mirror each named axis about the given value",
    run: (cnc, block) => setMirrors(cnc, block, true),
  },
  G107: {
    group: "nonModal",
    words: "XYZABQR",
    summary: "Wrap a linear axis round A or B, on diameter Q or radius R; alone, end that",
    run: mapCylinder,
  },
};
