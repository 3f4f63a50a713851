// Finds entries under `settings` that the dialect would never look at.
import type { Setup } from "../../firmware/machine/setup.ts";
import { nearest, type Problem } from "../../firmware/machine/problem.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { layoutOf } from "../../firmware/machining/layout.ts";

/** A Haas has hundreds of numbered settings, parameters and tool groups, and a file may list any of them. */
const NUMBERED = /^(P|T|GROUP )?[1-9]\d*$/;

/** Only warnings, since the file may also serve another dialect. */
export function unusedSettings(dialect: Dialect, settings: Setup["settings"] = {}): Problem[] {
  const { name } = dialect;
  const settingNames = Object.keys(layoutOf({ dialect }).settings).filter((key) => !NUMBERED.test(key));
  return Object.keys(settings)
    .filter((key) => !NUMBERED.test(key) && !settingNames.some((known) => key === known || key === known.toUpperCase()))
    .map((key) => {
      const guess = /^(?:setting|#)?\s*0*(\d+)$/i.exec(key)?.[1] ?? nearest(key, settingNames);
      return {
        path: ["settings", key],
        cause: `${name} has no such setting, so this entry does nothing`,
        remedy: guess
          ? `Did you mean ${guess}? If not, remove it`
          : "Remove it, or take a name from the dialect's page",
        inName: true,
      };
    });
}
