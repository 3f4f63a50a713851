// Says which tool offset a touch-off counts in, since a wrong one is a wrong depth.
import { loadedTool, offsetToCome } from "../../control/offsets.ts";
import { shownScale } from "../../machining/dialect.ts";
import { showLength } from "../format.ts";
import type { Panel } from "../panel.ts";

/** To follow a new value. Empty when none counts. */
export function countedTool({ controller, cnc, units }: Panel, axis: number): string {
  const { rig, inJob } = controller;
  const offset = offsetToCome(rig, cnc, axis, inJob) * shownScale(cnc.dialect, axis);
  if (!offset) return "";
  return `, with T${loadedTool(rig, cnc)}'s ${cnc.dialect.turning ? "offset" : "length"} of ${showLength(offset, units)}`;
}
