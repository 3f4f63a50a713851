// Traces a program a slice at a time, for the way that the tool's tip will take and the stock that it will cut.
import { applyLength } from "../../firmware/control/toolchange.ts";
import { mmPer, TOOL_DIAMETER, TOOL_LENGTH } from "../../firmware/machining/tables.ts";
import { type Action, type Move, RAPID } from "../../firmware/machining/toolpath.ts";
import { ProgramError } from "../../firmware/program/error.ts";
import { type Job, OfflineRun, startOf } from "../../firmware/trace/offline.ts";
import { Chain } from "../plot/chain.ts";
import { Extents } from "../plot/extents.ts";
import { linesOf } from "../plot/listing.ts";
import { NO_TOOL, type Route } from "../plot/route.ts";
import type { Triple } from "../virtual/solids.ts";
import { cutterOf, describeTools } from "./cutters.ts";
import type { Cutter } from "./protocol.ts";

const MOST_STROKES = 500_000;
const LINES_WITH_TOOLS = 2000;

export interface Tooling {
  /** From the machine's position to a tool's true tip. */
  reach(tool: number): Triple;
  /** The height of the tool setter's pad, if tools are measured as they are loaded. */
  readonly setterZ: number | undefined;
}

export class Preview {
  /** Those that ran, the main one too. */
  readonly programs = new Set<string>();
  /** Of the tip, in feeds with the spindle on, but for those along Z alone. */
  readonly sweeps = new Extents();
  /** Of the tip, in all feeds with the spindle on. */
  readonly cuts = new Extents();
  /** Where the tip is at work zero, at the first of those. */
  origin: Triple;
  error: ProgramError | undefined;
  done = false;
  readonly #chain: Chain;
  readonly #run: OfflineRun | undefined;
  readonly #tools = new Set<number>();
  #spinning = false;
  #loaded = false;

  constructor(
    readonly job: Job,
    private readonly tooling: Tooling,
  ) {
    this.#chain = new Chain(startOf(job), MOST_STROKES);
    this.#run = this.#attempt(
      () => new OfflineRun(job, { move: (move) => this.#move(move), act: (action) => this.#act(action) }),
    );
    this.#load(this.#run?.interpreter.cnc.tool ?? 0);
    this.origin = this.#workZero();
  }

  advance(steps: number): void {
    this.#attempt(() => {
      for (let left = steps; left > 0 && !this.done; left--) {
        this.programs.add(this.#run!.interpreter.cnc.flow.frame.program.name);
        this.done = !this.#run!.run(1);
        if (this.#loaded) this.#measure();
      }
    });
    if (this.done) this.close();
  }

  close(): void {
    this.#run?.interpreter.abort();
  }

  /** Without the way in, which depends on where the tool stands at the start. */
  route(): Route {
    const { points, tools, rows } = this.#chain.route();
    const first = Math.max(tools.findIndex((tool) => tool !== NO_TOOL) - 1, Math.min(1, tools.length));
    return { points: points.subarray(3 * first), tools: tools.subarray(first), rows: rows.subarray(first) };
  }

  get turned(): boolean {
    return this.#chain.turned;
  }

  cutters(): Map<number, Cutter> {
    const { programs, name, machine } = this.job;
    const lines = linesOf(programs, name, LINES_WITH_TOOLS);
    const texts = describeTools(lines);
    const [, code] = /^[^(;]*G(2[01])(?!\d)/im.exec(lines.join("\n")) ?? [];
    const mmPerUnit = mmPer(code ? (code === "20" ? "inch" : "mm") : machine.units);
    const tables = this.#run?.interpreter.cnc.tables;
    return new Map(
      Array.from(this.#tools, (tool) => [
        tool,
        cutterOf(texts.get(tool) ?? "", tables?.get(TOOL_DIAMETER, tool), mmPerUnit),
      ]),
    );
  }

  #attempt<T>(task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      this.error = error;
      this.done = true;
      return undefined;
    }
  }

  #move(move: Move): void {
    const { at, shift, tool } = this.#chain;
    if (move.kind !== RAPID && this.#spinning) {
      if (this.cuts.empty) this.origin = this.#workZero();
      this.#tools.add(tool);
      this.cuts.add(at, move, shift);
      if (move.to[0] !== at[0] || move.to[1] !== at[1]) this.sweeps.add(at, move, shift);
    }
    this.#chain.move(move);
  }

  #act(action: Action): void {
    if (action.type === "spindle") this.#spinning = action.direction !== "off";
    if (action.type !== "tool") return;
    this.#load(action.tool);
    this.#loaded = true;
  }

  #load(tool: number): void {
    this.#chain.tool = tool;
    this.#chain.shift = this.tooling.reach(tool);
  }

  /** As the controller will, on the tool setter. */
  #measure(): void {
    const { setterZ } = this.tooling;
    const { interpreter } = this.#run!;
    const { tool, shift } = this.#chain;
    this.#loaded = false;
    if (setterZ === undefined || tool === 0 || this.job.dialect.turning) return;
    interpreter.cnc.tables.set(TOOL_LENGTH, tool, setterZ - shift[2]);
    applyLength(interpreter, setterZ - shift[2]);
  }

  #workZero(): Triple {
    const at = (axis: number): number => (this.#run?.interpreter.cnc.frame.origin[axis] ?? 0) + this.#chain.shift[axis];
    return [at(0), at(1), at(2)];
  }
}
