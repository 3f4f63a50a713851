// A program's trace, a batch of events at a time. It runs on Node and on XS.
import { shownScale } from "../machining/dialect.ts";
import { Travel } from "../motion/travel.ts";
import { ProgramError } from "../program/error.ts";
import { TraceEvents } from "./events.ts";
import { type Job, OfflineRun, startOf } from "./offline.ts";

export class Trace {
  /** Why the trace ended early, if it did. It is also the last event. */
  error: ProgramError | undefined = undefined;
  private readonly events: TraceEvents;
  private readonly run: OfflineRun;
  private done = false;

  constructor(job: Job) {
    const events = (this.events = new TraceEvents(
      job.setup.units ?? job.machine.units,
      startOf(job),
      job.name,
      shownScale(job.dialect, 0),
    ));
    const travel = new Travel(job.machine);
    this.run = new OfflineRun(job, {
      move(move) {
        travel.check(events.position, move);
        events.move(move);
      },
      act: (action) => events.act(action),
    });
  }

  /** The lines of JSON that up to `steps` steps give, which may be none; undefined once the trace is over. */
  next(steps: number): string | undefined {
    if (this.done) return undefined;
    try {
      this.done = !this.run.run(steps);
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      this.run.interpreter.abort();
      this.events.error((this.error = error));
      this.done = true;
    }
    return this.events.take();
  }
}
