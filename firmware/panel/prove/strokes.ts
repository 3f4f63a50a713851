// A program's path, a move at a time, from the same run on a copy of the controller that a check makes.
import type { Controller } from "../../control/controller.ts";
import { openProgram } from "../../control/launch.ts";
import { NEEDS_ANSWER, rehearsal, shareRead } from "../../control/preflight.ts";
import { Survey } from "../../control/survey.ts";
import type { Cnc } from "../../machining/cnc.ts";
import { ARC, PLANES, type Move } from "../../machining/toolpath.ts";
import { ProgramError } from "../../program/error.ts";

const MOST_ERRORS = 20;

/** A move of the tool's tip, in X, Y and Z. */
export interface Stroke {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly kind: Move["kind"];
  readonly line: number;
  readonly program: string;
  readonly tool: number;
  readonly arc?: { readonly axes: readonly number[]; readonly u: number; readonly v: number; readonly sweep: number };
}

export class Strokes {
  /** Of the main program, from 0 to 1. */
  share = 0;
  /** Why the path is not all there: the first block that was refused. */
  trouble = "";

  constructor(
    private readonly controller: Controller,
    readonly program: string,
  ) {}

  *measure(): Generator<undefined, Survey, void> {
    const survey = new Survey(this.live());
    yield* this.read(survey) as Generator<undefined>;
    return survey;
  }

  /** Yields undefined after a step that moved nothing. With a survey, the moves go there instead. */
  *read(survey?: Survey): Generator<Stroke | undefined, void, void> {
    const { rig, memory } = this.controller;
    const live = this.live();
    const source = openProgram(memory, this.program);
    const position = live.position.slice();
    const strokes: Stroke[] = [];
    let { tool } = live;
    let prompted = false;
    const run = rehearsal(rig, live, memory, this.program, source, {
      move(move) {
        if (survey) return survey.move(move, cnc.frame);
        strokes.push(strokeOf(position, move, cnc.frame.tool, tool));
        position.set(move.to);
      },
      act(action) {
        survey?.act(action, "");
        if (action.type === "tool") tool = action.tool;
      },
      asked: ({ type }) => (prompted = type === "prompt"),
    });
    const cnc: Cnc = run.interpreter.cnc;
    this.share = 0;
    this.trouble = "";
    try {
      for (let more = true, errors = 0, steps = 0; more && errors < MOST_ERRORS;) {
        try {
          more = run.run(1);
        } catch (error) {
          if (!(error instanceof ProgramError)) throw error;
          if (errors++ === 0) this.trouble = `Line ${error.line}: ${prompted ? NEEDS_ANSWER : error.message}`;
        }
        if (more && ++steps % 16 === 0) this.share = Math.max(this.share, shareRead(cnc, source));
        do yield strokes.shift();
        while (strokes.length > 0);
      }
    } finally {
      run.interpreter.abort();
    }
  }

  private live(): Cnc {
    const { job, rig } = this.controller;
    job.interpreter.setPosition(rig.axes.position());
    return job.interpreter.cnc;
  }
}

function strokeOf(from: Float64Array, move: Move, offset: Float64Array, tool: number): Stroke {
  const { to, kind, line, program } = move;
  const x = offset[0];
  const y = offset[1];
  const z = offset[2];
  const axes = kind === ARC ? PLANES[move.plane] : undefined;
  return {
    from: [from[0] - x, from[1] - y, from[2] - z],
    to: [to[0] - x, to[1] - y, to[2] - z],
    kind,
    line,
    program,
    tool,
    arc: axes && { axes, u: move.centerU - offset[axes[0]], v: move.centerV - offset[axes[1]], sweep: move.sweep },
  };
}
