import { expect, test } from "vitest";
import { TestPendant } from "../../support/pendant.ts";

const PROGRAMS = {
  "bracket.nc": "%\nO100 (BRACKET, OP 1 OF 2)\nG21 G0 X1\nM30\n%\n",
  "O2.nc": "(-----)\n(FACE THE STOCK)\nG21 G0 X2\n",
  "O10.nc": "; <b>drill</b> \x1b[31m\nG21 G0 X10\n",
};

function machine(flash = {}, programs = PROGRAMS, options = {}) {
  const prepare = (mill) => Object.entries(flash).forEach(([name, text]) => mill.flash.put(`programs/${name}`, text));
  return new TestPendant({}, { programs, prepare, ...options });
}

const stored = (disk) =>
  disk
    .paths()
    .filter((path) => path.startsWith("programs/"))
    .map((path) => path.slice(9));

test("the list is sorted by name and number, with size and comment, and START runs what ENTER selected", () => {
  const m = machine({ "vise-jaw.nc": `(SOFT JAW)\n${"G21 G0 X3\n".repeat(300)}` });
  const screen = m.press("PROG").screen.replaceAll("\n", " ");
  expect(screen).toMatch(
    /bracket.nc BRACKET, OP 1 OF 2 \d+ B SD O2.nc FACE THE STOCK.*O10.nc <b>drill<\/b> \[31m.*vise-jaw.nc SOFT JAW 3.0 k/,
  );
  m.press("DOWN", "DOWN", "ENTER").shot("library").button("start").wait();
  expect(m.at).toEqual([10, 0, 0]);
});

test("typing jumps to a name, a number in a name, or an O line", () => {
  const m = machine();
  expect(m.press("PROG").type("O10").marked).toContain("O10.nc");
  expect(m.press("CLEAR").type("BR").marked).toContain("bracket.nc");
  expect(m.press("DOWN").enter("O100").screen).toContain("bracket.nc is selected");
  expect(m.enter("Q").screen).toContain("No program is named or numbered Q.");
});

test("hundreds of programs page through in order, both ways", () => {
  const names = Array.from({ length: 300 }, (_, index) => `P${(index * 7) % 300}.nc`);
  const m = machine({}, Object.fromEntries(names.map((name) => [name, "G0 X1\n"])));
  m.press("PROG");
  for (let page = 1; page <= 8; page++) expect(m.press("PGDN").marked).toContain(`P${9 * page}.nc`);
  expect(m.press("END").marked).toContain("P299.nc");
  for (let page = 1; page <= 8; page++) expect(m.press("PGUP").marked).toContain(`P${299 - 9 * page}.nc`);
  expect(m.turnWheel(-3).screen).toContain("Programs 225/300");
  expect(m.press("HOME").marked).toContain("P0.nc");
});

test("a card program under a flash one is marked, and deleting the flash one does not select it", () => {
  const m = machine({ "o2.NC": "G21 G0 X5\n" });
  m.press("PROG", "DOWN", "DOWN");
  expect(m.shot("library-hidden").screen).toContain("Hidden: flash has one of this name");
  expect(m.press("ENTER").screen).toContain("Flash has O2.nc too");
  m.press("UP", "ENTER").soft("DELETE").shot("library-delete").soft("CANCEL");
  expect(stored(m.mill.flash)).toEqual(["o2.NC"]);
  m.soft("DELETE").soft("DELETE");
  expect(stored(m.mill.flash)).toEqual([]);
  expect(m.button("start").screen).toContain("No program is selected");
  expect(m.at).toEqual([0, 0, 0]);
});

test("rename keeps the selection and the ending, and never takes another program's name", () => {
  const m = machine({ "A.nc": "G21 G0 X5\n" });
  m.press("PROG", "ENTER").soft("RENAME");
  expect(m.enter("O2").screen).toContain("There is already O2.nc on the card");
  expect(m.enter("A/B").screen).toContain("cannot name a program");
  expect(m.enter("ZED").marked).toContain("ZED.nc");
  m.button("start").wait();
  expect(m.at).toEqual([5, 0, 0]);
});

test("copies go across, under a new name, and all to the card", () => {
  const m = machine({ "A.nc": "(MINE)\n", "O2.nc": "(NEWER)\n" });
  m.press("PROG").type("BR").soft("COPY").shot("library-copy").choose("To flash");
  expect(m.mill.flash.get("programs/bracket.nc").toString()).toBe(PROGRAMS["bracket.nc"]);
  m.soft("COPY").choose("new name").enter("C");
  expect(stored(m.mill.flash)).toEqual(["A.nc", "C.nc", "O2.nc", "bracket.nc"]);
  m.type("O2").soft("COPY").choose("To the card");
  expect(m.screen).toContain("Replace it?");
  m.soft("CANCEL").soft("COPY").choose("All of flash").soft("BACK UP");
  expect(m.screen).toContain("4 programs are copied");
  expect(m.mill.card.get("programs/O2.nc").toString()).toBe("(NEWER)\n");
});

test("a card that is pulled, or put in later, is noticed by the list and by the link", () => {
  const m = machine({}, PROGRAMS, { prepare: (mill) => (mill.card.inserted = false) });
  expect(m.press("PROG").shot("library-empty").screen).toContain("There are no programs yet");
  m.mill.card.inserted = true;
  m.mill.advance(600);
  expect(m.screen).toContain("bracket.nc");
  expect(m.send("files").files.map(({ path }) => path)).toContain("card/O2.nc");
  m.mill.card.inserted = false;
  m.mill.advance(600);
  expect(m.screen).not.toContain("bracket.nc");
});

test("the key switch locks filing but not selecting", () => {
  const m = machine();
  m.set("lock", true);
  m.press("PROG");
  for (const key of ["NEW", "COPY", "RENAME", "DELETE"]) expect(m.soft(key).screen).toContain("The key switch locks");
  expect(m.press("ENTER").screen).toContain("is selected");
});

test("among hundreds of programs, filing waits until the machine is at rest", () => {
  const programs = Object.fromEntries(Array.from({ length: 400 }, (_, i) => [`O${i + 1}.nc`, "M30\n"]));
  const m = new TestPendant({}, { programs });
  m.begin("G1 X1 F1");
  m.press("PROG").mill.advance(1000);
  expect(m.soft("NEW").screen).toContain("With so many programs");
  m.button("hold").wait();
  expect(m.soft("NEW").screen).toContain("New name");
});
