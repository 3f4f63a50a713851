// Runs a program, and gives its tool path as short lines that read like G-code.
import { findDialect } from "../../firmware/dialects/registry.ts";
import { AXIS_NAMES } from "../../firmware/machine/machine.ts";
import { unlimitedMachine } from "../../firmware/machine/read.ts";
import { shownScale } from "../../firmware/machining/dialect.ts";
import { mmPer } from "../../firmware/machining/tables.ts";
import { ARC, PLANES, RAPID } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { textSource } from "../../firmware/program/text-source.ts";
import { OfflineRun, startOf } from "../../firmware/trace/offline.ts";

/** Stored programs, from an object of names and texts. */
export function programsOf(texts = {}) {
  return {
    open: (name) => (Object.hasOwn(texts, name) ? textSource(texts[name]) : undefined),
    names: () => Object.keys(texts),
  };
}

/** `how` is a dialect's name, or a setup that also has `dialect`, and may have `files` (names and texts) and `machine`. */
export function jobOf(how, text) {
  const { dialect: name, files, machine, ...setup } = typeof how === "string" ? { dialect: how } : how;
  const dialect = findDialect(name);
  return {
    dialect,
    machine: { ...unlimitedMachine(name, setup.units ?? dialect.units), ...machine },
    setup,
    programs: programsOf(files),
    name: "main.nc",
    source: textSource(text),
  };
}

/** A ToolPath that keeps copies of what it is sent. */
export function recorder() {
  const items = [];
  return { items, move: (move) => items.push({ ...move, to: move.to.slice() }), act: (action) => items.push(action) };
}

/** The moves and actions as they were sent, in millimetres, and the refusal if there was one. */
export function run(how, ...lines) {
  const job = jobOf(how, lines.map((line) => `${line}\n`).join(""));
  const sent = recorder();
  const offline = new OfflineRun(job, sent);
  let error;
  try {
    while (offline.run(1000));
  } catch (thrown) {
    if (!(thrown instanceof ProgramError)) throw thrown;
    error = thrown;
  }
  return { job, error, items: sent.items, moves: sent.items.filter((item) => item.to), cnc: offline.interpreter.cnc };
}

/**
 * Such as "rapid X1 Y2", "feed Z-0.5", "cw X3 about X2 Y2" and "dwell 0.5", in machine coordinates and the setup's
 * units. A move names only the axes that change. The final "end" is left out, and a refusal is thrown.
 */
export function path(how, ...lines) {
  const { job, items, error } = run(how, ...lines);
  if (error) throw error;
  return describePath(items, startOf(job), mmPer(job.machine.units), shownScale(job.dialect, 0)).filter(
    (line) => line !== "end",
  );
}

/** As "LINE:COLUMN: message". */
export function refusal(how, ...lines) {
  const { error } = run(how, ...lines);
  return error ? `${error.line}:${error.column}: ${error.message}` : "not refused";
}

export function describePath(items, start = new Float64Array(6), unitMm = 1, scaleX = 1) {
  const word = (axis, value) =>
    AXIS_NAMES[axis] + Number((axis < 3 ? (value * (axis ? 1 : scaleX)) / unitMm : value).toFixed(4));
  let from = start;
  return items.map((item) => {
    if (!item.to) return describeAction(item);
    const words = Array.from(item.to, (value, axis) => word(axis, value)).filter(
      (text, axis) => text !== word(axis, from[axis]),
    );
    from = item.to;
    if (item.kind !== ARC) return [item.kind === RAPID ? "rapid" : "feed", ...words].join(" ");
    const [u, v] = PLANES[item.plane];
    return [item.sweep < 0 ? "cw" : "ccw", ...words, "about", word(u, item.centerU), word(v, item.centerV)].join(" ");
  });
}

function describeAction(action) {
  switch (action.type) {
    case "spindle":
      return action.direction === "off" ? "spindle off" : `spindle ${action.direction} ${action.rpm}`;
    case "coolant":
      return `coolant ${["flood", "mist"].filter((kind) => action[kind]).join(" ") || "off"}`;
    case "output":
      return `output ${action.output} ${action.on ? "on" : "off"}`;
    case "stop":
      return action.optional ? "optional stop" : "stop";
    default:
      return `${action.type} ${action.seconds ?? action.tool ?? action.text ?? ""}`.trim();
  }
}
