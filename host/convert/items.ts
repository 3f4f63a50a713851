// A program as a stream of what the converter writes: moves, actions and comments. What cannot be written is refused here.
import type { Cnc } from "../../firmware/machining/cnc.ts";
import { TOOL_DIAMETER } from "../../firmware/machining/tables.ts";
import type { Action, Move, Question } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { borrowed } from "../../firmware/program/source.ts";
import { type Job, type OfflinePath, OfflineRun } from "../../firmware/trace/offline.ts";

const STEPS_AT_A_TIME = 64;
const NOT_PLAIN = "so it cannot be converted to a fixed path.";

export interface Place {
  readonly program: string;
  readonly line: number;
}

export interface MoveItem extends Place {
  readonly type: "move";
  readonly move: Move;
  /** The row of the work offset table, and its values. */
  readonly row: number;
  readonly zero: Float64Array;
  readonly exactPath: boolean;
}

export type Deed = Place & (Action | { readonly type: "comment"; readonly text: string });
export type Item = MoveItem | Deed;

export class Items implements OfflinePath {
  readonly cnc: Cnc;
  private readonly run: OfflineRun;
  private queue: Item[] = [];
  private taken = 0;
  private running = true;
  private zero: Float64Array;
  /** The rows whose diameter has been looked for in vain since the last move. */
  private readonly unsized = new Set<number>();
  /** What the spindle does after each stroke of a rigid tap that is still to come. */
  private reversals: Action[] = [];

  /** The job's source stays open. `watch` is called before each block that is more than a plain move, and at each move. */
  constructor(
    job: Job,
    private readonly watch?: (cnc: Cnc, move?: Move) => void,
  ) {
    const before: Job["dialect"]["before"] = (cnc, block) => {
      const place = { program: cnc.flow.frame.program.name, line: block.line };
      for (const { text } of cnc.scanner.comments) this.queue.push({ type: "comment", text, ...place });
      watch?.(cnc);
      return job.dialect.before?.(cnc, block);
    };
    this.run = new OfflineRun({ ...job, dialect: { ...job.dialect, before }, source: borrowed(job.source) }, this);
    this.cnc = this.run.interpreter.cnc;
    this.cnc.outbox.keepsShapes = true;
    this.zero = this.cnc.frame.work.slice();
    // Compensation, pockets and macros all come by a cutter's size this way, in every dialect.
    const { tables } = this.cnc;
    const get = tables.get.bind(tables);
    tables.get = (column, row) => {
      const value = get(column, row);
      if (value === undefined && column === TOOL_DIAMETER && row > 0) this.unsized.add(row);
      return value;
    };
  }

  get onceAt(): number | undefined {
    return this.run.onceAt;
  }

  /** Undefined at the end. Throws the program's refusal. */
  next(): Item | undefined {
    while (this.taken === this.queue.length) {
      if (!this.running) return undefined;
      this.queue = [];
      this.taken = 0;
      this.running = this.run.run(STEPS_AT_A_TIME);
    }
    return this.queue[this.taken++];
  }

  close(): void {
    this.run.interpreter.abort();
  }

  move(move: Move): void {
    const { modes, frame } = this.cnc;
    const { program, line } = move;
    if (move.geared)
      throw new ProgramError(
        "this thread follows the spindle's encoder, which plain G-code cannot ask for. Mill it instead.",
      );
    this.watch?.(this.cnc, move);
    if (this.unsized.size > 0) this.warnOfSizes(line);
    if (frame.work.some((value, axis) => value !== this.zero[axis])) this.zero = frame.work.slice();
    const exactPath = modes.exactStop && modes.heedsExactStop;
    this.queue.push({ type: "move", program, line, move: move.copy(), row: modes.work, zero: this.zero, exactPath });
    if (this.reversals.length > 0) this.act(this.reversals.shift()!);
  }

  /** A row is also looked at when the program is about to fill it. */
  private warnOfSizes(line: number): void {
    for (const row of this.unsized) {
      if (this.cnc.tables.get(TOOL_DIAMETER, row) !== undefined) continue;
      const text = `no diameter is known for D${row}, so compensation and pockets take it as zero, and that is now fixed in the path. Give it with --setup.`;
      this.act({ type: "warning", line, text });
    }
    this.unsized.clear();
  }

  act(action: Action): void {
    this.queue.push({ ...action, program: this.cnc.flow.frame.program.name });
  }

  asked(question: Question): void {
    const { line } = question;
    const refusal = refusalOf(question);
    if (refusal) throw Object.assign(new ProgramError(refusal), { program: this.cnc.flow.frame.program.name, line });
    if (question.type === "prompt")
      this.act({
        type: "warning",
        line,
        text: "the answer to this prompt is the setup's, and is now fixed in the path.",
      });
    if (question.type !== "tap") return;
    const { direction, rpm, outRpm } = question;
    const { modes } = this.cnc;
    this.act({ type: "warning", line, text: "plain G-code cannot tap rigidly, so this tap needs a floating holder." });
    this.act({ type: "spindle", line, direction, rpm });
    this.reversals = [
      { type: "spindle", line, direction: direction === "cw" ? "ccw" : "cw", rpm: outRpm },
      { type: "spindle", line, direction: modes.spindle, rpm: modes.rpm },
    ];
  }
}

function refusalOf(question: Question): string | undefined {
  const remedy = "Take this part out, or run the program on xsmill itself.";
  if (question.type === "probe")
    return `the program depends on where the ${question.sensor === "probe" ? "probe" : "tool setter's probe"} trips, ${NOT_PLAIN} ${remedy}`;
  if (question.type === "input")
    return `the program depends on ${question.input === "probe" ? "the probe's input" : `input ${question.input}`}, ${NOT_PLAIN} ${remedy}`;
  if (question.type !== "panel" || !question.sensed) return undefined;
  const isSwitch = ["singleBlock", "optionalStop", "blockSkip", "dryRun"].includes(question.item);
  return `the program depends on an input from the control, ${isSwitch ? "a switch of its panel" : "one of its timers"}, ${NOT_PLAIN} ${remedy}`;
}
