import { expect, test } from "vitest";
import { chords, MACHINE } from "../../../bench/programs.ts";
import { TestPendant } from "../../support/pendant.ts";

const SEVEN = "N1O7\nN2G90G0X1.\nN3Y2.\nN4X3.\nN5M2\n";

function machine(file = {}, options = {}) {
  const m = new TestPendant({ dialect: "fadal2", ...file }, { programs: { "O7.nc": SEVEN }, ...options });
  return m.press("MENU").type("PR,7").press("ENTER");
}

test("a command is typed straight from the menu, and AU waits for START", () => {
  const m = machine({}, { xs: true })
    .enter("TO,1,6.,-20.")
    .enter("CH,3")
    .enter("Y4.")
    .enter("LI")
    .enter("XX")
    .enter("AU,,3");
  expect(m.shot("command").screen).toMatch(/NOW N3Y4\.[^]*N5M2\n> XX\nERROR: There is no such[^]*WAITING/);
  expect([m.state, m.at]).toEqual(["held", [0, 0, 0]]);
  m.button("start").wait();
  expect(m.at).toEqual([1, 4, 0]);
  expect(m.screen).not.toContain("Command line");
});

test("long output comes a page at a time, and scrolls back", () => {
  const m = machine().press("HELP");
  expect(m.shot("command-mu").screen).toMatch(/> MU\nAU,from,to[^]*ENTER shows more/);
  expect(m.press("ENTER").screen).not.toContain("AU,from");
  expect(m.press("HOME").screen).toContain("AU,from");
  expect(m.soft("MANUAL").screen).toContain("ENTER NEXT COMMAND");
});

test("the commands of a screen open it", () => {
  const m = machine();
  const screens = {
    DR: /Plot/,
    DTT: /life/i,
    DV: /Variables/,
    SETP: /Settings/,
    LE: /TEACH/,
    PA: /N2G90G0X1/,
    DI: /Inputs/,
    DT: /Tool/,
    DF: /E1/,
    UT: /Guides/,
    MD: /MDI/,
    PR: /Programs/,
    "JY-": /Jog/,
  };
  for (const [command, title] of Object.entries(screens)) {
    const { screen } = m.enter(command);
    expect(screen).toMatch(title);
    expect(screen).not.toContain("Command line");
    if (command === "JY-") m.press("JOG+").wait();
    expect(m.press("BACK").screen).toContain("Command line");
  }
  expect(m.at).toEqual([0, 0.1, 0]);
});

test("leaving takes back an HO, and the key switch holds", () => {
  const m = machine().enter("HO");
  expect(m.state).toBe("held");
  expect(m.press("BACK").state).toBe("idle");
  m.set("lock", true);
  expect(m.press("1").enter("FO,1,2.").screen).toContain("The key switch locks the offsets");
});

test("under another dialect it says what the commands do", () => {
  const m = new TestPendant({ dialect: "grbl" }).press("MENU", "1").enter("FO,1,5").enter("HO").enter("TA");
  expect(m.shot("command-grbl").screen).toMatch(/The dialect is grbl[^]*ERROR: Only a Fadal[^]*speaks grbl/);
  expect(m.status().work.X).toBe(-5);
});

test("CS and UT move nothing until START", () => {
  const m = machine().enter("UT,3");
  expect(m.state).toBe("idle");
  m.button("start").wait();
  expect(m.button("start").wait().tool).toBe(3);
  const switched = machine({ axes: { Z: { homing: { direction: "plus" } } } })
    .enter("CS")
    .press("ENTER");
  expect(switched.state).toBe("idle");
  expect(switched.button("start").state).toBe("homing");
});

test("listings, a search for a program and a send cause no underrun in a job of short segments", () => {
  const programs = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`O${i + 1}`, `O${i + 1}\nM30\n`]));
  const file = { ...MACHINE, dialect: "haas", serial: { protocol: "haas", baud: 38_400 } };
  const m = new TestPendant(file, { xs: true, programs: { ...programs, "a.nc": chords(12_000) } });
  m.send("select", { program: "a.nc" });
  m.button("start").press("MENU", "1", "HELP", "ENTER").enter("LI").press("ENTER").enter("ME");
  m.until(() => m.screen.includes("101 PROGRAM(S)"));
  m.enter("PR,999").until(() => m.screen.includes("no program O999"));
  expect(m.enter("DE,1").screen).toContain("nothing during a job");
  expect(m.enter("PU,2").screen).toContain("Sending");
  m.mill.advance(1000);
  expect(m.status()).toMatchObject({ state: "running", underruns: 0 });
});
