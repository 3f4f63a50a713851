// What the parts of the converter write to: the program's text in its units, and the warnings for its user.
import type { Units } from "../../firmware/machine/machine.ts";
import { mmPer } from "../../firmware/machining/tables.ts";
import type { Diagnostic } from "../cli/diagnostic.ts";
import type { Place } from "./items.ts";
import { decimal, Text } from "./text.ts";

const MOST_WARNINGS = 100;

export class Output {
  readonly text: Text;
  /** Each text once, at its first place. */
  readonly warnings = new Map<string, Diagnostic>();
  readonly unitMm: number;
  private readonly places: number;

  constructor(
    readonly units: Units,
    write: (text: string) => void,
    /** In the original, of what is being written. */
    public place: Place,
  ) {
    this.text = new Text(write);
    this.unitMm = mmPer(units);
    this.places = units === "inch" ? 5 : 4;
  }

  length(mm: number): string {
    return decimal(mm / this.unitMm, this.places);
  }

  /** What a length is once it has been written. */
  rounded(mm: number): number {
    const scale = 10 ** this.places;
    return (Math.round((mm / this.unitMm) * scale) / scale) * this.unitMm;
  }

  /** It goes into the program too, for whoever runs that. */
  warn(message: string, { program, line }: Place = this.place): void {
    if (this.warnings.has(message) || this.warnings.size === MOST_WARNINGS) return;
    this.warnings.set(message, { program, line, column: 0, message });
    this.text.comment(`Warning: ${message}`);
  }
}
