// What an importer makes of another controller's configuration.
import type { Data } from "./presets.ts";

export interface Imported {
  readonly data: Data;
  /** Guesses and differences that the user must check before the machine moves. */
  readonly cautions: string[];
  /** Settings that have no counterpart. */
  readonly left: string[];
}

/** Hides the rounding of a sum or a quotient, and keeps far more digits than a screw has. */
export function tidy(value: number): number {
  return Number(value.toPrecision(10)) + 0;
}
