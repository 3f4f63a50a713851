import { describe, expect, test } from "vitest";
import { KIND_FEED, KIND_RAPID } from "../../../firmware/motion/engine.ts";
import { faults, peaks, polyline, stray } from "../../support/judge.ts";
import { arc, BENCH, line, rapid, rig } from "./rig.ts";

const STEP = 1 / 800;
const visits = (run, x, y, z) => run.samples.some((at) => Math.hypot(at[0] - x, at[1] - y, at[2] - z) < STEP / 2);

describe("speed", () => {
  test("a long line takes its length over its feed, and the time of one ramp", () => {
    expect(rig([line([100, 0, 0], 3000)]).finish()).toBeCloseTo(2 + 50 / 500, 1);
  });

  test("the slowest axis sets a rapid's speed and acceleration", () => {
    const run = rig([rapid([100, 0, -100])]);
    expect(run.finish()).toBeCloseTo(2 + 50 / 300, 1);
    expect(peaks(run.samples, run.mill.machine).speed).toBeGreaterThan(0.99);
  });

  test("speed rises evenly, not in stairs: the position keeps to a·t²/2 within a step", () => {
    const run = rig([rapid([100, 0, 0])]);
    run.finish();
    const ramp = run.samples.map((at, ms) => ({ x: at[0], t: ms / 1000 })).filter(({ x }) => x > 0 && x < 9.5);
    const last = ramp.at(-1);
    const start = last.t - Math.sqrt((2 * last.x) / 500);
    expect(ramp.length).toBeGreaterThan(180);
    expect(Math.max(...ramp.map(({ x, t }) => Math.abs(x - 250 * (t - start) ** 2)))).toBeLessThan(1.1 * STEP);
  });

  test("a feed counts along X, Y and Z, or in degrees when only a rotary axis moves", () => {
    const machine = { ...BENCH, axes: { ...BENCH.axes, A: { stepsPerUnit: 100, maxRate: 30000, acceleration: 5000 } } };
    expect(rig([line([10, 0, 0, 360], 300)], machine).finish()).toBeCloseTo(2.04, 1);
    expect(rig([line([0, 0, 0, 90], 1800)], machine).finish()).toBeCloseTo(3, 1);
  });

  test("four axes reach 100,000 steps a second together, and lose none", () => {
    const axis = { stepsPerUnit: 1000, maxRate: 6000, acceleration: 1000, min: -500, max: 500 };
    const run = rig([rapid([100, 100, -100, 100])], { axes: { X: axis, Y: axis, Z: axis, A: axis } });
    run.finish();
    expect(run.faults()).toEqual([]);
    expect(run.samples[800].map((at, k) => Math.round(Math.abs(at - run.samples[300][k]) * 200) * 10)).toEqual([
      100_000, 100_000, 100_000, 100_000, 0, 0,
    ]);
  });

  test("rounded chords of 0.08 mm reach the programmed feed", () => {
    const round = (value) => Number(value.toFixed(3));
    const chords = Array.from({ length: 2000 }, (_, i) => (i + 1) * 0.004);
    const run = rig(
      chords.map((angle) => line([round(20 * Math.sin(angle)), round(20 - 20 * Math.cos(angle)), 0], 3000)),
    );
    expect(run.finish()).toBeLessThan(160 / 50 + 0.12);
    expect(run.faults()).toEqual([]);
  });
});

describe("corners", () => {
  const corner = (fields = {}) => rig([line([10, 0, 0], 3000, fields), line([10, 10, 0], 3000, fields)]);

  test("a corner is rounded, by the tolerance and no more", () => {
    const run = corner();
    run.finish();
    expect(run.faults()).toEqual([]);
    expect(run.faults(0.007)).toContainEqual("never reached 10,0,0,0,0,0");
  });

  test("an exact stop goes to the very corner, and takes longer", () => {
    const run = corner({ exactStop: true });
    expect(run.finish()).toBeGreaterThan(corner().finish());
    expect(visits(run, 10, 0, 0)).toBe(true);
  });

  test("a program's own tolerance replaces the machine's", () => {
    const run = corner({ toleranceMm: 0.5 });
    expect(run.finish()).toBeLessThan(corner().finish() - 0.03);
    expect(run.faults(0.5)).toEqual([]);
  });

  test("a plunge that turns back reaches its full depth", () => {
    const run = rig([line([0, 0, -3], 600), rapid([0, 0, 2])]);
    run.finish();
    expect(run.mill.mechanics.extent(2)[0]).toBe(-2400);
  });

  test("at a slow feed a corner gives up only what the speed needs", () => {
    const run = rig([line([1, 0, 0], 30), line([1, 1, 0], 30)]);
    run.finish();
    expect(run.faults(0.001)).toEqual([]);
  });
});

test("the programmed end of the move that the tool is in is known, however far reading has gone", () => {
  const moves = Array.from({ length: 400 }, (_, i) => line([0.7 * (i + 1), i % 2, -0.001 * i], 6000));
  const run = rig(moves);
  for (run.mill.advance(20); !run.done; run.mill.advance(250)) {
    const { serial } = run.engine;
    expect(Array.from(run.motion.targets.of(serial))).toEqual(Array.from(moves[serial - 1].to, Math.fround));
  }
  expect(run.motion.targets.of(1)).toBeUndefined();
});

describe("arcs", () => {
  test.each(["XY", "ZX", "YZ"])("a helix in %s keeps within a step of its circle, whatever the tolerance", (plane) => {
    const run = rig([arc([0, 0, 0], plane, 30, 0, 5 * Math.PI, 2400, [3, 3, 3])], { ...BENCH, tolerance: 0.2 });
    expect(run.finish()).toBeCloseTo((150 * Math.PI) / 40 + 0.1, 1);
    expect(run.faults(0)).toEqual([]);
  });

  test("a small circle slows to what the axes can turn", () => {
    const run = rig([arc([0, 0, 0], "XY", 1, 0, 20 * Math.PI, 6000)]);
    expect(run.finish()).toBeLessThan(((20 * Math.PI) / Math.sqrt(500)) * 1.05);
    expect(run.faults()).toEqual([]);
  });
});

