import { expect, test } from "vitest";
import { PROMPT, Terminal } from "./terminal.ts";

test("AU waits for start, from the top or from a block, and leaves a job alone", () => {
  const bench = new Terminal();
  bench.refuses("AU", "No program is active");
  bench.says("PR,7");
  bench.refuses("AU,9", "There is no block N9");
  bench.refuses("AU,3,2", "There is no block N2 from the first one on");
  bench.refuses("AU,2,,,1", "AU always reads from the top");
  bench.waits("AU");
  for (const command of ["AU,,,1", "DNC,,,1", "HO"]) bench.refuses(command, "That cannot be done");
  expect(bench.status().switches.dryRun).toBe(false);
  bench.do("start");
  expect(bench.at).toEqual([1, 2, 0]);
  bench.do("abort");
  bench.waits("AUTO,3,,1");
  expect(bench.status().switches.dryRun).toBe(true);
});

test("SU, LI and NE", () => {
  const bench = new Terminal();
  bench.says("PR,8");
  expect(bench.ask("SU\r", /COMMAND/)).toMatch(/^SU\r\nLINE 2: .+\r\nENTER/);
  bench.says("PR,7");
  bench.says("SUM", "NO ERRORS", "X=1.0000 Y=2.0000 Z=0.0000");
  bench.says("LI", "N1O7", "N2G90G0X1.", "N3Y2.", "N4M0");
  bench.says("LI,3", "N3Y2.", "N4M0");
  bench.says("LI,2,3", "N2G90G0X1.", "N3Y2.");
  expect(bench.at).toEqual([0, 0, 0]);
  bench.waits("AU");
  bench.ask("NE\r", /Y\/N/);
  bench.refuses("Y", "Nothing is deleted during a job");
  bench.do("abort");
  for (const [answer, left] of [
    ["N", ["O7.nc", "O8.nc"]],
    ["Y", ["O8.nc"]],
  ]) {
    bench.exchange("NE\r", "NE\r\nDELETE O7.nc? (Y/N)\r\n");
    bench.says(answer);
    expect(bench.send("programs").programs.sort()).toEqual(left);
  }
  bench.refuses("LI", "No program is active");
});

test("SL measures from home; DT, DF and DV show the tables", () => {
  const bench = new Terminal();
  bench.mdi("G90G0Z-2.\n#V3=1.5");
  bench.says("SETZ");
  bench.mdi("G90G0Z-5.");
  expect(bench.at[2]).toBe(-7);
  for (const command of ["SL,2", "SL,3", "SL,3,.25", "TO,3,6", "FO,48,1,,-2"]) bench.says(command);
  bench.says("DT", "TO,2,0.0000,-5.0000", "TO,3,6.0000,-4.7500");
  bench.says("DF", "FO,48,1.0000,0.0000,-2.0000,0.0000,0.0000");
  bench.says("DV", "V3=1.5");
  bench.refuses("SL,100", "The tool must be");
});

test("MU lists what there is, and the rest is refused with a way out", () => {
  const bench = new Terminal();
  const lines = bench
    .ask("MU\r", /COMMAND\r\n/)
    .split("\r\n")
    .slice(1, -2);
  expect(lines.map((line) => /^\w+/.exec(line)[0]).join(" ")).toBe(
    "AU BL BYE CD CH CO CS DE DF DNC DNCX DT DV FO HO IN LI MD ME MU NE NU PR PU RI SETA SETB SETCS SETH SETX SETY SETZ SL SU TA TO VT",
  );
  expect(lines).toContain("LI,from,to              List the active program");
  bench.refuses("SETP", "SETP opens a screen");
  bench.refuses("SV", "xsmill has no SV. Enter the screw");
  bench.refuses("PU,4", "The parameters are in the machine file");
  bench.refuses("SU,1,2", "TOO MANY PARAMETERS. SU takes none.");
  bench.refuses("SETA", "This machine's axes are X, Y, Z");
});

test("TA appends to the active program, but only a whole tape", () => {
  const bench = new Terminal();
  bench.refuses("TA,1,,1", "No program is active");
  bench.says("PR,7");
  bench.ask("TA,1,,1\r%\rN5X3.\r%\r1\r", /CHECKSUM ERROR[^]*COMMAND/);
  bench.exchange("\x05TA,1,,1\r", `${PROMPT}TA,1,,1\r\n\x11`);
  bench.exchange("%\rN5X4.\rN6M2\r%\r", `TAPE INPUT TERMINATED\r\n${PROMPT}`);
  bench.says("LI,3", "N3Y2.", "N4M0", "N5X4.", "N6M2");
});

test.each([
  ["fadal1", false],
  ["fadal2", false],
  ["fadal2", true],
])("HO goes to the home that was set, with Z up (%s, XS: %s)", (dialect, xs) => {
  const bench = new Terminal({ dialect, axes: { A: { stepsPerUnit: 10, maxRate: 6000, acceleration: 1000 } } }, { xs });
  bench.mdi("G90G0X1.Y2.Z3.");
  for (const command of ["SETH", "FO,1,10,10,-1", "TO,1,,-2"]) bench.says(command);
  expect(bench.mdi("G90G0E1X0Y0\nH1Z0\nG91A-20.").state).toBe("idle");
  expect(bench.at).toEqual([11, 12, 0]);
  bench.waits("HO");
  bench.exchange("\x05", PROMPT);
  expect([bench.wait().state, bench.at]).toEqual(["idle", [11, 12, 0]]);
  bench.waits("HO");
  bench.send("start");
  bench.until(() => bench.at[0] !== 11);
  // The corner between two rapids is rounded a little.
  expect(bench.at[2]).toBeCloseTo(3, 1);
  expect([bench.wait().state, bench.at, bench.mechanics.steps(3)]).toEqual(["idle", [1, 2, 3], 0]);
  bench.says("SETCS");
  bench.waits("HO");
  bench.send("start");
  bench.until(() => bench.at[2] !== 3);
  expect(Math.hypot(bench.at[0], bench.at[1])).toBeCloseTo(0, 1);
  bench.wait();
  expect(bench.at).toEqual([0, 0, 0]);
});

test("MD runs each block after a start, until MANUAL or BYE", () => {
  const bench = new Terminal();
  bench.exchange("MD\r", "MD\r\nMDI\r\n");
  for (const x of [1, 2]) {
    bench.waits("G91G0X1.");
    bench.do("start");
    expect(bench.at[0]).toBe(x);
  }
  bench.waits("X1.");
  bench.exchange("\x05", PROMPT);
  expect([bench.wait().state, bench.at[0]]).toEqual(["idle", 2]);
  bench.exchange("MD\rBYE\r", "MD\r\nMDI\r\nBYE\r\n");
  bench.says("DV");
});

test("PU does not send a NOEDIT program", () => {
  const bench = new Terminal();
  bench.ask("TA,1\r%\rO8(NOEDIT)\rX1.\rM2\r%\r", /TAPE INPUT TERMINATED/);
  bench.refuses("PU,2", "A NOEDIT program is not sent");
});
