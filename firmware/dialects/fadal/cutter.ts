// Cutter compensation: which diameter, which corners, and when a change takes effect.
import type { CompensationStyle } from "../../machining/compensation.ts";
import { compensate } from "../../machining/cutter.ts";
import { TOOL_DIAMETER } from "../../machining/tables.ts";
import { PLANES } from "../../machining/toolpath.ts";
import { ProgramError } from "../../program/error.ts";
import { D, G } from "../../program/letters.ts";
import { type Fadal, type FadalModes, type Row, row, type Rows } from "./modes.ts";
import { OFFSETS } from "./position.ts";
import { straight } from "./straight.ts";

const ROUND: CompensationStyle = {
  pointedUpToRadians: 0,
  entry: "direct",
  cutsRapidCorners: true,
  entersInPlace: true,
};
/** The point of a sharper corner would be over four radii away. */
const SHARP: CompensationStyle = { ...ROUND, pointedUpToRadians: 2 * Math.acos(1 / 4) };

export function setSide(cnc: Fadal, side: FadalModes["compensation"]): void {
  const { diameterMm = 0, sharpCorners } = cnc.modes;
  compensate(cnc, side, diameterMm / 2, sharpCorners ? SHARP : ROUND);
}

export function selectDiameter(cnc: Fadal, diameterMm: number | undefined): void {
  const { modes } = cnc;
  if (diameterMm === modes.diameterMm) return;
  modes.diameterMm = diameterMm;
  if (modes.compensation !== "off" && diameterMm !== undefined) setSide(cnc, modes.compensation);
}

function cornerCode(sharp: boolean, summary: string): Row {
  return row("corners", "", summary, (cnc) => {
    const { modes } = cnc;
    if (sharp === modes.sharpCorners) return;
    modes.sharpCorners = sharp;
    if (modes.compensation !== "off") setSide(cnc, modes.compensation);
  });
}

function sideCode(side: "left" | "right"): Row {
  return row("compensation", "", `Cutter to the ${side} of the path`, ({ modes }, block) => {
    if (block.hasCode(G, 8)) throw new ProgramError("G8 cannot share a block with G41 or G42. Put it in the next one.");
    if (modes.cycle || modes.intent.cycle)
      throw new ProgramError("cutter compensation cannot start during a cycle. End that with G80 first.");
    if (modes.diameterMm === undefined)
      throw new ProgramError(
        `cutter compensation needs the tool's diameter. Select it with ${modes.format === 1 ? "H or " : ""}D first.`,
      );
    if (side !== modes.compensation) modes.intent.side = side;
  });
}

/** Where it can, it acts at once, so that the block's other codes find compensation off. */
function endCompensation(cnc: Fadal): void {
  const { modes } = cnc;
  const { intent } = modes;
  if (modes.compensation === "off") return;
  const [u, v, normal] = PLANES[modes.plane];
  const leadsOut = intent.words & ((1 << u) | (1 << v));
  if (!leadsOut && (intent.words & (1 << normal) || intent.step[normal] !== 0)) return void (intent.side = "off");
  setSide(cnc, "off");
  if (!leadsOut && modes.diameterMm !== 0) straight(cnc, cnc.position.slice());
}

export const cutterCodes: Rows = {
  G40: row("compensation", "", "Cutter compensation off", endCompensation),
  G41: sideCode("left"),
  G42: sideCode("right"),
  M96: cornerCode(false, "Roll round outside corners"),
  M97: cornerCode(true, "Extend outside corners to a point"),
  D: row("diameter", "D", "Diameter offset 1 to 99; D0 is none", (cnc, block) => {
    if (cnc.modes.intent.routine === 9101) return;
    const offset = block.integer(D, 0, OFFSETS, "a tool offset");
    selectDiameter(cnc, offset === 0 ? 0 : (cnc.tables.get(TOOL_DIAMETER, offset) ?? 0));
  }),
};
