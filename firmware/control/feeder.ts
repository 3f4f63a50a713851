// The interpreter's tool path on its way into motion: soft limits, the proving modes, and the actions between moves.
import { AXIS_COUNT } from "../machine/machine.ts";
import type { Interpreter } from "../machining/interpreter.ts";
import type { Restart } from "../machining/restart.ts";
import { chargedTool } from "../machining/tool-life.ts";
import { ARC, LINE, RAPID, type Action, type Chord, type Move, type ToolPath } from "../machining/toolpath.ts";
import type { Motion } from "../motion/motion.ts";
import type { Travel } from "../motion/travel.ts";
import { ProgramError } from "../program/error.ts";
import type { Footprints } from "./footprints.ts";
import type { Rig } from "./rig.ts";
import { SYNC_HEADROOM } from "./tapping.ts";
import type { ToolWear } from "./tool-wear.ts";

/** What the display shows of the program at a place on the path, which look-ahead has long left behind. */
export interface View {
  readonly type: "view";
  readonly program: string;
  /** The row of the work offset. */
  readonly work: number;
  /** From machine to work coordinates. */
  readonly origin: Float64Array;
  /** The row of the tool table that is wearing. */
  readonly tool: number;
}

/** Something that is due once the move numbered `serial` is done. */
export interface Marker {
  readonly serial: number;
  readonly item: Action | View | { readonly type: "block" | "question" | "ended" } | ProgramError;
  /** The tool stops for it, and nothing further is read until it is done. */
  readonly stops: boolean;
}

const Z = 2;
const MOST_MARKERS = 16;
const isStop = (marker: Marker): boolean => marker.stops;

export class Feeder implements ToolPath {
  // XS finds a property by walking a list, so those of a plain block come first.
  /** Whether moves take the long way: through a restart, the proving modes or the check for S0. */
  private detour = false;
  /** The last move's line, less its number. It stays the same along a run of plain lines. */
  private lineLessSerial = NaN;
  chord: Chord | undefined = undefined;
  private readonly travel: Travel;
  private readonly motion: Motion;
  /** Set when the interpreter must not take another step yet. */
  full = false;
  readonly markers: Marker[] = [];
  interpreter!: Interpreter;
  wear!: ToolWear;
  footprints!: Footprints;
  private view: View | undefined;
  private restart: Restart | undefined;
  private spindle: Extract<Action, { type: "spindle" }> | undefined;
  /** The spindle is on at no speed, and the operator has not been told. */
  private standing = false;
  /** The way into motion for what a restart lets through. */
  readonly direct: ToolPath = { move: (move) => this.prove(move), act: (action) => this.mark(action) };

  constructor(private readonly rig: Rig) {
    this.travel = rig.travel;
    this.motion = rig.axes.program;
  }

  begin(restart: Restart | undefined): void {
    const { accessories } = this.rig;
    this.markers.length = 0;
    this.lineLessSerial = NaN;
    this.view = this.chord = undefined;
    const { direction, rpm, surface, variation } = accessories;
    this.restart = restart;
    this.noteSpindle({ type: "spindle", line: 0, direction, rpm, surface, variation });
    this.update();
  }

  useRestart(restart: Restart | undefined): void {
    const { dryRun, lockZ, lockMST } = this.rig.switches;
    this.restart = restart;
    this.detour = restart !== undefined || dryRun || lockZ || lockMST || this.standing;
  }

  /** Call after taking markers, or when motion may have made room. */
  update(): void {
    const { markers } = this;
    this.full = !this.motion.hasRoom || markers.length >= MOST_MARKERS || (markers.length > 0 && markers.some(isStop));
  }

  move(move: Move): void {
    if (!this.detour) this.accept(move);
    else if (this.restart) this.restart.move(move);
    else this.prove(move);
  }

  act(action: Action): void {
    if (this.restart) this.restart.act(action);
    else this.mark(action);
  }

  /** The view of the move numbered `serial`, if the job has not taken it yet. */
  viewOf(serial: number): View | undefined {
    let view;
    for (const marker of this.markers) if (marker.serial < serial && "origin" in marker.item) view = marker.item;
    return view;
  }

  /** The tool stops after the moves so far, for this. */
  stopFor(item: Marker["item"]): void {
    this.add(item, true);
  }

  private accept(move: Move): void {
    const { motion } = this;
    // A run of plain lines cannot have changed an offset, and none of them is a thread.
    const quick = move === this.interpreter.cnc.quickMove;
    if (!quick || move.line - motion.serial !== this.lineLessSerial) this.look(move);
    const clearanceMm = this.travel.check(motion.position, move);
    if (!motion.move(move)) this.full = true;
    this.chord = quick ? motion.chordWithin(clearanceMm) : undefined;
  }

