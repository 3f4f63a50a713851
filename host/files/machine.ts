// Loads a machine file, or the default one.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { ChipName } from "../../firmware/machine/chips.ts";
import type { Key } from "../../firmware/machine/declare.ts";
import { machineKeys } from "../../firmware/machine/keys.ts";
import { type Machine, MM_PER_INCH, type Units } from "../../firmware/machine/machine.ts";
import { readBoardMachine } from "../../firmware/machine/read.ts";
import type { Wiring } from "../../firmware/machine/wiring.ts";
import { resolveMachine, type Reader } from "../machine/resolve.ts";
import { readText } from "./text.ts";
import { YamlFile } from "./yaml.ts";

export interface MachineFile {
  readonly machine: Machine;
  /** What a board stores as JSON, and gives to readMachine. The preset is filled in. */
  readonly data: Record<string, unknown>;
  /** Whole lines, for standard error. */
  readonly warnings: readonly string[];
}

/** Without a file, loads the bench mill. Throws a Failure that lists every problem. */
export function loadMachine(file: string = shippedFile("bench-mill")): MachineFile {
  return parseMachine(file, readText(file, "machine file"));
}

/** The same bench mill for a user of either unit, since some controls read a program in their machine's. */
export function loadBenchMill(units: Units): MachineFile {
  return inUnits(loadMachine(), units);
}

export function loadBenchLathe(units: Units): MachineFile {
  return inUnits(loadMachine(shippedFile("bench-lathe")), units);
}

function inUnits(metric: MachineFile, units: Units): MachineFile {
  if (units === "mm") return metric;
  return parseMachine(
    "the bench machine",
    JSON.stringify({ ...(inInches(metric.data, machineKeys) as object), units }),
  );
}

function inInches(value: unknown, key: Key): unknown {
  if (key.kind === "group")
    return Object.fromEntries(
      Object.entries(value as object).map(([name, item]) => [name, inInches(item, key.keys[name])]),
    );
  if (key.kind !== "number") return value;
  if (key.unit === "steps/unit") return (value as number) * MM_PER_INCH;
  return key.unit.startsWith("unit") ? (value as number) / MM_PER_INCH : value;
}

/** As loadMachine, for a file that is going to a real board. `chip` is the board's, if known. */
export function loadBoardMachine(file: string, chip?: ChipName): MachineFile & { readonly wiring: Wiring } {
  const loaded = parseMachine(file, readText(file, "machine file"), (data) => readBoardMachine(data, chip));
  return { ...loaded, wiring: loaded.machine.wiring! };
}

/** As loadMachine, for text that is already at hand. `name` stands in messages. */
export function parseMachine(name: string, text: string, read?: Reader): MachineFile {
  const yaml = new YamlFile(name, text);
  const reading = resolveMachine(yaml.data, read);
  const warnings = yaml.report(reading);
  return { machine: reading.machine!, data: reading.data as Record<string, unknown>, warnings };
}

function shippedFile(name: string): string {
  // This module runs from dist/ once bundled, and from host/files/ in tests.
  const from = (root: string): string => fileURLToPath(new URL(`${root}/machines/${name}.yaml`, import.meta.url));
  return existsSync(from("..")) ? from("..") : from("../..");
}
