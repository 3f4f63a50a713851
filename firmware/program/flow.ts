// Which line comes next: calls, returns, jumps and the search for a label. Nothing here knows a dialect's syntax.
import { ProgramError } from "./error.ts";
import { END_OF_FILE, type Place, type Reader, TOP } from "./reader.ts";
import type { Scanner } from "./scanner.ts";
import type { Programs, Source } from "./source.ts";
import { NO_JUMPS, Stream } from "./stream.ts";

export const MAX_CALL_DEPTH = 16;
export const MAX_NESTING = 24;
/** A search gives the caller its turn after this many lines. */
const LINES_PER_STEP = 4;
const REMEMBERED_LABELS = 24;

/** From a search's test: the line is not there, so look no further. */
export const STOP_SEARCH = "stop";
export type Matches = () => boolean | typeof STOP_SEARCH;

export interface Program {
  readonly name: string;
  readonly source: Source;
}

/** An open loop or condition. */
export interface Construct {
  readonly kind: string;
  readonly label: string;
  /** Where a loop goes back to. */
  readonly place: Place;
  /** The turns left, or whatever else the dialect counts. */
  count: number;
}

/** Local variables, by number or name. */
export type Locals = Map<number | string, number>;

export interface CallOptions {
  /** What the program called it, for messages and for matching its end. */
  readonly label?: string;
  /** Without its own, the routine shares the caller's. */
  readonly locals?: Locals;
  readonly repeats?: number;
  /** For a control that nests less deeply than MAX_CALL_DEPTH. */
  readonly maxDepth?: number;
}

export class CallFrame {
  readonly constructs: Construct[] = [];
  /** The offset of the `%` that opened the program. Declared only, since few frames have one and a property takes room. */
  declare percentOffset?: number;
  /** The line of the O word that heads the program, once it has been passed. Any other heads the next program. */
  headLine = 0;
  /** Where this frame goes on after the call that it is making. */
  resume = TOP;
  callLine = 0;

  constructor(
    readonly program: Program,
    readonly start: Place,
    readonly label: string,
    readonly locals: Locals,
    public repeats: number,
  ) {}
}

const NOTHING: Program = { name: "", source: { read: () => 0, close() {} } };

