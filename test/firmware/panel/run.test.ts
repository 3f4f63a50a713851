import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const SQUARE = ["G21 G90 G54", "M3 S6000", "G1 X20 F600", "Y20", "G55 X0", "Y0", "M5", "M2"];

function ready(lines = SQUARE, file = {}, options = {}) {
  const m = new TestPendant(file, { programs: { "part.nc": lines.join("\n") + "\n" }, ...options });
  m.send("select", { program: "part.nc" });
  return m;
}

describe("START", () => {
  test("runs the selected program from another screen at the second press, and the run screen follows it", () => {
    const m = ready();
    expect(m.shot("run-idle").screen).toMatch(/READY G54 · mm\npart.nc[^]*G21 G90 G54\nM3 S6000\nG1 X20 F600/);
    expect(m.press("JOG").button("start").screen).toContain("part.nc will run from its top");
    expect(m.state).toBe("idle");
    m.button("start");
    m.until(() => m.at[0] > 10);
    m.button("hold");
    const screen = m.shot("run-held").screen;
    expect(screen).toContain(`X ${m.status().work.X.toFixed(3)}`);
    expect(screen).toMatch(/HOLD G54[^]*\n3 G1 X20 F600\nY20\nG55 X0\n/);
    m.button("start").wait();
    expect(m.at).toEqual([0, 0, 0]);
    expect(m.screen).toMatch(/PARTS 1 LAST 0:08/);
  });

  test("says so when no program is selected", () => {
    const m = new TestPendant();
    expect(m.button("start").screen).toContain("No program is selected");
    expect(m.state).toBe("idle");
  });

  test("does not run a program that arrived over the link until somebody selects it", () => {
    const m = ready(SQUARE, { dialect: "fadal2", serial: { baud: 38400, format: "8N1" } });
    m.mill.serial.write(Buffer.from("TA,1\r"));
    m.mill.advance(300);
    m.mill.serial.write(Buffer.from("%\r\nN1 O7\r\nN2 G1 X5. F600.\r\nN3 M2\r\n%\r\n"));
    m.mill.advance(3000);
    expect(m.button("start").screen).toMatch(/O7\S* has just arrived/);
    expect(m.button("start").state).toBe("idle");
    m.soft("SELECT").button("start");
    expect(m.state).toBe("running");
  });

  test("does nothing while something is half typed", () => {
    const m = ready();
    expect(m.press("JOG", "5").button("start").screen).toContain("has not been entered");
    expect(m.state).toBe("idle");
  });

  test("the selection outlasts a power cut, and a button that is down at power-up starts nothing", () => {
    const m = ready();
    m.mill.advance(100);
    m.set("start", true);
    m.powerOn();
    expect(m.screen).toContain("part.nc");
    expect(m.status().state).toBe("idle");
  });
});

