// A dialect's settings, checked as they are read. The name is the control's own, as written or in capitals.
import { ProgramError } from "../program/error.ts";
import type { Cnc } from "./cnc.ts";
import { mmPer } from "./tables.ts";

/** The first of `words` is the default. */
export function wordSetting<Word extends string>(cnc: Cnc, name: string, words: readonly Word[]): Word {
  const value = String(entry(cnc, name) ?? words[0]);
  return words.find((word) => word === value.toUpperCase()) ?? refuse(name, value, words.join(" or "));
}

export function switchSetting(cnc: Cnc, name: string, otherwise: boolean): boolean {
  return wordSetting(cnc, name, otherwise ? ["ON", "OFF"] : ["OFF", "ON"]) === "ON";
}

export function numberSetting(cnc: Cnc, name: string, otherwise: number, min: number, max: number): number {
  const value = entry(cnc, name);
  if (value === undefined) return otherwise;
  return Number(value) >= min && Number(value) <= max
    ? Number(value)
    : refuse(name, value, `a number from ${min} to ${max}`);
}

/** A length, or a length a minute. It is entered in the machine's units, whatever the program's are. */
export function lengthSetting(cnc: Cnc, name: string, otherwiseMm: number): number {
  const unitMm = mmPer(cnc.machine.units);
  return numberSetting(cnc, name, otherwiseMm / unitMm, 0, 1e6) * unitMm;
}

function entry(cnc: Cnc, name: string): number | string | undefined {
  return cnc.setting(name) ?? cnc.setting(name.toUpperCase());
}

function refuse(name: string, value: number | string, wanted: string): never {
  throw new ProgramError(`the setting "${name}" is ${JSON.stringify(value)}. Make it ${wanted}.`);
}
