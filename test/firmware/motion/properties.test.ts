import { expect, test } from "vitest";
import { KIND_FEED, KIND_RAPID } from "../../../firmware/motion/engine.ts";
import { seeded, type Random } from "../../support/random.ts";
import { arc, line, rapid, rig } from "./rig.ts";

function anyMachine(random: Random, limitJerk: boolean) {
  const axis = () => {
    const maxRate = random.scale(1000, 12000);
    const stepsPerUnit = random.between(0.2, 1) * (6e6 / maxRate);
    const jerk = limitJerk ? { jerk: random.scale(3000, 30_000) } : {};
    return { ...jerk, maxRate, stepsPerUnit, acceleration: random.scale(50, 2000), min: -5000, max: 5000 };
  };
  const names = random.pick(["XYZ", "XYZ", "XYZA", "XYZABC"]);
  return {
    tolerance: random.pick([0.002, 0.01, 0.05]),
    stepping: { directionSetupUs: random.pick([1, 5, 50]) },
    axes: Object.fromEntries([...names].map((name) => [name, axis()])),
  };
}

/** Rapids, lines from a micron up, arcs and helices, reversals, and runs of rounded CAM chords. */
function anyPath(random: Random, axes: number) {
  const moves = [line([0, 0, 0], 1000)];
  const here = () => Array.from(moves.at(-1)!.to);
  const near = (size: number) =>
    here().map((at, k) => (k < axes && random.chance(k < 3 ? 0.8 : 0.3) ? at + random.between(-size, size) : at));
  for (let n = 0; n < 14; n++) {
    const feed = random.scale(400, 12000);
    const shape = random.pick(["rapid", "line", "line", "arc", "arc", "chords", "back"]);
    if (shape === "rapid") moves.push(rapid(near(random.scale(0.1, 30))));
    if (shape === "line") moves.push(line(near(random.scale(0.001, 10)), feed, { exactStop: random.chance(0.1) }));
    if (shape === "back") moves.push(line(Array.from((moves.at(-2) ?? moves[0]).to), feed));
    if (shape === "arc") {
      const radius = random.scale(0.02, 20);
      const angle = random.between(0, 7);
      const sweep = random.pick([1, -1]) * random.scale(0.01, Math.min(14, 20 / radius));
      const rise = near(random.pick([0, 2])).map((at, k) => at - here()[k]);
      const plane = random.pick(["XY", "ZX", "YZ"] as const);
      moves.push(arc(here(), plane, radius * Math.cos(angle), radius * Math.sin(angle), sweep, feed, rise));
    }
    if (shape === "chords") {
      const at = here();
      const chord = random.scale(0.005, 0.3);
      const turn = random.pick([1, -1]) * random.scale(0.001, 0.3);
      for (let i = 0, heading = random.between(0, 7); i < 60; i++, heading += turn) {
        at[0] += chord * Math.cos(heading);
        at[1] += chord * Math.sin(heading);
        at[2] += chord * 0.2 * Math.sin(i / 5);
        moves.push(
          line(
            at.map((value, k) => (k < 3 ? Number(value.toFixed(3)) : value)),
            feed,
          ),
        );
      }
    }
  }
  return moves;
}

type Rig = ReturnType<typeof rig>;

function forAnyPath(
  seeds: [number, number],
  disturb: (run: Rig, random: Random) => void,
  verify = (run: Rig): unknown => run,
) {
  for (let seed = seeds[0]; seed < seeds[1]; seed++) {
    const random = seeded(seed);
    const machine = anyMachine(random, seed % 4 === 3);
    const run = rig(anyPath(random, Object.keys(machine.axes).length), machine);
    for (let n = 0; n < 40 && !run.done; n++) {
      run.mill.advance(random.scale(1, 600));
      disturb(run, random);
    }
    run.finish();
    expect(run.faults(), `seed ${seed}`).toEqual([]);
    expect(run.mill.mechanics.directionViolations, `seed ${seed}`).toBe(0);
    verify(run);
  }
}

test("any path stays within tolerance, speed, acceleration and jerk, and ends on the exact step", () => {
  forAnyPath(
    [0, 80],
    () => {},
    (run) => expect(run.engine.underruns).toBe(0),
  );
});

test("so it does with holds at random instants", () => {
  forAnyPath([1000, 1080], ({ engine, mill }, random) => {
    engine.hold();
    mill.advance(random.scale(1, 400));
    engine.resume();
  });
});

test("so it does when script stalls and the ring runs dry", () => {
  let underruns = 0;
  forAnyPath(
    [2000, 2080],
    ({ mill }, random) => mill.stallScript(random.scale(20, 600)),
    (run) => (underruns += run.engine.underruns),
  );
  expect(underruns).toBeGreaterThan(80);
});

test("so it does when overrides change", () => {
  forAnyPath([3000, 3080], ({ engine, motion }, random) => {
    engine.read();
    if (random.chance(0.7)) motion.override(KIND_FEED, random.between(0.3, 2));
    else motion.override(KIND_RAPID, random.pick([0.25, 0.5, 1]));
  });
});
