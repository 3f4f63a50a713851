// The keys of the setup file, and its reader.
import { check } from "./check.ts";
import { choice, flag, group, integer, list, number, section, table, text, type KeyOf } from "./declare.ts";
import { settingsKey } from "./keys.ts";
import type { Problems } from "./problem.ts";
import type { Setup } from "./setup.ts";

const length = (help: string): KeyOf<number | undefined> => number("unit", -1e6, 1e6, help);
const along = length("The position on this axis.");
const around = number("deg", -1e9, 1e9, "The angle of this axis.");
const point = { X: along, Y: along, Z: along, A: around, B: around, C: around };

export const setupKeys = section("What an operator would have entered before a run.", {
  format: integer("", 1, 1, "The version of this file's format."),
  units: choice(["mm", "inch"], "The unit of every length in this file, and of a trace."),
  start: group("Where the machine stands, in machine coordinates.", point),
  tools: table(
    group("A tool.", {
      length: length("The length offset."),
      diameter: length("The diameter offset."),
      x: length("A lathe tool's X geometry, as a diameter."),
      z: length("A lathe tool's Z geometry."),
      radius: length("A lathe tool's nose radius."),
      tip: integer("", 0, 9, "A lathe tool's tip direction."),
    }),
    "The tool table, by tool number.",
    [0, 9999],
  ),
  work: table(group("A work offset.", point), "Work offsets: 1 is G54 and Fadal E1, 7 is Haas G110.", [1, 999]),
  settings: settingsKey,
  blockDelete: flag("Skip blocks that start with a slash."),
  inputs: list(10_000, number("", -1e15, 1e15, "An answer."), "Answers to prompts, in order."),
  programs: list(1000, text("A program's text."), "Other stored programs."),
});

export interface SetupReading extends Problems {
  /** Undefined when there are errors. Lengths stay in the setup's units. */
  readonly setup: Setup | undefined;
}

export function readSetup(data: unknown): SetupReading {
  const problems: Problems = { errors: [], warnings: [] };
  const setup = check(setupKeys, data, 1, problems.errors);
  return { setup: problems.errors.length > 0 ? undefined : setup, ...problems };
}
