// Starts a program in the middle. It reads from the top without moving, so that every mode, offset and variable is as
// it would have been, and then brings the tool to the path from above. It knows only the tool path, so it serves
// every dialect, inside cycles, subprograms and cutter compensation alike.
import { ProgramError } from "../program/error.ts";
import { approach } from "./approach.ts";
import { ASKING, ENDED, RAN, type Interpreter, type StepResult } from "./interpreter.ts";
import { passesThrough } from "./passing.ts";
import { Snapshot } from "./snapshot.ts";
import type { ChangeEnd, Resumption, StartPoint } from "./start-point.ts";
import { SPINDLE_TOOL } from "./tables.ts";
import { Move, RAPID, type Action, type Question, type ToolPath } from "./toolpath.ts";

const X = 0;
const Z = 2;
const MOST_LINES_NAMED = 4;
const SHIFTED =
  "The program shifts its origin before it moves: a G92 there has counted from where the tool stands now.";
const NO_ROOM =
  "a restart must be able to put back the tools, offsets and variables that it changes, and has too little memory for so many. Start at an earlier line.";

export class Restart implements ToolPath {
  movesLeftOut = 0;
  approachMoves = 0;
  /** The last that the scan passed. */
  change: ChangeEnd | undefined;
  /** Scanning: before the start point. Arriving: past it, until the first move. */
  private phase: "scanning" | "arriving" | "running" = "scanning";
  private interpreter!: Interpreter;
  private program = "";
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
  /** How many of the waiting items must go out before the tool is on the path. */
  private approachLeft = 0;
  /** Kept until then. */
  private snapshot: Snapshot | undefined;
  /** The first lines that changed the stored tables. The bookkeeping of a start or a tool change does not count. */
  private readonly storingLines = new Set<number>();
  private changeLine = 0;
  /** The last word on the spindle, the coolant and each output. */
  private readonly settings = new Map<string, Action>();
  /** The lines read since the start point. Compensation may still send a move from before it. */
  private readonly linesSince = new Set<number>();
  private readonly waiting: (Move | Action)[] = [];

  constructor(
    private readonly point: StartPoint,
    private readonly path: ToolPath,
    /** Must put off the next step until the tool has done all that was sent. */
    private readonly awaitTool?: (line: number) => void,
  ) {}

  /** Call once the interpreter, whose tool path must lead here, has started the program. */
  attach(interpreter: Interpreter): void {
    const { point } = this;
    const { cnc } = (this.interpreter = interpreter);
    this.snapshot = new Snapshot(interpreter);
    this.program = cnc.flow.main.program.name;
    this.origin = cnc.position.slice();
    this.loadedTool = cnc.tool;
    // G92 and incremental moves count from where the first run began.
    if ("began" in point) interpreter.setPosition(Float64Array.from(point.began));
    // Some dialects leave out a change to the tool that is loaded.
    if ("began" in point) cnc.tables.set(SPINDLE_TOOL, 0, point.firstTool ?? cnc.tool);
    else if ("tool" in point && point.tool === cnc.tool) cnc.tables.set(SPINDLE_TOOL, 0, 0);
    this.position = cnc.position.slice();
    this.shift = cnc.frame.shift.slice();
    this.highest = Math.max(this.origin[Z], this.position[Z]);
  }

  /** Puts all back as it was before the scan, unless the tool has reached the path. Returns whether it did. */
  abandon(): boolean {
    this.snapshot?.restore();
    return this.snapshot !== undefined;
  }

  /** It holds moves or actions that it has yet to pass on. */
  get sending(): boolean {
    return this.waiting.length > 0;
  }

  /** From here on it only passes things on. */
  get done(): boolean {
    return !this.snapshot && this.waiting.length === 0;
  }

  /** In place of the interpreter's own. */
  step(): StepResult {
    if (this.phase === "running" && this.approachLeft <= 0) this.snapshot = undefined;
    const item = this.waiting.shift();
    if (!item) return this.read();
    this.send(item);
    if (--this.approachLeft === 0) this.awaitTool?.(item.line);
    return RAN;
  }

