// Writes moves: in a work offset where they count from one, else in machine coordinates, else as steps.
import { AXIS_COUNT, AXIS_NAMES, type Machine } from "../../firmware/machine/machine.ts";
import { bendsOf } from "../../firmware/machining/legs.ts";
import { PLANE_CODES } from "../../firmware/machining/rows.ts";
import { ARC, type Move, type Plane, PLANES, RAPID } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { piecesOf } from "./arcs.ts";
import { likelyHeight, MACHINE, SLOTS, type Spot, START } from "./bases.ts";
import { Inexact, type Step } from "./lockstep.ts";
import type { Offsets } from "./offsets.ts";
import type { Output } from "./output.ts";
import { decimal } from "./text.ts";

const [X_BIT, Y_BIT, Z_BIT, LINEAR_BITS] = [1, 2, 4, 7];
const UNMOVED_MM = 1e-9;
const DEGREE_PLACES = 4;
const FEED_PLACES = 6;

/** How a move's words count: from one of G54 to G59, from machine zero, or from the last point. */
const STEPS = -1;
type Form = number;

export class Moves {
  /** Where the control has been told to go, rounding included. */
  private readonly written: Float64Array;
  /** The slot of the original's work offset, if it has one. */
  private slot: number | undefined;
  private incremental = false;
  private plane: Plane = "XY";
  private feed = "";

  constructor(
    private readonly output: Output,
    private readonly offsets: Offsets,
    private readonly machine: Machine,
    private spot: Spot,
    /** A bit for each axis that the control may not have where the original does, and must be told of before a cut. */
    private doubtful: number,
  ) {
    this.written = spot.at.slice();
  }

  /** The operator or the changer may have moved the machine. */
  toolChanged(): void {
    this.doubtful |= LINEAR_BITS;
  }

  end(): void {
    if (this.incremental) this.output.text.line("G90");
  }

  write({ move, to }: Step, slot: number | undefined): void {
    this.slot = slot;
    const axes = this.movedAxes(to);
    if (move.kind === RAPID) return this.rapid(move, to, axes);
    if (move.kind !== ARC && axes === 0) return;
    this.restate(this.doubtful & ~Z_BIT, "G0");
    if (axes !== Z_BIT || move.kind === ARC) this.restate(this.doubtful & Z_BIT, "G1", move.feed);
    if (move.kind === ARC) this.arc(move, to, axes);
    else this.straight("G1", to, axes, move.feed);
  }

  private rapid(move: Move, to: Spot, axes: number): void {
    if (axes & Z_BIT && this.offsets.meansTop(to)) {
      const { spot } = this;
      this.straight("G0", { at: spot.at.with(2, 0), bases: spot.bases.with(2, MACHINE), length: 0 }, Z_BIT);
      this.spot = mixed(spot, to, Z_BIT);
      this.doubtful |= Z_BIT;
      axes &= ~Z_BIT;
    }
    const { spot } = this;
    if (move.feed > 0)
      this.output.warn("plain G-code has no rate for a rapid, so this and the others go at full speed.");
    const rises = !(axes & Z_BIT) || (likelyHeight(to) >= likelyHeight(spot) && !this.offsets.meansTop(spot));
    if (!rises && spot.bases[2] !== START && !(axes & (X_BIT | Y_BIT))) this.restate(this.doubtful & ~Z_BIT, "G0");
    if (axes & (X_BIT | Y_BIT)) axes |= this.restatable(this.doubtful & ~Z_BIT, to);
    if (axes === 0) return;
    const isKnown = this.keepsBases(to, axes);
    if (move.shape === 0 ? this.formOf(to, axes, RAPID) !== undefined : isKnown) {
      const bends = move.shape === 0 ? [] : bendsOf({ ...move, to: to.at } as Move, spot.at, this.machine.axes);
      for (const leg of bends.map((at) => ({ ...to, at }))) this.straight("G0", leg, this.movedAxes(leg));
      return this.straight("G0", to, this.movedAxes(to) | (axes & this.doubtful));
    }
    // Where the legs would bend depends on the offsets. Z goes by itself, and the way across is made at the higher end.
    const across = axes & ~Z_BIT;
    const parts = this.formOf(to, across, RAPID) === undefined ? [across & X_BIT, across & ~X_BIT] : [across];
    for (const part of rises ? [axes & Z_BIT, ...parts] : [...parts, axes & Z_BIT])
      if (part !== 0) this.straight("G0", mixed(this.spot, to, part), part);
  }

  private arc(move: Move, to: Spot, axes: number): void {
    const [u, v] = PLANES[move.plane];
    // Grbl wants an end point even for a full circle.
    axes |= (1 << u) | (1 << v);
    const form = this.keepsBases(to, axes) ? this.formOf(to, axes, ARC) : undefined;
    const mode = this.enter(form, to, axes);
    const closes = [u, v].every((axis) => Math.abs(this.landing(form!, to.at, axis) - this.written[axis]) < UNMOVED_MM);
    let first = mode;
    for (const piece of piecesOf(this.spot.at, to.at, move, closes)) {
      let [code, center] = ["G1", ""];
      if (piece.center) {
        if (move.plane !== this.plane) this.output.text.line(PLANE_CODES[(this.plane = move.plane)]);
        code = move.sweep < 0 ? "G2" : "G3";
        const words = [u, v].map(
          (axis, index) => ` ${"IJK"[axis]}${this.output.length(piece.center![index] - this.written[axis])}`,
        );
        center = words.sort().join("");
      }
      this.output.text.line(first + code + this.words(form!, piece.to, axes) + center + this.feedWord(move.feed, true));
      first = "";
    }
    this.spot = to;
  }

