// Runs a shared piece of machining by itself, as the code M100 of a dialect that is otherwise grbl.
import { findDialect } from "../../firmware/dialects/registry.ts";
import { Codes } from "../../firmware/machining/codes.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { OfflineRun } from "../../firmware/trace/offline.ts";
import { jobOf, recorder } from "./path.ts";

/** `code` is a row, or only its `run`. `how` is as for `run` in path.ts, without the dialect. */
export function taskJob(code, lines, how = {}) {
  const grbl = findDialect("grbl");
  const M100 = { words: "", summary: "", ...(code.run ? code : { run: code }), group: "io" };
  const dialect = { ...grbl, codes: new Codes(grbl.codes.order, { ...grbl.codes.table, M100 }) };
  return { ...jobOf({ ...how, dialect: "grbl" }, lines.map((line) => `${line}\n`).join("")), dialect };
}

export const runTask = (code, lines, how = {}) => runJob(taskJob(code, lines, how));

/** Runs a job to its end, or to its first ProgramError. */
export function runJob(job) {
  const sent = recorder();
  const offline = new OfflineRun(job, sent);
  let error;
  try {
    while (offline.run(1000));
  } catch (thrown) {
    if (!(thrown instanceof ProgramError)) throw thrown;
    error = thrown;
  }
  const { interpreter } = offline;
  return { error, items: sent.items, moves: sent.items.filter((item) => item.to), interpreter, cnc: interpreter.cnc };
}
