// The offsets of the control that will run the converted program, as far as that program has told it anything.
import { AXIS_NAMES } from "../../firmware/machine/machine.ts";
import { mmPer, positionOf } from "../../firmware/machining/tables.ts";
import type { Job } from "../../firmware/trace/offline.ts";
import { MACHINE, SLOTS, type Spot } from "./bases.ts";
import type { Output } from "./output.ts";

export class Offsets {
  /** The program has lengths that the converted one lacks, so the operator will set Z0 with each tool. */
  private readonly touchedOff: boolean;
  /** The active one of G54 to G59, once one has been written. */
  private slot: number | undefined;
  /** The row whose length is active, as in a Spot. */
  private length = 0;
  private lengthMm = 0;
  private lengthWritten = false;
  /** By slot: the values that it is taken to hold, and a bit for each axis that the converted program has set. */
  private readonly zeros: Float64Array[];
  private readonly givenAxes = new Array<number>(SLOTS.length + 1).fill(0);

  constructor(
    private readonly job: Job,
    private readonly output: Output,
    private readonly usesToolTable: boolean,
    lengths: Iterable<number>,
  ) {
    this.touchedOff = !usesToolTable && [...lengths].some((row) => this.setupLengthMm(row) === undefined);
    const units = job.setup.units ?? job.machine.units;
    this.zeros = [MACHINE, ...SLOTS].map((slot) => positionOf(slot ? job.setup.work?.[slot] : undefined, units));
  }

  /** Stores values in a work offset. Unless `isSymbol`, machine positions can then be written in it. */
  set(slot: number, values: readonly (number | undefined)[], isSymbol = false): void {
    const zero = this.zeros[slot];
    let words = "";
    values.forEach((mm, axis) => {
      if (mm === undefined || (this.givenAxes[slot] & (1 << axis) && zero[axis] === this.output.rounded(mm))) return;
      zero[axis] = this.output.rounded(mm);
      if (!isSymbol) this.givenAxes[slot] |= 1 << axis;
      words += ` ${AXIS_NAMES[axis]}${this.output.length(mm)}`;
    });
    if (words) this.output.text.line(`G10 L2 P${slot}${words}`);
  }

  /** Whether these axes of the spot can be written in a work offset. */
  holds(slot: number, { bases }: Spot, axes: number): boolean {
    return bases.every(
      (base, axis) => !(axes & (1 << axis)) || base === (this.givenAxes[slot] & (1 << axis) ? MACHINE : slot),
    );
  }

  /**
   * Z0 without a length, as after a Fadal's G28, is near the top of the travel on the original control. Where Z is touched
   * off it would be on the work.
   */
  meansTop({ at, bases, length }: Spot): boolean {
    if (!this.touchedOff || !this.job.dialect.expectsLengths || length !== 0 || !SLOTS.includes(bases[2])) return false;
    return this.output.rounded(at[2] - this.zeros[bases[2]][2]) === 0;
  }

  select(slot: number): void {
    if (slot !== this.slot) this.output.text.line(`G${53 + slot}`);
    this.slot = slot;
  }

  /** The machine position at which the axis reads zero. */
  origin(axis: number): number {
    return this.zeros[this.slot!][axis] + (axis === 2 ? this.lengthMm : 0);
  }

  /** G43.1 is the one way to a length that both controls have. */
  useLength(length: number): void {
    if (length === this.length) return;
    const { text } = this.output;
    const fromTable = this.usesToolTable && length > 0;
    const wasWritten = this.lengthWritten;
    const mm = fromTable ? (this.setupLengthMm(length) ?? 0) : this.output.rounded(this.fixedLengthMm(length));
    this.length = length;
    this.lengthMm = mm;
    this.lengthWritten = fromTable || mm !== 0;
    if (fromTable) text.line(`G43 H${length}`);
    else if (mm !== 0) text.line(`G43.1 Z${this.output.length(mm)}`);
    else if (wasWritten) text.line("G49");
  }

  /** For a length that goes into the program as a number. */
  fixedLengthMm(length: number): number {
    const row = Math.abs(length);
    const mm = row === 0 ? 0 : this.setupLengthMm(row);
    if (mm !== undefined) return Math.sign(length) * mm;
    const otherwise = this.usesToolTable ? "" : ", or --g43 for a control with a tool table";
    this.output.warn(
      `no length is known for H${row}, so it counts as zero. Touch off Z with this tool, or give --setup${otherwise}.`,
    );
    return 0;
  }

  private setupLengthMm(row: number): number | undefined {
    const { setup, machine } = this.job;
    const length = setup.tools?.[row]?.length;
    return length === undefined ? undefined : length * mmPer(setup.units ?? machine.units);
  }
}
