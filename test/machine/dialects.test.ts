// Restarts, checkpoints, holds and jogs away in the dialects of the mills, against each one's unbroken run.
import { describe, expect, test } from "vitest";
import { limitFaults, record, stray } from "../support/judge.ts";
import { TestMachine } from "../support/machine.ts";
import { seeded } from "../support/random.ts";

/** Each has two tools, and feeds only below work Z0. */
const PROGRAMS = {
  fadal1: `O1
L100
G91 G1 Z-0.5 F4000. G90
L9801 R0+4000. R1+0.25 R2+5.
M17
M30
M6 T1
G0 G90 S6000 M3 E1 X0 Y0
H1 Z2.5 M8
G1 Z0 F4000.
L102
G0 Z2.5
X-7.5 Y-2.5
G1 Z-1.
G41 X-5. Y0
Y2.5
G2 X-2.5 Y5. I2.5
G1 G40 X0 Y7.5
G0 Z2.5
M6 T2
S4000 M3 X5. Y0
H2 Z2.5
G83 G99 R0+1.25 Z-2. Q1.75 F4000. X5.
L9303 R0-5. R1+0 R2+120.
G80
M2`,
  fadal2: `O1
T1 M6
G0 G90 E1 X2.5 Y7.5 S6000 M3
G43 H1 D1 Z2.5 M8
G1 Z-0.75 F4000.
L9801 R0+4000. R1+0.25 R2+5.
G41 X5. Y0
X10.
G3 X12.5 Y2.5 J2.5
G1 G40 X12.5 Y7.5
G0 Z2.5
T2 M6
G0 X-5. Y2.5 S4000 M3
G43 H2 Z2.5
G81 G98 R0+1.25 Z-1.5 F4000. X-5.
M98 P2 L2
G80
M30
O2
G91 Y2.5 X0.75
G90
M99`,
  haas: `O1
G20 G90 G54
T1 M6
G0 X.1 Y.3 S6000 M3
G43 H1 Z.1 M8
G13 Z-.03 I.06 K.14 Q.04 D1 F200.
G0 Z.1
X-.3 Y-.1
G1 Z-.04
G41 D1 X-.2 Y0
Y.1
G2 X-.1 Y.2 I.1
G1 G40 X0 Y.3
G0 Z.1
T2 M6
G0 X.3 Y.1 S4000 M3
G43 H2 Z.1
G83 G99 R.05 Z-.08 Q.07 F200.
M97 P100 L2
G80
M30
N100 G91 Y.1 X.03
G90
M99`,
  techno: `G70 G90
G0 Z0.2
M6 T1
S12000 M3
G0 X0.1 Y0.15 Z0.1
G83 X0.1 Y0.15 Z0.18 Z0.12 Z0.04 F200
Y0.25
G80
G0 Z0.2
M6 T2
G0 X-0.2 Y0.3 Z0.1
G1 Z-0.04 F200
X0
G2 X0.1 Y0.2 I0 J-0.1
G0 X0.3 Y0 Z0.2
M30`,
  mx4: `G20 G17 G40 G49 G54 G90
T1 M06
G43 H01 G00 Z3.
S60 M03
G60 X4. Y2.
G01 Z-1. F4000.
G00 Z3.
T2 M06
S50 M03
G00 X-4. Y-1.
G43 H02 Z3.
G01 Z-1.
G41 D02 X0. Y1.
Y4.
G02 X2. Y6. I2.
G01 X5.
G40 X8. Y9.
G00 Z3. M05
M02`,
};
const WORK_Z = -15;
/** Between samples of a run and chords through another's, at up to 100 mm/s. */
const NEAR_MM = 0.02;

function millFor(dialect, options = {}) {
  const file = { dialect, axes: { Y: { maxRate: 4000 }, Z: { max: 1 } }, spindle: { spinUp: 0.02, spinDown: 0.02 } };
  const machine = new TestMachine(
    { ...file, jog: { rate: 6000 }, settings: dialect === "haas" ? { 9: "INCH" } : {} },
    { programs: { "main.nc": `${PROGRAMS[dialect]}\n` }, ...options },
  );
  for (const tool of [1, 2]) machine.send("setTool", { tool, length: 0, diameter: 2.54 / tool });
  machine.send("setWork", { work: dialect === "techno" ? undefined : 1, offset: { X: 3, Y: -2, Z: WORK_Z } });
  return machine;
}

const inWork = (samples) => samples.filter(([, , z]) => z < WORK_Z - NEAR_MM);

