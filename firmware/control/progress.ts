// How far a job has come, counted so that a restart's scan can find the same place again.
import type { Cnc } from "../machining/cnc.ts";
import type { Restart } from "../machining/restart.ts";
import type { ChangeEnd, Resumption } from "../machining/start-point.ts";
import type { Axes } from "./axes.ts";

export class Progress {
  private began: readonly number[] = [];
  private firstTool = 0;
  private change: ChangeEnd | undefined;
  /** From motion's number of a move to its number in the whole program. */
  private moveOffset = 0;
  /** The moves up to this one are not the program's own: an earlier job's, an approach's or a changer's. */
  firstSerial = 0;
  /** The tool is in a scan, an approach or a tool change. */
  private off = false;

  constructor(private readonly axes: Axes) {}

  /** Call with the program started, and any restart attached. */
  begin(cnc: Cnc, scanning: boolean): void {
    this.began = Array.from(cnc.position);
    this.firstTool = cnc.tool;
    this.change = undefined;
    this.firstSerial = this.axes.program.serial;
    this.moveOffset = -this.firstSerial;
    this.off = scanning;
  }

  restarted({ movesLeftOut, approachMoves, change }: Restart): void {
    this.moveOffset += movesLeftOut - approachMoves;
    this.firstSerial += approachMoves;
    this.change = change;
    this.off = false;
  }

  beginChange(): void {
    this.off = true;
  }

  endChange(position: Float64Array): void {
    const move = (this.firstSerial = this.axes.program.serial) + this.moveOffset;
    this.change = { count: (this.change?.count ?? 0) + 1, move, position: Array.from(position) };
    this.off = false;
  }

  /** Of the whole program's; undefined while the tool is off its path. */
  get movesDone(): number | undefined {
    return this.off ? undefined : Math.max(this.axes.engine.serial - 1, this.firstSerial) + this.moveOffset;
  }

  /** Undefined while the tool is in no move that a scan could find. */
  place(): Omit<Resumption, "origin"> | undefined {
    const { axes, began, firstTool, change } = this;
    const { serial, line } = axes.engine;
    if (this.off || !axes.onProgram || serial <= Math.max(this.firstSerial, axes.restartSerial)) return undefined;
    const position = Array.from(axes.position(), (at) => Math.round(at * 1000) / 1000);
    return { move: serial + this.moveOffset, line, position, began, firstTool, ...(change && { change }) };
  }
}