  private look(move: Move): void {
    const { view } = this;
    const { frame, modes } = this.interpreter.cnc;
    const { origin } = frame;
    this.lineLessSerial = move.line - this.motion.serial;
    this.footprints.noteModes(this.motion.serial, this.rig.axes.engine.serial);
    if (move.geared) this.checkThread(move);
    // Under constant surface speed a feed is planned for the top speed, and runs at the share of it that the spindle has.
    else if (move.mmPerRev && this.spindle!.surface) move.feed = move.mmPerRev * this.spindle!.surface.maxRpm;
    const tool = chargedTool(this.interpreter.cnc);
    if (tool !== this.wear.inUse) this.awaitUse(move, tool);
    let axis = view?.program === move.program && view.tool === tool && view.work === modes.work ? 0 : -1;
    while (axis >= 0 && axis < AXIS_COUNT && origin[axis] === view!.origin[axis]) axis++;
    if (axis === AXIS_COUNT) return;
    this.add(
      (this.view = { type: "view", program: move.program, work: modes.work, origin: origin.slice(), tool }),
      false,
    );
  }

  /** A use begins with a feed, since a job's first rapids are often those of the last job's tool. */
  private awaitUse({ kind, line }: Move, tool: number): void {
    if (kind === RAPID) return void (this.lineLessSerial = NaN);
    const text = this.wear.beginUse(tool);
    if (text) this.mark({ type: "stop", line, optional: false, text });
  }

  private checkThread(move: Move): void {
    const { machine, axes, accessories } = this.rig;
    if (!machine.spindle.encoderCounts)
      throw new ProgramError("a thread needs a spindle encoder. Set spindle.encoderCounts in the machine file.");
    if (this.spindle!.direction === "off" || !this.spindle!.rpm)
      throw new ProgramError("a thread needs a turning spindle. Start it first.");
    const chord = move.to.map((to, axis) => Math.abs(to - this.motion.position[axis]));
    const seconds = (60 * Math.hypot(chord[0], chord[1], chord[2])) / (move.feed * accessories.override);
    if (chord.some((along, axis) => along * axes.engine.drives.perSpeed[axis] * SYNC_HEADROOM > seconds))
      throw new ProgramError("the axes cannot keep up with this thread. Lower the spindle speed.");
  }

  private noteSpindle(action: Extract<Action, { type: "spindle" }>): void {
    const { machine, switches } = this.rig;
    const cuts = !switches.dryRun && !switches.lockMST && !switches.lockZ;
    this.spindle = action;
    this.standing =
      cuts && action.direction !== "off" && !action.rpm && !action.surface && machine.spindle.kind !== "relay";
    this.useRestart(this.restart);
  }

  /** Applies dry run and the lock-outs, and asks before a feed at S0. */
  private prove(move: Move): void {
    const { switches, machine } = this.rig;
    if (this.standing && move.kind !== RAPID && !move.geared) {
      const text = `The spindle is on at S0, so it is not turning. Abort and give a speed, or start to feed all the same.`;
      this.standing = false;
      this.useRestart(this.restart);
      this.mark({ type: "stop", line: move.line, optional: false, text });
    }
    const changed = move.copy();
    if (switches.lockZ) {
      changed.to[Z] = this.motion.position[Z];
      if (move.kind === ARC && move.plane !== "XY") changed.kind = LINE;
    }
    if (switches.dryRun) {
      if (move.kind === RAPID) changed.kind = LINE;
      changed.feed = 60 * machine.dryRunMmPerSecond;
    }
    if (switches.dryRun || switches.lockMST || switches.lockZ) Object.assign(changed, { mmPerRev: 0, geared: false });
    this.accept(changed);
  }

  private mark(action: Action): void {
    const { type } = action;
    const locked = type === "spindle" || type === "coolant" || type === "output" || type === "tool";
    if (locked && this.rig.switches.lockMST) return;
    if (type === "spindle") {
      const { direction, rpm, surface, variation } = this.spindle!;
      const sameMode = action.surface === surface && action.variation === variation;
      if (action.direction === direction && sameMode && (surface || action.rpm === rpm)) return;
      this.noteSpindle(action);
    }
    this.add(action, type === "spindle" || type === "dwell" || type === "tool" || type === "stop" || type === "end");
  }

  private add(item: Marker["item"], stops: boolean): void {
    const { motion, markers } = this;
    motion.split();
    if (stops && !markers.some(isStop)) motion.stopAfter(motion.serial);
    markers.push({ serial: motion.serial, item, stops });
    this.update();
  }
}
