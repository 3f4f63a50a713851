// Loads a setup file.
import { readSetup } from "../../firmware/machine/setup-keys.ts";
import type { Setup } from "../../firmware/machine/setup.ts";
import { Tables } from "../../firmware/machining/tables.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";
import { readText } from "./text.ts";
import { YamlFile } from "./yaml.ts";

/** Throws a Failure that lists every problem. */
export function loadSetup(file: string): Setup {
  const yaml = new YamlFile(file, readText(file, "setup file"));
  const reading = readSetup(yaml.data);
  yaml.report(reading);
  try {
    Tables.fromSetup(reading.setup!, "mm");
  } catch (error) {
    throw error instanceof ProgramError ? new Failure(`${file}: ${error.message}`, WRONG_USAGE) : error;
  }
  return reading.setup!;
}
