// Runs a program a bounded step at a time, and sends its tool path.
import type { Block } from "../program/block.ts";
import { ProgramError } from "../program/error.ts";
import { AXIS_WORDS, F, G, I, J, K, N, R } from "../program/letters.ts";
import type { WordScanner } from "../program/plain.ts";
import { END_OF_FILE, type Place, type Reader } from "../program/reader.ts";
import { END_OF_LINE } from "../program/scanner.ts";
import { whyNotText } from "../program/soundness.ts";
import type { Source } from "../program/source.ts";
import { readWord } from "../program/words.ts";
import { Cnc, type CncOptions, Unanswered } from "./cnc.ts";
import type { Task } from "./codes.ts";
import { Dispatch } from "./dispatch.ts";
import { ALL_TAKEN, PLAIN_LINE, QuickRoute } from "./quick.ts";
import type { Answer, Question } from "./toolpath.ts";

/** What a step did. */
export const RAN = 0;
export const ENDED = 1;
/** `question` waits for `answer`. */
export const ASKING = 2;
export type StepResult = typeof RAN | typeof ENDED | typeof ASKING;

/** A block that called a routine, and has more to do on its return. */
interface Suspended {
  readonly dispatch: Dispatch;
  readonly task: Task | undefined;
  readonly depth: number;
}

/** Such a question does no harm while compensation still holds a move back. */
function onlyLooks(question: Question): boolean {
  if (question.type === "prompt") return question.early === true;
  return question.type === "panel" || (question.type === "input" && question.seconds === 0);
}

const MOVE_WORDS = [F, G, I, J, K, N, R].reduce((words, letter) => words | (1 << letter), AXIS_WORDS);

function onlyMoves({ words, values, earlier }: Block): boolean {
  return !(words & ~MOVE_WORDS) && earlier.length === 0 && !(words & (1 << G) && values[G] > 3);
}

export class Interpreter {
  // XS finds a property by walking a list, so those of a plain block come first.
  /** Whether the next step reads a new line. */
  private reading = false;
  private readonly reader: Reader;
  private block: Block;
  private readonly quick: QuickRoute;
  private slowBlocks = 0;
  /** Whether the last step ran plain blocks and nothing else. */
  tookQuickRoute = false;
  question: Question | undefined = undefined;
  /** Counts the blocks that may have changed a modal code other than G0 to G3. */
  modalBlocks = 0;
  /** The modes, offsets and position, to read. After a change to its tables, call `refresh`. */
  readonly cnc: Cnc;

  private dispatch: Dispatch;
  private task: Task | undefined = undefined;
  private reply: Answer | undefined = undefined;
  private readonly suspended: Suspended[] = [];
  private running = false;
  private mdi = false;
  /** The failing step was rolled back, so what earlier blocks left in the outbox is still good. */
  private undone = false;
  /** The name of the program that holds the block being run. */
  private program = "";

  constructor(options: CncOptions & { readonly scanWords?: WordScanner }) {
    this.cnc = new Cnc(options);
    this.reader = this.cnc.scanner.reader;
    this.dispatch = new Dispatch(this.cnc);
    this.block = this.dispatch.block;
    this.cnc.lastWords = this.block.values;
    this.quick = new QuickRoute(this.cnc, options.path, options.scanWords);
    if (options.position) this.setPosition(options.position);
  }

  set blockDelete(on: boolean) {
    this.cnc.blockDelete = on;
  }

  /** Blocks run since `start`. Blank lines and comments do not count. */
  get blocks(): number {
    return this.slowBlocks + this.quick.taken;
  }

  /** Whether the last block is finished, and all of it sent but what cutter compensation holds. */
  get betweenBlocks(): boolean {
    return this.reading || !this.running;
  }

  /** Whether the next step would read a line that a stream has not brought yet. Do not step until it has. */
  starved(): boolean {
    return this.reading && !this.reader.hasLine();
  }

  /** Runs a program from its top, in the modes as they are. The interpreter closes the source. */
  start(name: string, source: Source, mdi = false): void {
    this.abort();
    this.cnc.flow.start({ name, source });
    this.running = this.reading = true;
    this.mdi = mdi;
    this.slowBlocks = this.quick.taken = 0;
    this.cnc.warned.clear();
    this.refresh();
    this.task = this.cnc.dialect.start?.(this.cnc, mdi);
    if (!this.task) return;
    this.reading = false;
    this.program = name;
    this.block.line = this.cnc.flow.line = 1;
  }

  /** As `start`, but running out of text ends nothing: the spindle and the modes stay for the next line. */
  startMdi(source: Source): void {
    this.start("MDI", source, true);
  }

