// Starts a program in the middle. It reads from the top without moving, so that every mode, offset and variable is as
// it would have been, and then brings the tool to the path from above. It knows only the tool path, so it serves
// every dialect, inside cycles, subprograms and cutter compensation alike.
import { ProgramError } from "../program/error.ts";
import { shownScale } from "./dialect.ts";
import { ASKING, ENDED, RAN, type Interpreter, type StepResult } from "./interpreter.ts";
import { passesThrough } from "./passing.ts";
import { SPINDLE_TOOL } from "./tables.ts";
import { LINE, Move, RAPID, type Action, type Question, type ToolPath } from "./toolpath.ts";
import { type Approach, turningApproach } from "./turning/approach.ts";

export type StartPoint =
  /** The first time that the main program's file comes to this line. */
  | { readonly line: number }
  /** The first change to this tool. */
  | { readonly tool: number }
  /** A checkpoint: the move with this number, in a run from `began`. It must still match in line, origin and place. */
  | {
      readonly move: number;
      readonly began: readonly number[];
      readonly line: number;
      readonly origin: readonly number[];
      readonly position: readonly number[];
    };

const X = 0;
const Z = 2;
/** The tool comes down at rapid to this far above the path, and feeds from there. */
const CLEARANCE_MM = 2;
/** For that, when the program has named no feed yet. */
const PLUNGE_MM_PER_MINUTE = 100;

export class Restart implements ToolPath {
  /** How many of the program's moves were left out, less those that the approach added. */
  movesLeftOut = 0;
  approachMoves = 0;
  /** Scanning: before the start point. Arriving: past it, until the first move. */
  private phase: "scanning" | "arriving" | "running" = "scanning";
  private interpreter!: Interpreter;
  private origin!: Float64Array;
  private position!: Float64Array;
  private highest = 0;
  private readonly reach = { outerX: 0, frontZ: -Infinity };
  private feed = 0;
  private shift!: Float64Array;
  private shiftedAtStart = false;
  /** Spindle commands from a stop at the start point on. They wait until the tool is back on the path. */
  private readonly later: Action[] = [];
  private loadedTool = 0;
  /** The scan has just passed a tool change, which is about to ask where it left the tool. */
  private changedTool = false;
  /** The last word on the spindle, the coolant and each output. */
  private readonly settings = new Map<string, Action>();
  /** The lines read since the start point. Compensation may still send a move from before it. */
  private readonly linesSince = new Set<number>();
  private readonly waiting: (Move | Action)[] = [];

  constructor(
    private readonly point: StartPoint,
    private readonly path: ToolPath,
  ) {}

  /** Call once the interpreter, whose tool path must lead here, has started the program. */
  attach(interpreter: Interpreter): void {
    this.interpreter = interpreter;
    this.origin = interpreter.cnc.position.slice();
    // G92 and incremental moves count from where the first run began.
    if ("began" in this.point) interpreter.setPosition(Float64Array.from(this.point.began));
    this.position = interpreter.cnc.position.slice();
    this.shift = interpreter.cnc.frame.shift.slice();
    this.highest = Math.max(this.origin[Z], this.position[Z]);
    this.loadedTool = interpreter.cnc.tool;
  }

  /** From here on it only passes things on. */
  get done(): boolean {
    return this.phase === "running" && this.waiting.length === 0;
  }

  /** In place of the interpreter's own. */
  step(): StepResult {
    const { interpreter, waiting } = this;
    const item = waiting.shift();
    if (item) {
      this.send(item);
      return RAN;
    }
    if (this.phase !== "running" && interpreter.betweenBlocks) this.noteLine();
    const result = interpreter.step();
    if (result === ENDED && this.phase === "scanning") throw this.neverReached();
    if (result === ENDED && this.phase === "arriving") interpreter.cnc.tables.set(SPINDLE_TOOL, 0, this.loadedTool);
    if (result === ASKING && this.phase !== "running" && this.settle(interpreter.question!)) return RAN;
    return waiting.length > 0 ? RAN : result;
  }

  move(move: Move): void {
    const { point } = this;
    if (this.phase === "running")
      return this.waiting.length > 0 ? void this.waiting.push(move.copy()) : this.path.move(move);
    if (move.kind !== RAPID) this.feed = move.feed;
    if ("move" in point ? this.movesLeftOut + 1 === point.move : this.linesSince.has(move.line)) {
      if ("move" in point) this.verify(point, move);
      this.approach(move.line);
      this.waiting.push(move.copy());
      return;
    }
    const { reach, position } = this;
    reach.outerX = Math.max(reach.outerX, move.to[X]);
    if (move.kind !== RAPID) reach.frontZ = Math.max(reach.frontZ, position[Z], move.to[Z]);
    if (this.movesLeftOut++ === 0 && !("began" in point))
      this.shiftedAtStart = this.interpreter.cnc.frame.shift.some((by, axis) => by !== this.shift[axis]);
    this.position.set(move.to);
    this.highest = Math.max(this.highest, move.to[Z]);
  }

