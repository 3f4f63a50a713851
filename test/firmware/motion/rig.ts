// Motion and the real pulse engine on the virtual mill, fed with a list of moves.
import { ARC, LINE, Move, PLANES, RAPID, type Plane } from "../../../firmware/machining/toolpath.ts";
import { Engine, PROGRAM_LANE } from "../../../firmware/motion/engine.ts";
import { Motion } from "../../../firmware/motion/motion.ts";
import { VirtualMill } from "../../../host/virtual/mill.ts";
import { faults, polyline, record } from "../../support/judge.ts";

const axis = { stepsPerUnit: 800, maxRate: 6000, acceleration: 500, min: -5000, max: 5000 };
export const BENCH = {
  tolerance: 0.01,
  axes: { X: axis, Y: axis, Z: { ...axis, maxRate: 3000, acceleration: 300 } },
};

function move(to: number[], fields: Partial<Move>) {
  const made = Object.assign(new Move(), fields);
  made.to.set(to);
  return made;
}

export const rapid = (to: number[]) => move(to, { kind: RAPID });
export const line = (to: number[], feed: number, more: Partial<Move> = {}) => move(to, { kind: LINE, feed, ...more });

/** An arc from `from` about a centre given relative to it; axes outside the plane change by `rise`. */
export function arc(
  from: number[],
  plane: Plane,
  i: number,
  j: number,
  sweep: number,
  feed: number,
  rise: number[] = [],
) {
  const [u, v] = PLANES[plane];
  const to = Array.from({ length: 6 }, (_, k) => (from[k] ?? 0) + (rise[k] ?? 0));
  const [centerU, centerV] = [from[u] + i, from[v] + j];
  const angle = Math.atan2(-j, -i) + sweep;
  to[u] = centerU + Math.hypot(i, j) * Math.cos(angle);
  to[v] = centerV + Math.hypot(i, j) * Math.sin(angle);
  return move(to, { kind: ARC, feed, plane, centerU, centerV, sweep });
}

export function rig(moves: Move[], machineData: unknown = BENCH) {
  const mill = new VirtualMill(machineData, { firmware: () => {} });
  const board = mill.powerOn();
  const { pulses } = board.open(mill.machine);
  const engine = new Engine(pulses, mill.machine);
  const motion = new Motion(engine, mill.machine, PROGRAM_LANE);
  const samples = record(mill);
  let next = 0;

  function pump() {
    engine.read();
    for (; next < moves.length && motion.hasRoom; next++) {
      moves[next].line = next + 1;
      motion.move(moves[next]);
    }
    if (next === moves.length) motion.stopAfter(motion.serial);
    motion.fill();
  }
  pulses.onWake = pump;
  board.every(5, pump);

  return {
    mill,
    engine,
    motion,
    samples,
    get done() {
      return next === moves.length && motion.idle;
    },
    /** Runs to the end, and returns the seconds until the last step. */
    finish() {
      if (!mill.advanceUntil(() => this.done, 3_600_000)) throw new Error("the path never ended");
      mill.advance(45);
      return mill.mechanics.lastStepMs / 1000;
    },
    faults: (toleranceMm?: number) => faults(samples, polyline([0, 0, 0, 0, 0, 0], moves), mill.machine, toleranceMm),
    /** Along X, Y and Z over the last 10 ms. */
    speed: () => Math.hypot(...[0, 1, 2].map((k) => samples.at(-1)![k] - samples.at(-11)![k])) * 100,
  };
}
