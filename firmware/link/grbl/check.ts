// $C: streamed lines run on a copy of the controller's state, and nothing moves.
import type { Controller } from "../../control/controller.ts";
import { ProgramError } from "../../program/error.ts";
import { Stream, type Feed } from "../../program/stream.ts";
import { OfflineRun } from "../../trace/offline.ts";

const STEPS_PER_POLL = 32;

export class CheckMode {
  private run: OfflineRun | undefined;

  constructor(
    private readonly controller: Controller,
    private readonly feed: Feed,
  ) {}

  poll(refuse: (error: ProgramError) => void): void {
    for (let steps = STEPS_PER_POLL; steps > 0; steps--) {
      const run = (this.run ??= this.begin());
      try {
        if (run.interpreter.starved()) return;
        if (!run.run(1)) this.run = undefined;
      } catch (error) {
        if (!(error instanceof ProgramError)) throw error;
        refuse(error);
      }
    }
  }

  end(): void {
    this.run?.interpreter.abort();
  }

  private begin(): OfflineRun {
    const { rig, job, memory: programs } = this.controller;
    const like = job.interpreter.cnc;
    const position = like.position.slice();
    const source = new Stream(this.feed);
    return new OfflineRun(
      { dialect: like.dialect, machine: rig.machine, setup: {}, programs, name: "MDI", source, like },
      {
        move(move) {
          rig.travel.check(position, move);
          position.set(move.to);
        },
        act() {},
      },
    );
  }
}
