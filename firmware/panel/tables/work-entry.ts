// One axis of a work offset, for its table and for SET on the JOG page.
import { workEntries } from "../../control/offsets.ts";
import { AXIS_NAMES } from "../../machine/machine.ts";
import { shownScale } from "../../machining/dialect.ts";
import { WORK } from "../../machining/tables.ts";
import { readLength, showLength } from "../format.ts";
import { countedTool } from "../guides/counted.ts";
import type { Panel } from "../panel.ts";
import type { Entry } from "./entry.ts";

export function workValue({ cnc }: Panel, work: number, axis: number): number {
  return cnc.tables.getAxis(WORK, work, axis) * shownScale(cnc.dialect, axis);
}

export function workEntry(panel: Panel, work: number, name: string, axis: number): Required<Entry> {
  const { cnc, controller, units } = panel;
  const letter = AXIS_NAMES[axis];
  return {
    label: `${name} ${letter}`,
    value: workValue(panel, work, axis),
    unlimited: axis >= 3,
    show: (value) => showLength(value, units, axis),
    read: (text) => readLength(text, units, axis),
    set: (value) => ({ do: "setWork", work, offset: { [letter]: value } }),
    touch: {
      question: `${letter} here is`,
      suggestion: "0",
      plan(reads) {
        const command = { do: "touchWork", work, reads: { [letter]: reads }, withTool: true } as const;
        const [[, value]] = workEntries(controller.rig, cnc, command, controller.inJob);
        return { command, value: value * shownScale(cnc.dialect, axis), remark: countedTool(panel, axis) };
      },
    },
  };
}