describe("the run screen", () => {
  test("shows the modes where the tool is, not where reading has got to", () => {
    const m = ready();
    m.button("start").until(() => m.at[0] > 5);
    expect(m.status().modes).not.toContain("M3");
    expect(m.screen).toMatch(/RUN G54[^]*G54.* M3/);
    m.until(() => m.at[1] === 20 && m.at[0] < 15);
    expect(m.screen).toContain("RUN G55");
  });

  test("makes the machine position or the distance to go large", () => {
    const m = ready(["G10 L2 P1 X-5", "G1 X25 F600", "Y5", "M2"]);
    m.button("start").until(() => m.at[0] > 5);
    const { position } = m.button("hold").status();
    expect(m.soft("POSITION").screen).toContain(`X ${position.X.toFixed(3)}\nWORK ${(position.X + 5).toFixed(3)}`);
    expect(m.soft("POSITION").screen).toContain(`X ${(20 - position.X).toFixed(3)}\n`);
  });

  test("the arrows change the three overrides", () => {
    const m = ready(["M3 S5000", "G1 X100 F600", "M2"]);
    m.button("start").press("DOWN", "DOWN", "RIGHT", "UP", "R", "DOWN");
    expect(m.status().overrides).toEqual({ feed: 0.8, spindle: 1.1, rapid: 0.5 });
    m.mill.advance(500);
    expect(m.shot("run-overrides").screen).toMatch(/F480 S5500 G0 T0\n80% 110% 50%/);
    expect(m.press("F", "0").status().overrides.feed).toBe(1);
  });

  test("single block, coolant and the options work from their keys", () => {
    const m = ready();
    m.soft("SINGLE").soft("COOLANT").soft("OPTIONS").choose("Dry run").shot("run-options").press("3", "BACK");
    expect(m.status().switches).toMatchObject({ singleBlock: true, dryRun: true, blockSkip: true, lockZ: false });
    expect(m.outputs).toEqual(["flood"]);
    expect(m.screen).toContain("SKIP DRY G");
  });

  test("finds the running block far down a long program, after other screens", () => {
    const lines = Array.from({ length: 6000 }, (_, i) => `G1 X${(i + 1) / 100} Y${i % 2 ? 0 : 0.02} F6000`);
    const m = ready(lines);
    m.button("start").press("MENU");
    m.until(() => m.at[0] > 50, 200_000);
    const { line } = m.button("hold").status();
    expect(m.press("RUN").screen).toContain(`\n${line} ${lines[line - 1]}\n${lines[line]}\n`);
  });

  test("a comment with markup and escape codes shows as text", () => {
    const m = ready(["(<b>x</b> \x1b[2J\x07 &amp;)", "M2"]);
    expect(m.screen).toMatch(/\(<b>x<\/b> \S\[2J\S &amp;\)/);
    expect(m.screen).not.toContain("\x1b");
  });

  test.each([
    ["haas", "examples/haas/probe-bore.nc", { units: "inch", axes: { A: {} } }],
    ["haas-lathe", "examples/haas-lathe/handle-stud.nc", { units: "inch", axes: { Y: null } }],
    ["fadal1", "examples/fadal1/flange.nc", { axes: { A: {}, B: {}, C: {} } }],
  ])("shows every axis of a %s machine", (dialect, example, file) => {
    const m = ready([readFileSync(example, "utf8")], { dialect, ...file });
    for (const name of Object.keys(m.status().position))
      expect(m.screen).toMatch(new RegExp(`\\b${name} -?\\d+\\.\\d{3}`));
    expect(m.shot(`run-${dialect}`).screen).toMatch(/^READY (G54|E0) · /);
  });
});

describe("the time left", () => {
  const left = (m) => /LEFT (~?)(\d+):(\d+)/.exec(m.screen).slice(1);
  const example = readFileSync("examples/motor-mount.nc", "utf8");

  /** The worst error of the time shown, over a whole run, as a share of that run. */
  function worstError(m) {
    const shown = [];
    m.button("start");
    while (m.state !== "idle") {
      if (m.state === "held") m.button("start");
      const [, minutes, seconds] = /LEFT \d/.test(m.screen) ? left(m) : [];
      if (seconds) shown.push([m.status().seconds, 60 * minutes + Number(seconds)]);
      m.mill.advance(4000);
    }
    const total = m.status().seconds;
    expect(shown.length).toBeGreaterThan(10);
    return Math.max(...shown.map(([at, seconds]) => Math.abs(total - at - seconds))) / total;
  }

  test("is near after a check, and nearer after a run", () => {
    const m = ready([example]);
    m.do("check", { program: "part.nc" });
    expect(worstError(m)).toBeLessThan(0.06);
    expect(worstError(m)).toBeLessThan(0.03);
  });

  test("is otherwise marked as a guess", () => {
    const m = ready(Array.from({ length: 40 }, (_, i) => `G1 X${i % 2 ? 10 : 20} F1200`));
    m.button("start").mill.advance(10_000);
    const [mark, , seconds] = left(m);
    expect(mark).toBe("~");
    expect(Math.abs(seconds - 11)).toBeLessThan(4);
  });
});

describe("RESET", () => {
  test("holds at once, and asks before it aborts", () => {
    const m = ready();
    m.button("start").until(() => m.at[0] > 5);
    expect(m.press("RESET").shot("abort").screen).toContain("Abort part.nc?");
    expect([m.state, m.outputs]).toEqual(["held", ["spindleOn"]]);
    expect(m.button("start").screen).not.toContain("Abort");
    expect(m.state).toBe("running");
    m.press("RESET", "RESET").wait();
    expect([m.state, m.outputs]).toEqual(["idle", []]);
  });

  test("stops a spindle that was started by hand", () => {
    const m = ready();
    m.press("JOG").soft("SPINDLE").enter("-3000");
    expect(m.outputs).toEqual(["spindleOn", "spindleReverse"]);
    expect(m.press("RESET").outputs).not.toContain("spindleOn");
  });
});

describe("a program's questions", () => {
  test("a number is typed, and only START goes on", () => {
    const m = ready(['#PRINT "HOW FAR"', "#INPUT V1", "#R1=V1", "G1 X+R1 F600.", "M2"], { dialect: "fadal2" });
    m.button("start").wait();
    m.type("12.5").shot("prompt").press("ENTER");
    expect(m.state).toBe("held");
    m.button("start").until(() => m.at[0] === 12.5);
  });

  test("a wrong answer is refused and kept", () => {
    const m = ready(["#INPUT V1", "M2"], { dialect: "fadal2" });
    m.button("start").type("1.2.").button("start");
    expect(m.screen).toContain("1.2. is not a number");
    expect(m.press("DEL").screen).toContain("> 1.2\n");
  });

  test("a tool change shows on every screen", () => {
    const m = ready(["T3 M6", "M2"]);
    m.button("start").wait();
    expect(m.shot("run-tool").screen).toContain("Load tool 3");
    expect(m.press("JOG").screen).toContain("Load tool 3");
  });
});

describe("starting midway", () => {
  test("at a line, after a description and START", () => {
    const m = ready(["G0 Z5", ...SQUARE]);
    m.soft("MIDWAY").shot("midway").choose("At a line").enter("5").wait();
    expect(m.shot("midway-prompt").screen).toContain("To restart at line 5");
    expect(m.at).toEqual([0, 0, 0]);
    m.button("start").until(() => m.at[1] > 5);
    expect(m.at[0]).toBe(20);
  });

  test("after a power cut, once the machine is homed", () => {
    const homing = { max: 0, homing: { direction: "plus" } };
    const m = ready(["G0 X-5 Y-5 Z-5", "G1 X-60 F600", "Y-30", "M2"], { axes: { X: homing, Y: homing, Z: homing } });
    m.press("JOG").soft("HOME").choose("Home all").button("start").wait();
    m.press("RUN")
      .button("start")
      .until(() => m.at[1] < -27);
    m.mill.cutPower();
    m.powerOn();
    expect(m.shot("power-cut").screen).toContain("part.nc was cut short at line 3");
    expect(m.soft("MIDWAY").choose("Where").screen).toContain("Home the machine first");
    m.press("JOG").soft("HOME").choose("Home all").button("start").wait();
    m.press("RUN").soft("MIDWAY").choose("Where").wait();
    m.button("start").wait();
    expect(m.at.map(Math.round)).toEqual([-60, -30, -5]);
  });
});
