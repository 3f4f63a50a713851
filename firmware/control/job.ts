// Runs a program or an MDI line: reads ahead while the tool moves, and does what is due when the tool gets there.
import type { Dialect } from "../machining/dialect.ts";
import { ENDED, Interpreter } from "../machining/interpreter.ts";
import { MOVE_EFFORT } from "../machining/quick.ts";
import { Restart } from "../machining/restart.ts";
import type { StartPoint } from "../machining/start-point.ts";
import { SPINDLE_TOOL, type Tables } from "../machining/tables.ts";
import { chargedTool } from "../machining/tool-life.ts";
import type { Action, Question } from "../machining/toolpath.ts";
import { ProgramError } from "../program/error.ts";
import type { Programs, Source } from "../program/source.ts";
import { NO_JUMPS, Stream, type Feed } from "../program/stream.ts";
import { pass, perform } from "./actions.ts";
import { Alarm, type Procedure } from "./alarm.ts";
import { answer } from "./answers.ts";
import { Feeder, type Marker, type View } from "./feeder.ts";
import { limitRapids, refuseLockedSwitches } from "./panel-rules.ts";
import { checkProgram } from "./preflight.ts";
import { Progress } from "./progress.ts";
import type { Rig } from "./rig.ts";
import { SingleBlock } from "./single-block.ts";
import { Tempo } from "./tempo.ts";
import { ToolWear } from "./tool-wear.ts";
import { applyLength } from "./toolchange.ts";
import { Footprints } from "./footprints.ts";

const Z = 2;
/** Few enough that a command never waits long for its turn. */
const EFFORT_PER_TURN = 12 * MOVE_EFFORT;
/** What any other step counts for. */
const SLOW_STEP_EFFORT = 4 * MOVE_EFFORT;
const OFFSETS_CHANGED =
  "The offsets now in force are not those that the tool was cutting with. Check them before you use MDI or touch off.";

export class Job {
  readonly interpreter: Interpreter;
  /** The main program's name; undefined for MDI. */
  name: string | undefined;
  /** What the tool is in. Undefined before the first move. */
  view: View | undefined;
  /** The line that the tool is on, or has stopped for. */
  line = 0;
  /** If not 0, the job is cut short once it is past this line of the main program. Set it after `start`. */
  lastLine = 0;
  /** Whether the program came to its own end. */
  completed = false;
  /** Whether the last job ended in an abort or an alarm. */
  cutShort = false;
  readonly progress: Progress;
  readonly wear: ToolWear;
  readonly footprints: Footprints;
  /** Called with the tool at rest, before it leaves the path for a change. */
  beforeToolChange: (() => void) | undefined;
  private readonly feeder: Feeder;
  private stream: Stream | undefined;
  private restart: Restart | undefined;
  /** The tool that is really in the spindle, while a restart or a lock-out has the tables say otherwise. */
  private realTool: number | undefined;
  private realLength = 0;
  private readonly tempo: Tempo;
  private readonly singleBlock: SingleBlock;

  constructor(
    private readonly rig: Rig,
    dialect: Dialect,
    tables: Tables,
    programs: Programs,
  ) {
    const { machine } = rig;
    this.progress = new Progress(rig.axes);
    this.tempo = new Tempo(rig);
    const path = (this.feeder = new Feeder(rig));
    const toolChangeProgram = machine.toolChange.program;
    this.interpreter = path.interpreter = new Interpreter({
      dialect,
      machine,
      tables,
      programs,
      path,
      toolChangeProgram,
      scanWords: rig.board.scanWords,
    });
    this.footprints = path.footprints = new Footprints(this.interpreter, programs);
    this.wear = path.wear = new ToolWear(rig, this.interpreter.cnc);
    this.singleBlock = new SingleBlock(rig, this.interpreter, path);
  }

  /** Whether the tables say what is so, and may be saved. */
  get tablesTrue(): boolean {
    return this.realTool === undefined;
  }

  /** From machine to work coordinates, where the tool is. */
  get origin(): Float64Array {
    return this.viewHere?.origin ?? this.interpreter.cnc.frame.origin;
  }

  private get viewHere(): View | undefined {
    return this.feeder.viewOf(this.rig.axes.onProgram ? this.rig.axes.engine.serial : 0) ?? this.view;
  }

  /** The row of the work offset where the tool is. */
  get work(): number {
    return this.viewHere?.work ?? this.interpreter.cnc.modes.work;
  }

  /** The modal codes where the tool is. */
  get modes(): string {
    const { engine, program } = this.rig.axes;
    return (!program.idle && this.footprints.modesOf(engine.serial)) || this.interpreter.activeCodes().join(" ");
  }

