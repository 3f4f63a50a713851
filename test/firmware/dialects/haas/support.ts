// Haas programs in a line: "|" parts the blocks, and ", " the steps of the path.
import { describePath, run } from "../../../support/path.ts";

const SETUP = {
  dialect: "haas",
  tools: { 1: { length: -2, diameter: 0.5 }, 2: { length: -3, diameter: 1 } },
  work: { 2: { X: 2 }, 3: { X: 3 }, 4: { X: 4 }, 5: { X: 5 }, 6: { X: 6 } },
  inputs: [65],
};

export const runHaas = (program, settings = {}) =>
  run({ ...SETUP, settings: { 15: "OFF", ...settings } }, ...program.split("|"));

/** The path, or else the refusal as "LINE: message". */
export function outcome(program, settings = {}) {
  const { error, items } = runHaas(program, settings);
  if (error) return `${error.line}: ${error.message}`;
  return describePath(items, undefined, 25.4)
    .filter((step) => step !== "end")
    .join(", ");
}