  act(action: Action): void {
    if (this.phase === "running")
      return this.waiting.length > 0 ? void this.waiting.push(action) : this.path.act(action);
    if (action.type === "tool") this.changedTool = true;
    const stopping = action.type === "spindle" && (action.direction === "off" || this.later.length > 0);
    if (stopping && this.phase === "arriving") this.later.push(action);
    else if (action.type === "spindle" || action.type === "coolant") this.settings.set(action.type, action);
    else if (action.type === "output") this.settings.set(`output${action.output}`, action);
    else if (action.type !== "tool" && this.linesSince.has(action.line)) {
      // A dwell or a stop belongs on the path. An ending with no move before it needs no approach.
      if (action.type === "dwell" || action.type === "stop") this.approach(action.line);
      this.waiting.push(action);
    }
  }

  private noteLine(): void {
    const { flow, scanner } = this.interpreter.cnc;
    const { line } = scanner.reader;
    if (
      "line" in this.point &&
      !("move" in this.point) &&
      line === this.point.line &&
      flow.frame.program === flow.main.program
    )
      this.phase = "arriving";
    if (this.phase === "arriving") this.linesSince.add(line);
  }

  /** Returns false for a question that the machine or the operator must answer. */
  private settle(question: Question): boolean {
    const { interpreter, point } = this;
    const changing = question.type === "changer";
    if (question.type === "panel") return false;
    if (this.phase === "arriving" || (changing && "tool" in point && question.tool === point.tool)) {
      if (question.type === "prompt") return false;
      this.approach(question.line, changing);
      return false;
    }
    if (question.type === "prompt" || (question.type === "input" && question.seconds === 0)) return false;
    if (question.type === "probe")
      throw this.refusal(
        "a restart cannot pass this probe move, since the rest depends on what it finds. Start at or before this line.",
        question.line,
      );
    const value = question.type === "input" ? Number(question.on) : Number(question.type === "equipment");
    interpreter.answer({ value, position: this.changedTool ? this.afterChange() : interpreter.cnc.position });
    return true;
  }

  /** A change leaves the tool up. At the old tool's height, a longer one could be inside the work. */
  private afterChange(): Float64Array {
    const { machine, position, dialect, toolChangeProgram } = this.interpreter.cnc;
    const { toolChange } = machine;
    this.changedTool = false;
    if (dialect.turning) return position;
    const z = toolChangeProgram === undefined ? (toolChange.position.Z ?? position[Z]) : this.top;
    this.position[Z] = Math.max(z, toolChange.setter?.position.Z ?? z);
    this.highest = Math.max(this.highest, this.position[Z]);
    return position.map((at, axis) => (axis === Z ? this.position[Z] : at));
  }

  private get top(): number {
    const limit = this.interpreter.cnc.machine.axes[Z]?.max ?? 0;
    return Number.isFinite(limit) ? limit : this.highest;
  }

  /** Up, across, spindle and coolant, and down. Before a tool change the tool stays up. */
  private approach(line: number, changing = false): void {
    const { origin, position, waiting } = this;
    const { cnc } = this.interpreter;
    const { machine, tool } = cnc;
    const newTool = !changing && tool !== this.loadedTool;
    // A tool that is measured, or fetched by a program, must be in place before the scan that uses its length.
    if (newTool && (machine.toolChange.setter || cnc.toolChangeProgram !== undefined))
      throw this.refusal(
        `this line needs tool ${tool}, and the spindle holds tool ${this.loadedTool}. Load it from MDI first, or start at the tool.`,
        line,
      );
    const moves = this.movesLeftOut > 0 || position.some((at, axis) => at !== origin[axis]);
    const turning = moves && cnc.dialect.turning ? this.planTurning(line, changing) : undefined;
    if (changing) cnc.tables.set(SPINDLE_TOOL, 0, this.loadedTool);
    this.phase = "running";
    const { top } = this;
    if (changing) for (const action of this.later.splice(0)) this.settings.set(action.type, action);
    const add = (kind: Move["kind"], from: Float64Array, z: number): void => {
      if (!moves) return;
      const feed = kind === LINE ? this.feed || PLUNGE_MM_PER_MINUTE : 0;
      const move = Object.assign(new Move(), {
        kind,
        line,
        feed,
        exactStop: true,
        program: cnc.flow.main.program.name,
      });
      move.to.set(from);
      move.to[Z] = z;
      waiting.push(move);
      this.movesLeftOut--;
      this.approachMoves++;
    };

    if (turning) {
      const rapids = (points: readonly Float64Array[]): void => points.forEach((point) => add(RAPID, point, point[Z]));
      waiting.push({ type: "stop", line, optional: false, text: this.describeTurning(line, turning, newTool) });
      rapids(turning.out);
      if (newTool) {
        waiting.push({ type: "tool", line, tool });
        // The operator may have jogged meanwhile.
        rapids(turning.out.slice(-1));
      }
      rapids(turning.across);
      for (const action of this.settings.values()) waiting.push({ ...action, line });
      rapids(turning.inward);
      if (!changing) add(LINE, position, position[Z]);
      waiting.push(...this.later);
      return;
    }
    if (moves) waiting.push({ type: "stop", line, optional: false, text: this.describe(line, top, newTool, changing) });
    add(RAPID, origin, top);
    if (newTool) {
      waiting.push({ type: "tool", line, tool });
      add(RAPID, origin, top);
    }
    add(RAPID, position, top);
    for (const action of this.settings.values()) waiting.push({ ...action, line });
    if (changing) return;
    add(RAPID, position, Math.min(top, position[Z] + CLEARANCE_MM));
    add(LINE, position, position[Z]);
    waiting.push(...this.later);
  }

