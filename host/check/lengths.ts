// Finds tools that cut without their length offset.
import type { Setup } from "../../firmware/machine/setup.ts";
import type { Cnc } from "../../firmware/machining/cnc.ts";
import { TOOL_LENGTH } from "../../firmware/machining/tables.ts";
import type { Findings, Where } from "./findings.ts";

export class Lengths {
  /** The row of the last cut. */
  private row: number | undefined;
  private tool = 0;
  /** The last tool that cut with a length, and its row. */
  private earlier: { tool: number; row: number } | undefined;
  private readonly setupHasLengths: boolean;

  constructor(
    private readonly cnc: Cnc,
    private readonly findings: Findings,
    setup: Setup,
  ) {
    this.setupHasLengths = Object.values(setup.tools ?? {}).some(({ length }) => length !== undefined);
  }

  toolChanged(tool: number): void {
    this.tool = tool;
    this.row = undefined;
  }

  /** Returns the row in force. */
  cut(where: Where): number | undefined {
    const row = this.cnc.dialect.lengthRow?.(this.cnc);
    if (row === this.row || row === undefined) return row;
    this.row = row;
    const problem = this.problem(row);
    if (problem) this.findings.note("length", where, problem);
    if (row !== 0) this.earlier = { tool: this.tool, row };
    return row;
  }

  private problem(row: number): string | undefined {
    const { tool, earlier } = this;
    const { dialect, machine, tables } = this.cnc;
    const measured = machine.toolChange.setter !== undefined;
    // Such a control takes up a measured length by itself.
    if (row < 0 || (measured && !dialect.expectsLengths)) return undefined;
    const remedy = `Give G43 H${tool} before the tool comes down.`;
    if (row === 0) {
      // Where Z is touched off for each tool, a program needs no lengths. Then it has none for any tool.
      const expected = dialect.expectsLengths || earlier || tables.get(TOOL_LENGTH, tool);
      return tool !== 0 && expected ? `T${tool} cuts without its length offset. ${remedy}` : undefined;
    }
    if (earlier?.row === row && earlier.tool !== tool && row !== tool && tool !== 0)
      return `T${tool} cuts without its length offset: H${row} is still that of T${earlier.tool}. ${remedy}`;
    if (this.setupHasLengths && !measured && tables.get(TOOL_LENGTH, row) === undefined)
      return `the setup has no length offset for H${row}, so it counts as zero. Measure the tool, and add it to "tools".`;
    return undefined;
  }
}
