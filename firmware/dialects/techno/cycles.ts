// Drilling, in both of the manual's formats: depths counted from the starting height, or letters.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { checkPecks, drill, type Pecks, rapidAlong, rapidTo } from "../../machining/drilling.ts";
import { targetOf } from "../../machining/moves.ts";
import { modeCode, notNegative } from "../../machining/rows.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { G, LETTERS, maskOf, P, Q, R, Z } from "../../program/letters.ts";
import { chooseFeed, type Cycle, type Techno, type TechnoModes } from "./modes.ts";

const V = LETTERS.indexOf("V");
const W = LETTERS.indexOf("W");
const FORMAT_WORDS = maskOf("RQVW");
const PLACE_WORDS = maskOf("XYA");
/** 0.01 in. */
const BACK_OFF_MM = 0.254;

/** The cycle as this block leaves it. A cycle code with a Z starts afresh; otherwise words carry over. */
function readCycle(cnc: Techno, block: Block, code: number): Cycle {
  const { modes, unitMm } = cnc;
  const named = block.hasCode(G, code);
  const last = modes.cycle?.code === code && !(named && block.has(Z)) ? modes.cycle : undefined;
  const level = modes.cycle?.level ?? cnc.position[Z];
  const lettered = (block.words & FORMAT_WORDS) !== 0 || (last?.lettered ?? false);
  if (!named && !(block.words & PLACE_WORDS))
    throw new ProgramError(`G${code} is still on, and this block names no hole. Give X or Y, or end it with G80.`);
  if (!last) block.need(Z, `G${code} needs Z, the depth of the hole. Add it to this block.`);

  const depths = block.all(Z).map(({ value }) => Math.abs(value) * unitMm);
  if (depths.length > (lettered ? 1 : 3))
    throw block.error(Z, `there are too many Z words. Give ${lettered ? "one with R, Q, V or W" : "three at most"}.`);
  const size = (letter: number): number | undefined =>
    block.has(letter) ? notNegative(block, letter, "a peck or a back-off") * unitMm : undefined;
  const height = (letter: number): number =>
    modes.incremental ? level + block.values[letter] * unitMm : cnc.frame.toMachine(Z, block.values[letter]);

  const r = block.has(R) ? height(R) : (last?.hole.r ?? level);
  const bottom = !block.has(Z) ? last!.hole.bottom : lettered ? height(Z) : level - depths[0];
  if (bottom > r) throw block.error(Z, "the bottom of this hole is above where its feed starts. Check R and Z.");
  const dwells = block.has(P) ? notNegative(block, P, "a dwell") : last?.dwellSeconds;
  const dwellSeconds = code === 81 ? undefined : code === 82 ? (dwells ?? modes.dwellSeconds) : dwells;
  if (code === 82 && dwellSeconds === undefined)
    throw new ProgramError("G82 has no dwell. Give the seconds with P, or with a G4 before it.");
  return {
    code,
    level,
    lettered,
    // The tool never crosses to a hole below R.
    hole: { axis: Z, r, bottom, clear: Math.max(level, r) },
    firstPeckMm: size(Q) ?? depths[1] ?? last?.firstPeckMm,
    laterPeckMm: size(V) ?? depths[2] ?? (depths.length > 1 ? undefined : last?.laterPeckMm),
    backOffMm: size(W) ?? last?.backOffMm ?? BACK_OFF_MM,
    dwellSeconds,
  };
}

function pecksOf({ code, hole, firstPeckMm, laterPeckMm, backOffMm }: Cycle): Pecks {
  if (firstPeckMm === undefined)
    throw new ProgramError(`G${code} needs the depth of its first peck. Give it with a second Z, or with Q.`);
  const depthMm = (index: number): number => (index === 0 ? firstPeckMm : (laterPeckMm ?? firstPeckMm));
  checkPecks(hole, depthMm);
  return code === 83
    ? { depthMm, retractTo: hole.clear, gapMm: BACK_OFF_MM }
    : { depthMm, retractTo: undefined, gapMm: backOffMm };
}

function* runCycle(cnc: Techno, block: Block, code: number): Task {
  if (cnc.modes.machineCoordinatesOnce) throw new ProgramError(`G79 cannot be used with G${code}. Remove one.`);
  const cycle = (cnc.modes.cycle = readCycle(cnc, block, code));
  const { hole, dwellSeconds } = cycle;
  const pecks = code > 82 ? pecksOf(cycle) : undefined;
  chooseFeed(cnc, "Plunge Speed");
  const over = targetOf(cnc, block).slice();
  over[Z] = hole.clear;
  rapidTo(cnc, over);
  rapidAlong(cnc, Z, hole.r);
  yield* drill(cnc, hole, { pecks, dwellSeconds });
}

function cycleCode(code: number, words: string, summary: string): Code<TechnoModes> {
  return { group: "motion", words: `XYZAR${words}P`, summary, run: (cnc, block) => runCycle(cnc, block, code) };
}

export const cycleCodes: CodeTable<TechnoModes> = {
  G80: modeCode("cancel", { cycle: undefined }, "End the cycle"),
  G81: cycleCode(81, "", "Drill"),
  G82: cycleCode(82, "", "Drill, then dwell for P, or as long as the last G4"),
  G83: cycleCode(83, "QV", "Peck drill, out to the starting height after each peck"),
  G87: cycleCode(87, "QVW", "Peck drill, backing off to break the chip"),
};