describe.each(Object.keys(PROGRAMS))("in %s", (dialect) => {
  const lines = PROGRAMS[dialect].split("\n");
  const whole = millFor(dialect);
  const path = record(whole.mill);
  whole.send("run", { program: "main.nc" });
  const end = whole.finish();

  /** Sees the job out, and checks that it cuts just what the whole run does from some place on. Returns that share. */
  function expectRest(machine) {
    const samples = record(machine.mill);
    const dry = [];
    do {
      if (machine.state === "held") machine.send("start");
      machine.mill.advance(1);
      machine.until(() => {
        const { mechanics } = machine;
        if (mechanics.position(2) < WORK_Z - NEAR_MM && !mechanics.outputs.has("spindleOn")) dry.push(machine.at);
        return ["held", "idle", "alarm"].includes(machine.state);
      });
    } while (machine.state === "held");
    expect([machine.status().alarm, dry[0]]).toEqual([undefined, undefined]);
    const cut = inWork(samples);
    if (cut.length === 0) return 0;
    // The way in is straight down, so the path begins where X or Y first moves, or Z first rises.
    const begin = cut.findIndex(([x, y, z], ms) => ms && (x !== cut[0][0] || y !== cut[0][1] || z > cut[ms - 1][2]));
    expect(stray(cut.slice(begin - 1), path, NEAR_MM)).toBeUndefined();
    // Read backward, the whole run leaves this one's path only where this one began.
    const back = inWork(path).reverse();
    const left = back.indexOf(stray(back, samples.slice().reverse(), NEAR_MM));
    const joined = cut[begin - 1];
    if (left >= 0) expect(stray([joined], [...back.slice(0, left + 1)].reverse().slice(0, 400), 0.2)).toBeUndefined();
    expect(machine.steps).toEqual(whole.steps);
    return left < 0 ? 1 : left / back.length;
  }

  test("the unbroken run cuts, and ends", () => {
    expect([end.alarm, end.state, end.tool, inWork(path).length > 100]).toEqual([undefined, "idle", 2, true]);
  });

  test("a restart at each line cuts the rest of the path", () => {
    const first = dialect === "fadal1" ? 7 : 1;
    const last = lines.findLastIndex((line) => /^M(30|0?2)$/.test(line));
    let share = 1;
    for (let fromLine = first; fromLine <= last; fromLine++) {
      const machine = millFor(dialect);
      machine.send("run", { program: "main.nc", fromLine });
      const rest = expectRest(machine);
      if (fromLine === first) expect(rest).toBe(1);
      expect(rest, `line ${fromLine}`).toBeLessThanOrEqual(share + 0.02);
      share = rest;
    }
    expect(share).toBe(0);
  });

  test("a restart at a tool, or at its line, asks for that tool alone, even if it is loaded", () => {
    const fromLine = 1 + lines.findIndex((line) => /T2/.test(line));
    for (const [from, tools] of [
      [{ fromLine }, [2]],
      [{ fromTool: 2 }, [2]],
      [{ fromTool: 1 }, [1, 2]],
    ]) {
      const machine = millFor(dialect);
      machine.send("mdi", { text: "T1 M6" });
      machine.finish();
      machine.send("run", { program: "main.nc", ...from });
      const asked = [];
      for (let status; (status = machine.wait()).state === "held"; machine.send("start")) {
        asked.push(status.prompt.tool);
        expect(status.prompt.text).not.toContain("Reading line");
      }
      expect([asked.filter(Boolean), machine.steps]).toEqual([tools, whole.steps]);
    }
  });

  test("a checkpoint leads back to the path, also after a jog at a tool change", () => {
    const depths = inWork(path).length;
    for (const share of [0.1, 0.4, 0.7, 0.9]) {
      const machine = millFor(dialect);
      machine.send("run", { program: "main.nc" });
      let leftMs = share * depths;
      const samples = record(machine.mill);
      while (leftMs > 0) {
        if (machine.state === "held") {
          machine.do("jog", { by: { Z: 0.5 } });
          machine.send("start");
        }
        machine.mill.advance(1);
        leftMs -= inWork(samples.slice(-1)).length;
      }
      machine.do("abort");
      machine.do("jog", { by: { Z: 10 } });
      machine.send("resumeCheckpoint");
      expect(expectRest(machine), `at ${share}`).toBeGreaterThan(0.98 - share - 0.1);
    }
  });

  test.each([false, true])("holds, the door and jogs away leave the path and its end as they were (XS: %s)", (xs) => {
    let jogs = 0;
    for (let seed = 0; seed < (xs ? 1 : 4); seed++) {
      const random = seeded(seed);
      const machine = millFor(dialect, { xs });
      const samples = record(machine.mill);
      const away = [];
      machine.send("run", { program: "main.nc" });
      while (!machine.settle(random.scale(100, 900)) || machine.state === "held") {
        if (machine.state !== "held") {
          machine.set(random.pick(["hold", "door"]), true);
          machine.wait();
          for (const name of ["hold", "door"]) machine.set(name, false);
          machine.mill.advance(20);
        }
        const { prompt } = machine.status();
        if (!prompt) break;
        const from = samples.length;
        const jogging = prompt.reason !== "tool" && random.chance(0.6);
        if (jogging) for (const by of [{ Z: 3 }, { X: random.between(-3, 3), Y: 1 }]) machine.do("jog", { by });
        machine.send("start");
        machine.until(() => machine.state !== "resuming");
        if (jogging) jogs += away.push([from, samples.length]);
      }
      const cut = inWork(samples.filter((_, ms) => !away.some(([from, to]) => ms >= from && ms < to)));
      expect({
        seed,
        steps: machine.steps,
        off: [stray(cut, path, NEAR_MM), stray(inWork(path), samples, NEAR_MM)],
        faults: limitFaults(samples, machine.mill.machine),
      }).toEqual({ seed, steps: whole.steps, off: [undefined, undefined], faults: [] });
    }
    expect(jogs).toBeGreaterThan(0);
  });

  test("a longer tool that is touched off at its change does not go down to the old one's place", () => {
    const machine = millFor(dialect);
    machine.do("run", { program: "main.nc" });
    expect(machine.do("start").prompt.tool).toBe(2);
    for (const by of [{ Z: 30 }, { X: -5 }]) machine.do("jog", { by });
    machine.send("setWork", { work: dialect === "techno" ? undefined : 1, offset: { Z: WORK_Z + 9 } });
    const samples = record(machine.mill);
    expect(machine.finish().state).toBe("idle");
    const lowest = (points) => Math.min(...points.map(([, , z]) => z));
    const cutting = samples
      .filter(([, , z]) => z < WORK_Z + 9 - NEAR_MM)
      .map(([x, y, z, ...more]) => [x, y, z - 9, ...more]);
    expect([lowest(cutting) < WORK_Z, stray(cutting, path, NEAR_MM)]).toEqual([true, undefined]);
  });
});
