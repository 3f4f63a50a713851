// Runs a program to its end without a machine, going on after each error, and notes what is wrong with it.
import { type Action, ARC, type Move, RAPID, type ToolPath } from "../../firmware/machining/toolpath.ts";
import { Travel } from "../../firmware/motion/travel.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import type { Diagnostic } from "../cli/diagnostic.ts";
import { Extents } from "../plot/extents.ts";

const STEPS_AT_A_TIME = 1000;
/** A wrong offset puts every move out of reach, which must not bury the other problems. So each kind has a limit. */
const MOST_LISTED = { refusal: 100, travel: 20, warning: 20 } as const;
/** A refusal inside a loop comes again at each turn. */
const MOST_REFUSALS = 10_000;

type Kind = keyof typeof MOST_LISTED;

export interface Finding extends Diagnostic {
  readonly kind: Kind;
}

export class Inspection implements ToolPath {
  /** In the order met, and one of each kind for each place. */
  readonly findings: Finding[] = [];
  /** How many of each kind there were beyond those listed. */
  readonly unlisted = { refusal: 0, travel: 0, warning: 0 };
  readonly extents = new Extents();
  /** In order of first use. */
  readonly tools = new Set<number>();
  /** False if there were so many refusals that the rest went unread. */
  readonly complete: boolean;

  private readonly run: OfflineRun;
  private readonly travel: Travel;
  private readonly at: Float64Array;
  private readonly places = new Set<string>();
  private readonly listed = { refusal: 0, travel: 0, warning: 0 };
  private lastOverrun = "";
  /** The spindle turns, or the user has already been told that it does not. */
  private spindleSettled = false;

  constructor(private readonly job: Job) {
    this.at = startOf(job);
    this.travel = new Travel(job.machine);
    this.run = new OfflineRun(job, this);
    this.complete = this.readAll();
  }

  get blocks(): number {
    return this.run.interpreter.blocks;
  }

  move(move: Move): void {
    this.checkTravel(move);
    if (!this.spindleSettled && this.cuts(move)) {
      this.note("warning", move, "this feeds with the spindle stopped. Start it first, with M3 and an S word.");
      this.spindleSettled = true;
    }
    this.extents.add(this.at, move);
    this.at.set(move.to);
  }

  act(action: Action): void {
    if (action.type === "tool" && action.tool !== 0) this.tools.add(action.tool);
    else if (action.type === "spindle")
      this.spindleSettled = action.direction !== "off" && (action.rpm > 0 || this.job.machine.spindle.kind === "relay");
    else if (action.type === "warning")
      this.note(
        "warning",
        { program: this.run.interpreter.cnc.flow.frame.program.name, line: action.line },
        action.text,
      );
  }

  private readAll(): boolean {
    try {
      for (let refusals = 0; refusals < MOST_REFUSALS && this.unlisted.refusal === 0; refusals++) {
        try {
          while (this.run.run(STEPS_AT_A_TIME));
          return true;
        } catch (error) {
          if (!(error instanceof ProgramError)) throw error;
          this.note("refusal", error, error.message, error.column);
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
      if (error.message !== this.lastOverrun) this.note("travel", move, error.message);
      this.lastOverrun = error.message;
    }
  }

  /** Neither a probe's search nor a feed straight up takes a chip. */
  private cuts({ kind, to }: Move): boolean {
    if (kind === RAPID || this.run.interpreter.question?.type === "probe") return false;
    return (
      kind === ARC || to.some((position, axis) => (axis === 2 ? position < this.at[2] : position !== this.at[axis]))
    );
  }

  private note(kind: Kind, { program, line }: { program: string; line: number }, message: string, column = 0): void {
    const place = `${kind} ${line} ${column} ${program}`;
    if (this.places.has(place)) return;
    if (this.listed[kind] === MOST_LISTED[kind]) this.unlisted[kind]++;
    else {
      this.listed[kind]++;
      this.places.add(place);
      this.findings.push({ kind, program, line, column, message });
    }
  }
}
