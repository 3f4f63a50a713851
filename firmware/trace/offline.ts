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
import type { Programs, Source } from "../program/source.ts";

/** A run that takes this many steps without reaching a new line of the main program is taken to be endless. */
export const MAX_STEPS_IN_PLACE = 2_000_000;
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
  private readonly restart: Restart | undefined;
  private readonly panel: Record<string, number> = {};
  private inputsUsed = 0;
  private furthestLine = 0;
  private stepsInPlace = 0;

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
      tables: like?.tables.copyForCheck() ?? Tables.fromSetup(setup, machine.units, dialect.diameterX),
      position: startOf(job),
      toolChangeProgram: copy && changer,
    });
    if (like) {
      Object.assign(this.interpreter.cnc.modes, like.modes);
      this.interpreter.cnc.frame.state.set(like.frame.state);
      this.interpreter.cnc.frame.mapping = like.frame.mapping;
    }
    this.interpreter.blockDelete = setup.blockDelete ?? false;
    this.interpreter.start(job.name, job.source);
    this.restart?.attach(this.interpreter);
  }

  /** Takes up to `steps` steps, and says whether more are left. After a ProgramError it goes on at the next block. */
  run(steps: number): boolean {
    const interpreter = this.interpreter;
    const stepper = this.restart ?? interpreter;
    this.checkProgress();
    for (let left = steps; left > 0; left--) {
      const result = stepper.step();
      if (result === ENDED) return false;
      if (result === ASKING) this.settle(interpreter.question as Question);
    }
    this.stepsInPlace += steps;
    return true;
  }

  private checkProgress(): void {
    const { flow, scanner } = this.interpreter.cnc;
    const mainLine =
      flow.callers.length > 0 ? flow.main.callLine : this.interpreter.betweenBlocks ? scanner.reader.line : flow.line;
    if (mainLine > this.furthestLine) {
      this.furthestLine = mainLine;
      this.stepsInPlace = 0;
    }
    if (this.stepsInPlace <= MAX_STEPS_IN_PLACE) return;
    throw this.giveUp(
      `the program has run ${MAX_STEPS_IN_PLACE} blocks without getting any further. Look for a loop that never ends.`,
    );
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
        throw this.giveUp(`the program asks for an answer, and none is left. Add one to "inputs" in the setup file.`);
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
      throw error instanceof ProgramError ? this.giveUp(error.message) : error;
    }
  }

  /** Ends the run, which cannot go on from here. */
  private giveUp(message: string): ProgramError {
    const { flow } = this.interpreter.cnc;
    const error = Object.assign(new ProgramError(message), { program: flow.frame.program.name, line: flow.line });
    this.interpreter.abort();
    this.stepsInPlace = 0;
    return error;
  }
}
