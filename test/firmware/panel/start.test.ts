// What START may set going: only what somebody at the pendant has picked, and has been told about.
import { describe, expect, test } from "vitest";
import { TestMachine } from "../../support/machine.ts";
import { TestPendant } from "../../support/pendant.ts";

const programs = { "a.nc": "O1\nG1 X5. F600.\nM30\n", "b.nc": "O2\nG1 Y5. F600.\nM30\n" };
const FADAL = { dialect: "fadal2", serial: { baud: 38400, format: "8N1" } };

function typeAtPort(m, line) {
  m.mill.serial.write(Buffer.from(`${line}\r`));
  m.mill.advance(400);
}

describe("with a pendant in the machine file, and none plugged in", () => {
  const pressStart = (m) => TestPendant.prototype.button.call(m, "start").wait();

  test("START runs nothing that a port has selected, before or after a power cut", () => {
    const m = new TestMachine(FADAL, { programs });
    typeAtPort(m, "PR,2");
    expect(pressStart(m).selected).toBe("b.nc");
    m.send("select", { program: "a.nc" });
    pressStart(m);
    m.powerOn();
    expect(pressStart(m).selected).toBe("a.nc");
    expect(m.at).toEqual([0, 0, 0]);
    expect(m.mill.pendant.lines().join(" ")).toContain("Press any key");
  });

  test("START goes on from a hold, and the service port hears why it cannot", () => {
    const m = new TestMachine({}, { programs });
    m.run("M0", "G0 X1");
    m.set("door", true);
    m.mill.advance(100);
    pressStart(m);
    expect(m.send("messages").messages.at(-1)?.text).toMatch(/door/);
    m.set("door", false);
    m.mill.advance(100);
    pressStart(m);
    expect(m.at).toEqual([1, 0, 0]);
  });
});

test("PR on the port does not change what START runs without a question", () => {
  const m = new TestPendant(FADAL, { programs }).press("PROG", "ENTER", "RUN");
  typeAtPort(m, "PR,2");
  expect(m.button("start").screen).toMatch(/b\.nc has/);
  expect([m.wait().state, m.at]).toEqual(["idle", [0, 0, 0]]);
});

function ready(text = programs["a.nc"], file = {}) {
  const m = new TestPendant(file, { programs: { ...programs, "a.nc": text } });
  m.send("select", { program: "a.nc" });
  return m;
}

test.each([
  ["At a line", "1"],
  ["At a line", "3"],
  ["At a tool", "2"],
])("MIDWAY %s %s, before the first move, still waits for START", (item, typed) => {
  const m = ready("T2 M6\nM3 S1000\nG1 X5 F600\nM2\n", { toolChange: { position: { Z: 20 } } });
  if (typed === "3") m.store("a.nc", "G21\nM3 S1000\nG1 X5 F600\nM2\n");
  m.soft("MIDWAY").choose(item).enter(typed);
  expect([m.wait().state, m.at, m.outputs]).toEqual(["held", [0, 0, 0], []]);
  m.finish();
  expect(m.at[0]).toBe(5);
});

test("RESET takes back a move that waits for START, and a question for the spindle's speed", () => {
  const m = new TestPendant().press("JOG").soft("GO TO").press("ENTER", "RESET").button("start");
  expect([m.wait().state, m.at]).toEqual(["idle", [0, 0, 0]]);
  m.press("JOG").soft("SPINDLE").type("900").press("RESET", "ENTER").wait();
  expect(m.outputs).toEqual([]);
});

test("dry run and the lock-outs are named before START on a page that does not show them", () => {
  const m = ready();
  m.send("switch", { dryRun: true, lockZ: true });
  expect(m.press("MDI").screen).toContain("DRY NO-Z");
  expect(m.press("PROG").button("start").screen).toMatch(/a\.nc will run[^]*Dry run, Lock Z/);
  expect(m.state).toBe("idle");
});

test("CHECK runs at once only the program that it found sound", () => {
  const m = ready("G0 X1\nG0 X999\n").soft("CHECK");
  m.wait();
  expect(m.button("start").screen).toContain("a.nc will run");
  m.press("BACK").send("select", { program: "b.nc" });
  m.soft("AGAIN").wait();
  m.send("select", { program: "a.nc" });
  expect(m.button("start").screen).toContain("a.nc will run");
  expect(m.at).toEqual([0, 0, 0]);
});

test("GO TO and a tool change promise no rise where Z has no top", () => {
  const m = new TestPendant({ axes: { Z: { min: undefined, max: undefined } } });
  const words = () => m.screen.replaceAll("\n", " ");
  m.press("JOG").soft("GO TO").press("ENTER");
  expect(words()).toContain("Jog the tool clear first");
  m.press("JOG", "ENTER").choose("Set tools").soft("BEGIN");
  expect(words()).toContain("Jog the tool clear first");
});

test("SET on the JOG page says which tool length it counted", () => {
  const m = new TestPendant({ dialect: "haas" });
  m.send("setTool", { tool: 1, length: -30 });
  m.begin("T1 M6", "M30");
  m.finish();
  expect(m.press("JOG", "Z").soft("SET Z").press("ENTER").screen).toContain("T1's length");
});
