import { expect, test } from "vitest";
import { chords, MACHINE } from "../../../bench/programs.ts";
import { TestPendant } from "../../support/pendant.ts";

const PLATE = [
  "%",
  "O100 (Plate, first side)",
  "N1 G90 G54 G17",
  "N2 T1 M6 (1/2 in end mill)",
  "N3 G0 X0. Y0. S2500 M3",
  "N4 M97 P9 L2",
  "N5 G1 X1. F10.",
  "N6 G1 X2. F100.",
  "N7 G2 X2.5 Y.5 I0. J.5 F10. (round the corner)",
  "N8 M30",
  "N9 G91 Y.1",
  "M99",
  "%",
];
const text = (lines) => lines.map((line) => `${line}\r\n`).join("");

function editing(content = text(PLATE), file = { dialect: "haas" }, options = {}) {
  const m = new TestPendant(file, { programs: { "a.nc": content }, ...options });
  m.saved = () => (m.mill.card.get("programs/a.nc") ?? m.mill.flash.get("programs/a.nc")).toString("latin1");
  /** A soft key on whichever row it is. */
  m.find = (label) => {
    for (let row = 0; row < 2 && !m.screen.split("\n").at(-1).includes(label); row++) m.press("F6");
    return m.soft(label);
  };
  m.line = (number) => m.find("GO TO").enter(`${number}`);
  return m.press("PROG").soft("EDIT");
}

test("lines are inserted, altered and deleted, and reach the disk at SAVE", () => {
  const m = editing();
  m.press("DOWN", "DOWN").enter("G20").shot("editor");
  m.line("N5").press("ENTER").shot("editor-alter").press("DEL", "DEL", "5", ".", "ENTER", "DOWN").find("DELETE");
  m.press("HOME").find("INSERT ↑").enter("(NEW)");
  expect(m.saved()).toBe(text(PLATE));
  m.find("SAVE");
  expect(m.saved()).toBe(
    text(["(NEW)", ...PLATE.slice(0, 3), "G20", ...PLATE.slice(3, 6), "N5 G1 X1. F15.", ...PLATE.slice(8)]),
  );
});

test("a new program is written and run", () => {
  const m = new TestPendant();
  m.press("PROG").soft("NEW").enter("O5").shot("editor-empty").enter("G0 X4").enter("Y3");
  expect(m.button("start").screen).toContain("not saved");
  m.press("BACK").shot("editor-leave").soft("SAVE").press("ENTER").button("start").wait();
  expect(m.at).toEqual([4, 3, 0]);
});

test("altering keeps what the keypad cannot type, on XS too", () => {
  const line = "G0 X1 (Fr\xe4ser \xd86\t\x93ok\x94)";
  const m = editing(Buffer.from(`${line}\nM2\n`, "latin1"), {}, { xs: true });
  m.press("ENTER", "M", "8", "HOME", "N", "1", "ENTER").find("SAVE");
  expect(m.saved()).toBe(`N1${line}M8\nM2\n`);
});

test("a marked range is copied, cut and pasted, and every change is undone", () => {
  const m = editing("A1\nB2\nC3\nD4", {});
  m.find("MARK").press("DOWN").shot("editor-mark").soft("CUT").press("END").find("PASTE");
  m.press("UP").find("MARK").press("UP").soft("COPY").press("HOME").find("PASTE");
  m.find("MARK").press("DOWN").soft("DELETE");
  expect(m.screen).toContain("Delete lines 2 to 3?");
  m.soft("DELETE");
  for (let count = 0; count < 4; count++) m.find("UNDO");
  expect(m.screen).toMatch(/A1\n1\nB2\n2\nC3\n3\nD4\n4\nType/);
  m.press("END").find("PASTE").find("SAVE").press("HOME").find("PASTE").find("SAVE");
  expect(m.saved()).toBe("A1\nC3\nD4\nB2\nC3\nD4\nC3\nD4\n");
});

test("typed text is found down and up, in either case, and round the end", () => {
  const m = editing();
  expect(m.type("CORNER").press("DOWN").shot("editor-found").screen).toMatch(/corner\)\n9\n/);
  expect(m.type("G1").press("UP").marked).toContain("X2. F100.");
  expect(m.soft("FIND ↓").screen).toContain("Went on from the top");
  expect(m.type("G83").press("DOWN").screen).toContain("G83 is not in this program");
});

