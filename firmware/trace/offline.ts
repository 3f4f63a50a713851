// Runs a program with no machine behind it: no probe trips, inputs come as awaited, and the setup answers prompts.
import type { Machine } from "../machine/machine.ts";
import type { Setup } from "../machine/setup.ts";
import type { Cnc } from "../machining/cnc.ts";
import type { Dialect } from "../machining/dialect.ts";
import { ASKING, ENDED, Interpreter } from "../machining/interpreter.ts";
import { Restart } from "../machining/restart.ts";
import type { StartPoint } from "../machining/start-point.ts";
import { positionOf, Tables } from "../machining/tables.ts";
import { LINE, Move, type Question, type ToolPath } from "../machining/toolpath.ts";
import { ProgramError } from "../program/error.ts";
import type { WordScanner } from "../program/plain.ts";
import { borrowed, type Programs, type Source } from "../program/source.ts";
import { Headway, MAX_BLOCKS_IN_PLACE } from "./headway.ts";
import { Laps, MAX_LAPS } from "./laps.ts";

const SECONDS_PER_READING = 0.02;

export interface Job {
  readonly dialect: Dialect;
  readonly machine: Machine;
  readonly setup: Setup;
  readonly programs: Programs;
  /** Of the main program. */
  readonly name: string;
  readonly source: Source;
  /** Start here, as a restart on the controller does. */
  readonly from?: StartPoint;
  /** A controller's state to start from, in place of the setup's. It is copied, never changed. */
  readonly like?: Cnc;
  /** The board's quicker reader of plain blocks. */
  readonly scanWords?: WordScanner;
  /** In place of MAX_BLOCKS_IN_PLACE. */
  readonly maxBlocks?: number;
  /** The line of the M99 that makes the program endless, or 0 for none, if an earlier run has found that out. */
  readonly onceAt?: number;
  /** Tools, offsets and settings in place of the setup's. They are copied, never changed. */
  readonly tables?: Tables;
}

export function startOf({
  setup,
  machine,
  like,
  dialect,
}: Pick<Job, "setup" | "machine" | "like" | "dialect">): Float64Array {
  return like?.position.slice() ?? positionOf(setup.start, setup.units ?? machine.units, dialect.diameterX);
}

export interface OfflinePath extends ToolPath {
  /** Is shown each question before it gets its made-up answer. */
  asked?(question: Question): void;
}

export class OfflineRun {
  readonly interpreter: Interpreter;
  /** As in Job. Undefined until an M99 has raised the question. */
  onceAt: number | undefined;
  private readonly restart: Restart | undefined;
  private readonly panel: Record<string, number> = {};
  private inputsUsed = 0;
  /** Taken in the last call of `run`. */
  private steps = 0;
  private readonly headway: Headway;
  private readonly laps: Laps;
  /** A silent run of the same job, which goes ahead to see whether an M99 ever lets the program end. */
  private scout: OfflineRun | undefined;
  private scouting = false;

  constructor(
    private readonly job: Job,
    private readonly path: OfflinePath,
  ) {
    const { dialect, machine, setup, programs, like } = job;
    this.restart = job.from && new Restart(job.from, path);
    // The changer's program lives on the controller, so offline it runs only if there is a copy at hand.
    const changer = machine.toolChange.program;
    const copy = changer === undefined ? undefined : programs.open(changer);
    copy?.close();
    this.interpreter = new Interpreter({
      dialect,
      machine,
      programs,
      path: this.restart ?? path,
      tables:
        like?.tables.copyForCheck() ?? job.tables?.copy() ?? Tables.fromSetup(setup, machine.units, dialect.diameterX),
      position: startOf(job),
      scanWords: job.scanWords,
      toolChangeProgram: copy && changer,
    });
    if (like) {
      Object.assign(this.interpreter.cnc.modes, like.modes);
      this.interpreter.cnc.frame.state.set(like.frame.state);
      this.interpreter.cnc.frame.mapping = like.frame.mapping;
    }
    this.headway = new Headway(this.interpreter, job.maxBlocks ?? MAX_BLOCKS_IN_PLACE);
    this.laps = new Laps(like ? 2 : MAX_LAPS);
    this.onceAt = job.onceAt;
    this.interpreter.cnc.goesRound = (toTop) => this.goesRound(toTop);
    this.interpreter.blockDelete = setup.blockDelete ?? false;
    this.interpreter.start(job.name, job.source);
    this.restart?.attach(this.interpreter);
  }

