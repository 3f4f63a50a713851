// The package's library entry. All that it exports must keep working, so its types are its own and not the firmware's.
import { resolve } from "node:path";
import { findDialect } from "../firmware/dialects/registry.ts";
import { describeProblem } from "../firmware/machine/problem.ts";
import { unlimitedMachine } from "../firmware/machine/read.ts";
import { readSetup } from "../firmware/machine/setup-keys.ts";
import { ProgramError as Refusal } from "../firmware/program/error.ts";
import type { Source } from "../firmware/program/source.ts";
import { bytesSource, textSource } from "../firmware/program/text-source.ts";
import { Trace } from "../firmware/trace/trace.ts";
import { suspicionOf } from "./cli/detect.ts";
import { locate } from "./cli/diagnostic.ts";
import { Failure } from "./cli/failure.ts";
import { doubtAbout, refuseBinary } from "./cli/soundness.ts";
import { loadMachine } from "./files/machine.ts";
import { nameInText, ProgramFiles } from "./files/programs.ts";

const STEPS_AT_A_TIME = 256;
const MAIN_NAME = "program";

export const DIALECTS = ["grbl", "fadal1", "fadal2", "haas", "haas-lathe", "techno", "mx4"] as const;
export type DialectName = (typeof DIALECTS)[number];

/** In the trace's units, and degrees for A, B and C. On a lathe X is a diameter. */
export interface Position {
  X: number;
  Y: number;
  Z: number;
  A?: number;
  B?: number;
  C?: number;
}

/** What an operator would have entered, as in a setup file. Whatever is left out is zero or off. */
export interface Setup {
  /** Of this setup and of the trace. By default the machine's, or else mm for grbl and inch for the rest. */
  units?: "mm" | "inch";
  start?: Partial<Position>;
  tools?: Record<number, { length?: number; diameter?: number; x?: number; z?: number; radius?: number; tip?: number }>;
  /** 1 is G54. */
  work?: Record<number, Partial<Position>>;
  settings?: Record<string, number | string>;
  blockDelete?: boolean;
  /** Answers to prompts, in order. */
  inputs?: readonly number[];
  /** The texts of subprograms. */
  programs?: readonly string[];
}

export interface TraceOptions {
  /** Never guessed: X1 is an inch on one control and a ten-thousandth on another. */
  dialect: DialectName;
  setup?: Setup;
  /** The path of a machine file. Without one, travel is unlimited and every option is fitted. */
  machine?: string;
  /** How many blocks may run without coming to a new line, before the program is taken to be endless. */
  maxBlocks?: number;
}

/** To a position in machine coordinates, with every offset and compensation applied. Feeds are a minute. */
export type MoveEvent = {
  line: number;
  /** The subprogram's name, if the move is not the main program's. */
  program?: string;
  to: Position;
  exactStop?: true;
} & (
  | { type: "rapid" }
  | { type: "line"; feed: number }
  /** `sweep` is in degrees, positive from the plane's first axis toward its second. */
  | { type: "arc"; feed: number; plane: "XY" | "ZX" | "YZ"; center: Partial<Position>; sweep: number }
);

export type ActionEvent = { line: number } & (
  | { type: "dwell"; seconds: number }
  | { type: "spindle"; direction: "cw" | "ccw" | "off"; rpm: number }
  | { type: "coolant"; flood: boolean; mist: boolean }
  | { type: "tool"; tool: number }
  | { type: "output"; output: number; on: boolean }
  | { type: "equipment"; code: string; text: string }
  | { type: "message" | "warning"; text: string }
  | { type: "stop"; optional: boolean; text?: string }
  | { type: "end" }
);

/** A later release may add types of event, and keys. */
export type TraceEvent = MoveEvent | ActionEvent;

/** The program was refused. The events before it stand. */
export class ProgramError extends Error {
  override readonly name = "ProgramError";
  /** The path or the name of the program that holds the block. */
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  readonly column: number;

  constructor(message: string, place: { file: string; line: number; column: number }) {
    super(message);
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
  }
}

/** An option is wrong, or a file cannot be read or is not text. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Interprets a program, given as text or as the bytes of a file in any of the forms that `xsmill` reads. */
export function trace(program: string | Uint8Array, options: TraceOptions): Generator<TraceEvent, void, undefined> {
  return events(options, ({ programs = [] }) => {
    if (typeof program !== "string" && !(program instanceof Uint8Array))
      throw new InputError("The program must be a string or a Uint8Array.");
    const main = typeof program === "string" ? textSource(program) : bytesSource(program);
    const texts = new Map(programs.map((text, index) => [nameInText(text) ?? `program ${index + 1}`, text]));
    return {
      mainName: MAIN_NAME,
      open: (name) => (name === MAIN_NAME ? main : texts.has(name) ? textSource(texts.get(name)!) : undefined),
      names: () => [...texts.keys()],
      shownName: (name) => name,
    };
  });
}

/** Interprets a file a piece at a time, so it may be of any size. Its subprograms are looked for beside it. */
export function traceFile(path: string, options: TraceOptions): Generator<TraceEvent, void, undefined> {
  return events(options, (setup) => new ProgramFiles(resolve(path), setup));
}

type Programs = Pick<ProgramFiles, "mainName" | "open" | "names" | "shownName">;

function* events(options: TraceOptions, find: (setup: Setup) => Programs): Generator<TraceEvent, void, undefined> {
  // The caller may stop reading at any depth of calls.
  const opened = new Set<Source>();
  try {
    const dialect = findDialect(options?.dialect);
    if (!dialect) throw new InputError(`Give a dialect, one of: ${DIALECTS.join(", ")}.`);
    const { maxBlocks } = options;
    if (maxBlocks !== undefined && !(maxBlocks >= 1)) throw new InputError("maxBlocks must be a number, 1 or more.");
    const { setup, errors } = readSetup(options.setup ?? {});
    if (!setup) throw new InputError(`In the setup, ${errors.map(describeProblem).join(" ")}`);
    const machine =
      options.machine === undefined
        ? unlimitedMachine(dialect.name, setup.units ?? dialect.units)
        : { ...loadMachine(options.machine).machine, dialect: dialect.name };

    const programs = find(setup);
    const open = (name: string): Source | undefined => {
      const source = programs.open(name);
      if (!source) return undefined;
      opened.add(source);
      return { ...source, close: () => void (opened.delete(source) && source.close()) };
    };
    const name = programs.mainName;
    const job = {
      dialect,
      machine,
      setup,
      maxBlocks,
      name,
      source: open(name)!,
      programs: { open, names: () => programs.names() },
    };
    refuseBinary(programs.shownName(name), job.source);
    for (const doubt of [suspicionOf(job), doubtAbout(name, job.source)])
      if (doubt) yield { type: "warning", line: doubt.line, text: doubt.message };

    const run = new Trace(job);
    for (let text; (text = run.next(STEPS_AT_A_TIME)) !== undefined;)
      for (const event of JSON.parse(`[${text.trimEnd().replaceAll("\n", ",")}]`))
        if (event.type !== "error") yield event;
    if (run.error) throw new ProgramError(run.error.message, locate(run.error, programs));
  } catch (error) {
    // Outside a trace, only a setup that is too large for the tables is refused.
    throw error instanceof Failure || error instanceof Refusal ? new InputError(error.message) : error;
  } finally {
    for (const source of opened) source.close();
  }
}
