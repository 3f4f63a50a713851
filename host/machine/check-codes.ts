// Finds entries under `codes` that the machine's dialect would never look at.
import { findDialect } from "../../firmware/dialects/registry.ts";
import type { Machine } from "../../firmware/machine/machine.ts";
import type { Problem } from "../../firmware/machine/problem.ts";
import { isMappable } from "../../firmware/machining/equipment.ts";

/** Only warnings, since the file may also serve another dialect. */
export function unusedCodes({ dialect, codes = {} }: Machine): Problem[] {
  const table = findDialect(dialect)?.codes.table;
  return Object.keys(table ? codes : {})
    .filter((name) => !table![name] || !isMappable(table![name]))
    .map((name) => ({
      path: ["codes", name],
      cause: `${table![name] ? `${name} is not a code for equipment in` : `there is no ${name} in`} ${dialect}, so this entry does nothing`,
      remedy: "Remove it, or use a code that the dialect's page marks for codes",
    }));
}
