// TA and VT: what a Fadal accepts on a tape, and what it says at the end.
import { Refusal } from "../../control/alarm.ts";
import type { Controller } from "../../control/controller.ts";
import type { TapeIn, TapeRules } from "../tape/tape-in.ts";
import { isTableLine, readCommand, tableCommand } from "./tables.ts";

/** TA's second field. With 0, the first error ends the transfer. */
export const [IGNORE_PARITY, DROP_BAD_BLOCKS, FOREIGN] = [1, 2, 3];
/** For a program that has no O word. The next such program replaces it. */
const UNNUMBERED = "UNNUMBERED.nc";

/** Only the spelling is checked here. A word's value may be an R variable, and a macro line is left to the interpreter. */
export function hasBadWord(line: string): boolean {
  const words = line.replace(/[(*#;].*|\s/g, "").toUpperCase();
  return words.replace(/[A-Z:][+-]?(R\d+|\d+(\.\d*)?|\.\d+)|[/,]/g, "") !== "";
}

export class FadalReader implements TapeRules {
  readonly fadal = true;
  readonly ignoresParity: boolean;
  readonly appends: boolean;
  readonly name: string;
  private dropped = 0;
  private parameters = 0;

  constructor(
    private readonly controller: Controller,
    private readonly errors: number,
    readonly verifies: boolean,
    appendTo?: string,
  ) {
    this.ignoresParity = errors === IGNORE_PARITY;
    this.appends = appendTo !== undefined;
    this.name = appendTo ?? UNNUMBERED;
  }

  accepts(line: string): boolean {
    if (this.verifies) return true;
    if (/^\s*SP\s*,/i.test(line)) {
      this.parameters++;
      return false;
    }
    try {
      if (isTableLine(line)) this.commandOf(line);
      else if (this.errors !== FOREIGN && hasBadWord(line)) throw new Refusal("It has a bad word.");
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (this.errors !== DROP_BAD_BLOCKS) throw new Refusal(`${line.slice(0, 60)}: ${error.message}`);
      this.dropped++;
      return false;
    }
  }

  isTable(line: string): boolean {
    return isTableLine(line);
  }

  enters(line: string): boolean {
    if (!isTableLine(line)) return false;
    const command = this.commandOf(line);
    if (command) this.controller.command(command);
    return true;
  }

  nameFor(number: number): string {
    return `O${number}.nc`;
  }

  report({ failure, checked }: TapeIn): string[] {
    if (failure) return [failure, "NOTE ERROR THEN HIT MANUAL"];
    const lines =
      this.parameters > 0 ? [`${this.parameters} SP LINE(S) SKIPPED: the parameters are in the machine file.`] : [];
    if (this.dropped > 0) return [...lines, `${this.dropped} ERROR(S) READING TAPE`];
    return [...lines, checked ? "TAPE IS GOOD" : "TAPE INPUT TERMINATED"];
  }

  private commandOf(line: string): ReturnType<typeof tableCommand> {
    const { name, fields } = readCommand(line);
    return tableCommand(this.controller.job.interpreter.cnc, name, fields);
  }
}