  private read(): StepResult {
    const { interpreter, waiting } = this;
    const { tables, volatile, flow } = interpreter.cnc;
    const { writes } = tables;
    const volatileWrites = volatile.writes;
    if (this.phase !== "running" && interpreter.betweenBlocks) this.noteLine();
    const result = interpreter.step();
    if ((tables.writes !== writes || volatile.writes !== volatileWrites) && this.snapshot?.fits === false)
      throw this.refusal(NO_ROOM, flow.line);
    const stored = tables.writes !== writes && interpreter.blocks > 0 && flow.line !== this.changeLine;
    if (stored && this.storingLines.size < MOST_LINES_NAMED) this.storingLines.add(flow.line);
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
    if ("move" in point ? this.isNext(point) : this.linesSince.has(move.line) && !this.retracts(move)) {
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
    // Most are given once in a run, and what they say holds for the rest of it.
    if (action.type === "warning") return this.path.act(action);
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

  private isNext({ move, change }: Resumption): boolean {
    return this.movesLeftOut + 1 === move && (this.change?.count ?? 0) >= (change?.count ?? 0);
  }

  /** To come down only to go up again would cut nothing, and before a tool change would need the old tool. */
  private retracts({ kind, to }: Move): boolean {
    if (kind !== RAPID || this.interpreter.cnc.dialect.turning) return false;
    return this.position.every((at, axis) => (axis === Z ? to[axis] >= at : to[axis] === at));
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
    if (changing) this.storingLines.delete((this.changeLine = question.line));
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
    interpreter.answer({ value, position: question.type === "changed" ? this.passChange() : interpreter.cnc.position });
    return true;
  }

  /** Returns where the change leaves the tool. */
  private passChange(): Float64Array {
    const { point } = this;
    const count = (this.change?.count ?? 0) + 1;
    const known = "change" in point && point.change?.count === count ? point.change : undefined;
    this.change = known ?? { count, move: this.movesLeftOut, position: Array.from(this.afterChange()) };
    this.movesLeftOut = this.change.move;
    this.position.set(this.change.position);
    this.highest = Math.max(this.highest, this.position[Z]);
    return this.position.slice();
  }

  /** The tool stays up. At the old tool's height, a longer one could be inside the work. */
  private afterChange(): Float64Array {
    const { machine, position, dialect, toolChangeProgram } = this.interpreter.cnc;
    const { toolChange } = machine;
    if (dialect.turning) return position;
    const z = (toolChangeProgram === undefined ? toolChange.position.Z : undefined) ?? this.top;
    return position.map((at, axis) => (axis === Z ? Math.max(z, toolChange.setter?.position.Z ?? z) : at));
  }

  private get top(): number {
    const limit = this.interpreter.cnc.machine.axes[Z]?.max ?? 0;
    return Number.isFinite(limit) ? limit : this.highest;
  }

  private approach(line: number, changing = false): void {
    const { origin: from, position: to, waiting, loadedTool, top, reach, feed } = this;
    const { cnc } = this.interpreter;
    const { tool } = cnc;
    const newTool = !changing && tool !== loadedTool;
    // A tool that is measured, or fetched by a program, must be in place before the scan that uses its length.
    if (newTool && (cnc.machine.toolChange.setter || cnc.toolChangeProgram !== undefined))
      throw this.refusal(
        `this line needs tool ${tool}, and the spindle holds tool ${loadedTool}. Load it from MDI first, or start at the tool.`,
        line,
      );
    if (changing) for (const action of this.later.splice(0)) this.settings.set(action.type, action);
    const settings = Array.from(this.settings.values(), (action) => ({ ...action, line }));
    if (this.movesLeftOut > 0 || to.some((at, axis) => at !== from[axis])) {
      const cautions = this.cautions();
      try {
        waiting.push(...approach(cnc, { line, from, to, top, reach, feed, loadedTool, changing, settings, cautions }));
      } catch (error) {
        throw error instanceof ProgramError ? this.refusal(error.message, line) : error;
      }
    } else {
      const text = `No move comes before line ${line}. Start runs the program from there.`;
      if (this.point.waits) waiting.push({ type: "stop", line, optional: false, text });
      waiting.push(...(newTool ? [{ type: "tool", line, tool } as const] : []), ...settings);
    }
    this.approachMoves = waiting.filter((item) => item instanceof Move).length;
    this.approachLeft = waiting.length;
    waiting.push(...this.later);
    if (changing) cnc.tables.set(SPINDLE_TOOL, 0, loadedTool);
    this.phase = "running";
  }

  private cautions(): string[] {
    const lines = [...this.storingLines];
    const stored =
      `Reading ${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")} has changed stored offsets or variables. ` +
      "What the program adds to one, an earlier run may have added already. Abort puts them back.";
    return [...(this.shiftedAtStart ? [SHIFTED] : []), ...(lines.length > 0 ? [stored] : [])];
  }

  private verify({ line, origin, position }: Resumption, move: Move): void {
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
    // Once the program has ended, its frames are gone.
    const program = this.interpreter.cnc.flow.frame.program.name || this.program;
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