  /** Drops the run and whatever it has not sent. The modes stay; if moves were cut short, `setPosition` must follow. */
  abort(): void {
    this.syncOutbox();
    this.dropBlock();
    while (this.suspended.length > 0) this.suspended.pop()?.task?.return();
    this.cnc.flow.stop();
    this.setPosition(this.cnc.outbox.delivered);
    this.running = this.reading = this.cnc.ended = false;
  }

  /** Aborts, then restores the modes as the end of a program does. The caller stops the spindle and coolant. */
  reset(): void {
    const cnc = this.cnc;
    this.abort();
    Object.assign(cnc.modes, { spindle: "off", flood: false, mist: false });
    cnc.dialect.reset(cnc, true);
    cnc.outbox.commit();
  }

  /** The machine was moved by other means. Whatever has not been sent is dropped. */
  setPosition(position: Float64Array): void {
    const { cnc } = this;
    const { wrap } = cnc.modes;
    cnc.position.set(wrap?.unroll(position, cnc.position) ?? position);
    cnc.outbox.dropAll(cnc.position, wrap);
    this.quick.prepare();
  }

  /** Takes up a change to the table entry of the active work offset. */
  refresh(): void {
    const { cnc } = this;
    if (cnc.dialect.loadWork) cnc.dialect.loadWork(cnc, cnc.modes.work);
    else cnc.selectWork(cnc.modes.work);
    this.quick.prepare();
  }

  /** The modal codes in force, such as G1, G54 and M5. */
  activeCodes(): string[] {
    return this.cnc.dialect.activeCodes(this.cnc);
  }

  answer(answer: Answer): void {
    if (!this.question || !this.cnc.outbox.empty) throw new Error("the interpreter has asked nothing");
    // Motors stand on whole steps. Unless a probe moved them, the programmed position is the truer one.
    if (this.question.type === "probe") {
      const { to } = this.question;
      const position = this.cnc.position;
      const stillAside = !this.cnc.outbox.compensation.idle;
      this.setPosition(
        position.map((value, axis) => (to[axis] === value && !stillAside ? value : answer.position[axis])),
      );
    }
    this.question = undefined;
    this.reply = answer;
  }

  /**
   * Runs one block, or the next part of a long one. Throws a ProgramError if it is refused; a block refused for its
   * own faults has changed nothing. Stepping on after an error goes on with the next block.
   * With a `receiver`, a step goes on through plain blocks for up to `most` effort, until that is full: on XS a `try` is dear.
   */
  step(most = 1, receiver?: { readonly full: boolean }): StepResult {
    this.tookQuickRoute = false;
    try {
      if (!this.reading) return this.resume();
      const stop = this.quick.run(this.block, most, receiver);
      if (stop !== ALL_TAKEN) return this.runLine(stop === PLAIN_LINE);
      this.tookQuickRoute = true;
      return RAN;
    } catch (error) {
      throw this.recover(error);
    }
  }

  private runLine(plain: boolean): StepResult {
    const { cnc, dispatch, block } = this;
    const { words, whole } = block;
    this.syncOutbox();
    this.reading = false;
    this.program = cnc.flow.frame.program.name;
    cnc.flow.line = block.line;
    cnc.scanner.startLine();
    dispatch.clear();
    cnc.checkpoint();
    const depth = cnc.flow.callers.length;
    try {
      if (plain) {
        block.words = words;
        block.whole = whole;
      }
      if (plain || this.readLine()) {
        if (block.words !== 0 || dispatch.statements.length > 0) this.slowBlocks++;
        if (!onlyMoves(block) || cnc.modes.motion > 3) this.modalBlocks++;
        if (!this.task) dispatch.plan();
      } else if (this.mdi && depth === 0) cnc.ended = true;
      else this.task = cnc.dialect.ranOut(cnc) ?? undefined;
      this.advance(depth);
    } catch (error) {
      throw this.undo(error);
    }
    return this.send(true);
  }

  /** Reads a line that is not plain. Returns false where the program's text ends. */
  private readLine(): boolean {
    const { cnc, reader, block } = this;
    const { scanner, flow } = cnc;
    const { offset, line } = reader;
    if (reader.byte() === END_OF_FILE) {
      block.line = flow.line = Math.max(reader.line - 1, 1);
      return false;
    }
    try {
      if (scanner.accept("%")) return (flow.frame.percentOffset ??= reader.offset) === reader.offset;
      if (scanner.accept("/") && cnc.blockDelete) {
        scanner.comments = [];
        return true;
      }
      for (let next; (next = scanner.peek()) !== END_OF_LINE;) {
        const own = cnc.dialect.read?.(cnc, block, next);
        if (!own) readWord(scanner, block, cnc.evaluator);
        else if (own !== true) this.dispatch.statements.push(own);
      }
      return true;
    } catch (error) {
      // Not every file has been looked at beforehand: a called one has not.
      if (error instanceof ProgramError) error.message = whyNotText(flow.frame.program.source) ?? error.message;
      if (!(error instanceof Unanswered)) throw error;
      this.dispatch.clear();
      this.task = this.askAndReread(error.question, cnc.answers.slice(), { offset, line });
      return true;
    } finally {
      if (cnc.answersUsed > 0) cnc.answers.length = cnc.answersUsed = 0;
      reader.nextLine();
    }
  }