  private straight(code: "G0" | "G1", to: Spot, axes: number, feed = 0): void {
    if (axes === 0) return;
    const form = this.formOf(to, axes, code === "G0" ? RAPID : 1);
    const mode = this.enter(form, to, axes);
    const words = this.words(form!, to.at, axes);
    this.output.text.line(mode + code + words + (code === "G0" ? "" : this.feedWord(feed, (axes & LINEAR_BITS) !== 0)));
    this.spot = to;
  }

  /** Tells the control again where these axes are. */
  private restate(axes: number, code: "G0" | "G1", feed?: number): void {
    this.straight(code, this.spot, this.restatable(axes, this.spot), feed);
  }

  private restatable(axes: number, spot: Spot): number {
    const { slot, offsets } = this;
    let able = axes & ~LINEAR_BITS;
    for (const bit of [X_BIT, Y_BIT, Z_BIT]) if (slot && axes & bit && offsets.holds(slot, spot, bit)) able |= bit;
    return able;
  }

  private movedAxes(to: Spot): number {
    const { at, bases, length } = this.spot;
    let axes = length === to.length ? 0 : Z_BIT;
    for (let axis = 0; axis < AXIS_COUNT; axis++)
      if (Math.abs(to.at[axis] - at[axis]) > UNMOVED_MM || to.bases[axis] !== bases[axis]) axes |= 1 << axis;
    return axes;
  }

  private keepsBases(to: Spot, axes: number): boolean {
    const { bases, length } = this.spot;
    const same = bases.every((base, axis) => !(axes & (1 << axis)) || base === to.bases[axis]);
    return same && (!(axes & Z_BIT) || length === to.length);
  }

  private formOf(to: Spot, axes: number, kind: number): Form | undefined {
    const { offsets, slot, spot } = this;
    const all = (test: (axis: number) => boolean): boolean =>
      to.bases.every((_, axis) => !(axes & (1 << axis)) || test(axis));
    const inMachine = kind !== ARC && all((axis) => to.bases[axis] === MACHINE);
    if (inMachine && kind === RAPID && axes & LINEAR_BITS && all((axis) => to.at[axis] === 0)) return MACHINE;
    if (slot && offsets.holds(slot, to, axes)) return slot;
    if (inMachine) return MACHINE;
    const other = SLOTS.find((each) => offsets.holds(each, to, axes));
    return other ?? (all((axis) => to.bases[axis] === spot.bases[axis]) ? STEPS : undefined);
  }

  /** Sets the offsets that the form needs, and returns the codes that go before the move's own. */
  private enter(form: Form | undefined, to: Spot, axes: number): string {
    if (form === undefined) throw new Inexact(this.output.place);
    if (form > MACHINE) this.offsets.select(form);
    if (axes & Z_BIT && form > MACHINE) this.offsets.useLength(to.length);
    else if (axes & Z_BIT) this.offsets.fixedLengthMm(to.length);
    if (axes > LINEAR_BITS)
      this.output.warn("this turns a rotary axis, which Grbl itself lacks. LinuxCNC and grblHAL have them.");
    if (form !== STEPS) this.doubtful &= ~axes;
    const distance = this.incremental === (form === STEPS) ? "" : form === STEPS ? "G91 " : "G90 ";
    this.incremental = form === STEPS;
    return form === MACHINE ? `${distance}G53 ` : distance;
  }

  private originOf(form: Form, axis: number): number {
    return form === STEPS ? this.written[axis] : form === MACHINE ? 0 : this.offsets.origin(axis);
  }

  /** Where the word for this axis will take the control. */
  private landing(form: Form, to: Float64Array, axis: number): number {
    const origin = this.originOf(form, axis);
    return (
      origin + (axis < 3 ? this.output.rounded(to[axis] - origin) : Number(decimal(to[axis] - origin, DEGREE_PLACES)))
    );
  }

  private words(form: Form, to: Float64Array, axes: number): string {
    let words = "";
    for (let axis = 0; axes >> axis; axis++) {
      if (!(axes & (1 << axis))) continue;
      const value = to[axis] - this.originOf(form, axis);
      words += ` ${AXIS_NAMES[axis]}${axis < 3 ? this.output.length(value) : decimal(value, DEGREE_PLACES)}`;
      this.written[axis] = this.landing(form, to, axis);
    }
    return words;
  }

  /** When only rotary axes move, F counts degrees. */
  private feedWord(feed: number, isLinear: boolean): string {
    const value = feed / (isLinear ? this.output.unitMm : 1);
    const word = decimal(value, value < 1 ? FEED_PLACES : 4);
    if (word === "0") throw new ProgramError("this feed is too slow to be written. Check F, and its decimal point.");
    if (word === this.feed) return "";
    return ` F${(this.feed = word)}`;
  }
}

/** `from`, with these axes as in `to`. */
function mixed(from: Spot, to: Spot, axes: number): Spot {
  const pick = (axis: number): Spot => (axes & (1 << axis) ? to : from);
  return {
    at: from.at.map((_, axis) => pick(axis).at[axis]),
    bases: from.bases.map((_, axis) => pick(axis).bases[axis]),
    length: pick(2).length,
  };
}
