// A dialect made of grbl and a few more codes, which reach the geometry that grbl itself does not use.
import { grbl } from "../../../firmware/dialects/grbl/grbl.ts";
import { Codes } from "../../../firmware/machining/codes.ts";
import { describePath, jobOf } from "../../support/path.ts";
import { runJob } from "../../support/task.ts";

/** Runs the steps. One is a line, or a function of the Cnc, or both in an array, where the function comes last. */
export function runSteps({ machine, ...traits }, ...steps) {
  const calls = [];
  const lines = steps.map((step) =>
    [step]
      .flat()
      .map((part) => (typeof part === "string" ? part : `M${1000 + calls.push(part)}`))
      .join(" "),
  );
  const rows = calls.map((run, index) => [`M${1001 + index}`, { group: "stop", words: "", summary: "", run }]);
  const codes = new Codes(grbl.codes.order, { ...grbl.codes.table, ...Object.fromEntries(rows) });
  const job = jobOf({ dialect: "grbl", machine }, `${lines.join("\n")}\n`);
  const { error, items, moves, interpreter } = runJob({ ...job, dialect: { ...grbl, ...traits, codes } });
  return { error, path: describePath(items).filter((line) => line !== "end"), moves, interpreter };
}

/** The path, after a first line that sets G1 and F100. A refusal is thrown. */
export function cut(...steps) {
  const { error, path } = runSteps({}, "G1 F100", ...steps);
  if (error) throw error;
  return path;
}

/** For a call whose result is no task. */
export const call =
  (action, ...rest) =>
  (cnc) =>
    void action(cnc, ...rest);
