// Runs a program to its end without a machine, going on after each error, and notes what is wrong with it.
import type { Machine } from "../../firmware/machine/machine.ts";
import type { Cnc } from "../../firmware/machining/cnc.ts";
import type { Dialect } from "../../firmware/machining/dialect.ts";
import { type Action, ARC, type Move, type Question, RAPID } from "../../firmware/machining/toolpath.ts";
import { Travel } from "../../firmware/motion/travel.ts";
import { showNumber, type Word } from "../../firmware/program/block.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { G, LETTERS } from "../../firmware/program/letters.ts";
import { type Job, type OfflinePath, OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import { Estimate } from "../run/estimate.ts";
import { CycleTime } from "./cycle-time.ts";
import type { Findings, Where } from "./findings.ts";
import { Lengths } from "./lengths.ts";
import { Sheet, type ToolUse } from "./sheet.ts";
import { Stock, type StockBox } from "./stock.ts";

const STEPS_AT_A_TIME = 1000;
/** A refusal inside a loop comes again at each turn. */
const MOST_REFUSALS = 10_000;
/** They go to a place of the machine's, on every control that has them. */
const PARKING_CODES = [28, 30, 53];

export interface InspectionOptions {
  /** Whose speeds give the cycle time, if not the job's machine's. */
  readonly timedOn?: Machine;
  readonly stock?: StockBox;
}

export class Inspection implements OfflinePath {
  readonly sheet: Sheet;
  readonly time = new CycleTime<ToolUse>();
  /** False if there were so many refusals that the rest went unread. */
  readonly complete: boolean;

  private readonly run: OfflineRun;
  private readonly cnc: Cnc;
  private readonly travel: Travel;
  private readonly estimate: Estimate;
  private readonly lengths: Lengths;
  /** A lathe's stock is not below its zero. */
  private readonly stock: Stock | undefined;
  private readonly at: Float64Array;
  private parking: Where | undefined;
  /** The tool of a change that has begun. */
  private due: number | undefined;
  private lastOverrun = "";
  /** The spindle turns, or the user has already been told that it does not. */
  private spindleSettled = false;

  constructor(
    private readonly job: Job,
    private readonly findings: Findings,
    { timedOn = job.machine, stock }: InspectionOptions = {},
  ) {
    this.at = startOf(job);
    this.travel = new Travel(job.machine);
    this.estimate = new Estimate(timedOn, this.at, (stretch) => this.time.add(this.sheet.current, stretch));
    this.run = new OfflineRun({ ...job, dialect: this.watched(job.dialect) }, this);
    this.estimate.interpreter = this.run.interpreter;
    const cnc = (this.cnc = this.run.interpreter.cnc);
    cnc.onIncrements = (word, perUnit, setting) => this.noteIncrements(word, perUnit, setting);
    this.sheet = new Sheet(cnc, job.name);
    this.lengths = new Lengths(cnc, this.findings, job.setup);
    this.stock = job.dialect.turning ? undefined : new Stock(cnc, this.findings, stock);
    this.complete = this.readAll();
    this.estimate.finish();
  }

  get blocks(): number {
    return this.run.interpreter.blocks;
  }

  get onceAt(): number | undefined {
    return this.run.onceAt;
  }

  move(move: Move): void {
    const { at, sheet, parking } = this;
    this.checkTravel(move);
    if (move.kind === RAPID) {
      const parks = parking?.line === move.line && parking.program === move.program;
      if (!parks && !this.cnc.ended && (move.to[0] !== at[0] || move.to[1] !== at[1])) sheet.traverse();
      this.stock?.rapid(at, move, parks);
    } else {
      this.stock?.cut(at, move);
      if (this.takesChip(move)) this.noteCut(move);
    }
    sheet.extents.add(at, move);
    this.estimate.move(move);
    at.set(move.to);
  }

  act(action: Action): void {
    const where = { program: this.cnc.flow.frame.program.name, line: action.line };
    this.estimate.act(action);
    if (action.type === "tool") this.changeTool(action.tool, where);
    else if (action.type === "spindle")
      this.spindleSettled = action.direction !== "off" && (action.rpm > 0 || this.job.machine.spindle.kind === "relay");
    else if (action.type === "warning") this.findings.note("other", where, action.text);
  }

  asked(question: Question): void {
    this.estimate.asked(question);
    // The machine's own changer program sends no action.
    if (question.type === "changer") this.due = question.tool;
    if (question.type !== "changed" || this.due === undefined) return;
    this.estimate.finish();
    this.changeTool(this.due, { program: this.cnc.flow.frame.program.name, line: question.line });
  }

  private changeTool(tool: number, { program, line }: Where): void {
    this.due = undefined;
    this.sheet.toolChanged(tool, program, line);
    this.lengths.toolChanged(tool);
    this.stock?.toolChanged(tool, this.at);
  }

  private watched(dialect: Dialect): Dialect {
    return {
      ...dialect,
      after: (cnc, block) => {
        if (cnc.modes.machineCoordinatesOnce || PARKING_CODES.some((code) => block.hasCode(G, code)))
          this.parking = { program: cnc.flow.frame.program.name, line: block.line };
        return dialect.after?.(cnc, block);
      },
    };
  }

  private readAll(): boolean {
    try {
      for (let refusals = 0; refusals < MOST_REFUSALS && !this.findings.unlisted.has("refusal"); refusals++) {
        try {
          while (this.run.run(STEPS_AT_A_TIME));
          return true;
        } catch (error) {
          if (!(error instanceof ProgramError)) throw error;
          this.findings.note("refusal", error, error.message);
        }
      }
      return false;
    } finally {
      this.run.interpreter.abort();
    }
  }

  /** The move is taken all the same, so that the next arc starts where the program means it to. */
  private checkTravel(move: Move): void {
    try {
      this.travel.check(this.at, move);
      this.lastOverrun = "";
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      // An axis that only stays where it is has been reported.
      if (error.message !== this.lastOverrun) this.findings.note("travel", move, error.message);
      this.lastOverrun = error.message;
    }
  }

  /** Neither a probe's search nor a feed straight up does. */
  private takesChip({ kind, to }: Move): boolean {
    if (this.run.interpreter.question?.type === "probe") return false;
    if (kind === ARC || to[2] < this.at[2]) return true;
    return to.some((position, axis) => axis !== 2 && position !== this.at[axis]);
  }

  private noteCut(move: Move): void {
    this.sheet.cut(this.at, move, this.lengths.cut(move));
    // A rigid tap starts the spindle by itself.
    if (this.spindleSettled || this.run.interpreter.question?.type === "tap") return;
    this.findings.note("spindle", move, "this feeds with the spindle stopped. Start it first, with M3 and an S word.");
    this.spindleSettled = true;
  }

  private noteIncrements({ letter, value, column }: Omit<Word, "whole">, perUnit: number, setting?: string): void {
    if (value === 0) return;
    const { flow } = this.cnc;
    const [name, parts] = [LETTERS[letter], perUnit === 1000 ? "thousandths" : "ten-thousandths"];
    const otherwise = setting ? `, or change ${setting}` : "; this control has no setting that changes it";
    this.findings.note(
      "point",
      { program: flow.frame.program.name, line: flow.line, column },
      `${name}${value} has no decimal point, so it counts ${parts}: ${name}${showNumber(value / perUnit)}. ` +
        `If whole units are meant, write "${name}${value}."${otherwise}.`,
    );
  }
}