describe("holds and overrides", () => {
  test("a raised override that the tool overtakes, while script speeds up the ring, is still met on a ramp", () => {
    const run = rig([line([60, 0, 0], 1200)]);
    run.mill.advance(500);
    run.engine.read();
    const { retime } = run.engine;
    // The segments that the tool has entered meanwhile can no longer be changed.
    run.engine.retime = (back, ...speeds) => back < run.engine.queued - 2 && retime.call(run.engine, back, ...speeds);
    run.motion.override(KIND_FEED, 2);
    run.finish();
    expect(run.faults()).toEqual([]);
  });

  function cruising(move = line([300, 0, 0], 3000)) {
    const run = rig([move]);
    run.mill.advance(500);
    run.engine.read();
    return run;
  }

  test("a hold brakes at the axis's limit, and the tool stays until it is resumed", () => {
    const run = cruising();
    const from = run.mill.mechanics.steps(0);
    run.engine.hold();
    run.mill.advance(1000);
    expect((run.mill.mechanics.steps(0) - from) * STEP).toBeCloseTo(50 ** 2 / 1000, 1);
    expect(run.mill.mechanics.lastStepMs).toBeLessThan(605);
    run.engine.resume();
    run.finish();
    expect(run.faults()).toEqual([]);
  });

  test("when script is stuck, the tool brakes by itself and counts an underrun", () => {
    const run = cruising();
    run.mill.stallScript(2000);
    run.mill.advance(1000);
    expect(run.mill.mechanics.lastStepMs).toBeLessThan(750);
    run.finish();
    expect(run.faults()).toEqual([]);
    expect(run.engine.underruns).toBe(1);
  });

  test("a pause of 35 ms, at any moment, goes unnoticed", () => {
    const run = cruising();
    for (let ms = 50; ms < 100; ms++) {
      run.mill.stallScript(35);
      run.mill.advance(ms);
    }
    run.finish();
    expect(run.engine.underruns).toBe(0);
  });

  test.each([0.5, 1.5])("a feed override of %d acts within 40 ms, though the ring holds more", (factor) => {
    const run = cruising();
    run.motion.override(KIND_FEED, factor);
    run.mill.advance(40);
    expect(Math.abs(run.speed() - 50)).toBeGreaterThan(4);
    run.mill.advance(200);
    expect(run.speed()).toBeCloseTo(50 * factor, 0);
  });

  test("each override leaves the other kind of move alone, and a fixed feed ignores both", () => {
    for (const [move, kind, speed] of [
      [rapid([300, 0, 0]), KIND_FEED, 100],
      [line([300, 0, 0], 3000), KIND_RAPID, 50],
      [line([300, 0, 0], 3000, { fixedFeed: true }), KIND_FEED, 50],
    ]) {
      const run = cruising(move);
      run.motion.override(kind, 0.5);
      run.mill.advance(300);
      expect(run.speed()).toBeCloseTo(speed, 0);
    }
  });
});

describe("jerk", () => {
  const axes = Object.fromEntries(Object.entries(BENCH.axes).map(([name, axis]) => [name, { ...axis, jerk: 8000 }]));
  const moves = () => [rapid([60, 0, 0]), line([60, 30, 0], 3000), line([60, 30, -2], 1500), rapid([60, 30, 1])];

  test("a path that breaks the limit without it keeps to it with it, through a hold and an override", () => {
    const free = rig(moves());
    const limited = rig(moves(), { ...BENCH, axes });
    for (const run of [free, limited]) {
      run.mill.advance(150);
      run.engine.hold();
      run.mill.advance(100);
      run.engine.resume();
      run.mill.advance(1900);
      run.engine.read();
      run.motion.override(KIND_FEED, 0.3);
      run.finish();
    }
    expect(peaks(free.samples, limited.mill.machine).jerk).toBeGreaterThan(2);
    expect(peaks(limited.samples, limited.mill.machine).jerk).toBeGreaterThan(0.5);
    expect(limited.faults()).toEqual([]);
    expect(limited.mill.mechanics.extent(2)[0]).toBe(-1600);
  });

  test("a limit that is high for the tolerance costs no acceleration", () => {
    const run = rig([rapid([60, 0, 0])], { ...BENCH, axes: { ...BENCH.axes, X: { ...axes.X, jerk: 100_000 } } });
    expect(run.finish()).toBeCloseTo(0.6 + 0.2 + 0.01, 1);
    expect(peaks(run.samples, run.mill.machine).acceleration).toBeGreaterThan(0.98);
  });
});

test("the judge sees each kind of fault", () => {
  const moves = [rapid([20, 0, 0]), rapid([20, 20, 0])];
  const run = rig(moves);
  run.finish();
  const path = polyline([0, 0, 0, 0, 0, 0], moves);
  const { machine } = run.mill;
  const slow = {
    ...machine,
    axes: machine.axes.map((axis) => axis && { ...axis, maxUnitsPerSecond: 90, unitsPerSecond2: 470 }),
  };
  expect(faults(run.samples, path, slow).map((fault) => fault.split(" ")[0])).toEqual(["speed", "acceleration"]);
  expect(faults(run.samples, [path[0], path[1], [20, 20.002, 0, 0, 0, 0]], machine)).toEqual([
    expect.stringMatching(/^ended at/),
  ]);
  expect(stray(run.samples, [path[0], path[2]], 0.02)).toBeDefined();
});
