// What a dialect's codes work on: the modes, the frame, the position and the tables, and the ways to move and act.
// A block may change any of it as it goes. If the block is then refused, all of it is undone and nothing is sent.
import { AXIS_NAMES, type Machine, type Units } from "../machine/machine.ts";
import { showNumber, type Word } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { Evaluator } from "../program/expression.ts";
import { Flow } from "../program/flow.ts";
import { Reader } from "../program/reader.ts";
import { Scanner } from "../program/scanner.ts";
import type { Programs } from "../program/source.ts";
import type { Dialect } from "./dialect.ts";
import { Frame } from "./frame.ts";
import type { Modes } from "./modes.ts";
import { Outbox } from "./outbox.ts";
import { mmPer, SPINDLE_TOOL, type Tables, WORK } from "./tables.ts";
import { type Action, Move, type Question, type ToolPath } from "./toolpath.ts";

export interface CncOptions<M extends Modes = Modes> {
  readonly dialect: Dialect<M>;
  readonly machine: Machine;
  readonly tables: Tables;
  readonly programs: Programs;
  readonly path: ToolPath;
  /** Where the machine stands; machine zero if left out. */
  readonly position?: Float64Array;
  /** A stored program that stands in for M6. */
  readonly toolChangeProgram?: string;
}

/** Thrown while a line is being read. The machine is asked, and the line is then read again. */
export class Unanswered {
  constructor(readonly question: Question) {}
}

type WithoutLine<T> = T extends unknown ? Omit<T, "line"> : never;

export class Cnc<M extends Modes = Modes> {
  readonly modes: M;
  /** Where the last move was programmed to end, in machine coordinates, before cutter compensation. */
  readonly position: Float64Array;
  readonly frame = new Frame();
  readonly outbox: Outbox;
  readonly flow: Flow;
  readonly dialect: Dialect<M>;
  readonly scanner: Scanner;
  readonly evaluator: Evaluator<Cnc<M>> | undefined;
  readonly tables: Tables;
  /** Like `tables`, but lost at power-off. */
  readonly volatile: Tables;
  /** Global variables that have names. */
  readonly named = new Map<number | string, number>();
  /** The codes that this run has warned of. */
  readonly warned = new Map<number | string, number>();
  readonly machine: Machine;
  readonly toolChangeProgram: string | undefined;
  /** A bit for each axis. */
  fittedAxes: number;
  /** The record that the quick route sends. Its `to` is `position` itself, which saves a copy a block. */
  readonly quickMove = new Move();
  /** Scratch for the end of a move. */
  readonly target = this.quickMove.to.slice();
  /** Where the last move began. */
  readonly lastStart = this.quickMove.to.slice();
  /** Set by the code that ends the program. */
  ended = false;
  /** A routine is being run only for the shape of its moves, so `position` is not where the machine is. */
  sketching = false;
  /** Skip the lines that start with `/`. */
  blockDelete = false;

  /** The last value that each letter had, in any block. */
  lastWords: ArrayLike<number> = [];
  /** What the machine has told the line being read, and how much of that this reading has used. */
  readonly answers: number[] = [];
  answersUsed = 0;

  /** Is told of each number without a point that counts least increments, and of the setting that would change that. */
  declare onIncrements?: (word: Omit<Word, "whole">, perUnit: number, setting?: string) => void;

  /** Asked at an M99 that sends a main program back; undefined means ask again. Without it, the program goes round. */
  declare goesRound?: (toTop: boolean) => boolean | undefined;

  /** A machine times its tools, so nothing need estimate that. */
  declare timed?: true;
  /** The tool whose next use has been counted already. */
  declare countedAhead?: number;

  private readonly savedModes: M;
  private readonly savedFrame = this.frame.state.slice();
  private savedMapping = this.frame.mapping;
  private readonly savedPosition = this.target.slice();
  private readonly undo: (() => void)[] = [];

