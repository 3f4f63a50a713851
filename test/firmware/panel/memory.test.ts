// The panel on XS beside the fullest tables. Running out of memory stops the firmware, and with it the test.
import { expect, test } from "vitest";
import { Tables } from "../../../firmware/machining/tables.ts";
import { StoredTables } from "../../../firmware/storage/tables.ts";
import { TestPendant } from "../../support/pendant.ts";

const SLOW = { timeout: 60_000 };
const LOCALS = ["#12=.2", "#23=.3", "#33=.4"];
/** It cuts a compensated path nine calls deep. */
const DEEP = [
  ...[...LOCALS, "G65 P2 A1.", "M30", "O2", ...LOCALS, "IF [#1 LT 9] THEN G65 P2 A[#1+1]"],
  ...["G41 D1 G1 X10. Y0 F10.", "#2=0", "WHILE [#2 LT 40] DO1", "#2=#2+1", "X[10*COS[#2]] Y[10*SIN[#2]]", "END1"],
  ...["G40 X0 Y0", "M99", ""],
].join("\n");

function fullest(options) {
  const tables = new Tables();
  tables.set("toolLength", 1, 1);
  expect(() => {
    for (let index = 0; index < 10_000; index++) tables.set(`column${Math.floor(index / 200)}`, index % 200, index / 7);
  }).toThrow(/is full/);
  const prepare = (mill) =>
    new StoredTables(mill.flash.boardEnd({ alive: () => true, writing: (_, bytes) => bytes })).save(tables);
  const m = new TestPendant({ dialect: "haas" }, { programs: { "a.nc": DEEP }, prepare, ...options });
  m.mill.advance(700);
  m.send("select", { program: "a.nc" });
  return m;
}

test.each([
  ["on top", () => {}],
  ["under a question", (m) => m.button("start")],
])("a plot that is being stepped, %s, gives its memory up to a check from a port", SLOW, (_, cover) => {
  const m = fullest({ xs: true }).press("MENU", "3");
  m.mill.advance(4000);
  m.soft("STEP").soft("STEP").mill.advance(1000);
  cover(m);
  expect(m.do("check", { program: "a.nc" }).state).toBe("idle");
});

test("a check from a port cancels the teaching of a block", () => {
  const m = new TestPendant({}, { xs: true, programs: { "a.nc": "G0 X1\nX2\n".repeat(400) } });
  m.press("PROG").soft("EDIT").press("END", "F6", "F6").soft("TEACH").hold("F1", 25);
  m.do("check", { program: "a.nc" });
  expect(m.screen).toContain("Teaching was cancelled");
});

test("beside full tables and a hungry job every page opens, and the editor says why it does not", SLOW, () => {
  const m = fullest({ xs: true }).button("start");
  m.mill.advance(1000);
  m.press("OFFSET", "OFFSET", "MDI", "JOG", "HELP");
  for (const item of "2345678901") m.press("MENU", item);
  m.type("MU").press("ENTER", "ENTER", "ENTER").enter("PR").soft("EDIT");
  expect(m.screen).toContain("too little memory");
  expect(m.state).toBe("running");
});

test("nor does an editor that was open before the job renumber there", () => {
  const m = fullest({ programs: { "a.nc": "N1 G0 X1.\n" } });
  m.press("PROG").soft("EDIT").run("M0");
  expect(m.press("F6", "F6").soft("RENUMBER").screen).toContain("too little memory");
});

test("screens do not pile up without end, and an alarm still comes to the top", () => {
  const m = new TestPendant({ axes: { X: { homing: {} } } });
  for (let round = 0; round < 6; round++) {
    m.send("emergencyStop");
    m.mill.advance(200);
    expect(m.screen).toContain("Emergency stop");
    m.press("RESET").soft("JOG");
    if (m.screen.includes("Too many")) return;
    m.press("ENTER");
  }
  expect(m.screen).toContain("Too many");
});
