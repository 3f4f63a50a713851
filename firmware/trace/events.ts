// Turns a tool path into trace events: one line of JSON each, in machine coordinates and the trace's units.
import { AXIS_COUNT, AXIS_NAMES, type Units } from "../machine/machine.ts";
import { mmPer } from "../machining/tables.ts";
import { type Action, ARC, type Move, PLANES, RAPID, type ToolPath } from "../machining/toolpath.ts";
import type { ProgramError } from "../program/error.ts";

export class TraceEvents implements ToolPath {
  /** Where the last move ended. */
  readonly position: Float64Array;
  private text = "";
  private readonly mmPerUnit: number;
  /** A bit for each axis in `to`. A rotary axis is there from when it first leaves zero. */
  private shownAxes = 0b111;

  /** A move from any program but `mainName` says which. `scaleX` is 2 where X is shown as a diameter. */
  constructor(
    units: Units,
    start: Float64Array,
    private readonly mainName: string,
    private readonly scaleX = 1,
  ) {
    this.mmPerUnit = mmPer(units);
    this.position = start.slice();
  }

  /** The lines since the last call. */
  take(): string {
    const text = this.text;
    this.text = "";
    return text;
  }

  move(move: Move): void {
    const { to, kind } = move;
    const { position, mmPerUnit } = this;
    let text = `{"type":"${kind === RAPID ? "rapid" : kind === ARC ? "arc" : "line"}","line":${move.line}`;
    if (move.program !== this.mainName) text += `,"program":${JSON.stringify(move.program)}`;
    text += `,"to":{"X":${tidy((to[0] * this.scaleX) / mmPerUnit)},"Y":${tidy(to[1] / mmPerUnit)},"Z":${tidy(to[2] / mmPerUnit)}`;
    let turns = false;
    for (let axis = 3; axis < AXIS_COUNT; axis++) {
      if (to[axis] !== 0 || position[axis] !== 0) this.shownAxes |= 1 << axis;
      if (this.shownAxes & (1 << axis)) text += `,"${AXIS_NAMES[axis]}":${tidy(to[axis])}`;
      turns ||= to[axis] !== position[axis];
    }
    text += "}";
    const onlyTurns = turns && kind !== ARC && to[0] === position[0] && to[1] === position[1] && to[2] === position[2];
    if (kind !== RAPID) text += `,"feed":${tidy(onlyTurns ? move.feed : move.feed / mmPerUnit)}`;
    if (kind === ARC) {
      const [u, v] = PLANES[move.plane];
      const word = (axis: number, mm: number): string =>
        `"${AXIS_NAMES[axis]}":${tidy((axis === 0 ? mm * this.scaleX : mm) / mmPerUnit)}`;
      const center = `${word(u, move.centerU)},${word(v, move.centerV)}`;
      text += `,"plane":"${move.plane}","center":{${center}},"sweep":${tidy((move.sweep * 180) / Math.PI)}`;
    }
    this.text += move.exactStop ? `${text},"exactStop":true}\n` : `${text}}\n`;
    position.set(to);
  }

  act({ type, line, ...rest }: Action): void {
    this.event({ type, line, ...rest });
  }

  error({ line, column, program, message }: ProgramError): void {
    this.event({
      type: "error",
      line,
      column: column || undefined,
      program: program === this.mainName ? undefined : program,
      message,
    });
  }

  private event(event: { type: string; line: number; [key: string]: unknown }): void {
    this.text += `${JSON.stringify(event)}\n`;
  }
}

/** Seven decimals hide the rounding of sums and conversions, so that both engines print the same. */
function tidy(value: number): number {
  return Math.round(value * 1e7) / 1e7;
}
