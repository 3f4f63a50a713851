// Writes each motor's position at every millisecond as CSV.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { AXIS_NAMES, MOTOR_COUNT } from "../../firmware/machine/machine.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";
import type { VirtualMill } from "../virtual/mill.ts";

/** Records from now on. Returns the function that ends the file. */
export function recordSamples(mill: VirtualMill, file: string): () => void {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new Failure(
        `${file} cannot be written (${(error as NodeJS.ErrnoException).code}). Check the folder and the disk.`,
        WRONG_USAGE,
      );
    }
  };
  const descriptor = attempt(() => openSync(file, "w"));
  const write = (text: string): void => attempt(() => writeFileSync(descriptor, text));
  const axes = [...AXIS_NAMES].map((_, axis) => axis).filter((axis) => axis < 3 || mill.machine.axes[axis]);
  let rows = 0;
  write(`t,${axes.map((axis) => AXIS_NAMES[axis]).join(",")}\n`);
  mill.sample((_, steps) => {
    let text = "";
    for (let at = 0; at < steps.length; at += MOTOR_COUNT) {
      text += (++rows / 1000).toFixed(3);
      for (const axis of axes) text += `,${steps[at + axis]}`;
      text += "\n";
    }
    write(text);
  });
  return () => {
    mill.sample(undefined);
    closeSync(descriptor);
  };
}
