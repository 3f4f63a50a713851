// Moves that follow the spindle's encoder, as LinuxCNC reads them.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { holeToward, rapidTo, tap } from "../../machining/drilling.ts";
import { targetOf, thread } from "../../machining/moves.ts";
import { needAxes } from "../../machining/rows.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { F, I, K } from "../../program/letters.ts";
import { type Grbl, type GrblModes, setMotion } from "./modes.ts";

type Cut = (cnc: Grbl, block: Block, mmPerRev: number) => Task | void;

function threadCode(code: number, words: string, summary: string, cut: Cut): Code<GrblModes> {
  function run(cnc: Grbl, block: Block): Task | void {
    setMotion(cnc, code);
    needAxes(block, `G${code}`);
    cnc.refuseUnderCompensation(`G${code}`);
    if (block.has(F)) throw block.error(F, `G${code} takes its feed from the spindle and K. Remove F.`);
    const lead = block.need(K, `G${code} needs K, the distance for each turn of the spindle. Add it.`);
    if (lead <= 0) throw block.error(K, "this thread has no lead. Give a K above zero.");
    return cut(cnc, block, lead * cnc.unitMm);
  }
  return { group: "motion", words, summary, run };
}

function* tapRigidly(cnc: Grbl, block: Block, mmPerRev: number): Task {
  const { modes } = cnc;
  const { spindle: direction } = modes;
  if (direction === "off") throw new ProgramError("G33.1 needs the spindle turning under M3 or M4. Start it first.");
  const bottom = targetOf(cnc, block).slice();
  rapidTo(
    cnc,
    bottom.map((value, axis) => (axis === 2 ? cnc.position[axis] : value)),
  );
  const outRpmFactor = Math.max(block.get(I, 1), 1);
  yield* tap(cnc, holeToward(cnc, bottom), { direction, mmPerRev, outRpmFactor, holder: "rigid" });
}

export const threadCodes: CodeTable<GrblModes> = {
  G33: threadCode(
    33,
    "XYZK",
    "Cut a thread: K along the move for each turn of the spindle",
    (cnc, block, mmPerRev) => void thread(cnc, targetOf(cnc, block), mmPerRev),
  ),
  "G33.1": threadCode(33.1, "XYZKI", "Tap rigidly to Z with lead K, and come back I times as fast", tapRigidly),
};