  private planTurning(line: number, changing: boolean): Approach {
    const { origin, position, loadedTool, reach } = this;
    try {
      return turningApproach(this.interpreter.cnc, loadedTool, origin, position, reach, changing);
    } catch (error) {
      throw error instanceof ProgramError ? this.refusal(error.message, line) : error;
    }
  }

  private describeTurning(line: number, { out, across, inward }: Approach, newTool: boolean): string {
    const { cnc } = this.interpreter;
    const show = (at: Float64Array): string =>
      `X ${cnc.showLength(at[X] * shownScale(cnc.dialect, X))}, Z ${cnc.showLength(at[Z])}`;
    const spindle = this.settings.get("spindle");
    const steps = [
      ...out.map((at) => `withdraw to machine ${show(at)}`),
      newTool && `change to tool ${cnc.tool}`,
      ...across.map((at) => `cross to ${show(at)}`),
      spindle?.type === "spindle" && spindle.direction !== "off" && "start the spindle",
      inward.length > 0 ? `come in to ${show(this.position)}` : "change the tool",
    ];
    return `To restart at line ${line} the machine will ${steps.filter(Boolean).join(", then ")}.`;
  }

  private describe(line: number, top: number, newTool: boolean, changing: boolean): string {
    const { cnc } = this.interpreter;
    const spindle = this.settings.get("spindle");
    const steps = [
      `rise to machine Z ${cnc.showLength(top)}`,
      newTool && `change to tool ${cnc.tool}`,
      `cross to X ${cnc.showLength(this.position[0])}, Y ${cnc.showLength(this.position[1])}`,
      spindle?.type === "spindle" && spindle.direction !== "off" && `start the spindle at ${spindle.rpm} rpm`,
      changing ? "change the tool" : `come down to Z ${cnc.showLength(this.position[Z])}`,
    ];
    const tool = newTool || changing || !cnc.tool ? "" : ` The spindle must hold tool ${cnc.tool}.`;
    const shifted = this.shiftedAtStart
      ? " The program shifts its origin before it moves: a G92 there has counted from where the tool stands now."
      : "";
    return `To restart at line ${line} the machine will ${steps.filter(Boolean).join(", then ")}.${tool}${shifted}`;
  }

  private verify({ line, origin, position }: Extract<StartPoint, { move: number }>, move: Move): void {
    const { frame, machine } = this.interpreter.cnc;
    const sameOrigin = frame.origin.every((at, axis) => Math.abs(at - origin[axis]) < 1e-6);
    if (move.line === line && sameOrigin && passesThrough(machine, this.position, move, position)) return;
    throw this.refusal(
      "the program no longer leads to its checkpoint: it, an offset or a variable has changed. Start at a line instead.",
      line,
    );
  }

  private neverReached(): ProgramError {
    const { point } = this;
    const what =
      "tool" in point
        ? `changes to tool ${point.tool}`
        : "move" in point
          ? "comes to its checkpoint"
          : `comes to line ${point.line}`;
    return this.refusal(`the program never ${what}. Choose a place that it runs.`, 1);
  }

  private refusal(message: string, line: number): ProgramError {
    const program = this.interpreter.cnc.flow.frame.program.name;
    return Object.assign(new ProgramError(message), { line, program });
  }

  private send(item: Move | Action): void {
    try {
      if (item instanceof Move) this.path.move(item);
      else this.path.act(item);
    } catch (error) {
      throw error instanceof ProgramError ? this.refusal(error.message, item.line) : error;
    }
  }
}
