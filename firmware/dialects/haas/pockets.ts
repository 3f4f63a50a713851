// Round pockets, general pockets and engraving.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { engrave } from "../../machining/engraving.ts";
import { generalPocket } from "../../machining/general-pocket.ts";
import { feedAlong, line, targetOf } from "../../machining/moves.ts";
import { readOutline } from "../../machining/outline.ts";
import { checkRoundPocket, roundPocket } from "../../machining/pockets.ts";
import { notNegative } from "../../machining/rows.ts";
import { MM_PER_INCH } from "../../machine/machine.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { E, G, I, J, K, LETTERS, P, Q, R, Z } from "../../program/letters.ts";
import { needProgram, repeatsOf } from "./common/calls.ts";
import { findLabel, labelOf, localLabel } from "./common/labels.ts";
import { hasCode } from "./common/modes.ts";
import { readVariable, writeVariable } from "./common/variables.ts";
import type { Mill, MillModes } from "./modes.ts";
import { selectCutter, toolRadiusMm } from "./tools.ts";

const SERIAL_NUMBER = 599;
const LEAST_HEIGHT_MM = 0.001 * MM_PER_INCH;

function positiveMm(cnc: Mill, block: Block, letter: number, what: string): number {
  if (block.get(letter, 0) > 0) return block.values[letter] * cnc.unitMm;
  throw block.error(letter, `this pocket needs ${what}. Give it with ${LETTERS[letter]}, above zero.`);
}

function checkModes(cnc: Mill): void {
  if (cnc.modes.plane !== "XY") throw new ProgramError("this code works only in the XY plane. Give G17 first.");
  if (cnc.modes.feedMode === "inverseTime") throw new ProgramError("this code cannot run under G93. Give G94 first.");
  feedAlong(cnc, 0);
}

/** The block's X and Y, at the tool's height. */
function pointOf(cnc: Mill, block: Block): Float64Array {
  const point = targetOf(cnc, block).slice();
  point[Z] = cnc.position[Z];
  return point;
}

/** Machine levels, read as a canned cycle's are. */
function levelsOf(cnc: Mill, block: Block, r: number | undefined): { r: number; bottom: number } {
  const { modes, frame, position, unitMm } = cnc;
  const z = block.need(Z, "this code needs a depth. Give it with Z.");
  const top = r === undefined ? position[Z] : r * unitMm + (modes.incremental ? position[Z] : frame.origin[Z]);
  return { r: top, bottom: modes.incremental ? top + z * unitMm : frame.toMachine(Z, z) };
}

function roundCode(direction: 1 | -1, summary: string): Code<MillModes> {
  function* run(cnc: Mill, block: Block): Task {
    checkModes(cnc);
    const firstRadiusMm = positiveMm(cnc, block, I, "a radius");
    const steps = block.has(K) && {
      firstRadiusMm,
      radiusMm: block.values[K] * cnc.unitMm,
      stepMm: positiveMm(cnc, block, Q, "a step, since it has K"),
    };
    if (steps && steps.radiusMm < firstRadiusMm)
      throw block.error(K, "the finished radius K is less than the first radius I. Check both.");
    const pocket = { direction, toolRadiusMm: toolRadiusMm(cnc), radiusMm: firstRadiusMm, ...steps };
    checkRoundPocket(cnc, pocket);
    for (let left = repeatsOf(block); left > 0; left--) {
      const depth = targetOf(cnc, block);
      if (depth[Z] !== cnc.position[Z]) line(cnc, depth);
      yield* roundPocket(cnc, pocket);
    }
  }
  return { group: "nonModal", words: "ZIKQL", summary, run };
}