  /** Takes up to `steps` steps, and says whether more are left. After a ProgramError it goes on at the next block. */
  run(steps: number): boolean {
    const interpreter = this.interpreter;
    const stepper = this.restart ?? interpreter;
    if (this.scout) return this.runScout(this.scout, steps);
    const overrun = this.headway.spend(this.steps);
    this.steps = 0;
    if (overrun && this.scouting && this.laps.holds(interpreter.cnc)) this.onceAt = this.laps.line;
    if (overrun) throw this.giveUp(overrun);
    while (this.steps++ < steps) {
      const result = stepper.step();
      if (result === ENDED) return false;
      if (result === ASKING) this.settle(interpreter.question as Question);
    }
    this.steps = steps;
    return true;
  }

  private goesRound(toTop: boolean): boolean | undefined {
    const { job, scout, laps } = this;
    const { cnc } = this.interpreter;
    if (scout) return undefined;
    if (this.onceAt === undefined && laps.add(cnc, toTop)) this.onceAt = laps.line;
    // A controller has no room for a scout.
    if (this.onceAt !== undefined || this.scouting || job.like) return cnc.flow.line !== this.onceAt;
    const { dialect, machine, setup, programs, name, maxBlocks, tables } = job;
    const same = { dialect, machine, setup, programs, name, maxBlocks, tables, source: borrowed(job.source) };
    this.scout = new OfflineRun(same, { move() {}, act() {} });
    this.scout.scouting = true;
    return undefined;
  }

  private runScout(scout: OfflineRun, steps: number): true {
    try {
      if (scout.run(steps)) return true;
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
    }
    scout.interpreter.abort();
    this.onceAt = scout.onceAt ?? 0;
    this.scout = undefined;
    return true;
  }

  private settle(question: Question): void {
    const { cnc } = this.interpreter;
    this.path.asked?.(question);
    let position = cnc.position;
    let value = 0;
    if (question.type === "probe") this.stroke((position = question.to), question.feed, question.line);
    else if (question.type === "tap") {
      this.stroke(question.to, question.mmPerRev * question.rpm, question.line);
      this.stroke(position, question.mmPerRev * question.outRpm, question.line);
    } else if (question.type === "changer" || question.type === "equipment") value = 1;
    else if (question.type === "input") value = Number(question.seconds > 0 && question.on);
    else if (question.type === "panel") value = this.readPanel(question);
    else if (question.type === "prompt") {
      const input = this.job.setup.inputs?.[this.inputsUsed++];
      if (input === undefined)
        throw this.giveUp(
          new ProgramError(`the program asks for an answer, and none is left. Add one to "inputs" in the setup file.`),
        );
      value = input;
    }
    this.interpreter.answer({ value, position, offline: true });
  }

  /** Switches start off. Time passes only when it is read, so that a loop which waits for a timer ends. */
  private readPanel({ item, set }: Extract<Question, { type: "panel" }>): number {
    const { cnc } = this.interpreter;
    if (item === "blockSkip") return Number((cnc.blockDelete = set ?? cnc.blockDelete));
    const step = item === "clock" || item === "powerOn" || item === "job" ? SECONDS_PER_READING : 0;
    return (this.panel[item] = set === undefined ? (this.panel[item] ?? 0) + step : Number(set));
  }

  /** A move that the machine would make by itself. */
  private stroke(to: Float64Array, feed: number, line: number): void {
    const program = this.interpreter.cnc.flow.frame.program.name;
    const move = Object.assign(new Move(), { kind: LINE, line, feed, exactStop: true, program });
    move.to.set(to);
    try {
      this.path.move(move);
    } catch (error) {
      throw error instanceof ProgramError ? this.giveUp(new ProgramError(error.message)) : error;
    }
  }

  /** Ends the run, which cannot go on from here. */
  private giveUp(error: ProgramError): ProgramError {
    const { flow } = this.interpreter.cnc;
    Object.assign(error, { program: flow.frame.program.name, line: flow.line });
    this.interpreter.abort();
    return error;
  }
}