  constructor({ dialect, machine, tables, programs, path, toolChangeProgram }: CncOptions<M>) {
    this.modes = dialect.modes(machine.units);
    this.position = this.quickMove.to;
    this.outbox = new Outbox(path, machine.axes);
    this.scanner = new Scanner(new Reader(), dialect.comments);
    this.flow = new Flow(this.scanner, programs);
    this.dialect = dialect;
    this.evaluator = dialect.grammar && new Evaluator<Cnc<M>>(this.scanner, dialect.grammar, this);
    this.tables = tables;
    this.volatile = tables.makeVolatile();
    this.machine = machine;
    this.toolChangeProgram = toolChangeProgram;
    this.fittedAxes = machine.axes.reduce((mask, axis, index) => (axis ? mask | (1 << index) : mask), 0);
    this.savedModes = { ...this.modes };
    this.setUnits(this.modes.units);
    this.selectWork(this.modes.work);
  }

  get tool(): number {
    return this.tables.get(SPINDLE_TOOL, 0) ?? 0;
  }

  /** Millimetres in one of the program's units. */
  get unitMm(): number {
    return mmPer(this.modes.units);
  }

  /** A dialect's setting: the operator's entry, or else the machine file's. */
  setting(name: string): number | string | undefined {
    return this.tables.setting(name) ?? this.machine.settings[name];
  }

  /** A length for a message, in the program's units. */
  showLength(mm: number): string {
    return `${showNumber(mm / this.unitMm)} ${this.modes.units === "inch" ? "in" : "mm"}`;
  }

  setUnits(units: Units): void {
    this.modes.units = units;
    this.frame.scale.fill(mmPer(units), 0, 3);
    if (this.dialect.diameterX) this.frame.scale[0] /= 2;
  }

  /** The value, in whole units, of a number without a point. `setting` says how to have it read as written. */
  fromIncrements(letter: number, value: number, column: number, perUnit: number, setting?: string): number {
    this.onIncrements?.({ letter, value, column }, perUnit, setting);
    return value / perUnit;
  }

  /** Loads a row of the work offset table. Nothing moves. */
  selectWork(row: number): void {
    this.modes.work = row;
    this.frame.work.forEach((_, axis, work) => (work[axis] = this.tables.getAxis(WORK, row, axis)));
    this.frame.update();
  }

  act(action: WithoutLine<Action>): void {
    this.outbox.stage({ ...action, line: this.flow.line } as Action);
  }

  /** The answer's value, for a variable in an expression. Only while a line is being read. */
  sense(question: WithoutLine<Question>): number {
    if (this.answersUsed < this.answers.length) return this.answers[this.answersUsed++];
    throw new Unanswered({ ...question, line: this.flow.line, sensed: true } as Question);
  }

  /** Writes to a table in a way that a refusal undoes. */
  store(tables: Tables, column: string, row: number, value: number | undefined): void {
    const old = tables.get(column, row);
    this.undo.push(() => tables.set(column, row, old));
    tables.set(column, row, value);
  }

  storeAxis(table: string, row: number, axis: number, value: number): void {
    this.store(this.tables, table + AXIS_NAMES[axis], row, value);
  }

  /** Sets a local or named variable in a way that a refusal undoes. */
  assign(variables: Map<number | string, number>, key: number | string, value: number | undefined): void {
    const put = (to: number | undefined): unknown =>
      to === undefined ? variables.delete(key) : variables.set(key, to);
    const old = variables.get(key);
    this.undo.push(() => put(old));
    put(value);
  }

  /** `what` completes "… is not possible". */
  refuseUnderCompensation(what: string): void {
    if (this.modes.compensation !== "off")
      throw new ProgramError(`${what} is not possible under cutter compensation. End that with G40 first.`);
  }

  /** Notes the state that `rollBack` returns to. */
  checkpoint(): void {
    Object.assign(this.savedModes, this.modes);
    this.savedFrame.set(this.frame.state);
    this.savedMapping = this.frame.mapping;
    this.savedPosition.set(this.position);
    if (this.undo.length > 0) this.undo.length = 0;
  }

  rollBack(): void {
    Object.assign(this.modes, this.savedModes);
    this.frame.state.set(this.savedFrame);
    this.frame.mapping = this.savedMapping;
    this.position.set(this.savedPosition);
    while (this.undo.length > 0) this.undo.pop()?.();
    this.outbox.dropStaged();
    this.ended = false;
  }
}
