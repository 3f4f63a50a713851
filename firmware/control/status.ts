// A snapshot of the controller as plain data, for a panel or a link. Lengths are in millimetres and degrees.
import { AXIS_NAMES } from "../machine/machine.ts";
import type { Point } from "../machine/setup.ts";
import { shownScale } from "../machining/dialect.ts";
import { DOOR, KIND_FEED, KIND_RAPID, PROBE } from "../motion/engine.ts";
import type { AlarmCode } from "./alarm.ts";
import type { State } from "./commands.ts";
import type { Controller } from "./controller.ts";
import type { Checkpoint, Counters } from "./memory.ts";
import type { Prompt, Switches } from "./rig.ts";

export interface Status {
  readonly state: State;
  readonly alarm?: { code: AlarmCode; message: string; program?: string; line?: number; column?: number };
  readonly prompt?: Prompt;
  /** Here and in `work`, a lathe's X is a diameter. */
  readonly position: Point;
  readonly work: Point;
  /** The axes whose position is in doubt, such as "XZ". */
  readonly untrusted: string;
  /** The program that the tool is in, or was last; empty for MDI. */
  readonly program: string;
  readonly line: number;
  readonly blocks: number;
  readonly seconds: number;
  readonly underruns: number;
  /** The real speed along the path, a minute. */
  readonly feed: number;
  readonly rpm: number;
  readonly tool: number;
  readonly flood: boolean;
  readonly mist: boolean;
  /** The axes that are on a limit switch. */
  readonly onLimits: string;
  readonly doorOpen: boolean;
  readonly probeTouching: boolean;
  /** Where the last `probe` command touched, if it ran to its end. */
  readonly touches?: readonly Point[];
  readonly overrides: { feed: number; rapid: number; spindle: number };
  readonly switches: Switches;
  readonly counters: Counters;
  /** What `resumeCheckpoint` would go back to. */
  readonly checkpoint?: Checkpoint;
  /** The modal codes and offsets of the last block read, which in a job is ahead of the tool. */
  readonly modes: readonly string[];
  readonly offsets: { work: Point; shift: Point; tool: Point };
  /** Why changes are not being stored. */
  readonly unsaved?: string;
}

export function statusOf({ state, alarm, prompt, rig, job, memory, books }: Controller): Status {
  const { axes, accessories, machine } = rig;
  const { engine, overrides } = axes;
  const { cnc, blocks } = job.interpreter;
  const fitted = [...AXIS_NAMES].map((name, axis) => ({ name, axis })).filter(({ axis }) => machine.axes[axis]);
  const point = (at: (axis: number) => number): Point =>
    Object.fromEntries(fitted.map(({ name, axis }) => [name, at(axis) * shownScale(cnc.dialect, axis)]));
  const names = (has: (axis: number) => boolean): string =>
    fitted.map(({ name, axis }) => (has(axis) ? name : "")).join("");
  const position = axes.position();
  const { origin } = job;
  const { work, shift, tool } = cnc.frame;
  return {
    state,
    alarm: alarm && { code: alarm.code, message: alarm.message, ...alarm.place },
    prompt,
    position: point((axis) => position[axis]),
    work: point((axis) => position[axis] - origin[axis]),
    untrusted: names((axis) => (rig.limits.untrusted & (1 << axis)) !== 0),
    program: job.view?.program ?? job.name ?? "",
    line: job.line,
    blocks,
    seconds: books.jobSeconds,
    underruns: engine.underruns,
    feed: 60 * Math.abs(engine.unitsPerSecond),
    rpm: accessories.spindle.rpm,
    tool: cnc.tool,
    flood: accessories.flood,
    mist: accessories.mist,
    onLimits: names((axis) => rig.limits.pressed(axis)),
    doorOpen: (engine.inputs & DOOR) !== 0,
    probeTouching: (engine.inputs & PROBE) !== 0,
    touches: rig.touches?.map((touch) => point((axis) => touch[axis])),
    overrides: { feed: overrides[KIND_FEED], rapid: overrides[KIND_RAPID], spindle: accessories.override },
    switches: { ...rig.switches },
    counters: { ...memory.counters },
    checkpoint: memory.checkpoint,
    modes: job.interpreter.activeCodes(),
    offsets: {
      work: point((axis) => work[axis]),
      shift: point((axis) => shift[axis]),
      tool: point((axis) => tool[axis]),
    },
    unsaved: memory.unsaved,
  };
}