export class Flow {
  frame = new CallFrame(NOTHING, TOP, "", new Map(), 1);
  /** The frames that wait for a return, the main program's first. */
  readonly callers: CallFrame[] = [];
  /** The line of the block being run. */
  line = 0;
  private readonly reader: Reader;
  /** Where a label is, or which stored program has a number. */
  private readonly labels = new Map<string, Place | string | undefined>();
  /** Of the stored programs, when the labels were found. */
  private version: number | undefined = undefined;
  /** Opened for a search, and not yet entered. */
  private opened: Program | undefined = undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly programs: Programs,
  ) {
    this.reader = scanner.reader;
  }

  get main(): CallFrame {
    return this.callers[0] ?? this.frame;
  }

  /** The main program's locals are kept from run to run. */
  start(program: Program): void {
    this.stop();
    this.frame = new CallFrame(program, TOP, "", this.frame.locals, 1);
    this.jump(TOP);
  }

  /** Drops every call, and goes on with another main program, which may be in a file that is open. */
  replaceMain(program: Program, place: Place): void {
    const { locals } = this.main;
    this.programs.refuseToEnter?.(program.name);
    if (program === this.opened) this.opened = undefined;
    for (const old of new Set([...this.callers, this.frame].map((frame) => frame.program)))
      if (old !== program) old.source.close();
    this.callers.length = 0;
    this.frame = new CallFrame(program, place, "", locals, 1);
    this.jump(place);
  }

  /** Closes every program. */
  stop(): void {
    this.closeOpened();
    while (this.callers.length > 0) this.pop();
    this.frame.program.source.close();
    this.frame = new CallFrame(NOTHING, TOP, "", this.frame.locals, 1);
    this.labels.clear();
    this.reader.release();
  }

  /** A stored program, to search and then call. It is closed when its call returns. */
  open(name: string): Program | undefined {
    this.closeOpened();
    const source = this.programs.open(name);
    // A subprogram can be replaced between two calls, and a place in the old one is mid-block in the new.
    if (this.version !== this.programs.version) this.labels.clear();
    this.version = this.programs.version;
    return (this.opened = source && { name, source });
  }

  names(): Iterable<string> {
    return this.programs.names();
  }

  jump(place: Place): void {
    const { source } = this.frame.program;
    if (source instanceof Stream && place.offset < source.lineOffset)
      throw new ProgramError(`this block goes back to line ${place.line}. ${NO_JUMPS}`);
    this.reader.goTo(source, place);
  }

  call(program: Program, place: Place, options: CallOptions): void {
    const { label = program.name, locals, repeats = 1, maxDepth = MAX_CALL_DEPTH } = options;
    const caller = this.frame;
    if (program !== caller.program) this.programs.refuseToEnter?.(program.name);
    caller.resume = this.reader.place;
    caller.callLine = this.line;
    if (this.callers.length >= maxDepth)
      throw new ProgramError(`calls nest over ${maxDepth} deep: ${this.chain()}. Look for a call without an end.`);
    if (program === this.opened) this.opened = undefined;
    this.callers.push(caller);
    this.frame = new CallFrame(program, place, label, locals ?? caller.locals, repeats);
    this.jump(place);
  }

  /** Starts the routine's next repeat, or goes back to its caller. */
  return(): void {
    const frame = this.frame;
    frame.constructs.length = 0;
    if (--frame.repeats > 0) return this.jump(frame.start);
    this.pop();
    this.jump(this.frame.resume);
  }

  enter(construct: Construct): void {
    if (this.frame.constructs.length === MAX_NESTING)
      throw new ProgramError(`loops and conditions nest over ${MAX_NESTING} deep. Look for one that is never closed.`);
    this.frame.constructs.push(construct);
  }

  /**
   * Finds the first line from `from` on that `matches`, a few lines a step, and leaves the reader where it was.
   * `matches` reads the line's start from the scanner; a line that it cannot read is no match.
   */
  *search(program: Program, from: Place, matches: Matches): Generator<undefined, Place | undefined, unknown> {
    const reader = this.reader;
    const origin = reader.place;
    if (program.source instanceof Stream) {
      program.source.searched = true;
      return undefined;
    }
    try {
      reader.goTo(program.source, from);
      for (let count = 1; reader.byte() !== END_OF_FILE; count++) {
        const place = reader.place;
        this.scanner.startLine();
        try {
          const found = matches();
          if (found) return found === STOP_SEARCH ? undefined : place;
        } catch (error) {
          if (!(error instanceof ProgramError)) throw error;
        }
        reader.nextLine();
        if (count % LINES_PER_STEP === 0) yield;
      }
      return undefined;
    } finally {
      this.jump(origin);
    }
  }

  /** A `search` whose result is remembered under `key`, so that a loop pays for it once. */
  *find(key: string, program: Program, from: Place, matches: Matches): ReturnType<Flow["search"]> {
    const fullKey = `${from.offset} ${key} ${program.name}`;
    const known = this.labels.has(fullKey);
    const place = known ? (this.labels.get(fullKey) as Place | undefined) : yield* this.search(program, from, matches);
    this.remember(fullKey, place);
    return place;
  }

  /** The name that was remembered for a routine, if it still is. */
  homeOf(label: string): string | undefined {
    return this.labels.get(label) as string | undefined;
  }

  remember(key: string, where: Place | string | undefined): void {
    this.labels.delete(key);
    if (this.labels.size === REMEMBERED_LABELS) this.labels.delete(this.labels.keys().next().value as string);
    this.labels.set(key, where);
  }

  /** The calls that led here, with runs of the same call counted. */
  private chain(): string {
    const calls = [...this.callers, this.frame].map((frame) => `${frame.program.name}:${frame.callLine}`);
    const parts: string[] = [];
    for (let index = 0, run = 1; index < calls.length; index++, run++) {
      if (calls[index] === calls[index + 1]) continue;
      parts.push(run > 1 ? `${calls[index]} (${run} times)` : calls[index]);
      run = 0;
    }
    return parts.join(" > ");
  }

  private pop(): void {
    const { program } = this.frame;
    if (!this.callers.some((caller) => caller.program === program)) program.source.close();
    this.frame = this.callers.pop() as CallFrame;
  }

  private closeOpened(): void {
    this.opened?.source.close();
    this.opened = undefined;
  }
}
