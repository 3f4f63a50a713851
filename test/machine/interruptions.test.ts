// Seeded jobs, each broken into at random by holds, overrides, the door and jogs away, against the unbroken run.
import { expect, test } from "vitest";
import { faults, limitFaults, polyline, record } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";
import { run } from "../support/path.ts";
import { seeded } from "../support/random.ts";

const RUNS_PER_PROGRAM = 20;

function jobOf(seed) {
  const random = seeded(seed);
  const axis = () => ({ stepsPerUnit: random.pick([160, 400, 533.3]), acceleration: random.scale(400, 2000) });
  const file = { axes: { X: axis(), Y: axis(), Z: axis() }, spindle: { spinUp: 0.05 }, jog: { rate: 6000 } };
  const number = (most) => random.between(-most, most).toFixed(3);
  const blocks = [
    () => `G0 X${number(4)} Y${number(4)} Z${number(2)}`,
    () => `G1 X${number(4)} Y${number(4)} F${Math.round(random.between(1500, 5000))}`,
    () => `G${random.pick([2, 3])} I${random.between(0.3, 1.2).toFixed(3)} Z${number(1)}`,
    () => ["G91 G1", ...Array.from({ length: 12 }, () => `X0.2 Y${number(0.05)}`), "G90"].join("\n"),
    () => `G0 Z1\nG83 X${number(3)} Z-1 R0.5 Q0.8\nG80`,
    () => random.pick(["G4 P0.03", "S9000", "M7"]),
  ];
  const lines = ["M3 S12000 M8 F3000", ...Array.from({ length: 6 }, () => random.pick(blocks)()), "G0 X3 Y3 Z3", "M30"];
  return { file, lines };
}

/** Returns the samples, those of them that belong on the program's path, and what was done. */
function brokenRun(machine, lines, random) {
  const { mill, mechanics } = machine;
  const samples = record(mill);
  const away = [];
  const done = [];
  const pulse = (name) => {
    machine.set(name, true);
    mill.advance(random.scale(1, 150));
    machine.set(name, false);
  };
  const holds = { command: () => machine.send("hold"), button: () => pulse("hold"), door: () => pulse("door") };
  const hold = () => {
    const how = random.pick(Object.keys(holds));
    holds[how]();
    const held = machine.wait().state === "held";
    if (held) done.push(how);
    return held;
  };

  machine.begin(...lines);
  for (let events = 0; events < 4 && !machine.settle(random.scale(10, 400)); events++) {
    if (random.chance(0.4)) {
      const factor = (most) => random.between(0.4, most);
      machine.send("override", { feed: factor(2), rapid: factor(1), spindle: factor(1.5) });
      done.push("override");
    }
    if (random.chance(0.2) || !hold()) continue;
    const [from, { steps }] = [samples.length, machine];
    const jogs = random.chance(0.5);
    if (jogs) {
      machine.do("jog", { by: { Z: random.between(0.5, 3) } });
      machine.send("jog", { by: { X: random.between(-3, 3), Y: random.between(-3, 3) } });
      if (random.chance(0.3) && !machine.settle(30)) machine.send("cancelJog");
      machine.wait();
      done.push("away");
    }
    machine.send("start");
    if (jogs && random.chance(0.3) && !mill.advanceUntil(() => machine.state !== "resuming", random.between(1, 150))) {
      machine.send("hold");
      machine.wait();
      machine.send("start");
    }
    machine.until(() => machine.state !== "resuming");
    if (!jogs) continue;
    expect(machine.steps).toEqual(steps);
    away.push([from, samples.length]);
  }
  expect(machine.wait()).toMatchObject({ state: "idle", counters: { parts: 1 } });
  expect([mechanics.directionViolations, mill.flashWritesInMotion]).toEqual([0, []]);
  return { samples, done, onPath: samples.filter((_, ms) => !away.some(([from, to]) => ms >= from && ms < to)) };
}

function judge(firstSeed, programs, runs, xs) {
  const counts = { override: 0, command: 0, button: 0, door: 0, away: 0 };
  for (let program = firstSeed; program < firstSeed + programs; program++) {
    const { file, lines } = jobOf(program);
    const path = polyline(new Float64Array(6), run("grbl", ...lines).moves);
    const whole = new TestMachine(file);
    whole.run(...lines);
    for (let seed = program * runs; seed < (program + 1) * runs; seed++) {
      const machine = new TestMachine(file, { xs, without: seed % 2 ? ["card"] : [] });
      const { samples, onPath, done } = brokenRun(machine, lines, seeded(1e6 + seed));
      const found = [...faults(onPath, path, whole.mill.machine), ...limitFaults(samples, whole.mill.machine)];
      expect({ seed, steps: machine.steps, found }).toEqual({ seed, steps: whole.steps, found: [] });
      for (const what of done) counts[what]++;
    }
  }
  return counts;
}

test.each([0, 10, 20, 30, 40])(
  "200 broken runs from program %s keep to the path and the limits, and end on the same step",
  (first) => {
    const counts = judge(first, 10, RUNS_PER_PROGRAM, false);
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(100);
  },
  300_000,
);

test("so do 10 on XS", () => {
  expect(Math.min(...Object.values(judge(50, 5, 2, true)))).toBeGreaterThan(0);
}, 300_000);