function* pocketOfOutline(cnc: Mill, block: Block): Task {
  const { modes, flow } = cnc;
  checkModes(cnc);
  const side = [41, 42].find((code) => hasCode(block, G, code)) ?? modes.cutterCode;
  if (side !== 41 && side !== 42) throw new ProgramError("G150 needs the cutter's side. Give G41 or G42, with D.");
  if (block.has(I) === block.has(J))
    throw new ProgramError("G150 steps over along X by I, or along Y by J. Give one of the two.");
  const pocket = {
    ...levelsOf(cnc, block, modes.lastR),
    toolRadiusMm: toolRadiusMm(cnc),
    side: side === 41 ? "left" : "right",
    depthStepMm: positiveMm(cnc, block, Q, "a depth for each pass"),
    stepMm: positiveMm(cnc, block, block.has(I) ? I : J, "a step-over"),
    stepAlong: block.has(I) ? "X" : "Y",
    stockMm: block.has(K) ? notNegative(block, K, "the stock for finishing") * cnc.unitMm : 0,
  } as const;
  const number = labelOf(block, P);
  const label = yield* findLabel(cnc, number);
  const { program, place } = label ? { program: flow.frame.program, place: label } : yield* needProgram(cnc, number);
  const { cycle } = modes;
  selectCutter(cnc, 40);
  modes.cycle = undefined;
  try {
    const call = (): void => flow.call(program, place, { label: label ? localLabel(number) : `O${number}` });
    yield* generalPocket(cnc, yield* readOutline(cnc, pointOf(cnc, block), call), pocket);
  } catch (error) {
    if (error instanceof ProgramError) error.message = `alarm 370: ${error.message}`;
    throw error;
  }
  modes.cycle = cycle;
  selectCutter(cnc, side);
}

function* engraveText(cnc: Mill, block: Block): Task {
  block.need(P, "G47 needs P: 0 for the comment's text, 1 for a serial number, or a character's code.");
  const form = block.integer(P, 0, 126, "a thing to engrave");
  const comment = cnc.scanner.comments[0]?.text ?? "";
  if (form > 1 && form < 32) throw block.error(P, `G47 has no ${block.show(P)}. Give 0, 1, or 32 to 126.`);
  if (form === 0 && !comment) throw new ProgramError("G47 P0 has no text. Give it in a comment in this block.");
  if (form === 1 && /^\s*\d+\s*$/.test(comment)) return writeVariable(cnc, SERIAL_NUMBER, Number(comment)) as void;
  if (form === 1 && !comment.includes("#"))
    throw new ProgramError("G47 P1 needs a comment: a # for each digit, or the first serial number. Add one.");
  const serial = Math.abs(Math.round(readVariable(cnc, SERIAL_NUMBER) ?? 0));
  const numbered = comment.replace(/#+/, ({ length }) => `${serial}`.padStart(length, "0").slice(-length));

  checkModes(cnc);
  const heightMm = block.has(J) ? block.values[J] * cnc.unitMm : MM_PER_INCH;
  const angleDegrees = block.get(I, 0);
  if (heightMm < LEAST_HEIGHT_MM - 1e-9)
    throw block.error(J, `this text is too small. Give a height of at least ${cnc.showLength(LEAST_HEIGHT_MM)}.`);
  if (Math.abs(angleDegrees) > 360) throw block.error(I, `${block.show(I)} is out of range. Give -360 to 360 degrees.`);
  const { r, bottom } = levelsOf(cnc, block, block.has(R) ? block.values[R] : undefined);
  yield* engrave(cnc, {
    text: form === 0 ? comment : form === 1 ? numbered : String.fromCharCode(form),
    heightMm,
    angleDegrees,
    start: pointOf(cnc, block),
    depth: bottom,
    clear: r,
    plungeFeed: block.has(E) ? notNegative(block, E, "a feed") * cnc.unitMm : undefined,
  });
  if (form === 1) writeVariable(cnc, SERIAL_NUMBER, serial + 1);
}

export const pocketCodes: CodeTable<MillModes> = {
  G12: roundCode(-1, "Round pocket, clockwise: radius I, then out to K in steps of Q"),
  G13: roundCode(1, "The same, counter-clockwise"),
  G47: {
    group: "nonModal",
    words: "XYZPIJRE",
    summary: "Engrave the comment (P0), a serial number (P1) or character P; J high, at I degrees",
    run: engraveText,
  },
  G150: {
    group: "nonModal",
    words: "XYZPRQIJK",
    summary: "Clear the pocket whose outline is subprogram P, Q deep at a time, leaving K to finish",
    run: pocketOfOutline,
  },
};
