import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const LONG = `G1 F3000\n${"X1 Y2\nX2 Y1\n".repeat(1500)}M2\n`;

function machine(text, file = {}, options = {}) {
  const m = new TestPendant(file, { programs: { "a.nc": text }, ...options });
  m.send("select", { program: "a.nc" });
  return m;
}

test("a clean check shows the reach, the time and the tools, and moves nothing", () => {
  const m = machine("T3 M6\nG0 X10 Y0 Z5\nG1 Z-2 F600\nG3 X-10 I-10\nG4 P60\nG0 Z20\nM2\n");
  m.send("setTool", { tool: 3, length: 0, diameter: 6 });
  m.send("setWork", { work: 1, offset: { X: 100 } });
  const { screen } = m.soft("CHECK").shot("check-clean");
  expect(screen).toContain("No errors");
  expect(screen).toContain("X\n-10.000 10.000 90.000 110.000");
  expect(screen).toContain("Y\n0.000 10.000");
  expect(screen).toContain("Z\n-2.000 5.000 -2.000 20.000");
  expect(screen).toMatch(/about 1:0\d[^]*Tools: T3/);
  expect(m.steps).toEqual([0, 0, 0]);
});

test("a lathe's X is a diameter", () => {
  const m = machine("G0 X2. Z0.1\nG1 G98 Z-1. F10.\nM30\n", {
    dialect: "haas-lathe",
    units: "inch",
    axes: { Y: null },
  });
  expect(m.soft("CHECK").shot("check-lathe").screen).toContain("X\n2.0000 2.0000");
});

test("findings are listed, and each is given in full", () => {
  const m = machine("G0 X500\nT7 M6\nG1 X1\nG2 X5 I1 F100\nM2\n").press("MENU").choose("Check");
  expect(m.shot("check-findings").screen).toMatch(/4 findings[^]*past the soft limit[^]*table\./);
  expect(m.press("DOWN").marked).toContain("Line 2: tool 7");
  expect(m.press("END").marked).toContain("Line 4");
});

test("a length offset that was never set is a finding, once, though the tool has a diameter", () => {
  const m = machine("T3 M6\nG0 X5\nG43 H3\nG0 Z5\nZ6\nT4 M6\nG43 H4\nG0 Z5\nM2\n");
  m.send("setTool", { tool: 3, diameter: 6 });
  expect(m.soft("CHECK").screen).toMatch(/2 findings[^]*Line 4: length offset 3[^]*Line 6: tool 4/);
  for (const tool of [3, 4]) m.send("setTool", { tool, length: 0 });
  expect(m.soft("AGAIN").screen).toContain("No errors");
});

test("a long check shows its progress, and can be cancelled", () => {
  const m = machine(LONG, {}, { xs: true }).soft("CHECK");
  m.mill.advance(800);
  expect(m.shot("check-running").screen).toMatch(/Checking a.nc\n[1-9]\d? %/);
  expect(m.soft("CANCEL").screen).toContain("Not checked to its end");
  expect(m.soft("AGAIN").state).toBe("checking");
  expect(m.press("BACK").state).toBe("idle");
});

test("without a program, or during a job, it says why not", () => {
  expect(new TestPendant().soft("CHECK").screen).toContain("No program is selected");
  const m = machine("G1 X50 F600\nM2\n").button("start").press("MENU").choose("Check");
  expect(m.screen).toContain("A job is under way");
  m.press("BACK").wait();
  expect(m.at).toEqual([50, 0, 0]);
});

test("ENTER opens the editor at a finding", () => {
  const m = machine("G0 X1\nG0 X2\nG1 X3\nM2\n").soft("CHECK").press("ENTER");
  expect(m.marked).toContain("G1 X3");
  expect(m.press("BACK").screen).toContain("1 finding");
});