test("replace asks at each match or does all, and leaves longer numbers alone", () => {
  const m = editing();
  m.find("REPLACE").enter("F10.").enter("F12.").shot("editor-replace").soft("SKIP").soft("REPLACE").find("SAVE");
  expect(m.saved()).toBe(text(PLATE).replace("J.5 F10.", "J.5 F12."));
  m.find("REPLACE").enter("G1").enter("G01").soft("ALL");
  expect(m.screen).toContain("Replaced 2.");
  m.find("SAVE");
  expect(m.saved()).toMatch(/G17[^]*G01 X1[^]*G01 X2/);
  expect(m.mill.card.paths()).toEqual(["programs/a.nc"]);
});

test("renumbering takes the calls along, and can be undone", () => {
  const m = editing();
  m.find("RENUMBER").enter("100").enter("5").shot("editor-renumber");
  expect(m.screen).toMatch(/N115 M97 P140 L2[^]*N140 G91[^]*Renumbered 9 blocks and 1 jump/);
  expect(m.find("UNDO").screen).toContain("N4 M97 P9 L2");
  expect(m.find("RENUMBER").enter("99990").enter("5").screen).toContain("N99999 is");
});

test("leaving asks, and DISCARD leaves the disk as it was", () => {
  const m = editing();
  m.find("RENUMBER").press("ENTER", "ENTER", "RUN").soft("CANCEL");
  expect(m.screen).toContain("N10 G90");
  m.press("RUN").soft("DISCARD");
  expect(m.screen).toContain("MACH");
  expect([m.saved(), m.mill.card.paths()]).toEqual([text(PLATE), ["programs/a.nc"]]);
});

test("a full disk loses neither the program nor the changes", () => {
  const m = editing();
  m.mill.card.capacityBytes = m.mill.card.usedBytes + 50;
  expect(m.enter("G20").find("SAVE").screen).toContain("the disk is full");
  expect(m.press("BACK", "BACK").saved()).toBe(text(PLATE));
  m.mill.card.capacityBytes = 1e6;
  m.press("RUN").soft("SAVE");
  expect(m.saved()).toBe(text(PLATE).replace("%\r\n", "%\r\nG20\r\n"));
});

test("a transfer replaces a program that is only viewed, and is refused once it is changed", () => {
  const m = editing();
  m.upload("card/a.nc", "G0 X7.\n");
  expect(m.screen).toMatch(/G0 X7\.[^]*has just been replaced/);
  m.enter("M30");
  expect(() => m.upload("card/a.nc", "G0 X8.\n")).toThrow("is in use");
  expect(m.find("SAVE").saved()).toBe("G0 X7.\nM30\n");
});

test("pulling the card closes its program, and says what was lost", () => {
  const m = editing();
  m.enter("G20").mill.card.inserted = false;
  m.mill.advance(600);
  expect(m.screen).toContain("are lost");
});

test.each([
  ["NOEDIT", "O1 (NOEDIT)\nG0 X1.\n", () => {}],
  ["key switch", "G0 X1.\n", (m) => m.set("lock", true)],
  ["setting 8", "G0 X1.\n", (m) => m.send("setSetting", { name: "8", value: "ON" })],
])("%s locks changes, but not viewing", (name, content, lock) => {
  const m = editing(content);
  lock(m);
  for (const key of ["INSERT", "ALTER", "DELETE", "REPLACE", "RENUMBER"])
    expect(m.find(key).screen).toMatch(new RegExp(`G0 X1\\.[^]*${name}[^]*(viewed|lock|Turn)`));
  expect(m.screen).not.toContain("●");
});

test("during a job, only a program that it cannot reach is changed", () => {
  const m = editing("G0 X1.\nM30\n");
  m.store("sub.nc", "O9\nG0 Y1.\nM99\n");
  m.begin("G1 X1. F1.", "M98 P9", "M30");
  m.enter("M8").find("SAVE");
  expect([m.state, m.saved()]).toEqual(["running", "G0 X1.\nM8\nM30\n"]);
  expect(m.press("PROG").type("SUB").soft("EDIT").soft("DELETE").screen).toContain("The job may call sub.nc");
  expect(m.press("PROG").type("MA").soft("EDIT").press("DOWN").shot("editor-running").soft("DELETE").screen).toContain(
    "main.nc is running",
  );
});

test("a job never runs a subprogram that was changed after it began, however that ends", () => {
  const m = editing(`O9\nG0 Y1.\nM99\n${"(A NOTE BELOW THE END)\n".repeat(20)}`);
  m.run("M0", "M98 P9", "M30");
  m.enter("G0 Z-5.").find("SAVE");
  expect(m.finish().alarm?.message).toContain("a.nc was changed");
  expect(m.at).toEqual([0, 0, 0]);
  m.do("reset");
  m.run("M98 P9", "M30");
  expect(m.at[2]).toBeLessThan(0);
});

