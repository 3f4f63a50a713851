// Writes each motor's position at every millisecond as CSV.
import { appendFileSync, writeFileSync } from "node:fs";
import { AXIS_NAMES, MOTOR_COUNT, type Machine } from "../../firmware/machine/machine.ts";
import { writing } from "../files/writing.ts";

/** Starts the file, and returns the function that adds a batch of rows. */
export function sampleWriter(file: string, machine: Machine): (steps: Int32Array) => void {
  const axes = [...AXIS_NAMES].map((_, axis) => axis).filter((axis) => axis < 3 || machine.axes[axis]);
  let rows = 0;
  writing(file, () => writeFileSync(file, `t,${axes.map((axis) => AXIS_NAMES[axis]).join(",")}\n`));
  return (steps) => {
    let text = "";
    for (let at = 0; at < steps.length; at += MOTOR_COUNT) {
      text += (++rows / 1000).toFixed(3);
      for (const axis of axes) text += `,${steps[at + axis]}`;
      text += "\n";
    }
    writing(file, () => appendFileSync(file, text));
  };
}