  private *askAndReread(question: Question, earlier: number[], place: Place): Task {
    const { value } = yield question;
    this.cnc.answers.push(...earlier, value);
    this.cnc.flow.jump(place);
  }

  private resume(): StepResult {
    const cnc = this.cnc;
    if (!this.running) return ENDED;
    if (!cnc.outbox.empty || this.question || cnc.ended) return this.send(false);
    const depth = cnc.flow.callers.length;
    cnc.checkpoint();
    try {
      this.advance(depth);
    } catch (error) {
      throw this.undo(error);
    }
    return this.send(true);
  }

  /** Runs the block on until it is done, or its task yields, or it has called a routine from `depth`. */
  private advance(depth: number): void {
    const { cnc, dispatch } = this;
    const callers = cnc.flow.callers;
    for (;;) {
      if (this.task) {
        const next = this.task.next(this.reply as Answer);
        this.reply = undefined;
        if (!next.done) {
          this.question = next.value;
          break;
        }
        this.task = undefined;
      }
      if (!dispatch.busy || (callers.length > depth && dispatch.hasCodes)) break;
      this.task = dispatch.run() ?? undefined;
    }
    if (!this.task && !dispatch.busy) cnc.modes.exactStopOnce = cnc.modes.machineCoordinatesOnce = false;
    else if (callers.length > depth) {
      this.suspended.push({ dispatch, task: this.task, depth });
      this.use(new Dispatch(cnc), undefined);
    }
  }

  private send(commit: boolean): StepResult {
    const { cnc, suspended } = this;
    const { outbox, flow } = cnc;
    if (commit) outbox.commit();
    if (cnc.ended) outbox.finish();
    if (this.question && !onlyLooks(this.question)) this.checkQuestion(this.question);
    outbox.deliver();
    if (!outbox.empty) return RAN;
    if (this.question) return ASKING;
    if (cnc.ended) {
      this.abort();
      return ENDED;
    }
    if (this.task || this.dispatch.busy) return RAN;
    if (suspended.length > 0 && suspended[suspended.length - 1].depth === flow.callers.length) {
      const { dispatch, task } = suspended.pop() as Suspended;
      this.use(dispatch, task);
      flow.line = this.block.line;
      this.program = flow.frame.program.name;
    } else {
      this.quick.prepare();
      this.reading = true;
    }
    return RAN;
  }

  private checkQuestion({ type }: Question): void {
    const { outbox, modes, sketching } = this.cnc;
    if (sketching)
      throw new ProgramError("an outline cannot probe, change tools or wait for the machine. Take this out of it.");
    outbox.catchUp();
    // These move the machine by themselves, from where it really is.
    if (modes.wrap && (type === "probe" || type === "tap" || type === "changer"))
      throw new ProgramError("probing, rigid tapping and tool changes need the axes unwrapped. End the wrap first.");
    if (type === "tap" && !outbox.compensation.idle)
      throw new ProgramError("the tool is still beside its path, after cutter compensation. Move to the hole first.");
  }

  private use(dispatch: Dispatch, task: Task | undefined): void {
    const { block } = dispatch;
    for (let letter = 0; letter < block.values.length; letter++)
      if (!block.has(letter)) block.values[letter] = this.block.values[letter];
    this.cnc.lastWords = block.values;
    this.dispatch = dispatch;
    this.block = block;
    this.task = task;
    this.modalBlocks++;
  }

  /** The quick route does not tell the outbox where it went. */
  private syncOutbox(): void {
    const { outbox, position } = this.cnc;
    if (this.reading && outbox.idle) outbox.standAt(position);
  }

  private undo(error: unknown): unknown {
    this.cnc.rollBack();
    this.undone = true;
    if (error instanceof ProgramError) error.column ||= this.dispatch.column;
    return error;
  }

  private dropBlock(): void {
    this.task?.return();
    this.task = this.question = this.reply = undefined;
    this.dispatch.clear();
    this.cnc.answers.length = 0;
    this.cnc.modes.exactStopOnce = this.cnc.modes.machineCoordinatesOnce = false;
  }

  /** Fills in the error's place, and gets ready for the next block. */
  private recover(error: unknown): unknown {
    const { cnc, reading } = this;
    if (error instanceof ProgramError) {
      error.program ||= reading ? cnc.flow.frame.program.name : this.program;
      error.line ||= this.block.line;
    }
    this.quick.undo();
    if (!reading && !this.undone) this.setPosition(cnc.outbox.delivered);
    this.undone = false;
    this.dropBlock();
    this.reading = false;
    return error;
  }
}
