// Moves, feeds and coordinates, with the codes that today's CAM adds to the manual's.
import { arc, ARC_RULES } from "../../machining/arcs.ts";
import type { Code, CodeTable } from "../../machining/codes.ts";
import { line, rapid, targetOf } from "../../machining/moves.ts";
import {
  distanceCodes,
  modeCode,
  notNegative,
  plainCode,
  setToolLength,
  shiftToRead,
  unitsCode,
  workCode,
} from "../../machining/rows.ts";
import { TOOL_LENGTH } from "../../machining/tables.ts";
import type { Plane } from "../../machining/toolpath.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { AXIS_WORDS, F, G, H, maskOf } from "../../program/letters.ts";
import { chooseFeed, chooseRapidFeed, ignoresF, type Techno, type TechnoModes } from "./modes.ts";

export const MAX_TOOL = 9999;
export const CENTER_WORDS = maskOf("IJK");
const ARC_WORDS = maskOf("XYZIJK");
const PLANE_WORDS: readonly (readonly [Plane, number])[] = [
  ["XY", maskOf("XYIJ")],
  ["ZX", maskOf("XZIK")],
  ["YZ", maskOf("YZJK")],
];

/** The G number that the block's axis words obey. G79 is a rapid unless its block says otherwise. */
export function motionOf({ modes }: Techno, block: Block): number {
  const codes = block.all(G).map(({ value }) => value);
  const given = codes.find((code) => code <= 3 || (code > 80 && code <= 87));
  if (given !== undefined) return given;
  if (codes.includes(79)) return 0;
  return modes.cycle && !codes.includes(80) ? modes.cycle.code : modes.motion;
}

function setFeed(cnc: Techno, block: Block): void {
  const { modes } = cnc;
  if (ignoresF(cnc)) return;
  const feed = notNegative(block, F, "a feed") * cnc.unitMm;
  if (feed === 0) throw block.error(F, "nothing moves at F0. Give a feed above zero.");
  const moves = block.words & AXIS_WORDS || block.hasCode(G, 0);
  if (moves && motionOf(cnc, block) === 0) modes.givenRapidFeed = feed;
  else Object.assign(modes, { feed, setUpFeed: false });
  chooseRapidFeed(cnc);
}

function setMotion({ modes }: Techno, motion: number): void {
  if (modes.machineCoordinatesOnce && motion > 1)
    throw new ProgramError(`G79 cannot be used with G${motion}. Give G0 or G1 with it.`);
  Object.assign(modes, { motion, cycle: undefined });
}

function moveRapidly(cnc: Techno, block: Block): void {
  // The rapid that G79 implies is for one block only.
  if (block.hasCode(G, 0)) cnc.modes.motion = 0;
  cnc.modes.cycle = undefined;
  if (block.words & AXIS_WORDS) rapid(cnc, targetOf(cnc, block));
}

function moveStraight(cnc: Techno, block: Block): void {
  setMotion(cnc, 1);
  chooseFeed(cnc, "Cutting Speed");
  if (block.words & AXIS_WORDS) line(cnc, targetOf(cnc, block));
}

/** The first plane that holds all the words; or, for a helix, the one that two centre words name. */
function planeOf(block: Block): Plane {
  const centers = block.words & CENTER_WORDS;
  const found =
    PLANE_WORDS.find(([, words]) => !(block.words & ARC_WORDS & ~words)) ??
    PLANE_WORDS.find(([, words]) => centers === (words & CENTER_WORDS));
  if (found && centers) return found[0];
  throw new ProgramError("these words name no arc. Give X Y I J, or X Z I K, or Y Z J K.");
}

function arcCode(code: 2 | 3, turn: string): Code<TechnoModes> {
  return {
    group: "motion",
    words: "XYZAIJK",
    summary: `${turn} arc or helix, in the plane of its words`,
    run(cnc, block) {
      setMotion(cnc, code);
      chooseFeed(cnc, "Cutting Speed");
      cnc.modes.plane = planeOf(block);
      const words = { direction: code === 2 ? -1 : 1, turns: 1, absoluteCenter: false } as const;
      arc(cnc, block, targetOf(cnc, block), words, ARC_RULES);
    },
  };
}

function dwell(cnc: Techno): void {
  const seconds = cnc.modes.operands.G4;
  if (seconds === undefined) throw new ProgramError("G4 has no time. Write the seconds after a slash, as in G4/2.");
  cnc.modes.dwellSeconds = seconds;
  cnc.act({ type: "dwell", seconds });
}

function useLength(cnc: Techno, block: Block): void {
  const tool = block.has(H) ? block.integer(H, 0, MAX_TOOL, "a tool") : cnc.tool;
  setToolLength(cnc, cnc.tables.get(TOOL_LENGTH, tool) ?? 0);
  cnc.modes.lengthRow = tool;
}

function dropLength(cnc: Techno): void {
  setToolLength(cnc, 0);
  cnc.modes.lengthRow = 0;
}

export const motionCodes: CodeTable<TechnoModes> = {
  G0: { group: "motion", words: "XYZA", summary: "Rapid: Z first if it rises, last if it falls", run: moveRapidly },
  G1: { group: "motion", words: "XYZA", summary: "Straight feed", run: moveStraight },
  G2: arcCode(2, "Clockwise"),
  G3: arcCode(3, "Counter-clockwise"),
  G4: plainCode("dwell", "Dwell: `G4/2` or `G4 2` waits 2 seconds", dwell),
  G17: plainCode("plane", "Accepted; an arc's words still choose its plane", () => {}),
  G40: plainCode("compensation", "Accepted; there is no cutter compensation", () => {}),
  G43: { group: "length", words: "H", summary: "Add the length of tool H, or of the one loaded", run: useLength },
  G49: plainCode("length", "Tool length off", dropLength),
  G54: workCode(1),
  G70: unitsCode("inch"),
  G71: unitsCode("mm"),
  G79: modeCode("nonModal", { machineCoordinatesOnce: true }, "This block's move is in machine coordinates"),
  ...distanceCodes,
  G92: { group: "nonModal", words: "XYZA", summary: "The present position reads as given", run: shiftToRead },
  F: { group: "feed", words: "F", summary: "Feed rate; on a rapid, the rapid rate", run: setFeed },
};
