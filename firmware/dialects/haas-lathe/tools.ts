// The T word, and nose compensation with the radius and tip that it brings.
import { changeTool, setSpindle } from "../../machining/auxiliary.ts";
import type { CodeTable, Task } from "../../machining/codes.ts";
import type { CompensationStyle } from "../../machining/compensation.ts";
import { compensate } from "../../machining/cutter.ts";
import { useEquipment } from "../../machining/equipment.ts";
import { rapid } from "../../machining/moves.ts";
import { plainCode } from "../../machining/rows.ts";
import { TOOL_TIP } from "../../machining/turning/clearance.ts";
import type { Block } from "../../program/block.ts";
import { ProgramError } from "../../program/error.ts";
import { G, T } from "../../program/letters.ts";
import { hasCode } from "../haas/common/modes.ts";
import { choiceOf, isOn, isYasnac, numberOf, parameterOf } from "../haas/common/settings.ts";
import type { Lathe, LatheModes } from "./modes.ts";
import { GEOMETRY, NOSE, OFFSET_ROWS, updateFrame, WEAR } from "./offsets.ts";

const FIRST_GROUP = 10_000;
const LAST_GROUP = 30_000;
const STATIONS_PARAMETER = 65;

/** A tool group stands for the T word in the setting of its name. */
export function toolOf(cnc: Lathe, word: number): [station: number, row: number] {
  const number = word < FIRST_GROUP ? word : Number(cnc.setting(`T${word}`));
  if (!(Number.isInteger(number) && number >= 0 && number < FIRST_GROUP))
    throw new ProgramError(`tool group ${word} has no tool. Name one in the settings, such as T${word}: 101.`);
  return number < 100 ? [number, 0] : [Math.floor(number / 100), number % 100];
}

export function* selectTool(cnc: Lathe, block: Block): Task {
  const { modes, tables } = cnc;
  const [station, row] = toolOf(cnc, block.integer(T, 0, LAST_GROUP, "a tool"));
  const yasnac = isYasnac(cnc);
  if (row > OFFSET_ROWS)
    throw block.error(T, `there is no offset ${row}. The last two digits of T name one from 00 to ${OFFSET_ROWS}.`);
  if (row === 0 && modes.compensation !== "off") setSide(cnc, "off");
  if (yasnac && hasCode(block, G, 50)) {
    if (station > 0 && station <= OFFSET_ROWS)
      throw block.error(T, `G50 has no shift ${station}. The first digits of its T name one from 51 up.`);
    modes.globalShift = modes.globalShift.map((_, axis) => 0 - tables.getAxis(GEOMETRY, station, axis));
  } else if (station !== 0 && station !== cnc.tool) yield* index(cnc, block, station);
  Object.assign(modes, { geometryRow: yasnac ? 0 : row, wearRow: row, homedAxes: 0 });
  modes.noseRow = yasnac && row ? OFFSET_ROWS + row : row;
  updateFrame(cnc);
  if (modes.compensation !== "off") setSide(cnc, modes.compensation);
}

/** A turret indexes with the spindle running, so after a change by hand the spindle starts again. */
function* index(cnc: Lathe, block: Block, station: number): Task {
  const { modes } = cnc;
  const { spindle } = modes;
  const stations = parameterOf(cnc, STATIONS_PARAMETER);
  if (stations && station > stations)
    throw block.error(T, `the turret has no station ${station}. Check T, or the setting P${STATIONS_PARAMETER}.`);
  if (modes.polar) throw block.error(T, "a tool change is not possible under G112. Give G113 first.");
  cnc.refuseUnderCompensation("a tool change");
  if (modes.liveTool) yield* useEquipment(cnc, "M135", "Stop the live tool", "harmless");
  Object.assign(modes, { liveTool: false, nextTool: station });
  yield* changeTool(cnc);
  if (isOn(cnc, 42)) cnc.act({ type: "stop", optional: false });
  if (spindle !== "off") setSpindle(cnc, spindle);
}

export function noseOf({ tables, modes }: Lathe): { radiusMm: number; tip: number } {
  const radiusMm = (tables.get(GEOMETRY + NOSE, modes.noseRow) ?? 0) + (tables.get(WEAR + NOSE, modes.wearRow) ?? 0);
  return { radiusMm, tip: tables.get(TOOL_TIP, modes.noseRow) ?? 0 };
}

export function setSide(cnc: Lathe, side: LatheModes["compensation"], staysAside = true): void {
  const { radiusMm, tip } = noseOf(cnc);
  const lead = choiceOf(cnc, 43) === "A" ? "direct" : "joined";
  const style: CompensationStyle = {
    ...(choiceOf(cnc, 58) === "FANUC" ? { pointedUpToRadians: Math.PI / 2, blunt: "line" } : { pointedUpToRadians: 0 }),
    entry: lead,
    exit: lead,
    swapsInMirror: true,
    straightLeads: true,
    staysAside,
    slowestArcFeed: numberOf(cnc, 44) / 100,
  };
  compensate(cnc, side, radiusMm, style, tip);
}

/** For a cycle that ignores compensation, or works out its own. The move after it is an approach again. */
export function* uncompensated(cnc: Lathe, task: Task): Task {
  const side = cnc.modes.compensation;
  if (side !== "off") setSide(cnc, "off", false);
  // The cycle counts from the programmed point, and not from beside it.
  if (cnc.outbox.compensation.holding) rapid(cnc, cnc.position);
  yield* task;
  if (side !== "off") setSide(cnc, side);
}

function sideCode(side: LatheModes["compensation"], summary: string): CodeTable<LatheModes>[string] {
  return plainCode("compensation", summary, (cnc) => void (side !== cnc.modes.compensation && setSide(cnc, side)));
}

export const toolCodes: CodeTable<LatheModes> = {
  G40: sideCode("off", "End nose compensation; I and K give the way that the contour would go on"),
  G41: sideCode("left", "Nose compensation, left"),
  G42: sideCode("right", "Nose compensation, right"),
  T: {
    group: "tool",
    words: "T",
    summary: "Change to a tool, with the offset of the last two digits",
    run: selectTool,
  },
};