  /** Whether the tool only follows the path, with nothing due on it and nothing to wait for but the engine. */
  get cruising(): boolean {
    const { axes, accessories, switches } = this.rig;
    if (this.feeder.markers.length > 0 || this.stream || switches.singleBlock) return false;
    return axes.engine.moving && !accessories.surface && !accessories.variation;
  }

  get restarting(): boolean {
    return this.restart !== undefined;
  }

  /** Whether the job waits at a place beyond which nothing has been read. */
  get caughtUp(): boolean {
    const { rig, interpreter } = this;
    const { markers } = this.feeder;
    if (!rig.prompt || this.restart || markers[0]?.serial !== rig.axes.program.serial) return false;
    if (rig.prompt.reason === "tool") return true;
    if (!rig.axes.program.idle) return false;
    const { outbox } = interpreter.cnc;
    return markers.every(({ stops }) => stops) && interpreter.betweenBlocks && outbox.idle;
  }

  /** After a change to the tables, with no job or one that has caught up. */
  takeUpOffsets(): void {
    const { interpreter, view } = this;
    interpreter.refresh();
    this.view = view && { ...view, origin: interpreter.cnc.frame.origin.slice() };
  }

  /** The way back from a jog has ended higher than the program's place. */
  moved(): void {
    if (!this.restart) this.interpreter.setPosition(this.rig.axes.restartProgram());
  }

  /** Where a streamed job gets its lines, until it has ended. */
  get feed(): Feed | undefined {
    return this.stream?.feed;
  }

  /** Without a name, the source is an MDI line. */
  start(name: string | undefined, source: Source, from?: StartPoint): Procedure {
    const { rig, interpreter, feeder } = this;
    try {
      refuseLockedSwitches(interpreter.cnc, rig.switches);
    } catch (error) {
      source.close();
      throw error;
    }
    limitRapids(rig, interpreter.cnc);
    if (name === undefined) interpreter.startMdi(source);
    else interpreter.start(name, source);
    interpreter.setPosition(rig.axes.restartProgram());
    this.realTool = from || rig.switches.lockMST ? interpreter.cnc.tool : undefined;
    this.realLength = interpreter.cnc.frame.tool[Z];
    this.restart =
      from && new Restart(from, feeder.direct, (line) => feeder.stopFor({ type: "dwell", line, seconds: 0 }));
    this.restart?.attach(interpreter);
    feeder.begin(this.restart);
    this.wear.beginJob(name !== undefined);
    this.name = name;
    this.stream = source instanceof Stream ? source : undefined;
    this.view = undefined;
    this.completed = false;
    this.line = this.lastLine = 0;
    this.singleBlock.begin();
    this.progress.begin(interpreter.cnc, from !== undefined);
    return this.run(name === undefined || this.stream ? undefined : source);
  }

  /** Whether it was told to stop at a line, and has not come to the program's end. */
  get onlyPart(): boolean {
    return this.lastLine !== 0 && !this.completed;
  }

  /** Call at rest, however the job ended. A program that was cut short leaves the modes as its end would; MDI keeps them. */
  finish(cutShort: boolean): void {
    const { interpreter, rig } = this;
    const { cnc } = interpreter;
    const origin = this.origin.slice();
    this.cutShort = cutShort;
    if (this.onlyPart) {
      cutShort = true;
      rig.accessories.stopAll(false);
    }
    const abandoned = cutShort && this.restart?.abandon();
    if (cutShort && (this.name !== undefined || this.stream)) interpreter.reset();
    else interpreter.abort();
    if (this.realTool !== undefined && this.realTool !== cnc.tool) {
      cnc.tables.set(SPINDLE_TOOL, 0, this.realTool);
      applyLength(interpreter, this.realLength);
    }
    if (cutShort && !abandoned && origin.some((at, axis) => at !== cnc.frame.origin[axis]))
      rig.notify({ type: "warning", line: this.line, text: OFFSETS_CHANGED });
    this.feeder.markers.length = 0;
    this.footprints.end();
    this.realTool = this.restart = this.stream = this.view = rig.prompt = undefined;
    rig.axes.priming = false;
    interpreter.setPosition(rig.axes.restartProgram());
  }

  private *run(stored: Source | undefined): Procedure {
    const { rig, feeder } = this;
    const { axes } = rig;
    if (stored) yield* checkProgram(rig, stored, this.interpreter.cnc.dialect, (line) => (this.line = line));
    for (;;) {
      const { item } = yield* this.flow();
      if (item instanceof ProgramError) throw alarmOf(item);
      if (item.type === "ended") return;
      try {
        yield* this.perform(item);
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        error.line ||= this.line;
        error.program ||= this.interpreter.cnc.flow.frame.program.name;
        throw alarmOf(error);
      }
      feeder.markers.shift();
      const next = feeder.markers.find(({ stops }) => stops);
      if (next) axes.program.stopAfter(next.serial);
      else axes.program.goOn();
    }
  }

