// Probe moves, and the offsets that they set.
import type { Code, CodeTable, Task } from "../../machining/codes.ts";
import { forEachAxis } from "../../machining/moves.ts";
import { TOOL_DIAMETER, TOOL_LENGTH } from "../../machining/tables.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { D, I, X, Y, Z } from "../../program/letters.ts";
import { mCode, probeTarget, skipMove } from "./common/rows.ts";
import { choiceOf, lengthOf } from "./common/settings.ts";
import type { Mill, MillModes, Point } from "./modes.ts";
import { storeOffset } from "./offsets.ts";

/** Settings 59-62 are for a move toward X+, X-, Y+ and Y-. */
const FIRST_STYLUS_SETTING = 59;

/** Leaves the result in `modes.probed`. */
function* touch(cnc: Mill, block: Block): Task {
  const to = probeTarget(cnc, block).slice();
  const toSurface = (point: Float64Array, from: Float64Array): void => {
    for (const axis of [X, Y])
      if (to[axis] !== from[axis])
        point[axis] += lengthOf(cnc, FIRST_STYLUS_SETTING + 2 * axis + Number(to[axis] < from[axis]));
  };
  cnc.modes.probed = (yield* skipMove(cnc, to, toSurface)).point;
}

/** The result, or undefined after a miss, which sets no offset. */
function found(cnc: Mill): Point | undefined {
  if (cnc.modes.tripped) return cnc.modes.probed;
  cnc.act({ type: "warning", text: "the probe did not trip, so no offset was set. M79 makes that an alarm." });
  return undefined;
}

function firstPoint({ modes }: Mill): Point {
  if (modes.firstProbed) return modes.firstProbed;
  throw new ProgramError("this code needs a point on the other side. Probe that first, with G31 and M75.");
}

function* measureSize(cnc: Mill, block: Block): Task {
  const { modes } = cnc;
  const first = firstPoint(cnc);
  if (!block.has(D) || modes.sizeRow === 0) throw new ProgramError("G35 needs an offset to set. Give a D above zero.");
  if (block.has(X) === block.has(Y)) throw new ProgramError("G35 probes along X or along Y. Give one of the two.");
  modes.probed = (yield* skipMove(cnc, probeTarget(cnc, block), undefined, "toolSetter")).point;
  const point = found(cnc);
  if (!point) return;
  const axis = block.has(X) ? X : Y;
  const diameterMm = Math.abs(point[axis] - first[axis]) - lengthOf(cnc, 63);
  cnc.store(cnc.tables, TOOL_DIAMETER, modes.sizeRow, diameterMm / (choiceOf(cnc, 40) === "RADIUS" ? 2 : 1));
}

function* measureLength(cnc: Mill, block: Block): Task {
  const { modes, frame } = cnc;
  if ((modes.lengthCode !== 43 && modes.lengthCode !== 44) || modes.lengthRow === 0)
    throw new ProgramError("G37 needs a length offset in force. Give G43 and an H above zero first.");
  const surfaceMm = block.need(Z, "G37 needs the height of the tool setter. Give it with Z.") * cnc.unitMm;
  const to = probeTarget(cnc, block);
  // The length is not known yet, so the search goes as far as the machine can.
  const lowest = cnc.machine.axes[Z]?.min ?? -Infinity;
  if (Number.isFinite(lowest)) to[Z] = lowest;
  modes.probed = (yield* skipMove(cnc, to, undefined, "toolSetter")).point;
  const point = found(cnc);
  if (!point) return;
  const lengthMm = point[Z] - frame.work[Z] - frame.shift[Z] - surfaceMm;
  cnc.store(cnc.tables, TOOL_LENGTH, modes.lengthRow, modes.lengthCode === 44 ? -lengthMm : lengthMm);
}

function zeroCode(midway: boolean, summary: string): Code<MillModes> {
  function* run(cnc: Mill, block: Block): Task {
    const { modes, frame } = cnc;
    if (modes.lengthCode !== 49 && modes.lengthRow !== 0)
      throw new ProgramError("a work offset cannot be probed with a tool length in force. Give G49 first.");
    const first = midway ? firstPoint(cnc) : undefined;
    yield* touch(cnc, block);
    const point = found(cnc);
    if (!point) return;
    forEachAxis(cnc, block, (axis) => {
      const zero = (point[axis] + (first ?? point)[axis]) / 2 + block.get(I + axis, 0) * cnc.unitMm;
      storeOffset(cnc, modes.work, axis, zero - frame.shift[axis] - frame.tool[axis]);
    });
  }
  return { group: "nonModal", words: "XYZIJK", summary, run };
}

function keepPoint({ modes }: Mill): void {
  if (!modes.probed) throw new ProgramError("M75 has no point to keep. Probe one first, with G31.");
  modes.firstProbed = modes.probed;
}

export const probingCodes: CodeTable<MillModes> = {
  G31: { group: "nonModal", words: "XYZABC", summary: "Feed until the probe trips", run: touch },
  G35: { group: "nonModal", words: "XY", summary: "Measure the size of tool D, from the M75 point", run: measureSize },
  G36: zeroCode(false, "Put work zero where the probe trips, shifted by I, J and K"),
  G37: { group: "nonModal", words: "Z", summary: "Measure the length of tool H on a setter at Z", run: measureLength },
  G136: zeroCode(true, "Put work zero midway between the M75 point and where the probe trips"),
  M75: mCode("", "Keep the point just probed, for G35 or G136", keepPoint),
};
