import { expect, test } from "vitest";
import { fadal2 } from "../../../firmware/dialects/fadal/fadal.ts";
import { patched } from "../../../firmware/link/fadal/patch.ts";
import { Terminal } from "./terminal.ts";

const TEXT = "N10 O5\r\nN20 G1 X2.375 F12.\r\nN30 Y1. (SIDE\r\nN40 M99 P20\r\nN50 M2\r\n";

class Editing extends Terminal {
  constructor(text = TEXT, file = {}, options = {}) {
    super(file, { programs: { "O5.nc": text }, ...options });
    this.says("PR,5");
  }

  get text() {
    return this.mill.card.get("programs/O5.nc").toString("latin1");
  }

  /** A line that is answered with a question, and no prompt. */
  asks(command, ...lines) {
    this.exchange(`${command}\r`, [command, ...lines, ""].join("\r\n"));
  }
}

test.each([
  ["M8", "N20 G90 G1 X2.375 F12. M8 (F1"],
  ["f30. y1", "N20 G90 G1 X2.375 F30. Y1 (F1"],
  ["G0", "N20 G90 G0 X2.375 F12. (F1"],
  ["G90G1G8", "N20 G90 G1 X2.375 F12. G8 (F1"],
  ["F;", "N20 G90 G1 X2.375 (F1"],
  ["375;5", "N20 G90 G1 X2.5 F12. (F1"],
  ["75;", "N20 G90 G1 X2.3 F12. (F1"],
  ["2;3", "N20 G90 G1 X3.375 F12. (F1"],
])("the patch %s", (patch, result) => {
  expect(patched("N20 G90 G1 X2.375 F12. (F1", patch, fadal2)).toBe(result);
});

test("CH goes through a range, and a bad patch is typed again", () => {
  const bench = new Editing();
  bench.asks("CH,20,30", "N20 G1 X2.375 F12.");
  bench.asks("Z;", "ERROR: The block has no Z word.", "N20 G1 X2.375 F12.");
  bench.asks("F30.", "NOW N20 G1 X2.375 F30.", "N30 Y1. (SIDE");
  bench.says("");
  expect(bench.text).toBe(TEXT.replace("F12.", "F30."));
});

test("IN, CO, DE and NU change only what they name, on XS too", () => {
  const bench = new Editing(TEXT, {}, { xs: true });
  bench.asks("IN,20,4", "N24");
  bench.asks("Z", "ERROR: That has a bad word. Type it again.", "N24");
  bench.asks("Z1.", "N28");
  bench.says("Z2.", "ERROR: There is no room for N32. Take a smaller step, or make room with NU,10.");
  bench.says("CO,28,30,10", "2 BLOCK(S) COPIED TO N13.333");
  bench.asks("DE,24,30", "DELETE 3 BLOCKS, N24 TO N30? (Y/N)");
  bench.says("Y");
  bench.asks("DE,10", "DELETE N10? (Y/N)");
  bench.says("N");
  expect(bench.text).toBe(
    TEXT.replace("N30 Y1. (SIDE\r\n", "").replace("N20", "N13.333 Z2.\r\nN16.666 Y1. (SIDE\r\nN20"),
  );
  bench.says("NU,.001", "6 BLOCK(S) AND 1 JUMP(S) RENUMBERED");
  expect(bench.text).toContain("N0.004 G1 X2.375 F12.\r\nN0.005 M99 P0.004\r\n");
  bench.refuses("CO,.002,.003,.004", "TOO MANY BLOCKS FOR GAP");
});

test("the key switch, NOEDIT and a job refuse an edit", () => {
  const bench = new Editing();
  bench.refuses("DE,21,29", "There is no block N21 to N29");
  bench.set("lock", true);
  bench.refuses("NU", "The key switch locks the programs");
  bench.set("lock", false);
  bench.waits("AU");
  bench.refuses("IN,11", "These commands edit nothing during a job");
  expect(bench.text).toBe(TEXT);
  const marked = new Editing("N1 O5 (NOEDIT\nN2 M2\n");
  for (const command of ["CH,2", "NE"]) marked.refuses(command, "O5.nc is marked NOEDIT");
});

test.each([
  ["AU,,3", [1, 2, 0]],
  ["AU,3,3", [1, 2, 0]],
  ["AU,4,4", [0, 0, 0]],
])("%s ends after its last block, and counts no part", (command, at) => {
  const bench = new Editing("N1O5\nN2G90G1X1.F900.S500M3\nN3Y2.\nN4M8\nN5X5.\nN6M2\n");
  bench.waits(command);
  const { state, counters } = bench.finish();
  expect([state, counters.parts, bench.at, bench.outputs]).toEqual(["idle", 0, at, []]);
  expect(bench.do("run", { program: "O5.nc" }).counters.parts).toBe(1);
});

test("CS makes this place machine zero, or homes, after a question", () => {
  const bench = new Editing();
  bench.do("jog", { by: { X: 3 } });
  bench.asks("CS", "MAKE THIS POSITION MACHINE ZERO? (Y/N)");
  bench.says("Y");
  expect([bench.status().position.X, bench.at[0]]).toEqual([0, 3]);
  const switched = new Editing(TEXT, { axes: { Z: { homing: { direction: "plus" } } } });
  switched.asks("CS", "MOVE EACH AXIS TO ITS HOME SWITCH NOW? (Y/N)");
  switched.says("Y");
  expect(switched.state).toBe("homing");
});

test("BL stores backlash in the machine file, and lists it", () => {
  const bench = new Editing();
  bench.refuses("BL,2,20,10", "An axis has one backlash");
  bench.asks("BL,2,20", "SET Y'S BACKLASH, AND RESTART THE CONTROLLER? (Y/N)");
  bench.ask("Y\r", /RESTART\./, 1500);
  expect(bench.ask("BL\r", /COMMAND/)).toContain("BL,2,20  Y 0.0020 IN, 0.051 MM");
});

test("RI asks three questions, and ME counts", () => {
  const bench = new Editing(TEXT, {}, { without: ["card"] });
  bench.says("TO,1,2.");
  bench.says("FO,1,3.");
  bench.says("ME", `FLASH: 1 PROGRAM(S), ${TEXT.length} BYTES`);
  bench.asks("RI", "CLEAR THE TOOL TABLE? (Y/N)");
  bench.asks("Y", "CLEAR THE FIXTURE OFFSETS? (Y/N)");
  bench.asks("N", "DELETE EVERY PROGRAM IN FLASH? (Y/N)");
  bench.says("Y");
  bench.says("DT");
  expect(bench.ask("DF\r", /COMMAND/)).toContain("FO,1,3");
  bench.says("ME", "FLASH: 0 PROGRAM(S), 0 BYTES");
});
