// Loads a setup file.
import { readSetup } from "../../firmware/machine/setup-keys.ts";
import type { Setup } from "../../firmware/machine/setup.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { Tables } from "../../firmware/machining/tables.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";
import { unusedSettings } from "../machine/check-settings.ts";
import { readText } from "./text.ts";
import { YamlFile } from "./yaml.ts";

/** Throws a Failure that lists every problem. With a dialect, prints a warning for each setting that it lacks. */
export function loadSetup(file: string, dialect?: Dialect): Setup {
  const yaml = new YamlFile(file, readText(file, "setup file"));
  const reading = readSetup(yaml.data);
  if (dialect) reading.warnings.push(...unusedSettings(dialect, reading.setup?.settings));
  for (const warning of yaml.report(reading)) console.error(warning);
  try {
    Tables.fromSetup(reading.setup!, "mm");
  } catch (error) {
    throw error instanceof ProgramError ? new Failure(`${file}: ${error.message}`, WRONG_USAGE) : error;
  }
  return reading.setup!;
}
