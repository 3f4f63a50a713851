// Loads a setup file.
import { readSetup } from "../../firmware/machine/setup-keys.ts";
import type { Setup } from "../../firmware/machine/setup.ts";
import { readText } from "./text.ts";
import { YamlFile } from "./yaml.ts";

/** Throws a Failure that lists every problem. */
export function loadSetup(file: string): Setup {
  const yaml = new YamlFile(file, readText(file, "setup file"));
  const reading = readSetup(yaml.data);
  yaml.report(reading);
  return reading.setup!;
}
