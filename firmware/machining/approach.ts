// A restart's way onto the path: the moves and actions, led by a stop that describes them to the operator.
import type { Cnc } from "./cnc.ts";
import { shownScale } from "./dialect.ts";
import { LINE, Move, RAPID, type Action } from "./toolpath.ts";
import { type Reach, turningApproach } from "./turning/approach.ts";

/** What a scan has found at its start point. */
export interface Arrival {
  readonly line: number;
  /** Where the tool stands, and where the program has it. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly top: number;
  readonly reach: Reach;
  /** The last feed, or 0. */
  readonly feed: number;
  readonly loadedTool: number;
  /** The program's own tool change comes next, so the tool stays clear. */
  readonly changing: boolean;
  /** Spindle, coolant and outputs. */
  readonly settings: readonly Action[];
  /** Sentences for the end of the description. */
  readonly cautions: readonly string[];
}

const X = 0;
const Y = 1;
const Z = 2;
/** The tool comes down at rapid to this far above the path, and feeds from there. */
const CLEARANCE_MM = 2;
/** For that, when the program has named no feed yet. */
const PLUNGE_MM_PER_MINUTE = 100;

/** Rapids before the tool change, after it, and with the spindle on; and the same in words. */
interface Route {
  readonly out: readonly Float64Array[];
  readonly across: readonly Float64Array[];
  readonly inward: readonly Float64Array[];
  readonly leave: readonly string[];
  readonly cross: readonly string[];
  readonly spin: string;
  readonly enter: string;
}

/** Throws a ProgramError if a lathe's tool has no safe way. */
export function approach(cnc: Cnc, arrival: Arrival): (Move | Action)[] {
  const { line, to, changing, loadedTool, settings, cautions } = arrival;
  const { tool } = cnc;
  const newTool = !changing && tool !== loadedTool;
  const spindle = settings.find((action) => action.type === "spindle");
  const route = cnc.dialect.turning ? turningRoute(cnc, arrival) : millingRoute(cnc, arrival, spindle?.rpm);
  const steps = [
    ...route.leave,
    newTool && `change to tool ${tool}`,
    ...route.cross,
    spindle && spindle.direction !== "off" && route.spin,
    changing ? "change the tool" : route.enter,
  ];
  const text = [
    `To restart at line ${line} the machine will ${steps.filter(Boolean).join(", then ")}.`,
    ...(newTool || changing || !tool || cnc.dialect.turning ? [] : [`The spindle must hold tool ${tool}.`]),
    ...cautions,
  ].join(" ");

  const program = cnc.flow.main.program.name;
  const move = (kind: Move["kind"], feed: number, point: Float64Array): Move =>
    Object.assign(new Move(), { kind, line, feed, exactStop: true, program, to: point.slice() });
  const rapids = (points: readonly Float64Array[]): Move[] => points.map((point) => move(RAPID, 0, point));
  return [
    { type: "stop", line, optional: false, text },
    ...rapids(route.out),
    // The operator may jog during the change.
    ...(newTool ? [{ type: "tool", line, tool } as const, ...rapids(route.out.slice(-1))] : []),
    ...rapids(route.across),
    ...settings,
    ...rapids(route.inward),
    ...(changing ? [] : [move(LINE, arrival.feed || PLUNGE_MM_PER_MINUTE, to)]),
  ];
}

/** Up, across and down. */
function millingRoute(cnc: Cnc, { from, to, top, changing }: Arrival, rpm: number | undefined): Route {
  const at = (point: Float64Array, z: number): Float64Array => point.map((value, axis) => (axis === Z ? z : value));
  return {
    out: [at(from, top)],
    across: [at(to, top)],
    inward: changing ? [] : [at(to, Math.min(top, to[Z] + CLEARANCE_MM))],
    leave: [`rise to machine Z ${cnc.showLength(top)}`],
    cross: [`cross to X ${cnc.showLength(to[X])}, Y ${cnc.showLength(to[Y])}`],
    spin: `start the spindle at ${rpm} rpm`,
    enter: `come down to Z ${cnc.showLength(to[Z])}`,
  };
}

function turningRoute(cnc: Cnc, { from, to, loadedTool, reach, changing }: Arrival): Route {
  const way = turningApproach(cnc, loadedTool, from, to, reach, changing);
  const show = (at: Float64Array): string =>
    `X ${cnc.showLength(at[X] * shownScale(cnc.dialect, X))}, Z ${cnc.showLength(at[Z])}`;
  return {
    ...way,
    leave: way.out.map((at) => `withdraw to machine ${show(at)}`),
    cross: way.across.map((at) => `cross to ${show(at)}`),
    spin: "start the spindle",
    enter: `come in to ${show(to)}`,
  };
}