test("flash is saved only at rest", () => {
  const m = editing("G0 X1.\n", { dialect: "haas" }, { without: ["card"] });
  m.begin("G1 X1. F1.");
  expect(m.enter("M8").screen).toContain("SAVE must wait");
  expect(m.find("SAVE").screen).toContain("Flash cannot be written");
  m.button("hold").wait();
  expect(m.find("SAVE").saved()).toBe("G0 X1.\nM8\n");
});

test("an alarm opens the editor at its line, HELP explains it, and the job starts again from there", () => {
  const m = new TestPendant({}, { programs: { "a.nc": "A title\n%\nG0 X1\nG1 Y2\nG0 Z3\n%\n" } });
  m.press("PROG", "ENTER").button("start").wait();
  expect(m.soft("EDIT").marked).toBe("G1 Y2");
  expect(m.press("HELP").screen).toMatch(/G1.*feed/i);
  m.press("BACK", "ENTER").type(" F900").press("ENTER").soft("SAVE").press("RESET", "F6", "F6").soft("RUN HERE");
  m.finish();
  expect(m.at).toEqual([1, 2, 3]);
});

test("START does not run another program from under the editor", () => {
  const m = new TestPendant({}, { programs: { "a.nc": "G0 X1\n", "b.nc": "G0 X2\n" } });
  m.press("PROG", "ENTER", "DOWN").soft("EDIT").button("start");
  expect([m.wait().state, m.at]).toEqual(["idle", [0, 0, 0]]);
  expect(m.screen).toContain("This is not the selected program");
});

test("a file that is no text is refused", () => {
  expect(editing("%PDF-1.4\n").screen).toContain("a PDF");
});

test("on XS, 10 MB opens and takes a change for the work of 1 KB, and its lines are counted past any bytes", () => {
  const block = "G1 X1.234 Y5.678 (\xe4\xc3\xa4)\r\nX2.345 Y6.789 Z-1.\r\n";
  const [small, large] = [25, 250_000].map((count) => {
    const m = new TestPendant({}, { xs: true, programs: { "a.nc": Buffer.from(block.repeat(count), "latin1") } });
    const { processor } = m.press("PROG").mill;
    const before = processor.instructions;
    m.soft("EDIT").press("PGDN").enter("M8");
    return { m, instructions: processor.instructions - before };
  });
  expect(large.instructions / small.instructions).toBeLessThan(1.2);
  large.m.press("F6").soft("GO TO").enter("2002").mill.advance(1000);
  expect(large.m.screen).toMatch(/G1 X1.234 Y5.678.*\n2002\n/);
});

test("on XS, searching, renumbering and saving during a job of short segments cause no underrun", () => {
  const numbered = Array.from({ length: 120 }, (_, index) => `N${index} G1 X${index}. (BLOCK)\n`).join("");
  const m = editing(numbered, { ...MACHINE, dialect: "haas" }, { xs: true }).press("RUN");
  m.store("job.nc", chords(60_000));
  m.send("run", { program: "job.nc" });
  m.mill.advance(1500);
  const finished = (text) => m.until(() => m.pendant.lines().join().includes(text), 20_000);
  m.press("PROG").soft("EDIT").type("X119").press("DOWN");
  finished("Found");
  m.press("BACK").find("RENUMBER").press("ENTER", "ENTER");
  finished("Renumbered");
  m.find("SAVE");
  finished("is saved");
  expect(m.saved()).toContain("N1200 G1 X119.");
  expect(m.status()).toMatchObject({ state: "running", underruns: 0 });
});

test("a search that is cancelled, and a save that is, leave the changes and the stored program as they were", () => {
  const content = "G1 X1. Y2.\n".repeat(300_000);
  const m = editing(content, {}, { xs: true }).enter("M8");
  m.type("G83").press("DOWN").mill.advance(1000);
  expect(m.screen).toMatch(/\d% a.nc[^]*BACK cancels/);
  expect(m.press("BACK").screen).toContain("Searching was cancelled");
  m.soft("SAVE").mill.advance(700);
  expect(m.press("BACK").screen).toMatch(/● a.nc[^]*M8[^]*Saving was cancelled/);
  expect([m.saved() === content, m.mill.card.paths()]).toEqual([true, ["programs/a.nc"]]);
});
