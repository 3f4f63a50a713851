// Usage: npx tsx .ci/conversions.ts FILE...
// Converts each program, and fails unless the result makes the same cuts and Grbl's rules and LinuxCNC's rs274 accept it.
// A file's folder names its dialect, or else it is grbl. A lathe's programs are skipped.
import { basename, dirname } from "node:path";
import { findDialect } from "../firmware/dialects/registry.ts";
import { unlimitedMachine } from "../firmware/machine/read.ts";
import { ProgramError } from "../firmware/program/error.ts";
import { ProgramFiles } from "../host/files/programs.ts";
import { converted, cutDifference, cutsOf, grblObjection, linuxcncObjection } from "../test/support/conversion.ts";

/** A file does not say what its control was set to, so it gets the first of these that it runs under. */
const GUESSES = [
  {},
  { units: "mm", settings: { 77: "INTEGER" } },
  { units: "mm", settings: { 77: "INTEGER", 162: "ON" } },
  ...[0, 1].map((answer) => ({ inputs: new Array(200).fill(answer) })),
];

/** Offsets that all differ, and cutters small enough for any corner. */
function tables(unit) {
  const rows = (count, row) => Object.fromEntries(Array.from({ length: count }, (_, i) => [i + 1, row(i + 1)]));
  return {
    work: rows(6, (n) => ({ X: (-200 + 7.3 * n) / unit, Y: (-100 + 3.1 * n) / unit, Z: (-150 - n) / unit })),
    tools: rows(30, (n) => ({ length: (40 + 1.7 * n) / unit, diameter: 0.5 / unit })),
  };
}

function objection(file, dialect) {
  const jobWith = (setup) => {
    const programs = new ProgramFiles(file, setup);
    const machine = unlimitedMachine(dialect.name, setup.units ?? dialect.units);
    return { dialect, machine, setup, programs, name: programs.mainName, source: programs.open(programs.mainName) };
  };
  const runs = (guess) => {
    try {
      return cutsOf(jobWith(guess));
    } catch (error) {
      if (error instanceof ProgramError) return false;
      throw error;
    }
  };
  const withTables = (guess) => ({ ...guess, ...tables((guess.units ?? dialect.units) === "inch" ? 25.4 : 1) });
  for (const setups of [GUESSES, GUESSES.map(withTables)]) {
    const job = jobWith(setups.find(runs) ?? setups[0]);
    const { text } = converted(job, { trustsSetup: setups !== GUESSES });
    const found = cutDifference(job, text) ?? grblObjection(job, text) ?? linuxcncObjection(text);
    if (found) return found;
  }
  return undefined;
}

const count = { passed: 0, failed: 0, skipped: 0 };
for (const file of process.argv.slice(2)) {
  const dialect = findDialect(basename(dirname(file))) ?? findDialect("grbl");
  let problem;
  try {
    problem = dialect.turning ? undefined : objection(file, dialect);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    problem = `refused at line ${error.line}: ${error.message}`;
  }
  if (problem) console.log(`${file}: ${problem}`);
  count[dialect.turning ? "skipped" : problem ? "failed" : "passed"]++;
}
console.log(`${count.passed} passed, ${count.failed} failed, ${count.skipped} skipped`);
process.exitCode = count.failed || !count.passed ? 1 : 0;