  /** Keeps the tool moving until it has stopped for a marker, and returns that. */
  private *flow(): Procedure<Marker> {
    const { rig, feeder, progress, singleBlock } = this;
    const { axes } = rig;
    const { engine, program } = axes;
    for (this.tempo.rest(); ; yield) {
      axes.runProgram();
      this.read();
      if ((rig.accessories.surface || rig.accessories.variation) && engine.moving && !axes.geared)
        rig.accessories.follow(axes.position()[0], rig.nowMs);
      if (engine.queued && engine.serial > progress.firstSerial) this.line = engine.line;
      for (let next; (next = feeder.markers[0]); feeder.markers.shift()) {
        if (next.stops && program.idle) return next;
        if (next.stops || !program.hasPassed(next.serial)) break;
        const item = next.item as Action | View;
        if (item.type === "view") this.view = item;
        else pass(rig, item);
      }
      if (rig.switches.singleBlock || singleBlock.stopping) yield* singleBlock.follow();
    }
  }

  private read(): void {
    const { rig, feeder, stream } = this;
    const { axes, switches } = rig;
    let starved = false;
    this.interpreter.blockDelete = switches.blockSkip;
    feeder.update();
    axes.program.waited(rig.elapsedMs - rig.restedMs);
    if (feeder.full || (rig.answering && axes.program.primed)) return this.tempo.rest();
    try {
      const stepper: Pick<Interpreter, "step"> = this.restart ?? this.interpreter;
      const single = switches.singleBlock;
      const { interpreter, footprints, lastLine } = this;
      for (let effort = EFFORT_PER_TURN; effort > 0 && !feeder.full;) {
        if (stream && (starved = interpreter.starved())) break;
        const alone = stream || single || lastLine || this.restart;
        const result = stepper.step(alone ? 1 : effort, feeder);
        effort -= !interpreter.tookQuickRoute ? SLOW_STEP_EFFORT : alone ? MOVE_EFFORT : effort;
        if (result) feeder.stopFor({ type: result === ENDED ? "ended" : "question" });
        else if (lastLine && this.pastLastLine) feeder.stopFor({ type: "ended" });
        else if (single && !this.restart && this.name !== undefined) this.singleBlock.mark();
      }
      if (interpreter.cnc.scanner.reader.line > footprints.dueLine && interpreter.betweenBlocks)
        footprints.noteLandmark();
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      error.program ||= this.name ?? "";
      error.line ||= this.interpreter.cnc.scanner.reader.line;
      if (stream?.searched) error.message += ` ${NO_JUMPS}`;
      if (!stream?.feed.excuses?.(error)) feeder.stopFor(error);
    }

    if (this.restart?.done) this.endRestart(this.restart);
    rig.busy ||= !feeder.full && !starved;
    this.tempo.afterReading(feeder.full, stream?.feed.byHand ?? false, this.restart !== undefined);
  }

  private get pastLastLine(): boolean {
    const { betweenBlocks, cnc } = this.interpreter;
    return (
      !this.restart?.sending &&
      betweenBlocks &&
      cnc.flow.callers.length === 0 &&
      cnc.scanner.reader.line > this.lastLine
    );
  }

  private endRestart(restart: Restart): void {
    this.progress.restarted(restart);
    this.restart = undefined;
    this.feeder.useRestart(undefined);
    if (!this.rig.switches.lockMST) this.realTool = undefined;
  }

  private *perform(item: Exclude<Marker["item"], ProgramError>): Procedure {
    const { rig, interpreter } = this;
    if (item.type === "block") return yield* this.singleBlock.ask();
    if (item.type === "question") return yield* this.answer(interpreter.question!);
    if (!("line" in item)) return;
    this.line = item.line;
    if (item.type === "end") this.completed = true;
    yield* perform(rig, interpreter.cnc, item, (tool) => {
      if (this.realTool !== undefined) this.realTool = tool;
    });
  }

  private *answer(question: Question): Procedure {
    const { interpreter, progress } = this;
    this.line = question.line;
    if (question.type === "changer") {
      this.beforeToolChange?.();
      progress.beginChange();
      this.wear.inUse = -1;
    }
    const tool = chargedTool(interpreter.cnc);
    const worn = question.type === "tap" && tool !== this.wear.inUse && this.wear.beginUse(tool);
    if (worn) yield* this.rig.ask({ reason: "hold", text: worn });
    const reply = yield* answer(this.rig, question, interpreter.cnc);
    if (question.type === "changed") progress.endChange(reply.position);
    interpreter.answer(reply);
  }
}

function alarmOf({ message, program, line, column }: ProgramError): Alarm {
  return new Alarm("program", message, { program, line, column });
}
